package description

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/spatial/r2"

	"benchgen/internal/diag"
	"benchgen/internal/hardware/gauss"
	"benchgen/internal/input/textio"
	"benchgen/internal/result"
	"benchgen/netlist/internal/layout/floor"
	"benchgen/netlist/internal/layout/search"
)

// pinnedLens is a lens that the lab has put on a beam.
type pinnedLens struct {
	gauss.Lens
	pin *floor.Pin
}

// findPinnedLenses adds those that stand on the route which the train has just followed.
func (c *beamTrain) findPinnedLenses(r *floor.Route) {
	for _, pin := range c.Pins {
		if pin.Kind != result.PartLens || !pin.Laid || !slices.Contains(r.Cells, pin.Corner) {
			continue
		}
		centre := pin.Footprint.Center()
		for i, on := range c.pieces[len(c.pieces)-len(r.Points)+1:] {
			mm := r2.Dot(r2.Sub(centre, on.from), on.toward)
			onPiece := mm > 0 && mm < floor.SquareDistance(r.Points[i], r.Points[i+1]) && floor.Coincide(r2.Add(on.from, r2.Scale(mm, on.toward)), centre)
			if onPiece && within(c.room, on.atMM+mm-floor.SameMM, on.atMM+mm+floor.SameMM) != nil {
				c.pinned = append(c.pinned, pinnedLens{gauss.Lens{AtMM: on.atMM + mm, FocalMM: pin.FocalMM}, pin})
			}
		}
	}
	slices.SortFunc(c.pinned, func(a, b pinnedLens) int { return byPlace(a.Lens, b.Lens) })
}

func (c *beamTrain) pinnedBefore(mm float64) (lenses []gauss.Lens) {
	for _, lens := range c.pinned {
		if lens.AtMM <= mm {
			lenses = append(lenses, lens.Lens)
		}
	}
	return lenses
}

// clearOfPins is the room in which a lens keeps its distance from the pinned ones.
func (c *beamTrain) clearOfPins(room []gauss.Span, pitchMM float64) []gauss.Span {
	for _, lens := range c.pinned {
		room = append(within(room, 0, lens.AtMM-pitchMM), within(room, lens.AtMM+pitchMM, math.Inf(1))...)
	}
	return room
}

// aroundPinned returns the lenses for a goal, of which some are pinned. The earlier ones stay while the beam still matches.
// Otherwise those ahead of the pinned ones, or behind, are chosen again.
func (c *beamTrain) aroundPinned(pinned []gauss.Lens, stock gauss.Stock, start gauss.Mode, goal gauss.Goal, room []gauss.Span) []gauss.Lens {
	kept, _ := c.keptLenses(stock, room)
	all := slices.SortedFunc(slices.Values(slices.Concat(kept, pinned)), byPlace)
	best, most := all, overlapWith(all, start, goal)
	if most >= min(goal.Enough, leastOverlap) {
		return best
	}
	first, last := slices.Index(all, pinned[0]), slices.Index(all, pinned[len(pinned)-1])
	for _, fixed := range [][]gauss.Lens{pinned, all[:last+1], all[first:]} {
		for _, lenses := range [][]gauss.Lens{c.completeBehind(fixed, stock, start, goal, room), c.completeAhead(fixed, stock, start, goal, room)} {
			if overlap := overlapWith(lenses, start, goal); overlap > most+worthMoving {
				best, most = lenses, overlap
			}
		}
	}
	return best
}

// completeBehind adds the best lenses behind some that are fixed.
func (c *beamTrain) completeBehind(fixed []gauss.Lens, stock gauss.Stock, start gauss.Mode, goal gauss.Goal, room []gauss.Span) []gauss.Lens {
	from := fixed[len(fixed)-1].AtMM + stock.PitchMM
	leaving := (&gauss.Train{Start: start, Lenses: fixed}).At(from).After(-from)
	return slices.Concat(fixed, c.solve(stock, leaving, goal, within(room, from, goal.AtMM)))
}

