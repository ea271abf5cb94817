package result

import (
	"testing"

	"benchgen/components"
	"benchgen/internal/hardware/drive"
)

func TestTheSamplesFollowTheGainsTolerance(t *testing.T) {
	c := &Calibration{Calibration: &drive.Calibration{Entries: []drive.Entry{{Device: "HD1", Kind: components.Homodyne, Quantity: drive.Reading}}}}
	// A third of 0.67 % is 0.223 %, which 100,245 samples give.
	for percent, want := range map[float64]int{0.67: 101000, 3.5: 5000} {
		tolerances := &Tolerances{Rows: []Tolerance{{Device: "HD1", Kind: components.Homodyne, Quantity: Gain, Value: percent}}}
		if got := c.ShotSamples(tolerances); got != want {
			t.Errorf("%d samples for %g %%, want %d", got, percent, want)
		}
	}
	if got := c.ShotSamples(nil); got != 5000 {
		t.Errorf("%d samples without tolerances", got)
	}
}
