package synth

import (
	"slices"

	"gonum.org/v1/gonum/floats"

	"benchgen/internal/limits"
	"benchgen/internal/synth/algebra"
)

// Count is the size of a plan, found without its formulas.
type Count struct {
	Modes        int // non-Gaussian ancilla modes
	LargestBlock int
	Stages       int  // rounds of ancillas; the readout follows them
	Conditions   int  // at most this many signs are post-selected
	Divides      bool // rows of K grow without bound as an outcome nears zero
	// Splitters is an upper bound on the splitters of the couplings and the readout, fixed or not.
	Splitters int

	adaptive int // entries of K that depend on outcomes
}

func (t *trace) count() Count {
	n := len(t.group.modes)
	c := Count{Modes: len(t.ports), Stages: len(t.stages), Conditions: t.conditions, Divides: t.divides}
	c.Splitters = n*c.Modes + n*(n-1)/2
	blocks, _, _ := algebra.Linked(len(t.ports), t.terms)
	for _, block := range blocks {
		c.LargestBlock = max(c.LargestBlock, len(block))
	}
	for _, p := range t.ports {
		if !t.isFixed(p.row) {
			for _, e := range p.row {
				c.adaptive += floats.Count(func(weight float64) bool { return weight != 0 }, t.forms.Forms[e.variable])
			}
		}
	}
	return c
}

// beside is the count of two plans that run at the same time.
func (c Count) beside(other Count) Count {
	return Count{
		Modes:        c.Modes + other.Modes,
		LargestBlock: max(c.LargestBlock, other.LargestBlock),
		Stages:       max(c.Stages, other.Stages),
		Conditions:   c.Conditions + other.Conditions,
		Divides:      c.Divides || other.Divides,
		Splitters:    c.Splitters + other.Splitters,
	}
}

// SingleModeGates is the conventional decomposition: W as a sum of powers of linear forms, each a gate of
// its own. It returns how many there are of each order above the second.
func (s *Study) SingleModeGates() (byOrder []int, err error) {
	for _, g := range s.groups {
		plain := g.plain()
		var byDegree [limits.Order + 1][]term
		for _, t := range plain.Terms {
			byDegree[t.Degree()] = append(byDegree[t.Degree()], t)
		}
		for order, terms := range byDegree {
			if len(terms) == 0 {
				continue
			}
			slices.SortFunc(terms, func(a, b term) int { return a.Compare(b.Monomial) })
			lines, ok := g.powers(algebra.Piece{Forms: plain.Forms, Terms: terms})
			if !ok {
				return nil, uncountable()
			}
			byOrder = append(byOrder, make([]int, max(0, order+1-len(byOrder)))...)
			byOrder[order] += len(lines)
		}
	}
	return byOrder, nil
}
