package layout

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"benchgen/internal/result"
)

// best lays a bench out so that little moves. With an earlier layout it keeps what it can of that. With pins or free areas
// it keeps what it can of the layout without them, unless a fresh one is clearly better: so a pin can be nudged.
func best(j *job) (*attempt, error) {
	// A fresh layout has to save this share of the score, and a few mirrors besides.
	const worthShare, worthPoints = 0.05, 40
	if j.board.Earlier != nil {
		if kept := nearest(j, j.board.Earlier, tuningsFor(j)); kept != nil {
			return kept, nil
		}
	}
	fresh, err := afresh(j)
	if err != nil || j.board.Site == nil || fresh.large() {
		return fresh, err
	}
	open := &job{netlist: j.netlist, hardware: j.hardware, board: j.board, spareNS: j.spareNS}
	open.board.Site = nil
	plain, err := afresh(open)
	if err != nil {
		return fresh, nil //nolint:nilerr // the plain layout is only a guide, and fresh is valid without it
	}
	l := plain.describe().complete(func(*link) string { return "" })
	// The tuning that made it keeps most, but its lanes may shut a pinned part in.
	for _, tunings := range [][]tuning{{plain.tuning}, tuningsFor(j)} {
		kept := nearest(j, &result.Earlier{Parts: l.Parts, Beams: l.Beams}, tunings)
		if kept != nil && (kept.clean() || !fresh.clean()) && float64(kept.score()) <= (1+worthShare)*float64(fresh.score())+worthPoints {
			return kept, nil
		}
	}
	return fresh, nil
}

// nearest returns the attempt that best keeps an earlier layout, or nil if none succeeds.
// The tuning that made that layout is not known, and it sets the order of some steps.
func nearest(j *job, earlier *result.Earlier, tunings []tuning) (best *attempt) {
	const perMove = 8   // points: to move a part is worse than to add a mirror
	const effort = 2000 // components over all attempts
	least := math.MaxInt
	for i, t := range tunings {
		b := newAttempt(j, t, 0)
		if b.memory = newMemory(&b.lattice, earlier); !b.build() {
			continue
		}
		moved := b.moved(withoutLenses(earlier))
		if score := b.score() + perMove*moved; score < least {
			best, least = b, score
		}
		if moved == 0 || (i+1)*len(j.netlist.Components) > effort {
			break
		}
	}
	return best
}

// withoutLenses leaves out the parts that a layout gets only once it is finished.
func withoutLenses(earlier *result.Earlier) []result.Placement {
	return slices.DeleteFunc(slices.Clone(earlier.Parts), func(p result.Placement) bool {
		return p.Kind == result.PartLens || p.Kind == result.PartLockDetector || p.Kind == result.PartPickOff
	})
}

// keepsMost reports whether most of the lab's earlier layout stays.
func (b *attempt) keepsMost() bool {
	if b.board.Earlier == nil {
		return false
	}
	parts := withoutLenses(b.board.Earlier)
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
