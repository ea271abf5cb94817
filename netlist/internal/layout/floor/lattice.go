package floor

import (
	"math"

	"gonum.org/v1/gonum/spatial/r2"

	"benchgen/internal/hardware/parts"
	"benchgen/internal/result"
)

// Heading is one of the four ways along the rows of holes, anticlockwise from x.
type Heading uint8

// The headings.
const (
	East Heading = iota
	North
	West
	South
)

var steps = [4]Cell{East: {1, 0}, North: {0, 1}, West: {-1, 0}, South: {0, -1}}

// Left is a quarter turn anticlockwise.
func (h Heading) Left() Heading { return (h + 1) % 4 }

// Back is a half turn.
func (h Heading) Back() Heading { return (h + 2) % 4 }

// Right is a quarter turn clockwise.
func (h Heading) Right() Heading { return (h + 3) % 4 }

// Vec is the unit vector.
func (h Heading) Vec() r2.Vec { return r2.Vec{X: float64(steps[h].X), Y: float64(steps[h].Y)} }

// Track is the use that a beam with this heading makes of a cell.
func (h Heading) Track() Occupancy { return AlongX << (h % 2) }

func (h Heading) lane() Occupancy { return laneX << (h % 2) }

// Cell is a square of the lattice: room for one mirror mount, centred on a hole.
type Cell struct{ X, Y int }

// Plus is c + d.
func (c Cell) Plus(d Cell) Cell { return Cell{c.X + d.X, c.Y + d.Y} }

// Minus is c - d.
func (c Cell) Minus(d Cell) Cell { return Cell{c.X - d.X, c.Y - d.Y} }

// Next is the neighbour in a direction.
func (c Cell) Next(h Heading) Cell { return c.Plus(steps[h]) }

// Distance counts the steps to d along the rows of holes.
func (c Cell) Distance(d Cell) int { return max(c.X-d.X, d.X-c.X) + max(c.Y-d.Y, d.Y-c.Y) }

// Occupancy is what a cell holds.
type Occupancy uint16

// What a cell can hold.
const (
	Solid    Occupancy = 1 << iota // a part
	Reserved                       // the way out of a port that has no beam yet, or the room for a beam's lenses
	Aisle                          // beside a part: kept for beams and mirrors
	AlongX                         // a beam
	AlongY
	FeedsLO // the beam is a feed
	FeedsPump
	laneX // kept for the beam of a port that has none yet; others may only cross it
	laneY
	Held // for what is yet to be placed: a pinned or kept part, a feed area or a lock's detector
	Hand // kept empty for the hand that turns a mount's knobs; beams may pass
)

// Passes reports whether a beam with this heading can cross the cell.
func (u Occupancy) Passes(h Heading) bool { return u&(Solid|Reserved|Held|h.Track()|h.lane()) == 0 }

// TakesMirror reports whether a mount can stand in the cell.
func (u Occupancy) TakesMirror() bool { return u&^Aisle == 0 }

// TakesLens reports whether a cell holds one beam and nothing else.
func (u Occupancy) TakesLens() bool {
	taken := u & (Solid | Hand | AlongX | AlongY)
	return taken == AlongX || taken == AlongY
}

// The LO and the pump run along the front of the tables, in rows of their own.
const (
	LoRow = iota
	PumpRow
	FirstRow
)

var trunks = [FirstRow]Occupancy{LoRow: AlongX | FeedsLO, PumpRow: AlongX | FeedsPump}

// Lattice is one or more rows of as many tables as are needed, cut into cells. All geometry in millimetres is here.
type Lattice struct {
	Board       result.Breadboard
	CellMM      float64
	MountSideMM float64 // of a mirror's mount
	OriginMM    float64 // of the first cell's centre, in x and y
	Columns     int     // of one table
	TableRows   int
	Rows        int // of all tables abreast
	uses        []Occupancy
	journal     []change
	cut         [FirstRow]bool // the trunk does not reach beyond the cells in uses
	Kept        *KeptLayout    // the earlier layout to keep to, if there is one
}

