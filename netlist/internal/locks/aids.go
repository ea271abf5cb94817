package locks

import (
	"maps"
	"slices"

	"benchgen/components"
	"benchgen/internal/ancilla/inline"
	"benchgen/internal/hardware/parts"
	"benchgen/internal/result"
	"benchgen/netlist"
)

// Aids are the further parts that a bench gets where a lock would be too noisy without them.
type Aids struct {
	// Ports are the open ports that get a probe. They light up a dim beam, and give a second tone to light that is split and meets itself again.
	Ports map[string]bool
	// Watched are the splitters that get a detector of their own, although their light reaches a dump port or a homodyne.
	Watched map[string]bool
}

const (
	// rehearsedShare of the jitter is what a lock may have without a table. The rest is left for the losses of its paths.
	rehearsedShare = 0.75
	// mostRehearsed bounds the components of a bench that is rehearsed, and mostEffort their sum over all the rehearsals.
	mostRehearsed, mostEffort = 1000, 20_000
)

// AidsFor rehearses the locks of a flattened netlist before it has a table. A mesh that only mixes light gets none: its probes' angles are drawn instead.
func AidsFor(flat *netlist.Netlist, h *parts.Hardware) Aids {
	tuned := slices.ContainsFunc(flat.Components, func(c netlist.Component) bool { return c.Kind.Is(components.MachZehnder) && len(c.Driven) == 0 })
	if len(flat.Components) > mostRehearsed || tuned && !parts.Read(flat) {
		return Aids{}
	}
	r := rehearsal{problem: problem{bench: &result.Bench{Netlist: flat, Hardware: h}, flat: flat, table: &table{}}}
	r.best = r.solve()
	r.watchSplitters()
	if flat.TickNS == 0 {
		r.probePorts()
		r.watchSplitters()
	}
	return r.aids
}

// rehearsal holds the best aids so far, and their plan.
type rehearsal struct {
	problem
	best *planner
}

func (r *rehearsal) with(aids Aids) *planner {
	q := r.problem
	q.aids = aids
	return q.solve()
}

// take keeps some aids if they help.
func (r *rehearsal) take(aids Aids) bool {
	p := r.with(aids)
	helps := p.excess(rehearsedShare) < r.best.excess(rehearsedShare)
	if helps {
		r.aids, r.best = aids, p
	}
	return helps
}

func (r *rehearsal) watchSplitters() {
	watched := map[string]bool{}
	maps.Copy(watched, r.aids.Watched)
	for _, ph := range r.best.held {
		if ph.Holds == betweenInputs && ph.Sensor.TakesAll() && r.best.noisy(ph, rehearsedShare) {
			watched[ph.Component] = true
		}
	}
	if len(watched) > len(r.aids.Watched) {
		r.take(Aids{r.aids.Ports, watched})
	}
}

// probePorts probes every open port ahead of a noisy lock, and then spares each that it can, the last first.
func (r *rehearsal) probePorts() {
	ports := r.best.portsAheadOfNoise()
	probed := map[string]bool{}
	for _, id := range ports {
		probed[id] = true
	}
	if len(ports) == 0 || !r.take(Aids{Ports: probed}) {
		return
	}
	for tried, id := range slices.Backward(ports) {
		if (len(ports)-tried)*len(r.flat.Components) > mostEffort {
			return
		}
		fewer := Aids{Ports: maps.Clone(r.aids.Ports)}
		delete(fewer.Ports, id)
		if p := r.with(fewer); p.excess(rehearsedShare) <= r.best.excess(rehearsedShare) {
			r.aids, r.best = fewer, p
		}
	}
}

// portsAheadOfNoise lists, in the light's order, the open ports whose vacuum reaches a noisy lock. Those within heralded sources have no room for a probe.
func (p *planner) portsAheadOfNoise() (ids []string) {
	ahead := map[*element]bool{}
	for _, group := range slices.Backward(p.order) {
		for _, e := range group {
			if !ahead[e] && !slices.ContainsFunc(e.phases, func(ph *phase) bool { return p.noisy(ph, rehearsedShare) }) {
				continue
			}
			for _, w := range e.in {
				ahead[w.from] = true
			}
			if e.effect == components.EmitsVacuum && inline.Owner(e.Component) == "" {
				ids = append(ids, e.ID)
			}
		}
	}
	slices.Reverse(ids)
	return ids
}

// aids are those that a table has parts for. The detectors that it has are always used.
func (t *table) aids() Aids {
	ports := map[string]bool{}
	for at := range t.cords {
		if p := t.parts[at.label]; p.Kind.Is(components.EmitsVacuum) {
			ports[p.Component] = true
		}
	}
	return Aids{Ports: ports}
}
