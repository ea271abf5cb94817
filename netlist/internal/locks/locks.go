// Package locks plans how a bench's optical phases are held.
//
// Every source gets a probe beam, shifted by one of a few tones. Wherever two beams with light in them meet there is one
// phase to hold, and nowhere else. Each is read before the light meets anything else, so a lock's signal depends only on the
// locks upstream; only those within one loop depend on each other, and their signals are mixed to undo that.
// The work for a lock does not grow with the bench. docs/locks.md describes the result.
package locks

import (
	"cmp"
	"slices"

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
	flat := inline.Flatten(b.Netlist, b.Unrolled)
	g := newGraph(flat, sourceTurns(b.Netlist), b.Hardware)
	p := &planner{graph: g, bench: b, table: t, plan: &result.LockPlan{}}
	groups := g.groups()
	phases := g.phases(t, t)
	if len(phases) == 0 {
		return p.plan
	}
	p.plan.Presets = g.tuned && !parts.Read(flat)
	light := g.light(b.Hardware, groups)
	p.plan.Chopped, p.plan.StrayPhotons = light.Chopped, light.strayPhotons
	trackUS := p.timeCycle()
	p.chooseTones(light.Tones, trackUS)
	p.findSignals(light.Probes, groups, phases)
	p.describeFringes(groups, trackUS)
	p.listCrests()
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
	dealChannels(p.plan.Locks, int(p.figure(parts.Lock, parts.Outputs)))
	p.listParts()
	return p.plan
}

func (p *planner) figure(role parts.Role, key parts.Key) float64 {
	return p.bench.Hardware.Catalogue.Part(role).Value(key)
}
