package layout

import (
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"benchgen/internal/hardware/parts"
	"benchgen/internal/result"
)

// part is something that stands on the table.
type part struct {
	*pose
	corner    cell
	footprint r2.Box
	facing    r2.Vec // a mirror's normal, or a coupler's beam
	label     string

	lanes    []int   // by port: the cells kept beyond its stub
	supply   *supply // of an attenuator or modulator
	focalMM  float64
	ratio    float64
	plateDeg float64
	contents []result.Item
	inside   *sketch
	sees     *sight // of a lock's detector
}

// placedPort is one port of a placed part.
type placedPort struct {
	part  *part
	index int
}

// stub is the beam in the cell just outside the port, heading away from it.
func (j placedPort) stub() ray {
	pt := j.part.ports[j.index]
	return ray{j.part.corner.plus(pt.at).next(pt.facing), pt.facing}
}

func (g *lattice) point(j placedPort) r2.Vec {
	pt := j.part.ports[j.index]
	return g.edge(j.part.footprint, j.part.corner.plus(pt.at), pt.facing)
}

// route is a beam in air between two ports, with a mirror at each inner point.
type route struct {
	points  []r2.Vec
	mirrors []*part
	cells   []cell // that it passes, in order
	// steering are the two of its mirrors that aim it, if it has to be aimed.
	steering []*part
}

func (r route) reversed() route {
	slices.Reverse(r.points)
	slices.Reverse(r.mirrors)
	slices.Reverse(r.cells)
	slices.Reverse(r.steering)
	return r
}

// floor is the tables with what stands on them. Any change to it can be undone, so that a step may try and fail.
type floor struct {
	lattice
	parts    []*part
	frontier int // the first column beyond all parts
	undo     []func()
	mount    map[result.PartKind]*pose
	mazes    *[3]maze
	tuning   tuning
	reach    int // the largest budget for beams in air
}

func newFloor(g lattice, mirror parts.Device, mazes *[3]maze, t tuning) floor {
	side := max(mirror.LengthMM, mirror.WidthMM)
	f := floor{lattice: g, mazes: mazes, tuning: t, reach: mostCost, mount: map[result.PartKind]*pose{}}
	for _, kind := range []result.PartKind{result.PartMirror, result.PartCoupler, result.PartFeedMirror, result.PartFeedTap} {
		f.mount[kind] = g.block(kind, parts.Device{LengthMM: side, WidthMM: side})
	}
	return f
}

// checkpoint is a state of the floor to return to.
type checkpoint struct{ changes, parts, undo, frontier int }

func (f *floor) checkpoint() checkpoint {
	return checkpoint{len(f.journal), len(f.parts), len(f.undo), f.frontier}
}

func (f *floor) restore(to checkpoint) {
	f.revert(to.changes)
	for _, undo := range slices.Backward(f.undo[to.undo:]) {
		undo()
	}
	f.parts, f.undo, f.frontier = f.parts[:to.parts], f.undo[:to.undo], to.frontier
}

// commit drops the means to undo what has been done.
func (f *floor) commit() { f.journal, f.undo = f.journal[:0], f.undo[:0] }

// assign sets a variable in a way that restore undoes.
func assign[T any](f *floor, variable *T, value T) {
	old := *variable
	f.undo = append(f.undo, func() { *variable = old })
	*variable = value
}

// tables counts those in use in each row.
func (f *floor) tables() int { return (f.frontier-1)/f.columns + 1 }

func (f *floor) tableCount() int { return f.tables() * f.rows / f.tableRows }

// end is the first column beyond the tables in use.
func (f *floor) end() int { return f.tables() * f.columns }

// stand puts a part on its cells.
func (f *floor) stand(p *pose, corner cell) *part {
	for x := range p.cells.x {
		for y := range p.cells.y {
			f.set(cell{corner.x + x, corner.y + y}, solid)
		}
	}
	placed := &part{pose: p, corner: corner, footprint: f.footprint(corner, p.cells, p.size)}
	f.parts, f.frontier = append(f.parts, placed), max(f.frontier, corner.x+p.cells.x)
	return placed
}

// surround keeps an aisle around a part.
func (f *floor) surround(p *part) {
	for x := -1; x <= p.cells.x; x++ {
		for y := -1; y <= p.cells.y; y++ {
			if x < 0 || y < 0 || x == p.cells.x || y == p.cells.y {
				f.add(p.corner.plus(cell{x, y}), aisle)
			}
		}
	}
}

// keepLane saves a way out for a port, so that it is not hemmed in by the time that it gets its beam.
func (f *floor) keepLane(at placedPort) {
	stub := at.stub()
	cells := f.run(stub.at, stub.toward, f.tuning.lane)
	for i := range cells {
		f.add(stub.ahead(i+1), stub.toward.lane())
	}
	at.part.lanes[at.index] = cells
}

// openLane gives a port's lane back, for its beam to be routed.
func (f *floor) openLane(at placedPort) {
	if at.part.lanes == nil {
		return
	}
	stub := at.stub()
	for i := range at.part.lanes[at.index] {
		f.clear(stub.ahead(i+1), stub.toward.lane())
	}
	assign(f, &at.part.lanes[at.index], 0)
}

// standMount puts up a part of one cell, such as a mirror.
func (f *floor) standMount(kind result.PartKind, at cell, facing r2.Vec) *part {
	p := f.stand(f.mount[kind], at)
	p.facing = facing
	return p
}

// lay marks a beam from a port along rays, and stands its mirrors. It fails if anything is in the way;
// the caller then restores the floor. The route has no last point yet.
func (f *floor) lay(from placedPort, rays []ray, feed use) (route, bool) {
	kind := result.PartMirror
	if feed != 0 {
		kind = result.PartFeedMirror
	}
	f.clear(from.stub().at, reserved)
	r, came := route{points: []r2.Vec{f.point(from)}}, from.stub().toward
	for _, step := range rays {
		switch u := f.at(step.at); {
		case step.toward == came && u.passes(came):
			f.add(step.at, came.track()|feed)
		case step.toward != came && u.takesMirror():
			r.mirrors = append(r.mirrors, f.standMount(kind, step.at, r2.Sub(step.toward.vec(), came.vec())))
			r.points = append(r.points, f.centre(step.at))
		default:
			return route{}, false
		}
		came, r.cells = step.toward, append(r.cells, step.at)
	}
	return r, true
}
