package compile

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"benchgen/internal/limits"
	"benchgen/internal/result"
	"benchgen/netlist/results"
)

func placed(t testing.TB, b *Bench, label string) results.PlacedPart {
	t.Helper()
	parts := b.Layout().Parts
	i := slices.IndexFunc(parts, func(p results.PlacedPart) bool { return p.Label == label })
	if i < 0 {
		t.Fatalf("the bench has no %s", label)
	}
	return parts[i]
}

// nudge is the move of a part by some millimetres.
func nudge(t testing.TB, b *Bench, label string, x, y float64) Move {
	t.Helper()
	p := placed(t, b, label)
	return Move{Pin: &PinSpec{Part: label, X: Quantity(fmt.Sprint(p.XMM+x, " mm")), Y: Quantity(fmt.Sprint(p.YMM+y, " mm"))}}
}

func cubicBench(t testing.TB, optimise string) *Bench {
	t.Helper()
	b, err := Build(Spec{Gate: "0.1*x^3", Optimise: optimise})
	if err != nil {
		t.Fatal(err)
	}
	return b
}

func TestAMoveAnswersWhatItsSavedSpecBuilds(t *testing.T) {
	t.Run("optimised", func(t *testing.T) { checkMoves(t, cubicBench(t, forNoise)) })
	opposed(t)
	checkMoves(t, cubicBench(t, ""))
}

func checkMoves(t *testing.T, first *Bench) {
	before, b := first.Layout(), first
	area := AreaSpec{X: "2.4 m", Y: "0.3 m", Length: "200 mm", Width: "200 mm"}
	for _, move := range []Move{nudge(t, b, "M1", -50, 0), nudge(t, b, "HD2", 100, -50), {KeepFree: &area}, nudge(t, b, "L3", 10, 0)} {
		var err error
		if b, err = b.Move(t.Context(), move); err != nil {
			t.Fatal(err)
		}
	}
	if !reflect.DeepEqual(first.Layout(), before) || b.Loss().TypicalDB == first.Loss().TypicalDB {
		t.Error("the first bench has changed, or the moves have not changed the loss")
	}
	if b.Netlist().XGain != first.Netlist().XGain {
		t.Error("the moves call for another tap")
	}
	dir := t.TempDir()
	for name, data := range result.Of(b).Inputs {
		if err := os.WriteFile(filepath.Join(dir, name), data, 0o600); err != nil {
			t.Fatal(err)
		}
	}
	spec, err := ReadSpec(filepath.Join(dir, specFile))
	if err != nil || spec.Pins[0].Beam != "BS1.in1" {
		t.Fatal(err, spec.Pins)
	}
	built, err := Build(spec)
	if err != nil {
		t.Fatal(err)
	}
	got, want := b.Answer(), built.Answer()
	for name, pair := range map[string][2]any{
		"layout": {result.Of(b).Layout.Parts, result.Of(built).Layout.Parts}, "beams": {result.Of(b).Layout.Beams, result.Of(built).Layout.Beams},
		"netlist": {b.Netlist(), built.Netlist()}, "loss": {b.Loss(), built.Loss()}, "findings": {b.Findings(), built.Findings()},
		"noise": {got.Noise, want.Noise}, "limit": {got.GaussianLimit, want.GaussianLimit}, "fidelity": {got.Fidelity, want.Fidelity},
		"verdict": {got.Facts[:3], want.Facts[:3]}, "files": {result.Of(b).Inputs, result.Of(built).Inputs},
	} {
		if !reflect.DeepEqual(pair[0], pair[1]) {
			t.Errorf("%s: the move answers\n%.600v\nand the build gives\n%.600v", name, fmt.Sprint(pair[0]), fmt.Sprint(pair[1]))
		}
	}
}

func TestAMoveThatCannotWorkSaysWhy(t *testing.T) {
	b := cubicBench(t, "")
	homodyne, mirror := placed(t, b, "HD1"), placed(t, b, "M1")
	askew := nudge(t, b, "M1", 0, 0)
	askew.Pin.Angle = "90 deg"
	for want, move := range map[string]Move{
		"M1 would stand on HD1":      nudge(t, b, "M1", homodyne.XMM-mirror.XMM, homodyne.YMM-mirror.YMM),
		"off the table":              nudge(t, b, "M1", 0, 2000),
		"for the laser's beams":      nudge(t, b, "M1", 2000, 75-mirror.YMM),
		"between two rows of holes":  askew,
		"on a beam of its own light": nudge(t, b, "T1", 2000, 400),
		`no part "M999"`:             {Pin: &PinSpec{Part: "m999", X: "1 m", Y: "1 m"}},
		"is not pinned":              {Unpin: "M1"},
		"no such free area":          {Release: &AreaSpec{}},
	} {
		if _, err := b.Move(t.Context(), move); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("want %q, got %v", want, err)
		}
	}
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := b.Move(cancelled, nudge(t, b, "M1", -50, 0)); !errors.Is(err, context.Canceled) {
		t.Errorf("a cancelled move gives %v", err)
	}
}

