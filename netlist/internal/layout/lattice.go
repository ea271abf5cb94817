package layout

import (
	"math"

	"gonum.org/v1/gonum/spatial/r2"

	"benchgen/internal/result"
)

// heading is one of the four ways along the rows of holes, anticlockwise from x.
type heading uint8

const (
	east heading = iota
	north
	west
	south
)

var steps = [4]cell{east: {1, 0}, north: {0, 1}, west: {-1, 0}, south: {0, -1}}

func (h heading) left() heading  { return (h + 1) % 4 }
func (h heading) back() heading  { return (h + 2) % 4 }
func (h heading) right() heading { return (h + 3) % 4 }
func (h heading) vec() r2.Vec    { return r2.Vec{X: float64(steps[h].x), Y: float64(steps[h].y)} }

// track is the use that a beam with this heading makes of a cell.
func (h heading) track() use { return alongX << (h % 2) }

func (h heading) lane() use { return laneX << (h % 2) }

// cell is a square of the lattice: room for one mirror mount, centred on a hole.
type cell struct{ x, y int }

func (c cell) plus(d cell) cell    { return cell{c.x + d.x, c.y + d.y} }
func (c cell) minus(d cell) cell   { return cell{c.x - d.x, c.y - d.y} }
func (c cell) next(h heading) cell { return c.plus(steps[h]) }
func (c cell) distance(d cell) int { return max(c.x-d.x, d.x-c.x) + max(c.y-d.y, d.y-c.y) }

// use is what a cell holds.
type use uint16

const (
	solid    use = 1 << iota // a part
	reserved                 // the way out of a port that has no beam yet, or the room for a beam's lenses
	aisle                    // beside a part: kept for beams and mirrors
	alongX                   // a beam
	alongY
	feedsLO // the beam is a feed
	feedsPump
	laneX // kept for the beam of a port that has none yet; others may only cross it
	laneY
	held // for what is yet to be placed: a pinned or kept part, a feed area or a lock's detector
)

func (u use) passes(h heading) bool { return u&(solid|reserved|held|h.track()|h.lane()) == 0 }
func (u use) takesMirror() bool     { return u&^aisle == 0 }

// takesLens reports whether a cell holds one beam and nothing else.
func (u use) takesLens() bool {
	taken := u & (solid | alongX | alongY)
	return taken == alongX || taken == alongY
}

// The LO and the pump run along the front of the tables, in rows of their own.
const (
	loRow = iota
	pumpRow
	firstRow
)

var trunks = [firstRow]use{loRow: alongX | feedsLO, pumpRow: alongX | feedsPump}

// lattice is one or more rows of as many tables as are needed, cut into cells. All geometry in millimetres is here.
type lattice struct {
	board       result.Breadboard
	cellMM      float64
	mountSideMM float64 // of a mirror's mount
	originMM    float64 // of the first cell's centre, in x and y
	columns     int     // of one table
	tableRows   int
	rows        int // of all tables abreast
	uses        []use
	journal     []change
	memory      *memory // the earlier layout to keep to, if there is one
}

type change struct {
	index int
	was   use
}

func newLattice(board result.Breadboard, mirrorMM float64) lattice {
	pitches := max(2, math.Ceil(mirrorMM/board.PitchMM-1e-9))
	g := lattice{board: board, mountSideMM: max(mirrorMM, mountMM), cellMM: pitches * board.PitchMM, originMM: math.Ceil(pitches/2) * board.PitchMM}
	count := func(mm float64) int { return max(1, int((mm-g.originMM)/g.cellMM+0.5+1e-9)) }
	g.columns, g.tableRows = count(board.LengthMM), count(board.WidthMM)
	g.widen(1)
	return g
}

// widen gives an empty lattice some rows of tables.
func (g *lattice) widen(abreast int) {
	if g.rows = abreast * g.tableRows; abreast > 1 {
		g.board.Abreast, g.board.AisleMM = abreast, aisleMM
	}
}

func (g *lattice) onOneTable(c, d cell) bool {
	return c.x/g.columns == d.x/g.columns && c.y/g.tableRows == d.y/g.tableRows
}

func (g *lattice) at(c cell) use {
	if c.x < 0 || uint(c.y) >= uint(g.rows) {
		return solid
	}
	if i := c.x*g.rows + c.y; i < len(g.uses) {
		return g.uses[i]
	}
	if c.y < firstRow {
		return trunks[c.y]
	}
	return 0
}

// set changes a cell in a way that revert can undo. Cells off the table stay as they are.
func (g *lattice) set(c cell, u use) {
	if c.x < 0 || uint(c.y) >= uint(g.rows) {
		return
	}
	i := c.x*g.rows + c.y
	for len(g.uses) <= i {
		g.uses = append(append(g.uses, trunks[:]...), make([]use, g.rows-firstRow)...)
	}
	g.journal = append(g.journal, change{i, g.uses[i]})
	g.uses[i] = u
}

