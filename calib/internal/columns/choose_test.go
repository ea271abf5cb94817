package columns

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"benchgen/internal/input/table"
)

// sweep has a clock, a drive and a fringe, under these headings.
func sweep(t *testing.T, headings string) *table.Table {
	t.Helper()
	lines := []string{headings}
	for i := range 40 {
		lines = append(lines, fmt.Sprintf("%g,%g,%g", 0.5*float64(i), -4+0.2*float64(i), 2+math.Cos(0.3*float64(i))))
	}
	read, err := table.Parse("sweep.csv", []byte(strings.Join(lines, "\n")), table.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return read
}

func TestTheDriveIsNotTheClockAndALossIsTurnedOver(t *testing.T) {
	for headings, first := range map[string]float64{"Time (s),Voltage (V),Power (mW)": 3, "Time (s),Voltage (V),Loss (dB)": -3} {
		c, err := Choose(sweep(t, headings), Names{}, Fringe, nil)
		if err != nil {
			t.Fatal(err)
		}
		if c.X.Values[0] != -4 || c.Y.Values[0] != first || c.Y2 != nil {
			t.Errorf("under %s the sweep starts at (%v, %v)", headings, c.X.Values[0], c.Y.Values[0])
		}
	}
}

func TestAColumnCannotBeBothAxes(t *testing.T) {
	_, err := Choose(sweep(t, "Time (s),Voltage (V),Power (mW)"), Names{X: "Power", Y: "Power"}, Fringe, nil)
	if err == nil || !strings.Contains(err.Error(), "named twice") {
		t.Errorf("the error is %v", err)
	}
}
