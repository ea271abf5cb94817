package summary

import (
	"fmt"
	"slices"
	"strings"

	"benchgen/internal/result"
	"benchgen/netlist/internal/target"
	"benchgen/netlist/results"
)

// earlierGroups place the facts of a folder from before summaries had an answer. Any other fact is of the design.
var earlierGroups = map[string][]string{
	results.LeadGroup: {"Gate", "Measures", "Matrix"},
	performanceGroup:  {"Optimised", "Choices", "Success", "Splitting"},
	timingGroup:       {"Feedforward", "Latency", "Timed for", "Clock", "Rate"},
	partsGroup:        {"Optical tables", "Mode matching", "Cost", "Estimates"},
	// These are written anew from the stored figures, for the summary or by Figures.
	"": {"Noise", "Fidelity", "Strength", "Mark to beat", "To beat it", "No gate", "Good shots", "To show it", "Loss", "Squeezing left", "With real parts"},
}

// Renew gives the results that an earlier benchgen stored today's answer, units and groups. It leaves others as they are.
func Renew(b *result.Bench, goal *target.Target) {
	if b.Basis != nil || b.Facts == nil {
		return
	}
	b.Basis = &result.Basis{Overflows: slices.ContainsFunc(b.Findings, func(f result.Finding) bool { return overflows(f.Message) })}
	if b.Noise != nil {
		b.Noise.Measurement = goal.OfX != nil
	}
	var kept []result.Fact
	for _, fact := range b.Facts {
		switch fact.Name {
		case "States":
			b.Basis.Unmade = strings.Contains(fact.Value, "with no source designed")
		case "To beat it":
			b.Basis.EarlierShortfall = fact.Value
		case "With real parts":
			if _, err := fmt.Sscanf(fact.Value, "matrix fidelity %g, at %g", &b.Basis.MatrixFidelity, &b.Basis.Transmission); err == nil {
				b.Basis.Transmission /= 100
			}
		}
		fact.Group = designGroup
		for group, names := range earlierGroups {
			if slices.Contains(names, fact.Name) {
				fact.Group = group
			}
		}
		if fact.Group != "" {
			kept = append(kept, fact)
		}
	}
	a := newAnswerer(b, goal, b.Noise)
	Explain(b, goal, b.Noise)
	b.Facts = inOrder(slices.Concat(kept, a.Facts, a.performance()))
	for i, f := range b.Findings {
		if why := a.hopeless(); f.Rule == hopelessRule && why != "" {
			b.Findings[i].Message = why
		}
	}
}
