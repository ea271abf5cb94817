package search

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"benchgen/components"
	"benchgen/internal/diag"
	"benchgen/internal/result"
	"benchgen/internal/words"
	"benchgen/netlist"
	"benchgen/netlist/internal/assess"
	"benchgen/netlist/internal/circuit"
	"benchgen/netlist/internal/design"
	"benchgen/netlist/internal/target"
	"benchgen/netlist/internal/task"
	"benchgen/netlist/results"
)

// placed realises a task that has a draft. It first searches for the bench of each gate in a circuit, and says what that is worth.
func (s *searcher) placed() (*design.Design, []result.Finding, error) {
	c := s.task.Circuit
	if c == nil || c.Gates == nil {
		d, err := design.Place(s.task, s.Options)
		return d, nil, err
	}
	var gates []*design.Design
	var findings []result.Finding
	designed := map[string]*design.Design{}
	for _, g := range c.Gates {
		if designed[g.Key()] == nil {
			found, err := Run(&task.Task{Title: g.Text, Target: target.Target{Gate: g.Sequence}}, s.forGateAlone())
			if err != nil {
				return nil, nil, diag.Place(err, g.File, g.Line)
			}
			uses := len(slices.DeleteFunc(slices.Clone(c.Gates), func(other circuit.Gate) bool { return other.Key() != g.Key() }))
			designed[g.Key()], findings = found.Design, append(findings, s.worth(g, uses, found))
		}
		gates = append(gates, designed[g.Key()])
	}
	d, err := design.PlaceWithGates(s.task, s.Options, gates)
	return d, findings, err
}

// forGateAlone leaves out what is said of the circuit's own components and places, since a gate alone has other names for them.
func (s *searcher) forGateAlone() Request {
	r := Request{Options: s.Options, WithLimit: s.WithLimit, Objective: Objective{Seed: s.Objective.Seed}}
	r.Free.Readout = s.Free.Readout
	r.Restore, r.Feedforward = true, design.Unbiased
	if s.Feedforward == design.Blind {
		r.Feedforward = design.Blind
	}
	r.Board.Site, r.Board.Earlier = nil, nil
	if catalogue := s.Hardware.Catalogue; len(catalogue.Measured()) > 0 {
		r.Hardware = catalogue.Unmeasured().Hardware()
	}
	return r
}

// worth holds a gate to what a bench of that gate alone must show for a Yes. The circuit's own figures cannot: they are only moments.
func (s *searcher) worth(g circuit.Gate, uses int, found *Result) result.Finding {
	const sure = 3
	d, flow := found.Design, found.Flow()
	f := result.Finding{Severity: results.Note, Rule: "circuit-gate", Remedy: fmt.Sprintf("to see what limits it, run benchgen build --gate %q --restore", g.Text)}
	if g.Strength != 1 {
		f.Remedy += fmt.Sprintf(" --strength %g", g.Strength)
	}
	clauses := []string{fmt.Sprintf("the gate on line %d takes %s, %s and %s", g.Line, words.Counted(design.Rows(d.Plan), "ancilla mode"),
		words.Counted(flow.CountOf(components.EmitsSqueezed), "squeezer"), words.Counted(flow.CountOf(components.ReadsQuadrature), "homodyne"))}
	if uses > 1 {
		clauses[0] += fmt.Sprintf(", for each of its %d uses", uses)
	}
	doubt := func(clause string) {
		f.Severity, f.WithholdsYes, clauses = results.Warning, true, append(clauses, clause)
	}
	if a := g.Sequence.Approximation; a != nil && (!a.Known || a.Error > target.RoughError) {
		doubt("it is split too roughly to be that gate (" + a.String() + ")")
	} else if a != nil {
		clauses = append(clauses, "it is split, and the lossless circuit with it ("+a.String()+")")
	}
	if slices.ContainsFunc(flow.Components, func(c netlist.Component) bool { return c.Kind.Is(components.EmitsState) && c.Source == "" }) {
		doubt("the bench has no source for some of its ancillas' states")
	}
	if s.WithLimit && d.Target.NonGaussian() {
		if own, limit, rated := s.marks(found); !rated {
			doubt("it cannot be set beside a Gaussian bench")
		} else {
			snu := words.ToSNU(false)
			clauses = append(clauses, fmt.Sprintf("alone and on vacuum it adds %s of noise, and the best Gaussian bench found %s",
				words.Quantity(snu*own.Value, snu*own.SE, "SNU"), words.Quantity(snu*limit.Value, snu*limit.SE, "SNU")))
			if own.Value+sure*math.Hypot(own.SE, limit.SE) >= limit.Value {
				doubt("so its ancillas bring no clear advantage")
			}
		}
	}
	f.Message = strings.Join(clauses, "; ")
	return f
}

// marks rates a gate's bench and its Gaussian limit.
func (s *searcher) marks(found *Result) (own, limit results.Estimate, rated bool) {
	if found.Limit == nil {
		return own, limit, false
	}
	bench := found.Simulated()
	sampling := assess.AllFaults(found.Options().Hardware, assess.VerdictShots(bench), s.Objective.Seed)
	sampling.Brief, sampling.Limit = true, found.Limit.ForPrediction()
	n, err := assess.Headline(found.Design, bench, sampling, true)
	if err != nil || n.Benchmarks == nil || n.Benchmarks.Bench == nil || n.Benchmarks.Gaussian == nil {
		return own, limit, false
	}
	return n.Benchmarks.Bench.Judged(), n.Benchmarks.Gaussian.Judged(), true
}
