package search

import (
	"math"
	"slices"
	"strings"

	"benchgen/internal/diag"
	"benchgen/internal/result"
	"benchgen/netlist/internal/layout/floor"
)

// Pinnable nodes have a place of their own: all but the dumps and open ports that stand at another's port.
func (v *Node) Pinnable() bool {
	return !slices.ContainsFunc(v.InLinks, (*Link).IntoDump) && !slices.ContainsFunc(v.OutLinks, (*Link).FromOpenPort)
}

// SplitPins tells the pins of components from those of the parts that a layout adds, which only a layout can name.
func (j *Job) SplitPins() (components, added []result.Pin) {
	if !j.HasPins() {
		return nil, nil
	}
	b := NewAttempt(j, floor.Tuning{}, 0)
	for _, wish := range j.Board.Site.Pins {
		if b.pinnedBy(wish) != nil {
			components = append(components, wish)
		} else {
			added = append(added, wish)
		}
	}
	return components, added
}

func (b *Attempt) pinnedBy(wish result.Pin) *Node {
	// A circuit's ids have any case. One that could be taken for an added part has to be spelled exactly.
	anyCase := result.KindOfLabel(wish.Label) == ""
	for _, v := range b.Nodes {
		named := v.Label == wish.Label || v.Label == wish.Written || anyCase && strings.EqualFold(v.Label, wish.Label)
		if named && v.Label != "" && v.Pinnable() {
			return v
		}
	}
	return nil
}

func (b *Attempt) pinOf(label string) *floor.Pin {
	if i := slices.IndexFunc(b.Pins, func(p *floor.Pin) bool { return p.Label == label }); i >= 0 {
		return b.Pins[i]
	}
	return nil
}

// readPins puts the lab's pins in cells. One that names no part is left to the findings: another design that is tried may lack that part.
func (b *Attempt) readPins() (pins []*floor.Pin, err error) {
	if b.Board.Site == nil {
		return nil, nil
	}
	for _, wish := range b.Board.Site.Pins {
		v := b.pinnedBy(wish)
		if v == nil {
			continue
		}
		wish.Label = v.Label
		if err := checkAngle(wish, result.PartKind(v.Kind)); err != nil {
			return nil, err
		}
		v.pin = b.PinBlock(wish, floor.Poses(wish, v.Shape)[0])
		if b.Kept != nil {
			b.Kept.Relocate(&b.Lattice, v.pin)
		}
		pins = append(pins, v.pin)
	}
	for _, wish := range b.added {
		was := b.Kept.Find(wish, result.KindOfLabel(wish.Label))
		if was == nil {
			continue
		}
		if err := checkAngle(wish, was.Kind); err != nil {
			return nil, err
		}
		pins = append(pins, b.Kept.Pin(&b.Lattice, wish, was))
	}
	return pins, nil
}

func checkAngle(wish result.Pin, kind result.PartKind) error {
	switch square := math.Abs(math.Remainder(wish.AngleDeg, 90)) < 1; {
	case wish.Turned && square && kind.Reflects():
		return diag.New("the pin of %s has an angle of %g deg, but its normal has to lie between two rows of holes", wish.Label, wish.AngleDeg).
			Fix(`write "45 deg", "135 deg", "225 deg" or "315 deg", or leave the angle out`)
	case !square && !kind.Reflects():
		return diag.New("the pin of %s has an angle of %g deg, but beams run along the rows of holes", wish.Label, wish.AngleDeg).
			Fix(`write "0 deg", "90 deg", "180 deg" or "270 deg"`)
	}
	return nil
}

// frontMM is the depth that the laser's beams take.
func (b *Attempt) frontMM() float64 { return b.OriginMM + (floor.FirstRow-0.5)*b.CellMM }

// markSite blocks the free areas, and holds the place of each pinned part until its turn comes.
func (b *Attempt) markSite(pins []*floor.Pin) error {
	for _, area := range b.Board.FreeAreas() {
		first, last := b.CellsOver(area)
		floor.EachCell(first, last.Minus(first).Plus(floor.Cell{X: 1, Y: 1}), 0, func(c floor.Cell) { b.Set(c, floor.Solid) })
	}
	for i, p := range pins {
		if err := b.checkPlace(p, pins[:i]); err != nil {
			return err
		}
		if p.Part == nil {
			b.Hold(p)
		} else {
			b.Pins = append(b.Pins, p)
		}
	}
	for _, p := range pins {
		if p.Part == nil {
			b.HoldSurroundings(p)
		}
	}
	if b.Kept != nil && b.Kept.Firm {
		b.Anchor(b.needs)
	}
	return nil
}

// needs reports whether an earlier layout's part may be one of this bench.
func (b *Attempt) needs(p *result.Placement) bool {
	return p.Kind.Prefix() != "" || slices.ContainsFunc(b.Nodes, func(v *Node) bool { return v.Label == p.Label })
}

// checkPlace refuses a pin on the trunks, a free area, the laser or one of some other pins.
func (b *Attempt) checkPlace(p *floor.Pin, others []*floor.Pin) error {
	size := p.Footprint.Size()
	refuse := func(on string) *diag.Error {
		return diag.New("%s, which takes %g mm by %g mm, is pinned on %s", p.Label, math.Round(size.X), math.Round(size.Y), on).
			Fix("move one of them; x and y are a pinned part's centre, and a free area's front left corner")
	}
	cells := map[floor.Cell]bool{}
	p.Each(func(c floor.Cell) { cells[c] = true })
	for _, other := range others {
		shared := false
		other.Each(func(c floor.Cell) { shared = shared || cells[c] })
		if lenses := p.Kind == result.PartLens && other.Kind == result.PartLens; shared && (!lenses || result.Overlap(p.Footprint, other.Footprint)) {
			return refuse("the pinned part " + other.Label)
		}
	}
	for _, area := range b.Board.FreeAreas() {
		first, last := b.CellsOver(area)
		for c := range cells {
			if c.X >= first.X && c.X <= last.X && c.Y >= first.Y && c.Y <= last.Y {
				return refuse("a free area")
			}
		}
	}
	onTrunk := p.Kind == result.PartLaser || p.OnTrunk() || p.Kind == result.PartFeedMirror && !b.laserAtTrunks()
	switch {
	case p.Kind != result.PartLaser && result.Overlap(p.Footprint, b.Laser.Footprint):
		return refuse("the laser")
	case p.Corner.Y < floor.FirstRow && !onTrunk:
		return diag.New("%s, which takes %g mm by %g mm, is pinned in the front %g mm, which are kept for the laser's beams", p.Label, size.X, size.Y, b.frontMM()).
			Fix(`give it at least y = "%g mm"`, b.frontMM()+float64(p.Cells.Y)*b.CellMM/2)
	}
	return nil
}

// unmetPins counts those that the routing has missed. Lenses and the locks' parts are placed only on a finished table.
func (b *Attempt) unmetPins() (count int) {
	for _, p := range b.Pins {
		later := p.Kind == result.PartLockDetector || p.Laid && p.Kind != result.PartFeedTap
		if p.Part == nil && !later {
			count++
		}
	}
	return count
}
