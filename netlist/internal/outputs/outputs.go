package outputs

import (
	"cmp"
	"math"
	"slices"

	"benchgen/components"
	"benchgen/internal/ancilla/herald"
	"benchgen/internal/controller/program"
	"benchgen/internal/diag"
	"benchgen/netlist"
	"benchgen/netlist/internal/gains"
	"benchgen/netlist/internal/sim"
	"benchgen/netlist/results"
)

// Options choose the imperfections, and the shots of a circuit that must be sampled.
type Options struct {
	Faults sim.Faults
	Shots  int
	Seed   uint64
	// Brief leaves out what limits each figure.
	Brief bool
}

func look(b sim.Setup, opt Options) (*view, error) {
	v := &view{goal: b.Target.Circuit, accepted: 1, windowed: b.Program.Windowed(), unknownInputs: b.Photons > 0}
	for i, o := range b.Program.Outcomes {
		v.read, v.watches = append(v.read, o.ID), append(v.watches, b.Program.Watches(i))
	}
	var err error
	if linear(b, opt.Faults) {
		err = v.carry(b, opt.Faults)
	} else {
		err = v.sample(b, opt)
	}
	if err == nil && slices.ContainsFunc(slices.Concat(v.covariance...), func(x float64) bool { return !(math.Abs(x) < math.MaxFloat32) }) {
		err = diag.New("the outputs' variances are too large to compute").Fix("lower the gains or the order of the feedforward")
	}
	return v, err
}

func (v *view) carry(b sim.Setup, faults sim.Faults) (err error) {
	if v.light, err = carry(b, faults, false); err != nil {
		return err
	}
	conditioned := v.light
	if len(v.light.counters) > 0 {
		if conditioned, err = carry(b, faults, true); err != nil {
			return err
		}
	}
	v.moments = conditioned.moments()
	return nil
}

func (v *view) sample(b sim.Setup, opt Options) error {
	const fewestKept = 10 * batches
	all, err := sample(b, opt.Faults, max(opt.Shots, fewestKept), opt.Seed)
	if err != nil {
		return err
	}
	kept := 0
	for _, s := range all {
		kept += s.kept
	}
	if kept < fewestKept {
		return diag.New("the windows keep only %d of %d shots", kept, opt.Shots).Fix("widen them, or run benchgen simulate with more --shots")
	}
	for i := range all {
		partial := *v
		partial.moments, partial.accepted = pooled(all, i)
		v.leftOut = append(v.leftOut, &partial)
	}
	v.moments, v.accepted = pooled(all, -1)
	v.kept = keptStates(b, opt.Faults)
	return nil
}

// Predict describes the outputs of a bench whose target is a circuit. Where they cannot be told, the error is a *diag.Error.
func Predict(b sim.Setup, opt Options) (*results.Noise, error) {
	steady := opt
	steady.Faults = sim.Faults{}
	plain, err := look(b, steady)
	if err != nil {
		return nil, err
	}
	full, err := look(b, opt)
	if err != nil {
		return nil, err
	}
	reference, err := look(lossless(b), steady)
	if err != nil {
		reference = nil
	}
	c := &results.Circuit{Inputs: full.goal.Inputs, Outputs: full.goal.Outputs, Figures: full.figures(reference), Exact: full.light != nil}
	full.withErrors(c.Figures)
	out := full.outputs()
	c.Mean, c.Covariance, c.Missing = out.mean, out.covariance, full.missing(c.Figures, b)
	for i, o := range b.Program.Outcomes {
		at := 2*c.Outputs + i
		c.Readings = append(c.Readings, results.Reading{ID: o.ID, Mean: full.mean[at], Variance: full.covariance[at][at]})
	}
	if reference != nil {
		for _, f := range reference.figures(reference) {
			if own := c.Figure(f.ID); own != nil {
				own.Lossless = &f.Value
			}
		}
		c.Doubts = reference.doubts(b)
	}
	if !opt.Brief {
		explain(c, b, opt, reference)
	}
	out = plain.outputs()
	n := &results.Noise{Seed: opt.Seed, Photons: b.Photons, Accepted: 1, Circuit: c, Mean: out.mean, Covariance: out.covariance}
	if full.windowed {
		n.Accepted = full.accepted
	}
	if !c.Exact {
		n.Shots = opt.Shots
	}
	n.MeanSE, n.CovarianceSE = plain.errors()
	return n, nil
}

