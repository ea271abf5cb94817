package compile

import (
	"math"
	"testing"

	"benchgen/components"
	"benchgen/internal/result"
	"benchgen/netlist"
)

// designed runs the driver only as far as a sealed design, which is all that tests of the physics need.
func designed(t testing.TB, spec Spec) *Bench {
	t.Helper()
	b := newBuild(spec)
	for _, step := range []func() error{b.chooseParts, b.readTarget, b.design, b.trimGains, b.seal, b.keepInputs} {
		if err := step(); err != nil {
			t.Fatalf("%+v: %v", spec, err)
		}
	}
	return b.public()
}

func withRole(b *Bench, kind components.Kind, role netlist.Role) []netlist.Component {
	var found []netlist.Component
	for _, c := range result.Of(b).Flow().Components {
		if c.Kind == kind && c.Role == role {
			found = append(found, c)
		}
	}
	return found
}

func requireClose(t testing.TB, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		t.Errorf("%s is %.12g, want %.12g within %g", what, got, want, tolerance)
	}
}
