package layout

import (
	"math"

	"gonum.org/v1/gonum/spatial/r2"

	"benchgen/internal/result"
)

const (
	// leverRows is the least distance between two steering mirrors.
	leverRows = lensCells + 1
	// longestLeverMM is the most. The lenses on a longer way might image one mirror onto the other.
	longestLeverMM = 1500
)

// wire is a beam of the regular pattern whose end is still open. It heads east in a band, on a row that only other beams may cross.
type wire struct {
	route
	next cell // the first that it has yet to pass
	band int
	own  strip   // the rows that it may fill while it shares the band
	home float64 // the band near which it wants to stay
}

// startAt begins a new route at a port. One that faces across the band gets a mirror.
func (p *pattern) startAt(w *wire, at placedPort) {
	stub := at.stub()
	w.route, w.next = route{points: []r2.Vec{p.point(at)}}, stub.at
	if stub.toward != east {
		p.turn(w, stub.toward, east)
	}
}

// pass lays a wire over some cells.
func (p *pattern) pass(w *wire, h heading, cells int) {
	for range cells {
		p.add(w.next, h.track())
		w.cells, w.next = append(w.cells, w.next), w.next.next(h)
	}
}

// turn stands a mirror in a wire's next cell.
func (p *pattern) turn(w *wire, from, to heading) {
	w.mirrors = append(w.mirrors, p.standMount(result.PartMirror, w.next, r2.Sub(to.vec(), from.vec())))
	w.points, w.cells, w.next = append(w.points, p.centre(w.next)), append(w.cells, w.next), w.next.next(to)
}

// endAt closes a wire's route at a point.
func (w *wire) endAt(point r2.Vec) route {
	r := w.route
	r.points = append(r.points, point)
	return r
}

// toward is the way from one row to another, and their distance.
func toward(from, to int) (heading, int) {
	if to < from {
		return south, from - to
	}
	return north, to - from
}

// crosses reports whether a wire could turn at a column and pass the cells short of a row.
func (p *pattern) crosses(w *wire, column, row int) bool {
	h, rows := toward(w.next.y, row)
	start := cell{column, w.next.y}
	return column >= w.next.x && p.at(start).takesMirror() && p.run(start, h, rows-1) == rows-1
}

// leave takes a wire out of its band at a column, up to the cell short of a row.
func (p *pattern) leave(w *wire, column, row int) heading {
	h, rows := toward(w.next.y, row)
	p.pass(w, east, column-w.next.x)
	p.turn(w, east, h)
	p.pass(w, h, rows-1)
	p.occupyBand(w.band, -1, column+1)
	return h
}

// shift takes a wire to a row of a free band, by two mirrors, in the first column that is clear. If they are to steer it
// but are too far apart, it lands beside that row, and two more take it there.
func (p *pattern) shift(w *wire, band, row int, steered bool) {
	if !steered || math.Abs(p.centre(cell{y: row}).Y-p.centre(w.next).Y) <= longestLeverMM {
		p.jog(w, band, row)
		if steered {
			w.steering = w.mirrors[len(w.mirrors)-2:]
		}
		return
	}
	beside := row + 1
	if rows := p.rowsOf(band); w.next.y < row && row > rows.low || row == rows.high {
		beside = row - 1
	}
	p.dogleg(w, band, beside, row)
}

// dogleg steers a wire along one row of a band, on its way to another.
func (p *pattern) dogleg(w *wire, band, beside, row int) {
	p.jog(w, band, beside)
	p.pass(w, east, leverRows)
	p.jog(w, band, row)
	w.steering = w.mirrors[len(w.mirrors)-3 : len(w.mirrors)-1]
}

func (p *pattern) jog(w *wire, band, row int) {
	column := max(w.next.x, p.bands[band].end)
	for !p.at(cell{column, row}).takesMirror() || !p.crosses(w, column, row) {
		column++
	}
	p.turn(w, p.leave(w, column, row), east)
	p.occupyBand(band, 1, column+1)
	w.band, w.own = band, p.rowsOf(band)
}

// levers reports whether a wire's shift to a row would be long enough to steer it.
func (w *wire) levers(row int) bool {
	_, rows := toward(w.next.y, row)
	return rows >= leverRows
}

// move shifts a wire to the nearest free band, some rows above its bottom.
func (p *pattern) move(w *wire, rise int, steered bool) bool {
	band, ok := p.freeBand(bandRequest{near: float64(w.band), column: w.next.x, coming: [2]*wire{w}, allows: func(bottom int) bool { return !steered || w.levers(bottom+rise) }})
	if ok {
		p.shift(w, band, p.bands[band].bottom+rise, steered)
	}
	return ok
}

