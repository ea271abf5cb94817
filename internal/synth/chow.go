package synth

import (
	"slices"

	"benchgen/internal/synth/algebra"
)

// chow is the paper's strategy I. It writes each top order as a sum of products of linear forms,
// and gives each product a state of its own.
func (t *trace) chow(lean bool) {
	t.opening(lean)
	t.couple(Chow)
	price := pricing{
		several: func(q monomial) int { return q.Width() + 1 },
		alone:   func(m monomial) int { return min(t.monomialPrice(m), narrowestDivisor(m).Width()+1) },
	}
	t.eachOrder(Chow, func(top []formula) {
		for _, p := range t.products(top, price) {
			if f, ok := p.single(); ok && t.monomialPrice(f.monomial) <= p.q.Width()+1 {
				t.cancelMonomial(f)
			} else {
				t.cancelProduct(newState(), p)
			}
		}
	})
}

// single returns p as one term, if it is one.
func (p product) single() (f formula, ok bool) {
	return formula{p.l[0].coeff, p.q.Times(p.l[0].variable, 1)}, len(p.l) == 1
}

// chowTerm is a constant times a product of powers of linear forms.
type chowTerm struct {
	coeff   float64
	factors []chowFactor
}

type chowFactor struct {
	form  []algebra.Weighted
	power int
}

// chowDecomposition writes constant terms of one degree as products with few factors in all.
func (t *trace) chowDecomposition(terms []term) []chowTerm {
	if products := elementary(terms); products != nil {
		return products
	}
	formulas := make([]formula, len(terms))
	for i, term := range terms {
		formulas[i] = formula{t.Const(term.Coeff), term.Monomial}
	}
	var products []chowTerm
	for _, p := range t.products(formulas, pricing{func(q monomial) int { return q.Width() + 1 }, monomial.Width}) {
		product := chowTerm{coeff: 1}
		if f, ok := p.single(); ok {
			product.coeff, _ = t.Constant(f.coeff)
			p.q = f.monomial
		} else {
			l := chowFactor{power: 1}
			for _, e := range p.l {
				weight, _ := t.Constant(e.coeff)
				l.form = append(l.form, algebra.Weighted{Index: e.variable, Weight: weight})
			}
			product.factors = append(product.factors, l)
		}
		for v, power := range p.q.Powers() {
			product.factors = append(product.factors, chowFactor{[]algebra.Weighted{{Index: v, Weight: 1}}, power})
		}
		products = append(products, product)
	}
	return products
}

// elementary is the paper's decomposition of a multiple of an elementary symmetric polynomial, and nil for any other.
func elementary(terms []term) []chowTerm {
	degree := terms[0].Degree()
	var variables []int
	for _, term := range terms {
		if term.Coeff != terms[0].Coeff || term.Width() != degree {
			return nil
		}
		for v := range term.Powers() {
			if at, found := slices.BinarySearch(variables, v); !found {
				variables = slices.Insert(variables, at, v)
			}
		}
	}
	if algebra.Binomial(len(variables), degree) != float64(len(terms)) {
		return nil
	}
	var products []chowTerm
	for _, ranges := range algebra.Elementary(len(variables), degree) {
		product := chowTerm{coeff: terms[0].Coeff}
		for _, r := range ranges {
			f := chowFactor{power: 1}
			for _, v := range variables[r.From:r.To] {
				f.form = append(f.form, algebra.Weighted{Index: v, Weight: 1})
			}
			product.factors = append(product.factors, f)
		}
		products = append(products, product)
	}
	return products
}