// errors are those of the outputs' moments, and nil where these are exact.
func (v *view) errors() (mean []float64, covariance [][]float64) {
	if v.leftOut == nil {
		return nil, nil
	}
	se := newMoments(2 * v.goal.Outputs)
	spread := func(of func(*view) float64) float64 {
		var values []float64
		for _, partial := range v.leftOut {
			values = append(values, of(partial))
		}
		return jackknife(values)
	}
	for i := range se.mean {
		se.mean[i] = spread(func(w *view) float64 { return w.mean[i] })
		for j := range se.mean {
			se.covariance[i][j] = spread(func(w *view) float64 { return w.covariance[i][j] })
		}
	}
	return se.mean, se.covariance
}

// changed returns a copy of a bench in which every component, those of its sources too, has been through a function.
// It also reports whether that made any difference.
func changed(b sim.Setup, change func(c *netlist.Component, inSource bool)) (_ sim.Setup, differs bool) {
	figures := func(c *netlist.Component) [5]float64 {
		return [5]float64{c.Efficiency, c.SqueezingDB, c.AntisqueezingDB, c.Theta, c.DarkCounts}
	}
	var copyOf func(n *netlist.Netlist, inSource bool) *netlist.Netlist
	copyOf = func(n *netlist.Netlist, inSource bool) *netlist.Netlist {
		n = new(*n)
		n.Components = slices.Clone(n.Components)
		for i := range n.Components {
			c := &n.Components[i]
			before := figures(c)
			change(c, inSource)
			differs = differs || figures(c) != before
			if source := c.SourceNetlist; source != nil {
				c.SourceNetlist = copyOf(source, true)
				if c.Terms != nil {
					keepPumps(c.SourceNetlist, source)
				}
			}
		}
		return n
	}
	b.Netlist = copyOf(b.Netlist, false)
	if !linear(b, sim.Faults{}) {
		reherald(b.Netlist)
	}
	return b, differs
}

// keepPumps undoes any change of squeezing in the source of a gate's ancilla, whose levels make the state that the controller expects.
func keepPumps(source, designed *netlist.Netlist) {
	for i, before := range designed.Components {
		if c := &source.Components[i]; c.SqueezingDB != before.SqueezingDB {
			c.SqueezingDB, c.AntisqueezingDB = before.SqueezingDB, before.AntisqueezingDB
		}
	}
}

// lossless is the circuit as written, with perfect parts.
func lossless(b sim.Setup) sim.Setup {
	b, _ = changed(b, func(c *netlist.Component, _ bool) {
		c.Efficiency, c.DarkCounts = 1, 0
		if c.Role == netlist.RoleMonitor {
			c.Theta = 0
		}
		if c.Stated.HasLevels() {
			c.SqueezingDB, c.AntisqueezingDB = c.Stated.Levels()
		}
		// What benchgen adds to perform a gate is no part of the circuit as written. The gate undoes its anti-squeezing.
		if (c.Role == netlist.RoleTap || c.Role == netlist.RoleReadout) && c.Kind.Is(components.EmitsSqueezed) {
			c.SqueezingDB, c.AntisqueezingDB = math.Inf(1), 0
		}
		if c.Terms != nil {
			c.XVariance, c.NullifierVariance, c.Density, c.SourceNetlist = 1, 0, nil, nil
		}
	})
	b.Program = gains.Forget(b.Netlist, b.Program)
	return b
}

// remedy is one way to improve a bench, under the name of what it takes away.
type remedy struct {
	cause, change string
	act           func(c *netlist.Component, inSource bool)
}

func withoutLoss(in func(c *netlist.Component, inSource bool) bool) func(*netlist.Component, bool) {
	return func(c *netlist.Component, inSource bool) {
		if in(c, inSource) {
			c.Efficiency = 1
		}
	}
}

