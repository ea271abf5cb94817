package procedure

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"benchgen/internal/hardware/drive"
	"benchgen/internal/hardware/station"
)

// meanSamples are what a homodyne's mean is taken from.
const meanSamples = 4000

// fringe is a setup in which a meter follows the cosine of a device's optical phase.
type fringe struct {
	station.Sweep
	signal column // without values
	// dark is set where the meter reads least at the entry's zero.
	dark bool
	// polarity, if given, finds the sign that the fringe cannot show, from its first fit and readings.
	polarity func(first *drive.Entry, readings []float64) (int, error)
	// settle, if given, has the last word on the entry, and may have a remark on it.
	settle func(found *drive.Entry) (remark string, err error)
}

func (s *Session) takeAt(sweep station.Sweep, name, key string, drives []float64) ([]float64, error) {
	sweep.Name, sweep.Vary, sweep.Points = name+" of "+key, []string{key}, asPoints(drives)
	rows, err := s.Take(sweep)
	return firsts(rows), err
}

// measureFringe sweeps the whole range coarsely, and then up and down over the fringe and a half that the design uses.
func (s *Session) measureFringe(e *drive.Entry, f fringe, effort int) (Outcome, string, error) {
	const roughest = 0.01 // rad
	moved := ""
	if s.Quick {
		shift, err := s.shiftOf(e, f)
		if err != nil {
			return "", "", err
		}
		const leastShift = 0.005 // rad
		moved = "zero by " + shift.text("rad")
		if !shift.shows(leastShift) {
			return Steady, moved, nil
		}
	}
	how := Fitting{Model: string(e.Law), Cross: f.dark}
	sweep := func(name string, drives []float64) (drive.Entry, []float64, error) {
		readings, err := s.takeAt(f.Sweep, name, e.Key(), drives)
		if err != nil {
			return *e, nil, err
		}
		found, err := s.fit(*e, how, &column{"Drive", e.Unit, drives}, column{f.signal.name, f.signal.unit, readings})
		return found, readings, err
	}
	first := *e
	if !s.Quick {
		var readings []float64
		var err error
		if first, readings, err = sweep("First fringe", s.wholeRange(e, effort)); err != nil {
			return "", "", err
		}
		if f.polarity != nil {
			if how.Polarity, err = f.polarity(&first, readings); err != nil {
				return "", "", err
			}
			first.Polarity = how.Polarity
		}
	}
	found, _, err := sweep("Fringe", s.usedRange(&first))
	if err != nil {
		return "", "", err
	}
	if rough := math.Abs(found.Slope()) * found.ZeroError; rough > roughest && effort < LastEffort {
		return "", "", fmt.Errorf("its zero is known only to %.2g rad", rough)
	}
	remark := ""
	if f.settle != nil {
		if remark, err = f.settle(&found); err != nil {
			return "", "", err
		}
	}
	if remark == "" {
		return s.entered(found, moved)
	}
	found.Source.Warnings = append(found.Source.Warnings, remark)
	outcome, text, err := s.entered(found, moved)
	return outcome, text + "; " + remark, err
}

// evenly spaces drives so that the phase changes by equal steps, as far as the law is known before a sweep.
func evenly(e *drive.Entry, low, high float64, count int) []float64 {
	drives := drive.Spaced(drive.Effort(low, e.Law, 0), drive.Effort(high, e.Law, 0), count)
	for i, effort := range drives {
		drives[i] = max(low, min(high, drive.FromEffort(effort, e.Law, 0)))
	}
	return drives
}

// wholeRange has finer steps with each attempt, in case the fringes are far narrower than the part's.
func (s *Session) wholeRange(e *drive.Entry, effort int) []float64 {
	const perHalfPeriod, fewest, most = 8, 33, 401
	c := s.Bench.Control(e.Key())
	halfPeriods := math.Abs(e.Setting(c.Max)-e.Setting(c.Min)) * e.PhasePerSetting() / math.Pi
	return evenly(e, c.Min, c.Max, int(min(most, math.Sqrt(float64(effort))*max(fewest, perHalfPeriod*halfPeriods+1))))
}

