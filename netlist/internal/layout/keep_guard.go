package layout

import (
	"math"

	"gonum.org/v1/gonum/spatial/r2"
)

// spread is search, with an earlier layout in mind if there is one.
func (f *maze) spread(g *lattice, start ray, within bounds) (stopped bool) {
	if g.memory == nil {
		return f.search(g, start, within)
	}
	own := g.memory.leaving[start]
	if own != nil && own.to != nil && own.to.follows() && f.retrace(g, start, within) { // to a tap or a coupler
		return true
	}
	release := g.memory.guard(g, own, nil)
	stopped = f.search(g, start, within)
	release()
	return stopped || within.stop != nil && f.search(g, start, within)
}

// retrace makes the earlier way from a port the result of the search, if it is still open and ends as the search would.
func (f *maze) retrace(g *lattice, start ray, within bounds) bool {
	w := g.memory.leaving[start]
	if w == nil || within.stop == nil || w.cost() > within.budget {
		return false
	}
	f.search(g, start, bounds{budget: -1}) // only makes a clean start
	v, last := visit{epoch: f.epoch, came: start.toward}, start
	turns, free, rail := 0, 0, lensCells
	if within.cramped {
		rail = 1
	}
	for i, r := range w.rays {
		u := g.at(r.at)
		if i == 0 {
			u &^= reserved
		} else {
			v = v.stepped(last, r.at, g.columns)
		}
		switch turned := r.toward != last.toward; {
		case !u.passes(last.toward) || turned && !u.takesMirror():
			return false
		case turned:
			turns, v.cost = turns+1, v.cost+mirrorCost
		case turns == 1 && free < rail:
			if free++; !u.takesMirror() {
				free = 0
			}
		}
		*f.visit(r), last = v, r
	}
	f.reached = append(f.reached, last)
	return (!within.steered || turns >= 2 && free == rail) && within.stop(last)
}

// guard keeps a search from the places of the earlier layout that may yet be wanted, until it is released.
// It spares one way, and the place of a pinned request; either may be nil.
func (m *memory) guard(g *lattice, own *way, q *request) (release func()) {
	if m.guarded {
		return func() {}
	}
	type mark struct {
		at    cell
		added use
	}
	var marks []mark
	pinned := map[cell]bool{}
	if q != nil && q.only != nil {
		eachCell(*q.only, q.shape[0].cells, 1, func(c cell) { pinned[c] = true })
	}
	keep := func(c cell, u use) {
		if was := g.at(c); was&(solid|reserved|u) == 0 && !pinned[c] {
			marks = append(marks, mark{c, u})
			g.set(c, was|u)
		}
	}
	for _, b := range m.blocks {
		if !b.settled && !b.follows() {
			eachCell(b.corner, b.cells, 0, func(c cell) { keep(c, held) })
			eachCell(b.corner, b.cells, 1, func(c cell) { keep(c, aisle) })
			b.eachClosedPort(g, func(c cell) { keep(c, held) })
		}
	}
	for _, w := range m.ways {
		if *w.gone || own != nil && own.gone == w.gone {
			continue
		}
		came := w.start.toward
		keep(w.start.at.next(came.back()), held) // a tap or a coupler
		for _, r := range w.rays {
			if r.toward != came || m.lenses[r.at] != nil {
				keep(r.at, held)
			} else if g.at(r.at)&came.track() == 0 {
				keep(r.at, came.lane())
			}
			came = r.toward
		}
		keep(w.rays[len(w.rays)-1].ahead(1), held)
	}
	m.guarded = true
	return func() {
		for _, mark := range marks {
			g.clear(mark.at, mark.added)
		}
		m.guarded = false
	}
}

// eachClosedPort visits the cell before each port that had a dump or a coupler there.
func (b *block) eachClosedPort(g *lattice, visit func(cell)) {
	for i, port := range b.Ports {
		out, box := r2.Vec{}, b.Footprint
		switch {
		case b.ways[i] != nil:
			continue
		case math.Abs(port.At.X-box.Min.X) < sameMM || math.Abs(port.At.X-box.Max.X) < sameMM:
			out.X = math.Copysign(1, port.At.X-box.Center().X)
		default:
			out.Y = math.Copysign(1, port.At.Y-box.Center().Y)
		}
		visit(g.cellAt(r2.Sub(port.At, out)).plus(cell{int(out.X), int(out.Y)}))
	}
}
