// Package algebra rewrites polynomials with constant coefficients: in fewer variables, or as sums of powers.
// Whatever it finds numerically is checked against the polynomial before it is returned.
package algebra

import (
	"iter"
	"slices"

	"benchgen/internal/limits"
)

// Monomial is a product of at most limits.Order variables. It is comparable, and its zero value is 1.
type Monomial struct {
	degree int32
	vars   [limits.Order]uint16 // ascending, each as often as its power
}

// MonomialOf is the product of variable v to powers[v].
func MonomialOf(powers []int) Monomial {
	var m Monomial
	for v, power := range powers {
		m = m.Times(v, power)
	}
	return m
}

// Power is a power of one variable.
func Power(v, power int) Monomial { return Monomial{}.Times(v, power) }

// Degree is the sum of the powers.
func (m Monomial) Degree() int { return int(m.degree) }

// First is the lowest variable.
func (m Monomial) First() int { return int(m.vars[0]) }

// Last is the highest variable.
func (m Monomial) Last() int { return int(m.vars[m.degree-1]) }

// Times is m multiplied by a power of variable v.
func (m Monomial) Times(v, power int) Monomial {
	for range power {
		i := m.degree
		for ; i > 0 && int(m.vars[i-1]) > v; i-- {
			m.vars[i] = m.vars[i-1]
		}
		m.vars[i] = uint16(v)
		m.degree++
	}
	return m
}

// Over is m divided by variable v, which it holds.
func (m Monomial) Over(v int) Monomial {
	at := slices.Index(m.vars[:], uint16(v))
	copy(m.vars[at:], m.vars[at+1:])
	m.degree--
	m.vars[m.degree] = 0
	return m
}

// Mul is the product of m and other.
func (m Monomial) Mul(other Monomial) Monomial {
	for v, power := range other.Powers() {
		m = m.Times(v, power)
	}
	return m
}

// Without is m divided by divisor, if that divides it.
func (m Monomial) Without(divisor Monomial) (rest Monomial, ok bool) {
	for _, v := range divisor.vars[:divisor.degree] {
		if !slices.Contains(m.vars[:m.degree], v) {
			return m, false
		}
		m = m.Over(int(v))
	}
	return m, true
}

// Beyond is the variable by which m exceeds q, a divisor of one degree less.
func (m Monomial) Beyond(q Monomial) int {
	i := int32(0)
	for i < q.degree && m.vars[i] == q.vars[i] {
		i++
	}
	return int(m.vars[i])
}

// Renamed is m with each variable v replaced by names[v].
func (m Monomial) Renamed(names []int) Monomial {
	var renamed Monomial
	for v, power := range m.Powers() {
		renamed = renamed.Times(names[v], power)
	}
	return renamed
}

// Powers yields each variable with its power.
func (m Monomial) Powers() iter.Seq2[int, int] {
	return func(yield func(v, power int) bool) {
		for i := int32(0); i < m.degree; {
			first := i
			for i < m.degree && m.vars[i] == m.vars[first] {
				i++
			}
			if !yield(int(m.vars[first]), int(i-first)) {
				return
			}
		}
	}
}

// PowerOf is the power of variable v.
func (m Monomial) PowerOf(v int) int {
	for variable, power := range m.Powers() {
		if variable == v {
			return power
		}
	}
	return 0
}

// Width is the number of different variables.
func (m Monomial) Width() int {
	width := 0
	for range m.Powers() {
		width++
	}
	return width
}

// Divisors is the number of monomials that divide m.
func (m Monomial) Divisors() int {
	count := 1
	for _, power := range m.Powers() {
		count *= power + 1
	}
	return count
}

// Compare orders monomials like words.
func (m Monomial) Compare(other Monomial) int {
	return slices.Compare(m.vars[:m.degree], other.vars[:other.degree])
}

func (m Monomial) at(x []float64) float64 {
	value := 1.0
	for _, v := range m.vars[:m.degree] {
		value *= x[v]
	}
	return value
}

// multinomial is the coefficient of m in a power of the sum of all variables.
func (m Monomial) multinomial() float64 {
	value, degree := 1.0, 0
	for _, power := range m.Powers() {
		degree += power
		value *= Binomial(degree, power)
	}
	return value
}

// Binomial is n choose k.
func Binomial(n, k int) float64 {
	value := 1.0
	for i := range k {
		value = value * float64(n-i) / float64(i+1)
	}
	return value
}

// Term is a constant times a monomial.
type Term struct {
	Coeff float64
	Monomial
}

// Product multiplies two polynomials out.
func Product(a, b []Term) []Term {
	var terms []Term
	index := map[Monomial]int{}
	for _, s := range a {
		for _, t := range b {
			m := s.Mul(t.Monomial)
			at, ok := index[m]
			if !ok {
				at, index[m], terms = len(terms), len(terms), append(terms, Term{Monomial: m})
			}
			terms[at].Coeff += s.Coeff * t.Coeff
		}
	}
	return terms
}

// Part is the given degree's part of the product over v of (1 + variable v)^powers[v].
func Part(powers []int, degree int) []Term {
	left := 0
	for _, power := range powers {
		left += power
	}
	terms := []Term{{Coeff: 1}}
	for v, power := range powers {
		left -= power
		var next []Term
		for _, t := range terms {
			missing := degree - t.Degree()
			for j := min(power, missing); j >= max(0, missing-left); j-- {
				next = append(next, Term{t.Coeff * Binomial(power, j), t.Times(v, j)})
			}
		}
		terms = next
	}
	return terms
}
