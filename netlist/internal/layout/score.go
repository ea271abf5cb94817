package layout

import (
	"slices"

	"benchgen/internal/result"
)

// clean attempts have given way in nothing.
func (b *attempt) clean() bool {
	return len(b.standingChecks()) == len(b.checks) && !slices.ContainsFunc(b.links, func(l *link) bool { return l.path.detour || l.unsteered() })
}

// crowded reports whether a beam found no way in air, or no room to be steered.
func (b *attempt) crowded() bool {
	return slices.ContainsFunc(b.links, func(l *link) bool {
		return l.unsteered() || l.path.detour && !b.prefersFibre(l.delayNS())
	})
}

// burdens weigh what a part costs the lab in loss and alignment.
var burdens = map[result.PartKind]int{
	result.PartMirror: 4, result.PartFold: 3, result.PartCoupler: 100, result.PartFeedMirror: 2,
}

// score is lower for the better bench.
func (b *attempt) score() int {
	const table, feedFibre, unsteered, refusal = 150, 14, 400, 2000 // points, as are the burdens
	const columnsPerPoint = 10
	score := table*b.tableCount() + b.frontier/columnsPerPoint
	for _, p := range b.parts {
		score += burdens[p.kind]
	}
	for _, l := range b.links {
		if l.path.detour && b.airOnly() {
			score += refusal
		}
		if l.unsteered() {
			score += unsteered
		}
		if l.path.fold != nil {
			for _, leg := range b.foldLegs(l) {
				score += burdens[result.PartMirror] * leg.Reflections()
			}
		}
	}
	score += unsteered * (len(b.checks) - len(b.standingChecks()))
	for _, f := range b.branches {
		if f.inFibre && !f.to.supply.byFibre {
			score += feedFibre
		}
	}
	return score
}

// rating is the score, with a price on each port that the user cannot reach.
func (p *pattern) rating() int {
	const inland = 2000 // points
	return p.score() + inland*p.inlandPorts()
}

func (b *attempt) inlandPorts() (count int) {
	for _, v := range b.nodes {
		if b.inland(v, v.part.pose, v.part.corner) {
			count++
		}
	}
	return count
}
