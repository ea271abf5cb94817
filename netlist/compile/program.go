package compile

import (
	"maps"
	"slices"
	"strconv"
	"strings"

	"benchgen/internal/diag"
	"benchgen/netlist/internal/blackbird"
	"benchgen/netlist/internal/circuit"
)

const nullifierPrefix, criterionPrefix = "nullifier.", "criterion."

// describe reads the spec's circuit or program, and adds the figures that the spec names.
func (s *Spec) describe() (d *circuit.Description, err error) {
	if blackbird.Is(s.Circuit) {
		d, err = blackbird.Read(s.Circuit, blackbird.Options{Parameters: s.Parameters, Inputs: s.InputModes})
	} else {
		d, err = circuit.Read(s.Circuit, s.Parameters)
	}
	if err != nil {
		return nil, err
	}
	d.Splitting = s.gateOptions()
	for _, name := range slices.Sorted(maps.Keys(s.Nullifiers)) {
		d.Nullifiers = withFigure(d.Nullifiers, name, s.Nullifiers[name])
	}
	for _, name := range slices.Sorted(maps.Keys(s.Criteria)) {
		d.Criteria = withFigure(d.Criteria, name, s.Criteria[name]...)
	}
	return d, nil
}

// withFigure replaces any figure of that name.
func withFigure(figures []circuit.Named, name string, formulas ...string) []circuit.Named {
	figures = slices.DeleteFunc(figures, func(f circuit.Named) bool { return f.Name == name })
	return append(figures, circuit.Named{Name: name, Formulas: formulas})
}

// checkCircuitKeys refuses the keys that mean nothing without a circuit or a program.
func (s *Spec) checkCircuitKeys() error {
	switch {
	case len(s.InputModes) > 0 && !blackbird.Is(s.Circuit):
		return s.place(diag.New("only a Blackbird program has input_modes").Fix("leave them out"), "", "input_modes")
	case s.Circuit != "":
		return nil
	case len(s.Parameters) > 0:
		return s.place(diag.New("only a circuit has parameters").Fix("leave them out"), "", "parameter")
	case len(s.Nullifiers)+len(s.Criteria) > 0:
		return diag.New("only a circuit has nullifiers and criteria").At(s.file, 0).Fix("leave them out")
	}
	return nil
}

// setFigure is Set for a key that names a nullifier or a criterion. It reports whether the key does.
func (s *Spec) setFigure(key, text string) (isFigure bool, err error) {
	if name, found := strings.CutPrefix(key, nullifierPrefix); found {
		s.Nullifiers = withEntry(s.Nullifiers, name, text)
		return true, nil
	}
	name, found := strings.CutPrefix(key, criterionPrefix)
	if !found {
		return false, nil
	}
	sums, err := textList(text)
	if err != nil {
		return true, diag.New("the criterion %s is no list", name).Fix(`write it like ["x1 + x2", "p1 - p2"]`)
	}
	s.Criteria = withEntry(s.Criteria, name, sums)
	return true, nil
}

// withEntry leaves the table as it is, since copies of a spec share it.
func withEntry[V any](table map[string]V, name string, value V) map[string]V {
	copied := map[string]V{}
	maps.Copy(copied, table)
	copied[name] = value
	return copied
}

func wholeList(text string) (numbers []int, err error) {
	for _, item := range strings.FieldsFunc(text, func(c rune) bool { return strings.ContainsRune("[], ", c) }) {
		number, err := strconv.Atoi(item)
		if err != nil {
			return nil, err
		}
		numbers = append(numbers, number)
	}
	return numbers, nil
}
