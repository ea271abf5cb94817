package description

import (
	"fmt"
	"math"
	"slices"

	"benchgen/internal/hardware/parts"
	"benchgen/internal/result"
	"benchgen/netlist/internal/layout/floor"
	"benchgen/netlist/internal/layout/search"
)

// holders are what an optic stands in.
var holders = map[parts.Role][]parts.Role{
	parts.Mirror: {parts.Mount, parts.Post}, parts.PumpMirror: {parts.Mount, parts.Post}, parts.Coupler: {parts.Mount, parts.Post},
	parts.Collimator: {parts.Mount, parts.Post}, parts.Lens: {parts.LensMount, parts.Post},
	parts.WavePlate: {parts.Post}, parts.Polariser: {parts.Post}, parts.PumpTap: {parts.Post},
	parts.FlipMirror: {parts.Post}, parts.Photodiode: {parts.Post}, parts.PumpPlate: {parts.Post}, parts.Isolator: {parts.Post}, parts.Dump: {parts.Post},
	parts.PickOff: {parts.Mount, parts.Post}, parts.ProbeLaunch: {parts.Mount, parts.Post}, parts.Dichroic: {parts.Post},
	parts.LockDetector: {parts.Post}, parts.Shutter: {parts.Post},
}

// stockPart adds to a part's contents, with what they stand in.
func stockPart(p *floor.Part, count int, role parts.Role, rating string) {
	if count == 0 {
		return
	}
	i := slices.IndexFunc(p.Contents, func(it result.Item) bool { return it.Role == string(role) && it.Rating == rating })
	if i < 0 {
		i, p.Contents = len(p.Contents), append(p.Contents, result.Item{Role: string(role), Rating: rating})
	}
	p.Contents[i].Count += count
	for _, holder := range holders[role] {
		stockPart(p, count, holder, "")
	}
}

// stockTap adds a half-wave plate and a polariser.
func stockTap(p *floor.Part, kind result.BeamKind) {
	if kind == result.BeamPump {
		stockPart(p, 1, parts.PumpTap, "")
		return
	}
	stockPart(p, 1, parts.WavePlate, "")
	stockPart(p, 1, parts.Polariser, "")
}

func ratingFor(kind result.BeamKind) string {
	if kind == result.BeamPump {
		return parts.ForPump
	}
	return ""
}

// stock gives its contents to each part that the layout has added and whose inside is not drawn.
func (d *Description) stock() {
	for i, l := range d.Signals {
		for _, p := range d.via(l) {
			stockStation(p, &d.layout.Beams[i])
		}
	}
	for _, v := range d.Nodes {
		if v.Probed {
			stockPart(v.Part, 1, parts.ProbeLaunch, "")
		}
	}
	d.stockChecks()
	classical := func(kind result.BeamKind, parts []*floor.Part) {
		for _, p := range parts {
			stockStation(p, &result.Beam{Kind: kind})
		}
	}
	for _, f := range d.feeds {
		switch s := f.Supply; {
		case s == nil:
			classical(f.Kind, append(f.train.parts(), f.To))
		case f.InFibre:
			classical(s.Kind, d.leads[s].parts())
		default:
			classical(s.Kind, slices.Concat(f.train.parts(), d.leads[s].parts()))
		}
	}
}

func rated(rating, more string) string {
	if more == "" {
		return rating
	}
	return rating + ", " + more
}

// stockStation fills a part on the way of a beam.
func stockStation(p *floor.Part, b *result.Beam) {
	switch p.Kind {
	case result.PartMirror, result.PartFeedMirror:
		if b.Kind == result.BeamPump {
			stockPart(p, 1, parts.PumpMirror, "")
		} else {
			stockPart(p, 1, parts.Mirror, "")
		}
	case result.PartFeedTap:
		stockTap(p, b.Kind)
	case result.PartPickOff:
		stockPart(p, 1, parts.PickOff, "")
	case result.PartLens:
		coating := ratingFor(b.Kind)
		if b.Kind == result.BeamSignal {
			coating = parts.ForQuantum
		}
		stockPart(p, 1, parts.Lens, rated(fmt.Sprintf("f = %g mm", p.FocalMM), coating))
	case result.PartFold:
		stockFold(p, b)
	case result.PartCoupler: // the pair is bought with its fibre
		stockPart(p, 1, parts.Post, "")
	case result.PartSpool:
		stockPart(p, 1, parts.Spool, "")
	}
}

// stockFold fills a folded path. The slide moves one of the facing mirrors.
func stockFold(p *floor.Part, b *result.Beam) {
	stockPart(p, 1, parts.Slide, "")
	cell := b.Legs[1].Cell
	if cell == nil {
		stockPart(p, 2, parts.Mirror, "")
		return
	}
	trombone := b.Legs[2]
	curvature := fmt.Sprintf("radius of curvature %.1f mm", cell.CurvatureMM)
	if covered := trombone.Covers(cell); covered < parts.CurvatureTolerance { // the table is too short for more travel
		curvature += fmt.Sprintf(" held to %g %%", math.Floor(1e4*covered)/100)
	}
	stockPart(p, 2, parts.CellMirror, fmt.Sprintf("%s, hole of %.1f mm at %g mm from the centre, Ø%g mm", curvature, cell.HoleMM(), cell.CircleMM, math.Ceil(2*(cell.CircleMM+search.CellRimMM))))
	stockPart(p, trombone.Reflections(), parts.Mirror, "")
	stockPart(p, 1, parts.Rail, fmt.Sprintf("%g mm of travel", trombone.TravelMM))
	stockPart(p, 1, parts.Slide, "") // on the carriage, for the last millimetres
}
