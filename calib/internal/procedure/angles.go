package procedure

import (
	"fmt"
	"maps"
	"math"
	"math/cmplx"
	"slices"
	"strings"

	"benchgen/components"
	"benchgen/internal/hardware/drive"
	"benchgen/internal/hardware/station"
	"benchgen/internal/input/units"
)

// way is a route by which an angle can be measured.
type way struct {
	route
	elements []station.Element
	// unknown lists the keys of the other angles that it rests on, and that are still to be measured.
	unknown []string
	doubt   float64 // from leaks, in radians
}

// inLightsOrder measures next whichever angle rests on the fewest that are not yet known.
func (s *Session) inLightsOrder(keys []string, find func(e *drive.Entry) *way, job func(e *drive.Entry, w *way, effort int) (Outcome, string, error)) error {
	for keys = slices.Clone(keys); len(keys) > 0; {
		next, best := 0, (*way)(nil)
		for i := 0; i < len(keys) && (best == nil || best.unknown != nil); i++ {
			if w := find(s.Entry(keys[i])); w != nil && (best == nil || len(w.unknown) < len(best.unknown)) {
				next, best = i, w
			}
		}
		e := s.Entry(keys[next])
		keys = slices.Delete(keys, next, next+1)
		if err := s.Do(e.Key(), func(effort int) (Outcome, string, error) {
			if best == nil {
				return "", "", Leave("no probe reaches a wired meter by a way that shows this device alone")
			}
			return job(e, best, effort)
		}); err != nil {
			return err
		}
	}
	return nil
}

func (s *Session) splitters(keys []string) error {
	return s.inLightsOrder(keys, s.splitterWay, s.splitter)
}

// splitterWay is the brightest on which the power follows one port of the splitter, whatever the unknown devices do.
func (s *Session) splitterWay(e *drive.Entry) *way {
	const offRoute, onRoute = 0.5, 0.15 // rad, by which those are taken to be off
	own, model := s.Bench.Index[e.Device], s.model()
	if s.angleKey(own) == "" {
		return nil
	}
	for _, r := range s.probeRoutes(own, station.Power) {
		w := &way{route: r, elements: r.set(model)}
		doubted := slices.Clone(w.elements)
		for node := range doubted {
			key := s.angleKey(node)
			_, passed := r.crossing[node]
			switch {
			case key == "" || node == own || s.known(key):
			case passed:
				doubted[node].Angle += onRoute
				w.unknown = append(w.unknown, key)
			default:
				doubted[node].Angle += offRoute
			}
		}
		if s.showsOnePort(r, doubted, own) {
			return w
		}
	}
	return nil
}

func (s *Session) showsOnePort(r route, elements []station.Element, own int) bool {
	const steps, tolerated = 12, 0.03
	elements[own].Bar, elements[own].Cross = 0, 0
	power := func(fromBrightest float64) float64 {
		elements[own].Angle = fromBrightest
		if r.crossing[own] {
			elements[own].Angle += math.Pi / 2
		}
		return math.Pow(cmplx.Abs(s.transfer(r, elements)), 2)
	}
	brightest := power(0)
	return brightest > faintest && !slices.ContainsFunc(spaced(0, 2*math.Pi, steps), func(angle float64) bool {
		return math.Abs(power(angle)/brightest-math.Pow(math.Cos(angle), 2)) > tolerated
	})
}

func (s *Session) splitter(e *drive.Entry, w *way, effort int) (Outcome, string, error) {
	own := s.Bench.Index[e.Device]
	setup, err := s.setup(w.route, w.elements, own)
	if err != nil {
		return "", "", err
	}
	setup[w.probe.Bright] = 1
	f := fringe{Sweep: station.Sweep{Setup: setup, Read: []string{w.meter.Key}, Samples: effort}, signal: column{name: "Power", unit: "mW"}, dark: w.crossing[own]}
	for _, key := range w.unknown {
		if setup[key], err = s.brightest(f.Sweep, e, key); err != nil {
			return "", "", err
		}
	}
	return s.measureFringe(e, f, effort)
}

// brightest finds the drive at which a splitter that is not yet known passes the most light from e, which is half open meanwhile.
func (s *Session) brightest(sweep station.Sweep, e *drive.Entry, key string) (float64, error) {
	sweep.Setup = maps.Clone(sweep.Setup)
	delete(sweep.Setup, key)
	if level, reached := s.driveFor(e, math.Pi/4); reached {
		sweep.Setup[e.Key()] = level
	}
	drives := s.wholeRange(s.Entry(key), 1)
	readings, err := s.takeAt(sweep, "Brightest drive", key, drives)
	if err != nil {
		return 0, err
	}
	return drives[slices.Index(readings, slices.Max(readings))], nil
}

