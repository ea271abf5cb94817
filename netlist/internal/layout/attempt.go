package layout

import (
	"slices"

	"benchgen/internal/diag"
	"benchgen/internal/result"
)

// tuning steers one attempt at a layout. Costs are those of flood.go.
type tuning struct {
	ahead      int // cells that should be clear before a port
	stride     int // cells that a beam should run between parts
	lead       int // columns beyond the last part at which a part without ties is aimed
	pressure   int // the cost of each new column, in quarters
	tableCost  int // of a new table
	drift      int // the cost of going back towards the inputs
	pull       int // the cost of each cell between beams that are to meet, in eighths
	passes     int // of a trim between its mirrors, as first sized: more make it shorter
	haste      int // the price that is accepted without a wider search
	feedWeight int // the cost of each mirror that a feed is likely to need

	earlyFeeds   bool   // each feed is routed with its part, not round the finished bench
	earlySources bool   // an ancilla of several ports stands at the back edge before its splitters are placed
	seed         uint32 // varies the choice among places of nearly equal cost; 0 does not
}

// The tunings were picked from random ones, so that between them they do well on the usual gates, and on meshes and other large benches.
var (
	smallTunings = []tuning{
		{4, 1, 4, 1, 70, 8, 0, 2, 24, 2, false, true, 0},
		{6, 0, 2, 1, 70, 8, 2, 2, 12, 0, false, false, 2},
		{6, 3, 2, 0, 30, 0, 4, 6, 24, 2, true, false, 1},
		{8, 1, -8, 2, 70, 8, 4, 2, 24, 4, true, true, 0},
		{8, 0, 4, 4, 30, 3, 4, 2, 0, 2, false, true, 2},
		{3, 1, -8, 0, 30, 3, 8, 4, 24, 4, true, true, 2},
	}
	largeTunings = []tuning{
		{8, 0, 6, 1, 70, 0, 0, 6, 12, 0, true, true, 0},
		{8, 0, -3, 1, 30, 8, 0, 6, 0, 2, false, true, 2},
		{6, 0, 2, 4, 70, 0, 4, 6, 44, 4, false, true, 2},
		{6, 0, -3, 8, 30, 3, 2, 4, 12, 4, true, false, 2},
	}
)

// best makes as many attempts as the bench's size allows. A tiny one gains little from more than a few, unless those fall short.
func best(j *job) (*bench, error) {
	const usual, effort = 3, 600 // attempts; and components over all attempts
	const tiny, small = 40, 70   // components
	size := len(j.netlist.Components)
	tunings := slices.Concat(smallTunings, largeTunings)
	if size > small {
		tunings = slices.Concat(largeTunings, smallTunings)
	}
	var best *bench
	var stuck string
	for i, t := range tunings {
		if best != nil && (i*size > effort || i >= usual && size <= tiny && best.clean()) {
			break
		}
		b := newBench(j, t)
		if !b.build() {
			stuck = b.stuck
		} else if best == nil || b.score() < best.score() {
			best = b
		}
	}
	if best == nil {
		return nil, diag.New("a table of %s has no room for %s with its beams", j.board, stuck).
			Fix("give a larger table under [table], or smaller footprints in --parts")
	}
	return best, nil
}

func (b *bench) clean() bool {
	return b.tables() == 1 && !slices.ContainsFunc(b.links, func(l *link) bool { return l.path.detour })
}

var burdens = map[result.PartKind]int{
	result.PartMirror: 4, result.PartFold: 3, result.PartCoupler: 100, result.PartFeedMirror: 2,
}

// score is lower for the better bench.
func (b *bench) score() int {
	const table, feedFibre, refusal = 150, 14, 2000
	score := table*b.tables() + b.frontier/10
	for _, p := range b.parts {
		score += burdens[p.kind]
	}
	for _, l := range b.links {
		if l.path.detour && b.airOnly() {
			score += refusal
		}
		if l.path.fold != nil {
			score += burdens[result.PartMirror] * b.foldLeg(l).Bounces
		}
	}
	for _, f := range b.branches {
		if f.inFibre {
			score += feedFibre
		}
	}
	return score
}
