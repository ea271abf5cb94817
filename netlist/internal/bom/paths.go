package bom

import (
	"cmp"
	"math"

	"benchgen/internal/ancilla/inline"
	"benchgen/internal/hardware/parts"
	"benchgen/internal/result"
	"benchgen/netlist"
)

// addDelay counts a delay's hardware from its own figures, unless a layout has placed that hardware.
func (t *tally) addDelay(c *netlist.Component) {
	if inline.Owner(c) != "" { // no netlist holds its path
		line, own := t.bench.Hardware.Line(c.DelayNS), *c
		own.Medium, own.LengthM, own.Mirrors, c = line.Medium, line.LengthM, line.Mirrors, &own
	}
	inFibre, placed := c.Medium == string(parts.Fibre), t.bench.Layout != nil
	if !inFibre {
		t.add(c.ID, c.LengthM, parts.FreeSpace)
	}
	if placed {
		return
	}
	t.mounted(c.ID, float64(c.Mirrors), parts.Mirror)
	if inFibre {
		t.add(c.ID, c.LengthM, parts.Fibre)
		t.add(c.ID, 1, parts.FibreCoupling, parts.Spool)
		t.add(c.ID, 2, parts.Post)
	}
}

// addLayout counts what the layout adds: all that steers, matches and feeds the components.
// A delay's Mirrors are then reflections, of which a folded path makes many with two mirrors.
func (t *tally) addLayout() {
	l := t.bench.Layout
	if l == nil {
		t.add("", 1, parts.Table)
		return
	}
	t.addRated("", float64(l.TableCount), item{parts.Table, l.Board.String()})
	spooled := map[string]bool{}
	for i := range l.Parts {
		p := &l.Parts[i]
		if p.Kind == result.PartSpool {
			spooled[p.Component] = true
		}
		if t.sources[p.Component] {
			t.sources[p.Label] = true
		}
		for _, it := range p.Contents {
			id, role := cmp.Or(p.Component, p.Label), parts.Role(it.Role)
			if role == parts.Lens || role == parts.Piezo { // only the drawing's label says which of a path's parts is meant
				id = p.Label
			}
			t.addRated(id, float64(it.Count), item{role, it.Rating})
		}
	}
	t.addBases(l)
	for i := range l.Beams {
		t.addFibres(&l.Beams[i], spooled[l.Beams[i].Component])
	}
}

// addFibres gives a long fibre its spool even where the table has no room for one.
func (t *tally) addFibres(beam *result.Beam, spooled bool) {
	const longestLooseMM = 5000
	for _, leg := range beam.Legs {
		switch {
		case !leg.Fibre:
		case beam.Kind == result.BeamSignal:
			t.add(beam.Component, leg.LengthMM/1000, parts.Fibre)
			t.add(beam.Component, 1, parts.FibreCoupling)
			if !spooled && spareMM(leg) > longestLooseMM {
				t.add(beam.Component, 1, parts.Spool)
			}
		case beam.Kind == result.BeamPump:
			t.addRated(beam.To, leg.LengthMM/1000, item{parts.FeedFibre, "for the pump's wavelength"})
		default:
			t.add(beam.To, leg.LengthMM/1000, parts.FeedFibre)
		}
	}
}

// spareMM is what a fibre has beyond the way between its ends.
func spareMM(leg result.Leg) float64 {
	if len(leg.Points) == 0 {
		return leg.LengthMM
	}
	first, last := leg.Points[0], leg.Points[len(leg.Points)-1]
	return leg.LengthMM - math.Abs(first.X-last.X) - math.Abs(first.Y-last.Y)
}
