package state

import (
	"slices"

	"benchgen/optics/poly"
)

// Substituted returns f(matrix y + shift) as a polynomial in y. A nil matrix is the identity, and a nil shift is zero.
func Substituted(f poly.Poly, matrix [][]float64, shift []float64) poly.Poly {
	var sum []poly.Term
	for _, term := range f {
		size := len(term.Powers)
		if matrix != nil {
			size = len(matrix[0])
		}
		product := poly.Poly{{Coeff: term.Coeff, Powers: make([]int, size)}}
		for k, exponent := range term.Powers {
			linear := poly.Poly{{Coeff: 1, Powers: unit(size, k)}}
			if matrix != nil {
				linear = nil
				for j, c := range matrix[k] {
					linear = append(linear, poly.Term{Coeff: c, Powers: unit(size, j)})
				}
			}
			if shift != nil {
				linear = append(linear, poly.Term{Coeff: shift[k], Powers: make([]int, size)})
			}
			for range exponent {
				product = multiplied(product, linear)
			}
		}
		sum = append(sum, product...)
	}
	return poly.New(sum...)
}

func multiplied(a, b poly.Poly) poly.Poly {
	var terms []poly.Term
	for _, s := range a {
		for _, t := range b {
			if t.Coeff != 0 {
				terms = append(terms, poly.Term{Coeff: s.Coeff * t.Coeff, Powers: added(s.Powers, t.Powers)})
			}
		}
	}
	return poly.New(terms...)
}

// unit returns the powers of variable k alone; all are zero if there is no such variable.
func unit(size, k int) []int {
	powers := make([]int, size)
	if k < size {
		powers[k] = 1
	}
	return powers
}

// divisors lists the powers of every monomial that divides the given one.
func divisors(powers []int) [][]int {
	if len(powers) == 0 {
		return [][]int{nil}
	}
	var all [][]int
	for _, rest := range divisors(powers[1:]) {
		for n := 0; n <= powers[0]; n++ {
			all = append(all, append([]int{n}, rest...))
		}
	}
	return all
}

// expansionSize counts the terms of f(x + shift) before like ones are merged.
func expansionSize(f poly.Poly) (size float64) {
	for _, t := range f {
		terms := 1.0
		for _, n := range t.Powers {
			terms *= float64(n + 1)
		}
		size += terms
	}
	return size
}

func binomials(whole, part []int) float64 {
	product := 1.0
	for k := range whole {
		product *= binomial(whole[k], part[k])
	}
	return product
}

// monomialSet numbers monomials in the order of their first appearance.
type monomialSet struct {
	list   []Monomial
	places map[string]int
	key    []byte
}

func (s *monomialSet) place(m Monomial) int {
	key := m.key()
	if _, known := s.places[key]; !known {
		if s.places == nil {
			s.places = map[string]int{}
		}
		s.places[key], s.list = len(s.list), append(s.list, m)
	}
	return s.places[key]
}

// placeProduct is place for a times b. Most products are known already, and then it allocates nothing.
func (s *monomialSet) placeProduct(a, b Monomial) int {
	s.key = s.key[:0]
	for k := range a.X {
		s.key = append(s.key, byte(a.X[k]+b.X[k]))
	}
	for k := range a.P {
		s.key = append(s.key, byte(a.P[k]+b.P[k]))
	}
	if at, known := s.places[string(s.key)]; known {
		return at
	}
	return s.place(Monomial{added(a.X, b.X), added(a.P, b.P)})
}

func (m Monomial) key() string {
	key := make([]byte, 0, len(m.X)+len(m.P))
	for _, n := range slices.Concat(m.X, m.P) {
		key = append(key, byte(n))
	}
	return string(key)
}

func added(a, b []int) []int {
	sum := slices.Clone(a)
	for k := range sum {
		sum[k] += b[k]
	}
	return sum
}
