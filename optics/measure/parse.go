package measure

import (
	"errors"

	"benchgen/internal/diag"
	"benchgen/internal/limits"
	"benchgen/optics/internal/expr"
)

// Parse returns the setup that measures operators written as text, such as "p1 + x2", in the syntax of a gate.
// Its modes run up to the highest one named.
func Parse(operators ...string) (*Setup, error) {
	if len(operators) == 0 || len(operators) > limits.Operators {
		return nil, diag.New("there are %d operators to measure", len(operators)).Fix("list from 1 to %d", limits.Operators)
	}
	expressions, modes := make([]expr.Expression, len(operators)), 0
	for i, text := range operators {
		e, err := linear(text)
		if err != nil {
			return nil, err
		}
		expressions[i], modes = e, max(modes, e.Modes)
	}
	var b, c [][]float64
	for i, e := range expressions {
		b, c = append(b, make([]float64, modes)), append(c, make([]float64, modes))
		for _, t := range e.Op.Terms() {
			if f := t.Monomial.Factors()[0]; f.P > 0 {
				b[i][f.Mode] = real(t.Coeff)
			} else {
				c[i][f.Mode] = real(t.Coeff)
			}
		}
	}
	setup, err := Design(b, c)
	if pair := new(CommutatorError); errors.As(err, &pair) {
		return nil, diag.New("%q and %q do not commute (their commutator is %.6gi), so nothing measures both",
			expressions[pair.First].Text(), expressions[pair.Second].Text(), pair.Value).
			Fix("leave one out, check the signs, or write rounded weights exactly, as in 1/sqrt(2)")
	}
	return setup, err
}

// linear reads one real combination of x and p.
func linear(text string) (expr.Expression, error) {
	list, err := expr.Parse(text)
	switch {
	case err != nil:
		return expr.Expression{}, err
	case len(list) == 0:
		return expr.Expression{}, diag.New("an operator to measure is empty").Fix("write one, such as p1 + x2")
	case len(list) > 1:
		return expr.Expression{}, list[1].Fail("a second operator starts here").Fix("give each as a string of its own")
	}
	e := list[0]
	switch {
	case e.Op.Degree() == 0:
		err = e.Fail("this operator is a constant, so there is nothing to measure")
	case e.Op.Degree() > 1:
		err = e.Fail("splitters and homodynes measure only operators that are linear in x and p")
	case e.Op.Coeff("") != 0:
		err = e.Fail("this operator has a constant term").Fix("leave it out, and add it to the result")
	default:
		err = e.CheckHermitian()
	}
	return e, err
}
