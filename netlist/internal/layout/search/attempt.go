package search

import (
	"cmp"
	"math"

	"benchgen/components"
	"benchgen/internal/hardware/parts"
	"benchgen/internal/result"
	"benchgen/netlist"
	"benchgen/netlist/internal/layout/floor"
	"benchgen/netlist/internal/locks"
	"benchgen/netlist/internal/timing"
)

const (
	// sameNS is the rounding error within which pulses count as coincident, and guardNS keeps
	// such errors from ever bringing light before its setting.
	sameNS  = 1e-7
	guardNS = 1e-3
	// widestSource is the most ports that an ancilla source has in one block.
	widestSource = 6
	largeNodes   = 300
)

// Job is what stays the same from one attempt at a layout to the next.
type Job struct {
	Netlist  *netlist.Netlist
	Hardware *parts.Hardware
	Board    result.Breadboard
	// SpareNS is set for a loop bench: by driven device and detector, the time by which the schedule has settings ready early.
	SpareNS map[string]map[string]float64
	// ShunsCrowding ends an attempt as soon as it is sure to be crowded, for a bench that would then take the pattern.
	ShunsCrowding bool
	mazes         [3]floor.Maze
	aids          *locks.Aids // once the locks have been rehearsed
}

// Looped reports whether the bench is multiplexed in time.
func (j *Job) Looped() bool { return j.Netlist.TickNS > 0 }

// Attempt is one try at a layout.
type Attempt struct {
	*Job
	floor.Floor
	Graph
	feeder
	chain
	Regular    bool // it is laid out by a pattern
	Checks     []*Check
	InputClock *Clock
	Laser      *floor.Part
	readings   timing.Readings
	read       int     // the detectors that are in the readings
	leaveNS    float64 // when light reaches the outputs
	nowNS      float64 // the latest arrival so far
	// lastResort is set while a node is placed on empty table, where no other place would do better.
	lastResort bool
	shunned    bool   // it was ended for being crowded
	Unplaced   string // the part for which there was no room
	Refusal    error  // why the lab's site cannot be had
	// Guide is the layout whose labels the parts take over, if there is one, and added the pins for parts of that.
	Guide *result.Earlier
	added []result.Pin
}

// NewAttempt cuts sources into sections of at most sourceRows, or of two thirds of the table's width if that is 0.
func NewAttempt(j *Job, t floor.Tuning, sourceRows int) *Attempt {
	h := j.Hardware
	b := &Attempt{Job: j, Guide: j.Board.Earlier, InputClock: &Clock{}, readings: timing.Readings{LatencyNS: j.Netlist.LatencyNS}}
	b.feeder = feeder{headings: map[floor.Cell]floor.Heading{}, heads: map[head]floor.Shape{}, supplyAt: map[*floor.Part]*Supply{}}
	b.Floor = floor.NewFloor(floor.NewLattice(j.Board, max(h.Mirror.LengthMM, h.Mirror.WidthMM)), h.Mirror, &j.mazes, t)
	strip := b.CellsFor(h.Devices[components.Ancilla].WidthMM)
	b.Graph = newGraph(j.Netlist, max(1, min(widestSource, cmp.Or(sourceRows, (b.Rows-floor.FirstRow)*2/3)/strip)))
	type build struct {
		kind components.Kind
		outs int
	}
	shapes := map[build]floor.Shape{}
	for _, v := range b.Nodes {
		key := build{v.Kind, len(v.OutLinks)}
		if shapes[key] == nil {
			shapes[key] = b.ComponentShape(v.Kind, h.Devices[v.Kind], len(v.OutLinks))
		}
		v.Shape = shapes[key]
		if len(v.InLinks) > 0 && len(v.OutLinks) > 0 {
			v.Transit = max(h.Devices[v.Kind].TransitNS, b.crossingMM(v.Shape[0], len(v.InLinks))/floor.LightMMPerNS)
		}
	}
	b.planChecks()
	b.planLight()
	return b
}

// Large benches give up sooner on a way in air: failed searches would take most of their time.
func (b *Attempt) Large() bool { return len(b.Nodes) > largeNodes }