type change struct {
	index int
	was   Occupancy
}

// NewLattice cuts one row of tables into cells that each hold a mirror's mount.
func NewLattice(board result.Breadboard, mirrorMM float64) Lattice {
	pitches := max(2, math.Ceil(mirrorMM/board.PitchMM-1e-9))
	g := Lattice{Board: board, MountSideMM: max(mirrorMM, MountMM), CellMM: pitches * board.PitchMM, OriginMM: math.Ceil(pitches/2) * board.PitchMM}
	// A margin of whole cells leaves the others on the same holes, so that a pin does not move with it.
	g.OriginMM += g.CellMM * math.Ceil(board.MarginMM/g.CellMM-1e-9)
	count := func(mm float64) int { return max(1, int((mm-board.MarginMM-g.OriginMM)/g.CellMM+0.5+1e-9)) }
	g.Columns, g.TableRows = count(board.LengthMM), count(board.WidthMM)
	g.Widen(1)
	return g
}

// Widen gives an empty lattice some rows of tables.
func (g *Lattice) Widen(abreast int) {
	g.Rows = abreast * g.TableRows
	if abreast > 1 {
		g.Board.Abreast, g.Board.AisleMM = abreast, aisleMM
	}
}

// OnOneTable reports whether no joint or aisle lies between two cells.
func (g *Lattice) OnOneTable(c, d Cell) bool {
	return c.X/g.Columns == d.X/g.Columns && c.Y/g.TableRows == d.Y/g.TableRows
}

// OccupancyAt is Solid for a cell off the tables.
func (g *Lattice) OccupancyAt(c Cell) Occupancy {
	if c.X < 0 || uint(c.Y) >= uint(g.Rows) {
		return Solid
	}
	if i := c.X*g.Rows + c.Y; i < len(g.uses) {
		return g.uses[i]
	}
	if c.Y < FirstRow && !g.cut[c.Y] {
		return trunks[c.Y]
	}
	return 0
}

// CutTrunk ends the trunk of a row ahead of a column, for good.
func (g *Lattice) CutTrunk(row, column int) {
	g.Mark(Cell{column, row}, 0) // so that all cells up to there are in uses
	for i := column*g.Rows + row; i < len(g.uses); i += g.Rows {
		g.uses[i] &^= trunks[row]
	}
	g.cut[row] = true
}

// Set changes a cell in a way that revert can undo. Cells off the table stay as they are.
func (g *Lattice) Set(c Cell, u Occupancy) {
	if c.X < 0 || uint(c.Y) >= uint(g.Rows) {
		return
	}
	i := c.X*g.Rows + c.Y
	for len(g.uses) <= i {
		g.uses = append(g.uses, make([]Occupancy, g.Rows)...)
		for row, trunk := range trunks {
			if !g.cut[row] {
				g.uses[len(g.uses)-g.Rows+row] = trunk
			}
		}
	}
	g.journal = append(g.journal, change{i, g.uses[i]})
	g.uses[i] = u
}

// Mark adds to a cell's occupancy.
func (g *Lattice) Mark(c Cell, u Occupancy) { g.Set(c, g.OccupancyAt(c)|u) }

// Unmark takes from a cell's occupancy.
func (g *Lattice) Unmark(c Cell, u Occupancy) { g.Set(c, g.OccupancyAt(c)&^u) }

// revert undoes all but the first count changes.
func (g *Lattice) revert(count int) {
	for i := len(g.journal) - 1; i >= count; i-- {
		g.uses[g.journal[i].index] = g.journal[i].was
	}
	g.journal = g.journal[:count]
}

// Vacant reports whether a block of cells is empty and lies on one table.
func (g *Lattice) Vacant(corner, size Cell) bool {
	if corner.X < 0 || !g.OnOneTable(corner, corner.Plus(size).Minus(Cell{1, 1})) {
		return false
	}
	for x := range size.X {
		for y := range size.Y {
			if g.OccupancyAt(Cell{corner.X + x, corner.Y + y}) != 0 {
				return false
			}
		}
	}
	return true
}

