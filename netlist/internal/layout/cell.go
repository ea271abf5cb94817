package layout

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/spatial/r2"

	"benchgen/internal/hardware/gauss"
	"benchgen/internal/hardware/parts"
	"benchgen/internal/result"
)

// The beam leaves a Herriott cell by its hole only if the mirrors' spacing is a set share of their true radius of curvature,
// so an error in that radius is the same error in the delay. The spacing is no trim: the last spot walks round its circle,
// by 1 mm for every 40 mm of path in a cell 1 m long with a circle of 25 mm. Each cell therefore has a trombone behind it,
// in the same footprint: two mirrors turn the beam back along the cell's side, and two more on a carriage send it on.
const (
	tromboneRows = 2
	// travelStepMM rounds a trombone's travel, so that a small change of delay leaves its rail as it is.
	travelStepMM = 50
)

// foldLegs are the beam within a link's folded path: a zigzag between flat mirrors, or a cell and its trombone.
func (b *attempt) foldLegs(l *link) []result.Leg {
	out := placedPort{l.path.fold, 1}
	entry, exit, axis := b.point(placedPort{l.path.fold, 0}), b.point(out), out.stub().toward.vec()
	lengthMM := l.middleNS() * lightMMPerNS
	if l.path.reimaging {
		if legs := b.cellLegs(entry, exit, axis, lengthMM); legs != nil {
			return legs
		}
	}
	return []result.Leg{b.zigzag(entry, exit, axis, lengthMM)}
}

func (g *lattice) zigzag(entry, exit, axis r2.Vec, lengthMM float64) result.Leg {
	leg := result.Leg{LengthMM: lengthMM}
	leg.Points, leg.Bounces = g.foldPoints(entry, exit, axis, lengthMM)
	return leg
}

// cellLegs returns nil if the footprint or the length is too small for a cell.
func (g *lattice) cellLegs(entry, exit, axis r2.Vec, lengthMM float64) []result.Leg {
	// The rays of a shorter cell would be too steep for its mirrors.
	const leastSpacing = 6 // in radii of the circle of spots
	through := r2.Sub(exit, entry)
	along := r2.Dot(through, axis)
	side := r2.Sub(through, r2.Scale(along, axis))
	circle := (r2.Norm(side) - tromboneRows*g.cellMM) / 2
	// The carriage keeps a cell from the turning mirrors, and half of one from the footprint's end.
	// Its travel to either side changes the path by twice as much.
	travel := travelStepMM * min(math.Ceil(parts.CurvatureTolerance*lengthMM/travelStepMM), math.Floor((along-2*g.cellMM)/travelStepMM))
	if circle < g.cellMM/4 || travel <= 0 {
		return nil
	}
	at := func(backMM, rows float64) r2.Vec {
		return r2.Sub(exit, r2.Add(r2.Scale(backMM, axis), r2.Scale(rows*g.cellMM, r2.Unit(side))))
	}
	turn := g.cellMM / 2
	carriage := turn + g.cellMM + travel/2
	trombone := result.Leg{TravelMM: travel, Points: []r2.Vec{at(g.cellMM, 2), at(turn, 2), at(turn, 1), at(carriage, 1), at(carriage, 0), exit}}
	trombone.LengthMM = squareLength(trombone.Points)
	leg := g.zigzag(entry, trombone.Points[0], axis, lengthMM-trombone.LengthMM)
	if leg.Bounces <= 2 || leg.SpacingMM() <= leastSpacing*circle {
		return nil
	}
	leg.Cell = new(gauss.NewCell(leg.Bounces+1, leg.LengthMM-(along-g.cellMM), circle))
	return []result.Leg{leg, trombone}
}

// A cell's mirror reaches this far beyond its circle of spots, and its mount that much further: estimates.
const cellRimMM, cellMountMM = 12.5, 10

// stockFold fills a folded path. The slide moves one of the facing mirrors.
func stockFold(p *part, b *result.Beam) {
	p.holds(1, parts.Slide, "")
	cell := b.Legs[1].Cell
	if cell == nil {
		p.holds(2, parts.Mirror, "")
		return
	}
	trombone := b.Legs[2]
	curvature := fmt.Sprintf("radius of curvature %.1f mm", cell.CurvatureMM)
	if covered := trombone.Covers(cell); covered < parts.CurvatureTolerance { // the table is too short for more travel
		curvature += fmt.Sprintf(" held to %g %%", math.Floor(1e4*covered)/100)
	}
	p.holds(2, parts.CellMirror, fmt.Sprintf("%s, hole of %.1f mm at %g mm from the centre, Ø%g mm", curvature, cell.HoleMM(), cell.CircleMM, math.Ceil(2*(cell.CircleMM+cellRimMM))))
	p.holds(trombone.Reflections(), parts.Mirror, "")
	p.holds(1, parts.Rail, fmt.Sprintf("%g mm of travel", trombone.TravelMM))
	p.holds(1, parts.Slide, "") // on the carriage, for the last millimetres
}
