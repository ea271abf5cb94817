package locks_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"benchgen/internal/result"
	"benchgen/netlist/compile"
	"benchgen/netlist/internal/locks"
)

func TestTheControllersNoiseCountsOnce(t *testing.T) {
	built, err := compile.Build(compile.Spec{Circuit: "../../../fixtures/circuits/teleport.toml"})
	if err != nil {
		t.Fatal(err)
	}
	plan := result.Of(built).Locks
	worst := slices.MaxFunc(plan.Locks, func(a, b result.Lock) int { return int(1e6 * (a.BoardDeg - b.BoardDeg)) })
	// A servo with three time constants in half its window integrates 40 nV for 1.7 ms, and the crest stands at 0.7 V.
	perSecond, slopeV := 6/(1e-6*plan.TrackUS()), 0.7*math.Abs(worst.SlopeNW)/worst.CrestNW
	want := perSecond * 40e-9 * math.Sqrt(1.7e-3) / slopeV * 180 / math.Pi
	if math.Abs(worst.BoardDeg/want-1) > 0.02 || worst.ErrorDeg < worst.BoardDeg || worst.ErrorDeg > 1.1*worst.BoardDeg {
		t.Errorf("the error is %g deg, with %g from the controller, want %g", worst.ErrorDeg, worst.BoardDeg, want)
	}
}

func TestANoisyControllerWithholdsTheYes(t *testing.T) {
	b := mesh(t, 4, 4, "[part.lock]\ninput_noise = '1 mV'")
	found := locks.Findings(locks.Of(b), b.Hardware.Catalogue)
	if len(found) != 1 || !found[0].WithholdsYes || !strings.Contains(found[0].Remedy, "input_noise") {
		t.Errorf("%+v", found)
	}
}