func ofKinds(traits ...components.Trait) func(*netlist.Component, bool) bool {
	return func(c *netlist.Component, _ bool) bool { return slices.ContainsFunc(traits, c.Kind.Is) }
}

var remedies = []remedy{
	{"finite squeezing", "3 dB more squeezing", func(c *netlist.Component, _ bool) {
		if c.Kind.Is(components.EmitsSqueezed) {
			c.SqueezingDB, c.AntisqueezingDB = c.SqueezingDB+3, c.AntisqueezingDB+3
		}
	}},
	{"impure squeezers", "pure squeezers", func(c *netlist.Component, _ bool) { c.AntisqueezingDB = c.SqueezingDB }},
	{"loss in paths and delays", "lossless paths", withoutLoss(ofKinds(components.Transmits, components.EmitsState))},
	{"the homodynes' efficiency", "perfect homodynes", withoutLoss(ofKinds(components.ReadsQuadrature))},
	{"loss in other optics", "lossless optics", withoutLoss(ofKinds(components.Mixes, components.Rotates, components.Displaces, components.EmitsSqueezed))},
	{"the heralded mode's overlap", "a perfect overlap", withoutLoss(func(c *netlist.Component, inSource bool) bool { return inSource && c.Kind.Is(components.Delivers) })},
	{"the counters' loss and dark counts", "perfect counters", func(c *netlist.Component, _ bool) {
		if c.Kind.Is(components.CountsPhotons) {
			c.Efficiency, c.DarkCounts = 1, 0
		}
	}},
	{"the stated losses", "none of the stated losses", func(c *netlist.Component, _ bool) {
		if c.Role == netlist.RoleLoss || c.Role == netlist.RoleMonitor {
			c.Theta = 0
		}
	}},
}

// explain tries each remedy, on the same random numbers, and ranks them for each figure.
func explain(c *results.Circuit, b sim.Setup, opt Options, reference *view) {
	try := func(r remedy, bench sim.Setup, opt Options) {
		v, err := look(bench, opt)
		if err != nil {
			return
		}
		for _, f := range v.figures(reference) {
			if own := c.Figure(f.ID); own != nil && own.Better != results.Neither {
				own.Changes = append(own.Changes, results.CircuitChange{Cause: r.cause, Change: r.change, Value: f.Value})
			}
		}
	}
	aware := slices.ContainsFunc(b.Program.Outcomes, func(o program.Outcome) bool { return o.Gain != 1 })
	for _, r := range remedies {
		bench, differs := changed(b, r.act)
		if tuned, err := gains.Retune(bench.Netlist, bench.Program); aware && err == nil {
			bench.Program = tuned
		}
		if differs {
			try(r, bench, opt)
		}
	}
	if opt.Faults.Jitter > 0 || opt.Faults.PhaseNoise {
		steady := opt
		steady.Faults.Jitter, steady.Faults.PhaseNoise = 0, false
		try(remedy{cause: "phase jitter", change: "steady phases"}, b, steady)
	}
	if opt.Faults.Leak > 0 {
		tight := opt
		tight.Faults.Leak = 0
		try(remedy{cause: "splitter leakage", change: "no leakage"}, b, tight)
	}
	for i := range c.Figures {
		rank(&c.Figures[i])
	}
}

func rank(f *results.CircuitFigure) {
	const noticeable = 1e-4
	gain := func(c results.CircuitChange) float64 { return float64(f.Better) * (c.Value - f.Value) }
	slices.SortStableFunc(f.Changes, func(a, b results.CircuitChange) int { return cmp.Compare(gain(b), gain(a)) })
	if len(f.Changes) > 0 && gain(f.Changes[0]) > max(noticeable, f.SE) {
		f.LimitedBy = f.Changes[0].Cause
	}
}

// reherald gives ancillas the states of their changed sources, which shots are drawn from. One that has none keeps its own.
func reherald(n *netlist.Netlist) {
	for i := range n.Components {
		c := &n.Components[i]
		if c.SourceNetlist == nil {
			continue
		}
		if made, err := herald.Herald(c.SourceNetlist); err == nil {
			c.Density = made.Density
		}
	}
}
