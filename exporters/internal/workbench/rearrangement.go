package workbench

import (
	"fmt"
	"math"
	"strings"

	"benchgen/internal/result"
	"benchgen/netlist/results"
)

// rearrangement tells two layouts apart, by their parts' labels.
type rearrangement struct {
	moved, turned, removed []results.PlacedPart // as they stood
	added                  []string
}

func rearranged(old, now *results.Layout) (r rearrangement) {
	const sameMM = 0.5
	if old == nil || now == nil {
		return r
	}
	unseen := map[string]results.PlacedPart{}
	for _, p := range now.Parts {
		unseen[p.Label] = p
	}
	for _, was := range old.Parts {
		p, remains := unseen[was.Label]
		delete(unseen, was.Label)
		switch {
		case !remains:
			r.removed = append(r.removed, was)
		case math.Hypot(p.XMM-was.XMM, p.YMM-was.YMM) > sameMM:
			r.moved = append(r.moved, was)
		case p.AngleDeg != was.AngleDeg:
			r.turned = append(r.turned, was)
		}
	}
	for _, p := range now.Parts {
		if _, isNew := unseen[p.Label]; isNew {
			r.added = append(r.added, p.Label)
		}
	}
	return r
}

func (r rearrangement) none() bool {
	return len(r.moved)+len(r.turned)+len(r.removed)+len(r.added) == 0
}

func (r rearrangement) String() string {
	if r.none() {
		return "Every part stays in its place."
	}
	labels := func(parts []results.PlacedPart) (labels []string) {
		// The parts that are hard to move come first, so that a long list still names them.
		var light []string
		for _, p := range parts {
			if kind := result.PartKind(p.Kind); kind.Reflects() || kind == result.PartLens {
				light = append(light, p.Label)
			} else {
				labels = append(labels, p.Label)
			}
		}
		return append(labels, light...)
	}
	var sentences []string
	tell := func(what string, labels []string) {
		const most = 6
		if len(labels) > most {
			sentences = append(sentences, fmt.Sprintf("%s: %s and %d more.", what, strings.Join(labels[:most-1], ", "), len(labels)-most+1))
		} else if len(labels) > 0 {
			sentences = append(sentences, fmt.Sprintf("%s: %s.", what, strings.Join(labels, ", ")))
		}
	}
	tell("Moved", labels(r.moved))
	tell("Turned", labels(r.turned))
	tell("Added", r.added)
	tell("Removed", labels(r.removed))
	return strings.Join(sentences, " ")
}
