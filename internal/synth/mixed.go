package synth

import (
	"slices"
	"strings"
)

// mix is one way for auto to combine the strategies.
type mix struct {
	limit int // of a block
	// powers writes all of W as powers of forms, not only the monomials that are too wide for a block.
	powers bool
	// products covers W's own terms by products, instead of mirroring them one by one.
	products bool
	// regroupAt is the order from which F is written in u again; 0 for none.
	regroupAt int
}

// mixer cancels each product in the cheapest way that keeps within a block size: in a state of an earlier
// stage (joint), of this stage (shared), or of its own (chow, and waring for a power).
type mixer struct {
	*trace
	limit  int
	states map[int][]*state // by variable: those that have a port for it
	opened map[*state]int   // the stage
	used   []string         // the strategies of this stage
}

func (t *trace) mixed(how mix) {
	m := &mixer{trace: t, limit: how.limit, states: map[int][]*state{}, opened: map[*state]int{}}
	widest := m.limit
	if how.powers {
		widest = 1
	}
	for order := t.order(); order > 2 && !t.abandoned(); order = t.order() {
		if order <= how.regroupAt {
			t.regroup(order)
			widest = m.limit
		}
		m.used = nil
		m.cancel(t.asPowers(t.f[order].take(), widest), how.products)
		slices.Sort(m.used)
		t.couple(strings.Join(slices.Compact(m.used), "+"))
	}
}

func (m *mixer) cancel(top []formula, coverConstants bool) {
	var adaptive, constant []formula
	for _, f := range top {
		if m.isConstant(f.coeff) && !coverConstants {
			constant = append(constant, f)
		} else {
			adaptive = append(adaptive, f)
		}
	}
	products := m.products(adaptive, pricing{m.productPrice, m.alonePrice})
	constant = absorb(products, constant, func(q monomial) bool { return q.Width() < m.limit })
	// Wide terms go first, since the narrow ones may then fit into their states.
	slices.SortStableFunc(constant, func(a, b formula) int { return b.Width() - a.Width() })
	for _, f := range constant {
		m.placeConstant(f)
	}
	for _, p := range products {
		f, single := p.single()
		if !single {
			m.placeProduct(p)
			continue
		}
		p.q = narrowestDivisor(f.monomial)
		p.l[0].variable = f.Beyond(p.q)
		switch {
		case m.isConstant(f.coeff):
			m.placeConstant(f)
		case m.prefersRoot(f.monomial):
			m.note(nil, f.monomial)
			m.cancelMonomial(f)
		default:
			m.placeProduct(p)
		}
	}
}

// host finds the state that can take a monomial and some further ports with the fewest new modes.
// It is nil where a new state is as good.
func (m *mixer) host(z monomial, further int) (best *state, modes int) {
	modes = z.Width() + further
	for v := range z.Powers() {
		m.work -= len(m.states[v]) / 4
		for _, s := range m.states[v] {
			if s.size+further > m.limit {
				continue
			}
			if need := s.lacks(z) + further; need < modes && s.size+need <= m.limit {
				best, modes = s, need
			}
		}
	}
	return best, modes
}

// productPrice is 0 where q and a y do not fit into a block.
func (m *mixer) productPrice(q monomial) int {
	if q.Width() >= m.limit {
		return 0
	}
	_, modes := m.host(q, 1)
	return modes
}

func (m *mixer) alonePrice(z monomial) int {
	if m.prefersRoot(z) {
		return m.monomialPrice(z)
	}
	return m.productPrice(narrowestDivisor(z))
}

// prefersRoot breaks a tie for the state of the monomial itself, unless that has a sign problem.
func (m *mixer) prefersRoot(z monomial) bool {
	root, product := m.monomialPrice(z), m.productPrice(narrowestDivisor(z))
	_, odd := lowestOdd(z)
	return product == 0 || root < product || root == product && odd > 0
}

func (m *mixer) placeConstant(f formula) {
	s := m.open(f.monomial, 0)
	m.mirror(s, f)
}

func (m *mixer) placeProduct(p product) {
	m.cancelProduct(m.open(p.q, 1), p)
}

// open returns the state for a monomial and further ports, and lists it under the variables that it is about to gain.
func (m *mixer) open(z monomial, further int) *state {
	s, _ := m.host(z, further)
	if further > 0 || s == nil || m.opened[s] < len(m.stages) {
		m.note(s, z)
	}
	if s == nil {
		s = newState()
		m.opened[s] = len(m.stages)
	}
	for v := range z.Powers() {
		if _, ok := s.z[v]; !ok {
			m.states[v] = append(m.states[v], s)
		}
	}
	return s
}

// note records the strategy that puts a monomial into a state, or into a new one.
func (m *mixer) note(s *state, z monomial) {
	strategy := Joint
	switch {
	case s == nil && z.Width() == 1 && z.First() >= len(m.group.modes):
		strategy = Waring
	case s == nil:
		strategy = Chow
	case m.opened[s] == len(m.stages):
		strategy = Shared
	}
	m.used = append(m.used, strategy)
}
