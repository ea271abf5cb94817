package results

import (
	"strings"
	"testing"
)

// Loss at the output lowers the noise, and must not read as an improvement.
func TestAsBuiltSummaryNamesAWeakGate(t *testing.T) {
	for share, named := range map[float64]bool{0.65: true, 0.92: false} {
		a := AsBuilt{HeraldRatio: 1,
			Designed: Performance{InputNoise: Estimate{5.6, 0.2}, GateShare: &Estimate{0.93, 0.04}},
			Built:    Performance{InputNoise: Estimate{4, 0.1}, GateShare: &Estimate{share, 0.04}}}
		if text := a.Summary(); strings.Contains(text, "no improvement") != named {
			t.Errorf("a share of %g: %s", share, text)
		}
	}
}

func TestAStrengthAboveTheWholeIsExplained(t *testing.T) {
	for share, explained := range map[float64]bool{1.2: true, 1.05: false} {
		a := AsBuilt{Built: Performance{GateShare: &Estimate{Value: share, SE: 0.04}}, DesignedLoss: &Loss{}, BuiltLoss: &Loss{}}
		if note := a.Tables()[0].Note; strings.Contains(note, "above 100 %") != explained {
			t.Errorf("at %g: %s", share, note)
		}
	}
}
