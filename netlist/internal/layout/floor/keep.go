package floor

import (
	"slices"

	"benchgen/internal/result"
)

// A greedy search cannot be continuous: one part in another place changes every later choice. To keep an earlier layout,
// each step therefore first tries what was done then, and checks it as it would anything new. Where that fails it searches
// as ever, but around everything else of the earlier layout, and only as a last resort across it.

// detourCost is what a beam may cost beyond its earlier way, so that the part at its end can stay.
const detourCost = 2*MirrorCost + 12

// Place stands a part with a route from each tie to it: on its pin, where it stood earlier, or else at the cheapest place.
// It returns nil if there is none.
func (f *Floor) Place(q *Request) (p *Part, routes []Route) {
	var b *block
	pin, before := q.Pin, f.Checkpoint()
	if f.Kept != nil {
		b = f.recall(q)
	}
	if pin == nil && b != nil {
		pin = b.pin
	}
	if pin != nil {
		f.Release(pin)
	}
	if b != nil && b.anchored {
		EachCell(b.corner, b.Cells, 0, func(c Cell) { f.Unmark(c, Held) })
	}
	if b != nil && b.pin == pin && (pin == nil || pin.solid || pin.stays) {
		p, routes = f.tryAgain(q, b)
	}
	if p == nil && pin != nil {
		q = f.confine(q, pin)
	}
	if p == nil && f.Kept != nil {
		p, routes = f.placeAround(q, b)
	}
	if p == nil {
		p, routes = f.placeAnew(q)
	}
	if p == nil {
		if f.Kept != nil || pin != nil {
			f.Restore(before)
		}
		return nil, nil
	}
	f.Fill(pin, p)
	if b != nil {
		SetUndoably(f, &b.Settled, true)
		f.Kept.before[p] = b
	}
	return p, routes
}

// tryAgain is placeAgain, which leaves the floor as it was if it fails.
func (f *Floor) tryAgain(q *Request, b *block) (*Part, []Route) {
	before := f.Checkpoint()
	p, routes := f.placeAgain(q, b)
	if p == nil {
		f.Restore(before)
	}
	return p, routes
}

// placeAround finds a new place among what the earlier layout may yet want. The block that the part stands for may be nil.
func (f *Floor) placeAround(q *Request, b *block) (*Part, []Route) {
	if b != nil {
		f.abandon(b.ways...)
		SetUndoably(f, &b.Settled, true)
	}
	for _, t := range q.Ties {
		f.OpenLane(t.To)
		f.abandon(f.Kept.leaving[t.To.Stub()], f.Kept.WayFrom(t.To))
	}
	for _, ways := range []bool{true, false} {
		release := f.Kept.guard(&f.Lattice, guarded{ways: ways, pinned: q})
		p, routes := f.placeAnew(q)
		release()
		if p != nil || !f.firm() {
			return p, routes
		}
	}
	return nil, nil
}

func (f *Floor) abandon(ways ...*Way) {
	for _, w := range ways {
		if w != nil {
			SetUndoably(f, w.gone, true)
		}
	}
}

// recall finds the block that a request stands for: by its name, by where a tie led, or else as the nearest of its kind.
func (f *Floor) recall(q *Request) (found *block) {
	m := f.Kept
	free := func(b *block) bool { return b != nil && !b.Settled && b.Kind == q.Shape[0].Kind }
	if b := m.labelled[q.Label]; free(b) {
		return b
	}
	for _, t := range q.Ties {
		if w := m.WayFrom(t.To); w != nil && free(w.To) {
			return w.To
		}
	}
	if q.Shape[0].Kind.Prefix() != "" && len(q.Ties) == 0 {
		for _, b := range m.blocks {
			if free(b) && (found == nil || q.Aim.Distance(b.aim) < q.Aim.Distance(found.aim)) {
				found = b
			}
		}
	}
	return found
}

// WayFrom is the one that left a port in the earlier layout, even if its part has moved since.
func (m *KeptLayout) WayFrom(at PlacedPort) *Way {
	if b := m.before[at.Part]; b != nil && at.Index < len(b.ways) {
		return b.ways[at.Index]
	}
	return nil
}

// placeAgain stands a part on its earlier place. On failure the caller restores the floor.
func (f *Floor) placeAgain(q *Request, b *block) (*Part, []Route) {
	for _, t := range q.Ties {
		f.OpenLane(t.To)
	}
	s := f.spotFor(b, q.Shape)
	if s != nil && f.firm() { // the lab may stand parts side by side; the rule for hand room still holds
		EachCell(s.Corner, s.Pose.Cells, 0, func(c Cell) { f.Unmark(c, Aisle|laneX|laneY) })
	}
	if s == nil || !f.Vacant(s.Corner, s.Pose.Cells) || b.Kind == result.PartFold && !holdsFold(s.Pose, q.Shape[0]) {
		return nil, nil
	}
	for i := range s.Pose.Ports {
		tied := slices.ContainsFunc(q.Ties, func(t Tie) bool { return t.Port == i })
		if !tied && !f.opensOn(s.Stub(i).At, b.ways[i]) {
			return nil, nil
		}
	}
	for i, t := range q.Ties {
		goal, search := s.approach(t.Port), &f.mazes[i]
		within := Bounds{Budget: MostCost / 2, Right: max(f.Frontier, goal.At.X) + LensCells + 2, goal: goal.At, Steered: t.Steered, Stop: func(r Ray) bool { return r == goal }}
		if w := b.ways[t.Port]; w != nil {
			within.Budget = min(MostCost, w.cost()+detourCost)
		}
		if b.pin != nil || f.firm() {
			within.Budget = MostCost
		}
		within = f.Guided(t.To, within)
		if !search.retrace(&f.Lattice, t.To.Stub(), within) {
			f.abandon(b.ways[t.Port], f.Kept.leaving[t.To.Stub()])
			if !search.Spread(&f.Lattice, t.To.Stub(), within) {
				return nil, nil
			}
		}
		s.LengthMM[i] = f.tieLength(t, s, search)
	}
	if q.Price != nil && q.Price(s) >= Forbidden {
		return nil, nil
	}
	if f.firm() && (b.pin == nil || b.pin.stays) { // the guard keeps its ways, and lanes would only block the others'
		bare := *q
		bare.Room, q = nil, &bare
	}
	return f.placeAt(q, s)
}

// opensOn reports whether a port can have a cell before it: one that is empty, or held for a mount of the port's own way.
func (f *Floor) opensOn(c Cell, own *Way) bool {
	u := f.OccupancyAt(c)
	if p := f.PinAt(c); p != nil && (p.stays || own != nil && slices.Contains(own.via, p)) {
		u &^= Held
	}
	return u.TakesMirror()
}

// holdsFold reports whether an earlier folded path can stand in for the one that is wanted: it is as wide, and at least half as long.
func holdsFold(kept, wanted *Pose) bool {
	along, across := kept.Cells.X, kept.Cells.Y
	if kept.Ports[0].Facing.Track() == AlongY {
		along, across = across, along
	}
	return across >= wanted.Cells.Y && 2*along >= wanted.Cells.X
}
