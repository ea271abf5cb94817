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

	"benchgen/internal/ancilla/inline"
	"benchgen/internal/hardware/parts"
	"benchgen/internal/result"
	"benchgen/netlist"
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
	bench   *result.Bench
	table   *table
	plan    *result.LockPlan
	held    []*phase
	order   [][]*element // in groups, as the light passes them
	trackUS float64
	// heedsCrosstalk has each signal chosen with the other beats at its detector in mind, and the gain that they leave it.
	// crowded is set where those have brought a lock near the jitter, or above it.
	heedsCrosstalk, crowded bool
}

// problem is a bench whose locks are to be planned.
type problem struct {
	bench *result.Bench
	flat  *netlist.Netlist
	turns map[outlet]float64
	table *table
	aids  Aids
}

// draft gives every phase its signal. In loops, the driven splitters rest at an angle.
func (q *problem) draft(restDeg float64, heedsCrosstalk bool) *planner {
	b := q.bench
	g := newGraph(q.flat, q.turns, b.Hardware, q.aids, restDeg)
	p := &planner{graph: g, bench: b, table: q.table, plan: &result.LockPlan{}, heedsCrosstalk: heedsCrosstalk}
	groups := g.groups()
	p.order, p.held = groups, g.phases(q.table, q.table)
	if len(p.held) == 0 {
		return p
	}
	p.plan.Presets = g.tuned && !parts.Read(q.flat)
	light := g.light(b.Hardware, groups)
	p.plan.Chopped, p.plan.StrayPhotons = light.Chopped, light.strayPhotons
	p.trackUS = p.timeCycle()
	p.chooseTones(light.Tones, p.trackUS)
	p.findSignals(light.Probes, groups, p.held)
	p.describeFringes(groups)
	return p
}

// solve drafts the usual plan. While that has too noisy a lock, it tries the choices that cost no parts.
func (q *problem) solve() *planner {
	best, restDeg := q.draft(restsInLoopsDeg[0], false), restsInLoopsDeg[0]
	for _, deg := range restsInLoopsDeg[1:] {
		if best.excess(1) == 0 || q.flat.TickNS == 0 || best.parked == nil {
			break
		}
		if other := q.draft(deg, false); other.excess(1) < best.excess(1) {
			best, restDeg = other, deg
		}
	}
	if best.crowded {
		if other := q.draft(restDeg, true); other.excess(rehearsedShare) < best.excess(rehearsedShare) {
			return other
		}
	}
	return best
}

// noisy reports whether a lock's error is above a share of the jitter. A jitter of 0 asks for what no signal could give.
func (p *planner) noisy(ph *phase, share float64) bool {
	allowed := share * p.figure(parts.Lock, parts.Jitter)
	return allowed > 0 && ph.ErrorDeg > allowed
}

// excess sums, as logarithms, how far the locks' errors lie above a share of the jitter.
func (p *planner) excess(share float64) (sum float64) {
	allowed := share * p.figure(parts.Lock, parts.Jitter)
	for _, ph := range p.held {
		if allowed > 0 && ph.ErrorDeg > allowed {
			sum += math.Log(ph.ErrorDeg / allowed)
		}
	}
	return sum
}

// Of plans the locks of a bench, which need not have a layout.
func Of(b *result.Bench) *result.LockPlan {
	q := problem{bench: b, flat: inline.Flatten(b.Netlist, b.Unrolled), turns: sourceTurns(b.Netlist), table: newTable(b.Layout)}
	q.aids = q.table.aids()
	p := q.solve()
	phases := p.held
	if len(phases) == 0 {
		return p.plan
	}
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
