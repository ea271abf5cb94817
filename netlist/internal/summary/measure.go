package summary

import (
	"fmt"
	"math"
	"strings"

	"benchgen/internal/controller/program"
	"benchgen/internal/words"
)

func (w *writer) measurement() {
	if w.Task.Target.OfX == nil {
		return
	}
	p := w.Task.Program
	w.subject("Measures", "%s on %s; benchgen control turns readings into results", words.Counted(len(p.Results), "operator"), words.Counted(w.Task.Draft.Modes, "mode"))
	w.fact("Read as", "%s", abridged(strings.Join(w.Task.Read, "; ")))
	w.formulas(p)
}

// formulas spells out the post-processing where it is short enough to read in a summary.
func (w *writer) formulas(p *program.Program) {
	const mostShown = 4
	// A loop bench reads other combinations, under other ids.
	if len(p.Results) > mostShown || len(p.Outcomes) > mostShown || w.Schedule != nil {
		return
	}
	var formulas []string
	for _, r := range p.Results {
		var sum string
		for k, weight := range r.Weights {
			term := strings.TrimPrefix(fmt.Sprintf("%.6g %s", math.Abs(weight), p.Outcomes[k].ID), "1 ")
			if weight > 0 {
				sum += " + " + term
			} else if weight < 0 {
				sum += " - " + term
			}
		}
		formulas = append(formulas, r.Name+" ="+strings.TrimPrefix(sum, " +"))
	}
	w.fact("Without loss", "%s", strings.Join(formulas, "; "))
}
