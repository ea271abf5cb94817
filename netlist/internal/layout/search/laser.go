package search

import (
	"slices"

	"benchgen/internal/result"
	"benchgen/netlist/internal/layout/floor"
)

// laserLabel is that of a bench's one laser.
var laserLabel = result.PartLaser.Prefix() + "1"

var trunkKinds = [floor.FirstRow]result.BeamKind{floor.LoRow: result.BeamLO, floor.PumpRow: result.BeamPump}

// PlaceLaser also marks the lab's site.
func (b *Attempt) PlaceLaser() bool {
	laser := b.laserPose(b.Hardware.Laser)
	b.Unplaced = "the laser"
	if laser.Cells.X > b.Columns || laser.Cells.Y > b.TableRows {
		return false
	}
	pins, err := b.readPins()
	if err != nil {
		b.Refusal = err
		return false
	}
	spot, pin := b.laserSpot(laser, pins)
	if spot.Corner.Y < 0 || spot.Pose.Cells.X > b.Columns {
		return false
	}
	b.Laser = b.Put(spot.Pose, spot.Corner)
	b.StandsFor(b.Laser, laserLabel)
	b.Fill(pin, b.Laser)
	if b.laserAtTrunks() {
		floor.EachCell(floor.Cell{}, floor.Cell{X: spot.Corner.X, Y: floor.FirstRow}, 0, func(c floor.Cell) { b.Set(c, floor.Solid) }) // they start there
		for row := range floor.FirstRow {
			b.endTrunk(row, spot.Corner.X)
		}
	}
	b.KeepAisle(b.Laser)
	b.Refusal = b.markSite(pins)
	return b.Refusal == nil && (b.laserAtTrunks() || b.leadTo(floor.LoRow) && b.leadTo(floor.PumpRow))
}

// laserSpot is that of the laser's pin, which it then returns, or else where it stood, or else the front left corner.
// From a pin or a free area there, it moves along the front until it is clear.
func (b *Attempt) laserSpot(pose *floor.Pose, pins []*floor.Pin) (*floor.Spot, *floor.Pin) {
	const margin = 3 // cells, for the beams of what it passes
	poses := floor.Shape{pose, pose.Turned(), pose.Turned().Turned(), pose.Turned().Turned().Turned()}
	var taken [][2]floor.Cell
	for _, area := range b.Board.FreeAreas() {
		first, last := b.CellsOver(area)
		taken = append(taken, [2]floor.Cell{first, last})
	}
	for _, p := range pins {
		if p.Kind == result.PartLaser {
			pinned := floor.Poses(p.Pin, poses)[0]
			*p = *b.PinBlock(p.Pin, pinned)
			return &floor.Spot{Pose: pinned, Corner: p.Corner}, p
		}
		if p.Solid() {
			taken = append(taken, [2]floor.Cell{p.Corner, p.Corner.Plus(p.Cells).Minus(floor.Cell{X: 1, Y: 1})})
		}
	}
	obstacle := func(s *floor.Spot) int {
		end := s.Corner.Plus(s.Pose.Cells)
		return slices.IndexFunc(taken, func(c [2]floor.Cell) bool {
			return c[0].Y < end.Y && c[1].Y >= s.Corner.Y && c[0].X < end.X && c[1].X >= s.Corner.X
		})
	}
	if s := b.EarlierSpot(laserLabel, poses); s != nil && obstacle(s) < 0 {
		return s, nil
	}
	s := &floor.Spot{Pose: pose}
	for i := obstacle(s); i >= 0; i = obstacle(s) {
		s.Corner.X = taken[i][1].X + 1 + margin
		if s.Corner.X%b.Columns+pose.Cells.X > b.Columns {
			s.Corner.X += b.Columns - s.Corner.X%b.Columns
		}
	}
	return s, nil
}

// laserAtTrunks reports whether the laser's ports look straight along the trunks.
func (b *Attempt) laserAtTrunks() bool {
	stub := floor.PlacedPort{Part: b.Laser, Index: floor.LoRow}.Stub()
	return stub.Toward == floor.East && stub.At.Y == floor.LoRow
}

