package program

import (
	"cmp"
	"iter"
	"math"
	"slices"
)

// Stages is the number of the last round of measurement.
func (p *Program) Stages() int {
	last := 0
	for _, outcome := range p.Outcomes {
		last = max(last, outcome.Stage)
	}
	return last
}

// Rows yields every ancilla mode of the bench.
func (p *Program) Rows() iter.Seq[*Row] {
	return func(yield func(*Row) bool) {
		for _, u := range p.Units {
			for _, stage := range u.Stages {
				for i := range stage.Rows {
					if !yield(&stage.Rows[i]) {
						return
					}
				}
			}
		}
	}
}

// Postselects reports whether some shots are rejected.
func (p *Program) Postselects() bool {
	bySign := slices.ContainsFunc(p.Units, func(u Unit) bool { return len(u.Accepted) > 0 })
	return bySign || p.Windowed()
}

// Windowed reports whether shots are kept by a window on their readings.
func (p *Program) Windowed() bool {
	return slices.ContainsFunc(p.Laws, func(l Law) bool { return l.Window != 0 })
}

// WindowOf is how far from 0 an outcome may read in a shot that is kept. It is 0 for one that has no window.
func (p *Program) WindowOf(outcome int) (window float64) {
	for _, law := range p.Laws {
		if law.Window != 0 && slices.Contains(law.Outcomes, outcome) {
			window = min(cmp.Or(window, law.Window), law.Window)
		}
	}
	if window == 0 {
		return 0
	}
	return window / math.Abs(p.Outcomes[outcome].Gain)
}

// Values counts what units and laws compute: each setting before its gain, one that is dropped, and a part of each result.
func (p *Program) Values() int { return len(p.Settings) + 1 + len(p.Results) }

// ResultValue is the place of a result's part among the Values.
func (p *Program) ResultValue(result int) int { return len(p.Settings) + 1 + result }

// ValueOf is the place among the Values of what a carrier measures.
func (p *Program) ValueOf(c *Carrier) int {
	if c.Displacement != Fixed {
		return c.Displacement
	}
	return p.ResultValue(c.Result - 1)
}

// MeasuresNonlinearly reports whether units give results in place of displacements.
func (p *Program) MeasuresNonlinearly() bool { return len(p.Results) > 0 && len(p.Units) > 0 }

// Clone returns a copy whose outcomes, settings, laws and rows can be changed without changing p.
func (p *Program) Clone() *Program {
	clone := *p
	clone.Outcomes, clone.Settings, clone.Units = slices.Clone(p.Outcomes), slices.Clone(p.Settings), slices.Clone(p.Units)
	clone.Laws = slices.Clone(p.Laws)
	for i := range clone.Units {
		stages := slices.Clone(clone.Units[i].Stages)
		for k := range stages {
			stages[k].Rows = slices.Clone(stages[k].Rows)
		}
		clone.Units[i].Stages = stages
	}
	return &clone
}

// OutcomesOf lists the outcomes of the unit's stage k, from 0. The readout counts as stage len(Stages).
func (u *Unit) OutcomesOf(k int) []int {
	var outcomes []int
	if k < len(u.Stages) {
		for _, row := range u.Stages[k].Rows {
			outcomes = append(outcomes, row.Outcome)
		}
		return outcomes
	}
	for _, carrier := range u.Carriers {
		outcomes = append(outcomes, carrier.Outcome)
	}
	for _, spare := range u.Spares {
		outcomes = append(outcomes, spare.Outcome)
	}
	return outcomes
}

// SettingsOf lists the driven settings of the unit's stage k. The readout, and then the displacements, follow the stages.
func (u *Unit) SettingsOf(k int) []int {
	var settings []int
	for _, s := range u.splitters(k) {
		settings = append(settings, s.Setting)
	}
	for _, carrier := range u.Carriers {
		if k == len(u.Stages) {
			settings = append(settings, carrier.Setting)
		} else if k > len(u.Stages) {
			settings = append(settings, carrier.Displacement)
		}
	}
	if k == len(u.Stages) {
		for _, spare := range u.Spares {
			settings = append(settings, spare.Setting)
		}
	}
	return slices.DeleteFunc(settings, func(setting int) bool { return setting == Fixed })
}

func (u *Unit) splitters(k int) []Splitter {
	var splitters []Splitter
	for _, m := range u.meshes(k) {
		splitters = append(append(splitters, m.OnCarriers...), m.OnRows...)
	}
	if k < len(u.Stages) {
		for _, row := range u.Stages[k].Rows {
			splitters = append(splitters, row.Crossings...)
		}
	}
	return splitters
}

func (u *Unit) meshes(k int) []Mesh {
	switch {
	case k < len(u.Stages):
		return u.Stages[k].Meshes
	case k == len(u.Stages):
		return u.Readout
	}
	return nil
}
