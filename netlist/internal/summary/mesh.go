package summary

import (
	"fmt"
	"strings"

	"benchgen/internal/input/units"
	"benchgen/internal/result"
	"benchgen/internal/words"
	"benchgen/netlist/internal/meshbench"
	"benchgen/netlist/internal/noise"
)

func (w *writer) mesh() {
	if m := w.Task.Mesh; m != nil {
		w.subject(m.Fitted.Facts[0].Name, "%s", m.Fitted.Facts[0].Value)
		w.add(m.Fitted.Facts[1:]...)
		w.fact("Mesh", "%s, %s deep", strings.ToUpper(m.Scheme[:1])+m.Scheme[1:], words.Counted(m.Depth, "splitter"))
	}
}

func (w *writer) rateLeaks(basis *result.Basis) {
	extinctionDB := noise.ExtinctionDB(w.Hardware)
	if extinctionDB == 0 {
		return
	}
	basis.LeakyFidelity = meshbench.LeakyFidelity(w.Netlist, units.FromDB(extinctionDB))
	basis.Unshifted, _ = meshbench.Unshifted(w.Netlist) // its light has been followed before
}

// meshLeaks says what the extinction costs, and before anything is ordered whether a calibration can win that back.
func (a *answerer) meshLeaks() (sentences []string) {
	const worthNote = 0.9995
	if fidelity := a.basis.LeakyFidelity; fidelity > 0 && fidelity < worthNote {
		sentences = append(sentences, fmt.Sprintf("Uncorrected, that extinction would leave a fidelity of about %.3f.", fidelity))
	}
	if count := a.basis.Unshifted; count > 0 {
		sentences = append(sentences, fmt.Sprintf("No calibration can correct the leaks of %s without a phase shifter: --shifters all adds them to the order.", words.Counted(count, "splitter")))
	}
	return sentences
}
