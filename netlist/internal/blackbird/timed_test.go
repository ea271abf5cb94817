package blackbird

import (
	"math"
	"strings"
	"testing"

	"benchgen/components"
)

const timedHeading = "type tdm (temporal_modes=3); float array p0 =;     1.5, 0.7, 0.7; "

func TestATimeDomainProgramBecomesALoop(t *testing.T) {
	l, err := lowered(timedHeading+"Sgate(0.5) | 2; BSgate(p0) | [0, 2]; MeasureX | 0", Options{})
	if err != nil {
		t.Fatal(err)
	}
	for _, c := range l.Draft.Components {
		if c.Kind == components.Delay && c.Bins != 2 {
			t.Errorf("the loop holds %d bins, want 2", c.Bins)
		}
	}
	// Three pulses go in, and the loop takes two more bins to empty.
	if l.Draft.Count(components.VBS) != 1 || l.Unrolled.Count(components.Squeezer) != 3 || l.Unrolled.Count(components.Homodyne) != 5 {
		t.Errorf("%+v", l.Unrolled.Components)
	}
}

func TestWhatTimeBinsCannotHoldIsRefused(t *testing.T) {
	for text, cause := range map[string]string{
		"Sgate(p0) | 1; MeasureX | 0":                              "changes from bin to bin",
		"Sgate(0.5) | 1; Sgate(0.5) | 0; MeasureX | 0":             "already holds light",
		"Sgate(0.5) | 1; MeasureFock | 0":                          "not built",
		"Sgate(0.5) | 0; MeasureX | 1":                             "not measured",
		"Sgate(0.5) | 1; MeasureX | 0; Rgate(1) | 0":               "has been measured",
		"Sgate(0.5) | 1; MeasureX | 0; Rgate(q0) | 1":              "follows an outcome",
		"Sgate(0.5) | 1; Rgate([1, 2]) | 1; MeasureX | 0":          "needs 3",
		"Sgate(0.5) | 1; MeasureHomodyne(0, select=0.1) | 0":       "select",
		"Sgate(0.5) | 1; BSgate(p0) | 1; MeasureHomodyne(0.1) | 0": "acts on 2 modes",
	} {
		if _, err := lowered(timedHeading+text, Options{}); err == nil || !strings.Contains(err.Error(), cause) {
			t.Errorf("%s gives %v", text, err)
		}
	}
}

func TestAFockStateIsHeralded(t *testing.T) {
	for photons, text := range map[float64]string{1: "Fock(1) | 0", 2: "Fock(2) | 0"} {
		l, err := lowered(text, Options{Parameters: map[string]float64{pairParameter: 0.1}})
		if err != nil {
			t.Fatal(err)
		}
		// The parts' losses take up to a fifth of the photons.
		source := l.Draft.Components[0]
		if held := source.XVariance - 0.5; source.SourceNetlist == nil || math.Abs(held/photons-0.9) > 0.1 {
			t.Errorf("%s holds %g photons", text, held)
		}
	}
}
