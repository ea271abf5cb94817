// Package weyl is the algebra of polynomials in the operators x and p, with [x, p] = i.
//
// An operator is held as its Weyl symbol: the monomial x^m p^n stands for the mean of all orderings of its
// factors. So an operator is Hermitian exactly when its coefficients are real, and (ax + bp)^k is its own symbol.
package weyl

import (
	"maps"
	"math"
	"math/cmplx"
	"slices"
	"strconv"
)

// cancelled is the share of the summands' size below which a sum is taken for rounding error.
const cancelled = 2e-14

// coefficient remembers how large its summands were, to tell a small term from a cancelled one.
type coefficient struct {
	value complex128
	size  float64
}

// Op is an operator. Nil is zero. Only Add and AddTerm change an Op.
type Op map[Monomial]coefficient

// Term is one term of a symbol.
type Term struct {
	Monomial Monomial
	Coeff    complex128
}

// Single returns the operator of one term.
func Single(c complex128, factors ...Factor) Op {
	op := Op{}
	op.AddTerm(NewMonomial(factors...), c)
	return op
}

// X returns the position operator of a mode.
func X(mode int) Op { return Single(1, Factor{mode, 1, 0}) }

// P returns the momentum operator of a mode.
func P(mode int) Op { return Single(1, Factor{mode, 0, 1}) }

// A returns the annihilation operator (x + ip)/sqrt2.
func A(mode int) Op { return X(mode).Add(1i, P(mode)).Times(math.Sqrt2 / 2) }

// N returns the photon number (x^2 + p^2 - 1)/2.
func N(mode int) Op {
	return Single(-0.5).Add(0.5, Single(1, Factor{mode, 2, 0})).Add(0.5, Single(1, Factor{mode, 0, 2}))
}

func magnitude(c complex128) float64 { return math.Abs(real(c)) + math.Abs(imag(c)) }

func (op Op) accumulate(m Monomial, value complex128, size float64) {
	old := op[m]
	re, im := real(old.value+value), imag(old.value+value)
	size += old.size
	if math.Abs(re) < cancelled*size {
		re = 0
	}
	if math.Abs(im) < cancelled*size {
		im = 0
	}
	if re == 0 && im == 0 {
		delete(op, m)
		return
	}
	op[m] = coefficient{complex(re, im), size}
}

// AddTerm adds c m to op.
func (op Op) AddTerm(m Monomial, c complex128) { op.accumulate(m, c, magnitude(c)) }

// Add adds factor times other to op, and returns op.
func (op Op) Add(factor complex128, other Op) Op {
	for m, c := range other {
		op.accumulate(m, factor*c.value, cmplx.Abs(factor)*c.size)
	}
	return op
}

// Times returns factor times op.
func (op Op) Times(factor complex128) Op { return Op{}.Add(factor, op) }

// Over returns op divided by a number, which rounds less than Times by its inverse.
func (op Op) Over(divisor complex128) Op {
	quotient := Op{}
	for m, c := range op {
		quotient.accumulate(m, c.value/divisor, c.size/cmplx.Abs(divisor))
	}
	return quotient
}

// Adjoint returns the Hermitian conjugate.
func (op Op) Adjoint() Op {
	adjoint := make(Op, len(op))
	for m, c := range op {
		adjoint[m] = coefficient{cmplx.Conj(c.value), c.size}
	}
	return adjoint
}

// Hermitian reports whether op equals its adjoint.
func (op Op) Hermitian() bool {
	for _, c := range op {
		if imag(c.value) != 0 {
			return false
		}
	}
	return true
}

// Within reports whether every coefficient's size lies between 1/limit and limit.
func (op Op) Within(limit float64) bool {
	for _, c := range op {
		if inside := c.size <= limit && magnitude(c.value) >= 1/limit; !inside {
			return false
		}
	}
	return true
}

// Degree is the highest degree of a term, and 0 for a constant.
func (op Op) Degree() int {
	degree := 0
	for m := range op {
		degree = max(degree, m.Degree())
	}
	return degree
}

// Coeff returns the coefficient of m.
func (op Op) Coeff(m Monomial) complex128 {
	c := op[m].value
	return complex(Tidy(real(c)), Tidy(imag(c)))
}

// Part returns the terms that keep accepts.
func (op Op) Part(keep func(Monomial) bool) Op {
	part := Op{}
	for m, c := range op {
		if keep(m) {
			part[m] = c
		}
	}
	return part
}

// Modes lists the modes on which op acts, ascending.
func (op Op) Modes() []int {
	used := map[int]bool{}
	for m := range op {
		for _, f := range m.Factors() {
			used[f.Mode] = true
		}
	}
	return slices.Sorted(maps.Keys(used))
}

func (op Op) monomials() []Monomial { return slices.SortedFunc(maps.Keys(op), compare) }

// Terms lists the terms in a fixed order, highest degree first.
func (op Op) Terms() []Term {
	terms := make([]Term, len(op))
	for i, m := range op.monomials() {
		terms[i] = Term{m, op.Coeff(m)}
	}
	return terms
}

// Tidy returns the short decimal number that v misses by rounding alone, or else v.
func Tidy(v float64) float64 {
	if v == math.Trunc(v) {
		return v
	}
	short, err := strconv.ParseFloat(strconv.FormatFloat(v, 'e', 9, 64), 64)
	if err == nil && math.Abs(short-v) <= 2e-15*math.Abs(v) {
		return short
	}
	return v
}

// Budget is how many more terms products may generate.
type Budget int

// Mul returns the operator product ab, or false once the budget is spent.
func (budget *Budget) Mul(a, b Op) (Op, bool) {
	product, right := Op{}, b.monomials()
	done := make([]byte, 0, 64)
	for _, m := range a.monomials() {
		for _, n := range right {
			value, size := a[m].value*b[n].value, a[m].size*b[n].size
			within := star(m, n, done, 1, func(mn Monomial, weight complex128) bool {
				product.accumulate(mn, weight*value, magnitude(weight)*size)
				*budget--
				return *budget >= 0
			})
			if !within {
				return nil, false
			}
		}
	}
	return product, true
}

// Mul returns the operator product of factors that are known to be small.
func Mul(factors ...Op) Op {
	product, budget := Single(1), Budget(math.MaxInt)
	for _, f := range factors {
		product, _ = budget.Mul(product, f)
	}
	return product
}

// Commutator returns ab - ba.
func Commutator(a, b Op) Op { return Mul(a, b).Add(-1, Mul(b, a)) }
