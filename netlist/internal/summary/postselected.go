package summary

import (
	"fmt"
	"math"
	"slices"

	"benchgen/internal/result"
	"benchgen/internal/words"
	"benchgen/netlist/internal/ancillas"
	"benchgen/netlist/results"
)

// faithfulness holds what a post-selected bench is judged by: its fidelity on unknown inputs, and those of its opponents.
// Noise would not do, since keeping some shots also changes the input.
type faithfulness struct {
	inputs                 string
	own, gaussian, unitary *results.Estimate
	marks                  *results.Benchmarks
}

// faithfulness is that of the build where the prediction is for a known input, on which a bench can win by passing its ancilla on.
func (a *answerer) faithfulness() (f faithfulness) {
	n := a.noise
	if built := a.bench.Noise; n.Photons == 0 && built != nil && built.Benchmarks != nil {
		n = built
	}
	m := n.Benchmarks
	f = faithfulness{inputs: n.InputName(), marks: m, own: fidelityOf(m.Bench), unitary: fidelityOf(m.Unitary)}
	if m.Flags != "" {
		f.gaussian = higher(fidelityOf(m.Gaussian), m.GaussianFidelity)
	}
	return f
}

// byFidelity reports whether the bench is judged by that: if it is post-selected, or optimised for it.
func (a *answerer) byFidelity() bool {
	return a.bench.Program.Windowed() || a.marks != nil && a.marks.GaussianFidelity != nil
}

func higher(one, other *results.Estimate) *results.Estimate {
	if one == nil || other != nil && other.Value > one.Value {
		return other
	}
	return one
}

func figure(e *results.Estimate) string { return words.WithError(e.Value, e.SE) }

func (a *answerer) againstFidelities() (results.Verdict, string) {
	// searchError is what a longer search might add to an opponent's fidelity, and worthwhile the share of the infidelity that a lead should be.
	const searchError, worthwhile = 5e-4, 0.1
	f := a.faithfulness()
	switch {
	case f.marks.OwnGaussian:
		return results.NoAdvantage, "No advantage: this bench has only Gaussian states, so it is a reference for others to beat."
	case f.own == nil || f.gaussian == nil || f.unitary == nil:
		return results.Undecided, "Not shown: the fidelity of this bench or of its Gaussian opponents cannot be had for these inputs."
	}
	best := *higher(f.gaussian, f.unitary)
	best.SE = math.Hypot(best.SE, searchError)
	opponent := "the best Gaussian bench found"
	if a.bench.Program.Windowed() {
		opponent += ", which may keep as few shots,"
	}
	figures := fmt.Sprintf("on %s its fidelity is %s, against %s for %s and %s for the best Gaussian unitary.",
		f.inputs, figure(f.own), figure(f.gaussian), opponent, figure(f.unitary))
	if resolved(a.GateShare) {
		figures += fmt.Sprintf(" It delivers %.0f %% of the gate's strength.", 100*a.GateShare.Value)
	}
	switch {
	case above(&best, f.own):
		return results.NoAdvantage, "No, this bench shows no advantage: " + figures
	case !above(f.own, &best):
		return results.Undecided, "Not shown, as the difference is within its error: " + figures
	case f.marks.CutShort() != "":
		return results.Undecided, "Not shown, as the search for an opponent was cut short (" + f.marks.CutShort() + "): " + figures
	case len(a.Assumes) > 0:
		return results.Conditional, "Only on paper, with " + a.proviso() + ": " + figures
	case f.own.Value-best.Value < worthwhile*(1-best.Value):
		return results.Advantage, "Yes, in fidelity, but narrowly: " + figures
	}
	return results.Advantage, "Yes, in fidelity: " + figures
}

// filtering says for which inputs a post-selected gate holds.
func (a *answerer) filtering() (sentences []string) {
	if a.noise == nil || a.noise.Selection == nil {
		return nil
	}
	var cases []string
	for _, in := range a.noise.Selection.Inputs {
		figures := fmt.Sprintf("%.2g %% and %.2f", 100*in.Kept, in.Fidelity)
		switch {
		case in.Photons == 0 && in.Mean == 0:
			cases = append(cases, figures+" on vacuum")
		case in.Photons == 1 && in.Mean == 0:
			cases = append(cases, figures+" on unknown inputs of 1 photon")
		case in.Mean == 1.5:
			cases = append(cases, figures+" where the gate's quadrature has a mean of 1.5")
		}
	}
	if cases == nil {
		return nil
	}
	return []string{"The gate holds only for faint inputs, and filters them.", "The share kept and the fidelity are " + listed(cases) + "."}
}

// selectedOutput counts negativity only where the bench also acts as the gate.
func (a *answerer) selectedOutput() string {
	const sure = 3
	if a.noise == nil || a.noise.Selection == nil || a.noise.Selection.WignerMinimum == nil || a.marks == nil || a.marks.OwnGaussian {
		return ""
	}
	w := a.noise.Selection.WignerMinimum
	if !(w.Value+sure*w.SE < 0) {
		return "On vacuum input, no output has a negative Wigner function of its own."
	}
	text := fmt.Sprintf("On vacuum input and with perfect control its Wigner function is negative, down to %.2g, which no Gaussian bench can have", w.Value)
	if a.Verdict != results.Advantage && a.Verdict != results.Conditional {
		return text + "; but that may be the ancilla's own, since on unknown inputs its fidelity does not beat every Gaussian opponent."
	}
	a.NonGaussianOutput = true
	return text + "."
}

func (a *answerer) selectedAdvice() []string {
	if a.marks == nil || a.marks.OwnGaussian || !a.bench.Program.Windowed() || !slices.Contains([]results.Verdict{results.NoAdvantage, results.Undecided}, a.Verdict) {
		return nil
	}
	return []string{"The lead grows with a lower --accept, more --ancilla-photons and a stronger gate; benchgen sweep follows each."}
}

func isGaussian(st *ancillas.State) bool { return st.Kind == ancillas.Gaussian }

// selection gives the numbers that the lab needs to use a post-selected bench.
func (w *writer) selection() {
	if !w.Program.Windowed() {
		return
	}
	if kind := w.Options.Ancillas.Kind; kind != ancillas.Gaussian && w.Design.Target.NonGaussian() && slices.ContainsFunc(w.Design.States, isGaussian) {
		w.find(result.Warning, "no-useful-source", "no heralded source was found that raises the fidelity above a Gaussian ancilla's, so the bench has none",
			"keep fewer shots with --accept, or allow more --ancilla-photons")
	}
	var windows []string
	for i, outcome := range w.Program.Outcomes {
		if window := w.Program.WindowOf(i); window != 0 {
			windows = append(windows, fmt.Sprintf("%s reads within ±%.3g", outcome.ID, window))
		}
	}
	w.fact("Kept", "the shots in which %s, where the vacuum's variance is 1/2; they can be chosen after the run", listed(windows))
	if offsets := w.Netlist.POffset; offsets != nil {
		var shifts []string
		for _, offset := range offsets {
			shifts = append(shifts, fmt.Sprintf("%.3f", offset))
		}
		w.fact("Shift", "the output's p is then shifted by %s, which the figures take off", listed(shifts))
	}
}
