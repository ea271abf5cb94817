package assess

import (
	"fmt"
	"math"

	"benchgen/internal/words"
	"benchgen/netlist/internal/noise"
	"benchgen/netlist/results"
)

// judgesByFidelity is for a bench that has a limit.
func (l Lab) judgesByFidelity(limit *noise.Limit) bool {
	return l.Program.Windowed() || limit.ByFidelity
}

// judge sets the bench as built against the Gaussian limit, whose bench gets the measured parts too.
func (l Lab) judge(a *results.AsBuilt, opt NoiseOptions) error {
	limit, err := l.portrayLimit(opt.Limit, l.Photons, opt)
	if err != nil {
		return err
	}
	// Another family's bench may have had the highest fidelity, and is not at hand to be given the parts.
	if highest := opt.Limit.Fidelity; highest != nil && limit.Fidelity != nil && highest.Value > limit.Fidelity.Value {
		limit.Fidelity = highest
	}
	a.Opponent = limit
	a.Leads, a.Verdict = standing(&a.Built, limit, l.judgesByFidelity(opt.Limit))
	if a.Leads && opt.Limit.CutShort() {
		a.Verdict += " The search for that limit was cut short, so the true one may be harder to beat."
	}
	return nil
}

func standing(built, limit *results.Performance, byFidelity bool) (leads bool, sentence string) {
	marks := results.Benchmarks{Bench: markOf(built), Gaussian: markOf(limit)}
	lead, se := marks.Advantage()
	figure, own, other, unit := "noise", &built.InputNoise, &limit.InputNoise, words.SNU
	if byFidelity && built.Fidelity != nil && limit.Fidelity != nil {
		figure, own, other, unit = "fidelity", built.Fidelity, limit.Fidelity, ""
		lead, se = own.Value-other.Value, math.Hypot(own.SE, other.SE)
	}
	var outcome string
	switch {
	case lead > results.ToldApart*se:
		leads, outcome = true, "it beats the Gaussian limit"
	case lead < -results.ToldApart*se:
		outcome = "it shows no advantage"
	default:
		outcome = "it cannot be told from the Gaussian limit"
	}
	sentence = fmt.Sprintf("As built, %s: its %s is %s, and the limit's with the measured parts is %s.",
		outcome, figure, words.Quantity(own.Value, own.SE, unit), words.Quantity(other.Value, other.SE, unit))
	if figure == "noise" && marks.WeaknessCharge() > 1 {
		sentence += " It delivers less of the gate than that bench, which is counted against it."
	}
	return leads, sentence
}

func markOf(p *results.Performance) *results.Mark {
	m := &results.Mark{InputNoise: p.InputNoise.Value, InputNoiseSE: p.InputNoise.SE}
	if p.GateShare != nil {
		m.GateShare, m.GateShareSE = p.GateShare.Value, p.GateShare.SE
	}
	return m
}
