package summary

import (
	"fmt"
	"math"
	"strings"

	"benchgen/components"
	"benchgen/internal/result"
	"benchgen/netlist/internal/target"
	"benchgen/optics/gate"
)

// trotter says how the gate was split, what was assumed, and whether more steps would pay.
func (w *writer) trotter() {
	if w.Design.Target.Gate == nil {
		return
	}
	a := w.Design.Target.Gate.Approximation
	if a == nil {
		if w.Asked.Trotter {
			w.find(result.Note, "trotter-unused", "the gate is built exactly, so the Trotter options have no effect", "leave them out")
		}
		return
	}
	w.fact("Splitting", "%s", a)
	if len(a.Assumed) > 0 {
		w.find(result.Note, "trotter-defaults", "the bench approximates the gate, assuming "+strings.Join(a.Assumed, " and "),
			"set your own under [trotter] in the spec, or with --trotter-error, --trotter-cutoff or --trotter-steps")
	}
	if !a.Known {
		w.find(result.Warning, "trotter-error-unknown",
			"nothing is known of how well the steps approximate the gate: the light spreads over too many Fock states to simulate",
			"build a weaker gate, or one of fewer modes, to see how the error falls with the steps")
	} else if a.Error > target.RoughError {
		w.find(result.Warning, "trotter-error-large", fmt.Sprintf("even with perfect parts the output may be %g from the gate's, where 1.4 is an orthogonal state", a.Error),
			"use more steps, or give an error in place of steps")
	}
	if a.Error <= target.RoughError {
		if path := w.Budget.Lossiest(components.Admits, components.Delivers); path != nil {
			if message, remedy := weighSteps(a, path.Typical); message != "" {
				w.find(result.Warning, "trotter-loss", message, remedy)
			}
		}
	}
}

// weighSteps returns a warning if one more step would cost more fidelity through loss than it gains.
//
// Splitting costs at most the square of its error. Loss costs a single photon the share of light that is lost, which
// grows with the steps. Noise from the squeezers and ancillas only adds to that.
func weighSteps(a *gate.Approximation, loss result.Loss) (message, remedy string) {
	errorAt := func(steps int) float64 { return a.Error * math.Pow(float64(a.Steps)/float64(steps), float64(a.Order)) }
	fidelity := func(steps int) float64 {
		return (1 - errorAt(steps)*errorAt(steps)) * math.Pow(loss.Efficiency(), float64(steps)/float64(a.Steps))
	}
	if loss == 0 || fidelity(a.Steps+1) > fidelity(a.Steps) {
		return "", ""
	}
	best := a.Steps
	for best > 1 && errorAt(best-1) <= target.RoughError && fidelity(best-1) > fidelity(best) {
		best--
	}
	message = fmt.Sprintf("loss swamps the gain from more Trotter steps: the state loses %v on its way through, "+
		"while splitting costs it at most %.2g %% of fidelity", loss, 100*a.Error*a.Error)
	switch {
	case best == a.Steps:
		return message, "add no steps until the loss is lower"
	case fidelity(best) < 0.25:
		return message, "lower the loss or weaken the gate; fewer steps alone would still lose most of the state"
	}
	return message, fmt.Sprintf("try --trotter-order %d --trotter-steps %d in place of %d, or lower the loss", a.Order, best, a.Steps)
}
