package compile

import (
	"slices"
	"testing"

	"benchgen/internal/result"
)

func TestFedDisplacementBeyondItsDriveIsWarnedOf(t *testing.T) {
	for gate, want := range map[string]bool{"0.1*x1^3": false, "1000*x1^3": true} {
		got := slices.ContainsFunc(mustBuildResult(t, Spec{Gate: gate}).Findings, func(f result.Finding) bool {
			return f.Rule == "drive-range" && slices.Contains(f.Components, "DSP1")
		})
		if got != want {
			t.Errorf("%s: warned %v, want %v", gate, got, want)
		}
	}
}
