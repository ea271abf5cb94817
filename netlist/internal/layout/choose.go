package layout

import (
	"errors"
	"slices"

	"benchgen/components"
	"benchgen/netlist/internal/layout/floor"
	"benchgen/netlist/internal/layout/pattern"
	"benchgen/netlist/internal/layout/search"
)

const (
	// crowdedNodes is the size from which a search never finds a way in air for every beam.
	crowdedNodes = 250
	// crowdedModes is the same for the inputs of a mesh, and crowdedGateModes for those of a gate that mixes them
	// in at least crowdedSplitters each.
	crowdedModes, crowdedGateModes, crowdedSplitters = 10, 8, 5
	// fewNodes is the size up to which it pays to try the pattern on several widths.
	fewNodes = 1000
)

// arrange lays out a spatial bench: by search if it is small and that goes well, and else in the regular pattern.
// Only the search can honour pins.
func arrange(j *search.Job) (*search.Attempt, error) {
	if j.HasPins() {
		return bySearch(j)
	}
	if wide(j) {
		return patternOrSearch(j)
	}
	j.ShunsCrowding = j.Board.Site == nil && j.Board.Earlier == nil
	searched, err := bySearch(j)
	j.ShunsCrowding = false
	if errors.Is(err, search.ErrCrowded) {
		return patternOrSearch(j)
	}
	if err != nil {
		return nil, err
	}
	// The pattern takes more tables than the search for any gate, but may take fewer for a mesh.
	if searched.KeepsMost() || !searched.Crowded() && (len(searched.Detectors) > 0 || searched.Tables() == 1) {
		return searched, nil
	}
	if b := byPattern(j); b != nil && (searched.Crowded() || b.Score() < searched.Score()) {
		return b, nil
	}
	return searched, nil
}

func patternOrSearch(j *search.Job) (*search.Attempt, error) {
	if b := byPattern(j); b != nil {
		return b, nil
	}
	return bySearch(j)
}

// wide benches are not worth a search.
func wide(j *search.Job) bool {
	n := j.Netlist
	inputs := n.CountOf(components.Admits)
	if n.CountOf(components.ReadsQuadrature) == 0 {
		return len(n.Components) > crowdedNodes || inputs >= crowdedModes
	}
	splitters := n.CountOf(components.MachZehnder) + n.CountOf(components.FixedRatio)
	return len(n.Components) > crowdedNodes || inputs >= crowdedGateModes && splitters >= crowdedSplitters*inputs
}

// byPattern returns the best regular pattern on the fewest rows of tables that hold one, or on a few more.
// It returns nil if the tables are too small.
func byPattern(j *search.Job) *search.Attempt {
	const mostMargin, widths = 2, 3 // in cells; and the numbers of rows that are compared
	var best *pattern.Pattern
	for size, built := (pattern.Plan{Abreast: 1}), 0; size.Margin <= mostMargin && built < widths; {
		p := pattern.New(j, size)
		if !p.HoldsBand() {
			break
		}
		size = p.Plan
		switch {
		case p.Build():
			if best != nil && p.Rating() >= best.Rating() {
				return best.Attempt
			}
			best, built = p, built+1
			if p.PortsAwayFromEdge() == 0 && (p.Mesh || len(p.Nodes) > fewNodes) {
				return best.Attempt
			}
			size.Abreast++
		case p.Refusal != nil:
			return nil
		case p.Lacking > 0:
			size.Taller += p.Lacking
		case p.Full && len(p.Bands) < 2*len(p.Links)+pattern.LeverRows: // with more, every beam has one to move to
			const growth = 8 // by an eighth
			size.Abreast += 1 + size.Abreast/growth
		default:
			size.Margin++
		}
	}
	if best == nil {
		return nil
	}
	return best.Attempt
}

// bySearch gives up the usual margin before it refuses a bench. The design rules then name what stands at the edge.
func bySearch(j *search.Job) (*search.Attempt, error) {
	b, err := searchSite(j)
	if errors.Is(err, search.ErrCrowded) {
		return nil, err
	}
	if err == nil || j.Board.MarginMM != DefaultBoard.MarginMM || j.Board.Earlier != nil && j.Board.Site != nil {
		return b, err
	}
	whole := &search.Job{Netlist: j.Netlist, Hardware: j.Hardware, Board: j.Board, SpareNS: j.SpareNS}
	whole.Board.MarginMM = 0
	if b, again := searchSite(whole); again == nil {
		return b, nil
	}
	return nil, err
}

// searchSite lays a bench out so that little moves. With an earlier layout it keeps what it can of that. With pins or free areas
// it keeps what it can of the layout without them, unless a fresh one is clearly better: so a pin can be nudged.
func searchSite(j *search.Job) (*search.Attempt, error) {
	// A fresh layout has to save this share of the score, and a few mirrors besides.
	const worthShare, worthPoints = 0.05, 40
	if j.Board.Earlier != nil {
		if kept, err := search.Near(j, j.Board.Earlier, nil, search.TuningsFor(j)); kept != nil || err != nil {
			return kept, err
		}
	}
	fresh, err := search.Afresh(j)
	if err != nil || j.Board.Site == nil || fresh.Large() {
		return fresh, err
	}
	open := &search.Job{Netlist: j.Netlist, Hardware: j.Hardware, Board: j.Board, SpareNS: j.SpareNS}
	open.Board.Site = nil
	plain, err := search.Afresh(open)
	if err != nil {
		return fresh, nil //nolint:nilerr // the plain layout is only a guide, and fresh is valid without it
	}
	guide := asEarlier(plain)
	if j.Board.Earlier == nil {
		fresh.Guide = guide
	}
	// The tuning that made it mostly keeps most, but another may find a shorter way round what is new, or not shut a pinned part in.
	own := []floor.Tuning{plain.Tuning}
	others := slices.DeleteFunc(search.TuningsFor(j), func(t floor.Tuning) bool { return t == plain.Tuning })
	for _, tunings := range [][]floor.Tuning{slices.Concat(own, others), own} {
		kept, _ := search.Near(j, guide, nil, tunings) // a refusal would have met the fresh one too
		if kept != nil && (kept.Clean() || !fresh.Clean()) && float64(kept.Score()) <= (1+worthShare)*float64(fresh.Score())+worthPoints {
			return kept, nil
		}
	}
	return fresh, nil
}
