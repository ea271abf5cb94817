package gate

import (
	"cmp"
	"math"

	"benchgen/internal/diag"
	"benchgen/optics/internal/expr"
	"benchgen/optics/poly"
)

// Parse reads a Hamiltonian H, or a sequence "H1; H2" of which H1 acts first, and returns steps that perform exp(iH).
func Parse(text string, opt Options) (Sequence, error) {
	expressions, err := expr.Parse(text)
	if err != nil {
		return Sequence{}, err
	}
	if len(expressions) == 0 {
		return Sequence{}, diag.New("the gate is empty").Fix("write one, such as x1*x2*x3")
	}
	var seq Sequence
	for _, e := range expressions {
		seq.Modes = max(seq.Modes, e.Modes)
	}
	for _, e := range expressions {
		if e.Op.Degree() == 0 {
			return Sequence{}, e.Fail("the gate is a constant, so it does nothing")
		}
		if !e.Op.Hermitian() {
			return Sequence{}, e.Fail("the gate is not Hermitian")
		}
		var terms []poly.Term
		var angles []float64
		seen := map[int]bool{}
		for _, t := range e.Op.Terms() {
			powers := make([]int, seq.Modes)
			for _, f := range t.Monomial.Factors() {
				if isP, ok := seen[f.Mode]; f.X*f.P > 0 || ok && isP != (f.P > 0) {
					return Sequence{}, e.Fail("a step may use x or p of a mode, not both")
				}
				seen[f.Mode], powers[f.Mode] = f.P > 0, f.X+f.P
				if f.P > 0 {
					if angles == nil {
						angles = make([]float64, seq.Modes)
					}
					angles[f.Mode] = math.Pi / 2
				}
			}
			if t.Monomial != "" {
				terms = append(terms, poly.Term{Coeff: real(t.Coeff) * cmp.Or(opt.Strength, 1), Powers: powers})
			}
		}
		seq.Steps = append(seq.Steps, Step{V: poly.New(terms...), Angles: angles})
	}
	return seq, nil
}
