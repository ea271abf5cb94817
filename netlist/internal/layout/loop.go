package layout

import (
	"math"
	"slices"

	"benchgen/internal/ancilla/inline"
	"benchgen/internal/diag"
	"benchgen/internal/hardware/parts"
	"benchgen/internal/result"
	"benchgen/netlist"
	"benchgen/netlist/internal/layout/description"
	"benchgen/netlist/internal/layout/search"
	"benchgen/netlist/internal/timing"
)

// Loop lays out a loop bench's physical netlist. Each loop's round trip, its devices included, is as long as its
// bins, and pulses of one tick meet. The wiring stays; lengths, mirrors and efficiencies become those of the table.
func Loop(physical, unrolled *netlist.Netlist, h *parts.Hardware, board result.Breadboard) (*Outcome, error) {
	physical = physical.Clone()
	j := &search.Job{Netlist: inline.Flatten(physical, unrolled), Hardware: h, Board: board, SpareNS: spareTimes(unrolled, unrolled.LatencyNS-unrolled.Latency.Paths)}
	b, err := withPins(j, bySearch)
	if err != nil {
		return nil, explainBin(j, err)
	}
	d := description.Of(b)
	d.WriteLosses()
	d.WriteBack(physical)
	l := d.Complete(func(l *search.Link) string {
		if len(l.Delays) == 0 {
			return l.To.SourceID()
		}
		return l.Delays[0].ID
	})
	return &Outcome{Netlist: physical, Layout: l, Findings: d.Findings(), AllowanceNS: b.AllowanceNS()}, nil
}

// spareTimes finds, by driven device and detector, the least time by which the schedule has a setting ready before its light.
func spareTimes(unrolled *netlist.Netlist, latencyNS float64) map[string]map[string]float64 {
	var uses []*netlist.Component
	for i := range unrolled.Components {
		if c := &unrolled.Components[i]; len(c.Ticks) > 0 && (timing.Reads(c) || len(c.Driven) > 0) {
			uses = append(uses, c)
		}
	}
	reads := slices.DeleteFunc(slices.Clone(uses), func(c *netlist.Component) bool { return !timing.Reads(c) })
	slices.SortFunc(reads, func(a, b *netlist.Component) int { return a.Stage - b.Stage })
	slices.SortFunc(uses, func(a, b *netlist.Component) int { return a.AfterStage - b.AfterStage })
	spare, lastTick := map[string]map[string]float64{}, map[string]int{}
	for _, c := range uses {
		for ; len(reads) > 0 && reads[0].Stage <= c.AfterStage; reads = reads[1:] {
			lastTick[reads[0].Device] = max(lastTick[reads[0].Device], reads[0].Ticks[0])
		}
		if len(c.Driven) == 0 {
			continue
		}
		if spare[c.Device] == nil {
			spare[c.Device] = map[string]float64{}
		}
		for detector, tick := range lastTick {
			ns := float64(c.Ticks[0]-tick)*unrolled.TickNS - latencyNS
			if least, ok := spare[c.Device][detector]; !ok || ns < least {
				spare[c.Device][detector] = ns
			}
		}
	}
	return spare
}

// ShortBinError says that the loops cannot be built as short as the bin.
type ShortBinError struct {
	BinNS, ShortestNS float64
}

func (e *ShortBinError) Error() string { return e.Unwrap().Error() }

func (e *ShortBinError) Unwrap() error {
	return diag.New("a bin of %g ns is too short for the table: light needs longer to go round a loop with its splitters and mirrors", e.BinNS).
		Fix(`the shortest that fits is bin = "%g ns"`, e.ShortestNS)
}

// explainBin finds out whether a longer bin would have had a layout. If none does, the table is at fault.
func explainBin(j *search.Job, failure error) error {
	const stepNS, ampleNS = 0.5, 512
	binNS := j.Netlist.TickNS
	fits := func(tickNS float64) bool {
		j.Netlist.TickNS = tickNS
		_, err := withPins(j, bySearch)
		return err == nil
	}
	short, long := math.Floor(binNS/stepNS), ampleNS/stepNS
	if short >= long || !fits(ampleNS) {
		return failure
	}
	for long-short > 1 {
		if middle := math.Floor((short + long) / 2); fits(middle * stepNS) {
			long = middle
		} else {
			short = middle
		}
	}
	return &ShortBinError{binNS, long * stepNS}
}
