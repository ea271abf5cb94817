package layout

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"benchgen/internal/result"
)

// routedParts leaves out the lenses, lock detectors and pick-offs, which a layout gets only once it is finished.
func routedParts(earlier *result.Earlier) []result.Placement {
	return slices.DeleteFunc(slices.Clone(earlier.Parts), func(p result.Placement) bool {
		return p.Kind == result.PartLens || p.Kind == result.PartLockDetector || p.Kind == result.PartPickOff
	})
}

// keepsMost reports whether most of the lab's earlier layout stays.
func (b *attempt) keepsMost() bool {
	if b.board.Earlier == nil {
		return false
	}
	parts := routedParts(b.board.Earlier)
	return 2*b.moved(parts) < len(parts)
}

// moved counts the earlier parts whose place no part of their size and ports takes now.
func (b *attempt) moved(earlier []result.Placement) (count int) {
	key := func(box r2.Box) [4]float64 {
		return [4]float64{math.Round(box.Min.X / sameMM), math.Round(box.Min.Y / sameMM), math.Round(box.Max.X / sameMM), math.Round(box.Max.Y / sameMM)}
	}
	standing := make(map[[4]float64]*part, len(b.parts))
	for _, p := range b.parts {
		standing[key(p.footprint)] = p
	}
	for i := range earlier {
		was := &earlier[i]
		p := standing[key(was.Footprint)]
		stays := p != nil && len(p.ports) == len(was.Ports) && p.focalMM == was.FocalMM && (len(p.ports) > 0 || degrees(p.facing) == was.AngleDeg)
		for k := 0; stays && k < len(p.ports); k++ {
			stays = coincide(b.point(placedPort{p, k}), was.Ports[k].At)
		}
		if !stays {
			count++
		}
	}
	return count
}

// keptFindings say how much of the lab's earlier layout stays.
func (d *description) keptFindings() []result.Finding {
	earlier := d.board.Earlier
	if earlier == nil {
		return nil
	}
	all, moved := len(earlier.Parts), d.moved(earlier.Parts)
	f := result.Finding{
		Severity: result.Note, Rule: "kept-layout", Message: fmt.Sprintf("%d of the earlier layout's %d parts stay where they are", all-moved, all),
		Remedy: "benchgen diff lists what moves; mirrors and lenses are numbered anew, and trims and plates may need other settings",
	}
	if 2*moved > all {
		f.Severity, f.Remedy = result.Warning, "check that it is a layout of this bench on the same tables; a fresh layout may lose less light"
	}
	return []result.Finding{f}
}