// completeAhead adds the best lenses ahead of some that are fixed, through which it takes the goal backwards.
func (c *beamTrain) completeAhead(fixed []gauss.Lens, stock gauss.Stock, start gauss.Mode, goal gauss.Goal, room []gauss.Span) []gauss.Lens {
	goal.AnyFocus = false
	for _, lens := range slices.Backward(fixed) {
		goal.Mode, goal.AtMM = goal.Mode.After(lens.AtMM-goal.AtMM).Through(-lens.FocalMM), lens.AtMM
	}
	return slices.Concat(c.solve(stock, start, goal, within(room, 0, goal.AtMM-stock.PitchMM)), fixed)
}

// pinFindings fail the build for a pin that names no part, or whose part cannot stand there.
func (d *Description) pinFindings() (found []result.Finding) {
	if d.Board.Site == nil {
		return nil
	}
	for _, wish := range d.Board.Site.Pins {
		f := result.Finding{Severity: result.Error, Rule: "pin"}
		switch i := slices.IndexFunc(d.Pins, func(p *floor.Pin) bool { return strings.EqualFold(p.Label, wish.Label) }); {
		case i < 0:
			f.Message, f.Remedy = d.unknownPin(wish)
		case d.Pins[i].Part == nil:
			why, remedy := d.whyUnmet(d.Pins[i])
			f.Message, f.Remedy = fmt.Sprintf("%s cannot stand at %s: %s", wish.Label, placeOf(wish), why), remedy
		case slices.ContainsFunc(d.Links, func(l *search.Link) bool { return l.Path.Couplers[1] == d.Pins[i].Part && d.Taut(l) }):
			f.Message = fmt.Sprintf("%s cannot stand at %s: the fibre that its delay leaves would not reach it", wish.Label, placeOf(wish))
			f.Remedy = "pin it nearer to the part that it feeds"
		default:
			continue
		}
		found = append(found, f)
	}
	return found
}

func placeOf(wish result.Pin) string {
	place := fmt.Sprintf("x = %.6g mm, y = %.6g mm", wish.At.X, wish.At.Y)
	if wish.Turned {
		place += fmt.Sprintf(" and %g deg", wish.AngleDeg)
	}
	return place
}

func (d *Description) unknownPin(wish result.Pin) (message, remedy string) {
	if wish.Beam != "" {
		beams := slices.DeleteFunc(result.BeamNames(d.layout.Parts, d.layout.Beams), func(name string) bool { return name == "" })
		if !slices.ContainsFunc(beams, func(name string) bool { return strings.EqualFold(name, wish.Beam) }) {
			return fmt.Sprintf("the bench has no beam %s, on which %s is pinned", textio.Quote(wish.Beam), textio.Quote(wish.Label)), diag.Suggest(wish.Beam, beams)
		}
		return fmt.Sprintf("the beam %s has no part like %s to pin", wish.Beam, textio.Quote(wish.Label)), "leave the pin out: the beam does without that part"
	}
	var labels []string
	for i := range d.layout.Parts {
		labels = append(labels, d.layout.Parts[i].Label)
	}
	return fmt.Sprintf("the bench has no part %s to pin", textio.Quote(wish.Label)), diag.Suggest(wish.Label, labels)
}

func (d *Description) whyUnmet(p *floor.Pin) (why, remedy string) {
	const elsewhere = "choose a place with more room around it, or first move what is in the way"
	beam := "its beam"
	if d.Guide != nil {
		if name := result.BeamOfParts(d.Guide.Parts, d.Guide.Beams)[p.Label]; name != "" {
			beam += ", " + name + ","
		}
	}
	switch {
	case p.Kind == result.PartFeedTap:
		return "a tap has to stand on a beam of its own light, with a way from there to the part that it feeds", "move it along such a beam"
	case p.Kind == result.PartLockDetector:
		return fmt.Sprintf("a lock's detector has to stand in line behind the optic that it watches, within %g mm", farthestDetector*d.CellMM), "move it along that line, or move the optic"
	case p.Kind == result.PartPickOff && p.Laid:
		return "there is no room for its detector beside it, or the lock can now watch a mirror instead", "move it along its beam, or leave the pin out"
	case p.Kind == result.PartLens && p.Laid:
		return beam + " has no room for its pedestal there", "move it along the beam, clear of mounts and of beams that cross"
	case p.Solid():
		return "its beams find no way to it, or the bench does without it", elsewhere
	}
	return beam + " finds no way in air through that place with room for its mounts and their knobs", elsewhere
}
