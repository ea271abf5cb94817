package algebra

import (
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/mat"
)

// A search for better variables takes about variables^6 + terms * variables^3 steps.
const (
	mostSearchedVariables = 10
	mostSearchedTerms     = 2000
)

// Simplify writes p, whose terms are at least quadratic, as a sum of pieces in as few variables and terms as it can find.
func (p Piece) Simplify() []Piece {
	var pieces []Piece
	for _, piece := range p.split() {
		if simpler, ok := piece.simpler(); ok {
			pieces = append(pieces, piece.adopt(simpler).Simplify()...)
		} else {
			pieces = append(pieces, piece)
		}
	}
	return pieces
}

// simpler writes a linked piece in other variables, in which it has fewer variables or terms, or falls apart.
func (p Piece) simpler() (Piece, bool) {
	if len(p.Terms) == 1 || len(p.Forms) == 1 {
		return Piece{}, false
	}
	if fewer := p.essential(); len(fewer.Forms) < len(p.Forms) && len(fewer.Forms) > 0 && fewer.equals(p.Terms, false) {
		return fewer, true
	}
	if len(p.Forms) > mostSearchedVariables || len(p.Terms) > mostSearchedTerms {
		return Piece{}, false
	}
	for _, system := range []func() *equations{p.centre, p.stabiliser} {
		x, ok := system().someMatrix(len(p.Forms))
		if !ok {
			continue
		}
		other, ok := p.inForms(invariantForms(x))
		if ok && (len(other.Terms) < len(p.Terms) || len(other.split()) > 1) && other.equals(p.Terms, false) {
			return other, true
		}
	}
	return Piece{}, false
}

// essential keeps the variables whose derivatives are independent. If the derivative by x[j] is
// a times that by x[i], the polynomial depends on these two only through x[i] + a x[j].
func (p Piece) essential() Piece {
	var e equations
	for _, t := range p.Terms {
		for v, power := range t.Powers() {
			e.add(equation{Monomial: t.Over(v)}, v, t.Coeff*float64(power))
		}
	}
	combinations := e.dependencies(len(p.Forms))
	var fewer Piece
	names := make([]int, len(p.Forms))
	for v, unit := range Units(len(p.Forms)) {
		if combinations[v] == nil {
			names[v], fewer.Forms = len(fewer.Forms), append(fewer.Forms, unit)
		}
	}
	for v, combination := range combinations {
		for _, c := range combination {
			fewer.Forms[names[c.Index]][v] = tidy(c.Weight)
		}
	}
	for _, t := range p.Terms {
		if !slices.ContainsFunc(t.vars[:t.degree], func(v uint16) bool { return combinations[v] != nil }) {
			fewer.Terms = append(fewer.Terms, Term{t.Coeff, t.Renamed(names)})
		}
	}
	return fewer
}

// centre asks for the matrices X for which Hessian(p) X is symmetric everywhere.
// If p is a sum of polynomials in separate variables, the projections on them are such matrices.
func (p Piece) centre() *equations {
	n, e := len(p.Forms), &equations{}
	for _, t := range p.Terms {
		for i, first := range t.Powers() {
			rest := t.Over(i)
			for k, second := range rest.Powers() {
				for j := range n {
					weight := t.Coeff * float64(first*second)
					if j < i {
						e.add(equation{i*n + j, rest.Over(k)}, k*n+j, weight)
					} else if j > i {
						e.add(equation{j*n + i, rest.Over(k)}, k*n+j, -weight)
					}
				}
			}
		}
	}
	return e
}

// stabiliser asks for the flows dx/dt = X x that keep p's top order. If that is a product of
// independent forms, they rescale those forms.
func (p Piece) stabiliser() *equations {
	n, e, top := len(p.Forms), &equations{}, 0
	for _, t := range p.Terms {
		top = max(top, t.Degree())
	}
	for _, t := range p.Terms {
		if t.Degree() < top {
			continue
		}
		for i, power := range t.Powers() {
			for j := range n {
				e.add(equation{Monomial: t.Over(i).Times(j, 1)}, i*n+j, t.Coeff*float64(power))
			}
		}
	}
	return e
}

// someMatrix is a generic solution, unless the only ones are multiples of the identity.
func (e *equations) someMatrix(n int) (*mat.Dense, bool) {
	rng := rand.New(rand.NewPCG(1, 4))
	x := make([]float64, n*n)
	for unknown, combination := range e.dependencies(n * n) {
		if combination != nil {
			x[unknown] = rng.NormFloat64()
			for _, c := range combination {
				x[c.Index] -= c.Weight * x[unknown]
			}
		}
	}
	m := mat.NewDense(n, n, x)
	before, mean := m.Norm(2), m.Trace()/float64(n)
	for i := range n {
		x[i*n+i] -= mean
	}
	size := m.Norm(2)
	if !(size > 1e-6*before) {
		return nil, false
	}
	m.Scale(1/size, m)
	return m, true
}
