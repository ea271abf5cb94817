package synth

// chow is the paper's strategy I. It writes each top order as a sum of products of linear forms,
// and gives each product a state of its own.
func (t *trace) chow(lean bool) {
	t.opening(Chow, lean)
	price := pricing{
		several: func(q monomial) int { return q.width() + 1 },
		alone:   func(m monomial) int { return min(t.monomialPrice(m), narrowestDivisor(m).width()+1) },
	}
	t.eachOrder(Chow, func(top []formula) {
		for _, p := range t.products(top, price) {
			if f, ok := p.single(); ok && t.monomialPrice(f.monomial) <= p.q.width()+1 {
				t.cancelMonomial(f)
			} else {
				t.cancelProduct(newState(), p)
			}
		}
	})
}

// single returns p as one term, if it is one.
func (p product) single() (f formula, ok bool) {
	return formula{p.l[0].coeff, p.q.times(p.l[0].variable, 1)}, len(p.l) == 1
}
