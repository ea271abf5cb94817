package circuit

import (
	"maps"
	"regexp"
	"slices"
	"strconv"

	"benchgen/components"
	"benchgen/internal/diag"
	"benchgen/netlist"
	"benchgen/netlist/internal/tdm"
	"benchgen/optics/poly"
)

// earlierReading matches a homodyne's reading of some bins ago, such as u[-2].
var earlierReading = regexp.MustCompile(`([\pL_][\pL\d_]*)\[-([1-9]\d{0,3})\]`)

// earlierReadings lists those of these homodynes that the parts' formulas name.
func earlierReadings(parts []Part, homodynes []string) (names []string) {
	for _, part := range parts {
		for _, value := range part.Settings {
			text, _ := value.(string)
			for _, match := range earlierReading.FindAllStringSubmatch(text, -1) {
				if slices.Contains(homodynes, match[1]) {
					names = append(names, match[0])
				}
			}
		}
	}
	slices.Sort(names)
	return slices.Compact(names)
}

// train follows the pulses through a circuit's devices.
type train struct {
	*wired
	devices map[string]*piece
	// read has, for each use that follows outcomes, the use of a homodyne for each of the circuit's outcomes, or "".
	read map[string][]string
}

// unroll returns the devices and their uses, which become the pieces.
func (w *wired) unroll(pulses int) (physical, unrolled *netlist.Netlist, err error) {
	if pulses < 1 || pulses > mostModes {
		return nil, nil, diag.New("a circuit whose delays have bins needs the number of pulses in a shot, from 1 to %d", mostModes).At(w.file, 0).
			Fix("write for example pulses = 8 above the components")
	}
	if err := w.fitsTrain(); err != nil {
		return nil, nil, err
	}
	t := train{w, w.byID(), map[string][]string{}}
	physical = netlistOf(w.pieces)
	unrolled, stuck, err := tdm.Unroll(physical, pulses, t.set)
	if err != nil {
		return nil, nil, diag.Place(err, w.file, t.devices[stuck].line)
	}
	if err := t.checkFed(unrolled); err != nil {
		return nil, nil, err
	}
	t.stage(unrolled)
	tdm.Settle(physical, unrolled)
	w.pieces, w.outcomes = t.uses(unrolled)
	return physical, unrolled, nil
}

func (w *wired) fitsTrain() error {
	sources, _ := w.ends()
	for _, p := range w.pieces {
		switch {
		case p.Kind.Is(components.EmitsState) && len(p.Out) > 1:
			return w.fault(p, "%s emits %d beams at once, and a source in a circuit of time bins has one", p.ID, len(p.Out)).Fix("write each pulse as a beam of its own")
		case len(p.In) == 1 && sources[p.In[0]].Kind.Is(components.EmitsVacuum) && (!p.Kind.Is(components.Displaces) || p.formulas != nil):
			return w.fault(p, "%s has only vacuum to act on, so it has no time bins", p.ID).Fix("feed it from a source; a coherent one with alpha = 0 gives empty pulses")
		case p.Kind.Is(components.ReadsQuadrature):
			p.Stage = 1
		}
	}
	return nil
}

// set gives a use its angle, and its readings. In a bin in which a homodyne had no light, its reading counts as 0.
func (t train) set(use *netlist.Component, earlier func(device string, bins int) string) {
	device := t.devices[use.Device]
	if n := len(device.angles); n > 0 {
		*use.Parameter(use.Kind.Info().Parameters[0]) = device.angles[use.Ticks[0]%n]
	}
	if device.formulas == nil {
		return
	}
	read := make([]string, len(t.outcomes))
	for _, k := range device.uses() {
		match := earlierReading.FindStringSubmatch(t.outcomes[k])
		bins, _ := strconv.Atoi(match[2])
		read[k] = earlier(match[1], bins)
	}
	use.Driven = nil
	for _, name := range device.Driven {
		left := inReadings(device.formulas[name], read, read)
		if left.Degree() > 0 {
			use.Driven = append(use.Driven, name)
		} else {
			*use.Parameter(name) = valueOf(left)
		}
	}
	t.read[use.ID] = read
}

