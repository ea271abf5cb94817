package bom

import (
	"slices"

	"benchgen/internal/hardware/parts"
	"benchgen/internal/result"
)

// addLocks counts what the lock plan needs off the table, and also what it needs on it unless a layout holds that.
func (t *tally) addLocks() {
	plan := t.bench.Locks
	if plan == nil {
		return
	}
	for i := range plan.Locks {
		l := &plan.Locks[i]
		t.add(l.Component, 1, parts.LevelShifter, parts.PiezoDriver)
		t.addChannel(result.Channel{Kind: result.LockChannel, Index: l.Channel, Component: l.Component, Signal: l.Holds})
	}
	t.strikeDumps(plan)
	if t.bench.Layout != nil {
		return
	}
	for _, probe := range plan.Probes {
		t.add(probe.At.Component, probe.FibreM, parts.FeedFibre)
	}
	for _, p := range plan.Parts {
		t.addRated(p.Component, float64(p.Count), item{parts.Role(p.Role), p.Rating})
	}
}

// strikeDumps takes off those whose place a detector has.
func (t *tally) strikeDumps(plan *result.LockPlan) {
	dump, watched := item{role: parts.Dump}, map[string]bool{}
	for i := range plan.Locks {
		if l := &plan.Locks[i]; l.Sensor == result.SenseDump && !watched[l.Detector.Component] {
			watched[l.Detector.Component] = true
			t.addRated(l.Detector.Component, -1, dump)
		}
	}
	if n := t.needs[dump]; n != nil {
		n.ids = slices.DeleteFunc(n.ids, func(id string) bool { return watched[id] })
		if n.quantity == 0 {
			delete(t.needs, dump)
		}
	}
}
