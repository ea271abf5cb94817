package blackbird

import (
	"math/cmplx"
	"slices"

	"gonum.org/v1/gonum/mat"

	"benchgen/internal/diag"
	"benchgen/internal/input/xbb"
)

// No homodyne ever reads exactly the value that a program selects. There are two ways to build one that does.

func isSelected(s step) bool { return s.selected != nil }

// selectByWindows keeps the shots that read near each value. A window lies about 0, so the light is shifted there.
func (s *sheet) selectByWindows(file string, window float64) error {
	for _, st := range s.take() {
		if isSelected(st) {
			if st.formula.Degree() > 0 && *st.selected != 0 {
				return diag.New("a homodyne whose angle follows an outcome can select only 0").At(file, st.line).Fix("turn the mode with an Rgate, and read it at a fixed angle")
			}
			s.line, st.window = st.line, window
			s.shift(st.wires[0], xbb.Constant(cmplx.Rect(-*st.selected, st.angle())))
		}
		s.steps = append(s.steps, st)
	}
	return nil
}

// steerable reports whether there are outputs, and they and all readings are jointly normal.
// Another reading then gives the outputs the same state, but for a displacement.
func (s *sheet) steerable() bool {
	spoils := func(st step) bool {
		mostDegree := 0
		if st.action == shift {
			mostDegree = 1
		}
		return slices.Contains([]action{admit, sharpen, bend, count}, st.action) || st.formula.Degree() > mostDegree
	}
	return !slices.ContainsFunc(s.steps, spoils) && slices.ContainsFunc(s.steps, func(st step) bool { return st.action == deliver })
}

// selectBySteering displaces each output to where it would be, had the homodynes read the selected values.
// The outputs come last among the steps.
func (s *sheet) selectBySteering(file string) error {
	wires := s.wires
	l := newLight(func() int { wires++; return wires - 1 })
	readings := make([]xbb.Poly, len(s.readings)) // the noise of each
	noiseOf := func(wire int) xbb.Poly {
		noise := l.noise[wire]
		for _, term := range l.shifts[wire] {
			for _, reading := range term.Variables {
				noise = noise.Plus(readings[reading].Scaled(term.Coeff))
			}
		}
		return noise
	}
	var chosen, misses []xbb.Poly
	var covariance *mat.Cholesky
	for _, st := range s.take() {
		l.follow(st)
		if err := checkStretch(l.noise[st.wires[0]].Size()); err != nil {
			return diag.Place(err, file, st.line)
		}
		switch wire := st.wires[0]; st.action {
		case read:
			readings[st.reading] = noiseOf(wire).Scaled(cmplx.Rect(1, -st.angle())).Real()
			if isSelected(st) {
				chosen = append(chosen, readings[st.reading])
				misses = append(misses, constant(*st.selected).Plus(xbb.Variable(st.reading).Scaled(-1)))
			}
		case deliver:
			if covariance == nil {
				covariance = factorised(chosen)
			}
			correction, ok := regression(noiseOf(wire), chosen, misses, covariance)
			if !ok {
				return diag.New("the selected readings are too closely correlated to steer the outputs by").At(file, 0).Fix("lower the squeezing or the gains")
			}
			s.line = st.line
			s.shift(wire, correction)
		default:
		}
		s.steps = append(s.steps, st)
	}
	return nil
}

// dot is the covariance of two sums of variables, over that of one variable.
func dot(a, b xbb.Poly) (sum complex128) {
	for len(a) > 0 && len(b) > 0 {
		switch i, j := a[0].Variables[0], b[0].Variables[0]; {
		case i < j:
			a = a[1:]
		case i > j:
			b = b[1:]
		default:
			sum += a[0].Coeff * b[0].Coeff
			a, b = a[1:], b[1:]
		}
	}
	return sum
}

// factorised is the covariance of some readings, or nil if it is singular.
func factorised(readings []xbb.Poly) *mat.Cholesky {
	covariance := mat.NewSymDense(len(readings), nil)
	for i, a := range readings {
		for j, b := range readings[:i+1] {
			covariance.SetSym(i, j, real(dot(a, b)))
		}
	}
	var c mat.Cholesky
	if !c.Factorize(covariance) {
		return nil
	}
	return &c
}

// regression is how far the mean of an amplitude moves when each reading moves by its miss.
func regression(amplitude xbb.Poly, readings, misses []xbb.Poly, covariance *mat.Cholesky) (move xbb.Poly, ok bool) {
	shared := mat.NewDense(len(readings), 2, nil)
	for i, reading := range readings {
		z := dot(amplitude, reading)
		shared.SetRow(i, []float64{real(z), imag(z)})
	}
	var slopes mat.Dense
	if covariance == nil || covariance.SolveTo(&slopes, shared) != nil {
		return nil, false
	}
	for i, miss := range misses {
		move = move.Plus(miss.Scaled(complex(slopes.At(i, 0), slopes.At(i, 1))))
	}
	return move, true
}
