package search

import (
	"math"
	"slices"
	"strconv"

	"benchgen/components"
	"benchgen/internal/hardware/parts"
	"benchgen/internal/result"
	"benchgen/netlist/internal/layout/floor"
	"benchgen/netlist/internal/locks"
)

// Supply is the classical light of one node. It comes by a head of its own, an attenuator or a modulator,
// from which two mirrors steer it into the node.
type Supply struct {
	Kind   result.BeamKind
	Node   *Node
	NeedMW float64 // at the node
	DrawMW float64 // at the head, if the way there lost nothing

	Modulator  parts.Role
	Modulators int
	Doubler    *Stage // that makes a pump
	Carved     bool   // a heralded source's pump is cut into pulses, in air
	byFibre    bool   // by design: a modulator has a pigtail, and only the first doubler has a trunk

	Head *floor.Part
	Lead floor.Route
}

// Stage is a doubler or an amplifier. It is several side by side if one of its loads is too much for one.
type Stage struct {
	OutMW, InMW float64
	Units       int
	first       *Supply // near which it stands
	Amplifier   *Stage  // that feeds a doubler, or the laser's own distribution; nil for the laser
	Part        *floor.Part
}

// chain is what makes a bench's classical light.
type chain struct {
	Supplies []*Supply
	// Doublers[0] stands for the laser's assembly, which holds the first doubler and distributes the LO.
	Doublers, Amplifiers []*Stage

	Survey   *locks.Survey
	Bank     *floor.Part // of the probes' shifters
	ProbesMW float64     // into it
}

// load gives some power to one of the last few stages that has room, so that its loads lie near each other, or else to a new one.
func load(stages *[]*Stage, mw, capacityMW float64, first *Supply) *Stage {
	const open, rounding = 8, 1e-9
	for _, s := range (*stages)[max(0, len(*stages)-open):] {
		if s.OutMW+mw <= float64(s.Units)*capacityMW+rounding {
			s.OutMW += mw
			return s
		}
	}
	s := &Stage{OutMW: mw, Units: max(1, int(math.Ceil(mw/capacityMW-rounding))), first: first}
	*stages = append(*stages, s)
	return s
}

// Figure is a figure of the part that fills a role.
func (b *Attempt) Figure(role parts.Role, key parts.Key) float64 {
	return b.Hardware.Catalogue.Part(role).Value(key)
}

// planLight works out each node's power, and shares it out among doublers and amplifiers.
func (b *Attempt) planLight() {
	if b.aids == nil {
		b.aids = new(locks.AidsFor(b.Netlist, b.Hardware))
	}
	for _, v := range b.Nodes {
		v.Probed = b.aids.Ports[v.ID]
	}
	b.Survey = locks.NewSurvey(b.Netlist, b.Hardware, *b.aids)
	for _, p := range b.Survey.Probes {
		b.ProbesMW += b.ShiftedMW(p)
	}
	figure, loMW := b.Figure, b.ProbesMW
	for _, p := range b.Survey.Probes {
		if b.Survey.Carved(p) {
			loMW += b.InputFeedMW(p)
		}
	}
	nodes := slices.Clone(b.Nodes)
	for _, c := range b.Checks {
		nodes = append(nodes, &c.Node)
	}
	for _, v := range nodes {
		v.Supply = newSupply(v, b.Hardware)
		if v.Supply == nil {
			continue
		}
		s := v.Supply
		b.Supplies = append(b.Supplies, s)
		if s.Kind == result.BeamLO {
			loMW += s.DrawMW
			continue
		}
		// The margin for the distribution gives way before a source is made to draw on two doublers.
		// A tap cannot be set to next to nothing, so the attenuator of a weak pump gets more.
		const leastShare = 0.01
		capacityMW := figure(parts.Doubler, parts.Power)
		s.DrawMW = min(max(s.DrawMW, leastShare*capacityMW), max(s.NeedMW, capacityMW))
		s.Doubler = load(&b.Doublers, s.DrawMW, capacityMW, s)
		s.byFibre = s.Doubler != b.Doublers[0]
	}
	if b.Doublers == nil {
		b.Doublers = []*Stage{{}}
	}
	b.Doublers[0].InMW = loMW
	totalMW := 0.0
	for _, d := range b.Doublers {
		d.InMW += d.OutMW / figure(parts.Doubler, parts.Efficiency)
		totalMW += d.InMW
	}
	if isolated := figure(parts.Isolator, parts.Efficiency); totalMW > isolated*figure(parts.Laser, parts.Power) {
		for _, d := range b.Doublers {
			d.Amplifier = load(&b.Amplifiers, d.InMW, isolated*figure(parts.Amplifier, parts.Power), d.first)
			d.Amplifier.InMW = float64(d.Amplifier.Units) * figure(parts.Amplifier, parts.Seed)
		}
	}
}