// ClearRun counts the cells, up to most, that a beam could pass beyond c.
func (g *Lattice) ClearRun(c Cell, h Heading, most int) int {
	for count := range most {
		c = c.Next(h)
		if !g.OccupancyAt(c).Passes(h) {
			return count
		}
	}
	return most
}

// CellsFor is the number of cells that hold a length.
func (g *Lattice) CellsFor(mm float64) int { return max(1, int(math.Ceil(mm/g.CellMM-1e-9))) }

// Centre is the middle of a cell, in millimetres.
func (g *Lattice) Centre(c Cell) r2.Vec {
	return r2.Vec{
		X: float64(c.X/g.Columns)*g.Board.LengthMM + g.OriginMM + float64(c.X%g.Columns)*g.CellMM,
		Y: float64(c.Y/g.TableRows)*(g.Board.WidthMM+g.Board.AisleMM) + g.OriginMM + float64(c.Y%g.TableRows)*g.CellMM,
	}
}

// Footprint is a body of a size, centred on a block of cells.
func (g *Lattice) Footprint(corner, cells Cell, size r2.Vec) r2.Box {
	middle := r2.Scale(0.5, r2.Add(g.Centre(corner), g.Centre(corner.Plus(cells).Minus(Cell{1, 1}))))
	half := r2.Scale(0.5, size)
	return r2.Box{Min: r2.Sub(middle, half), Max: r2.Add(middle, half)}
}

// edge is where a beam from the centre of c leaves a footprint.
func (g *Lattice) edge(footprint r2.Box, c Cell, h Heading) r2.Vec {
	p := g.Centre(c)
	switch h {
	case East:
		p.X = footprint.Max.X
	case North:
		p.Y = footprint.Max.Y
	case West:
		p.X = footprint.Min.X
	case South:
		p.Y = footprint.Min.Y
	}
	return p
}

// SquareDistance is the length of the shortest way between two points along the rows of holes.
func SquareDistance(p, q r2.Vec) float64 { return math.Abs(p.X-q.X) + math.Abs(p.Y-q.Y) }

// SquareLength is the length of a path whose stretches run along the rows of holes.
func SquareLength(points []r2.Vec) float64 {
	length := 0.0
	for i := 1; i < len(points); i++ {
		length += SquareDistance(points[i-1], points[i])
	}
	return length
}

// Degrees is the angle of a vector from x, in whole degrees from 0 to 359.
func Degrees(v r2.Vec) float64 {
	return math.Mod(math.Round(math.Atan2(v.Y, v.X)*180/math.Pi)+360, 360)
}

// CellsOver returns the first and last cell that an area touches.
func (g *Lattice) CellsOver(area r2.Box) (first, last Cell) {
	const slackMM = 1e-6
	return g.CellAt(r2.Add(area.Min, r2.Vec{X: slackMM, Y: slackMM})), g.CellAt(r2.Sub(area.Max, r2.Vec{X: slackMM, Y: slackMM}))
}

// CellAt is the cell nearest to a point.
func (g *Lattice) CellAt(p r2.Vec) Cell {
	index := func(mm float64, count int) int {
		return max(0, min(count-1, int(math.Floor((mm-g.OriginMM)/g.CellMM+0.5))))
	}
	table := max(0, int(p.X/g.Board.LengthMM))
	return Cell{table*g.Columns + index(p.X-float64(table)*g.Board.LengthMM, g.Columns), index(p.Y, g.TableRows)}
}

// aisleMM lies between two rows of tables, so that every part is within half a table's width of an edge.
const aisleMM = 600

// LightMMPerNS is the speed of light in air.
const LightMMPerNS = 1000 * parts.LightMPerNS

// MountMM is the room across a kinematic or a rotation mount: an estimate, for optics of 25 mm.
const MountMM = 50
