package floor

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/spatial/r2"

	"benchgen/internal/result"
)

// A part that the layout adds has no name but its label in an earlier layout. Its pin is therefore entered there: a block
// is moved to it, and a mount becomes a place that its beam's way has to pass, wherever the ends of that beam come to lie.

// Find returns the earlier part that a wish means: the one of its label, unless the wish names a beam that this is not on.
// It is then the nearest of its kind on that beam. It is nil if there is none.
func (m *KeptLayout) Find(wish result.Pin, kind result.PartKind) (found *result.Placement) {
	away := func(p *result.Placement) float64 { return SquareDistance(p.Footprint.Center(), wish.At) }
	for i := range m.earlier.Parts {
		p := &m.earlier.Parts[i]
		onBeam := strings.EqualFold(m.beamOf[p.Label], wish.Beam)
		named := p.Label == wish.Label || kind == "" && strings.EqualFold(p.Label, wish.Label) // a circuit's m1 is no mirror
		switch {
		case m.taken[p]:
		case named && (wish.Beam == "" || onBeam):
			return p
		case wish.Beam != "" && onBeam && p.Kind == kind && (found == nil || away(p) < away(found)):
			found = p
		}
	}
	return found
}

// Pin enters a wish for an earlier part.
func (m *KeptLayout) Pin(g *Lattice, wish result.Pin, was *result.Placement) *Pin {
	m.taken[was] = true
	b := m.labelled[was.Label]
	if b != nil && !b.follows() {
		if !wish.Turned {
			wish.Turned, wish.AngleDeg = true, b.angleDeg()
		}
		pose := &Pose{Kind: b.Kind, Cells: b.Cells, Size: b.Footprint.Size()}
		if !sameAngle(wish.AngleDeg, b.angleDeg(), 180) {
			pose = pose.Turned()
		}
		p := g.PinBlock(wish, pose)
		m.moveBlock(g, b, p)
		return p
	}
	at, from := g.CellAt(wish.At), g.CellAt(was.Footprint.Center())
	p := &Pin{Pin: wish, Kind: was.Kind, Corner: at, Cells: Cell{1, 1}, held: []Cell{at}, FocalMM: was.FocalMM}
	p.Footprint = g.Footprint(at, p.Cells, was.Footprint.Size())
	p.stays = at == from && (!wish.Turned || sameAngle(wish.AngleDeg, was.AngleDeg, 360))
	beam := m.beamOf[was.Label]
	ending := m.wayTo(b, beam)
	switch {
	case was.Kind == result.PartLockDetector:
	case b != nil && len(b.Ports) > 0: // a dump
		b.pin = p
	case was.Kind == result.PartCoupler && ending != nil:
		ending.end = p
	case was.Kind == result.PartCoupler:
		m.pinAtPort(p, from)
	case ending != nil: // a tap, which is a mirror if it is the last on a trunk
		p.Kind, ending.end = result.PartFeedTap, p
		m.thread(g, p, from, func(w *Way) bool {
			return w.kind == ending.kind && w.beam != beam && strings.HasSuffix(w.beam, ".feed")
		})
	default:
		m.thread(g, p, from, func(w *Way) bool { return w.beam == beam })
	}
	if was.Kind == result.PartLens {
		m.Lenses[from] = slices.DeleteFunc(m.Lenses[from], func(lens *result.Placement) bool { return lens == was })
		p.along = cmp.Or(p.along, trackAt(was.AngleDeg))
		g.lensPlace(p)
	}
	return p
}

// pinAtPort enters the pin of a coupler that stood right before a port, and so had no way.
func (m *KeptLayout) pinAtPort(p *Pin, from Cell) {
	if at, found := m.closed[from]; found {
		at.block.couplers[at.port] = p
	}
}

// trackAt is that of a beam at an angle.
func trackAt(deg float64) Occupancy {
	if sameAngle(deg, 0, 180) {
		return AlongX
	}
	return AlongY
}

// wayTo is the way of a beam that leads to a block, or nil.
func (m *KeptLayout) wayTo(b *block, beam string) *Way {
	for _, w := range m.ways {
		for _, either := range []*Way{w, w.back} {
			if b != nil && w.beam == beam && either.To == b {
				return either
			}
		}
	}
	return nil
}

// thread puts a pin on one of some ways. A part that lets its beam pass takes its turn where the way already runs
// through its new cell. Any other keeps the turn that it had.
func (m *KeptLayout) thread(g *Lattice, p *Pin, from Cell, eligible func(*Way) bool) {
	if p.Kind == result.PartLens && p.Turned {
		p.along = trackAt(p.AngleDeg)
	}
	cells := []Cell{from}
	if p.straight() {
		cells = []Cell{p.Corner, from}
	}
	for _, c := range cells {
		for _, w := range m.ways {
			i := slices.IndexFunc(w.rays, func(r Ray) bool { return r.At == c })
			if i < 0 || !eligible(w) {
				continue
			}
			p.order = float64(i)
			if p.straight() && c == p.Corner {
				p.along = cmp.Or(p.along, w.rays[i].Toward.Track())
				p.order += r2.Dot(r2.Sub(p.At, g.Centre(c)), w.rays[i].Toward.Vec()) / g.CellMM
			}
			if p.OnTrunk() {
				return
			}
			w.via = append(w.via, p)
			slices.SortStableFunc(w.via, func(a, b *Pin) int { return cmp.Compare(a.order, b.order) })
			w.back.via = slices.Clone(w.via)
			slices.Reverse(w.back.via)
			return
		}
	}
}

