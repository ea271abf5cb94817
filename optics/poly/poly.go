// Package poly holds real polynomials in several variables.
package poly

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"
)

// Term is Coeff times the product of x[i]^Powers[i].
type Term struct {
	Coeff  float64 `toml:"coeff" json:"coeff"`
	Powers []int   `toml:"powers" json:"powers"`
}

// Degree is the sum of the powers.
func (t Term) Degree() int {
	degree := 0
	for _, power := range t.Powers {
		degree += power
	}
	return degree
}

// Poly is a sum of terms, each with one power for every variable. Nil is zero.
type Poly []Term

// New returns the sum of terms in canonical form: like terms merged, zeros dropped, highest degree first.
func New(terms ...Term) Poly {
	sorted := slices.Clone(terms)
	slices.SortStableFunc(sorted, func(a, b Term) int {
		return cmp.Or(cmp.Compare(b.Degree(), a.Degree()), slices.Compare(b.Powers, a.Powers))
	})
	var sum Poly
	for _, t := range sorted {
		if last := len(sum) - 1; last >= 0 && slices.Equal(sum[last].Powers, t.Powers) {
			sum[last].Coeff += t.Coeff
		} else {
			sum = append(sum, t)
		}
	}
	return slices.DeleteFunc(sum, func(t Term) bool { return t.Coeff == 0 })
}

// Degree is the highest degree of a term, and 0 for the zero polynomial.
func (p Poly) Degree() int {
	degree := 0
	for _, t := range p {
		degree = max(degree, t.Degree())
	}
	return degree
}

// Gradient writes grad p(x) to dst, which has the length of x.
func (p Poly) Gradient(dst, x []float64) {
	clear(dst)
	const usualDegree = 16
	factors := make([]float64, 0, usualDegree)
	for _, t := range p {
		factors = factors[:0]
		for k, power := range t.Powers {
			for range power {
				factors = append(factors, x[k])
			}
		}
		left := 0 // the factor that the derivative leaves out
		for k, power := range t.Powers {
			if power == 0 {
				continue
			}
			value := t.Coeff * float64(power)
			for _, factor := range factors[:left] {
				value *= factor
			}
			for _, factor := range factors[left+1:] {
				value *= factor
			}
			dst[k] += value
			left += power
		}
	}
}

// Derivative returns the partial derivative by variable k.
func (p Poly) Derivative(k int) Poly {
	var terms []Term
	for _, t := range p {
		if t.Powers[k] > 0 {
			powers := slices.Clone(t.Powers)
			powers[k]--
			terms = append(terms, Term{t.Coeff * float64(t.Powers[k]), powers})
		}
	}
	return New(terms...)
}

// Times returns the product of p and q, which have the same variables.
func (p Poly) Times(q Poly) Poly {
	var terms []Term
	for _, a := range p {
		for _, b := range q {
			powers := slices.Clone(a.Powers)
			for k, power := range b.Powers {
				powers[k] += power
			}
			terms = append(terms, Term{a.Coeff * b.Coeff, powers})
		}
	}
	return New(terms...)
}

// Scaled returns factor * p(scales[0] x[0], scales[1] x[1], ...).
func (p Poly) Scaled(factor float64, scales []float64) Poly {
	terms := make([]Term, len(p))
	for i, t := range p {
		terms[i] = Term{factor * t.Coeff, t.Powers}
		for k, power := range t.Powers {
			terms[i].Coeff *= math.Pow(scales[k], float64(power))
		}
	}
	return New(terms...)
}

// String writes p in x1, x2, ... without losing digits.
func (p Poly) String() string { return p.Text(-1) }

// Text writes p in x1, x2, ... with coefficients of the given significant digits; -1 keeps all.
func (p Poly) Text(digits int) string {
	if len(p) == 0 {
		return "0"
	}
	var b strings.Builder
	for i, t := range p {
		switch {
		case i == 0 && t.Coeff < 0:
			b.WriteString("-")
		case t.Coeff < 0:
			b.WriteString(" - ")
		case i > 0:
			b.WriteString(" + ")
		}
		b.WriteString(strings.Join(t.factors(digits), "*"))
	}
	return b.String()
}

func (t Term) factors(digits int) []string {
	var factors []string
	if size := strconv.FormatFloat(math.Abs(t.Coeff), 'g', digits, 64); size != "1" || t.Degree() == 0 {
		factors = append(factors, size)
	}
	for k, power := range t.Powers {
		name := "x" + strconv.Itoa(k+1)
		if power > 1 {
			name += "^" + strconv.Itoa(power)
		}
		if power > 0 {
			factors = append(factors, name)
		}
	}
	return factors
}
