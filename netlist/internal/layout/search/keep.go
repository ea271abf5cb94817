package search

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"benchgen/internal/hardware/parts"
	"benchgen/internal/result"
	"benchgen/netlist/internal/layout/floor"
)

// routedParts leaves out the lenses, lock detectors and pick-offs, which a layout gets only once it is finished.
func routedParts(earlier *result.Earlier) []result.Placement {
	return slices.DeleteFunc(slices.Clone(earlier.Parts), func(p result.Placement) bool {
		return p.Kind == result.PartLens || p.Kind == result.PartLockDetector || p.Kind == result.PartPickOff
	})
}

// KeepsMost reports whether most of the lab's earlier layout stays.
func (b *Attempt) KeepsMost() bool {
	if b.Board.Earlier == nil {
		return false
	}
	parts := routedParts(b.Board.Earlier)
	return 2*b.Moved(parts) < len(parts)
}

// Moved counts the earlier parts whose place no part of their size and ports takes now.
func (b *Attempt) Moved(earlier []result.Placement) (count int) {
	key := func(box r2.Box) [4]float64 {
		return [4]float64{math.Round(box.Min.X / floor.SameMM), math.Round(box.Min.Y / floor.SameMM), math.Round(box.Max.X / floor.SameMM), math.Round(box.Max.Y / floor.SameMM)}
	}
	standing := make(map[[4]float64]*floor.Part, len(b.Parts))
	for _, p := range b.Parts {
		standing[key(p.Footprint)] = p
	}
	for i := range earlier {
		was := &earlier[i]
		p := standing[key(was.Footprint)]
		stays := p != nil && len(p.Ports) == len(was.Ports) && p.FocalMM == was.FocalMM && (p.Facing == r2.Vec{} || floor.Degrees(p.Facing) == was.AngleDeg)
		for k := 0; stays && k < len(p.Ports); k++ {
			stays = floor.Coincide(b.Point(floor.PlacedPort{Part: p, Index: k}), was.Ports[k].At)
		}
		if !stays {
			count++
		}
	}
	return count
}

// recallFolds gives each inlet the folded path that it had, unless it now goes by fibre.
func (j *Junction) recallFolds() {
	const margin = 1.05 // so that the same delay never seems too long for it
	for i := range j.Inlets {
		in := &j.Inlets[i]
		if j.Kept == nil || in.Medium != Direct {
			continue
		}
		w := j.Kept.WayFrom(in.Source())
		if w == nil || w.To == nil || w.To.Fold == nil || w.To.Settled || j.Hardware.Medium == string(parts.Fibre) && w.To.Fold[0].Cell != nil {
			continue
		}
		excessMM := margin * max(0, w.To.Fold[0].LengthMM-(&floor.Pose{Cells: w.To.Cells}).ShortestMM(j.CellMM))
		in.Medium, in.ExcessMM = Folded, min(excessMM, ReimagingMM)
		if w.To.Fold[0].Cell != nil {
			in.ExcessMM = max(excessMM/margin, ReimagingMM+1)
		}
	}
}
