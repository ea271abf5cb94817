package compile

import (
	"math"
	"slices"
	"strings"
	"testing"

	"benchgen/netlist/results"
)

func TestHeraldedBenchesHaveRates(t *testing.T) {
	for _, arch := range []string{"spatial", "loop"} {
		b, err := Build(Spec{Gate: "0.1*x1^3", Arch: arch, Ancillas: "heralded"})
		if err != nil {
			t.Fatal(err)
		}
		built := b.Noise().Heralding
		if built == nil || !slices.ContainsFunc(b.Facts(), func(f results.Fact) bool { return strings.HasPrefix(f.Value, "The heralding rate is") }) {
			t.Fatalf("%s: the summary has no rate", arch)
		}
		if source := built.Sources[0]; source.Probability != built.Probability || !(source.CutoffError < 1e-8 && source.FalseShare > 0) ||
			math.Abs(built.Duty-0.588) > 0.01 || !(built.GoodRateHz > 1e3) {
			t.Errorf("%s: %+v", arch, built)
		}
		n, err := b.Simulate(SimulateOptions{Shots: 100})
		if err != nil {
			t.Fatal(err)
		}
		if n.Heralding == nil || n.Heralding.GoodRateHz != built.GoodRateHz {
			t.Errorf("%s: a simulation gives %+v", arch, n.Heralding)
		}
	}
}
