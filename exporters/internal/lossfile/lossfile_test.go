package lossfile

import (
	"os"
	"testing"

	"benchgen/components"
	"benchgen/internal/result"
)

// The sample pins the keys of version 1, which scripts rely on.
func TestVersion1(t *testing.T) {
	squeezing := &result.Squeezing{TypicalDB: 5.4249, WorstDB: 2.6039}
	got, err := Encode("sample", &result.Budget{
		Shots: 32, Interference: true, Typical: 1, Worst: 3,
		Kinds: []result.KindLoss{{Kind: components.Homodyne, Devices: 1, SharePercent: 100}},
		Paths: []result.Path{
			{
				Source: "SQ1", Device: "SQ1", From: components.Squeezer, To: components.Homodyne, End: "HD1",
				Best: 0.5, Typical: 1, Worst: 3, Squeezing: squeezing,
				Route: []result.RouteStep{{Device: "SQ1", SqueezingDB: 10}, {Device: "HD1", Loss: 3, SoFar: 3, SqueezingDB: 2.6039}},
			},
			{Source: "NG1", Device: "NG1", Port: 2, From: components.Ancilla, To: components.Homodyne, End: "HD1"},
		},
		Components: []result.ComponentLoss{
			{ID: "HD1", Kind: components.Homodyne, Passes: 1, Loss: 3, SharePercent: 100, Typical: 1, Worst: 3, Squeezing: squeezing},
		},
	})
	if err != nil {
		t.Fatal(err)
	}
	want, err := os.ReadFile("testdata/version1.toml")
	if err != nil || string(got) != string(want) {
		t.Errorf("not the sample (%v):\n%s", err, got)
	}
}
