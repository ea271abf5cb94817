package synth

import (
	"math"
	"slices"
)

const (
	rounding = 1e-16
	// tailSpread widens the ancillas' x, so that a few shots stand for the worst of thousands.
	tailSpread = 1.6
	// precise is the estimated error that needs no remedy; verification allows 1e-6.
	precise     = 1e-9
	largestGain = 1 << 40
)

// preciseGain is the factor on all couplings that keeps rounding errors small: 1 unless the gate is strong or of
// high order. A stronger coupling narrows the ancillas' x as the formulas see it, and flattens the last homodynes' slopes.
func (g *Group) preciseGain() float64 {
	if len(g.Stages) == 0 {
		return 1
	}
	best, least := 1.0, g.roundingError(1)
	for gain := 2.0; least > precise && gain <= min(4*best, largestGain); gain *= 2 {
		if estimate := g.roundingError(gain); estimate < least || math.IsInf(least, 1) {
			best, least = gain, estimate
		}
	}
	return best
}

// roundingError estimates what the angles' rounding adds to the measured value, in the worst of some shots.
// The carriers grow to x = R u. A homodyne at the slope tan = H/R^2 errs by tan^2 R^2, and a splitter by H R.
func (g *Group) roundingError(gain float64) float64 {
	s := newShots(len(g.Modes), gain)
	s.spread = tailSpread
	var rows []Row
	for _, stage := range g.Stages {
		scaled := slices.Clone(stage.Rows)
		s.measure(g.Tape[:stage.Ready], scaled)
		rows = append(rows, scaled...)
	}
	s.advance(g.Tape)
	worst := 0.0
	for _, shot := range s.all {
		r := slices.Repeat([]float64{1}, len(g.Modes))
		for _, row := range rows {
			for i, k := range row.K {
				r[i] = math.Hypot(r[i], row.Scale*shot.values[k])
			}
		}
		h, tan := 0.0, 0.0
		for i, refs := range g.H {
			for j, ref := range refs {
				size := math.Abs(shot.values[ref])
				h, tan = max(h, size), max(tan, size/(r[i]*r[j]))
			}
		}
		widest := slices.Max(r)
		worst = max(worst, tan*tan*widest*widest+h*widest)
	}
	if math.IsNaN(worst) {
		return math.Inf(1)
	}
	return rounding * worst
}
