package compile

import (
	"strings"
	"testing"

	"benchgen/components"
	"benchgen/internal/result"
)

func TestVerifyChecksTheGains(t *testing.T) {
	edits := map[string]func(*result.Bench){
		"an outcome's gain": func(r *result.Bench) { r.Program.Outcomes[0].Gain *= 1.01 },
		"a setting's gain":  func(r *result.Bench) { r.Program.Settings[0].Gain *= 1.01 },
	}
	for _, spec := range []Spec{{Gate: "x1*x2^2"}, {Gate: "x1^3; 0.2*p1^3", Arch: nested}, {Gate: "x1^3", Feedforward: blind}, {Gate: "x1^3", Ideal: true}} {
		b := designed(t, spec)
		if _, err := b.Verify(VerifyOptions{}); err != nil {
			t.Fatalf("%+v: %v", spec, err)
		}
		r := result.Of(b)
		built := r.Program
		for name, edit := range edits {
			r.Program = built.Clone()
			edit(r)
			if _, err := b.Verify(VerifyOptions{}); err == nil || !strings.Contains(err.Error(), "gain for") {
				t.Errorf("%+v, %s: %v", spec, name, err)
			}
		}
	}
	b := designed(t, Spec{Gate: "x1^3"})
	n := result.Of(b).Netlist
	for i := range n.Components {
		if c := &n.Components[i]; c.Kind == components.Homodyne {
			c.Efficiency = 0.5
		}
	}
	if _, err := b.Verify(VerifyOptions{}); err == nil || !strings.Contains(err.Error(), "--parts") {
		t.Errorf("other losses: %v", err)
	}
}
