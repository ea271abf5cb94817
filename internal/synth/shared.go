package synth

// shared lets the products of one stage share their z modes: f = -sum of y_q q(z).
func (t *trace) shared(lean bool) {
	t.opening(lean)
	t.couple(Shared)
	t.eachOrder(Shared, func(top []formula) {
		s := newState()
		for _, p := range t.products(top, pricing{one, one}) {
			t.cancelProduct(s, p)
		}
	})
}
