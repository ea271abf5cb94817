package procedure

import (
	"fmt"
	"math"

	"benchgen/internal/hardware/drive"
	"benchgen/internal/hardware/station"
	"benchgen/internal/words"
)

// A quick check takes a change for real beyond this many standard errors.
const significant = 3

// detector records a homodyne's output without light, and then with its local oscillator alone.
func (s *Session) detector(e *drive.Entry, _ int) (Outcome, string, error) {
	const fewestSamples, darkSamples = 48_000, 8_000
	if !s.Wired(e.Key()) {
		return "", "", Leave("the meter %s is not wired", e.Key())
	}
	record := func(name string, oscillator float64, samples int) (column, error) {
		rows, err := s.Take(station.Sweep{Name: name + " of " + e.Device, Setup: map[string]float64{station.Key(e.Device, station.Oscillator): oscillator},
			Read: []string{e.Key()}, Samples: samples, Keep: station.Samples})
		if err != nil {
			return column{}, err
		}
		return column{"Output", "V", rows[0]}, nil
	}
	how := Fitting{Model: "shot-noise"}
	if !s.Quick {
		dark, err := record("Dark noise", 0, darkSamples)
		if err != nil {
			return "", "", err
		}
		if how.Dark, err = s.save(e.Device+"_dark", nil, dark); err != nil {
			return "", "", err
		}
	}
	shot, err := record("Shot noise", 1, max(fewestSamples, s.ShotSamples))
	if err != nil {
		return "", "", err
	}
	found, err := s.fit(*e, how, nil, shot)
	if err != nil {
		return "", "", err
	}
	if !s.Quick {
		return s.entered(found, "")
	}
	found.ClearanceDB, found.ClearanceError = e.ClearanceDB, e.ClearanceError
	gain := change{100 * (found.Gain/e.Gain - 1), 100 * math.Hypot(found.GainError, e.GainError) / e.Gain}
	zero := change{(found.Zero - e.Zero) / e.Gain, math.Hypot(found.ZeroError, e.ZeroError) / e.Gain}
	text := fmt.Sprintf("gain by %s, zero by an outcome of %s", gain.text("%"), zero.text(""))
	if !gain.shows(0) && !zero.shows(0) {
		return Steady, text, nil
	}
	return s.entered(found, text)
}

// change is how far something has moved since it was calibrated.
type change struct{ value, error float64 }

// shows reports whether it is real, and more than a least that is worth a sweep.
func (c change) shows(least float64) bool {
	return !(math.Abs(c.value) <= max(least, significant*c.error))
}

func (c change) text(unit string) string { return words.Bounded(c.value, c.error, unit) }

// counter counts its own weak probe.
func (s *Session) counter(e *drive.Entry, effort int) (Outcome, string, error) {
	const steps = 11
	if !s.Wired(e.Key()) {
		return "", "", Leave("the meter %s is not wired", e.Key())
	}
	probe := s.Bench.Control(station.Key(e.Device, station.Photons))
	photons := spaced(0, probe.Max, steps)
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
