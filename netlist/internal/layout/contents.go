package layout

import (
	"fmt"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"

	"benchgen/internal/hardware/parts"
	"benchgen/internal/result"
)

// holders are what an optic stands in.
var holders = map[parts.Role][]parts.Role{
	parts.Mirror: {parts.Mount, parts.Post}, parts.PumpMirror: {parts.Mount, parts.Post}, parts.Coupler: {parts.Mount, parts.Post},
	parts.Collimator: {parts.Mount, parts.Post}, parts.Lens: {parts.LensMount, parts.Post},
	parts.WavePlate: {parts.Post}, parts.Polariser: {parts.Post}, parts.PumpTap: {parts.Post},
	parts.FlipMirror: {parts.Post}, parts.Photodiode: {parts.Post}, parts.PumpPlate: {parts.Post}, parts.Isolator: {parts.Post}, parts.Dump: {parts.Post},
	parts.PickOff: {parts.Mount, parts.Post}, parts.ProbeLaunch: {parts.Mount, parts.Post}, parts.Dichroic: {parts.Post},
	parts.LockDetector: {parts.Post}, parts.Shutter: {parts.Post},
}

// holds adds to a part's contents, with what they stand in.
func (p *part) holds(count int, role parts.Role, rating string) {
	if count == 0 {
		return
	}
	i := slices.IndexFunc(p.contents, func(it result.Item) bool { return it.Role == string(role) && it.Rating == rating })
	if i < 0 {
		i, p.contents = len(p.contents), append(p.contents, result.Item{Role: string(role), Rating: rating})
	}
	p.contents[i].Count += count
	for _, holder := range holders[role] {
		p.holds(count, holder, "")
	}
}

// holdsTap adds a half-wave plate and a polariser.
func (p *part) holdsTap(kind result.BeamKind) {
	if kind == result.BeamPump {
		p.holds(1, parts.PumpTap, "")
		return
	}
	p.holds(1, parts.WavePlate, "")
	p.holds(1, parts.Polariser, "")
}

func ratingFor(kind result.BeamKind) string {
	if kind == result.BeamPump {
		return parts.ForPump
	}
	return ""
}

// stock gives its contents to each part that the layout has added and whose inside is not drawn.
func (d *description) stock() {
	for i, l := range d.signals {
		for _, p := range d.via(l) {
			stockStation(p, &d.layout.Beams[i])
		}
	}
	d.stockChecks()
	classical := func(kind result.BeamKind, parts []*part) {
		for _, p := range parts {
			stockStation(p, &result.Beam{Kind: kind})
		}
	}
	for _, f := range d.feeds {
		switch s := f.to.supply; {
		case s == nil:
			classical(f.kind, append(f.course.parts(), f.to))
		case f.inFibre:
			classical(s.kind, d.leads[s].parts())
		default:
			classical(s.kind, slices.Concat(f.course.parts(), d.leads[s].parts()))
		}
	}
}

// splitRating gives a fibre splitter's shares in per cent, largest first, and each only once with its count if there are many.
func splitRating(powers []float64) string {
	const mostListed = 8
	total := floats.Sum(powers)
	if slices.Min(powers) == slices.Max(powers) {
		return fmt.Sprintf("1 to %d, even", len(powers))
	}
	var shares []string
	counts := map[string]int{}
	for _, mw := range slices.Backward(slices.Sorted(slices.Values(powers))) {
		shares = append(shares, fmt.Sprintf("%.3g", 100*mw/total))
		counts[shares[len(shares)-1]]++
	}
	if len(shares) > mostListed {
		shares = slices.Compact(shares)
		for i, share := range shares {
			if counts[share] > 1 {
				shares[i] = fmt.Sprintf("%s (%d times)", share, counts[share])
			}
		}
	}
	return fmt.Sprintf("1 to %d, %s", len(powers), strings.Join(shares, ":"))
}

func rated(rating, more string) string {
	if more == "" {
		return rating
	}
	return rating + ", " + more
}

// stockStation fills a part on the way of a beam.
func stockStation(p *part, b *result.Beam) {
	switch p.kind {
	case result.PartMirror, result.PartFeedMirror:
		if b.Kind == result.BeamPump {
			p.holds(1, parts.PumpMirror, "")
		} else {
			p.holds(1, parts.Mirror, "")
		}
	case result.PartFeedTap:
		p.holdsTap(b.Kind)
	case result.PartPickOff:
		p.holds(1, parts.PickOff, "")
	case result.PartLens:
		coating := ratingFor(b.Kind)
		if b.Kind == result.BeamSignal {
			coating = parts.ForQuantum
		}
		p.holds(1, parts.Lens, rated(fmt.Sprintf("f = %g mm", p.focalMM), coating))
	case result.PartFold:
		stockFold(p, b)
	case result.PartCoupler: // the pair is bought with its fibre
		p.holds(1, parts.Post, "")
	case result.PartSpool:
		p.holds(1, parts.Spool, "")
	}
}
