package description

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"benchgen/components"
	"benchgen/internal/hardware/gauss"
	"benchgen/internal/hardware/parts"
	"benchgen/internal/result"
	"benchgen/netlist/internal/layout/floor"
	"benchgen/netlist/internal/layout/search"
)

// optics holds the Gaussian beams of a finished bench. One beam into each node, the one that is not steered,
// sets the node's mode; every other is matched to that.
type optics struct {
	partAt  map[floor.Cell]*floor.Part  // the mirrors and taps
	modes   map[*search.Node]gauss.Mode // where a node's beams meet
	trains  map[*search.Link][]*beamTrain
	leads   map[*search.Supply]*beamTrain
	feeds   []*litFeed
	matcher gauss.Matcher
}

// followSignals goes through the nodes in the order of the light. A beam that closes a cycle has to wait for its source's mode.
func (d *Description) followSignals(order []*search.Node) {
	d.optics = optics{partAt: map[floor.Cell]*floor.Part{}, modes: make(map[*search.Node]gauss.Mode, len(order)), trains: make(map[*search.Link][]*beamTrain, len(d.Links))}
	for _, p := range d.Parts {
		if p.Kind == result.PartMirror || p.Kind == result.PartFeedMirror || p.Kind == result.PartFeedTap || p.Kind == result.PartPickOff {
			d.partAt[p.Corner] = p
		}
	}
	usual := d.Hardware.Beam(parts.Squeezer)
	for _, v := range order {
		mode := usual
		if v.Kind.Is(components.CountsPhotons) {
			mode = d.Hardware.Beam(parts.HeraldFilter)
		} else if l := d.leading(v); l != nil {
			c := d.trace(l)
			if !l.IntoDump() {
				c.contain(usual)
			}
			mode = c.End()
		}
		d.modes[v] = mode
	}
	for _, v := range order {
		for _, l := range v.InLinks {
			if l.Lit() && d.trains[l] == nil {
				c := d.trace(l)
				c.match(d.modes[v], usual)
				c.rate(d.modes[v])
				if len(v.OutLinks) == 0 && !v.Kind.Is(components.CountsPhotons) { // nothing depends on its mode yet
					d.modes[v], c.Target, c.Overlap = c.End(), gauss.Mode{}, 0
				}
			}
		}
	}
}

// leading is the link that sets a node's mode, or nil if none has a mode yet.
func (d *Description) leading(v *search.Node) (best *search.Link) {
	for _, l := range v.InLinks {
		if _, known := d.modes[l.From]; l.Lit() && (known || l.Emission != nil) && (best == nil || best.Steered() && !l.Steered() || best.SteeredBeforeFold()) {
			best = l
		}
	}
	return best
}

// trace follows a link to its sink, and returns its last course, whose last lenses are yet to be chosen.
func (d *Description) trace(l *search.Link) *beamTrain {
	h, way, usual := d.Hardware, &l.Path, d.Hardware.Beam(parts.Squeezer)
	c := d.newTrain(usual, h.WavelengthNM)
	switch {
	case l.From.Probed:
		c.Start = h.Beam(parts.FibreCoupling)
	case l.Emission != nil:
		c.Start = h.Beam(parts.RoleOf(l.From.Kind))
	default:
		c.BehindMM = l.From.Transit*floor.LightMMPerNS - d.insideMM(l.From, 0)
		c.Start = d.modes[l.From].After(c.BehindMM)
	}
	c.follow(&way.Head, d.partAt)
	switch {
	case way.Fold != nil:
		c.fold(way.Fold, d.FoldLegs(l), usual)
		c.follow(&way.Tail, d.partAt)
	case way.InFibre():
		// A coupler's focus can be set, so only the beam's size has to be right.
		fibre := h.Beam(parts.FibreCoupling)
		if goal := (gauss.Goal{AtMM: c.LengthMM, Mode: fibre, Enough: matched, AnyFocus: true}); goal.Overlap(c.End()) < matched || len(c.pinned) > 0 {
			c.meet(goal, usual)
		}
		c.rate(fibre.Refocused(c.End()))
		d.trains[l] = []*beamTrain{c}
		c = d.newTrain(fibre, h.WavelengthNM)
		c.follow(&way.Tail, d.partAt)
	}
	c.enter(d.insideMM(l.To, l.ToPort), d.apertureIn(l.To))
	d.trains[l] = append(d.trains[l], c)
	return c
}

