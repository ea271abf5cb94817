package algebra

import (
	"math"
	"math/cmplx"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// invariantForms returns a basis of forms in which x, of norm 1, falls into the smallest real blocks. It is nil if that fails.
func invariantForms(x *mat.Dense) [][]float64 {
	const apart = 1e-3 // rounding parts a repeated eigenvalue by far more than 1e-16
	n, _ := x.Dims()
	var eigen mat.Eigen
	if !eigen.Factorize(x, mat.EigenNone) {
		return nil
	}
	var forms [][]float64
	for values := eigen.Values(nil); len(values) > 0; {
		// The forms of a cluster are those that the product of its (x - value) sends to zero.
		product, first, size := mat.NewDense(n, n, slices.Concat(Units(n)...)), values[0], 0
		values = slices.DeleteFunc(values, func(value complex128) bool {
			if min(cmplx.Abs(value-first), cmplx.Abs(cmplx.Conj(value)-first)) > apart {
				return false
			}
			size++
			if imag(value) >= 0 {
				product.Mul(product, vanishingAt(x, value))
			}
			return true
		})
		var svd mat.SVD
		if !svd.Factorize(product, mat.SVDFullU) {
			return nil
		}
		var u mat.Dense
		svd.UTo(&u)
		block := make([][]float64, size)
		for i := range block {
			block[i] = mat.Col(nil, n-1-i, &u)
		}
		forms = append(forms, echelon(block)...)
	}
	slices.SortFunc(forms, func(a, b []float64) int { return slices.Compare(b, a) })
	return forms
}

// vanishingAt is the least real polynomial with the given root, taken at x.
func vanishingAt(x *mat.Dense, root complex128) *mat.Dense {
	m := mat.DenseCopyOf(x)
	shift := func(by float64) {
		for i := range m.RawMatrix().Rows {
			m.Set(i, i, m.At(i, i)+by)
		}
	}
	shift(-real(root))
	if imag(root) != 0 {
		m.Mul(m, m)
		shift(imag(root) * imag(root))
	}
	return m
}

// echelon gives independent forms a simple basis: each has a 1 where the others have 0.
func echelon(forms [][]float64) [][]float64 {
	for i, form := range forms {
		pivot := largest(form)
		floats.Scale(1/form[pivot], form)
		for j, other := range forms {
			if j != i {
				floats.AddScaled(other, -other[pivot], form)
			}
		}
	}
	for _, form := range forms {
		for i, weight := range form {
			form[i] = tidy(weight)
		}
	}
	return forms
}

// largest is the place of the first entry that is the largest up to rounding.
func largest(form []float64) int {
	most := floats.Norm(form, math.Inf(1))
	return max(0, slices.IndexFunc(form, func(weight float64) bool { return math.Abs(weight) >= most*(1-1e-9) }))
}

// inForms rewrites p in a basis of forms in its variables. It fails if that is ill-conditioned or long.
func (p Piece) inForms(forms [][]float64) (Piece, bool) {
	const worstCondition = 200
	n := len(p.Forms)
	if len(forms) != n {
		return Piece{}, false
	}
	basis := mat.NewDense(n, n, slices.Concat(forms...))
	var inverse mat.Dense
	if inverse.Inverse(basis) != nil || !(basis.Norm(1)*inverse.Norm(1) < worstCondition) {
		return Piece{}, false
	}
	inverse.Apply(func(_, _ int, weight float64) float64 { return tidy(weight) }, &inverse)
	s := substitution{by: &inverse, work: 1_000_000}
	result := s.apply(p.Terms)
	other := Piece{Forms: forms}
	for _, t := range result.terms {
		if math.Abs(t.Coeff) > 1e-11*t.size {
			other.Terms = append(other.Terms, t.Term)
		}
	}
	return other, s.work >= 0 && len(other.Terms) > 0
}

// tally is a sum of terms that remembers how large the parts of each were, to tell rounding error from a weak term.
type tally struct {
	terms []talliedTerm
	index map[Monomial]int
}

type talliedTerm struct {
	Term
	size float64
}

func (s *tally) add(m Monomial, coeff, size float64) {
	at, ok := s.index[m]
	if !ok {
		at, s.index[m], s.terms = len(s.terms), len(s.terms), append(s.terms, talliedTerm{Term: Term{Monomial: m}})
	}
	s.terms[at].Coeff += coeff
	s.terms[at].size += size
}

// substitution replaces variable v by the form in row v of a matrix, until it has used up its work.
type substitution struct {
	by   *mat.Dense
	work int
}

// apply follows Horner's rule: it takes the first variable out of each term.
func (s *substitution) apply(terms []Term) tally {
	sum := tally{index: map[Monomial]int{}}
	quotients := make([][]Term, s.by.RawMatrix().Rows)
	for _, t := range terms {
		if t.degree == 0 {
			sum.add(t.Monomial, t.Coeff, math.Abs(t.Coeff))
		} else {
			quotients[t.First()] = append(quotients[t.First()], Term{t.Coeff, t.Over(t.First())})
		}
	}
	for v, quotient := range quotients {
		if len(quotient) == 0 || s.work < 0 {
			continue
		}
		for _, t := range s.apply(quotient).terms {
			s.work -= len(quotients)
			for i, weight := range s.by.RawRowView(v) {
				if weight != 0 {
					sum.add(t.Times(i, 1), t.Coeff*weight, t.size*math.Abs(weight))
				}
			}
		}
	}
	return sum
}
