package layout

import (
	"math"

	"benchgen/internal/diag"
	"benchgen/internal/result"
)

// bySearch lays a bench out so that little moves. With an earlier layout it keeps what it can of that. With pins or free areas
// it keeps what it can of the layout without them, unless a fresh one is clearly better: so a pin can be nudged.
func bySearch(j *job) (*attempt, error) {
	// A fresh layout has to save this share of the score, and a few mirrors besides.
	const worthShare, worthPoints = 0.05, 40
	if j.board.Earlier != nil {
		if kept := searchNear(j, j.board.Earlier, tuningsFor(j)); kept != nil {
			return kept, nil
		}
	}
	fresh, err := searchAfresh(j)
	if err != nil || j.board.Site == nil || fresh.large() {
		return fresh, err
	}
	open := &job{netlist: j.netlist, hardware: j.hardware, board: j.board, spareNS: j.spareNS}
	open.board.Site = nil
	plain, err := searchAfresh(open)
	if err != nil {
		return fresh, nil //nolint:nilerr // the plain layout is only a guide, and fresh is valid without it
	}
	l := plain.describe().complete(func(*link) string { return "" })
	// The tuning that made it keeps most, but its lanes may shut a pinned part in.
	for _, tunings := range [][]tuning{{plain.tuning}, tuningsFor(j)} {
		kept := searchNear(j, &result.Earlier{Parts: l.Parts, Beams: l.Beams}, tunings)
		if kept != nil && (kept.clean() || !fresh.clean()) && float64(kept.score()) <= (1+worthShare)*float64(fresh.score())+worthPoints {
			return kept, nil
		}
	}
	return fresh, nil
}

// searchAfresh makes as many attempts as the bench's size allows. A small one gains little from more than a few, unless those fall short.
func searchAfresh(j *job) (*attempt, error) {
	const usual, effort = 2, 400 // attempts; and components over all attempts
	size := len(j.netlist.Components)
	var best *attempt
	var stuck string
	for i, t := range tuningsFor(j) {
		if best != nil && (i*size > effort || i >= usual && best.clean()) {
			break
		}
		b := newAttempt(j, t, 0)
		switch built := b.build(); {
		case b.refusal != nil:
			return nil, b.refusal
		case !built:
			stuck = b.stuck
		case best == nil || b.score() < best.score():
			best = b
		}
	}
	if best == nil && j.board.Site != nil {
		return nil, diag.New("with its pins and free areas, a table of %s has no room for %s with its beams", j.board, stuck).
			Fix("leave 300 mm around each pinned part, with its ports facing the table; or give a larger table under [table]")
	}
	if best == nil {
		return nil, diag.New("a table of %s has no room for %s with its beams", j.board, stuck).
			Fix("give a larger table under [table], or smaller footprints in --parts")
	}
	return best, nil
}

// searchNear returns the attempt that best keeps an earlier layout, or nil if none succeeds.
// The tuning that made that layout is not known, and it sets the order of some steps.
func searchNear(j *job, earlier *result.Earlier, tunings []tuning) (best *attempt) {
	const perMove = 8   // points: to move a part is worse than to add a mirror
	const effort = 2000 // components over all attempts
	least := math.MaxInt
	for i, t := range tunings {
		b := newAttempt(j, t, 0)
		if b.memory = newMemory(&b.lattice, earlier); !b.build() {
			continue
		}
		moved := b.moved(routedParts(earlier))
		if score := b.score() + perMove*moved; score < least {
			best, least = b, score
		}
		if moved == 0 || (i+1)*len(j.netlist.Components) > effort {
			break
		}
	}
	return best
}
