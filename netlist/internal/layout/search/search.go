package search

import (
	"errors"
	"math"
	"slices"

	"benchgen/components"
	"benchgen/internal/diag"
	"benchgen/internal/result"
	"benchgen/netlist/internal/layout/floor"
)

// ErrCrowded ends a search that shuns crowding, where every attempt that got anywhere met it.
var ErrCrowded = errors.New("some beams find no way in air")

// Afresh makes as many attempts as the bench's size allows. A small one gains little from more than a few, unless those fall short.
func Afresh(j *Job) (*Attempt, error) {
	const usual, effort = 2, 400 // attempts; and components over all attempts
	// A crowded gate would take the pattern, on twice the tables, and a cramped one breaks a design rule. That is worth more effort.
	const lastEffort = 1600
	size := len(j.Netlist.Components)
	gate := j.Netlist.CountOf(components.ReadsQuadrature) > 0
	var best *Attempt
	var stuck string
	shunned := false
	for i, t := range TuningsFor(j) {
		allowed := effort
		if gate && (best == nil || best.Crowded() || best.CrampedMounts() > 0) {
			allowed = lastEffort
		}
		if (best != nil || shunned) && i*size > allowed || best != nil && i >= usual && best.Clean() {
			break
		}
		b := NewAttempt(j, t, 0)
		switch built := b.Build(); {
		case b.Refusal != nil:
			return nil, b.Refusal
		case b.shunned:
			shunned = true
		case !built:
			stuck = b.Unplaced
		case best == nil || b.Score() < best.Score():
			best = b
		}
	}
	if best == nil && shunned {
		return nil, ErrCrowded
	}
	if best == nil && j.Board.Site != nil {
		return nil, diag.New("with its pins and free areas, a table of %s has no room for %s with its beams", j.Board, stuck).
			Fix("leave 300 mm around each pinned part, with its ports facing the table; or give a larger table under [table]")
	}
	if best == nil {
		return nil, diag.New("a table of %s has no room for %s with its beams", j.Board, stuck).
			Fix("give a larger table under [table], or smaller footprints in --parts")
	}
	return best, nil
}

// Near returns the attempt that best keeps an earlier layout, with some pins for the parts that this added.
// The tuning that made that layout is not known, and it sets the order of some steps. Both results are nil if no attempt succeeds
// and none is refused.
func Near(j *Job, earlier *result.Earlier, added []result.Pin, tunings []floor.Tuning) (best *Attempt, err error) {
	const perMove, perDisplaced, perUnmet = 8, 1000, 10_000 // points: to move a part is worse than to add a mirror
	const effort = 2000                                     // components over all attempts
	// Where no part moves to shorten its beams, only the order of the steps matters. The first tunings have every order.
	const orders = 4
	least, routed := math.MaxInt, routedParts(earlier)
	anchored := slices.DeleteFunc(slices.Clone(routed), func(p result.Placement) bool { return p.Kind.GivesWay() })
	for i, t := range tunings {
		b := NewAttempt(j, t, 0)
		b.Kept, b.Guide, b.added = floor.NewKeptLayout(&b.Lattice, earlier), earlier, added
		b.Kept.Firm = len(added) > 0 || j.Board.Earlier != nil && j.Board.Site != nil
		built := b.Build()
		if b.Refusal != nil {
			return nil, b.Refusal
		}
		if !built {
			if len(added) > 0 || earlier.Binding {
				err = diag.New("with all else in place, there is no room for %s, or no way for a beam to get there", b.Unplaced).
					Fix("choose a place with more room around it, or first move what is in the way")
			}
			continue
		}
		moved := b.Moved(routed)
		score := b.Score() + perMove*moved + perUnmet*b.unmetPins()
		if b.Kept.Firm {
			score += perDisplaced * b.Moved(anchored)
		}
		if score < least {
			best, least = b, score
		}
		if moved == 0 && b.unmetPins() == 0 || b.Kept.Firm && i+1 >= orders || (i+1)*len(j.Netlist.Components) > effort {
			break
		}
	}
	if best != nil {
		return best, nil
	}
	return nil, err
}
