package sim

import (
	"fmt"
	"math"
	"runtime"
	"slices"
	"sync"
	"weak"

	"benchgen/components"
	"benchgen/internal/ancilla/state"
	"benchgen/internal/numeric/lattice"
	"benchgen/netlist"
	"benchgen/optics/poly"
)

// prepared is what the models of one density matrix share.
type prepared struct {
	*state.State
	sampler  func() state.Sampler
	means    sync.Map // of monomials, by their powers
	standIns sync.Map // functions that return them, by degree
}

var preparedStates sync.Map // by weak pointer to the density

func prepare(d *netlist.Density) *prepared {
	key := weak.Make(d)
	if p, ok := preparedStates.Load(key); ok {
		return p.(*prepared)
	}
	s := state.Trusted(d.Modes, d.Elements)
	p, known := preparedStates.LoadOrStore(key, &prepared{State: s, sampler: sync.OnceValue(s.Sampler)})
	if !known {
		runtime.AddCleanup(d, func(key weak.Pointer[netlist.Density]) { preparedStates.Delete(key) }, key)
	}
	return p.(*prepared)
}

// mean is that of a monomial, given by the powers of x and then those of p.
func (p *prepared) mean(powers []int) float64 {
	if p.Levels() == 1 { // a Gaussian opponent has many ports, and asks for millions of means
		return vacuumMean(powers)
	}
	key := fmt.Sprint(powers)
	mean, ok := p.means.Load(key)
	if !ok {
		mean = p.Moment(state.Monomial{X: powers[:p.Modes()], P: powers[p.Modes():]})
		p.means.Store(key, mean)
	}
	return mean.(float64)
}

// vacuumMean is the product of (n - 1)!! / 2^(n/2) over the powers n, or 0 if one is odd.
func vacuumMean(powers []int) float64 {
	mean := 1.0
	for _, n := range powers {
		if n%2 == 1 {
			return 0
		}
		for odd := 1; odd < n; odd += 2 {
			mean *= float64(odd) / 2
		}
	}
	return mean
}

// standIn is nil where the state has none.
func (p *prepared) standIn(degree int) *state.StandIn {
	made, _ := p.standIns.LoadOrStore(degree, sync.OnceValue(func() *state.StandIn { return p.StandIn(degree) }))
	return made.(func() *state.StandIn)()
}

// StateOf returns an ancilla's real state before its XScale, or nil if it is assumed.
func StateOf(c *netlist.Component) *state.State {
	if c.Density == nil {
		return nil
	}
	return prepare(c.Density).State
}

// SignCost is about the factor by which Signed raises the shots that a given standard error needs.
// It stops counting above limit.
func (b Setup) SignCost(limit float64) float64 {
	cost := 1.0
	for i := 0; i < len(b.Netlist.Components) && cost <= limit; i++ {
		if d := b.Netlist.Components[i].Density; d != nil {
			cost *= prepare(d).sampler().Cost()
		}
	}
	return cost
}

// Pinned notes the polynomials that the real states serve now. If the ancillas are then remade for other losses,
// each state follows by a squeeze, and so keeps its quality.
func (b Setup) Pinned() Setup {
	b.pinned = map[string]poly.Poly{}
	for i := range b.Netlist.Components {
		if c := &b.Netlist.Components[i]; c.Kind.Effect() == components.EmitsState {
			b.pinned[c.ID] = c.Terms
		}
	}
	return b
}

// realState draws an ancilla's x and its nullifiers p - grad terms(x).
type realState struct {
	terms   poly.Poly
	scales  []float64
	squeeze float64 // of x, since the state was pinned
	state   *prepared
	// The first of these that is not nil draws the points.
	placer  state.Placer // only in a model for means
	sampler state.Sampler
	moments func() *normal
}

func (b Setup) realState(c *netlist.Component) *realState {
	if c.Density == nil {
		return nil
	}
	p := prepare(c.Density)
	s := &realState{terms: c.Terms, scales: c.XScale, squeeze: 1, state: p}
	if s.scales == nil {
		s.scales = slices.Repeat([]float64{1}, len(c.Out))
	}
	if was := b.pinned[c.ID]; len(was) > 0 && len(was) == len(c.Terms) {
		top := slices.IndexFunc(was, func(t poly.Term) bool { return t.Degree() == was.Degree() })
		s.terms, s.squeeze = was, math.Pow(was[top].Coeff/c.Terms[top].Coeff, 1/float64(was.Degree()))
	}
	s.moments = sync.OnceValue(func() *normal { return nullifierMoments(p, s.terms, s.scales) })
	if b.Signed || p.Levels() == 1 {
		s.sampler = p.sampler()
	}
	return s
}

// placed returns the same state with a placer, if it can have one.
func (s *realState) placed() *realState {
	if s.sampler == nil {
		return s.unsigned()
	}
	placed := *s
	placed.placer, _ = s.sampler.(state.Placer)
	return &placed
}

// unsigned returns the state with its stand-in as the placer, if it has one.
func (s *realState) unsigned() *realState {
	unsigned := *s
	unsigned.sampler = nil
	if standIn := s.state.standIn(max(1, s.terms.Degree()-1)); standIn != nil {
		unsigned.placer = standIn
	}
	return &unsigned
}

// draw writes x + i (p - grad terms(x)) for each port, and returns the weight. It may overwrite x and force.
// It takes two of the cursor's coordinates for each port, and leaves there what would give the same point by the moments.
func (s *realState) draw(numbers *lattice.Cursor, point []complex128, x, force []float64) float64 {
	weight, first := 1.0, numbers.Next
	switch {
	case s.placer != nil:
		weight = s.placer.Place(numbers, point)
		s.toNullifiers(point, x, force)
	case s.sampler != nil:
		weight = s.sampler.Draw(numbers.Random, point)
		s.toNullifiers(point, x, force)
	default:
		s.moments().draw(numbers, point)
	}
	numbers.Next = first + 2*len(point)
	if numbers.Next <= len(numbers.Coordinates) {
		s.moments().whiten(numbers.Coordinates[first:numbers.Next], point)
	}
	for k, a := range point {
		point[k] = complex(real(a)*s.squeeze, imag(a)/s.squeeze)
	}
	return weight
}

func (s *realState) toNullifiers(point []complex128, x, force []float64) {
	for k, a := range point {
		x[k] = real(a) * s.scales[k]
	}
	s.terms.Gradient(force, x)
	for k, a := range point {
		point[k] = complex(x[k], imag(a)/s.scales[k]-force[k])
	}
}
