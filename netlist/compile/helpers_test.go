package compile

import (
	"math"
	"testing"

	"benchgen/components"
	"benchgen/internal/result"
	"benchgen/netlist"
	"benchgen/netlist/internal/design"
)

// designed runs the driver only as far as a sealed design, which is all that tests of the physics need.
func designed(t testing.TB, spec Spec) *Bench {
	t.Helper()
	task, opt, err := spec.read()
	if err != nil {
		t.Fatalf("%+v: %v", spec, err)
	}
	d, err := design.Search(task, opt.Options, design.TotalNoise(spec.Seed, opt.Hardware))
	if err != nil {
		t.Fatalf("%+v: %v", spec, err)
	}
	b := bare(d)
	if result.Of(b).Inputs, err = inputs(spec, task, opt.Options, d); err != nil {
		t.Fatal(err)
	}
	return b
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