// steer gives a wire two steering mirrors, and leaves it some rows above the bottom of a band of its own.
// In a mesh it stays in its band if it can, since the others are kept for their splitters.
func (p *pattern) steer(w *wire, rise int) bool {
	b := p.bands[w.band]
	if !p.mesh || b.beams > 1 || b.end > p.edge {
		return p.move(w, rise, true)
	}
	beside := b.bottom + p.height - 1
	for beside == w.next.y || beside == b.bottom+rise {
		beside--
	}
	p.dogleg(w, w.band, beside, b.bottom+rise)
	return true
}

// enter starts a wire, which has no route yet, in a free band.
func (p *pattern) enter(where bandRequest, rise int) (wire, bool) {
	band, ok := p.freeBand(where)
	if !ok {
		return wire{}, false
	}
	p.occupyBand(band, 1, 0)
	b := p.bands[band]
	return wire{next: cell{max(b.end, where.column), b.bottom + rise}, band: band, own: p.rowsOf(band), home: float64(band)}, true
}

// siting is what a part that stands in a wire's way asks for besides its own cells.
type siting struct {
	before, behind int // the columns of its feed area
	atEdge         bool
	from           int // the first column allowed
}

func (s siting) hasFeedArea() bool { return s.before+s.behind > 0 }

// fits reports whether a pose could stand at a corner, with the cells before its ports clear, but for the first few.
func (p *pattern) fits(q *pose, corner cell, served int) bool {
	s := spot{pose: q, corner: corner}
	for i := served; i < len(q.ports); i++ {
		if p.at(s.stub(i).at) != 0 {
			return false
		}
	}
	return p.vacant(corner, q.cells)
}

// after is the first column for a part in a wire's way. In a mesh, a mirror needs no beam between it and the next part.
func (p *pattern) after(w *wire) int {
	if last := len(w.mirrors) - 1; p.mesh && last >= 0 && w.mirrors[last].corner.next(east) == w.next {
		return w.next.x
	}
	return w.next.x + p.gap
}

// standInLine puts a part on a wire's row, in the first columns that are clear. The wire first moves to a band
// of its own if the part needs more rows than it has. It is left before the part's first port.
func (p *pattern) standInLine(w *wire, sh shape, site siting) *part {
	q := sh.within(w.own, w.next.y)
	column := max(site.from, p.after(w))
	if q == nil || site.hasFeedArea() {
		if q = sh.within(p.rowsOf(w.band), w.next.y); q == nil || p.bands[w.band].beams > 1 || p.bands[w.band].end > p.edge {
			if _, rise := sh.height(); !p.move(w, rise, false) {
				return nil
			}
			q = sh.within(w.own, w.next.y)
		}
		w.own, column = p.rowsOf(w.band), max(p.after(w), p.bands[w.band].end+site.before)
	}
	if q == nil || q.cells.x > p.columns {
		return nil
	}
	if site.atEdge {
		column = max(column, p.edge+1-q.cells.x)
	}
	corner := cell{column, w.next.y - q.ports[0].at.y}
	room := func() feedArea {
		return feedArea{w.own, corner.x - site.before, corner.x + q.cells.x - 1 + site.behind, w.next.y}
	}
	served := 0
	if w.points != nil { // only the wire itself and beams that cross it can be before the first port
		served = 1
	}
	for !p.fits(q, corner, served) || site.hasFeedArea() && !p.clearFor(room()) {
		corner.x++
	}
	if site.hasFeedArea() {
		p.hold(room())
	}
	p.occupyBand(w.band, 0, room().last+1)
	if served > 0 {
		p.pass(w, east, corner.x-w.next.x)
	}
	return p.stand(q, corner)
}

// launch ends a wire in a fibre's first coupler.
func (p *pattern) launch(w wire, detour bool) (path, bool) {
	if !p.steer(&w, p.height/2) {
		return path{}, false
	}
	column := w.next.x + lensCells
	for p.at(cell{column, w.next.y}) != 0 {
		column++
	}
	p.pass(&w, east, column-w.next.x)
	p.occupyBand(w.band, -1, column+2) // and room for the fibre to bend
	return path{head: w.endAt(p.centre(w.next)), couplers: [2]*part{p.standMount(result.PartCoupler, w.next, east.vec())}, detour: detour}, true
}

// receive starts a wire at a fibre's last coupler.
func (p *pattern) receive(where bandRequest, rise int) (wire, *part, bool) {
	w, ok := p.enter(where, rise)
	if !ok {
		return w, nil, false
	}
	for p.at(w.next) != 0 {
		w.next.x++
	}
	coupler := p.standMount(result.PartCoupler, w.next, east.vec())
	w.points, w.next = []r2.Vec{p.centre(w.next)}, w.next.next(east)
	p.pass(&w, east, p.gap)
	p.occupyBand(w.band, 0, w.next.x)
	return w, coupler, true
}