// window is the drives between which the optical phase spans some half turns, about the settings that the design needs and over all of them.
func (s *Session) window(e *drive.Entry, halfTurns float64) (low, high float64) {
	const grid = 1001
	c, from, to := s.Bench.Control(e.Key()), 0.0, 0.0
	if len(e.Needs) == 2 {
		from, to = min(0, e.Needs[0]), max(0, e.Needs[1])
	}
	half := max(halfTurns*math.Pi/e.PhasePerSetting(), to-from) / 2
	least, most := min(e.Setting(c.Min), e.Setting(c.Max)), max(e.Setting(c.Min), e.Setting(c.Max))
	if most-least <= 2*half {
		return c.Min, c.Max
	}
	middle := max(least+half, min(most-half, (from+to)/2))
	within := slices.DeleteFunc(drive.Spaced(c.Min, c.Max, grid), func(d float64) bool { return math.Abs(e.Setting(d)-middle) > half })
	if len(within) < 2 {
		return c.Min, c.Max
	}
	return within[0], within[len(within)-1]
}

func (s *Session) usedRange(e *drive.Entry) []float64 {
	const halfTurns, steps = 3, 31
	low, high := s.window(e, halfTurns)
	up := evenly(e, low, high, steps)
	down := slices.Clone(up[:steps-1])
	slices.Reverse(down)
	return append(up, down...)
}

// shiftOf finds from a few readings how far a fringe has moved, in the unit of the setting, if its period has not.
func (s *Session) shiftOf(e *drive.Entry, f fringe) (change, error) {
	const steps, halfTurns, clearly = 9, 2, 10
	low, high := s.window(e, halfTurns)
	drives := evenly(e, low, high, steps)
	readings, err := s.takeAt(f.Sweep, "Check", e.Key(), drives)
	if err != nil {
		return change{}, err
	}
	fitted, errs := regress(readings, func(i int) []float64 {
		sin, cos := math.Sincos(e.PhasePerSetting() * e.Setting(drives[i]))
		if f.dark {
			return []float64{1, -cos, -sin}
		}
		return []float64{1, cos, sin}
	})
	height := math.Hypot(fitted[1], fitted[2])
	if !(height > clearly*errs[2]) { // no such fringe is there, and the whole sweep will say why
		return change{math.Pi, math.Pi / (2 * significant)}, nil
	}
	return change{math.Atan2(fitted[2], fitted[1]) / e.PhasePerSetting(), errs[2] / height / e.PhasePerSetting()}, nil
}

// regress fits readings as a sum of terms, and returns each one's weight and its standard error. Those are NaN if the terms cannot be told apart.
func regress(readings []float64, terms func(i int) []float64) (weights, errs []float64) {
	count := len(terms(0))
	design, y := mat.NewDense(len(readings), count, nil), mat.NewVecDense(len(readings), readings)
	for i := range readings {
		design.SetRow(i, terms(i))
	}
	var normal, inverse mat.Dense
	var solution, rest mat.VecDense
	normal.Mul(design.T(), design)
	if errors.Join(inverse.Inverse(&normal), solution.SolveVec(design, y)) != nil {
		unknown := slices.Repeat([]float64{math.NaN()}, count)
		return unknown, unknown
	}
	rest.MulVec(design, &solution)
	rest.SubVec(&rest, y)
	for k := range count {
		errs = append(errs, rest.Norm(2)*math.Sqrt(inverse.At(k, k)/float64(len(readings)-count)))
	}
	return solution.RawVector().Data, errs
}

// bias finds the null of a displacement's modulator by the light in its dump.
func (s *Session) bias(e *drive.Entry, effort int) (Outcome, string, error) {
	meter := station.Key(e.Device, station.Power)
	if !s.Wired(meter) {
		return "", "", Leave("the meter %s is not wired", meter)
	}
	setup := map[string]float64{station.Key(e.Device, station.Beam): 1, station.Key(e.Device, station.Canceller): 0}
	return s.measureFringe(e, fringe{Sweep: station.Sweep{Setup: setup, Read: []string{meter}, Samples: effort}, signal: column{name: "Power", unit: "mW"}, dark: true}, effort)
}
