package layout

import (
	"math"
	"slices"
	"sort"

	"gonum.org/v1/gonum/spatial/r2"

	"benchgen/components"
	"benchgen/internal/parts"
	"benchgen/internal/result"
	"benchgen/netlist"
)

const (
	lightMMPerNS = 1000 * parts.LightMPerNS
	// sameNS is the rounding error within which pulses count as coincident, and guardNS keeps
	// such errors from ever bringing light before its setting.
	sameNS  = 1e-7
	guardNS = 1e-3
	// widestSource is the most ports that an ancilla source has in one block.
	widestSource = 6
)

// job is what stays the same from one attempt at a layout to the next.
type job struct {
	netlist  *netlist.Netlist
	hardware *parts.Hardware
	board    result.Breadboard
	// spareNS is set for a loop bench: by driven device and detector, the time by which the schedule has settings ready early.
	spareNS map[string]map[string]float64
	floods  [3]flood
}

func (j *job) looped() bool { return j.netlist.TickNS > 0 }

// bench is one attempt at a layout.
type bench struct {
	*job
	floor
	graph
	feeder
	pinned  *clock
	laser   *part
	readNS  []float64 // when the first one, two, ... detectors have all had their light
	leaveNS float64   // when light reaches the outputs
	nowNS   float64   // the latest arrival so far
	// lastResort is set while a node is placed on empty table, where no other place would do better.
	lastResort bool
	stuck      string // the part for which there was no room
}

func newBench(j *job, t tuning) *bench {
	h := j.hardware
	b := &bench{job: j, pinned: &clock{}, feeder: feeder{headings: map[cell]heading{}}}
	b.floor = newFloor(newLattice(j.board, max(h.Mirror.LengthMM, h.Mirror.WidthMM)), h.Mirror, &j.floods, t)
	strip := b.cells(h.Devices[components.Ancilla].WidthMM)
	b.graph = newGraph(j.netlist, max(1, min(widestSource, (b.rows-firstRow)*2/3/strip)))
	type build struct {
		kind components.Kind
		outs int
	}
	shapes := map[build]shape{}
	for _, v := range b.nodes {
		key := build{v.Kind, len(v.out)}
		if shapes[key] == nil {
			shapes[key] = b.componentShape(v.Kind, h.Devices[v.Kind], len(v.out))
		}
		v.shape = shapes[key]
		if len(v.in) > 0 && len(v.out) > 0 {
			v.transit = max(h.Devices[v.Kind].TransitNS, b.crossingMM(v.shape[0], len(v.in))/lightMMPerNS)
		}
	}
	return b
}

// large benches give up sooner on a way in air: failed searches would take most of their time.
func (b *bench) large() bool { return len(b.nodes) > 300 }

// crossingMM is the shortest way through a part: no catalogue's transit time can be less.
func (b *bench) crossingMM(p *pose, ins int) float64 {
	s, longest := &spot{pose: p}, 0.0
	for i := range ins {
		longest = max(longest, squareDistance(b.opening(s, i), b.opening(s, ins+i)))
	}
	return longest
}

// build places and routes everything. If it fails, stuck names the part at fault.
func (b *bench) build() bool {
	laser := b.laserPose(b.hardware.Laser)
	if b.stuck = "the laser"; laser.cells.x > b.columns || laser.cells.y > b.rows {
		return false
	}
	b.laser = b.stand(laser, cell{})
	b.surround(b.laser)
	b.standInputs()
	for _, v := range b.order(!b.looped()) {
		if !b.settle(v) {
			return false
		}
		if b.tuning.earlyFeeds {
			b.routeFeeds()
		}
		b.commit()
	}
	if !b.standOutputs() {
		return false
	}
	for _, v := range b.nodes { // what is left feeds only dumps
		if b.stuck = v.label; v.part == nil && len(v.in) == 0 && !b.standSource(v, b.aim(b.rows/2), 0) {
			return false
		}
	}
	b.routeFeeds()
	b.standSpools()
	return true
}

// standInputs spreads the inputs along the left edge if there is room; otherwise each is placed when it is needed.
func (b *bench) standInputs() {
	const leastRows = 2
	inputs := b.ofKind(components.Input)
	slices.SortStableFunc(inputs, func(v, w *node) int { return v.Mode - w.Mode })
	rows := b.rows - b.laser.cells.y - 1
	if rows < leastRows*len(inputs) {
		return
	}
	for i, v := range inputs {
		before := b.checkpoint()
		if !b.standSource(v, cell{0, b.rows - 1 - (2*i+1)*rows/(2*len(inputs))}, 0) {
			b.restore(before)
		}
	}
}

// standOutputs lets all modes leave at once. It places them afresh, for a later time, until none comes too late.
func (b *bench) standOutputs() bool {
	const mostSpareNS = 1e6
	outputs := b.ofKind(components.Output)
	// A clock can be postponed to suit one output, but not two.
	serves := map[*clock]bool{}
	for _, v := range outputs {
		if l := v.in[0]; l.from.part != nil {
			root := l.departure().clock.root()
			if serves[root] {
				b.couple(root, b.pinned)
			}
			serves[root] = true
		}
	}
	before := b.checkpoint()
	b.leaveNS = 0
	for spareNS := 0.0; spareNS < mostSpareNS; spareNS = 4*spareNS + 1 {
		first, last := math.Inf(1), math.Inf(-1)
		for _, v := range outputs {
			if !b.settle(v) {
				return false
			}
			first, last = min(first, v.arrival.time()), max(last, v.arrival.time())
		}
		if last-first < sameNS {
			return true
		}
		b.restore(before)
		b.leaveNS = last + spareNS
	}
	b.stuck = "the outputs"
	return false
}

