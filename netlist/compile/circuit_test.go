package compile

import (
	"fmt"
	"math"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"benchgen/netlist/results"
)

// The manual's table must hold what the fixtures give with their own flags, row by row.
func TestTheManualHasThePredictionsForPublishedExperiments(t *testing.T) {
	page, err := os.ReadFile("../../docs/circuits.md")
	if err != nil {
		t.Fatal(err)
	}
	_, table, _ := strings.Cut(string(page), "| Measured | Predicted |")
	var printed, predicted []string
	for _, cell := range regexp.MustCompile(`(?m)\| (\S+) \|$`).FindAllStringSubmatch(table, -1) {
		printed = append(printed, strings.ReplaceAll(cell[1], "−", "-"))
	}
	for _, row := range []struct{ file, parameter, form, ids string }{
		{"squeezer", "", "%.2f", "reading_HD"},
		{"squeezer", "lo=90", "%.2f", "reading_HD"},
		{"pair", "", "%.2f", "sum difference alone"},
		{"teleport", "", "%.2f", "x_mu p_mu x_nu p_nu"},
		{"teleport", "cluster_db=0", "%.2f", "x_mu"},
		{"kitten", "pump_mw=3", "%.3f", "wigner_1"},
		{"kitten", "pump_mw=10", "%.3f", "wigner_1"},
		{"kitten", "pump_mw=25", "%.3f", "wigner_1"},
		{"cluster", "", "%.2f", "short long"},
	} {
		c := buildPublished(t, row.file, row.parameter).Noise().Circuit
		for id := range strings.FieldsSeq(row.ids) {
			predicted = append(predicted, fmt.Sprintf(row.form, c.Figure(id).Value))
		}
		if c.Doubts != nil {
			t.Errorf("%s is doubted: %v", row.file, c.Doubts)
		}
	}
	if !slices.Equal(printed, predicted) {
		t.Errorf("the manual has %v, and the fixtures give %v", printed, predicted)
	}
}

func buildPublished(t *testing.T, name, parameter string) *Bench {
	t.Helper()
	spec := Spec{Circuit: "../../fixtures/circuits/published/" + name + ".toml"}
	text, err := os.ReadFile(spec.Circuit)
	if err != nil {
		t.Fatal(err)
	}
	flags := regexp.MustCompile(`(?m)^# Flags: --ideal(?: --set "(.*)")?$`).FindStringSubmatch(string(text))
	if flags == nil {
		t.Fatalf("%s has no line of flags", name)
	}
	for _, setting := range []string{"ideal=true", flags[1], "parameter." + parameter} {
		if key, value, given := strings.Cut(setting, "="); given {
			if err := spec.Set(key, value); err != nil {
				t.Fatal(err)
			}
		}
	}
	return buildCircuit(t, spec)
}

func buildCircuit(t *testing.T, spec Spec) *Bench {
	t.Helper()
	bench, err := Build(spec)
	if err != nil {
		t.Fatal(err)
	}
	return bench
}

func TestATrainOfPulsesIsTeleportedAsOnePulseIs(t *testing.T) {
	one := buildCircuit(t, Spec{Circuit: "../../fixtures/circuits/teleport.toml", Ideal: true}).Noise().Circuit
	train := buildCircuit(t, Spec{Circuit: "../../fixtures/circuits/train.toml", Ideal: true}).Noise().Circuit
	// The delay has a lock of its own, whose jitter costs a little.
	for _, id := range []string{"input_fidelity_1", "input_fidelity_2", "input_fidelity_3"} {
		if less := one.Figure("input_fidelity").Value - train.Figure(id).Value; less < 0 || less > 0.01 {
			t.Errorf("%s is %g less than for one pulse", id, less)
		}
	}
	_, err := Build(Spec{Circuit: "../../fixtures/circuits/train.toml", Loop: LoopSpec{Bin: "56 ns"}})
	if err == nil || !strings.Contains(err.Error(), "DSP1 has its light 224 ns after its reading") {
		t.Errorf("too short a bin gives %v", err)
	}
}

func TestAStatedLossCountsInTheBudget(t *testing.T) {
	if got := buildPublished(t, "pair", "").Loss().WorstDB; math.Abs(got+10*math.Log10(0.55)) > 1e-6 {
		t.Errorf("the worst route loses %g dB, and 45 %% is stated", got)
	}
}

func TestTeleportationBreaksNoDesignRule(t *testing.T) {
	for _, f := range buildCircuit(t, Spec{Circuit: "../../fixtures/circuits/teleport.toml"}).Findings() {
		if f.Severity != results.Note {
			t.Errorf("%s: %s", f.Rule, f.Message)
		}
	}
}
