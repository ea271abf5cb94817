package assess

import (
	"errors"
	"slices"

	"benchgen/internal/result"
	"benchgen/internal/synth"
	"benchgen/netlist/internal/design"
	"benchgen/netlist/internal/rules"
	"benchgen/netlist/internal/task"
	"benchgen/optics/gate"
)

// optimised starts from the strategy and the photons that the default ends with, so that it is no worse than that.
func optimised(t *task.Task, opt Options) (*design.Design, Options, error) {
	plain := opt
	plain.Goal = nil
	_, plain, err := Search(t, plain)
	if err != nil {
		return nil, opt, err
	}
	if opt.Synth = plain.Synth; opt.Bounds.Photons == nil {
		opt.Ancillas = plain.Ancillas
	}
	d, err := design.Search(t, opt.Options, opt.objective())
	if err == nil {
		opt.Options = d.Options()
	}
	return d, opt, err
}

// QuickStrategies lists those whose benches are small enough to be designed for comparison.
func QuickStrategies(sequence gate.Sequence, opt design.Options) (quick []synth.Options) {
	for _, s := range Strategies("", sequence, opt).Strategies {
		if opt.Synth.Strategy = s.Strategy; devices(s) <= quickDevices {
			quick = append(quick, opt.Synth)
		}
	}
	return quick
}

// WithinLimits tests a design against the limits on loss and cost. It is nil where there are none.
func WithinLimits(t *task.Task, opt Options) func(*design.Design) bool {
	if opt.Limits == (rules.Limits{}) {
		return nil
	}
	return func(d *design.Design) bool { return brokenRule(t, d, opt) == nil }
}

func brokenRule(t *task.Task, d *design.Design, opt Options) error {
	opt.Options, opt.NoBenchmark = d.Options(), true
	a, err := Of(t, d, opt)
	if err != nil {
		return err
	}
	if i := slices.IndexFunc(a.Violations, func(f result.Finding) bool { return f.Severity == result.Error }); i >= 0 {
		return errors.New(a.Violations[i].Message)
	}
	return nil
}

// breach is one of the spec's limits that a design breaks, if there is any.
func breach(t *task.Task, d *design.Design, opt Options) error {
	if err := opt.Bounds.Check(d); err != nil || opt.Limits == (rules.Limits{}) {
		return err
	}
	return brokenRule(t, d, opt)
}