// readyNS is the earliest time at which light may enter v.
func (b *bench) readyNS(v *node) float64 {
	ready := math.Inf(-1)
	switch {
	case v.Kind == components.Output && !b.looped():
		return b.leaveNS
	case b.looped():
		for _, d := range b.detectors {
			if spare, ok := b.spareNS[v.ID][d.ID]; ok && d.part != nil {
				ready = max(ready, d.arrival.time()-spare+guardNS)
			}
		}
	case len(v.Driven) > 0:
		count := sort.Search(len(b.detectors), func(i int) bool { return b.detectors[i].Stage > v.AfterStage })
		for i := len(b.readNS); i < count; i++ {
			b.readNS = append(b.readNS, max(b.detectors[i].arrival.time(), b.lastRead(i)))
		}
		ready = b.lastRead(count) + b.netlist.LatencyNS + guardNS
	}
	return ready
}

func (b *bench) lastRead(count int) float64 {
	if count == 0 {
		return math.Inf(-1)
	}
	return b.readNS[count-1]
}

// aim is where a part goes that no beam ties to the others: at the growing end of the bench.
func (b *bench) aim(row int) cell { return cell{max(0, b.frontier+b.tuning.lead), row} }

// room is what each of v's ports should have clear before it.
func (b *bench) room(v *node) []int {
	ahead := b.tuning.ahead
	room := make([]int, len(v.shape[0].ports))
	for i, l := range v.in {
		if l.from.part == nil && !l.fromOpenPort() {
			room[i] = ahead
		}
	}
	for i, l := range v.out {
		if l.to.Kind == components.Output {
			room[len(v.in)+i] = towardEdge
		} else if !l.intoDump() {
			room[len(v.in)+i] = ahead
		}
	}
	if len(room) > len(v.in)+len(v.out) {
		room[len(room)-1] = towardTrunk
	}
	return room
}

// accessPrice keeps inputs and outputs at the left or the back edge, where the user's light can come and go.
func (b *bench) accessPrice(v *node, s *spot) int {
	const inland = 100
	if b.inland(v, s.pose, s.corner) {
		return inland
	}
	return 0
}

func (b *bench) inland(v *node, p *pose, corner cell) bool {
	facing := p.ports[0].facing
	atEdge := facing == east && corner.x == 0 || facing == south && corner.y+p.cells.y == b.rows
	return (v.Kind == components.Input || v.Kind == components.Output) && !atEdge
}

// partnerPrice turns each output towards the beam that it will meet, if that is there already and no long wait comes between.
func (b *bench) partnerPrice(v *node, s *spot) int {
	const ahead, farthest = 3, 40
	price := 0
	for i, l := range v.out {
		next := l.to
		if len(next.in) < 2 || next.AfterStage > v.AfterStage || l.nominalNS > 0 {
			continue
		}
		if partner := next.in[1-l.toPort]; partner.from.part != nil && partner.from.AfterStage >= next.AfterStage {
			apart := s.stub(len(v.in) + i).ahead(ahead).distance(partner.source().stub().ahead(ahead))
			price += b.tuning.pull * min(apart, farthest) / 8
		}
	}
	return price
}

// standSource places a source before any of the parts that it feeds.
func (b *bench) standSource(v *node, aim cell, from int) bool {
	p, _ := b.place(&request{shape: v.shape, aim: aim, from: from, room: b.room(v), price: func(s *spot) int { return b.accessPrice(v, s) + b.partnerPrice(v, s) }})
	return p != nil && b.install(v, p)
}

// attachSource places a source behind the placed part that one of its links feeds, to emit just in time.
func (b *bench) attachSource(l *link) bool {
	v := l.from
	p, routes := b.place(&request{shape: v.shape, ties: []tie{{l.sink(), l.fromPort}}, room: b.room(v)})
	if p == nil {
		return false
	}
	assign(&b.floor, &l.path, path{head: routes[0].reversed()})
	assign(&b.floor, l.emission, l.to.arrival.plus(-l.path.head.delayNS()))
	return b.install(v, p)
}

// install makes a placed part v's, starts its clocks if it is a source, and closes its unused ports.
func (b *bench) install(v *node, p *part) bool {
	p.label = v.label
	assign(&b.floor, &v.part, p)
	for _, l := range v.out {
		switch {
		case v.Kind == components.Input:
			assign(&b.floor, l.emission, b.pinned.at(0))
		case l.emission != nil && l.emission.clock == nil:
			assign(&b.floor, l.emission, moment{&clock{}, longAgoNS})
		}
		if l.intoDump() && !b.closePort(l, l.source(), l.to) {
			return false
		}
	}
	return !slices.ContainsFunc(v.in, func(l *link) bool { return l.fromOpenPort() && !b.closePort(l, l.sink(), l.from) })
}

// closePort stands a dump, or the marker of an open port, right before a port.
func (b *bench) closePort(l *link, at jack, v *node) bool {
	var p *part
	var r route
	if stub := at.stub(); v.shape[0].cells == (cell{1, 1}) {
		facing := slices.IndexFunc(v.shape, func(p *pose) bool { return p.ports[0].facing == stub.toward.back() })
		p = b.stand(v.shape[facing], stub.at)
		r.points = []r2.Vec{b.point(at), b.point(jack{p, 0})}
	} else {
		var routes []route
		if p, routes = b.place(&request{shape: v.shape, ties: []tie{{at, 0}}}); p == nil {
			return false
		}
		r = routes[0]
	}
	if v == l.from {
		r = r.reversed()
	}
	p.label = v.label
	assign(&b.floor, &v.part, p)
	assign(&b.floor, &l.path, path{head: r})
	return true
}
