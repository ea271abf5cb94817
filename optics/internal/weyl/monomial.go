package weyl

import (
	"cmp"
	"strings"
)

// Factor is x^X p^P on one mode.
type Factor struct{ Mode, X, P int }

// Monomial is a product of factors by ascending mode, three bytes each, so that it can key a map.
// The empty monomial is 1.
type Monomial string

// NewMonomial packs factors, which must come by ascending mode.
func NewMonomial(factors ...Factor) Monomial {
	var packed []byte
	for _, f := range factors {
		packed = f.appendTo(packed)
	}
	return Monomial(packed)
}

func (f Factor) appendTo(packed []byte) []byte {
	if f.X+f.P == 0 {
		return packed
	}
	return append(packed, byte(f.Mode), byte(f.X), byte(f.P))
}

func (m Monomial) first() Factor { return Factor{int(m[0]), int(m[1]), int(m[2])} }

// Factors lists the factors by ascending mode.
func (m Monomial) Factors() []Factor {
	factors := make([]Factor, 0, len(m)/3)
	for ; m != ""; m = m[3:] {
		factors = append(factors, m.first())
	}
	return factors
}

// Degree is the sum of all powers.
func (m Monomial) Degree() int {
	degree := 0
	for ; m != ""; m = m[3:] {
		degree += int(m[1]) + int(m[2])
	}
	return degree
}

// compare puts high degrees first.
func compare(a, b Monomial) int {
	return cmp.Or(cmp.Compare(b.Degree(), a.Degree()), strings.Compare(string(a), string(b)))
}

// star calls emit for each term of the Moyal product of a and b, after the factors in done.
// It stops when emit returns false.
func star(a, b Monomial, done []byte, weight complex128, emit func(Monomial, complex128) bool) bool {
	switch {
	case a == "" || b == "":
		return emit(Monomial(done)+a+b, weight)
	case a[0] < b[0]:
		return star(a[3:], b, append(done, a[:3]...), weight, emit)
	case a[0] > b[0]:
		return star(a, b[3:], append(done, b[:3]...), weight, emit)
	}
	f, g := a.first(), b.first()
	// j derivatives pair x on the left with p on the right, and k pair p with x.
	byJ := weight
	for j := 0; j <= min(f.X, g.P); j++ {
		byK := byJ
		for k := 0; k <= min(f.P, g.X); k++ {
			rest := Factor{f.Mode, f.X + g.X - j - k, f.P + g.P - j - k}
			if !star(a[3:], b[3:], rest.appendTo(done), byK, emit) {
				return false
			}
			byK = byK * complex(0, -float64((f.P-k)*(g.X-k))) / complex(float64(2*k+2), 0)
		}
		byJ = byJ * complex(0, float64((f.X-j)*(g.P-j))) / complex(float64(2*j+2), 0)
	}
	return true
}
