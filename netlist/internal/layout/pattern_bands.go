package layout

import "math"

// aisleMM lies between two rows of tables, so that every part is within half a table's width of an edge.
const aisleMM = 600

// band is a strip of rows along a row of tables. It holds one part at a time, and then the one or two beams that leave it.
type band struct {
	bottom int // its first row
	beams  int // those whose open end is in it
	end    int // the first column beyond all that has been in it
}

// bandsOn counts the bands of a height on some rows of tables. The first row has the trunks along its front.
func (g *lattice) bandsOn(abreast, height int) int {
	return (g.tableRows-firstRow)/height + (abreast-1)*(g.tableRows/height)
}

// cutBands cuts the tables into bands, each of which starts beyond the laser and the lab's free areas.
func (p *pattern) cutBands() {
	for first := 0; first < p.rows; first += p.tableRows {
		for row := max(first, firstRow); row+p.height <= first+p.tableRows; row += p.height {
			p.bands = append(p.bands, band{bottom: row})
		}
	}
	avoid := func(first, last cell) {
		for i := range p.bands {
			if b := &p.bands[i]; b.bottom <= last.y && b.bottom+p.height > first.y {
				b.end = max(b.end, last.x+1)
			}
		}
	}
	avoid(cell{}, p.laser.corner.plus(p.laser.cells)) // with the aisle around it
	for _, area := range p.board.FreeAreas() {
		avoid(p.cellsOver(area))
	}
}

// bandRequest says where a band is wanted.
type bandRequest struct {
	near   float64 // a band's number
	column int     // from which it is needed
	// apart prefers a band whose neighbours are free, for the splitters that are to come.
	apart  bool
	coming [2]*wire              // that have to get there, past the parts in between
	allows func(bottom int) bool // may be nil
}

// freeBand returns the vacant band that best meets a request, at the cost of a cell for each row and column that it is off.
func (p *pattern) freeBand(w bandRequest) (best int, ok bool) {
	const neighbourCost = 2 // in bands
	least, height := math.Inf(1), float64(p.height)
	consider := func(i int) {
		if i < 0 || i >= len(p.bands) {
			return
		}
		b := p.bands[i]
		if b.beams > 0 || b.end > p.edge || w.allows != nil && !w.allows(b.bottom) {
			return
		}
		cost := math.Abs(float64(i)-w.near) * height
		if w.apart && (i > 0 && p.bands[i-1].beams > 0 || i+1 < len(p.bands) && p.bands[i+1].beams > 0) {
			cost += neighbourCost * height
		}
		column := max(b.end, w.column)
		late := func() float64 { return cost + float64(column-w.column) }
		for _, coming := range w.coming {
			if coming == nil {
				continue
			}
			for x := max(b.end, coming.next.x); late() < least && !p.crosses(coming, x, b.bottom+p.height/2); {
				x++
				column = max(column, x)
			}
		}
		if late() < least {
			best, least = i, late()
		}
	}
	middle := max(0, min(int(w.near), len(p.bands)-1))
	for off := 0; off < len(p.bands) && float64(off)*height <= least; off++ {
		consider(middle - off)
		consider(middle + off + 1)
	}
	ok = !math.IsInf(least, 1)
	p.full = p.full || !ok
	return best, ok
}

// occupyBand changes the number of a band's beams, and notes that it is taken up to a column.
func (p *pattern) occupyBand(i, beams, end int) {
	b := p.bands[i]
	b.beams, b.end = b.beams+beams, max(b.end, end)
	assign(&p.floor, &p.bands[i], b)
}

// strip is a range of rows.
type strip struct{ low, high int }

func (p *pattern) rowsOf(i int) strip {
	return strip{p.bands[i].bottom, p.bands[i].bottom + p.height - 1}
}

// lying is a pose whose first port has its beam running east.
func (q *pose) lying() bool {
	if pt := q.ports[0]; pt.emits {
		return pt.facing == east
	}
	return q.ports[0].facing == west
}

// rowsAt are those that a pose takes, with the cells before its ports, if its first port is on a row.
func (q *pose) rowsAt(row int) strip {
	bottom := row - q.ports[0].at.y
	s := strip{bottom, bottom + q.cells.y - 1}
	for _, pt := range q.ports {
		stub := bottom + pt.at.next(pt.facing).y
		s = strip{min(s.low, stub), max(s.high, stub)}
	}
	return s
}

// within returns the first lying pose that keeps to a strip if its first port is on a row, or nil.
func (s shape) within(room strip, row int) *pose {
	for _, q := range s {
		if taken := q.rowsAt(row); q.lying() && taken.low >= room.low && taken.high <= room.high {
			return q
		}
	}
	return nil
}

// height is the fewest rows that hold a shape, and rise the row of its first port among them.
func (s shape) height() (rows, rise int) {
	rows = math.MaxInt
	for _, q := range s {
		if taken := q.rowsAt(0); q.lying() && taken.high-taken.low+1 < rows {
			rows, rise = taken.high-taken.low+1, -taken.low
		}
	}
	return rows, rise
}

// feedArea is the room that is kept beside a part for its LO or pump, until the signal beams have all been laid.
type feedArea struct {
	rows        strip
	first, last int // columns
	lane        int // the row of the part's own beam
}

func (y feedArea) each(visit func(cell)) {
	for x := y.first; x <= y.last; x++ {
		for row := y.rows.low; row <= y.rows.high; row++ {
			if row != y.lane {
				visit(cell{x, row})
			}
		}
	}
}

func (p *pattern) clearFor(y feedArea) bool {
	free := true
	y.each(func(c cell) { free = free && p.at(c) == 0 })
	return free
}

func (p *pattern) hold(y feedArea) {
	y.each(func(c cell) { p.add(c, held) })
	p.frontier = max(p.frontier, y.last+1)
	assign(&p.floor, &p.feedAreas, append(p.feedAreas, y))
}
