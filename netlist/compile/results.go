package compile

import (
	"encoding/json"
	"slices"

	"benchgen/internal/result"
	"benchgen/netlist/internal/layout"
	"benchgen/netlist/internal/summary"
	"benchgen/netlist/results"
)

// Facts are the headline figures, as the summary and the report show them, and then results.FiguresGroup.
// Like the other results, they are the caller's own copy, and nil for a folder that does not store them.
func (b *Bench) Facts() []results.Fact {
	if r := result.Of(b); r.Facts != nil {
		return slices.Concat(r.Facts, summary.Figures(r, b.target))
	}
	return nil
}

// Answer has the figures and sentences that open the summary. It is nil for a folder that does not store its results.
func (b *Bench) Answer() *results.Answer {
	if r := result.Of(b); r.Facts != nil {
		return summary.Answer(r, b.target, r.Noise)
	}
	return nil
}

// Findings are the notes and warnings about the bench. The rule hopeless marks one that could not show its gate.
func (b *Bench) Findings() []results.Finding {
	findings := slices.Clone(result.Of(b).Findings)
	for i := range findings {
		findings[i].Components = slices.Clone(findings[i].Components)
	}
	return findings
}

// Loss is the loss budget.
func (b *Bench) Loss() *results.Loss { return result.Of(b).Budget.Public() }

// BOM is the bill of materials.
func (b *Bench) BOM() *results.BOM { return result.Of(b).BOM.Public() }

// Layout says where the parts stand.
func (b *Bench) Layout() *results.Layout {
	r := result.Of(b)
	l := r.Layout.Public()
	if l != nil && r.Hardware != nil {
		l.StepMM = layout.StepMM(r.Layout.Board, r.Hardware)
	}
	return l
}

// Noise is the short prediction that was made with the design. Where it is nil a finding says why. Simulate takes more shots.
func (b *Bench) Noise() (n *Noise) {
	// JSON holds all of a Noise, so this copy stays whole as it gains fields.
	if data, err := json.Marshal(result.Of(b).Noise); err != nil || json.Unmarshal(data, &n) != nil {
		return nil
	}
	return n
}