// crossingMM is the shortest way through a part: no catalogue's transit time can be less.
func (b *Attempt) crossingMM(p *floor.Pose, ins int) float64 {
	s, longest := &floor.Spot{Pose: p}, 0.0
	for i := range ins {
		longest = max(longest, floor.SquareDistance(b.Opening(s, i), b.Opening(s, ins+i)))
	}
	return longest
}

// Build places and routes everything by search. If it fails, stuck names the part at fault.
func (b *Attempt) Build() bool {
	if !b.PlaceLaser() {
		return false
	}
	b.placeInputs()
	for _, v := range b.Order(!b.Looped()) {
		if !b.placeNode(v) || b.shuns(v) {
			return false
		}
		if b.Tuning.EarlyFeeds {
			b.routeFeeds()
		}
		b.Commit()
	}
	if !b.PlaceOutputs(b.placeNode) {
		return false
	}
	for _, v := range b.Nodes { // what is left feeds only dumps
		b.Unplaced = v.Label
		if v.Part == nil && len(v.InLinks) == 0 && !b.placeSource(v, b.aim(b.Rows/2), 0) {
			return false
		}
	}
	return b.PlaceAuxiliaries()
}

// PlaceAuxiliaries adds what needs no place among the signal beams.
func (b *Attempt) PlaceAuxiliaries() bool {
	b.placeChecks()
	b.routeFeeds()
	b.dropIdleLeads()
	b.placeSpools()
	return b.placeChain()
}

// ReadyNS is the earliest time at which light may enter v.
func (b *Attempt) ReadyNS(v *Node) float64 {
	ready := math.Inf(-1)
	switch {
	case v.Kind.Is(components.Delivers) && !b.Looped():
		return b.leaveNS
	case b.Looped():
		for _, d := range b.Detectors {
			if spare, ok := b.SpareNS[v.ID][d.ID]; ok && d.Part != nil {
				ready = max(ready, d.Arrival.Time()-spare+guardNS)
			}
		}
	case v.Waits():
		for ; b.read < len(b.Detectors) && b.Detectors[b.read].Stage <= v.AfterStage; b.read++ {
			b.readings.Add(b.Detectors[b.read].Stage, b.Detectors[b.read].Arrival.Time())
		}
		ready = b.readings.ReadyNS(v.Component) + guardNS
	}
	return ready
}

// aim is where a part goes that no beam ties to the others: at the growing end of the bench.
func (b *Attempt) aim(row int) floor.Cell {
	return floor.Cell{X: max(0, b.Frontier+b.Tuning.Lead), Y: row}
}

// room is what each of v's ports should have clear before it.
func (b *Attempt) room(v *Node) []int {
	ahead := b.Tuning.Ahead
	room := make([]int, len(v.Shape[0].Ports))
	for i, l := range v.InLinks {
		if l.From.Part == nil && !l.FromOpenPort() {
			room[i] = ahead
		}
	}
	for i, l := range v.OutLinks {
		if l.To.Kind.Is(components.Delivers) {
			room[len(v.InLinks)+i] = floor.TowardEdge
		} else if !l.IntoDump() {
			room[len(v.InLinks)+i] = ahead
		}
	}
	if len(room) > len(v.InLinks)+len(v.OutLinks) {
		room[len(room)-1] = ahead
	}
	return room
}

// partnerPrice turns each output towards the beam that it will meet, if that is there already and no long wait comes between.
func (b *Attempt) partnerPrice(v *Node, s *floor.Spot) int {
	const ahead, farthest = 3, 40
	price := 0
	for i, l := range v.OutLinks {
		next := l.To
		if len(next.InLinks) < 2 || next.AfterStage > v.AfterStage || l.nominalNS > 0 {
			continue
		}
		if partner := next.InLinks[1-l.ToPort]; partner.From.Part != nil && partner.From.AfterStage >= next.AfterStage {
			apart := s.Stub(len(v.InLinks) + i).Ahead(ahead).Distance(partner.Source().Stub().Ahead(ahead))
			price += b.Tuning.Pull * min(apart, farthest) / 8
		}
	}
	return price
}

// HasPins reports whether the lab has fixed the place of any part.
func (j *Job) HasPins() bool { return j.Board.Site != nil && len(j.Board.Site.Pins) > 0 }
