package description

import (
	"cmp"
	"fmt"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"benchgen/internal/hardware/gauss"
	"benchgen/internal/result"
	"benchgen/netlist/internal/layout/floor"
)

// worthMoving is the gain in an overlap for which lenses are moved.
const worthMoving = 0.002

// recallLenses returns the earlier lenses within some room if they still do about as well as the fresh ones, and else those.
func (c *beamTrain) recallLenses(fresh []gauss.Lens, stock gauss.Stock, start gauss.Mode, goal gauss.Goal, room []gauss.Span) []gauss.Lens {
	kept, ok := c.keptLenses(stock, room)
	if !ok {
		return fresh
	}
	was, is := overlapWith(kept, start, goal), overlapWith(fresh, start, goal)
	if was >= goal.Enough || was > is-worthMoving && (was >= leastOverlap || is < leastOverlap) {
		return kept
	}
	return fresh
}

func overlapWith(lenses []gauss.Lens, start gauss.Mode, goal gauss.Goal) float64 {
	return goal.Overlap((&gauss.Train{Start: start, Lenses: lenses}).At(goal.AtMM))
}

func byPlace(a, b gauss.Lens) int { return cmp.Compare(a.AtMM, b.AtMM) }

// keptLenses are those of the earlier layout within some room. It reports whether there is one, and they can all stand.
func (c *beamTrain) keptLenses(stock gauss.Stock, room []gauss.Span) (kept []gauss.Lens, ok bool) {
	if c.Kept == nil {
		return nil, false
	}
	for _, span := range room {
		on := c.pieceAt(span.FromMM)
		point := func(mm float64) r2.Vec { return r2.Add(on.from, r2.Scale(mm-on.atMM, on.toward)) }
		for _, at := range c.CellsAlong([]r2.Vec{point(span.FromMM - 1), point(span.ToMM + 1)}) {
			for _, lens := range c.Kept.Lenses[at] {
				mm := on.atMM + r2.Dot(r2.Sub(lens.Footprint.Center(), on.from), on.toward)
				if floor.Coincide(point(mm), lens.Footprint.Center()) && mm > span.FromMM-floor.SameMM && mm < span.ToMM+floor.SameMM && slices.Contains(stock.FocalsMM, lens.FocalMM) {
					kept = append(kept, gauss.Lens{AtMM: max(span.FromMM, min(mm, span.ToMM)), FocalMM: lens.FocalMM})
				}
			}
		}
	}
	slices.SortFunc(kept, byPlace)
	for i := 1; i < len(kept); i++ {
		if kept[i].AtMM-kept[i-1].AtMM < stock.PitchMM-floor.SameMM {
			return nil, false
		}
	}
	return kept, true
}

// keptFindings say how much of the lab's earlier layout stays.
func (d *Description) keptFindings() []result.Finding {
	earlier := d.Board.Earlier
	if earlier == nil {
		return nil
	}
	all, moved := len(earlier.Parts), d.Moved(earlier.Parts)
	f := result.Finding{
		Severity: result.Note, Rule: "kept-layout", Message: fmt.Sprintf("%d of the earlier layout's %d parts stay where they are", all-moved, all),
		Remedy: "benchgen diff lists what moves; trims and plates may need other settings",
	}
	if 2*moved > all {
		f.Severity, f.Remedy = result.Warning, "check that it is a layout of this bench on the same tables; a fresh layout may lose less light"
	}
	return []result.Finding{f}
}
