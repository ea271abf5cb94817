package result

import (
	"fmt"
	"testing"

	"benchgen/components"
)

func TestLossLeadsWithTheSignalAndHidesNoPath(t *testing.T) {
	b := Budget{Typical: 0.85, Worst: 94, Paths: []Path{
		{Source: "NG1", End: "HD1", From: components.Ancilla, To: components.Homodyne, Typical: 90, Worst: 94},
		{Source: "IN1", From: components.Input, To: components.Output, Typical: 3, Worst: 84},
		{Source: "IN2", From: components.Input, To: components.Output, Typical: 81, Worst: 82},
	}}
	const want = "81.0 dB from input to output; 90.0 dB from NG1 to HD1; at most 94.0 dB on the worst route, NG1 to HD1"
	if got := b.Facts()[0].Value; got != want {
		t.Error(got)
	}
}

func TestErrorsJoinTheirValues(t *testing.T) {
	table := Table{Columns: Named("Case", "Noise", "Noise s.e.", "Note"),
		Rows: [][]any{{"a", 0.67918, 0.0067, "sure"}, {"b", 160.0, 280.0, "rough"}, {"c", nil, nil, "none"}}}
	before := fmt.Sprint(table)
	if got := ForReading(table); fmt.Sprint(got.Rows) != "[[a 0.679 ± 0.007 sure] [b not resolved rough] [c <nil> none]]" || len(got.Columns) != 3 {
		t.Error(got)
	}
	if got := fmt.Sprint(Rounded(table).Rows); got != "[[a 0.679 0.007 sure] [b not resolved <nil> rough] [c <nil> <nil> none]]" {
		t.Error(got)
	}
	if fmt.Sprint(table) != before {
		t.Error("the table itself was changed:", table)
	}
}
