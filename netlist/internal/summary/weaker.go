package summary

import (
	"cmp"
	"errors"
	"fmt"
	"strings"

	"benchgen/internal/diag"
	"benchgen/internal/input/units"
	"benchgen/internal/words"
	"benchgen/netlist/internal/task"
	"benchgen/optics/gate"
)

// weaker is the remedy for a hopeless bench whose gate was split into steps: the strength at which one step is enough.
// Where there is no such strength, it is the other remedy.
func (a Asked) weaker(split *gate.Approximation, otherwise string) string {
	const usualError, tries = 0.01, 12
	if split == nil {
		return otherwise
	}
	opt, strength := a.Splitting, cmp.Or(a.Splitting.Strength, 1)
	allowed := cmp.Or(opt.Error, usualError)
	opt.Order, opt.Steps, opt.Error, opt.Cutoff = 1, 1, 0, split.Cutoff
	steps := [...]float64{2, 2.5, 2} // 0.5, 0.2, 0.1, 0.05, ...
	for try := range tries {
		strength = units.Significant(strength/steps[try%len(steps)], 2)
		opt.Strength = strength
		t, err := task.Gate(a.Gate, opt)
		if err != nil || t.Target.Gate.Approximation == nil || t.Target.Gate.Approximation.Gates >= split.Gates {
			continue
		}
		if one := t.Target.Gate.Approximation; one.Known && one.Error <= allowed {
			return fmt.Sprintf("weaken the gate: at this strength it takes a chain of %s, and each adds loss and noise; with --strength %g --trotter-order 1 --trotter-steps 1 it takes %d",
				words.Counted(split.Gates, "quadrature gate"), strength, one.Gates)
		}
	}
	return otherwise
}

// Advise puts a weaker gate in place of the remedy LessLoss, where a refusal has that.
func (a Asked) Advise(err error, goal *gate.Sequence) error {
	if refusal, ok := errors.AsType[*diag.Error](err); ok && goal != nil && strings.HasPrefix(refusal.Remedy, LessLoss) {
		refusal.Remedy = a.weaker(goal.Approximation, LessLoss) + strings.TrimPrefix(refusal.Remedy, LessLoss)
	}
	return err
}
