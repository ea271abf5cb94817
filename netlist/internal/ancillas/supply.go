package ancillas

import (
	"fmt"
	"maps"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"benchgen/components"
	"benchgen/internal/ancilla/source"
	"benchgen/internal/ancilla/state"
	"benchgen/internal/diag"
	"benchgen/internal/synth"
	"benchgen/netlist"
	"benchgen/netlist/internal/lower"
	"benchgen/optics/poly"
)

// Losses describe a bench's ancilla modes, in the order of its program's rows.
type Losses struct {
	Amplitudes   []float64 // at which the states are made; nil stands for ones
	Efficiencies []float64 // from source to detector
}

// Supply holds the states chosen for a plan. It is for one goroutine.
type Supply struct {
	// States lists each different one once, assumed ones too.
	States []*State

	plan    *lower.Plan
	blocks  []*block
	losses  Losses
	emitted map[string]emission // by polynomial
}

// emission is a state with the polynomial that the controller takes it for.
type emission struct {
	*State
	terms                        poly.Poly
	xVariance, nullifierVariance float64
}

// mostStates is the most different real states of one bench. Each takes a search.
const mostStates = 24

// Choose finds the states for a plan. The request is settled, and is not for assumed states.
func Choose(plan *lower.Plan, r Request, sourceParts source.Parts, losses Losses) (*Supply, error) {
	if slices.ContainsFunc(losses.Amplitudes, outOfRange) || slices.ContainsFunc(losses.Efficiencies, outOfRange) {
		return nil, diag.New("the bench is so deep that next to none of its light is left, and no state can be chosen for that").
			Fix("use fewer steps or better parts, or build with --ideal to count its devices")
	}
	s := newSupply(plan)
	split := len(r.Split) == len(s.blocks)
	sources := len(s.blocks)
	for i := 0; split && i < len(s.blocks); i++ {
		s.blocks[i].photons = r.Split[i]
		if r.Split[i] == 0 {
			sources--
		}
	}
	s.sort(losses)
	if err := r.Lab.serve(s.States); err != nil {
		return nil, err
	}
	for _, st := range s.States {
		if st.Kind == Own {
			continue
		}
		c := chooser{r, sourceParts, sources}
		if split {
			c.Photons = s.blocks[slices.IndexFunc(s.blocks, func(b *block) bool { return b.state == st })].photons
			if c.Photons == 0 {
				c.Kind = Gaussian
			}
		}
		if len(s.States) > mostStates && r.Kind != Gaussian {
			st.Reason = fmt.Sprintf("the bench has %d different states, and real ones are found for at most %d", len(s.States), mostStates)
		} else if err := c.choose(st); err != nil {
			return nil, err
		}
	}
	return s, nil
}

// outOfRange reports whether the powers of a factor for loss would leave the range of floating-point numbers.
func outOfRange(factor float64) bool { return !(factor > 1e-60 && factor < 1e60) }

// newSupply has no states yet.
func newSupply(plan *lower.Plan) *Supply {
	s := &Supply{plan: plan, blocks: blocksOf(plan.Groups())}
	rest := s.blocks
	for _, g := range plan.Groups() {
		weigh(g, rest[:len(g.Ancillas)])
		rest = rest[len(g.Ancillas):]
	}
	for _, b := range s.blocks {
		b.align()
	}
	return s
}

// Clone returns a supply that can be refitted without changing this one.
func (s *Supply) Clone() *Supply {
	own := *s
	own.emitted, own.blocks = maps.Clone(s.emitted), slices.Clone(s.blocks)
	for i, b := range s.blocks {
		own.blocks[i] = new(*b)
	}
	return &own
}

// Refit fits the same states to other losses, if those differ enough to matter, and reports whether they do.
// A bench's losses are known only once its sources stand on the table.
func (s *Supply) Refit(losses Losses) bool {
	const matters = 0.01
	near := func(a, b float64) bool { return math.Abs(a/b-1) < matters }
	if slices.EqualFunc(losses.Efficiencies, s.losses.Efficiencies, near) && slices.EqualFunc(losses.Amplitudes, s.losses.Amplitudes, near) {
		return false
	}
	s.sort(losses)
	for _, st := range s.States {
		if st.Kind != Assumed {
			st.become(st.Kind, st.quantum, st.density)
		}
	}
	return true
}

// sort gives the blocks that need the same state, after these losses, one State. It starts as a copy of any that they had.
func (s *Supply) sort(losses Losses) {
	s.meetLosses(losses)
	s.States, s.losses, s.emitted = nil, losses, map[string]emission{}
	byShape := map[string]*State{}
	for _, b := range s.blocks {
		var shape poly.Poly
		shape, b.size = b.shapeAt(b.detected())
		key := fmt.Sprint(keyOf(shape), b.efficiency, b.photons)
		if byShape[key] == nil {
			st := &State{Kind: Assumed}
			if b.state != nil {
				*st = *b.state
			}
			st.Shape, st.Efficiency, st.Count = shape, b.efficiency, 0
			byShape[key], s.States = st, append(s.States, st)
		}
		b.state = byShape[key]
		b.state.Count++
	}
}

