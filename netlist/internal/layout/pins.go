package layout

import (
	"cmp"
	"slices"
	"strings"

	"benchgen/internal/diag"
	"benchgen/internal/result"
	"benchgen/netlist/internal/layout/description"
	"benchgen/netlist/internal/layout/search"
)

// withPins lays a bench out with a placer, and then moves the pinned parts that the layout has added, with the rest kept.
// Such a pin means the part of its label in the kept layout, or else in the layout without those pins. A part that only earlier
// pins have brought about takes a further round, so a pin that is added to the end never changes what the others mean.
func withPins(j *search.Job, place func(*search.Job) (*search.Attempt, error)) (*search.Attempt, error) {
	components, added := j.SplitPins()
	if len(added) == 0 {
		return place(j)
	}
	reference, count := j.Board.Earlier, 0
	if reference != nil {
		count = named(added, 0, reference)
	}
	if count == 0 {
		b, err := place(withOnly(j, components))
		if err != nil {
			return nil, err
		}
		if b.Lattice.Board.Rows() > 1 {
			return nil, diag.New("%s is no component, and only those can be pinned on a bench that takes several rows of tables", added[0].Label).
				Fix("leave the pin out: the regular pattern of a wide bench follows from its wiring")
		}
		j.Board.MarginMM, reference = b.Board.MarginMM, asEarlier(b)
		added = onBeamsOf(b.Guide, reference, added)
		count = named(added, 1, reference)
	}
	for {
		b, err := search.Near(j, reference, added[:count], search.TuningsFor(j))
		if err != nil || count == len(added) {
			return b, err
		}
		reference = asEarlier(b)
		count = named(added, count+1, reference)
	}
}

// withOnly is a job with only some of its pins.
func withOnly(j *search.Job, pins []result.Pin) *search.Job {
	only := &search.Job{Netlist: j.Netlist, Hardware: j.Hardware, Board: j.Board, SpareNS: j.SpareNS}
	only.Board.Site = nil
	if free := j.Board.FreeAreas(); len(pins)+len(free) > 0 {
		only.Board.Site = &result.Site{Pins: pins, Free: free}
	}
	return only
}

// named counts the pins up to the first, beyond some that are taken anyway, whose label a layout lacks.
func named(pins []result.Pin, taken int, l *result.Earlier) int {
	for taken < len(pins) && hasPart(l, pins[taken].Label) {
		taken++
	}
	return taken
}

func hasPart(l *result.Earlier, label string) bool {
	return slices.ContainsFunc(l.Parts, func(p result.Placement) bool { return strings.EqualFold(p.Label, label) })
}

// onBeamsOf names the beams of the pinned parts that a guide has, and the layout which it led to has lost. The guide may be nil.
func onBeamsOf(guide, l *result.Earlier, pins []result.Pin) []result.Pin {
	if guide == nil {
		return pins
	}
	beamOf := result.BeamOfParts(guide.Parts, guide.Beams)
	pins = slices.Clone(pins)
	for i := range pins {
		if !hasPart(l, pins[i].Label) {
			pins[i].Beam = cmp.Or(pins[i].Beam, beamOf[pins[i].Label])
		}
	}
	return pins
}

// asEarlier finishes an attempt, for another to keep to.
func asEarlier(b *search.Attempt) *result.Earlier {
	l := description.Of(b).Complete(func(*search.Link) string { return "" })
	return &result.Earlier{MarginMM: l.Board.MarginMM, Parts: l.Parts, Beams: l.Beams}
}
