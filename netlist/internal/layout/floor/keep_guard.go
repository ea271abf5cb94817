package floor

import (
	"cmp"
	"math"

	"gonum.org/v1/gonum/spatial/r2"

	"benchgen/internal/result"
)

// Spread is search, with an earlier layout in mind if there is one.
func (f *Maze) Spread(g *Lattice, start Ray, within Bounds) (stopped bool) {
	if g.Kept == nil {
		return f.search(g, start, within)
	}
	own := cmp.Or(within.former, g.Kept.leaving[start])
	if own != nil && own.To != nil && own.To.follows() && f.retrace(g, start, within) { // to a tap or a coupler
		return true
	}
	search := f.search
	if len(within.via) > 0 || within.former != nil && within.Stop != nil && g.firm() {
		search = f.thread
	}
	// Beams are easier to route again than parts are to move, so their earlier ways are given up first.
	for _, ways := range []bool{true, false} {
		release := g.Kept.guard(g, guarded{own: own, ways: ways, spared: within.goal})
		stopped = search(g, start, within)
		release()
		if stopped || within.Stop == nil {
			return stopped
		}
	}
	return search(g, start, within)
}

// firm reports whether the lab is rearranging a layout that it keeps. No part then moves just to shorten its beams.
func (g *Lattice) firm() bool { return g.Kept != nil && g.Kept.Firm }

// retrace makes the earlier way from a port the result of the search, if it is still open and ends as the search would.
func (f *Maze) retrace(g *Lattice, start Ray, within Bounds) bool {
	w := g.Kept.leaving[start]
	if w == nil || within.Stop == nil || w.cost() > within.Budget {
		return false
	}
	f.search(g, start, Bounds{Budget: -1}) // only makes a clean start
	v, last := visit{epoch: f.epoch, came: start.Toward}, start
	turns, free, rail, passed := 0, 0, LensCells, 0
	if within.Cramped || w.To != nil && w.To.Kind == result.PartCoupler { // it may have had to be
		rail = 1
	}
	for i, r := range w.rays {
		u := within.occupancyAt(g, r.At)
		passed = within.pass(passed, r, last.Toward)
		if i == 0 {
			u &^= Reserved
		} else {
			v = v.stepped(last, r.At, g.Columns)
		}
		switch turned := r.Toward != last.Toward; {
		case passed < 0 || !u.Passes(last.Toward) || turned && !u.TakesMirror():
			return false
		case turned:
			turns, v.cost = turns+1, v.cost+MirrorCost
		case turns == 1 && free < rail:
			free++
			if !u.TakesMirror() && !g.firm() { // there, a new beam may cross between its lenses
				free = 0
			}
		}
		*f.visit(r), last = v, r
	}
	f.Reached = append(f.Reached, last)
	return passed == len(within.via) && (!within.Steered || turns >= 2 && free == rail) && within.Stop(last)
}

// guarded says what a guard keeps clear. Its pointers may be nil.
type guarded struct {
	ways   bool     // the earlier beams, besides the parts and their ports
	own    *Way     // is not kept clear
	pinned *Request // nor is its place
	spared Cell     // nor this one, before a port
}

// guard keeps a search from the places of the earlier layout that may yet be wanted, until it is released.
func (m *KeptLayout) guard(g *Lattice, what guarded) (release func()) {
	if m.guarded {
		return func() {}
	}
	type mark struct {
		at    Cell
		added Occupancy
	}
	var marks []mark
	pinned := map[Cell]bool{}
	if q := what.pinned; q != nil && q.Only != nil {
		EachCell(*q.Only, q.Shape[0].Cells, 1, func(c Cell) { pinned[c] = true })
	}
	keep := func(c Cell, u Occupancy) {
		if was := g.OccupancyAt(c); was&(Solid|Reserved|u) == 0 && !pinned[c] {
			marks = append(marks, mark{c, u})
			g.Set(c, was|u)
		}
	}
	m.eachWanted(g, what, keep)
	m.guarded = true
	return func() {
		for _, mark := range marks {
			g.Unmark(mark.at, mark.added)
		}
		m.guarded = false
	}
}

// eachWanted visits the cells that a guard keeps, with what they are kept for.
func (m *KeptLayout) eachWanted(g *Lattice, what guarded, keep func(Cell, Occupancy)) {
	isOwn := func(w *Way) bool { return what.own != nil && what.own.gone == w.gone }
	for _, b := range m.blocks {
		if b.Settled || b.follows() {
			continue
		}
		EachCell(b.corner, b.Cells, 0, func(c Cell) { keep(c, Held) })
		EachCell(b.corner, b.Cells, 1, func(c Cell) { keep(c, Aisle) })
		b.eachStub(g, func(port int, c Cell) {
			// A port without a way had a dump or a coupler right before it.
			if w := b.ways[port]; w == nil || (!what.ways || *w.gone && m.Firm) && !isOwn(w) && c != what.spared {
				keep(c, Held)
			}
		})
	}
	for _, w := range m.ways {
		if !what.ways || *w.gone || isOwn(w) {
			continue
		}
		came := w.start.Toward
		keep(w.start.At.Next(came.Back()), Held) // a tap or a coupler
		for _, r := range w.rays {
			if r.Toward != came || len(m.Lenses[r.At]) > 0 {
				keep(r.At, Held)
			} else if g.OccupancyAt(r.At)&came.Track() == 0 {
				keep(r.At, came.lane())
			}
			came = r.Toward
		}
		keep(w.rays[len(w.rays)-1].Ahead(1), Held)
	}
}

// eachStub visits the cell before each port.
func (b *block) eachStub(g *Lattice, visit func(port int, c Cell)) {
	for i, port := range b.Ports {
		out, box := r2.Vec{}, b.Footprint
		if math.Abs(port.At.X-box.Min.X) < SameMM || math.Abs(port.At.X-box.Max.X) < SameMM {
			out.X = math.Copysign(1, port.At.X-box.Center().X)
		} else {
			out.Y = math.Copysign(1, port.At.Y-box.Center().Y)
		}
		visit(i, g.CellAt(r2.Sub(port.At, out)).Plus(Cell{int(out.X), int(out.Y)}))
	}
}
