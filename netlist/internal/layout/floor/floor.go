package floor

import (
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"benchgen/internal/hardware/parts"
	"benchgen/internal/result"
)

// Part is something that stands on the table.
type Part struct {
	*Pose
	Corner    Cell
	Footprint r2.Box
	Facing    r2.Vec // a mirror's normal, or a coupler's beam
	Label     string

	lanes    []int // by port: the cells kept beyond its stub
	FocalMM  float64
	Ratio    float64
	PlateDeg float64
	Contents []result.Item
}

// PlacedPort is one port of a placed part.
type PlacedPort struct {
	Part  *Part
	Index int
}

// Stub is the beam in the cell just outside the port, heading away from it.
func (j PlacedPort) Stub() Ray {
	pt := j.Part.Ports[j.Index]
	return Ray{j.Part.Corner.Plus(pt.At).Next(pt.Facing), pt.Facing}
}

// Point is where a port's beam crosses the edge of its part.
func (g *Lattice) Point(j PlacedPort) r2.Vec {
	pt := j.Part.Ports[j.Index]
	return g.edge(j.Part.Footprint, j.Part.Corner.Plus(pt.At), pt.Facing)
}

// Route is a beam in air between two ports, with a mirror at each inner point.
type Route struct {
	Points  []r2.Vec
	Mirrors []*Part
	Cells   []Cell // that it passes, in order
	// Steering are the two of its mirrors that aim it, if it has to be aimed.
	Steering []*Part
}

// Reversed turns the route round, in place.
func (r Route) Reversed() Route {
	slices.Reverse(r.Points)
	slices.Reverse(r.Mirrors)
	slices.Reverse(r.Cells)
	slices.Reverse(r.Steering)
	return r
}

// Floor is the tables with what stands on them. Any change to it can be undone, so that a step may try and fail.
type Floor struct {
	Lattice
	Parts      []*Part
	Pins       []*Pin
	Frontier   int // the first column beyond all parts
	undo       []func()
	Mount      map[result.PartKind]*Pose
	mazes      *[3]Maze
	Tuning     Tuning
	MostBudget int // the largest budget for beams in air
}

// NewFloor returns empty tables. The mazes are working memory, which attempts share.
func NewFloor(g Lattice, mirror parts.Device, mazes *[3]Maze, t Tuning) Floor {
	side := max(mirror.LengthMM, mirror.WidthMM)
	f := Floor{Lattice: g, mazes: mazes, Tuning: t, MostBudget: MostCost, Mount: map[result.PartKind]*Pose{}}
	for _, kind := range []result.PartKind{result.PartMirror, result.PartCoupler, result.PartFeedMirror, result.PartFeedTap} {
		f.Mount[kind] = g.Block(kind, parts.Device{LengthMM: side, WidthMM: side})
	}
	return f
}

// Checkpoint is a state of the floor to return to.
type Checkpoint struct{ changes, parts, undo, frontier int }

// Checkpoint notes the present state.
func (f *Floor) Checkpoint() Checkpoint {
	return Checkpoint{len(f.journal), len(f.Parts), len(f.undo), f.Frontier}
}

// Restore undoes every change since a checkpoint.
func (f *Floor) Restore(to Checkpoint) {
	f.revert(to.changes)
	for _, undo := range slices.Backward(f.undo[to.undo:]) {
		undo()
	}
	f.Parts, f.undo, f.Frontier = f.Parts[:to.parts], f.undo[:to.undo], to.frontier
}

// Commit drops the means to undo what has been done.
func (f *Floor) Commit() { f.journal, f.undo = f.journal[:0], f.undo[:0] }

// SetUndoably sets a variable in a way that restore undoes.
func SetUndoably[T any](f *Floor, variable *T, value T) {
	old := *variable
	f.undo = append(f.undo, func() { *variable = old })
	*variable = value
}

// Tables counts those in use in each row.
func (f *Floor) Tables() int { return (f.Frontier-1)/f.Columns + 1 }

