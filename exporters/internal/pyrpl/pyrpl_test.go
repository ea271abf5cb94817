package pyrpl

import (
	"math"
	"strings"
	"testing"

	"benchgen/internal/builtdir"
	"benchgen/internal/hardware/parts"
	"benchgen/internal/hardware/partsfile"
	"benchgen/internal/result"
)

func export(t *testing.T, channels []int, locks ...result.Lock) (board string, notes []string, err error) {
	t.Helper()
	files, notes, err := exportFiles(t, channels, locks...)
	return string(files["board-1.yml"]), notes, err
}

func exportFiles(t *testing.T, channels []int, locks ...result.Lock) (builtdir.Files, []string, error) {
	t.Helper()
	catalogue, err := partsfile.Load(parts.Choice{})
	if err != nil {
		t.Fatal(err)
	}
	plan := &result.LockPlan{Locks: locks, SpacingMHz: 0.008, Cycle: []result.CycleStep{{EndUS: 700, Servos: "track"}, {StartUS: 700, EndUS: 1700, Servos: "hold"}}}
	return Files(&result.Bench{Locks: plan, Light: &result.Light{}}, catalogue.Hardware(), channels)
}

var (
	null  = result.Lock{Channel: 1, Sensor: result.SenseLeak, BeatMHz: 0.1, DemodDeg: 90, SlopeNW: 40, CrestNW: 100}
	level = result.Lock{Channel: 2, Sensor: result.SenseLeak, LevelNW: 40, SlopeNW: -16, CrestNW: 100}
)

// 100 nW give 12.5 mV, so the gate's gain is 63, and 16 nW give 0.126 V. Three time constants in half of 700 us are 1364.19 Hz,
// and 4 um in 2 V are 8.107 rad/V. The null's 0.315 V are raised by half, to nearly half the range.
func TestGainsOpposeTheSlopes(t *testing.T) {
	board, notes, err := export(t, []int{1, 2}, null, level)
	if err != nil || len(notes) != 2 {
		t.Fatal(err, notes)
	}
	for _, want := range []string{"pid0:  # LK2", "  i: 1335.", "pid2:  # LK1", "  i: -356.1", "quadrature_factor: 3\n", "phase: 270\n"} {
		if !strings.Contains(board, want) {
			t.Errorf("no %q in\n%s", want, board)
		}
	}
}

func TestWhatTheBoardsCannotDoIsRefused(t *testing.T) {
	earlier, faint, first, second := null, level, null, null
	earlier.Channel, faint.SlopeNW = 0, 0.1
	// The inverse of the slopes 40 (1, 2; 2, 1).
	first.Mix = []result.LockWeight{{Lock: 0, RadPerNW: -1.0 / 120}, {Lock: 1, RadPerNW: 2.0 / 120}}
	second.Mix = []result.LockWeight{{Lock: 0, RadPerNW: 2.0 / 120}, {Lock: 1, RadPerNW: -1.0 / 120}}
	if rate := unmixedRate(&result.LockPlan{Locks: []result.Lock{first, second}}, first.Mix); math.Abs(rate+1) > 1e-9 {
		t.Errorf("the slowest rate is %g, not -1", rate)
	}
	for want, locks := range map[string][]result.Lock{
		"without the gates": {earlier, earlier}, "only one lock at a level": {level, level}, "too weak": {null, faint}, "fight": {first, second},
	} {
		if _, _, err := export(t, []int{1, 2}, locks...); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestTheBoardsNoiseIsThePlans(t *testing.T) {
	noisy := null
	noisy.BoardDeg = 0.37
	files, _, err := exportFiles(t, []int{1}, noisy)
	if table := string(files["gates.csv"]); err != nil || !strings.Contains(table, ",0.37") {
		t.Error(err, table)
	}
}

// The plan counts on this much gain, whatever the detector's own.
func TestAGateFillsTheBoardsRange(t *testing.T) {
	for crestV := 0.009; crestV < 9; crestV *= 1.003 {
		if volts := crestV * parts.GateGain(crestV); volts < parts.GateLeastCrestV || volts > 0.9 {
			t.Fatalf("a crest of %g V becomes %g V", crestV, volts)
		}
	}
}
