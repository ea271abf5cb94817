package procedure

import (
	"fmt"
	"maps"
	"math"
	"math/cmplx"
	"slices"

	"benchgen/internal/hardware/drive"
	"benchgen/internal/hardware/station"
)

// gauge is a setup in which a meter shows a displacement.
type gauge struct {
	station.Sweep
	// efficiency is that from the device's output to the meter, and gainError the relative one of the meter's own calibration.
	efficiency, gainError float64
	// quadrature turns a reading at a drive into what arrives at the meter.
	quadrature func(level, reading float64) float64
	// drives takes any first sweep, and chooses the steps from it.
	drives func(steps int) ([]float64, error)
	// polarity is 0 where the readings show it.
	polarity int
}

func (s *Session) read(g *gauge, name, key string, drives []float64) ([]float64, error) {
	readings, err := s.takeAt(g.Sweep, name, key, drives)
	for i := range readings {
		readings[i] = g.quadrature(drives[i], readings[i])
	}
	return readings, err
}

func (s *Session) fitDisplacement(e *drive.Entry, g *gauge, name string, drives []float64) (drive.Entry, error) {
	quadratures, err := s.read(g, name, e.Key(), drives)
	if err != nil {
		return *e, err
	}
	return s.fit(*e, Fitting{Model: "displacement", Efficiency: g.efficiency, Polarity: g.polarity}, &column{"Drive", e.Unit, drives}, column{"Mean quadrature", "", quadratures})
}

func (s *Session) displacement(e *drive.Entry, effort int) (Outcome, string, error) {
	const steps, checkSteps = 31, 7
	if s.Bench.Control(e.Key()) == nil {
		return "", "", Leave("the parts give it no drive range")
	}
	from := station.Port{Node: s.Bench.Index[e.Device]}
	g, err := s.homodyneGauge(e, from, effort)
	if counted := s.counterGauge(e, from, effort); err != nil && counted != nil {
		g, err = counted, nil
	}
	if err != nil {
		return "", "", err
	}
	moved := ""
	if s.Quick {
		drives, err := g.drives(checkSteps)
		if err != nil {
			return "", "", err
		}
		quadratures, err := s.read(g, "Check", e.Key(), drives)
		if err != nil {
			return "", "", err
		}
		var shows bool
		moved, shows = displacementChange(e, drives, quadratures, g.efficiency)
		if !shows {
			return Steady, moved, nil
		}
	}
	drives, err := g.drives(steps)
	if err != nil {
		return "", "", err
	}
	found, err := s.fitDisplacement(e, g, "Displacement", drives)
	if err != nil {
		return "", "", err
	}
	found.GainError = math.Hypot(found.GainError, g.gainError*found.Gain)
	return s.entered(found, moved)
}

func displacementChange(e *drive.Entry, drives, quadratures []float64, efficiency float64) (text string, shows bool) {
	const leastGain, leastZero = 0.2, 0.0005 // per cent; of the greatest displacement
	root := math.Sqrt(efficiency)
	fitted, errs := regress(quadratures, func(i int) []float64 { return []float64{root, root * e.Setting(drives[i])} })
	gain, zero := change{100 * (fitted[1] - 1), 100 * errs[1]}, change{fitted[0], errs[0]}
	_, greatest := e.Reach()
	return fmt.Sprintf("gain by %s, zero by a displacement of %s", gain.text("%"), zero.text("")), gain.shows(leastGain) || zero.shows(leastZero*greatest)
}

// directionOf is a displacement's angle from x.
func directionOf(e *drive.Entry) float64 {
	if e.Quantity == "dp" {
		return math.Pi / 2
	}
	return 0
}

// lit adds to a setup the displacement's beam, with its modulators at their nulls.
func (s *Session) lit(e *drive.Entry, setup map[string]float64) error {
	setup[station.Key(e.Device, station.Beam)] = 1
	for _, quantity := range []string{"dx", "dp"} {
		bias := s.Entry(station.Key(e.Device, quantity+drive.BiasSuffix))
		if bias == nil {
			continue
		}
		level, reached := s.driveFor(bias, 0)
		if !reached || !s.known(bias.Key()) {
			return Leave("the null of %s is not known, or is beyond its limits", bias.Key())
		}
		setup[bias.Key()] = level
	}
	return nil
}

func (s *Session) homodyneGauge(e *drive.Entry, from station.Port, effort int) (*gauge, error) {
	const fineShare, mostSamples = 0.002, 100_000 // of the greatest reading, for each point's noise
	v, err := s.bestSight(from, mostDoubt)
	if err != nil {
		return nil, err
	}
	direction := directionOf(e)
	step, sign, err := s.aim(v, direction)
	if err != nil {
		return nil, err
	}
	setup, err := s.setup(v.route, v.elements, v.meter.Node)
	if err != nil {
		return nil, err
	}
	if err := s.lit(e, setup); err != nil {
		return nil, err
	}
	setup[step.Key] = step.Value
	_, greatest := e.Reach()
	wanted := fineShare * greatest
	samples := max(meanSamples, min(mostSamples, 0.5/v.efficiency()/(wanted*wanted)))
	g := &gauge{Sweep: station.Sweep{Setup: setup, Read: []string{v.meter.Key}, Samples: effort * int(samples)},
		efficiency: v.efficiency(), gainError: v.detector.GainError / v.detector.Gain}
	g.quadrature = func(_, volts float64) float64 { return sign * (volts - v.detector.Zero) / v.detector.Slope() }
	g.drives = func(steps int) ([]float64, error) {
		first := *e
		if !s.Quick {
			var err error
			if first, err = s.firstDisplacement(e, g, v, direction); err != nil {
				return nil, err
			}
		}
		low, high := s.seenRange(&first, v, 1)
		return drive.Spaced(low, high, steps), nil
	}
	return g, nil
}

