package search

import (
	"slices"

	"benchgen/internal/result"
)

// Clean attempts have given way in nothing.
func (b *Attempt) Clean() bool {
	return len(b.PlacedChecks()) == len(b.Checks) && b.CrampedMounts() == 0 && !slices.ContainsFunc(b.Links, func(l *Link) bool { return l.Path.Detour || l.Unsteered() })
}

// Crowded reports whether a beam found no way in air, or no room to be steered.
func (b *Attempt) Crowded() bool { return slices.ContainsFunc(b.Links, b.crowdedOut) }

func (b *Attempt) crowdedOut(l *Link) bool { return l.Unsteered() || b.detoured(l) }

func (b *Attempt) detoured(l *Link) bool { return l.Path.Detour && !b.PrefersFibre(l.DelayNS()) }

// shuns reports whether the attempt ends at a node that has just been placed, because a beam found no way to it in air.
func (b *Attempt) shuns(v *Node) bool {
	b.shunned = b.ShunsCrowding && slices.ContainsFunc(v.InLinks, b.detoured)
	return b.shunned
}

// partCosts weigh what a part costs the lab in loss and alignment.
var partCosts = map[result.PartKind]int{
	result.PartMirror: 4, result.PartFold: 3, result.PartCoupler: 100, result.PartFeedMirror: 2,
}

// Score is lower for the better bench.
func (b *Attempt) Score() int {
	const table, feedFibre, unsteered, refusal = 150, 14, 400, 2000 // points, as are the burdens
	const columnsPerPoint = 10
	score := table*b.TableCount() + b.Frontier/columnsPerPoint
	for _, p := range b.Parts {
		score += partCosts[p.Kind]
	}
	for _, l := range b.Links {
		if l.Path.Detour && b.AirOnly() {
			score += refusal
		}
		if l.Unsteered() {
			score += unsteered
		}
		if l.Path.Fold != nil {
			for _, leg := range b.FoldLegs(l) {
				score += partCosts[result.PartMirror] * leg.Reflections()
			}
		}
	}
	score += unsteered * (len(b.Checks) - len(b.PlacedChecks()) + b.CrampedMounts())
	for _, f := range b.Branches {
		if f.InFibre && !f.Supply.byFibre {
			score += feedFibre
		}
	}
	return score
}

// PortsAwayFromEdge counts the inputs and outputs that the lab's light cannot reach.
func (b *Attempt) PortsAwayFromEdge() (count int) {
	for _, v := range b.Nodes {
		if b.AwayFromEdge(v, v.Part.Pose, v.Part.Corner) {
			count++
		}
	}
	return count
}

// AllowanceNS is 0 if every setting is in time. Otherwise it is the most by which a detector lies
// further along the beam than a device whose setting is late.
func (b *Attempt) AllowanceNS() float64 {
	worst := 0.0
	for _, v := range b.Nodes {
		for _, d := range b.Detectors {
			if spare, ok := b.SpareNS[v.ID][d.ID]; ok && d.Arrival.Time()-v.Arrival.Time() > max(0, spare)+sameNS {
				worst = max(worst, d.Arrival.Time()-v.Arrival.Time())
			}
		}
	}
	return worst
}
