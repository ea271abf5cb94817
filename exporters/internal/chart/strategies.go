package chart

import (
	"fmt"
	"slices"

	"benchgen/exporters/internal/svg"
	"benchgen/internal/result"
)

// Strategies draws the non-Gaussian modes of each strategy whose count is known, beside the size of its largest state.
func Strategies(c *result.Comparison) []byte {
	b := bars{title: "Ancillas by strategy", axis: "non-Gaussian modes", noteHeadings: []string{"modes", "largest block"}}
	for _, s := range append(slices.Clip(c.Strategies), c.Conventional) {
		if s.Modes == nil {
			continue
		}
		r := row{label: s.Strategy, bold: s.Chosen, pieces: []piece{{to: float64(*s.Modes), colour: paleGrey}}, notes: []string{fmt.Sprint(*s.Modes), ""}}
		if s.Chosen {
			r.pieces[0].colour = svg.Purple
		}
		if s.LargestBlock != nil {
			r.notes[1] = fmt.Sprint(*s.LargestBlock)
		}
		b.rows = append(b.rows, r)
	}
	return b.draw()
}
