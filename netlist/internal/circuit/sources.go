package circuit

import (
	"cmp"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/stat"

	"benchgen/components"
	"benchgen/internal/ancilla/herald"
	"benchgen/internal/ancilla/source"
	"benchgen/internal/ancilla/state"
	"benchgen/internal/diag"
	"benchgen/internal/hardware/parts"
	"benchgen/internal/input/textio"
	"benchgen/internal/input/units"
	"benchgen/internal/limits"
	"benchgen/internal/numeric/partition"
	"benchgen/netlist"
	"benchgen/netlist/internal/ancillas"
)

// readStates gives each ancilla the density matrix that it names, and adds that file to the copies.
func (w *wired) readStates(copies map[string][]byte) error {
	for _, p := range w.pieces {
		if !p.Kind.Is(components.EmitsState) {
			continue
		}
		name := strings.ReplaceAll(p.State, `\`, "/")
		if !filepath.IsLocal(name) {
			return w.fault(p, "the state %s lies outside the circuit's folder", textio.Quote(p.State)).Fix("copy it there, and name it from there")
		}
		path := filepath.Join(filepath.Dir(w.file), name)
		s, err := ancillas.ReadDensity(path, len(p.Out))
		if err != nil {
			return err
		}
		if copies[filepath.ToSlash(filepath.Clean(name))], err = textio.ReadFile(path, limits.InputBytes); err != nil {
			return err
		}
		p.emit(&netlist.Density{Modes: s.Modes(), Cutoff: s.Levels(), Elements: s.Matrix()})
	}
	return nil
}

func (p *piece) emit(d *netlist.Density) {
	s := state.Trusted(d.Modes, d.Elements)
	p.Role, p.State, p.Density = netlist.RoleAncilla, "sources/"+p.ID+".npy", d
	p.XVariance, p.NullifierVariance = stat.Mean(s.XVariances(), nil), stat.Mean(s.Variances(nil), nil)
}

// gatherSources makes one ancilla of each group of sorted pieces whose light reaches counters.
func (w *wired) gatherSources(h *parts.Hardware) error {
	sources, sinks := w.ends()
	index, inside := map[*piece]int{}, map[*piece]bool{}
	for i, p := range w.pieces {
		index[p] = i
	}
	groups := partition.New(len(w.pieces))
	for i, p := range slices.Backward(w.pieces) {
		if !inside[p] && !p.Kind.Is(components.CountsPhotons) {
			continue
		}
		inside[p] = true
		for _, net := range p.In {
			inside[sources[net]] = true
			groups.Join(i, index[sources[net]])
		}
		for _, net := range p.Out {
			if sinks[net].Kind.Is(components.Absorbs) {
				inside[sinks[net]] = true
				groups.Join(i, index[sinks[net]])
			}
		}
	}
	var gathered []*piece
	ids := w.byID()
	for _, set := range groups.Sets() {
		slices.Sort(set)
		var group []*piece
		for _, i := range set {
			group = append(group, w.pieces[i])
		}
		if !inside[group[0]] {
			continue
		}
		ancilla, err := w.heralded(group, freeID(ids, components.Ancilla), h)
		if err != nil {
			return err
		}
		ids[ancilla.ID], gathered = ancilla, append(gathered, ancilla)
	}
	w.pieces = append(gathered, slices.DeleteFunc(w.pieces, func(p *piece) bool { return inside[p] })...)
	return nil
}

func freeID(taken map[string]*piece, kind components.Kind) string {
	for k := 1; ; k++ {
		if id := kind.Info().Prefix + strconv.Itoa(k); taken[id] == nil {
			return id
		}
	}
}

// heralded returns the ancilla whose ports are the beams that leave a group.
func (w *wired) heralded(group []*piece, id string, h *parts.Hardware) (*piece, error) {
	counter := group[slices.IndexFunc(group, func(p *piece) bool { return p.Kind.Is(components.CountsPhotons) })]
	ancilla := &piece{Component: netlist.Component{ID: id, Kind: components.Ancilla, Efficiency: 1}, line: counter.line}
	inner := &wired{file: w.file, pieces: slices.Clone(group)}
	_, sinks := inner.ends()
	ids := inner.byID()
	for _, p := range group {
		if err := w.fitsSource(p, counter, h); err != nil {
			return nil, err
		}
		for _, net := range p.Out {
			if sinks[net] != nil {
				continue
			}
			ancilla.Out = append(ancilla.Out, net)
			port := &piece{Component: netlist.Component{ID: freeID(ids, components.Output), Kind: components.Output, Mode: len(ancilla.Out), In: []string{net}}}
			ids[port.ID], inner.pieces = port, append(inner.pieces, port)
		}
	}
	if ancilla.Out == nil {
		return nil, w.fault(counter, "%s heralds nothing: all the light that it is entangled with is counted or dumped", counter.ID).
			Fix("a counter selects the shots of other beams; end a beam that is only to be looked at in an output")
	}
	n := netlistOf(inner.pieces)
	dress(n, h)
	made, err := herald.Herald(n)
	if err != nil {
		return nil, diag.Place(err, w.file, counter.line)
	}
	n.Probability = made.Probability
	ancilla.emit(made.Density)
	ancilla.Source, ancilla.SourceNetlist = "sources/"+id+".toml", n
	return ancilla, nil
}

// fitsSource also settles whether a counter only clicks.
func (w *wired) fitsSource(p, counter *piece, h *parts.Hardware) error {
	if p.Kind.Is(components.Admits) || p.Kind.Is(components.EmitsState) || p.Kind.Is(components.MachZehnder) || p.formulas != nil || p.gate != nil {
		return w.fault(p, "the light of %s reaches the counter %s%s, and only that of squeezers and coherent sources, through fixed optics, can be counted", p.ID, counter.ID, onLine(counter)).
			Fix("write the state as a squeezer or a coherent source, and keep inputs, variable splitters and feedforward behind the counters' taps")
	}
	if p.Bins > 0 || p.angles != nil {
		return w.fault(p, "the light of %s reaches the counter %s%s, which would then herald several time bins at once", p.ID, counter.ID, onLine(counter)).
			Fix("tap the counter's light off before any delay or switched part, or write each pulse as a beam of its own")
	}
	if !p.Kind.Is(components.CountsPhotons) {
		return nil
	}
	resolves := h.Counting().Resolves
	p.Click = *cmp.Or(p.click, new(resolves == 0))
	if p.Photons > max(1, resolves) && (p.Click || !h.Catalogue.Ideal()) {
		return w.fault(p, "%s is to count %d photons, and its part tells at most %d apart", p.ID, p.Photons, max(1, resolves)).
			Fix("share the light among several counters, or state resolves of [part.counter]")
	}
	return nil
}

// dress gives a source the figures of the parts that benchgen's own sources have.
func dress(n *netlist.Netlist, h *parts.Hardware) {
	built, own := n.Clone(), source.PartsOf(h)
	h.ApplyTo(built)
	n.XGain = 0
	for i := range n.Components {
		c, part := &n.Components[i], &built.Components[i]
		c.Efficiency, c.SqueezingDB, c.AntisqueezingDB = part.Efficiency, part.SqueezingDB, part.AntisqueezingDB
		stated := c.Stated.Efficiency != 0
		switch c.Kind.Effect() {
		case components.EmitsSqueezed:
			c.PumpMW = cmp.Or(part.PumpMW, h.Catalogue.Part(parts.Squeezer).Value(parts.Pump))
		case components.Rotates:
			if !stated {
				c.Efficiency = 1
			}
		case components.Delivers:
			c.Efficiency = cmp.Or(own.Overlap, 1)
		case components.CountsPhotons:
			c.Gated, c.DarkCounts, c.Efficiency = own.Gated, cmp.Or(c.DarkCounts, own.DarkCounts), own.Counter
			if stated {
				c.Efficiency = units.Round(part.Efficiency * cmp.Or(own.Gated, 1))
			}
		}
	}
}
