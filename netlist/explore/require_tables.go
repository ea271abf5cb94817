package explore

import (
	"fmt"
	"slices"
	"strings"

	"benchgen/netlist/results"
)

// measures are the figures that the targets bound.
func (r *Requirement) measures() (list []measure) {
	for _, t := range r.targets {
		if !slices.Contains(list, t.measure) {
			list = append(list, t.measure)
		}
	}
	return list
}

// Tables has the single improvements, the set, and the figures before and after it, as far as there are any.
func (r *Requirement) Tables() (tables []results.Table) {
	if len(r.Singles) > 0 {
		tables = append(tables, r.singlesTable())
	}
	if r.Set != nil {
		t := results.Table{Title: "A balanced set", Columns: columns("Key", "Today", "Required"),
			Note: fmt.Sprintf("Each loss, noise or time is cut to %.3g %% of today's. Parts that are not listed can stay.", 100*r.Set.Left)}
		for _, c := range r.Set.Changes {
			t.Rows = append(t.Rows, []any{c.Key, c.From, c.To})
		}
		tables = append(tables, t)
	}
	return append(tables, r.figuresTable())
}

func (r *Requirement) singlesTable() results.Table {
	t := results.Table{Title: "Each improvement alone", Columns: columns("Key", "Today", "Outcome", "At"),
		Note: "A value that suffices leaves room for sampling error. Where none does, the figures are for a practically perfect part, or the best value where that would do harm. Squeezing is the level that leaves the source."}
	for _, m := range r.measures() {
		t.Columns = append(t.Columns, m.column())
	}
	var idle []string
	for _, s := range r.Singles {
		if len(s.Changes) == 0 {
			continue
		}
		if s.Outcome == Idle {
			idle = append(idle, strings.TrimPrefix(s.Changes[0].Key, "part."))
			continue
		}
		at := s.Changes[0].To
		for _, c := range s.Changes[1:] {
			at += fmt.Sprintf(", %s %s", c.Key[strings.LastIndex(c.Key, ".")+1:], c.To)
		}
		row := []any{s.Changes[0].Key, s.Changes[0].From, string(s.Outcome), at}
		for _, m := range r.measures() {
			row = append(row, m.cell(&s.Figures))
		}
		t.Rows = append(t.Rows, row)
	}
	if idle != nil {
		t.Note += " These cannot suffice, and alone hardly matter: " + strings.Join(idle, ", ") + "."
	}
	return t
}

func (r *Requirement) figuresTable() results.Table {
	all := []measure{noise, fidelity, advantage, wigner, rate}
	t := results.Table{Title: "Figures", Columns: columns("Case"), Note: noiseNote(r.Today.Measurement) + " The input is " + r.Input + "."}
	if r.Today.Circuit != nil {
		all, t.Note = append(slices.DeleteFunc(r.measures(), func(m measure) bool { return !m.ofCircuit() }), all...), "The input is "+r.Input+"."
	}
	for _, m := range all {
		t.Columns = append(t.Columns, m.column())
	}
	add := func(name string, f *Figures) {
		if f != nil && (f.InputNoise != nil || f.Circuit != nil) {
			row := []any{name}
			for _, m := range all {
				row = append(row, m.cell(f))
			}
			t.Rows = append(t.Rows, row)
		}
	}
	add("today", &r.Today)
	if r.Closer != nil {
		add(fmt.Sprintf("today, from %d shots", r.Closer.Shots), r.Closer)
	}
	if r.Set != nil {
		add("with the set, built", &r.Set.Figures)
	}
	add("the best that was tried", r.Limit)
	add("leaving the gate out", new(markFigures(r.Today.NoGate)))
	return withoutEmptyColumns(t)
}

// Verdict is the answer in a sentence or two.
func (r *Requirement) Verdict() string {
	wanted := strings.Join(r.Targets, " and ")
	switch {
	case r.MetToday:
		return "The bench already meets " + wanted + "."
	case r.Closer != nil && r.targets.met(r.Closer, 0):
		return fmt.Sprintf("The bench already meets %s, but so narrowly that it takes %d shots to tell. The improvements make it show in %d.", wanted, r.Closer.Shots, r.Today.Shots)
	case r.Set != nil:
		return "With the set, a real build meets " + wanted + " beyond sampling error, on random numbers that the search has not used."
	case r.Limit != nil && !r.targets.missed(r.Limit):
		return "No set of parts was shown to meet " + wanted + ": even with the best that was tried, it is too close to tell in these shots. Give more --shots."
	case r.Today.Circuit != nil:
		return "No set of parts was found that meets " + wanted + ", not even practically perfect ones. Levels, losses and efficiencies that the circuit states were not varied: make them parameters, and sweep those."
	}
	return "No set of parts was found that meets " + wanted + ", not even practically perfect ones. It takes another design: a different strength, tap, strategy or kind of ancilla."
}