func TestPartsInTheWayMoveOnlyIfTheyMayAndAreNotPinned(t *testing.T) {
	b := cubicBench(t, "")
	amplifier, probes := placed(t, b, "AMP1"), placed(t, b, "PRB1")
	onto := nudge(t, b, "AMP1", probes.XMM-amplifier.XMM, probes.YMM-amplifier.YMM)
	if _, err := b.Move(t.Context(), onto); !errors.Is(err, ErrInTheWay) {
		t.Fatal(err)
	}
	onto.Displace = true
	moved, err := b.Move(t.Context(), onto)
	if err != nil || placed(t, moved, "PRB1") == probes || placed(t, moved, "AMP1") == amplifier {
		t.Fatal("they have not both moved", err)
	}
	now, area := placed(t, moved, "AMP1"), AreaSpec{X: "2.4 m", Y: "0.3 m", Length: "200 mm", Width: "200 mm"}
	if moved, err = moved.Move(t.Context(), Move{KeepFree: &area}); err != nil {
		t.Fatal(err)
	}
	for want, move := range map[string]Move{
		"M1 would stand on AMP1, which is pinned": {Displace: true, Pin: &PinSpec{Part: "M1", X: Quantity(fmt.Sprint(now.XMM, " mm")), Y: Quantity(fmt.Sprint(now.YMM, " mm"))}},
		"M1 would stand in a free area":           {Pin: &PinSpec{Part: "M1", X: "2.5 m", Y: "0.4 m"}},
		"AMP1 is pinned there":                    {KeepFree: &AreaSpec{X: "0 m", Y: "0.5 m", Length: "1 m", Width: "1 m"}},
	} {
		if _, err := moved.Move(t.Context(), move); err == nil || !strings.Contains(err.Error(), want) || errors.Is(err, ErrInTheWay) {
			t.Errorf("want %q, got %v", want, err)
		}
	}
}

func TestAPartThatACircuitHasNamedCanBePinnedWhateverItsCase(t *testing.T) {
	file := filepath.Join(t.TempDir(), "circuit.toml")
	circuit := `component = [{ id = "pump_2", kind = "squeezer", out = "a" }, { id = "m1", kind = "output", in = "a" }]`
	if err := os.WriteFile(file, []byte(circuit), 0o600); err != nil {
		t.Fatal(err)
	}
	b, err := Build(Spec{Circuit: file})
	if err != nil {
		t.Fatal(err)
	}
	for _, label := range []string{"M1", "m1", "pump_2"} {
		was := placed(t, b, label)
		move := nudge(t, b, label, 1200, 0)
		move.Displace = true
		moved, err := b.Move(t.Context(), move)
		if err != nil || placed(t, moved, label).XMM != was.XMM+1200 {
			t.Errorf("%s has not gone to its pin: %v", label, err)
		}
	}
	pin := PinSpec{Part: "Pump_2", X: "2 m", Y: "1 m"}
	b, err = Build(Spec{Circuit: file, Pins: []PinSpec{pin}})
	if err != nil || placed(t, b, "pump_2").XMM < 1950 {
		t.Errorf("a spec's pin is not met: %v", err)
	}
}

// BenchmarkMove times the answers to some moves on the cubic bench, by default and optimised, and a build of it without its files.
func BenchmarkMove(b *testing.B) {
	opposed(b)
	b.Setenv(limits.QuickVariable, "")
	for _, optimise := range []string{"modes", forNoise} {
		bench := cubicBench(b, optimise)
		b.Run(optimise+"/build", func(b *testing.B) {
			for b.Loop() {
				cubicBench(b, optimise)
			}
		})
		for _, move := range []Move{nudge(b, bench, "M1", -50, 0), nudge(b, bench, "L3", 10, 0), nudge(b, bench, "HD2", 100, -50), nudge(b, bench, "LASER1", 1800, 200)} {
			b.Run(optimise+"/"+move.Pin.Part, func(b *testing.B) {
				for b.Loop() {
					if _, err := bench.Move(b.Context(), move); err != nil {
						b.Fatal(err)
					}
				}
			})
		}
	}
}

func TestACounterOnALossyArmWithholdsTheYes(t *testing.T) {
	first := cubicBench(t, "")
	moved, err := first.Move(t.Context(), nudge(t, first, "CNT101", -400, 0))
	if err != nil {
		t.Fatal(err)
	}
	withholds := func(f results.Finding) bool { return f.Rule == "counter-arm" && f.WithholdsYes }
	if slices.ContainsFunc(first.Findings(), withholds) || !slices.ContainsFunc(moved.Findings(), withholds) {
		t.Errorf("the findings go from %+v to %+v", first.Findings(), moved.Findings())
	}
	if !slices.Contains(moved.Answer().Assumes, results.BrokenRule) {
		t.Errorf("the verdict assumes only %v", moved.Answer().Assumes)
	}
}