// inReadings writes a formula in the listed readings. read names the one that each of its variables stands for.
func inReadings(formula poly.Poly, read, listed []string) poly.Poly {
	var terms []poly.Term
	for _, term := range formula {
		powers := make([]int, len(listed))
		for k, power := range term.Powers {
			if power > 0 && read[k] == "" {
				term.Coeff = 0
			} else if power > 0 {
				powers[slices.Index(listed, read[k])] += power
			}
		}
		terms = append(terms, poly.Term{Coeff: term.Coeff, Powers: powers})
	}
	return poly.New(terms...)
}

// needs lists the readings that a use follows.
func (t train) needs(use *netlist.Component) []string {
	read, left := t.read[use.ID], piece{formulas: map[string]poly.Poly{}}
	for _, name := range use.Driven {
		left.formulas[name] = inReadings(t.devices[use.Device].formulas[name], read, read)
	}
	var ids []string
	for _, k := range left.uses() {
		ids = append(ids, read[k])
	}
	return ids
}

// checkFed refuses a reading that no pulse of a device ever gets, which is what a miscounted delay gives.
func (t train) checkFed(unrolled *netlist.Netlist) error {
	for _, device := range t.pieces {
		for _, k := range device.uses() {
			fed := func(use netlist.Component) bool { return use.Device == device.ID && t.read[use.ID][k] != "" }
			if !slices.ContainsFunc(unrolled.Components, fed) {
				return t.fault(device, "no pulse reaches %s in a bin in which %s has been read", device.ID, t.outcomes[k]).
					Fix("hold its light back with a delay of as many bins as the formula looks back")
			}
		}
	}
	return nil
}

// stage groups the readings in time. A stage ends with each bin whose reading is the last that some setting waits for.
func (t train) stage(unrolled *netlist.Netlist) {
	tickOf, lastNeeded := map[string]int{}, map[string]int{}
	for i := range unrolled.Components {
		use := &unrolled.Components[i]
		if use.Kind.Is(components.ReadsQuadrature) {
			tickOf[use.ID] = use.Ticks[0]
		}
		for _, id := range t.needs(use) {
			lastNeeded[use.ID] = max(lastNeeded[use.ID], tickOf[id])
		}
	}
	ends := slices.Compact(slices.Sorted(maps.Values(lastNeeded)))
	stageAt := func(tick int) int {
		before, _ := slices.BinarySearch(ends, tick)
		return before + 1
	}
	for i := range unrolled.Components {
		use := &unrolled.Components[i]
		if tick, reads := tickOf[use.ID]; reads {
			use.Stage = stageAt(tick)
		}
		if tick, waits := lastNeeded[use.ID]; waits {
			use.AfterStage = stageAt(tick)
		}
	}
}

// uses returns a piece for each use, and the readings that their formulas are in.
func (t train) uses(unrolled *netlist.Netlist) (pieces []*piece, outcomes []string) {
	for i := range unrolled.Components {
		outcomes = append(outcomes, t.needs(&unrolled.Components[i])...)
	}
	slices.Sort(outcomes)
	outcomes = slices.Compact(outcomes)
	for _, use := range unrolled.Components {
		p := &piece{Component: use}
		if device := t.devices[use.Device]; device != nil {
			p.line, p.window, p.formulas = device.line, device.window, map[string]poly.Poly{}
			read := slices.Clone(t.read[use.ID])
			for k, id := range read {
				if !slices.Contains(outcomes, id) { // it stood only in products with a missing one
					read[k] = ""
				}
			}
			for _, name := range use.Driven {
				p.formulas[name] = inReadings(device.formulas[name], read, outcomes)
			}
		}
		pieces = append(pieces, p)
	}
	return pieces, outcomes
}
