package explore

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"benchgen/internal/result"
	"benchgen/netlist/compile"
)

var leaky = compile.Spec{Gate: "0.1*x^3", Ancillas: "assumed", Arch: "loop"}

func TestTheNoiseIsNeverShownWithoutItsLeakage(t *testing.T) {
	spec := must(with(leaky, []Setting{{"part.vbs.extinction", "15 dB"}}))
	bench := must(compile.Build(spec))
	built := bench.Noise().Headline().Leakage
	if !built.Misleads() || built.Rise != result.Of(bench).Tolerances.LeakageRise {
		t.Fatalf("%+v", built)
	}
	if own := bench.Noise().Headline(); !built.Included || math.Abs(own.InputNoise/built.NoiseWithout-1-built.Rise) > 0.05*built.Rise {
		t.Errorf("the noise is %g, with %+v", own.InputNoise, built)
	}
	for place, text := range map[string]string{"the summary": fmt.Sprint(bench.Findings()), "require and diff": fmt.Sprint(figuresOf(bench.Noise(), nil).Caveats)} {
		if !strings.Contains(text, "about "+built.Percent()) {
			t.Errorf("%s does not give the leakage: %s", place, text)
		}
	}

	if !slices.ContainsFunc(leversOf(spec, result.Of(bench), nil, nil), func(l lever) bool { return l(0.1)[0] == Change{"part.vbs.extinction", "15 dB", "25 dB"} }) {
		t.Error("require cannot ask for more extinction")
	}

	swept := must(Sweep(leaky, []Axis{must(ParseAxis("part.vbs.extinction=15dB,25dB"))}, Options{Shots: 2000}))
	// Each design is tuned to its own leakage, so ten times the leak costs less than ten times the noise.
	poor, good := swept.Points[0].Leakage.Rise, swept.Points[1].Leakage.Rise
	if math.Abs(poor/built.Rise-1) > 0.3 || !(poor > 4*good) {
		t.Errorf("rises of %g and %g, and %g in a build", poor, good, built.Rise)
	}
	if notes := fmt.Sprint(swept.Notes); !strings.Contains(notes, "leak") || strings.Contains(notes, "No figure depends") {
		t.Error(notes)
	}
}

func TestAnIdealBenchDoesNotLeak(t *testing.T) {
	spec := leaky
	spec.Ideal = true
	if l := must(compile.Build(spec)).Noise().Headline().Leakage; l != nil {
		t.Errorf("%+v", l)
	}
}