func (g *lattice) add(c cell, u use)   { g.set(c, g.at(c)|u) }
func (g *lattice) clear(c cell, u use) { g.set(c, g.at(c)&^u) }

// revert undoes all but the first count changes.
func (g *lattice) revert(count int) {
	for i := len(g.journal) - 1; i >= count; i-- {
		g.uses[g.journal[i].index] = g.journal[i].was
	}
	g.journal = g.journal[:count]
}

// vacant reports whether a block of cells is empty and lies on one table.
func (g *lattice) vacant(corner, size cell) bool {
	if corner.x < 0 || !g.onOneTable(corner, corner.plus(size).minus(cell{1, 1})) {
		return false
	}
	for x := range size.x {
		for y := range size.y {
			if g.at(cell{corner.x + x, corner.y + y}) != 0 {
				return false
			}
		}
	}
	return true
}

// run counts the cells, up to most, that a beam could pass beyond c.
func (g *lattice) run(c cell, h heading, most int) int {
	for count := range most {
		if c = c.next(h); !g.at(c).passes(h) {
			return count
		}
	}
	return most
}

// cells is the number of cells that hold a length.
func (g *lattice) cells(mm float64) int { return max(1, int(math.Ceil(mm/g.cellMM-1e-9))) }

func (g *lattice) centre(c cell) r2.Vec {
	return r2.Vec{
		X: float64(c.x/g.columns)*g.board.LengthMM + g.originMM + float64(c.x%g.columns)*g.cellMM,
		Y: float64(c.y/g.tableRows)*(g.board.WidthMM+g.board.AisleMM) + g.originMM + float64(c.y%g.tableRows)*g.cellMM,
	}
}

// footprint is a body of a size, centred on a block of cells.
func (g *lattice) footprint(corner, cells cell, size r2.Vec) r2.Box {
	middle := r2.Scale(0.5, r2.Add(g.centre(corner), g.centre(corner.plus(cells).minus(cell{1, 1}))))
	half := r2.Scale(0.5, size)
	return r2.Box{Min: r2.Sub(middle, half), Max: r2.Add(middle, half)}
}

// edge is where a beam from the centre of c leaves a footprint.
func (g *lattice) edge(footprint r2.Box, c cell, h heading) r2.Vec {
	p := g.centre(c)
	switch h {
	case east:
		p.X = footprint.Max.X
	case north:
		p.Y = footprint.Max.Y
	case west:
		p.X = footprint.Min.X
	case south:
		p.Y = footprint.Min.Y
	}
	return p
}

// squareDistance is the length of the shortest way between two points along the rows of holes.
func squareDistance(p, q r2.Vec) float64 { return math.Abs(p.X-q.X) + math.Abs(p.Y-q.Y) }

// squareLength is the length of a path whose stretches run along the rows of holes.
func squareLength(points []r2.Vec) float64 {
	length := 0.0
	for i := 1; i < len(points); i++ {
		length += squareDistance(points[i-1], points[i])
	}
	return length
}

// degrees is the angle of a vector from x, in whole degrees from 0 to 359.
func degrees(v r2.Vec) float64 {
	return math.Mod(math.Round(math.Atan2(v.Y, v.X)*180/math.Pi)+360, 360)
}

// foldPoints are the entry, the first and last reflection and the exit of a folded path that is
// lengthMM long, and its count of reflections: the fewest that its footprint allows.
func (g *lattice) foldPoints(entry, exit, axis r2.Vec, lengthMM float64) (points []r2.Vec, bounces int) {
	along := r2.Dot(r2.Sub(exit, entry), axis)
	across := r2.Sub(r2.Sub(exit, entry), r2.Scale(along, axis))
	offset, widest := r2.Norm(across), along-g.cellMM
	// With mirrors d apart and k passes between them, the path exceeds along by d + hypot(k d, offset).
	excess := max(lengthMM-along, offset)
	passes := max(1, math.Ceil(math.Sqrt(max(0, math.Pow(max(0, excess-widest), 2)-offset*offset))/widest))
	passes += 1 - math.Mod(passes, 2)
	spare := excess*excess - offset*offset
	spacing := spare / (excess + math.Sqrt(excess*excess+(passes*passes-1)*spare))
	first := r2.Add(entry, r2.Scale((along+spacing)/2, axis))
	last := r2.Add(r2.Sub(first, r2.Scale(spacing, axis)), across)
	return []r2.Vec{entry, first, last, exit}, int(passes) + 1
}
