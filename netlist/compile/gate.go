package compile

import (
	"strings"

	"benchgen/internal/synth"
	"benchgen/netlist/internal/lower"
	"benchgen/netlist/internal/target"
	"benchgen/optics/gate"
)

func (s *Spec) gateOptions() gate.Options {
	t := s.Trotter
	return gate.Options{Strength: s.Strength, Method: t.Method, Order: t.Order, Steps: t.Steps, Error: t.Error, Cutoff: t.Cutoff}
}

func (s *Spec) synthOptions() synth.Options {
	return synth.Options{Strategy: s.Strategy, MaxBlock: s.MaxBlock, Postselect: s.Sign == postselect}
}

func (s *Spec) parseGate() (gate.Sequence, error) {
	sequence, err := gate.Parse(s.Gate, s.gateOptions())
	return sequence, s.place(err, strings.TrimSpace(s.Gate), "gate")
}

func (b *build) readGate() error {
	sequence, err := b.spec.parseGate()
	if err != nil {
		return err
	}
	b.title, b.target = strings.TrimSpace(b.spec.Gate), &target.Target{Gate: &sequence}
	b.plan, err = lower.NewPlan(sequence, b.spec.synthOptions(), b.spec.Restore)
	return b.spec.place(err, b.title, "gate")
}
