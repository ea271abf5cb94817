package layout

import "slices"

// tuning steers one attempt at a layout. Costs are those of maze.go.
type tuning struct {
	ahead         int // cells that should be clear before a port
	lane          int // cells that are kept clear there
	stride        int // cells that a beam should run between parts
	lead          int // columns beyond the last part at which a part without ties is aimed
	pressure      int // the cost of each new column, in quarters
	tableCost     int // of a new table
	drift         int // the cost of going back towards the inputs: of a port that faces them, or of 16 columns
	pull          int // the cost of each cell between beams that are to meet, in eighths
	passes        int // of a trim between its mirrors, as first sized: more make it shorter
	acceptedPrice int // the price that is accepted without a wider search
	feedWeight    int // the cost of each mirror that a feed is likely to need

	earlyFeeds   bool   // each feed is routed with its part, not round the finished bench
	earlySources bool   // an ancilla of several ports stands at the back edge before its splitters are placed
	seed         uint32 // varies the choice among places of nearly equal cost; 0 does not
}

// The tunings were picked from random ones, so that between them they do well on the usual gates, and on meshes and other large benches.
var (
	smallTunings = []tuning{
		{ahead: 6, lane: 4, stride: 2, lead: 8, pressure: 1, tableCost: 30, drift: 8, pull: 2, passes: 6, acceptedPrice: 12, feedWeight: 2, earlySources: true, seed: 3},
		{ahead: 6, lane: 3, stride: 4, lead: 4, pressure: 2, tableCost: 30, drift: 3, pull: 2, passes: 2, acceptedPrice: 24, feedWeight: 4, earlyFeeds: true, earlySources: true, seed: 2},
		{ahead: 6, lane: 6, stride: 1, lead: 2, tableCost: 30, drift: 16, pull: 8, passes: 2, acceptedPrice: 44, seed: 3},
		{ahead: 4, lane: 6, stride: 4, lead: -3, pressure: 1, tableCost: 30, passes: 2, acceptedPrice: 24, feedWeight: 4, earlyFeeds: true, seed: 2},
		{ahead: 8, lane: 6, stride: 6, lead: -3, pressure: 1, drift: 8, pull: 8, passes: 6, acceptedPrice: 12, feedWeight: 2, earlyFeeds: true, earlySources: true, seed: 2},
		{ahead: 8, lane: 3, stride: 6, lead: 4, pressure: 2, pull: 2, passes: 2, acceptedPrice: 44, earlyFeeds: true, earlySources: true, seed: 3},
	}
	largeTunings = []tuning{
		{ahead: 12, lane: 8, stride: 6, lead: 6, tableCost: 10, drift: 8, pull: 8, passes: 2, acceptedPrice: 24, feedWeight: 2, seed: 3},
		{ahead: 6, lane: 5, stride: 6, lead: 6, pressure: 1, drift: 8, pull: 8, passes: 6, acceptedPrice: 24, earlyFeeds: true, seed: 1},
		{ahead: 8, lane: 6, stride: 1, lead: -3, tableCost: 30, drift: 8, pull: 2, passes: 4, acceptedPrice: 12, feedWeight: 2, earlySources: true, seed: 2},
		{ahead: 12, lane: 12, stride: 6, lead: 2, pressure: 1, drift: 40, passes: 4, acceptedPrice: 24, earlyFeeds: true, earlySources: true, seed: 3},
	}
	// This one takes half the time of those, for a somewhat worse bench.
	quickTuning = tuning{ahead: 6, lane: 5, stride: 4, lead: -3, tableCost: 10, drift: 8, pull: 4, passes: 6, acceptedPrice: 44, feedWeight: 4, earlyFeeds: true, seed: 1}
)

// tuningsFor lists the tunings in the order in which they are tried.
func tuningsFor(j *job) []tuning {
	const small, huge = 70, 1000 // components
	switch size := len(j.netlist.Components); {
	case size > huge:
		return slices.Concat([]tuning{quickTuning}, largeTunings, smallTunings)
	case size > small:
		return slices.Concat(largeTunings, smallTunings)
	}
	return slices.Concat(smallTunings, largeTunings)
}
