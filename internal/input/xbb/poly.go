package xbb

import (
	"cmp"
	"math/cmplx"
	"slices"
)

// Poly is a polynomial in real variables, with complex coefficients. Its terms rise in degree, and nil is zero.
// No method changes it.
type Poly []Term

// Term is Coeff times some variables, which are in order and repeat for a power.
type Term struct {
	Coeff     complex128
	Variables []int
}

// Constant returns a number as a polynomial.
func Constant(z complex128) Poly {
	if z == 0 {
		return nil
	}
	return Poly{{Coeff: z}}
}

// Variable returns variable k.
func Variable(k int) Poly { return Poly{{1, []int{k}}} }

// Degree is 0 for a number.
func (p Poly) Degree() int {
	if len(p) == 0 {
		return 0
	}
	return len(p[len(p)-1].Variables)
}

// Offset is the constant term.
func (p Poly) Offset() complex128 {
	if len(p) == 0 || len(p[0].Variables) > 0 {
		return 0
	}
	return p[0].Coeff
}

// Size is that of the largest coefficient. It is NaN if any is.
func (p Poly) Size() (size float64) {
	for _, t := range p {
		size = max(size, cmplx.Abs(t.Coeff))
	}
	return size
}

func order(a, b Term) int {
	return cmp.Or(len(a.Variables)-len(b.Variables), slices.Compare(a.Variables, b.Variables))
}

// Plus returns p + q.
func (p Poly) Plus(q Poly) Poly {
	if len(p)+len(q) == 0 {
		return nil
	}
	sum := make(Poly, 0, max(len(p), len(q)))
	for len(p) > 0 && len(q) > 0 {
		switch first := order(p[0], q[0]); {
		case first < 0:
			sum, p = append(sum, p[0]), p[1:]
		case first > 0:
			sum, q = append(sum, q[0]), q[1:]
		default:
			if coeff := p[0].Coeff + q[0].Coeff; coeff != 0 {
				sum = append(sum, Term{coeff, p[0].Variables})
			}
			p, q = p[1:], q[1:]
		}
	}
	return append(append(sum, p...), q...)
}

// Times returns p q.
func (p Poly) Times(q Poly) (product Poly) {
	if len(p) > len(q) {
		p, q = q, p
	}
	for _, s := range p {
		row := q.Scaled(s.Coeff)
		for i := range row {
			row[i].Variables = slices.Concat(s.Variables, row[i].Variables)
			slices.Sort(row[i].Variables)
		}
		slices.SortFunc(row, order)
		product = product.Plus(row)
	}
	return product
}

// Map changes each coefficient, and drops those that become 0.
func (p Poly) Map(f func(complex128) complex128) (mapped Poly) {
	for _, t := range p {
		if coeff := f(t.Coeff); coeff != 0 {
			mapped = append(mapped, Term{coeff, t.Variables})
		}
	}
	return mapped
}

// Scaled returns factor p.
func (p Poly) Scaled(factor complex128) Poly {
	return p.Map(func(z complex128) complex128 { return factor * z })
}

// Real is the real part.
func (p Poly) Real() Poly {
	return p.Map(func(z complex128) complex128 { return complex(real(z), 0) })
}

// Imag is the imaginary part, as a real polynomial.
func (p Poly) Imag() Poly {
	return p.Map(func(z complex128) complex128 { return complex(imag(z), 0) })
}

// Conj is the complex conjugate.
func (p Poly) Conj() Poly { return p.Map(cmplx.Conj) }
