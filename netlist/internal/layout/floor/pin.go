package floor

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"benchgen/internal/hardware/parts"
	"benchgen/internal/result"
)

// Pin is a place that the lab has given a part, in cells. It is held from the start, until the part's turn comes.
type Pin struct {
	result.Pin
	Kind          result.PartKind
	Corner, Cells Cell
	Footprint     r2.Box
	FocalMM       float64 // of a lens
	Part          *Part   // once it stands there
	// Laid is set once a beam passes a part that does not turn it.
	Laid bool

	held  []Cell    // beyond the cells of a solid part
	solid bool      // the part is a block, which has an aisle, and not a mount on a beam
	stays bool      // the earlier layout has the part in this very place
	along Occupancy // the track of a beam that passes straight, if that is settled
	order float64   // along its beam's earlier way
}

// AngleDeg is that of the beam at the first port, or without ports that of the longer side.
func (p *Pose) AngleDeg() float64 {
	if len(p.Ports) == 0 {
		return lengthwiseDeg(p.Size)
	}
	light := p.Ports[0].Facing
	if !p.Ports[0].Emits {
		light = light.Back()
	}
	return Degrees(light.Vec())
}

func lengthwiseDeg(size r2.Vec) float64 {
	if size.Y > size.X+SameMM {
		return 90
	}
	return 0
}

func sameAngle(a, b, period float64) bool { return math.Abs(math.Remainder(a-b, period)) < 1 }

// Faces reports whether the pin lets a mount face this way.
func (p *Pin) Faces(facing r2.Vec) bool {
	return !p.Turned || sameAngle(Degrees(facing), p.AngleDeg, 360)
}

// Poses are those of a shape that a wish allows. Without an angle they lie as the first does.
func Poses(wish result.Pin, shape Shape) Shape {
	return slices.DeleteFunc(slices.Clone(shape), func(p *Pose) bool {
		switch {
		case !wish.Turned:
			return p.Cells != shape[0].Cells
		case len(p.Ports) == 0:
			return p.Size.X != p.Size.Y && !sameAngle(p.AngleDeg(), wish.AngleDeg, 180)
		}
		return !sameAngle(p.AngleDeg(), wish.AngleDeg, 360)
	})
}

// cornerFor is that of the block of cells, on one table, whose centre is nearest to a point.
func (g *Lattice) cornerFor(centre r2.Vec, cells Cell) Cell {
	table := int(centre.X / g.Board.LengthMM)
	at := r2.Sub(centre, r2.Scale(g.CellMM/2, r2.Vec{X: float64(cells.X - 1), Y: float64(cells.Y - 1)}))
	at.X = max(at.X, float64(table)*g.Board.LengthMM)
	corner := g.CellAt(at)
	return Cell{min(corner.X, (table+1)*g.Columns-cells.X), min(corner.Y, g.Rows-cells.Y)}
}

// PinBlock is the pin of a part in a pose.
func (g *Lattice) PinBlock(wish result.Pin, pose *Pose) *Pin {
	corner := g.cornerFor(wish.At, pose.Cells)
	return &Pin{Pin: wish, Kind: pose.Kind, Corner: corner, Cells: pose.Cells, Footprint: g.Footprint(corner, pose.Cells, pose.Size), solid: true}
}

// Solid reports whether the pin is that of a block, and not of a mount on a beam.
func (p *Pin) Solid() bool { return p.solid }

// Each visits the cells that the part takes.
func (p *Pin) Each(visit func(Cell)) {
	if p.solid {
		EachCell(p.Corner, p.Cells, 0, visit)
		return
	}
	for _, c := range p.held {
		visit(c)
	}
}

// OnTrunk reports whether the pin is that of a lens or a tap on one of the laser's beams along the front.
func (p *Pin) OnTrunk() bool { return p.straight() && p.Corner.Y < FirstRow }

// straight parts let their beam pass without a turn.
func (p *Pin) straight() bool {
	return p.Kind == result.PartLens || p.Kind == result.PartPickOff || p.Kind == result.PartFeedTap
}

// Hold keeps a pin's place from other parts and beams.
func (f *Floor) Hold(p *Pin) {
	f.Pins = append(f.Pins, p)
	switch {
	case p.OnTrunk():
		p.Laid = true
		p.Each(func(c Cell) { f.Mark(c, Reserved) })
	case p.solid:
		p.Each(func(c Cell) { f.Set(c, Solid) })
	default:
		p.Each(func(c Cell) { f.Mark(c, Held) })
	}
	if f.Kept != nil && !p.stays {
		f.Kept.makeWay(p)
	}
}

// HoldSurroundings keeps the ways into a pinned block open, once every pin has its own cells. Where the earlier layout
// tells its ports, other beams may go on passing beside it.
func (f *Floor) HoldSurroundings(p *Pin) {
	hold := func(c Cell) {
		if f.OccupancyAt(c)&Solid == 0 && f.PinAt(c) == nil {
			f.Mark(c, Held)
			p.held = append(p.held, c)
		}
	}
	switch b := f.Kept.pinnedBy(p); {
	case !p.solid || p.stays:
	case b == nil:
		EachCell(p.Corner, p.Cells, 1, hold)
	default:
		b.eachStub(&f.Lattice, func(_ int, c Cell) {
			if !f.Kept.isStub(&f.Lattice, c, b) {
				hold(c)
			}
		})
	}
}

// Release frees a pin's place for its part.
func (f *Floor) Release(p *Pin) {
	for _, c := range p.held {
		f.Unmark(c, Held)
	}
	switch {
	case p.solid:
		p.Each(func(c Cell) { f.Set(c, 0) })
	case p.Laid:
		p.Each(func(c Cell) { f.Unmark(c, Reserved) })
	default: // a dump may stand beside its part
		p.Each(func(c Cell) { f.Unmark(c, Aisle) })
	}
}

// Fill notes that a part stands on a pin. The pin may be nil.
func (f *Floor) Fill(p *Pin, part *Part) {
	if p != nil {
		SetUndoably(f, &p.Part, part)
	}
}

// PinAt is the pin of a mount that has yet to stand in a cell, or nil.
func (f *Floor) PinAt(c Cell) *Pin {
	for _, p := range f.Pins {
		if !p.solid && p.Part == nil && slices.Contains(p.held, c) {
			return p
		}
	}
	return nil
}

// confine returns the request for a pin's place only.
func (f *Floor) confine(q *Request, p *Pin) *Request {
	only := *q
	only.Shape = Poses(p.Pin, q.Shape)
	corner := f.cornerFor(p.At, only.Shape[0].Cells)
	only.Only, only.From, only.Aim = &corner, 0, corner
	return &only
}

// lensPlace puts a lens on the row of cells that is nearest to its pin, and leaves its place along the beam as it is.
func (g *Lattice) lensPlace(p *Pin) {
	centre, half := g.Centre(p.Corner), r2.Vec{X: parts.LensPitchMM / 2, Y: parts.LensPitchMM / 2}
	reach := r2.Vec{Y: half.Y - SameMM}
	if p.along == AlongX {
		centre.X, reach = p.At.X, r2.Vec{X: half.X - SameMM}
	} else {
		centre.Y = p.At.Y
	}
	p.Footprint = r2.Box{Min: r2.Sub(centre, half), Max: r2.Add(centre, half)}
	p.held = slices.Compact([]Cell{g.CellAt(r2.Sub(centre, reach)), p.Corner, g.CellAt(r2.Add(centre, reach))})
}
