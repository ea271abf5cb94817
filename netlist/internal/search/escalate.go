package search

import (
	"cmp"
	"math"
	"slices"

	"benchgen/internal/result"
	"benchgen/internal/synth"
	"benchgen/netlist/internal/ancillas"
	"benchgen/netlist/internal/assess"
	"benchgen/netlist/internal/design"
	"benchgen/netlist/internal/noise"
	"benchgen/netlist/internal/sim"
	"benchgen/netlist/results"
)

const (
	// mostEscalated is the most ancilla modes of a bench that is designed again to beat its reference. With more, that takes many seconds.
	mostEscalated = 3
	// withinReach is the most that a bench can lose by and still win with a few more photons.
	withinReach = 1.15
	// mostScatter is the relative standard error above which the verdict could not show what a few photons gain.
	mostScatter = 0.04
)

// simplest is the design of the fewest modes and photons. States that beat Gaussian ones do not always make a bench that does.
// It then escalates: to the strategy of its reference, if that takes no more modes, and then to more photons.
func (s *searcher) simplest() (*Result, error) {
	first, err := s.firstDesign()
	if err != nil {
		return nil, err
	}
	found := &Result{Design: first, Chosen: s.Request}
	var gaussian *reference
	if mayEscalate(first, s.Ancillas) {
		gaussian = s.reference()
	}
	if gaussian == nil {
		s.log.add("%s: taken as asked for, with the couplings that add the least noise", describe(first.Options()))
		return found, nil
	}
	start := entrant{Design: first, opt: s.Options}
	start.opt.Feedforward = design.Unbiased
	unbiased := cmp.Or(s.Feedforward, design.Unbiased) == design.Unbiased
	if !unbiased {
		if start.Design, err = s.direct(start.opt); err != nil {
			return nil, err
		}
	}
	start.noise = s.verdictNoise(start.Simulated())
	best := s.escalated(start, gaussian)
	if best.Design == start.Design {
		return found, nil
	}
	found.Design, found.Escalated = best.Design, true
	found.Chosen.Synth, found.Chosen.Ancillas = best.opt.Synth, best.opt.Ancillas
	if !unbiased {
		found.Design, err = s.direct(found.Chosen.Options)
	}
	return found, err
}

// mayEscalate reports whether a design's states were chosen freely, and may fail to beat a Gaussian bench.
// A lone cubic state adds its nullifiers' noise and nothing else, so its nonlinear squeezing settles the matter.
func mayEscalate(d *design.Design, asked ancillas.Request) bool {
	if d.Target.Gate == nil {
		return false
	}
	modes := 0
	for _, st := range d.States {
		if st.Kind != ancillas.Heralded && st.Kind != ancillas.Fock || st.Count == 1 && len(d.States) == 1 && st.Shape.Degree() == 3 {
			return false
		}
		modes += st.Count * st.Ports()
	}
	return familyOf(d.Options()).coupled && modes > 0 && modes <= mostEscalated && asked.Lab == nil
}

// verdictNoise has the standard error that a verdict would have, but other random numbers, so that the choice cannot flatter that.
// It is NaN where there is no figure.
func (s *searcher) verdictNoise(bench sim.Setup) results.Estimate {
	bench.Photons = s.Objective.Photons
	shots := assess.VerdictShots(bench)
	errs := noise.Errors(noise.Drawn(bench, shots), rankingFaults(bench, s.Hardware), sim.Sampling{Shots: shots, Seed: s.Objective.seed(plainStream)})
	return errs.Judged()
}

// entrant is a design with the choices that were asked of it.
type entrant struct {
	*design.Design
	opt   design.Options
	noise results.Estimate
}

// below reports whether one figure is lower than another by so many standard errors.
func below(one, other results.Estimate, errors float64) bool {
	return other.Value-one.Value > errors*math.Hypot(one.SE, other.SE)
}

// escalated is the first entrant that beats the reference, or else the last that was clearly better than those before.
func (s *searcher) escalated(best entrant, ref *reference) entrant {
	gaussian := s.verdictNoise(ref.bench)
	s.log.add("%s: %.4g, against %.4g for the same circuit with Gaussian ancillas", describe(best.opt), best.noise.Value, gaussian.Value)
	if !(gaussian.SE < mostScatter*gaussian.Value) {
		s.log.add("it is kept: the noise scatters too much to show what other states would gain")
		return best
	}
	// Two errors more than a verdict asks for, since both that and this choice scatter.
	wins := func(e entrant) bool { return below(e.noise, gaussian, results.ToldApart+2) }
	try := func(opt design.Options) {
		e, ok := s.enter(opt, best)
		if ok && (wins(e) || below(e.noise, best.noise, results.ToldApart)) {
			best = e
		}
	}
	next, ownPhotons := best.opt, best.opt.Ancillas.Photons > 0
	free := cmp.Or(next.Synth.Strategy, synth.Auto) == synth.Auto
	if free && !wins(best) && ref.strategy != best.Strategy() && tied(s.strategies(), ref.strategy) {
		next.Synth.Strategy = ref.strategy
		try(next)
	}
	next = best.opt
	fewest, most := ancillas.PhotonRange(best.States)
	for photons := fewest + 1; !ownPhotons && photons <= most; photons++ {
		if wins(best) || !(best.noise.Value < withinReach*gaussian.Value) {
			break
		}
		next.Ancillas.Photons = photons
		try(next)
	}
	if wins(best) {
		s.log.add("%s wins: it is the simplest that clearly beats Gaussian ancillas", describe(best.opt))
	} else {
		s.log.add("%s wins: none clearly beats Gaussian ancillas, and none is clearly better than this", describe(best.opt))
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
func (s *searcher) enter(opt design.Options, holder entrant) (e entrant, ok bool) {
	d, err := s.direct(opt)
	has := func(d *design.Design, kind ancillas.Kind) bool {
		return slices.ContainsFunc(d.States, func(st *ancillas.State) bool { return st.Kind == kind })
	}
	if err != nil || s.Limits.Check(d, s.Objective) != nil || has(d, ancillas.Assumed) || has(d, ancillas.Fock) && !has(holder.Design, ancillas.Fock) {
		s.log.add("%s: ruled out, as it cannot be built within the limits with states that are as easy to come by", describe(opt))
		return e, false
	}
	e = entrant{d, opt, s.verdictNoise(d.Simulated())}
	s.log.add("%s: %.4g", describe(opt), e.noise.Value)
	return e, true
}
