package locks

import (
	"math"

	"benchgen/components"
	"benchgen/internal/hardware/parts"
	"benchgen/internal/input/units"
	"benchgen/internal/result"
	"benchgen/netlist"
)

// Survey is what a layout has to know of the locks: the probes to feed, and then the detectors to make room for.
type Survey struct {
	*graph
	Light
	prepares bool // its inputs
}

// Light is the probes of a bench. It depends on the wiring, but not on the paths or their losses.
type Light struct {
	Probes []Launch
	Tones  int
	// Chopped is set where the shifters alone would leave light that matters, as any does to a counter.
	Chopped      bool
	strayPhotons float64
}

// Launch is the probe of one port of a source.
type Launch struct {
	Component  string
	Port, Tone int     // from 0
	PowerMW    float64 // as it leaves the source
	input      bool
}

// Room is a table on which detectors can stand. Each method but the first returns the label of a detector, and whether there is one.
type Room interface {
	// Mirrors labels those on a beam, in the order of the light.
	Mirrors(Inlet) []string
	Behind(in Inlet, mirror int) (string, bool)
	BehindArm(component string, arm int) (string, bool)
	PickOff(Inlet) (string, bool)
}

// Needs are what the locks ask of the parts on a table.
type Needs struct {
	PickOffs map[Inlet]bool
	// Actuators are the beams within Mach-Zehnders and displacements that a piezo moves. They have no labels.
	Actuators map[result.LockPoint]bool
	// Unplaced are the components whose lock has a detector that found no room.
	Unplaced []string
}

// NewSurvey looks at a flattened netlist.
func NewSurvey(flat *netlist.Netlist, h *parts.Hardware, aids Aids) *Survey {
	s := &Survey{graph: newGraph(flat, nil, h, aids, restsInLoopsDeg[0]), prepares: parts.Read(flat)}
	if groups := s.groups(); s.needsLocks() {
		s.Light = s.light(h, groups)
	}
	return s
}

// Carved reports whether a probe is that of a prepared input. Its carvers make it, and the shots' states too,
// so their light must pass no chopper or shifter.
func (s *Survey) Carved(p Launch) bool { return s.prepares && p.input }

// Fit stands the detectors, once. Of finds them again in the finished layout.
func (s *Survey) Fit(room Room) Needs {
	needs := Needs{PickOffs: map[Inlet]bool{}, Actuators: map[result.LockPoint]bool{}}
	for _, p := range s.phases(&table{}, room) {
		if p.moves.arm || p.moves.from == nil {
			needs.Actuators[result.LockPoint{Component: p.Component, Beam: p.Actuator.Beam}] = true
		}
		at := &p.sites[0]
		if at.sensor == result.SensePickOff {
			needs.PickOffs[at.wire.inlet] = true
		}
		if at.unplaced {
			needs.Unplaced = append(needs.Unplaced, p.Component)
		}
	}
	return needs
}

func (g *graph) needsLocks() bool {
	for _, e := range g.elements {
		used := len(e.in) > 0 && (e.in[0].used || e.in[len(e.in)-1].used)
		reads := e.effect == components.ReadsQuadrature || e.effect == components.CountsPhotons
		if e.pumped() || used && (e.mixes() || e.effect == components.Displaces && e.in[1].lit || reads && e.in[0].lit) {
			return true
		}
	}
	return false
}

// probed are the beams that start with a probe.
func (g *graph) probed() (wires []*wire) {
	for _, e := range g.elements {
		if e.emits() {
			wires = append(wires, e.out...)
		}
	}
	return wires
}

func (g *graph) light(h *parts.Hardware, groups [][]*element) Light {
	const modulators, mostStray, secondsPerNS = 2, 1e-3, 1e-9
	shifter := h.Catalogue.Part(parts.ProbeShifter)
	l, fullMW := Light{Tones: g.countTones(h.Catalogue)}, raised(h.Catalogue, groups)
	port := 0
	wires := g.probed()
	for i, tone := range colour(wires, groups, l.Tones) {
		port++
		if i == 0 || wires[i].from != wires[i-1].from {
			port = 0
		}
		l.Probes = append(l.Probes, Launch{wires[i].from.ID, port, tone, g.probeMW(fullMW, tone), wires[i].from.effect == components.Admits})
	}
	strayMW := fullMW * units.FromDB(modulators*shifter.Value(parts.Extinction))
	l.strayPhotons = units.Significant(strayMW*h.Pulse.WindowNS*secondsPerNS*h.WavelengthNM/photonMJNM, 2)
	l.Chopped = g.counts() || l.strayPhotons > mostStray
	return l
}

// unequalShares of the probes' power, by tone, serve Mach-Zehnders that cannot be parked. Set to 50:50, one would show
// no change in any signal from two equal probes.
var unequalShares = [mostProbeTones]float64{1, 0.5, 0.75, 0.3}

func (g *graph) probeMW(fullMW float64, tone int) float64 {
	if g.tuned {
		return units.Significant(fullMW*unequalShares[tone], digits)
	}
	return fullMW
}

// raised is the probes' power, multiplied by the whole factor that the deepest row of Mach-Zehnders is likely to dim them by.
func raised(c *parts.Catalogue, groups [][]*element) float64 {
	// mostMW is about a local oscillator's power, which homodynes and modulators are known to take.
	const mostMW, mirrorsPerColumn, lensesPerColumn = 3, 8, 3
	depth := 0
	for _, group := range groups {
		for _, e := range group {
			for _, w := range e.in {
				if w.from != nil && !looped(group) {
					e.depth = max(e.depth, w.from.depth)
				}
			}
			if len(e.in) > 0 && e.in[0].arm {
				e.depth++
			}
			depth = max(depth, e.depth)
		}
	}
	passes := func(role parts.Role, count float64) float64 {
		return math.Pow(c.Part(role).Value(parts.Efficiency), count)
	}
	column := passes(parts.Coupler, 2) * passes(parts.Modulator, 2) * passes(parts.Mirror, mirrorsPerColumn) * passes(parts.Lens, lensesPerColumn)
	statedMW := c.Part(parts.ProbeShifter).Value(parts.Power)
	return max(statedMW, units.Significant(min(mostMW, statedMW*math.Floor(math.Pow(column, -float64(depth)))), digits))
}
