package layout

import (
	"math"

	"benchgen/internal/hardware/parts"
)

const (
	// bouncesPerRow is the number of reflections that a cell's width of mirror takes.
	bouncesPerRow = 30
	mostExtraRows = 3
	// mostReflections are planned for a cell. The spots of more would not clear its holes.
	mostReflections = 300
	// reimagingMM is the excess from which a beam would spread too far between flat mirrors.
	reimagingMM = 2500
)

// path is a link as built. A direct one has only a head. Between the head and the tail of
// any other lies a fold or a fibre, whose length follows from the times at the link's ends.
type path struct {
	head, tail route
	fold       *part
	couplers   [2]*part
	spool      *part
	reimaging  bool // its fold is steered at both ends, so that it can be a Herriott cell
	detour     bool // in fibre only because there was no way in air
}

func (r route) delayNS() float64 { return squareLength(r.points) / lightMMPerNS }

func (p *path) inFibre() bool { return p.couplers[0] != nil }

// last is the route by which the light arrives.
func (p *path) last() *route {
	if p.fold != nil || p.inFibre() {
		return &p.tail
	}
	return &p.head
}

// delayNS is the time that light takes over a link.
func (l *link) delayNS() float64 {
	if l.path.fold == nil && !l.path.inFibre() {
		return l.path.head.delayNS()
	}
	return l.to.arrival.time() + l.nominalNS - l.departure().time()
}

// middleNS is the time that light spends in a link's fold or fibre.
func (l *link) middleNS() float64 { return l.delayNS() - l.path.head.delayNS() - l.path.tail.delayNS() }

func (b *attempt) fibreMM(l *link) float64 {
	return l.middleNS() * lightMMPerNS / b.hardware.FibreIndex
}

// airOnly reports whether the user has asked for no fibre.
func (b *attempt) airOnly() bool { return b.hardware.Medium == string(parts.FreeSpace) }

func (b *attempt) prefersFibre(delayNS float64) bool {
	return delayNS*lightMMPerNS > b.longestCellMM() || b.hardware.Line(delayNS).Medium == string(parts.Fibre)
}

func (b *attempt) longestCellMM() float64 {
	return mostReflections * float64(b.longestFold()-1) * b.cellMM
}

// longestFold is in cells.
func (b *attempt) longestFold() int {
	const ends = 4 // the columns that its beams need
	return max(2, min(int(min(1000*b.hardware.SpanM, b.board.LengthMM)/b.cellMM)+1, b.columns-ends))
}

// foldShapes lists folded paths for an excess length, from the one with the fewest reflections to the smallest.
func (b *attempt) foldShapes(excessMM float64, reimaging bool) []shape {
	length := int(min(math.Ceil(excessMM/float64(b.tuning.passes)/b.cellMM)+2, float64(b.longestFold())))
	rows, extraRows := 2, float64(mostExtraRows)
	if reimaging {
		// A cell's spots go as far down as sideways, and its mirrors must clear the table.
		widestMM := 2 * (b.figure(parts.Table, parts.BeamHeight) - cellRimMM - cellMountMM)
		length, rows, extraRows = b.longestFold(), rows+tromboneRows, max(0, min(extraRows, widestMM/b.cellMM-1))
	}
	var shapes []shape
	for ; length >= 2 && len(shapes) < 3; length = length * 3 / 5 {
		bounces := excessMM / (float64(length-1) * b.cellMM)
		shapes = append(shapes, b.foldPose(cell{length, rows + int(min(extraRows, bounces/bouncesPerRow))}).shape())
	}
	return shapes
}

// shortestMM is the length of a folded path whose mirrors stand side by side.
func (p *pose) shortestMM(cellMM float64) float64 { return float64(p.cells.x+p.cells.y-1) * cellMM }

// standFold puts a folded path on an inlet, with its exit towards the node, and moves the inlet's tip there.
func (j *junction) standFold(in *inlet) bool {
	toward := func(s *spot) int { return s.stub(1).at.distance(j.near) / 2 }
	reimaging := in.excessMM > reimagingMM
	for _, sh := range j.foldShapes(in.excessMM, reimaging) {
		p, routes := j.place(&request{shape: sh, ties: []tie{{in.tip, 0, reimaging}}, room: []int{0, 3}, price: toward})
		if p == nil {
			continue
		}
		assign(&j.floor, &in.path, path{head: routes[0], fold: p, reimaging: reimaging})
		in.tip, in.tipNS = placedPort{p, 1}, in.tipNS+routes[0].delayNS()+p.shortestMM(j.cellMM)/lightMMPerNS
		return true
	}
	return false
}

// closeCycle joins two placed ports with exactly the delay that the link's bins leave for it.
func (b *attempt) closeCycle(l *link) bool {
	from, to := l.departure().clock.root(), l.to.arrival.clock.root()
	if lag := l.to.arrival.time() - l.departure().time(); from != to && from != b.pinned {
		b.postpone(from, lag)
	} else if from != to {
		b.postpone(to, -lag)
	}
	b.couple(from, to)
	delayNS := l.to.arrival.time() + l.nominalNS - l.departure().time()
	before := b.checkpoint()
	var way path
	way.head, way.couplers[0] = b.standCoupler(l.source(), true, receiverCost)
	fibreFits := delayNS >= way.head.delayNS()+b.shortestFibreNS(way.couplers[0].corner, &spot{pose: l.to.part.pose, corner: l.to.part.corner}, l.toPort, true)
	detour := !b.prefersFibre(delayNS)
	if detour || !fibreFits {
		b.restore(before)
		if b.closeInAir(l, delayNS*lightMMPerNS) {
			return true
		}
		// Rather than lose light on every round trip, try for more room first.
		if !fibreFits || !b.lastResort {
			return false
		}
		way.head, way.couplers[0] = b.standCoupler(l.source(), true, receiverCost)
	}
	way.tail, way.couplers[1] = b.standReceiver(l.sink(), true)
	way.detour = detour || b.airOnly()
	assign(&b.floor, &l.path, way)
	return true
}

func (b *attempt) closeInAir(l *link, lengthMM float64) bool {
	fits := func(s *spot) int {
		if s.lengthMM[0]+s.pose.shortestMM(b.cellMM)+s.lengthMM[1] > lengthMM {
			return forbidden
		}
		return 0
	}
	// The way round the fold takes up about as much as the fold itself.
	excessMM := max(0, lengthMM/2-2*squareDistance(b.point(l.source()), b.point(l.sink())))
	reimaging := excessMM > reimagingMM
	if reimaging {
		excessMM = lengthMM
	}
	for _, sh := range b.foldShapes(excessMM, reimaging) {
		if p, routes := b.place(&request{shape: sh, ties: []tie{{l.source(), 0, reimaging}, {l.sink(), 1, true}}, price: fits}); p != nil {
			assign(&b.floor, &l.path, path{head: routes[0], fold: p, tail: routes[1].reversed(), reimaging: reimaging})
			return true
		}
	}
	return false
}
