package procedure

import (
	"maps"
	"math"
	"math/cmplx"
	"slices"

	"benchgen/internal/hardware/drive"
	"benchgen/internal/hardware/station"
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
	return brightest > faintest && !slices.ContainsFunc(drive.Spaced(0, 2*math.Pi, steps), func(angle float64) bool {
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
