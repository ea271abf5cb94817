// Package locks plans how a bench's optical phases are held.
//
// Every source gets a probe beam, shifted by one of a few tones. Wherever two beams with light in them meet there is one
// phase to hold, and nowhere else. Each is read before the light meets anything else, so a lock's signal depends only on the
// locks upstream; only those within one loop depend on each other, and their signals are mixed to undo that.
// The work for a lock does not grow with the bench. docs/locks.md describes the result.
package locks

import (
	"cmp"
	"math"
	"slices"

	"benchgen/components"
	"benchgen/internal/ancilla/inline"
	"benchgen/internal/hardware/parts"
	"benchgen/internal/result"
)

// Inlet is an input port of a component, from 0.
type Inlet struct {
	Component string
	Port      int
}

// planner is a plan in the making.
type planner struct {
	*graph
	tones
	bench *result.Bench
	table *table
	plan  *result.LockPlan
}

// Of plans the locks of a bench, which need not have a layout.
func Of(b *result.Bench) *result.LockPlan {
	t := newTable(b.Layout)
	g := newGraph(inline.Flatten(b.Netlist, b.Unrolled), sourceTurns(b.Netlist))
	p := &planner{graph: g, bench: b, table: t, plan: &result.LockPlan{}}
	groups := g.groups()
	phases := g.phases(t, t)
	if len(phases) == 0 {
		return p.plan
	}
	light := g.light(b.Hardware, groups)
	p.plan.Chopped, p.plan.StrayPhotons = light.Chopped, light.strayPhotons
	p.chooseTones(light.Tones, p.timeCycle())
	p.findSignals(light.Probes, groups, phases)
	slices.SortStableFunc(phases, func(a, b *phase) int { return cmp.Compare(a.Step, b.Step) })
	for i, ph := range phases {
		ph.index = i
	}
	p.plan.Locks = make([]result.Lock, len(phases))
	for i, ph := range phases {
		for k := range ph.Mix {
			ph.Mix[k].Lock = ph.partners[k].index
		}
		p.plan.Locks[i] = ph.Lock
	}
	p.listParts()
	return p.plan
}

// findSignals shines the probes and reads every phase. Where inputs share tones, it tries some sets of angles for their probes,
// until all locks are quiet enough, and keeps the best.
func (p *planner) findSignals(probes []Launch, groups [][]*element, phases []*phase) {
	const mostTries, effort = 12, 12_000 // and locks, over all tries
	try := func(angles int) (worstDeg float64) {
		p.shine(probes, angles, groups)
		p.readAll(groups)
		for _, ph := range phases {
			worstDeg = max(worstDeg, ph.ErrorDeg)
		}
		return worstDeg
	}
	inputs := p.bench.Netlist.Count(components.Input)
	if inputs <= p.probeTones || slices.ContainsFunc(groups, looped) {
		try(0)
		return
	}
	best, last, least := 0, 0, math.Inf(1)
	for last < max(1, min(mostTries, effort/len(phases))) && least > p.figure(parts.Lock, parts.Jitter) {
		last++
		if worst := try(last); worst < least {
			best, least = last, worst
		}
	}
	if best != last {
		try(best)
	}
}

func (p *planner) figure(role parts.Role, key parts.Key) float64 {
	return p.bench.Hardware.Catalogue.Part(role).Value(key)
}
