package compile

import (
	"slices"
	"strings"
	"testing"

	"benchgen/netlist/results"
)

func TestACircuitIsAdvisedNoFlagThatItRefuses(t *testing.T) {
	spec := Spec{Circuit: "../../fixtures/circuits/breeding.toml", Loop: LoopSpec{Bin: "500 ns"}, Table: TableSpec{Length: "0.9 m", Width: "0.9 m"}}
	found := buildCircuit(t, spec).Findings()
	spec.Circuit = "../../fixtures/circuits/teleport.toml"
	found = append(found, buildCircuit(t, spec).Findings()...)
	for _, rule := range []string{"table-count", "bin-unused"} {
		if !slices.ContainsFunc(found, func(f results.Finding) bool { return f.Rule == rule && f.Remedy != "" }) {
			t.Errorf("no remedy for %s in %+v", rule, found)
		}
	}
	for _, f := range found {
		if strings.Contains(f.Remedy, "--arch") || strings.Contains(f.Remedy, "--ancilla") {
			t.Errorf("%s: %s", f.Rule, f.Remedy)
		}
	}
}
