package summary

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"benchgen/components"
	"benchgen/internal/result"
	"benchgen/internal/synth"
	"benchgen/netlist"
	"benchgen/netlist/internal/gains"
	"benchgen/netlist/internal/search"
)

// optimum says what the search for the least noise gained, and how.
func (w *writer) optimum() {
	o := w.Found.Optimum
	if o == nil {
		return
	}
	conditions := "on vacuum input"
	if name := w.Found.Chosen.Objective.InputName; name != "" {
		conditions = "on the input " + name
	}
	if w.Found.Chosen.Objective.Photons > 0 {
		conditions = "on the same inputs"
	}
	if w.Options.Ideal {
		conditions += " without phase jitter"
	}
	site := ""
	if board := w.Options.Board; board.Site != nil || board.Earlier != nil {
		site = ", on a table without your pins or kept layout"
	}
	switch {
	case w.Found.Chosen.Objective.Figure == search.Fidelity:
		w.fact("Optimised", "%s%s", fidelityGained(o), site)
	case o.Unchanged:
		w.fact("Optimised", "no design was found with less noise than the default's %s", conditions)
		return
	case o.Found == nil || o.Default == nil || o.Found.Rough() || o.Default.Rough():
		w.fact("Optimised", "the noise %s scatters too much to compare with the default's", conditions)
	default:
		change := fmt.Sprintf("%.1f %% less noise", 100*(1-o.Found.Judged().Value/o.Default.Judged().Value))
		if o.Found.Judged().Value > o.Default.Judged().Value {
			change = fmt.Sprintf("%.1f %% more noise", 100*(o.Found.Judged().Value/o.Default.Judged().Value-1))
		}
		if o.DefaultBreaks {
			change += ", but the default breaks a limit"
		}
		w.fact("Optimised", "%s; a separate run %s gave %s against the default design's %s%s", change, conditions, snu(judged(o.Found)), snu(judged(o.Default)), site)
	}
	w.fact("Choices", "%s", strings.Join(w.choices(), "; "))
	w.jitterLeftOut()
}

func fidelityGained(o *search.Optimum) string {
	found, plain := fidelityOf(o.Found), fidelityOf(o.Default)
	switch {
	case found == nil || plain == nil:
		return "the fidelity cannot be had from these shots, so it could not be optimised"
	case o.Unchanged:
		return "no design was found with a higher fidelity than the default's"
	}
	return fmt.Sprintf("a separate run on the same inputs gave a fidelity of %s against the default design's %s", figure(found), figure(plain))
}

// schemes says how the scheme was chosen, where that was left open.
func (w *writer) schemes() {
	var rows []string
	for _, c := range w.Asked.Circuits {
		rows = append(rows, c.String())
	}
	if rows != nil {
		w.fact("Circuits", "%s", strings.Join(rows, "; "))
	}
}

func (w *writer) choices() []string {
	opt, coupling := w.Options, "svd"
	if opt.Givens {
		coupling = "givens"
	}
	flags := fmt.Sprintf("--strategy %s --coupling %s --delay-medium %s", cmp.Or(opt.Synth.Strategy, synth.Auto), coupling, opt.Hardware.Medium)
	if w.Program.HasSpares() {
		flags += " --readout fixed"
	}
	if opt.Synth.Scheme == synth.OneStage {
		flags = "--delay-medium " + opt.Hardware.Medium
	}
	if opt.Tap != 0 {
		flags = fmt.Sprintf("--tap %g %s", opt.Tap, flags)
	}
	choices := []string{flags}
	if share := opt.Tuning.Pump; share != 0 {
		squeezer := w.Netlist.Components[slices.IndexFunc(w.Netlist.Components, func(c netlist.Component) bool { return c.Kind.Is(components.EmitsSqueezed) })]
		choices = append(choices, fmt.Sprintf("taps' squeezers at %.0f %% of their pump, for %.1f dB", 100*share, squeezer.SqueezingDB))
	}
	fitted, shifted := gains.Corrections(w.Program)
	if fitted {
		choices = append(choices, "gains fitted to unequal losses")
	}
	if shifted {
		choices = append(choices, "mean shift taken out")
	}
	return choices
}

// jitterLeftOut explains an ideal bench whose noise, which counts the locks' jitter, is well above the optimum.
func (w *writer) jitterLeftOut() {
	const marked = 1.1
	if n := w.Noise; w.Options.Ideal && n != nil && n.Full.InputNoise > marked*n.InputNoise {
		w.find(result.Warning, "ideal-jitter", fmt.Sprintf("an ideal bench is optimised without phase jitter, which at this tap multiplies its noise by %.3g", n.Full.InputNoise/n.InputNoise),
			"optimise without --ideal for a bench to build")
	}
}

// assumedOnIdeal says why an ideal bench can be noisier than the same one with losses.
func (w *writer) assumedOnIdeal() {
	n := w.Noise
	if !w.Options.Ideal || n == nil || n.AssumedStates == 0 || n.Benchmarks == nil {
		return
	}
	cause := "the assumed states of this ideal bench are not fitted to the gate as real ones are"
	if w.Found.Optimum == nil && w.Options.AncillaStrength == 0 && len(slices.Collect(w.Program.Rows())) > search.MostTunedIdeal {
		cause = "an ideal bench of this size keeps the paper's couplings, which are not tuned for noise"
	} else if m := n.Benchmarks; m.Gaussian != nil && m.Gaussian.InputNoise >= m.Bench.InputNoise {
		return
	}
	w.find(result.Note, "ideal-states", cause+", so a build with losses may show less noise", "build with --ancillas fock to compare like with like")
}