// leadTo routes the beam of a laser that stands elsewhere to its trunk, which then starts ahead of the taps that it had.
func (b *Attempt) leadTo(row int) bool {
	kind, port := trunkKinds[row], floor.PlacedPort{Part: b.Laser, Index: row}
	if !slices.ContainsFunc(b.Supplies, func(s *Supply) bool { return s.Kind == kind && !s.byFibre }) {
		return true
	}
	first, last := b.trunkStart(row)
	b.endTrunk(row, first)
	trunk := floor.AlongX | feedUses[kind]
	for x := range last + 1 {
		b.Unmark(floor.Cell{X: x, Y: row}, trunk)
	}
	if b.OccupancyAt(port.Stub().At)&floor.Solid != 0 {
		return false
	}
	search := &b.mazes[0]
	joins := func(r floor.Ray) bool { return r.At.Y == row && r.Toward == floor.East && r.At.X >= first }
	within := floor.Bounds{Budget: floor.MostCost, Right: max(b.Frontier, last) + floor.LensCells, Radius: floor.Anywhere, Stop: joins}
	if row == floor.LoRow { // the pump has yet to leave
		pump := floor.PlacedPort{Part: b.Laser, Index: floor.PumpRow}.Stub()
		for _, c := range []floor.Cell{pump.At, pump.Ahead(1)} {
			if b.OccupancyAt(c).TakesMirror() {
				b.Mark(c, floor.Held)
				defer b.Unmark(c, floor.Held)
			}
		}
	}
	if !search.Spread(&b.Lattice, port.Stub(), b.Guided(port, within)) {
		return false
	}
	start := search.Reached[len(search.Reached)-1]
	lead, ok := b.LayBeam(port, search.Trace(start), feedUses[kind])
	for _, c := range lead.Cells {
		b.Unmark(c, feedUses[kind]) // no branch may tap it
	}
	for x := start.At.X + 1; x <= last; x++ {
		b.Mark(floor.Cell{X: x, Y: row}, trunk)
	}
	b.leads[row] = lead
	return ok
}

// blockedColumns are those of a trunk's row that each free area takes, from the left.
func (b *Attempt) blockedColumns(row int) (spans [][2]int) {
	for _, area := range b.Board.FreeAreas() {
		if first, last := b.CellsOver(area); first.Y <= row && last.Y >= row {
			spans = append(spans, [2]int{first.X, last.X})
		}
	}
	slices.SortFunc(spans, func(p, q [2]int) int { return p[0] - q[0] })
	return spans
}

// endTrunk ends one that starts at a column before the first free area in its way.
func (b *Attempt) endTrunk(row, start int) {
	for _, span := range b.blockedColumns(row) {
		if span[1] >= start {
			b.CutTrunk(row, span[0])
			return
		}
	}
}

// trunkStart gives the columns in which a trunk may start, if the laser stands elsewhere: behind any part of the laser,
// and any free area, that would end it at once.
func (b *Attempt) trunkStart(row int) (first, last int) {
	last = floor.FirstRow
	if tap, found := b.FirstTap(row); found {
		last = max(last, tap-1)
	}
	startBehind := func(column int) {
		first = max(first, column+1)
		last = max(last, first+floor.LensCells)
	}
	if b.Laser.Corner.Y <= row {
		startBehind(b.Laser.Corner.X + b.Laser.Cells.X - 1)
	}
	for _, span := range b.blockedColumns(row) {
		if span[0] <= last {
			startBehind(span[1])
		}
	}
	return first, last
}

// dropIdleLeads takes away the mirrors that lead to a trunk which no branch has tapped.
func (b *Attempt) dropIdleLeads() {
	for row, lead := range b.leads {
		if lead.Mirrors != nil && b.lastBranch(row) == nil {
			b.Parts = slices.DeleteFunc(b.Parts, func(p *floor.Part) bool { return slices.Contains(lead.Mirrors, p) })
		}
	}
}