// TableCount counts the tables in use, in all rows.
func (f *Floor) TableCount() int { return f.Tables() * f.Rows / f.TableRows }

// EndColumn is the first column beyond the tables in use.
func (f *Floor) EndColumn() int { return f.Tables() * f.Columns }

// Put puts a part on its cells.
func (f *Floor) Put(p *Pose, corner Cell) *Part {
	for x := range p.Cells.X {
		for y := range p.Cells.Y {
			f.Set(Cell{corner.X + x, corner.Y + y}, Solid)
		}
	}
	placed := &Part{Pose: p, Corner: corner, Footprint: f.Footprint(corner, p.Cells, p.Size)}
	f.Parts, f.Frontier = append(f.Parts, placed), max(f.Frontier, corner.X+p.Cells.X)
	return placed
}

// KeepAisle keeps an aisle around a part.
func (f *Floor) KeepAisle(p *Part) {
	for x := -1; x <= p.Cells.X; x++ {
		for y := -1; y <= p.Cells.Y; y++ {
			if x < 0 || y < 0 || x == p.Cells.X || y == p.Cells.Y {
				f.Mark(p.Corner.Plus(Cell{x, y}), Aisle)
			}
		}
	}
}

// keepLane saves a way out for a port, so that it is not hemmed in by the time that it gets its beam.
func (f *Floor) keepLane(at PlacedPort) {
	stub := at.Stub()
	cells := f.ClearRun(stub.At, stub.Toward, f.Tuning.Lane)
	for i := range cells {
		f.Mark(stub.Ahead(i+1), stub.Toward.lane())
	}
	at.Part.lanes[at.Index] = cells
}

// OpenLane gives a port's lane back, for its beam to be routed.
func (f *Floor) OpenLane(at PlacedPort) {
	if at.Part.lanes == nil {
		return
	}
	stub := at.Stub()
	for i := range at.Part.lanes[at.Index] {
		f.Unmark(stub.Ahead(i+1), stub.Toward.lane())
	}
	SetUndoably(f, &at.Part.lanes[at.Index], 0)
}

// PutMount puts up a part of one cell, such as a mirror.
func (f *Floor) PutMount(kind result.PartKind, at Cell, facing r2.Vec) *Part {
	p := f.Put(f.Mount[kind], at)
	p.Facing = facing
	return p
}

// LayBeam marks a beam from a port along rays, and stands its mirrors. It fails if anything is in the way;
// the caller then restores the floor. The route has no last point yet.
func (f *Floor) LayBeam(from PlacedPort, rays []Ray, feed Occupancy) (Route, bool) {
	kind := result.PartMirror
	if feed != 0 {
		kind = result.PartFeedMirror
	}
	f.Unmark(from.Stub().At, Reserved)
	r, came := Route{Points: []r2.Vec{f.Point(from)}}, from.Stub().Toward
	via := f.pinsFrom(from)
	for _, p := range via {
		f.Release(p)
	}
	for _, step := range rays {
		switch u := f.OccupancyAt(step.At); {
		case step.Toward == came && u.Passes(came):
			f.Mark(step.At, came.Track()|feed)
		case step.Toward != came && u.TakesMirror():
			r.Mirrors = append(r.Mirrors, f.PutMount(kind, step.At, normalOf(came, step.Toward)))
			r.Points = append(r.Points, f.Centre(step.At))
		default:
			return Route{}, false
		}
		came, r.Cells = step.Toward, append(r.Cells, step.At)
	}
	f.takePins(via, r)
	return r, f.keepHandRoom(r.Mirrors)
}

// normalOf is that of a mirror which turns a beam.
func normalOf(came, toward Heading) r2.Vec { return r2.Sub(toward.Vec(), came.Vec()) }

// DelayNS is the time that light takes over the route.
func (r Route) DelayNS() float64 { return SquareLength(r.Points) / LightMMPerNS }

// Leg is the route as a result.
func (r Route) Leg() result.Leg {
	return result.Leg{Points: r.Points, LengthMM: SquareLength(r.Points)}
}
