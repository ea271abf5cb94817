package circuit

import (
	"regexp"
	"slices"
	"strings"

	"benchgen/internal/diag"
	"benchgen/internal/input/textio"
	"benchgen/netlist/internal/target"
)

var (
	figureName = regexp.MustCompile(`^[A-Za-z][A-Za-z0-9_]{0,39}$`)
	// ownFigure matches the names of the figures that every circuit has.
	ownFigure = regexp.MustCompile(`^(?i)((anti)?squeezing|purity|photons|wigner|gain_[xp]|(input_)?fidelity|log_negativity|accepted|rate|noise|advantage)(_\d+)?$|^(?i)reading_`)
)

// nameFigures reads the user's nullifiers and criteria into the target.
func (d *Description) nameFigures(t *target.Circuit) error {
	var taken []string
	for i, named := range slices.Concat(d.Nullifiers, d.Criteria) {
		figure, err := d.figure(named, t)
		switch {
		case err != nil:
		case !figureName.MatchString(named.Name) || ownFigure.MatchString(named.Name) || slices.Contains(taken, strings.ToLower(named.Name)):
			err = diag.New("%s cannot name a figure, or is taken", textio.Quote(named.Name)).Fix("choose another name of letters, digits and _")
		case i >= len(d.Nullifiers):
			err = checkCriterion(figure)
		}
		if err != nil {
			return err.At(d.File, named.Line)
		}
		taken, t.Figures = append(taken, strings.ToLower(named.Name)), append(t.Figures, figure)
	}
	return nil
}

func (d *Description) figure(named Named, t *target.Circuit) (target.Figure, *diag.Error) {
	f := target.Figure{Name: named.Name, Formulas: named.Formulas, Readings: t.Readings()}
	s := scope{numbers: d.Parameters, variables: f.Names(t.Outputs), remedies: map[string]string{}}
	for _, id := range slices.Backward(f.Readings) {
		if device, _, timed := strings.Cut(id, "@"); timed {
			s.remedies[device] = "give a bin in which it has light; its first reading is " + target.ReadingName(id)
		}
	}
	for _, text := range named.Formulas {
		formula, err := s.polynomial(text)
		if err != nil {
			return f, err
		}
		if formula.Degree() != 1 {
			return f, diag.New("%s is not linear in the outputs' quadratures and the readings", textio.Quote(text)).Fix("write a sum such as x1 - x2")
		}
		weights := make([]float64, len(s.variables))
		for _, term := range formula {
			if k := slices.Index(term.Powers, 1); k >= 0 {
				weights[k] = term.Coeff
			}
		}
		f.Weights = append(f.Weights, weights)
	}
	dropUnread(&f, 2*t.Outputs)
	return f, nil
}

// dropUnread keeps the readings that a figure sums.
func dropUnread(f *target.Figure, quadratures int) {
	for k := range slices.Backward(f.Readings) {
		at := quadratures + k
		if slices.ContainsFunc(f.Weights, func(weights []float64) bool { return weights[at] != 0 }) {
			continue
		}
		f.Readings = slices.Delete(f.Readings, k, k+1)
		for i := range f.Weights {
			f.Weights[i] = slices.Delete(f.Weights[i], at, at+1)
		}
	}
}

func checkCriterion(f target.Figure) *diag.Error {
	const remedy = `give two sums that share two modes or more, such as ["x1 - x2", "p1 + p2"]`
	switch {
	case len(f.Weights) != 2:
		return diag.New("the criterion %s has %d sums, and needs two", f.Name, len(f.Weights)).Fix(remedy)
	case len(f.Readings) > 0:
		return diag.New("the criterion %s needs both quadratures of a beam, and a homodyne reads one", f.Name).
			Fix("end those beams in outputs, with the detector's efficiency as the output's; or name each sum of readings under [nullifier]")
	case len(f.Shared()) > target.MostShared:
		return diag.New("the sums of the criterion %s share more than %d modes", f.Name, target.MostShared).Fix("split it into several criteria")
	case f.SeparableBound() == 0:
		return diag.New("the criterion %s can show no entanglement: some separable state makes both variances as small as one likes", f.Name).Fix(remedy)
	}
	return nil
}