// insideMM is the way from a port to where the node's beams meet.
func (d *Description) insideMM(v *search.Node, port int) float64 {
	if v.Supply == nil || len(v.InLinks) == 0 {
		return v.Transit * floor.LightMMPerNS / 2
	}
	own := floor.PlacedPort{Part: v.Part, Index: port}
	across := r2.Sub(d.Point(floor.PlacedPort{Part: v.Part, Index: 0}), d.Point(floor.PlacedPort{Part: v.Part, Index: len(v.Part.Ports) - 1}))
	return math.Abs(r2.Dot(across, own.Stub().Toward.Vec()))
}

// apertureIn is the narrowest opening within a node.
func (d *Description) apertureIn(v *search.Node) float64 {
	switch {
	case v.Kind.Info().Assembly[string(parts.Modulator)] > 0:
		return apertureOf(d.Attempt, parts.Modulator)
	case v.Kind.Is(components.Absorbs):
		return math.Inf(1)
	case len(v.OutLinks) == 0 && v.Supply == nil:
		return apertureOf(d.Attempt, parts.Lens)
	}
	return apertureOf(d.Attempt, parts.Beamsplitter)
}

// astray is the share of a link's light that is clipped or misses the mode that it should be in. A homodyne's visibility
// stands for the mismatch of its LO, so only what exceeds that is charged.
func (d *Description) astray(l *search.Link) float64 {
	kept := 1.0
	for _, c := range d.trains[l] {
		kept *= c.passed()
		if c.Overlap > 0 {
			kept *= c.Overlap
		}
	}
	if l.Lit() && l.To.Kind.Is(components.ReadsQuadrature) {
		kept *= min(1, d.leads[l.To.Supply].Overlap/math.Pow(d.Hardware.Catalogue.Part(parts.Homodyne).Value(parts.Visibility), 2))
	}
	const digits = 1e4 // finer than any of the figures that it rests on
	return math.Round((1-kept)*digits) / digits
}

// opticalFindings name the beams that fall short, and say why.
func (d *Description) opticalFindings() (found []result.Finding) {
	const mostClipped = 0.005
	var bare, mismatched, clipped []string
	var worst, worstClip string
	var crowdedCell bool
	widen := "state larger apertures or smaller waists in --parts"
	least, most := leastOverlap, mostClipped
	for i := range d.layout.Beams {
		b := &d.layout.Beams[i]
		if i < len(d.Signals) && d.Signals[i].Unsteered() {
			bare = append(bare, b.To)
		}
		for _, s := range b.Stretches {
			if s.Overlap > 0 && s.Overlap < leastOverlap {
				mismatched = append(mismatched, b.To)
				if s.Overlap < least {
					why := "no two stock lenses do better on its free length"
					if s.Steering == nil {
						why = "the table leaves it no room for lenses"
					}
					least, worst = s.Overlap, fmt.Sprintf("%.1f %%, from %s to %s, as %s", 100*s.Overlap, b.From, b.To, why)
				}
			}
			if s.Clipped > mostClipped {
				clipped = append(clipped, b.To)
				if s.Clipped > most {
					most, worstClip = s.Clipped, fmt.Sprintf("%.1f %%, from %s to %s, where it is up to %.2g mm in radius", 100*s.Clipped, b.From, b.To, s.WidestMM(b.WavelengthNM))
					crowdedCell = slices.ContainsFunc(b.Legs, func(leg result.Leg) bool { return leg.Cell != nil })
				}
			}
		}
	}
	warn := func(rule string, ids []string, remedy, format, detail string) {
		if count := len(ids); count > 0 {
			slices.Sort(ids)
			found = append(found, result.Finding{
				Severity: result.Warning, Rule: rule, Components: slices.Compact(ids), Message: fmt.Sprintf(format, count) + detail, Remedy: remedy,
			})
		}
	}
	warn("steering-room", bare, "put those couplers on five-axis stages, or give a wider table", "%d of the fibres have no room for steering mirrors at a coupler", "")
	warn("mode-match", mismatched, "give the parts more nearly the same waist in --parts, or a wider table", "%d of the beams overlap by less than 99 %%; the worst by ", worst)
	if crowdedCell {
		widen = "its cell's spots must clear the table, so raise beam_height under [part.table] to spread them, or use --delay-medium fibre, or " + widen
	}
	warn("clipping", clipped, widen, "%d of the beams lose more than 0.5 %% at apertures; the worst ", worstClip)
	return found
}
