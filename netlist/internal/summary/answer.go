package summary

import (
	"cmp"
	"slices"
	"strings"

	"benchgen/components"
	"benchgen/internal/result"
	"benchgen/internal/words"
	"benchgen/netlist/internal/rates"
	"benchgen/netlist/internal/target"
	"benchgen/netlist/results"
)

// noNoise is the most that rounding leaves of a noise of 0.
const noNoise = 1e-12

// answerer works from a bench's stored results alone, so that a folder of any age gets the same words.
type answerer struct {
	results.Answer
	bench *result.Bench
	basis result.Basis
	goal  *target.Target
	// These are nil where there is no prediction, and marks also where there is no gate.
	noise *results.Noise
	own   *results.Mark
	marks *results.Benchmarks
	// These are Noise, GaussianLimit and NoGateNoise without any idle modes.
	headline, limit, noGate *results.Estimate
}

// Answer sums up a bench by a prediction of its noise, which may be nil.
func Answer(b *result.Bench, goal *target.Target, n *results.Noise) *results.Answer {
	return &newAnswerer(b, goal, n).Answer
}

// Explain gives a prediction its answer and its verdict.
func Explain(b *result.Bench, goal *target.Target, n *results.Noise) {
	if n == nil {
		return
	}
	n.Answer = Answer(b, goal, n)
	var sentences []string
	for _, fact := range n.Answer.Facts {
		sentences = append(sentences, fact.Value)
	}
	n.Verdict = strings.Join(sentences, " ")
}

func newAnswerer(b *result.Bench, goal *target.Target, n *results.Noise) *answerer {
	a := &answerer{bench: b, basis: *cmp.Or(b.Basis, &result.Basis{}), goal: goal, noise: n}
	if goal.Circuit != nil {
		a.answerCircuit()
		return a
	}
	if n != nil {
		a.own, a.marks = n.Headline(), n.Benchmarks
		a.figures()
	}
	if b.Budget != nil {
		a.SignalLossDB = new(b.Budget.Signal().DB())
	}
	if a.basis.Transmission > 0 {
		a.MatrixFidelity = new(a.basis.MatrixFidelity)
	}
	a.rates()
	a.assumptions()
	var verdict string
	a.Verdict, verdict = a.verdict()
	a.say("verdict", "Verdict", verdict)
	a.say("how_well", "How well", a.howWell()...)
	a.say("how_often", "How often", a.howOften()...)
	a.say("inputs", "Its inputs", a.filtering()...)
	a.say("brightness", "Brightness", a.brightness()...)
	a.say("output", "Its output", a.output(), a.selectedOutput())
	a.say("better", "To do better", append(a.advice(), a.selectedAdvice()...)...)
	a.say("limited_by", "Limited by", a.limits()...)
	a.say("caution", "Caution", a.cautions()...)
	return a
}

func (a *answerer) say(id, name string, sentences ...string) {
	sentences = slices.DeleteFunc(sentences, func(s string) bool { return s == "" })
	if len(sentences) > 0 {
		a.Facts = append(a.Facts, results.Fact{ID: id, Name: name, Value: strings.Join(sentences, " "), Group: results.LeadGroup})
	}
}

func (a *answerer) figures() {
	n, own := a.noise, a.own
	a.Noise, a.Fidelity = &results.Estimate{Value: n.ToSNU() * own.InputNoise, SE: n.ToSNU() * own.InputNoiseSE}, fidelityOf(own)
	share := results.MeanSquares{GateShare: own.GateShare, GateShareSE: own.GateShareSE}
	if own.GateShare == 0 {
		share = n.Full
	}
	if share.KnowsGateShare() {
		a.GateShare = &results.Estimate{Value: share.GateShare, SE: share.GateShareSE}
	}
	if m := a.marks; m != nil {
		a.GaussianLimit, a.NoGateNoise, a.NoGateFidelity = noiseOf(m.Gaussian), noiseOf(m.NoGate), fidelityOf(m.NoGate)
		a.GaussianLimitFlags, a.UnitaryNoise, a.UnitaryFidelity = m.Flags, noiseOf(m.Unitary), fidelityOf(m.Unitary)
		a.limit, a.noGate = judged(m.Gaussian), judged(m.NoGate)
	}
	a.headline, a.Brightness = a.Noise, a.bench.Brightness
	if own.ActiveNoise != nil {
		a.headline, a.ActiveNoise, a.ActiveGaussianLimit = own.ActiveNoise, own.ActiveNoise, a.limit
		for _, mode := range a.goal.Idle() {
			a.IdleModes = append(a.IdleModes, mode+1)
		}
	}
	if own.Rough() || own.InputNoise < noNoise {
		return // a few shots would rank the causes
	}
	if len(n.Causes) > 0 {
		a.LimitedBy = n.Causes[0].Name
	}
	// Upgrades are tried on fewer shots than the headline has, and one wild shot among those would choose the best.
	if len(n.Upgrades) > 0 && !words.Rough(n.Full.InputNoise, n.Full.InputNoiseSE) && n.Upgrades[0].InputNoise < n.Full.InputNoise {
		a.BestUpgrade = n.Upgrades[0].Name
	}
}

