package procedure

import (
	"errors"
	"math"

	"benchgen/internal/hardware/drive"
	"benchgen/internal/hardware/station"
	"benchgen/internal/input/units"
)

// squeezer reads the variances of x and p at rising pumps, with the vacuum's before and after.
func (s *Session) squeezer(e *drive.Entry, effort int) (Outcome, string, error) {
	const (
		pumps, vacua               = 8, 2
		fewestSamples, mostSamples = 40_000, 160_000
		goodEfficiency             = 0.4 // at which the fewest serve
		weakDB                     = 5   // of anti-squeezing, below which gain and loss cannot be told apart
	)
	pump := s.Bench.Control(e.Key())
	if pump == nil {
		return "", "", Leave("the parts state no pump for it")
	}
	part, doubt := s.Bench.Squeezers[e.Device], mostDoubt
	how := Fitting{Model: string(part.Law), Jitter: s.Calibration.LockJitter(s.Bench.Physical.Electronics.PhaseJitter)}
	if _, antisqueezing := part.DB(pump.Max); antisqueezing < weakDB {
		how.SourceEfficiency, doubt = part.Efficiency, mostDoubtOfSize
	}
	v, err := s.bestSight(station.Port{Node: s.Bench.Index[e.Device]}, doubt)
	if err != nil {
		return "", "", err
	}
	setup, errSetup := s.setup(v.route, v.elements, v.meter.Node)
	x, _, errX := s.aim(v, 0)
	p, _, errP := s.aim(v, math.Pi/2)
	if err := errors.Join(errSetup, errX, errP); err != nil {
		return "", "", err
	}
	// Squeezing follows the root of the pump.
	powers := make([]float64, vacua+pumps+vacua)
	for k := range pumps {
		powers[vacua+k] = min(pump.Max, units.Significant(pump.Max*math.Pow(float64(k+1)/pumps, 1.5), 3))
	}
	sweep := station.Sweep{Name: "Squeezing of " + e.Device, Setup: setup, Vary: []string{pump.Key, x.Key}, Read: []string{v.meter.Key}, Keep: station.Variance,
		Samples: effort * int(max(fewestSamples, min(mostSamples, fewestSamples*goodEfficiency/v.efficiency())))}
	for _, mW := range powers {
		sweep.Points = append(sweep.Points, []float64{mW, x.Value}, []float64{mW, p.Value})
	}
	rows, err := s.Take(sweep)
	if err != nil {
		return "", "", err
	}
	vacuum := 0.0
	for i, point := range sweep.Points {
		if point[0] == 0 {
			vacuum += rows[i][0] / (4 * vacua)
		}
	}
	low, high := column{name: "Squeezing", unit: "dB"}, column{name: "Anti-squeezing", unit: "dB"}
	for k := vacua; k < vacua+pumps; k++ {
		low.values = append(low.values, 10*math.Log10(rows[2*k][0]/vacuum))
		high.values = append(high.values, 10*math.Log10(rows[2*k+1][0]/vacuum))
	}
	how.Efficiency = v.efficiency()
	found, err := s.fit(*e, how, &column{"Pump", "mW", powers[vacua : vacua+pumps]}, low, high)
	if err != nil {
		return "", "", err
	}
	if how.SourceEfficiency > 0 {
		found.Source.Warnings = append(found.Source.Warnings, "the pump is too weak to tell gain from loss, so the efficiency is the part's")
	}
	return s.entered(found, "")
}