// keyOf is the same for polynomials that differ only by rounding.
func keyOf(f poly.Poly) string { return fmt.Sprint(len(f[0].Powers), " ", f.Text(12)) }

// meetLosses gives ancillas that are alike their mean loss, so that they stay alike and one source design serves them.
func (s *Supply) meetLosses(losses Losses) {
	const steps = 100 // finer differences do not change a state
	alike := map[string][]*block{}
	for _, b := range s.blocks {
		b.amplitude = 1
		if losses.Amplitudes != nil {
			b.amplitude = losses.Amplitudes[b.rows[0]]
		}
		shape, _ := b.shapeAt(1)
		alike[keyOf(shape)] = append(alike[keyOf(shape)], b)
	}
	for _, blocks := range alike {
		var all []float64
		for _, b := range blocks {
			for _, row := range b.rows {
				all = append(all, losses.Efficiencies[row])
			}
		}
		efficiency := max(1, math.Round(steps*stat.Mean(all, nil))) / steps
		for _, b := range blocks {
			b.efficiency = efficiency
		}
	}
}

// Real reports whether any state is not assumed.
func (s *Supply) Real() bool {
	return s != nil && slices.ContainsFunc(s.States, func(st *State) bool { return st.Kind != Assumed })
}

// Plan returns the plan with its couplings and formulas fitted to the states. The options' scales, and measured
// splitters, make a coupling stronger or weaker: the state then serves another coefficient than its best.
func (s *Supply) Plan(options lower.Options) (*lower.Plan, error) {
	plan := s.fitted(options, nil)
	factors, err := plan.MeasuredFactors(options)
	if len(factors) > 0 {
		plan = s.fitted(options, factors)
	}
	return plan, err
}

func (s *Supply) fitted(options lower.Options, logFactors map[int]float64) *lower.Plan {
	groups := s.plan.Groups()
	fittings, terms := make([][]*synth.Fitting, len(groups)), make([][]poly.Poly, len(groups))
	for i, g := range groups {
		fittings[i], terms[i] = make([]*synth.Fitting, len(g.Ancillas)), make([]poly.Poly, len(g.Ancillas))
	}
	for _, b := range s.blocks {
		if b.state.Kind == Assumed {
			continue
		}
		stretch := make([]float64, b.ports())
		for port, stage := range b.stages {
			stretch[port] = math.Exp(-logFactors[b.rows[port]]) / options.ScaleOf(stage, b.rows[port])
		}
		fit := b.state.fitter.Stretched(stretch)
		fittings[b.group][b.index], terms[b.group][b.index] = b.fitting(fit), s.emit(b.state, fit)
	}
	for i, g := range groups {
		groups[i] = g.Fitted(fittings[i])
	}
	return s.plan.WithStates(groups, terms)
}

// emit returns the polynomial of a state before its loss, whose mean effect the controller's gains undo.
func (s *Supply) emit(st *State, fit state.Fit) poly.Poly {
	terms := fit.Terms.Scaled(1/st.Efficiency, slices.Repeat([]float64{math.Sqrt(st.Efficiency)}, len(fit.Scale)))
	return s.remember(st, terms)
}

// remember notes that ancillas of this polynomial emit a state, unless one is noted already. It returns the polynomial noted.
func (s *Supply) remember(st *State, terms poly.Poly) poly.Poly {
	key := keyOf(terms)
	if _, known := s.emitted[key]; !known {
		s.emitted[key] = emission{st, terms, stat.Mean(st.quantum.XVariances(), nil), stat.Mean(st.quantum.Variances(terms), nil)}
	}
	return s.emitted[key].terms
}

// Attach gives the ancillas of one bench's netlists their real states. Files take the name of their first user.
func (s *Supply) Attach(netlists ...*netlist.Netlist) {
	if s == nil {
		return
	}
	files := map[*State]string{}
	for _, n := range netlists {
		for i := 0; n != nil && i < len(n.Components); i++ {
			c := &n.Components[i]
			if !c.Kind.Is(components.EmitsState) {
				continue
			}
			e, ok := s.emitted[keyOf(c.Terms)]
			if !ok {
				continue
			}
			if files[e.State] == "" {
				files[e.State] = "sources/" + c.ID
			}
			c.State, c.Density = files[e.State]+".npy", e.density
			c.XVariance, c.NullifierVariance = e.xVariance, e.nullifierVariance
			if e.Source != nil {
				c.Source, c.SourceNetlist = files[e.State]+".toml", e.Source
			}
		}
	}
}
