package layout

import (
	"cmp"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"benchgen/internal/hardware/gauss"
	"benchgen/internal/hardware/parts"
	"benchgen/internal/result"
)

// A greedy search cannot be continuous: one part in another place changes every later choice. To keep an earlier layout,
// each step therefore first tries what was done then, and checks it as it would anything new. Where that fails it searches
// as ever, but around everything else of the earlier layout, and only as a last resort across it.

// detourCost is what a beam may cost beyond its earlier way, so that the part at its end can stay.
const detourCost = 2*mirrorCost + 12

// place stands a part with a route from each tie to it: where it stood earlier, or else at the cheapest place. It returns nil if there is none.
func (f *floor) place(q *request) (p *part, routes []route) {
	m := f.memory
	if m == nil {
		return f.placeAnew(q)
	}
	b, before := f.recall(q), f.checkpoint()
	if b != nil {
		if p, routes = f.placeAgain(q, b); p == nil {
			f.restore(before)
			f.abandon(b.ways...)
		}
		assign(f, &b.settled, true)
	}
	if p == nil {
		for _, t := range q.ties {
			f.openLane(t.to)
			f.abandon(m.leaving[t.to.stub()])
		}
		release := m.guard(&f.lattice, nil, q)
		p, routes = f.placeAnew(q)
		release()
	}
	if p == nil {
		p, routes = f.placeAnew(q)
	}
	if p == nil {
		f.restore(before)
		return nil, nil
	}
	m.before[p] = b
	return p, routes
}

func (f *floor) abandon(ways ...*way) {
	for _, w := range ways {
		if w != nil {
			assign(f, w.gone, true)
		}
	}
}

// recall finds the block that a request stands for: by its name, by where a tie led, or else as the nearest of its kind.
func (f *floor) recall(q *request) (found *block) {
	m := f.memory
	free := func(b *block) bool { return b != nil && !b.settled && b.Kind == q.shape[0].kind }
	if b := m.labelled[q.label]; free(b) {
		return b
	}
	for _, t := range q.ties {
		if w := m.wayFrom(t.to); w != nil && free(w.to) {
			return w.to
		}
	}
	if q.label == "" && len(q.ties) == 0 {
		for _, b := range m.blocks {
			if free(b) && (found == nil || q.aim.distance(b.aim) < q.aim.distance(found.aim)) {
				found = b
			}
		}
	}
	return found
}

// wayFrom is the one that left a port in the earlier layout, even if its part has moved since.
func (m *memory) wayFrom(at placedPort) *way {
	if b := m.before[at.part]; b != nil && at.index < len(b.ways) {
		return b.ways[at.index]
	}
	return nil
}

// placeAgain stands a part on its earlier place. On failure the caller restores the floor.
func (f *floor) placeAgain(q *request, b *block) (*part, []route) {
	for _, t := range q.ties {
		f.openLane(t.to)
	}
	s := f.spotFor(b, q.shape)
	if s == nil || q.only != nil && s.corner != *q.only || !f.vacant(s.corner, s.pose.cells) || b.Kind == result.PartFold && !holdsFold(s.pose, q.shape[0]) {
		return nil, nil
	}
	for i := range s.pose.ports {
		tied := slices.ContainsFunc(q.ties, func(t tie) bool { return t.port == i })
		if !tied && !f.at(s.stub(i).at).takesMirror() {
			return nil, nil
		}
	}
	for i, t := range q.ties {
		goal, search := s.approach(t.port), &f.mazes[i]
		within := bounds{budget: mostCost / 2, right: max(f.frontier, goal.at.x) + lensCells + 2, goal: goal.at, steered: t.steered, stop: func(r ray) bool { return r == goal }}
		if w := b.ways[t.port]; w != nil {
			within.budget = min(mostCost, w.cost()+detourCost)
		}
		if !search.retrace(&f.lattice, t.to.stub(), within) {
			if f.abandon(b.ways[t.port], f.memory.leaving[t.to.stub()]); !search.spread(&f.lattice, t.to.stub(), within) {
				return nil, nil
			}
		}
		s.lengthMM[i] = f.tieLength(t, s, search)
	}
	if q.price != nil && q.price(s) >= forbidden {
		return nil, nil
	}
	return f.occupy(q, s)
}

// holdsFold reports whether an earlier folded path can stand in for the one that is wanted: it is as wide, and at least half as long.
func holdsFold(kept, wanted *pose) bool {
	along, across := kept.cells.x, kept.cells.y
	if kept.ports[0].facing.track() == alongY {
		along, across = across, along
	}
	return across >= wanted.cells.y && 2*along >= wanted.cells.x
}

// recallFolds gives each inlet the folded path that it had, unless it now goes by fibre.
func (j *junction) recallFolds() {
	const margin = 1.05 // so that the same delay never seems too long for it
	for i := range j.inlets {
		in := &j.inlets[i]
		if j.memory == nil || in.medium != direct {
			continue
		}
		w := j.memory.wayFrom(in.source())
		if w == nil || w.to == nil || w.to.fold == nil || w.to.settled || j.hardware.Medium == string(parts.Fibre) && w.to.fold[0].Cell != nil {
			continue
		}
		excessMM := margin * max(0, w.to.fold[0].LengthMM-(&pose{cells: w.to.cells}).shortestMM(j.cellMM))
		if in.medium, in.excessMM = folded, min(excessMM, reimagingMM); w.to.fold[0].Cell != nil {
			in.excessMM = max(excessMM/margin, reimagingMM+1)
		}
	}
}

// recallLenses returns the earlier lenses within some room if they still do about as well as the fresh ones, and else those.
func (c *course) recallLenses(fresh []gauss.Lens, stock gauss.Stock, start gauss.Mode, goal gauss.Goal, room []gauss.Span) []gauss.Lens {
	const worthMoving = 0.002 // of an overlap
	if c.memory == nil {
		return fresh
	}
	var kept []gauss.Lens
	for _, span := range room {
		on := c.pieceAt(span.FromMM)
		point := func(mm float64) r2.Vec { return r2.Add(on.from, r2.Scale(mm-on.atMM, on.toward)) }
		for _, at := range c.cellsAlong([]r2.Vec{point(span.FromMM - 1), point(span.ToMM + 1)}) {
			for _, lens := range c.memory.lenses[at] {
				mm := on.atMM + r2.Dot(r2.Sub(lens.Footprint.Center(), on.from), on.toward)
				if coincide(point(mm), lens.Footprint.Center()) && mm > span.FromMM-sameMM && mm < span.ToMM+sameMM && slices.Contains(stock.FocalsMM, lens.FocalMM) {
					kept = append(kept, gauss.Lens{AtMM: max(span.FromMM, min(mm, span.ToMM)), FocalMM: lens.FocalMM})
				}
			}
		}
	}
	slices.SortFunc(kept, func(a, b gauss.Lens) int { return cmp.Compare(a.AtMM, b.AtMM) })
	for i := 1; i < len(kept); i++ {
		if kept[i].AtMM-kept[i-1].AtMM < stock.PitchMM-sameMM {
			return fresh
		}
	}
	overlap := func(lenses []gauss.Lens) float64 {
		return goal.Overlap((&gauss.Train{Start: start, Lenses: lenses}).At(goal.AtMM))
	}
	if was, is := overlap(kept), overlap(fresh); was >= goal.Enough || was > is-worthMoving && (was >= leastOverlap || is < leastOverlap) {
		return kept
	}
	return fresh
}
