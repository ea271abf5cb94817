package assess

import (
	"cmp"
	"math"
	"slices"

	"benchgen/internal/result"
	"benchgen/internal/synth"
	"benchgen/netlist/internal/ancillas"
	"benchgen/netlist/internal/design"
	"benchgen/netlist/internal/noise"
	"benchgen/netlist/internal/sim"
	"benchgen/netlist/internal/task"
	"benchgen/netlist/results"
)

const (
	// mostContested is the most ancilla modes of a bench that is designed again to beat a Gaussian one. With more, that takes many seconds.
	mostContested = 3
	// withinReach is the most that a bench can lose by and still win with a few more photons.
	withinReach = 1.15
	// mostScatter is the relative standard error above which the verdict could not show what a few photons gain.
	mostScatter = 0.04
	// A choice takes this many times a verdict's shots, so that it seldom rests on luck.
	choiceShots = 3
)

// Search is design.Search for the least noise, followed by what the spec leaves open. States that beat Gaussian ones do not
// always make a bench that does. It then tries the Gaussian benchmark's strategy, if that takes no more modes, and then more photons.
// The options that it returns are those of the design.
func Search(t *task.Task, opt Options) (*design.Design, Options, error) {
	if opt.Goal != nil {
		return optimised(t, opt)
	}
	first, err := design.Search(t, opt.Options, opt.objective())
	if err != nil || !contested(first, opt.Ancillas) {
		return first, opt, err
	}
	counts := opt.strategies(t)
	if opt.rival = gaussianBenchmark(t, counts, opt, quickDevices); opt.rival == nil {
		return first, opt, nil
	}
	fair, start := opt, first
	if fair.Feedforward = design.Unbiased; cmp.Or(opt.Feedforward, design.Unbiased) != design.Unbiased {
		if start, err = design.Search(t, fair.Options, opt.objective()); err != nil {
			return nil, opt, err
		}
	}
	best := contest{t, rate(opt.rival.Bench, opt)}.winner(entrant{start, fair, rate(start.Simulated(), opt)}, counts)
	if best.Design == start {
		return first, opt, nil
	}
	opt.Synth, opt.Ancillas, opt.outdone = best.opt.Synth, best.opt.Ancillas, true
	if start != first {
		best.Design, err = design.Search(t, opt.Options, opt.objective())
	}
	return best.Design, opt, err
}

// contested reports whether a design's states were chosen freely, and may fail to beat a Gaussian bench.
// A lone cubic state adds its nullifiers' noise and nothing else, so its nonlinear squeezing settles the matter.
func contested(d *design.Design, asked ancillas.Request) bool {
	modes := 0
	for _, st := range d.States {
		if st.Kind != ancillas.Heralded && st.Kind != ancillas.Fock || st.Count == 1 && len(d.States) == 1 && st.Shape.Degree() == 3 {
			return false
		}
		modes += st.Count * st.Ports()
	}
	return modes > 0 && modes <= mostContested && asked.Lab == nil
}

// mark is a noise with the standard error that a verdict on it would have. It is NaN where there is none.
type mark struct{ noise, se float64 }

// rate uses other random numbers than the verdict does, so that the choice cannot flatter that.
func rate(bench sim.Setup, opt Options) mark {
	shots := choiceShots * markShots(bench)
	faults := design.Faults(bench, opt.Hardware)
	errs := noise.Errors(noise.Drawn(bench, shots), faults, sim.Sampling{Shots: shots, Seed: ^opt.Seed})
	return mark{errs.InputNoise, errs.InputNoiseSE * math.Sqrt(choiceShots)}
}

type entrant struct {
	*design.Design
	opt  Options
	mark mark
}

type contest struct {
	task     *task.Task
	gaussian mark
}

// below reports whether m is lower than another by so many standard errors.
func (m mark) below(other mark, errors float64) bool {
	return other.noise-m.noise > errors*math.Hypot(m.se, other.se)
}

// winner is the first entrant that beats the Gaussian mark, or else the last that was clearly better than those before.
func (c contest) winner(best entrant, counts *result.Comparison) entrant {
	if !(c.gaussian.se < mostScatter*c.gaussian.noise) {
		return best
	}
	// Two errors more than a verdict asks for, since both that and this choice scatter.
	wins := func(e entrant) bool { return e.mark.below(c.gaussian, results.ToldApart+2) }
	next, ownPhotons := best.opt, best.opt.Ancillas.Photons > 0
	try := func() {
		if e, ok := c.enter(next, best); ok && (wins(e) || e.mark.below(best.mark, results.ToldApart)) {
			best = e
		}
	}
	free := cmp.Or(next.Synth.Strategy, synth.Auto) == synth.Auto
	if strategy := next.rival.Strategy; free && !wins(best) && strategy != StrategyOf(best.Design) && tied(counts, strategy) {
		next.Synth.Strategy = strategy
		try()
	}
	next = best.opt
	fewest, most := ancillas.PhotonRange(best.States)
	for next.Ancillas.Photons = fewest + 1; !ownPhotons && next.Ancillas.Photons <= most; next.Ancillas.Photons++ {
		if wins(best) || !(best.mark.noise < withinReach*c.gaussian.noise) {
			break
		}
		try()
	}
	return best
}

// tied reports whether a strategy can be built with as few non-Gaussian modes as the chosen one.
func tied(counts *result.Comparison, strategy string) bool {
	return slices.ContainsFunc(counts.Strategies, func(s result.StrategyCount) bool {
		return s.Strategy == strategy && s.Buildable && *s.Modes <= *counts.Chosen().Modes
	})
}

// enter designs and rates a bench, unless that gives up a source that the holder has, or a real state.
func (c contest) enter(opt Options, holder entrant) (e entrant, ok bool) {
	d, err := design.Search(c.task, opt.Options, opt.objective())
	has := func(d *design.Design, kind ancillas.Kind) bool {
		return slices.ContainsFunc(d.States, func(st *ancillas.State) bool { return st.Kind == kind })
	}
	if err != nil || opt.Bounds.Check(d) != nil || has(d, ancillas.Assumed) || has(d, ancillas.Fock) && !has(holder.Design, ancillas.Fock) {
		return e, false
	}
	return entrant{d, opt, rate(d.Simulated(), opt)}, true
}
