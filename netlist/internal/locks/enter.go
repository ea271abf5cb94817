package locks

import (
	"math"
	"math/cmplx"

	"gonum.org/v1/gonum/mat"

	"benchgen/internal/input/units"
	"benchgen/internal/result"
)

// enter writes the chosen signals into their locks.
func (p *planner) enter(phases []*phase, chosen []reading) {
	weights := invert(chosen)
	for i, ph := range phases {
		r := &chosen[i]
		ph.BeatMHz, ph.DemodDeg, ph.LevelNW, ph.SlopeNW = 0, 0, 0, 0 // of an earlier try
		ph.Sensor, ph.Detector, ph.ErrorDeg = r.site.sensor, r.site.wire.origin, lostDeg
		ph.AttenuatorDB, ph.read, ph.steps = r.filterDB, r.site, r.steps
		if w := r.site.wire; w.to != nil && ph.Sensor.TakesAll() {
			ph.Detector = point(w.inlet.Component, "in", w.inlet.Port)
		}
		ph.Detector.Label = r.site.label
		if weights == nil {
			continue
		}
		const nothing = 1e-6 // of the signal's error
		if math.Abs(r.levelMW) > nothing*r.errorMW {
			ph.LevelNW = units.Significant(nWPerMW*r.levelMW, digits)
		}
		ph.BeatMHz, ph.SlopeNW = p.megahertz(r.steps), units.Significant(nWPerMW*r.slopes[i], digits)
		ph.DemodDeg = math.Round(1e3*cmplx.Phase(r.direction)*180/math.Pi)/1e3 + 0
		variance := 0.0
		for j, weight := range weights[i*len(phases):][:len(phases)] {
			radians := weight * chosen[j].errorMW
			variance += radians * radians
			if len(phases) > 1 {
				ph.Mix, ph.partners = append(ph.Mix, result.LockWeight{RadPerNW: units.Significant(weight/nWPerMW, digits)}), phases
			}
		}
		ph.ErrorDeg = units.Significant(min(math.Sqrt(variance)*180/math.Pi, lostDeg), 2)
	}
}

// invert returns, row by row, the weights that turn signals into phases, or nil if the signals do not tell them all.
func invert(chosen []reading) []float64 {
	const faintest = 1e-6 // of its error, in a radian
	n := len(chosen)
	if r := chosen[0]; n == 1 {
		if math.Abs(r.slopes[0]) < faintest*r.errorMW {
			return nil
		}
		return []float64{1 / r.slopes[0]}
	}
	slopes := mat.NewDense(n, n, nil)
	for i, r := range chosen {
		slopes.SetRow(i, r.slopes)
	}
	var weights mat.Dense
	if weights.Inverse(slopes) != nil {
		return nil
	}
	return weights.RawMatrix().Data
}
