package search

import (
	"slices"

	"benchgen/components"
)

// Lit reports whether a link can carry light.
func (l *Link) Lit() bool { return !l.From.Kind.Is(components.EmitsVacuum) || l.From.Probed }

// Overlaps reports whether v needs one of its signal beams steered: two meet in it, or it has a fibre of its own.
// At a homodyne or a displacement the LO is steered instead.
func (v *Node) Overlaps() bool {
	return len(v.InLinks) == 2 && v.InLinks[0].Lit() && v.InLinks[1].Lit() || v.Kind.Is(components.CountsPhotons) && v.InLinks[0].Lit()
}

// Steered reports whether two mirrors aim a link at its sink. Flat mirrors between do no harm.
func (l *Link) Steered() bool { return l.Path.Last().Steering != nil || l.SteeredBeforeFold() }

// SteeredBeforeFold links have their room for lenses there too, so they can match a mode but are poor at setting one.
func (l *Link) SteeredBeforeFold() bool {
	return l.Path.Fold != nil && !l.Path.Reimaging && l.Path.Head.Steering != nil
}

// lastToBeSteered reports whether l, which has no path yet, is the last chance to steer a beam into its sink.
func (l *Link) lastToBeSteered() bool {
	return l.To.Overlaps() && !slices.ContainsFunc(l.To.InLinks, func(other *Link) bool { return other != l && (other.Steered() || other.From.Part == nil) })
}

// Unsteered reports whether a link found no room for mirrors that it should have.
func (l *Link) Unsteered() bool {
	if !l.Lit() || !l.Path.InFibre() {
		return false
	}
	return l.Path.Head.Steering == nil || l.To.Overlaps() && !slices.ContainsFunc(l.To.InLinks, (*Link).Steered)
}

// chooseSteered marks the inlet that is to be steered, unless a source or a loop that comes later will be.
// That is best the early one, which has length to spare, and worst a fibre, whose collimator could stand at the port.
func (j *Junction) chooseSteered() {
	ranks := [...]int{Folded: 0, Direct: 2, InFibre: 4}
	best, least := 0, len(ranks)*2
	for i := range j.Inlets {
		in := &j.Inlets[i]
		rank := ranks[in.Medium]
		in.steered = false
		if !in.early {
			rank++
		}
		if rank < least {
			best, least = i, rank
		}
	}
	if len(j.Inlets) == len(j.Node.InLinks) {
		j.Inlets[best].steered = j.Node.Overlaps()
	}
}
