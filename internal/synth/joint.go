package synth

// joint lets the products of all stages share the z modes of the first: f = -W(z) - sum of y_q q(z).
func (t *trace) joint(lean bool) {
	s, _ := t.opening(lean)
	t.couple(Joint)
	t.eachOrder(Joint, func(top []formula) {
		for _, p := range t.products(top, pricing{one, one}) {
			t.cancelProduct(s, p)
		}
	})
}
