package state

import (
	"math"
	"slices"

	"benchgen/optics/poly"
)

// Fit says how a state best serves as the ancilla of a polynomial f: its own x, times Scale and plus Shift, is f's.
type Fit struct {
	Scale, Shift []float64
	// Terms is the polynomial g for which the state has p = grad g(x) most nearly: f(Scale x + Shift), with
	// the quadratic and linear terms that suit the state.
	Terms poly.Poly
	// Variances are those of p - grad g for each mode. The means are zero.
	Variances []float64
	// Noise is the sum of Variances / Scale^2: that of the nullifiers of f itself.
	Noise float64
	// Xi is the nonlinear squeezing: Noise over the least that a Gaussian state has.
	Xi float64
}

const (
	fitTolerance, fitSteps = 1e-9, 200
	// roundingShare is the size, relative to a nullifier's spread, below which a fitted term counts as zero.
	roundingShare = 1e-5
)

// Variances returns the variance of p - grad g(x) for each mode, with no freedom in g.
func (s *State) Variances(g poly.Poly) []float64 {
	mean := func(f poly.Poly, p []int) (sum float64) {
		monomials := make([]Monomial, len(f))
		for i, t := range f {
			monomials[i] = Monomial{t.Powers, p}
		}
		for i, moment := range s.Moments(monomials) {
			sum += f[i].Coeff * moment
		}
		return sum
	}
	variances, one := make([]float64, s.modes), poly.Poly{{Coeff: 1}}
	for k := range variances {
		slope, p := g.Derivative(k), unit(s.modes, k)
		offset := mean(one, p) - mean(slope, nil)
		variances[k] = mean(one, added(p, p)) - 2*mean(slope, p) + mean(multiplied(slope, slope), nil) - offset*offset
	}
	return variances
}

// XVariances returns the variance of each mode's x.
func (s *State) XVariances() []float64 {
	variances := make([]float64, s.modes)
	for k := range variances {
		x := unit(s.modes, k)
		m := s.Moments([]Monomial{{X: x}, {X: added(x, x)}})
		variances[k] = m[1] - m[0]*m[0]
	}
	return variances
}

// Fit finds the scales, of either sign, and the offsets with which the state best serves f, of degree 3 or more.
func (s *State) Fit(f poly.Poly) Fit {
	var best Fit
	var tried []string
	for pattern := range 1 << min(s.modes, MaxModes) {
		signs := make([]float64, s.modes)
		for k := range signs {
			signs[k] = float64(1 - 2*(pattern>>k&1))
		}
		mirrored := f.Scaled(1, signs)
		if slices.Contains(tried, mirrored.String()) {
			continue
		}
		tried = append(tried, mirrored.String())
		if fit := s.Fitter(mirrored, nil).Best; best.Scale == nil || fit.Noise < best.Noise*(1-fitTolerance) {
			best = fit
			for k, sign := range signs {
				best.Scale[k] *= sign
				best.Shift[k] *= sign
			}
		}
	}
	return best
}

// Fitter fits one state, after a loss, to one polynomial, with positive scales. It is for one goroutine.
type Fitter struct {
	Best Fit

	nullifiers     *Nullifiers
	moments, frame []float64
	bound          float64
}

// Fitter fits the state to f after each mode has kept the given share of its power. Nil is no loss.
func (s *State) Fitter(f poly.Poly, efficiency []float64) *Fitter {
	n, bound := NewNullifiers(f), GaussianBound(f)
	t := &Fitter{nullifiers: n, moments: s.lossyMoments(n.Monomials, efficiency), bound: bound.Noise}
	var noise float64
	t.frame, noise = n.bestFrame(t.moments, bound.frame(n, t.moments))
	if n.shifts { // a state may have been made for the origin, or for a place to either side of the centre
		for _, shift := range []float64{-1, 0, 1} {
			start := slices.Concat(t.frame[:n.modes], slices.Repeat([]float64{shift}, n.modes))
			if frame, less := n.bestFrame(t.moments, start); less < noise*(1-fitTolerance) {
				t.frame, noise = frame, less
			}
		}
	}
	t.Best = t.Stretched(nil)
	return t
}

// Stretched is the best fit whose scales are those of Best times the given factors.
func (t *Fitter) Stretched(factors []float64) Fit {
	frame := slices.Clone(t.frame)
	for k, factor := range factors {
		frame[k] += math.Log(factor)
	}
	fit := t.nullifiers.fit(t.moments, frame)
	fit.Xi = fit.Noise / t.bound
	return fit
}

func (n *Nullifiers) bestFrame(moments, start []float64) ([]float64, float64) {
	return Minimise(func(frame, slope []float64) float64 { return n.Noise(moments, frame, slope, nil) }, start, fitTolerance, fitSteps)
}

// fit describes the state in the given frame, but for Xi.
func (n *Nullifiers) fit(moments, frame []float64) Fit {
	m := n.modes
	frame = slices.Clone(frame)
	for k := m; k < len(frame); k++ {
		if math.Abs(frame[k]) < roundingShare {
			frame[k] = 0
		}
	}
	fit := Fit{Noise: n.Noise(moments, frame, nil, nil), Scale: make([]float64, m), Shift: make([]float64, m)}
	relative := make([]float64, m)
	copy(relative, frame[m:])
	for k := range m {
		fit.Scale[k] = math.Exp(frame[k])
		fit.Shift[k] = fit.Scale[k] * relative[k]
	}
	terms := slices.DeleteFunc(Substituted(n.f.Scaled(1, fit.Scale), nil, relative), func(t poly.Term) bool { return t.Degree() < 3 })
	for k, row := range n.rows {
		variance := 0.0
		for _, i := range n.support[k] {
			variance += row[i] * n.overlap(moments, k, i) * fit.Scale[k] * fit.Scale[k]
		}
		fit.Variances = append(fit.Variances, variance)
		for j, c := range row[:k+2] { // the constant, and each y up to this mode's
			coeff := -c * fit.Scale[k]
			if j == k+1 {
				coeff /= 2
			}
			if math.Abs(coeff) > roundingShare*math.Sqrt(variance) {
				terms = append(terms, poly.Term{Coeff: coeff, Powers: added(unit(m, k), n.features[j].X)})
			}
		}
	}
	fit.Terms = poly.New(terms...)
	return fit
}