func newSupply(v *Node, h *parts.Hardware) *Supply {
	figure := func(role parts.Role, key parts.Key) float64 { return h.Catalogue.Part(role).Value(key) }
	passes := figure(parts.FeedModulator, parts.Efficiency)
	s, role := &Supply{Kind: result.BeamKind(v.Kind.Info().Feed), Node: v}, parts.RoleOf(v.Kind)
	switch {
	case s.Kind == "":
		return nil
	case s.Kind == result.BeamPump:
		s.Carved = v.SourceID() != ""
		s.NeedMW = float64(len(v.OutLinks)) * h.PumpNeedMW(v.Component, s.Carved)
	case v.Kind.Is(components.Displaces):
		s.Modulator, s.Modulators = parts.DisplacementModulator(v.Component), len(parts.DisplacedAxes(v.Component))
		passes = h.Catalogue.DisplacementPasses(v.Component)
		s.NeedMW = float64(s.Modulators) * figure(role, parts.Power)
	default:
		s.NeedMW = figure(role, parts.Power)
		if len(v.Driven) > 0 {
			s.Modulator, s.Modulators = parts.FeedModulator, 1
		}
	}
	s.DrawMW, s.byFibre = s.NeedMW/figure(parts.Feed, parts.Efficiency), s.Modulators > 0
	if s.byFibre {
		s.DrawMW *= float64(s.Modulators) / passes // the splitter that joins two beams dumps half
	}
	return s
}

// CarverMM is the length of a pump's carver, which is two cells wide: an estimate.
const CarverMM = 150

// head tells the shapes of heads apart.
type head struct {
	kind  result.PartKind
	cells floor.Cell
}

// headShape has a second row for the dump and a modulator. The two quadratures of a displacement take more.
func (b *Attempt) headShape(s *Supply) floor.Shape {
	kind, cells, axis := result.PartAttenuator, floor.Cell{X: 2, Y: 2}, 0
	if s.Modulators > 0 {
		kind = result.PartModulator
	}
	if s.Modulators > 1 {
		cells, axis = floor.Cell{X: 5, Y: 3}, 1 // a cell stays empty, for the hand at the splitter that joins them
	}
	if s.Carved {
		cells.X += b.CellsFor(CarverMM) + 1 // and a collimator, in case its pump comes by fibre
	}
	key := head{kind, cells}
	if b.heads[key] == nil {
		p := b.FilledPose(kind, cells)
		p.Ports = []floor.Port{floor.InPort(1, floor.Cell{X: 0, Y: axis}, floor.West), floor.OutPort(1, floor.Cell{X: cells.X - 1, Y: axis}, floor.East)}
		if s.Modulators > 1 { // behind its steering mirror
			p.HandCells = [][]floor.Cell{{{X: 0, Y: cells.Y}, {X: 1, Y: cells.Y}}}
		}
		b.heads[key] = p.Shape()
	}
	return b.heads[key]
}

// PlaceHead places the head of a node's supply, with its steered beam.
func (b *Attempt) PlaceHead(v *Node) bool {
	s, room := v.Supply, []int{floor.TowardTrunk, 0}
	if s.byFibre {
		room[0] = 0
	}
	p, routes := b.Place(&floor.Request{Shape: b.headShape(s), Ties: []floor.Tie{{To: floor.PlacedPort{Part: v.Part, Index: len(v.Part.Ports) - 1}, Port: 1, Steered: true}}, Room: room})
	if p == nil {
		return false
	}
	b.supplyAt[p] = s
	floor.SetUndoably(&b.Floor, &s.Head, p)
	floor.SetUndoably(&b.Floor, &s.Lead, routes[0].Reversed())
	return true
}

// placeChain places the amplifiers, the doublers and the probes' shifters, which fibres join, where there is room near their loads.
func (b *Attempt) placeChain() bool {
	b.Doublers[0].Part = b.Laser
	stand := func(p *floor.Pose, first *Supply, label string) *floor.Part {
		aim := b.Laser.Corner
		if first != nil && first.byFibre {
			aim = first.Head.Corner
		}
		placed, _ := b.Place(&floor.Request{Label: label, Shape: floor.Shape{p, p.Turned()}, Aim: aim})
		b.Unplaced = "the " + p.Kind.Name()
		b.Commit()
		return placed
	}
	for i, s := range b.Amplifiers {
		s.Part = stand(b.amplifierPose(), s.first, result.PartAmplifier.Prefix()+strconv.Itoa(i+1))
		if s.Part == nil {
			return false
		}
	}
	for _, s := range b.Doublers[1:] {
		s.Part = stand(b.doublerPose(), s.first, "")
		if s.Part == nil {
			return false
		}
	}
	if b.Survey.Probes != nil {
		b.Bank = stand(b.bankPose(), nil, "")
		return b.Bank != nil
	}
	return true
}

// CordMW is a probe's power in its patch cord.
func (b *Attempt) CordMW(p locks.Launch) float64 {
	return p.PowerMW / b.Figure(parts.ProbeLaunch, parts.Efficiency)
}

// InputFeedMW is what the carvers of a prepared input take from the laser.
func (b *Attempt) InputFeedMW(p locks.Launch) float64 {
	return p.PowerMW / b.Hardware.Catalogue.InputPasses()
}

// ShiftedMW is what a probe takes from the laser, with the margin for the distribution. The shifter's drive trims that away.
func (b *Attempt) ShiftedMW(p locks.Launch) float64 {
	return b.CordMW(p) / b.Figure(parts.ProbeShifter, parts.Efficiency) / b.Figure(parts.Feed, parts.Efficiency)
}
