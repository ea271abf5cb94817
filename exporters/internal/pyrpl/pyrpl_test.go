package pyrpl

import (
	"math"
	"strings"
	"testing"

	"benchgen/internal/hardware/parts"
	"benchgen/internal/hardware/partsfile"
	"benchgen/internal/result"
)

func export(t *testing.T, channels []int, locks ...result.Lock) (board string, notes []string, err error) {
	t.Helper()
	catalogue, err := partsfile.Load(parts.Choice{})
	if err != nil {
		t.Fatal(err)
	}
	plan := &result.LockPlan{Locks: locks, SpacingMHz: 0.008, Cycle: []result.CycleStep{{EndUS: 700, Servos: "track"}, {StartUS: 700, EndUS: 1700, Servos: "hold"}}}
	files, notes, err := Files(&result.Bench{Locks: plan, Light: &result.Light{}}, catalogue.Hardware(), channels)
	return string(files["board-1.yml"]), notes, err
}

var (
	null  = result.Lock{Channel: 1, Sensor: result.SenseLeak, BeatMHz: 0.1, DemodDeg: 90, SlopeNW: 40, CrestNW: 100}
	level = result.Lock{Channel: 2, Sensor: result.SenseLeak, LevelNW: 40, SlopeNW: -16, CrestNW: 100}
)

// 100 nW give 12.5 mV, so the gate's gain is 50, and 16 nW give 0.1 V. Three time constants in half of 700 us are 1364.19 Hz,
// and 4 um in 2 V are 8.107 rad/V. The null's 0.25 V are doubled, to half the range.
func TestGainsOpposeTheSlopes(t *testing.T) {
	board, notes, err := export(t, []int{1, 2}, null, level)
	if err != nil || len(notes) != 2 {
		t.Fatal(err, notes)
	}
	for _, want := range []string{"pid0:  # LK2", "  i: 1682.7", "pid2:  # LK1", "  i: -336.5", "quadrature_factor: 4\n", "phase: 270\n"} {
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

func TestABoardsNoiseIsReported(t *testing.T) {
	drowned := null
	drowned.CrestNW = 70000
	_, notes, err := export(t, []int{1}, drowned)
	if err != nil || !strings.HasPrefix(notes[len(notes)-1], "Warning: ") {
		t.Error(err, notes)
	}
}
