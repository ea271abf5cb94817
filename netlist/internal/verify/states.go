package verify

import (
	"math/cmplx"
	"slices"

	"gonum.org/v1/gonum/stat"

	"benchgen/internal/ancilla/herald"
	"benchgen/internal/ancilla/state"
	"benchgen/netlist"
)

// checkStates compares each ancilla with its density matrix, and that with what its source heralds.
func (s *Subject) checkStates() error {
	done := map[[2]string]bool{}
	for i := range s.Netlist.Components {
		c := &s.Netlist.Components[i]
		if c.Density == nil {
			continue
		}
		emitted := state.Trusted(c.Density.Modes, c.Density.Elements)
		if err := compare(c.ID, "its state "+c.State+" has",
			figure{"x_variance", c.XVariance, stat.Mean(emitted.XVariances(), nil)},
			figure{"nullifier_variance", c.NullifierVariance, stat.Mean(emitted.Variances(c.Terms), nil)}); err != nil && c.XScale == nil {
			return err
		}
		if files := [2]string{c.State, c.Source}; c.SourceNetlist != nil && !done[files] {
			done[files] = true
			if err := checkSource(c); err != nil {
				return s.place(err, c.Source)
			}
		}
	}
	return nil
}

func checkSource(c *netlist.Component) error {
	const sameElement = 1e-6
	plan, err := herald.NewPlan(c.SourceNetlist)
	if err != nil {
		return err
	}
	// A state of high order is stored with more levels than its source alone asks for.
	plan.Cutoff = max(plan.Cutoff, min(c.Density.Cutoff, plan.LargestCutoff))
	heralded, err := plan.State()
	if err != nil {
		return err
	}
	if !slices.EqualFunc(heralded.Density.Elements, c.Density.Elements, func(a, b complex128) bool { return cmplx.Abs(a-b) <= sameElement }) {
		return edited("the state that this source heralds is not the one in %s", c.State)
	}
	if err := compare("the source", "its counters herald with", figure{"probability", c.SourceNetlist.Probability, heralded.Probability}); err != nil {
		return err
	}
	return nil
}