func noiseOf(m *results.Mark) *results.Estimate {
	if m == nil {
		return nil
	}
	return &results.Estimate{Value: m.InputNoise, SE: m.InputNoiseSE}
}

func judged(m *results.Mark) *results.Estimate {
	if m == nil {
		return nil
	}
	return new(m.Judged())
}

func fidelityOf(m *results.Mark) *results.Estimate {
	if m == nil || m.Fidelity == nil {
		return nil
	}
	return &results.Estimate{Value: *m.Fidelity, SE: *m.FidelitySE}
}

func snu(e *results.Estimate) string { return words.Quantity(e.Value, e.SE, words.SNU) }

func resolved(e *results.Estimate) bool { return e != nil && words.Resolved(e.Value, e.SE) }

// unsourced counts the non-Gaussian states that the bench does not herald.
func (a *answerer) unsourced() (count int) {
	flow := a.bench.Flow()
	for i := range flow.Components {
		c := &flow.Components[i]
		if vacuum := c.Density != nil && c.Density.Cutoff == 1; c.Kind.Is(components.EmitsState) && c.SourceNetlist == nil && !vacuum {
			count++
		}
	}
	return count
}

func (a *answerer) heralding() *results.Heralding {
	if a.noise == nil {
		return nil
	}
	return a.noise.Heralding
}

func (a *answerer) rates() {
	clock, h := a.basis.Clock, a.heralding()
	if h != nil {
		clock = h.ShotClock
	}
	if clock.ShotRateHz > 0 && a.goal.Real == nil {
		a.ShotRateHz = new(clock.ShotRateHz)
	}
	switch {
	case a.unsourced() > 0:
	case h != nil:
		a.EventRateHz = new(h.GoodRateHz)
		if h.Demonstration != nil && h.Demonstration.Seconds != nil && !a.unlike() {
			a.SecondsToShow = new(*h.Demonstration.Seconds)
		}
	case a.ShotRateHz != nil && a.noise != nil:
		a.EventRateHz = new(clock.ShotRateHz * clock.Duty * a.noise.Accepted)
	}
}

func (a *answerer) assumptions() {
	a.Assumes = []results.Assumption{}
	assume := func(holds bool, what results.Assumption) {
		if holds {
			a.Assumes = append(a.Assumes, what)
		}
	}
	flow := a.bench.Flow()
	assume(!slices.ContainsFunc(flow.Components, isLossy), results.NoLoss)
	assume(slices.ContainsFunc(flow.Components, isAssumed), results.AssumedStates)
	assume(a.basis.Unmade, results.NoSource)
	assume(a.GaussianLimit != nil && a.marks.CutShort() != "", results.EasyLimit)
	assume(a.goal.Gate != nil && a.goal.Gate.Approximation != nil && a.goal.Gate.Approximation.Error > target.RoughError, results.RoughSteps)
	assume(a.heralding() != nil && a.heralding().GoodRateHz < rates.LeastUsefulHz, results.RareEvents)
	assume(len(a.brokenRules()) > 0, results.BrokenRule)
}

// brokenRules names those of the findings that withhold a Yes.
func (a *answerer) brokenRules() (rules []string) {
	for _, f := range a.bench.Findings {
		if f.WithholdsYes && !slices.Contains(rules, f.Rule) {
			rules = append(rules, f.Rule)
		}
	}
	return rules
}
