package compile

import (
	"strings"
	"testing"

	"benchgen/internal/result"
	"benchgen/internal/synth"
	"benchgen/netlist/results"
)

func TestAnOpenSchemeTakesTheHigherFidelity(t *testing.T) {
	opposed(t)
	b := built(t, Spec{Gate: "0.3*x^3", Scheme: "auto"})
	requireSays(t, b, "postselected, which was chosen, has a fidelity of 0.9")
	requireSays(t, b, "and delivers 24 % of the gate's strength")
	// Separate models give 0.58 for the paper's circuit, and 0.906 for the post-selected one.
	rows := result.Of(b).Comparison.Circuits
	requireClose(t, "the fidelity of "+rows[0].Scheme, rows[0].Fidelity.Value, 0.58, 0.03)
	requireClose(t, "the chosen fidelity", rows[1].Fidelity.Value, b.Answer().Fidelity.Value, 1e-9)
	if spec := string(result.Of(b).Inputs[specFile]); !strings.Contains(spec, synth.Postselected) {
		t.Errorf("the folder's spec is\n%s", spec)
	}
}

func TestACircuitThatCanBeBuiltWithoutAssumptionsWins(t *testing.T) {
	row := func(fidelity, noise float64, note string, buildable bool) *results.SchemeBench {
		return &results.SchemeBench{Fidelity: &results.Estimate{Value: fidelity}, Noise: &results.Estimate{Value: noise}, Note: note, Buildable: buildable}
	}
	plain := row(0.6, 1, "", true)
	for name, c := range map[string]struct {
		other         *results.SchemeBench
		byNoise, wins bool
	}{
		"more faithful":          {row(0.9, 2, "", true), false, true},
		"more faithful, noisier": {row(0.9, 2, "", true), true, false},
		"assumed":                {row(0.9, 0.5, "assumed", true), false, false},
		"refused":                {row(0.9, 0.5, "too slow", false), false, false},
	} {
		if betterCircuit(c.other, plain, c.byNoise) != c.wins {
			t.Errorf("%s: it should win: %v", name, c.wins)
		}
	}
}

func TestOptimisingTheFidelityBeatsOptimisingTheNoise(t *testing.T) {
	opposed(t)
	fidelity := func(figure string) *results.Mark {
		b := designed(t, Spec{Gate: "0.5*x^3", Scheme: synth.OneStage, Optimise: figure, Photons: 0.5})
		n, err := b.Simulate(SimulateOptions{Photons: 0.5, Shots: 32_768})
		if err != nil {
			t.Fatal(err)
		}
		return n.Headline()
	}
	quiet, faithful := fidelity(forNoise), fidelity(forFidelity)
	if !(*faithful.Fidelity > *quiet.Fidelity+2**quiet.FidelitySE && faithful.InputNoise > quiet.InputNoise) {
		t.Errorf("the fidelities are %g and %g, and the noises %g and %g", *faithful.Fidelity, *quiet.Fidelity, faithful.InputNoise, quiet.InputNoise)
	}
	for want, spec := range map[string]Spec{
		"passing its ancilla on": {Gate: "x^3", Optimise: forFidelity, Input: []string{"vacuum"}},
		"no fidelity":            {Gate: "x^3; p^3", Optimise: forFidelity},
	} {
		if _, err := Build(spec); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%+v: %v", spec, err)
		}
	}
}