// seenRange is the drives for a share of what the homodyne can take. Where that is not stated, it is twice what the design needs.
func (s *Session) seenRange(e *drive.Entry, v sight, share float64) (low, high float64) {
	most := s.headroom(v.detector) / math.Sqrt(v.efficiency())
	if math.IsInf(most, 0) && len(e.Needs) == 2 && (e.Needs[0] != 0 || e.Needs[1] != 0) {
		most = 2 * max(-e.Needs[0], e.Needs[1])
	}
	least, greatest := e.Reach()
	from, _ := e.Command(share * max(least, -most)) // both are in reach
	to, _ := e.Command(share * min(greatest, most))
	c := s.Bench.Control(e.Key())
	return max(c.Min, min(from.Drive, to.Drive)), min(c.Max, max(from.Drive, to.Drive))
}

// firstDisplacement finds the gain with small drives, and checks that the beam's lock holds it to the right quadrature.
func (s *Session) firstDisplacement(e *drive.Entry, g *gauge, v sight, direction float64) (drive.Entry, error) {
	const share, steps, tolerated = 0.3, 9, 0.2
	low, high := s.seenRange(e, v, share)
	first, err := s.fitDisplacement(e, g, "First displacement", drive.Spaced(low, high, steps))
	if err != nil || s.angleKey(v.meter.Node) == "" {
		return first, err
	}
	step, _, err := s.aim(v, direction+math.Pi/2)
	if err != nil {
		return first, err
	}
	across := *g
	across.Setup = maps.Clone(g.Setup)
	across.Setup[step.Key] = step.Value
	ends, err := s.read(&across, "Other quadrature", e.Key(), []float64{low, high})
	if err != nil {
		return first, err
	}
	along := math.Sqrt(g.efficiency) * math.Abs(first.Setting(high)-first.Setting(low))
	if off := math.Atan2(math.Abs(ends[1]-ends[0]), along); off > tolerated {
		return first, fmt.Errorf("it displaces %.2g rad away from its quadrature: set the lock of its beam again", off)
	}
	return first, nil
}

// counterGauge is for a source's displacement, which only its counter sees. It is nil where there is none that may look.
func (s *Session) counterGauge(e *drive.Entry, from station.Port, effort int) *gauge {
	const nearNull = 0.15 // of the half period: a root of few counts is rough
	routes := slices.DeleteFunc(s.routesFrom(from, anywhere, drive.Counts), func(r route) bool { return !s.known(r.meter.Key) })
	if len(routes) == 0 || s.Bench.Control(station.Key(e.Device, station.Beam)).Blinding || e.Law != drive.Sine {
		return nil
	}
	r, counter := routes[0], s.Entry(routes[0].meter.Key)
	setup := map[string]float64{station.Key(counter.Device, station.Shutter): 1, station.Key(e.Device, station.Beam): 1}
	if s.Bench.Ticks > 0 {
		setup[station.Tick] = float64(r.tick)
	}
	// Counts show no sign. The lock of the beam sets it, as it does on the checklist.
	g := &gauge{Sweep: station.Sweep{Setup: setup, Read: []string{r.meter.Key}, Samples: effort}, polarity: int(math.Copysign(1, e.Slope())),
		efficiency: math.Pow(cmplx.Abs(s.transfer(r, s.model())), 2), gainError: counter.GainError / counter.Gain / 2}
	null, floor := e.Zero, counter.Zero
	g.quadrature = func(level, counts float64) float64 {
		return math.Copysign(math.Sqrt(2*max(0, counts-floor)/counter.Gain), e.Slope()*(level-null))
	}
	g.drives = func(steps int) ([]float64, error) {
		c := s.Bench.Control(e.Key())
		if !s.Quick {
			var err error
			if null, err = s.nullOf(e, g.Sweep, drive.Spaced(c.Min, c.Max, steps)); err != nil {
				return nil, err
			}
		}
		return slices.DeleteFunc(drive.Spaced(c.Min, c.Max, steps), func(level float64) bool { return math.Abs(level-null) < nearNull*e.HalfPeriod }), nil
	}
	return g
}

// nullOf fits the counts as the fringe of a modulator, and returns the drive at which it is dark.
func (s *Session) nullOf(e *drive.Entry, sweep station.Sweep, drives []float64) (float64, error) {
	counts, err := s.takeAt(sweep, "Null", e.Key(), drives)
	if err != nil {
		return 0, err
	}
	modulator := *e
	modulator.Quantity, modulator.Law, modulator.Gain, modulator.GainError = e.Quantity+drive.BiasSuffix, drive.Voltage, 0, 0
	found, err := s.fit(modulator, Fitting{Model: string(drive.Voltage)}, &column{"Drive", e.Unit, drives}, column{"Counts", "", counts})
	return found.Zero, err
}