// Relocate moves the earlier block of a component's pin there, if it still has that size.
func (m *KeptLayout) Relocate(g *Lattice, p *Pin) {
	b := m.labelled[p.Label]
	if b != nil && b.Kind == p.Kind {
		m.moveBlock(g, b, p)
	}
}

func (b *block) angleDeg() float64 {
	if len(b.Ports) == 0 {
		return lengthwiseDeg(b.Footprint.Size())
	}
	return b.AngleDeg
}

func (m *KeptLayout) moveBlock(g *Lattice, b *block, p *Pin) {
	turn := 0.0
	if p.Turned {
		turn = math.Round((p.AngleDeg-b.angleDeg())/90) * math.Pi / 2
	}
	size, cells := b.Footprint.Size(), b.Cells
	if math.Abs(math.Sin(turn)) > 0.5 {
		size, cells = r2.Vec{X: size.Y, Y: size.X}, Cell{cells.Y, cells.X}
	}
	if cells != p.Cells {
		return
	}
	moved := *b.Placement
	moved.Footprint, moved.Ports = g.Footprint(p.Corner, cells, size), slices.Clone(b.Ports)
	p.stays = p.Corner == b.corner && cells == b.Cells
	for i, port := range b.Ports {
		moved.Ports[i].At = r2.Add(moved.Footprint.Center(), r2.Rotate(r2.Sub(port.At, b.Footprint.Center()), turn, r2.Vec{}))
		p.stays = p.stays && Coincide(moved.Ports[i].At, port.At)
	}
	b.Placement, b.corner, b.Cells, b.pin = &moved, p.Corner, cells, p
	for _, w := range b.ways {
		if w != nil && !p.stays {
			*w.gone = true
		}
	}
}

// pinnedBy is the block that has been moved to a pin, or nil. So may the layout be.
func (m *KeptLayout) pinnedBy(p *Pin) *block {
	if m == nil {
		return nil
	}
	if i := slices.IndexFunc(m.blocks, func(b *block) bool { return b.pin == p }); i >= 0 {
		return m.blocks[i]
	}
	return nil
}

// Recalls reports whether the earlier layout has the part of a pin, and so tells how to join it.
func (f *Floor) Recalls(p *Pin) bool { return f.Kept.pinnedBy(p) != nil }

// Anchor holds the places of the earlier parts that are still wanted and do not just serve a beam, unless the site has taken them.
func (f *Floor) Anchor(wanted func(*result.Placement) bool) {
	for _, b := range f.Kept.blocks {
		if b.pin != nil || b.Settled || b.Kind.GivesWay() || !wanted(b.Placement) {
			continue
		}
		b.anchored = true
		EachCell(b.corner, b.Cells, 0, func(c Cell) { b.anchored = b.anchored && f.OccupancyAt(c)&^Aisle == 0 })
		if b.anchored {
			EachCell(b.corner, b.Cells, 0, func(c Cell) { f.Mark(c, Held) })
		}
	}
}

// makeWay gives up the earlier ways of other beams through a pin's place.
func (m *KeptLayout) makeWay(p *Pin) {
	taken := map[Cell]bool{}
	p.Each(func(c Cell) { taken[c] = !p.OnTrunk() })
	for _, w := range m.ways {
		if !slices.Contains(w.via, p) && slices.ContainsFunc(w.rays, func(r Ray) bool { return taken[r.At] }) {
			*w.gone = true
		}
	}
}

// isStub reports whether a cell lies before a port of any block but one.
func (m *KeptLayout) isStub(g *Lattice, c Cell, but *block) (found bool) {
	for _, b := range m.blocks {
		if b != but && !b.follows() {
			b.eachStub(g, func(_ int, stub Cell) { found = found || stub == c })
		}
	}
	return found
}

// EarlierSpot is where the part with a label stood, or is pinned, in one of some poses. It is nil if none of them fits that.
func (f *Floor) EarlierSpot(label string, poses Shape) *Spot {
	if f.Kept == nil || f.Kept.labelled[label] == nil || f.Kept.earlier.MarginMM != f.Board.MarginMM {
		return nil
	}
	return f.spotFor(f.Kept.labelled[label], poses)
}

// StandsFor notes that a part which was put up without Place is the earlier one with a label.
func (f *Floor) StandsFor(p *Part, label string) {
	if f.Kept != nil && f.Kept.labelled[label] != nil {
		f.Kept.before[p] = f.Kept.labelled[label]
		f.Kept.labelled[label].Settled = true
	}
}

// FirstTap is the column of the first branch that a trunk had in the earlier layout.
func (f *Floor) FirstTap(row int) (column int, found bool) {
	if f.Kept == nil {
		return 0, false
	}
	column = math.MaxInt
	for _, w := range f.Kept.ways {
		tap := w.start.Ahead(-1)
		if p := w.back.end; p != nil {
			tap = p.Corner
		}
		if tap.Y == row && strings.HasSuffix(w.beam, ".feed") {
			column, found = min(column, tap.X), true
		}
	}
	return column, found
}
