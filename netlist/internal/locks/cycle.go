package locks

import (
	"math"
	"slices"

	"benchgen/components"
	"benchgen/internal/hardware/parts"
	"benchgen/internal/result"
)

const (
	nsPerUS, usPerMS = 1e3, 1e3
	// leastTimeConstants of a servo fit into the gate's window. The variance that drift leaves is then within 5 % of its least.
	leastTimeConstants = 1.5
	// darkDB takes a probe of 0.1 mW down to a few photons a second.
	darkDB = 140
	// usualExtinctionDB is that of a variable splitter for which none is stated.
	usualExtinctionDB = 20
)

const tracking = "track"

func leastTrackUS(c *parts.Catalogue) float64 {
	return leastTimeConstants / (result.WindowMean * 2 * math.Pi * c.Part(parts.Piezo).Value(parts.Bandwidth))
}

func (g *graph) counts() bool {
	return slices.ContainsFunc(g.elements, func(e *element) bool { return e.effect == components.CountsPhotons })
}

// crossingUS is the time in which light fills the bench, and that in which it leaves. Loops are emptied by idle shots,
// each of which leaves what their switches' extinction does.
func (p *planner) crossingUS() (fill, empty float64) {
	ns, shots := 0.0, 1.0
	for _, arrival := range p.bench.ArrivalNS {
		ns = max(ns, arrival)
	}
	if s := p.bench.Schedule; s != nil {
		ns = float64(s.Ticks) * s.TickNS
		shots = math.Ceil(darkDB / p.bench.Hardware.Catalogue.Part(parts.VBS).ValueOr(parts.Extinction, usualExtinctionDB))
	}
	return max(1, math.Ceil(ns/nsPerUS)), max(1, math.Ceil(shots*ns/nsPerUS))
}

// timeCycle fits the locks' turn into the time that the bench's rate leaves for it, and returns how long the servos track.
// If nothing is left for that, the cycle runs over.
func (p *planner) timeCycle() (trackUS float64) {
	cycleMS, holdMS := result.HoldMS/p.figure(parts.Lock, parts.Duty), result.HoldMS
	emptying := "Let the light leave"
	if s := p.bench.Schedule; s != nil {
		cycleMS, holdMS, emptying = s.Duty.CycleMS, s.Duty.MeasureMS, "Empty the loops with idle shots"
	}
	riseUS := func(role parts.Role) float64 { return math.Ceil(p.figure(role, parts.Rise) / nsPerUS) }
	shutterUS, switchUS := 0.0, riseUS(parts.ProbeShifter)
	shutters := func(string) string { return "" }
	if p.counts() {
		shutterUS, shutters = riseUS(parts.Shutter), func(state string) string { return state }
	}
	if p.plan.Chopped {
		switchUS = max(switchUS, riseUS(parts.Shutter))
	}
	fillUS, emptyUS := p.crossingUS()
	trackUS = max(0, math.Floor(usPerMS*(cycleMS-holdMS)+1e-6)-2*(shutterUS+switchUS)-fillUS-emptyUS)

	now := 0.0
	add := func(us float64, action, probes, counters, servos string) {
		if us > 0 || servos == tracking {
			p.plan.Cycle = append(p.plan.Cycle, result.CycleStep{StartUS: now, EndUS: now + us, Action: action, Probes: probes, Counters: shutters(counters), Servos: servos})
		}
		now += us
	}
	add(shutterUS, "Shut the counters", "off", "closing", "hold")
	add(switchUS, "Park the driven devices, and switch the probes on", "rising", "shut", "hold")
	add(fillUS, "Let the light fill the bench", "on", "shut", "hold")
	add(trackUS, "Lock", "on", "shut", tracking)
	add(switchUS, "Switch the probes off", "falling", "shut", "hold")
	add(emptyUS, emptying, "off", "shut", "hold")
	add(shutterUS, "Open the counters", "off", "opening", "hold")
	add(usPerMS*holdMS, "Run shots, and record", "off", "open", "hold")
	return trackUS
}