// phases measures the homodynes' angles and the phase shifters. Where only the sum of the two shows, the homodyne goes first.
func (s *Session) phases(keys []string) error {
	rank := func(key string) int {
		if s.Entry(key).Kind.Is(components.ReadsQuadrature) {
			return 0
		}
		return 1
	}
	keys = slices.SortedStableFunc(slices.Values(keys), func(p, q string) int { return rank(p) - rank(q) })
	return s.inLightsOrder(keys, s.phaseWay, s.phase)
}

// turning is the part of a route's amplitude that a node's angle turns, at the angle 0.
func (s *Session) turning(r route, own int) func([]station.Element) complex128 {
	return func(elements []station.Element) complex128 {
		elements = slices.Clone(elements)
		elements[own].Angle = 0
		straight := s.transfer(r, elements)
		elements[own].Angle = math.Pi
		return (straight - s.transfer(r, elements)) / 2
	}
}

func (s *Session) phaseWay(e *drive.Entry) (best *way) {
	const negligible = 0.001 // rad
	own, model := s.Bench.Index[e.Device], s.model()
	through := own
	if len(s.Bench.Nodes[own].Leaving) == 0 {
		through = anywhere
	}
	if s.angleKey(own) == "" {
		return nil
	}
	for _, r := range s.probeRoutes(through, drive.Reading) {
		w, turning := &way{route: r, elements: r.set(model)}, s.turning(r, own)
		if !s.known(r.meter.Key) || s.Entry(r.meter.Key).Gain == 0 || math.Pow(cmplx.Abs(turning(w.elements)), 2) < faintest {
			continue
		}
		w.unknown, w.doubt = s.restsOn(w.elements, own, turning), leakDoubt(w.elements, turning)
		switch {
		case w.unknown == nil && w.doubt < negligible:
			return w
		case w.doubt > mostDoubt, slices.ContainsFunc(w.unknown, func(key string) bool { return !s.pending[key] }):
		case best == nil, len(w.unknown) < len(best.unknown), len(w.unknown) == len(best.unknown) && w.doubt < best.doubt-negligible:
			best = w
		}
	}
	return best
}

// phase sends a coherent state whose phase makes the homodyne read the cosine of the angle, as the checklist's probe along +p does.
func (s *Session) phase(e *drive.Entry, w *way, effort int) (Outcome, string, error) {
	own := s.Bench.Index[e.Device]
	setup, err := s.setup(w.route, w.elements, own)
	if err != nil {
		return "", "", err
	}
	phase := math.Pi/2 - cmplx.Phase(s.turning(w.route, own)(w.elements))
	setup[w.probe.Alpha], setup[w.probe.Phase] = s.alpha(w.probe, s.Entry(w.meter.Key)), math.Remainder(phase, 2*math.Pi)
	f := fringe{Sweep: station.Sweep{Setup: setup, Read: []string{w.meter.Key}, Samples: effort * meanSamples}, signal: column{name: "Mean", unit: "V"}}
	f.polarity = func(first *drive.Entry, readings []float64) (int, error) {
		// With the probe a quarter turn back, the homodyne reads the sine.
		sweep := f.Sweep
		sweep.Setup = maps.Clone(setup)
		sweep.Setup[w.probe.Phase] = math.Remainder(phase-math.Pi/2, 2*math.Pi)
		return s.polarity(sweep, first, (slices.Max(readings)-slices.Min(readings))/2)
	}
	outcome, text, err := s.measureFringe(e, f, effort)
	if err != nil || outcome == Steady {
		return outcome, text, err
	}
	e.ZeroError = units.Significant(math.Hypot(e.ZeroError, w.doubt/e.Slope()), 3)
	if w.unknown != nil {
		caveat := "only its sum with " + strings.Join(w.unknown, ", ") + " shows, so its zero takes up any error of the latter's"
		text, e.Source.Warnings = text+"; "+caveat, append(e.Source.Warnings, caveat)
	}
	return outcome, text, nil
}

// polarity reads the sine of an angle, whose cosine had this height, and says which way the drive turns it.
func (s *Session) polarity(sweep station.Sweep, first *drive.Entry, height float64) (int, error) {
	const steps, halfTurns, tolerated = 5, 1.5, 0.3
	rising := *first
	rising.Polarity = 1
	low, high := s.window(&rising, halfTurns)
	drives := evenly(&rising, low, high, steps)
	readings, err := s.takeAt(sweep, "Sign", first.Key(), drives)
	if err != nil {
		return 0, err
	}
	fitted, _ := regress(readings, func(i int) []float64 { return []float64{1, math.Sin(rising.Setting(drives[i]))} })
	if share := fitted[1] / height; !(math.Abs(math.Abs(share)-1) < tolerated) {
		return 0, fmt.Errorf("a quarter turn of the probe's phase gives %.2g of the sine that it should, so the sign is not known", math.Abs(share))
	}
	return int(math.Copysign(1, fitted[1])), nil
}
