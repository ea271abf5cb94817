package layout

import (
	"slices"

	"benchgen/components"
)

const (
	// crowdedNodes is the size from which a search never finds a way in air for every beam.
	crowdedNodes = 250
	// crowdedModes is the same for the width of a mesh.
	crowdedModes = 9
	// fewNodes is the size up to which it pays to try the pattern on several widths.
	fewNodes = 1000
)

// arrange lays out a spatial bench: by search if it is small and that goes well, and else in the regular pattern.
// Only the search can honour pins.
func arrange(j *job) (*attempt, error) {
	if j.board.Site != nil && len(j.board.Site.Pins) > 0 {
		return best(j)
	}
	if n := j.netlist; len(n.Components) > crowdedNodes || n.Count(components.Input) > crowdedModes && n.Count(components.Homodyne) == 0 {
		if b := regular(j); b != nil {
			return b, nil
		}
		return best(j)
	}
	searched, err := best(j)
	if err != nil {
		return nil, err
	}
	if searched.keepsMost() || !searched.crowded() && (len(searched.detectors) > 0 || searched.tables() == 1) {
		return searched, nil
	}
	if b := regular(j); b != nil && (searched.crowded() && !b.crowded() || b.score() < searched.score()) {
		return b, nil
	}
	return searched, nil
}

// crowded reports whether a beam found no way in air, or no room to be steered.
func (b *attempt) crowded() bool {
	return slices.ContainsFunc(b.links, func(l *link) bool {
		return l.unsteered() || l.path.detour && !b.prefersFibre(l.delayNS())
	})
}

// regular returns the best regular pattern, or nil if the tables are too small for one.
func regular(j *job) *attempt {
	const mostMargin, widths = 2, 3
	var best *attempt
	built, inputs := 0, j.netlist.Count(components.Input)
	for size := (plan{abreast: 1}); size.margin <= mostMargin && built < widths; {
		p := newPattern(j, size)
		if p.tableRows-firstRow < p.height {
			break
		}
		if p.mesh && p.bandsOn(size.abreast, p.height) <= inputs {
			for p.bandsOn(size.abreast, p.height) <= inputs {
				size.abreast++
			}
			p.widen(size.abreast)
		}
		switch {
		case p.build():
			if built++; best == nil || p.score() < best.score() {
				best = p.attempt
			} else {
				return best
			}
			if p.mesh || len(p.nodes) > fewNodes {
				return best
			}
			size.abreast++
		case p.refusal != nil:
			return nil
		case p.lacking > 0:
			size.taller += p.lacking
		case p.full && len(p.bands) < 2*len(p.links)+4:
			size.abreast += 1 + size.abreast/8
		default:
			size.margin++
		}
	}
	return best
}
