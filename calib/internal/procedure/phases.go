package procedure

import (
	"fmt"
	"maps"
	"math"
	"math/cmplx"
	"slices"
	"strings"

	"benchgen/internal/hardware/drive"
	"benchgen/internal/hardware/station"
	"benchgen/internal/input/units"
)

// phases measures the homodynes' angles and the phase shifters. Where the probes show only the sum of two, the later
// in the light's way goes first, as a displacement between them may tell it from the other.
func (s *Session) phases(keys []string) error {
	place := func(key string) int { return s.Bench.Index[s.Entry(key).Device] }
	keys = slices.SortedStableFunc(slices.Values(keys), func(p, q string) int { return place(q) - place(p) })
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
	if s.angleKey(own) == "" {
		return nil
	}
	for _, r := range s.probeRoutes(s.passing(own), drive.Reading) {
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
	f.settle = func(found *drive.Entry) (remark string, err error) {
		found.ZeroError = units.Significant(math.Hypot(found.ZeroError, w.doubt/found.Slope()), 3)
		if w.unknown == nil {
			return "", nil
		}
		if referred, err := s.referToDisplacement(found, effort); referred || err != nil {
			return "", err
		}
		return "only its sum with " + strings.Join(w.unknown, ", ") + " shows, so its zero takes up any error of the latter's", nil
	}
	return s.measureFringe(e, f, effort)
}

// referToDisplacement moves an angle's zero so that a displacement before it lies along its quadrature, if there is one
// that no other unknown angle follows. Either direction will do, as the displacement's polarity is measured afterwards.
func (s *Session) referToDisplacement(found *drive.Entry, effort int) (referred bool, err error) {
	own, model := s.Bench.Index[found.Device], s.model()
	for _, d := range s.Calibration.Active() {
		if !d.IsDisplacement() || s.Bench.Control(d.Key()) == nil {
			continue
		}
		for _, r := range s.routesFrom(station.Port{Node: s.Bench.Index[d.Device]}, s.passing(own), drive.Reading) {
			v, turning := sight{route: r, elements: r.set(model), detector: s.Entry(r.meter.Key)}, s.turning(r, own)
			v.transfer = turning(v.elements)
			if s.known(r.meter.Key) && v.efficiency() > faintest && s.restsOn(v.elements, own, turning) == nil && leakDoubt(v.elements, turning) <= mostDoubt {
				return true, s.referTo(found, d, v, effort)
			}
		}
	}
	return false, nil
}

func (s *Session) referTo(found, d *drive.Entry, v sight, effort int) error {
	const share, quarters, roughest = 0.3, 4, 0.02
	setup, err := s.setup(v.route, v.elements, s.Bench.Index[found.Device])
	if err != nil {
		return err
	}
	if err := s.lit(d, setup); err != nil {
		return err
	}
	sweep := station.Sweep{Name: "Direction of " + d.Key(), Setup: setup, Vary: []string{found.Key(), d.Key()}, Read: []string{v.meter.Key}, Samples: 4 * effort * meanSamples}
	low, high := s.seenRange(d, v, share)
	brightest := math.Pi/2 - directionOf(d) - cmplx.Phase(v.transfer)
	for quarter := range quarters {
		level, reached := s.driveFor(found, math.Remainder(brightest-float64(quarter)*math.Pi/2, 2*math.Pi))
		if !reached {
			return Leave("it does not reach a whole turn within its limits, which it needs to be referred to %s", d.Key())
		}
		sweep.Points = append(sweep.Points, []float64{level, low}, []float64{level, high})
	}
	rows, err := s.Take(sweep)
	if err != nil {
		return err
	}
	swing := func(quarter int) float64 { return (rows[2*quarter+1][0] - rows[2*quarter][0]) / v.detector.Gain }
	along, across := swing(0)-swing(2), swing(1)-swing(3)
	rough := math.Sqrt(quarters*0.5/float64(sweep.Samples)) / math.Hypot(along, across)
	if !(rough < roughest) {
		return fmt.Errorf("%s, to which it is referred, does not show at %s", d.Key(), v.detector.Device)
	}
	found.Zero = units.Significant(found.Zero-math.Atan(across/along)/found.Slope(), 10)
	found.ZeroError = units.Significant(math.Hypot(found.ZeroError, rough/found.Slope()), 3)
	return nil
}

// passing is the device that a route must pass for an angle. A homodyne is at the route's end.
func (s *Session) passing(own int) int {
	if len(s.Bench.Nodes[own].Leaving) == 0 {
		return anywhere
	}
	return own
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
