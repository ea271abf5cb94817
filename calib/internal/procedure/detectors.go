package procedure

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/stat"

	"benchgen/internal/hardware/drive"
	"benchgen/internal/hardware/station"
	"benchgen/internal/input/units"
)

// A quick check takes a change for real beyond this many standard errors.
const significant = 3

// detector records a homodyne's output without light and with its local oscillator alone, which shows that both are steady
// Gaussian noise. The gain and the zero then come from far more samples, of which only the means and variances are kept.
func (s *Session) detector(e *drive.Entry, _ int) (Outcome, string, error) {
	const recorded, farOff = 8_000, 6
	if !s.Wired(e.Key()) {
		return "", "", Leave("the meter %s is not wired", e.Key())
	}
	fine, err := s.shotNoise(e)
	if err != nil {
		return "", "", err
	}
	moved := ""
	if s.Quick {
		gain, zero := detectorChange(e, &fine)
		moved = fmt.Sprintf("gain by %s, zero by an outcome of %s", gain.text("%"), zero.text(""))
		if !gain.shows(0) && !zero.shows(0) {
			return Steady, moved, nil
		}
	}
	record := func(name string, oscillator float64) (column, error) {
		rows, err := s.Take(station.Sweep{Name: name + " of " + e.Device, Setup: map[string]float64{station.Key(e.Device, station.Oscillator): oscillator},
			Read: []string{e.Key()}, Samples: recorded, Keep: station.Samples})
		if err != nil {
			return column{}, err
		}
		return column{"Output", "V", rows[0]}, nil
	}
	shot, err := record("Record", 1)
	if err != nil {
		return "", "", err
	}
	dark, err := record("Dark record", 0)
	if err != nil {
		return "", "", err
	}
	how := Fitting{Model: "shot-noise"}
	if how.Dark, err = s.save(e.Device+"_dark", nil, dark); err != nil {
		return "", "", err
	}
	found, err := s.fit(*e, how, nil, shot)
	if err != nil {
		return "", "", err
	}
	if gain, zero := detectorChange(&found, &fine); !(math.Abs(gain.value) < farOff*gain.error && math.Abs(zero.value) < farOff*zero.error) {
		return "", "", fmt.Errorf("its shot noise is not steady: between two records the gain changes by %s, and the zero by %s", gain.text("%"), zero.text(""))
	}
	found.Gain, found.GainError, found.Zero, found.ZeroError = fine.Gain, fine.GainError, fine.Zero, fine.ZeroError
	// The losses and the displacements' gains rest on this together, so a quick check must not take up another.
	if e.OfOutput() && !s.Quick {
		found.Efficiency = s.Hello.Meters[e.Key()].Efficiency
	}
	return s.entered(found, moved)
}

// shotNoise returns the entry with the gain and zero of the vacuum. It is taken in blocks, whose scatter shows drift and spikes.
func (s *Session) shotNoise(e *drive.Entry) (drive.Entry, error) {
	const blocks, fewestSamples, unsteady = 8, 192_000, 4
	found, each := *e, max(fewestSamples, s.ShotSamples)/blocks
	sweep := station.Sweep{Vary: []string{station.Key(e.Device, station.Oscillator)}, Points: asPoints(slices.Repeat([]float64{1}, blocks)), Read: []string{e.Key()}, Samples: each}
	var values [2][]float64
	for i, keep := range []station.Keep{station.Mean, station.Variance} {
		sweep.Name, sweep.Keep = fmt.Sprintf("Shot noise's %s of %s", keep, e.Device), keep
		rows, err := s.Take(sweep)
		if err != nil {
			return found, err
		}
		values[i] = firsts(rows)
	}
	zero, zeroScatter := stat.MeanStdDev(values[0], nil)
	variance, scatter := stat.MeanStdDev(values[1], nil)
	expected := variance * math.Sqrt(2/float64(each))
	if !(variance > 0 && scatter < unsteady*expected) {
		return found, errors.New("its shot noise is not steady: hold the local oscillator's power, and check for pick-up")
	}
	found.Gain, found.Zero = units.Significant(math.Sqrt(2*variance), 10), units.Significant(zero, 10)
	found.GainError = units.Significant(max(scatter, expected)/math.Sqrt(blocks)/found.Gain, 3)
	found.ZeroError = units.Significant(max(zeroScatter, math.Sqrt(variance/float64(each)))/math.Sqrt(blocks), 3)
	return found, nil
}

// detectorChange gives that of the gain in per cent, and that of the zero as an outcome.
func detectorChange(before, after *drive.Entry) (gain, zero change) {
	return change{100 * (after.Gain/before.Gain - 1), 100 * math.Hypot(after.GainError, before.GainError) / before.Gain},
		change{(after.Zero - before.Zero) / before.Gain, math.Hypot(after.ZeroError, before.ZeroError) / before.Gain}
}

// change is how far something has moved since it was calibrated.
type change struct{ value, error float64 }

// shows reports whether it is real, and more than a least that is worth a sweep.
func (c change) shows(least float64) bool {
	return !(math.Abs(c.value) <= max(least, significant*c.error))
}

// text has two digits of the error. A change is mostly within that, and is written all the same.
func (c change) text(unit string) string {
	const mostPlaces = 6
	places := 0
	for places < mostPlaces && c.error*math.Pow10(places) < 10 {
		places++
	}
	return strings.TrimSpace(fmt.Sprintf("%+.[1]*[2]f ± %.[1]*[3]f %[4]s", places, c.value, c.error, unit))
}

// counter counts its own weak probe.
func (s *Session) counter(e *drive.Entry, effort int) (Outcome, string, error) {
	const steps = 11
	if !s.Wired(e.Key()) {
		return "", "", Leave("the meter %s is not wired", e.Key())
	}
	probe := s.Bench.Control(station.Key(e.Device, station.Photons))
	photons := drive.Spaced(0, probe.Max, steps)
	rows, err := s.Take(station.Sweep{Name: "Counts of " + e.Device, Setup: map[string]float64{station.Key(e.Device, station.Shutter): 1},
		Vary: []string{probe.Key}, Points: asPoints(photons), Read: []string{e.Key()}, Samples: effort})
	if err != nil {
		return "", "", err
	}
	found, err := s.fit(*e, Fitting{Model: "counter"}, &column{"Photons", "", photons}, column{"Counts", "", firsts(rows)})
	if err != nil {
		return "", "", err
	}
	// The line's start is far rougher than the count in the dark itself.
	found.Zero = rows[0][0]
	return s.entered(found, "")
}
