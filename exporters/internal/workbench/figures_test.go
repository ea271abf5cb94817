package workbench

import (
	"slices"
	"testing"

	"benchgen/netlist/results"
)

func TestAFigureIsBetterOrWorseOnlyBeyondItsError(t *testing.T) {
	noise := func(name, text string, value float64) figure {
		return figure{name: name, text: text, value: value, se: 0.01, better: results.Lower}
	}
	old := []figure{noise("near", "0.50", 0.5), noise("up", "0.50", 0.5), noise("down", "0.50", 0.5), noise("gone", "1", 1), counted("Tables", 1).quietAt(1), counted("Warnings", 1)}
	now := []figure{noise("near", "0.52", 0.52), noise("up", "0.53", 0.53), noise("down", "0.47", 0.47), noise("new", "2", 2), counted("Tables", 1).quietAt(1), counted("Warnings", 0).quietAt(0)}
	want := []row{
		{"near", "0.50", "0.52", same}, {"up", "0.50", "0.53", worse}, {"down", "0.50", "0.47", better},
		{"new", "", "2", changed}, {"Warnings", "1", "0", better}, {"gone", "1", "", changed},
	}
	if got := compare(old, now); !slices.Equal(got, want) {
		t.Errorf("got %v", got)
	}
	brighter := noise("up", "0.90", 0.9)
	brighter.basis = "other inputs"
	if got := trendOf(old[1], brighter); got != changed {
		t.Errorf("for other inputs, more noise is %s", got)
	}
}

func TestARearrangementNamesItsParts(t *testing.T) {
	old := &results.Layout{Parts: []results.PlacedPart{{Label: "M1"}, {Label: "M2"}, {Label: "M3"}, {Label: "L1"}}}
	now := &results.Layout{Parts: []results.PlacedPart{{Label: "M1", XMM: 0.1}, {Label: "M2", YMM: 50}, {Label: "M3", AngleDeg: 90}, {Label: "M4"}}}
	if got := rearranged(old, now).String(); got != "Moved: M2. Turned: M3. Added: M4. Removed: L1." {
		t.Error(got)
	}
}

func TestTheBeamWhoseMatchingChangesMostComesFirst(t *testing.T) {
	beams := func(first, second, third float64) *results.Layout {
		return &results.Layout{Beams: []results.Beam{{From: "A", To: "B", Overlap: first}, {From: "B", To: "C", Overlap: second}, {From: "C", To: "D", Overlap: third}}}
	}
	want := []row{{"Mode matching, B to C", "99.95 %", "98.75 %", worse}, {"Mode matching, A to B", "99.55 %", "99.99 %", better}}
	if got := rematched(beams(0.99555, 0.99955, 0.999), beams(0.999999, 0.98755, 0.99901)); !slices.Equal(got, want) {
		t.Errorf("got %v", got)
	}
}
