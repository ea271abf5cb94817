package layout

import (
	"math"
	"slices"

	"benchgen/internal/ancilla/inline"
	"benchgen/internal/diag"
	"benchgen/internal/hardware/parts"
	"benchgen/internal/result"
	"benchgen/netlist"
	"benchgen/netlist/internal/timing"
)

// Loop lays out a loop bench's physical netlist. Each loop's round trip, its devices included, is as long as its
// bins, and pulses of one tick meet. The wiring stays; lengths, mirrors and efficiencies become those of the table.
func Loop(physical, unrolled *netlist.Netlist, h *parts.Hardware, board result.Breadboard) (*Outcome, error) {
	physical = physical.Clone()
	j := &job{netlist: inline.Flatten(physical, unrolled), hardware: h, board: board, spareNS: spareTimes(unrolled, unrolled.LatencyNS-unrolled.Latency.Paths)}
	b, err := bySearch(j)
	if err != nil {
		return nil, explainBin(j, err)
	}
	d := b.describe()
	d.chargeLoss()
	d.fold(physical)
	l := d.complete(func(l *link) string {
		if len(l.delays) == 0 {
			return l.to.source()
		}
		return l.delays[0].ID
	})
	return &Outcome{Netlist: physical, Layout: l, Findings: d.findings(), AllowanceNS: b.allowanceNS()}, nil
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

// allowanceNS is 0 if every setting is in time. Otherwise it is the most by which a detector lies
// further along the beam than a device whose setting is late.
func (b *attempt) allowanceNS() float64 {
	worst := 0.0
	for _, v := range b.nodes {
		for _, d := range b.detectors {
			if spare, ok := b.spareNS[v.ID][d.ID]; ok && d.arrival.time()-v.arrival.time() > max(0, spare)+sameNS {
				worst = max(worst, d.arrival.time()-v.arrival.time())
			}
		}
	}
	return worst
}

// chargeLoss writes each path into the netlist. One without a delay has no component of its own, so its loss goes to
// a neighbour with one port if there is one. Between two splitters the second takes it, on both ports: that errs on the lossy side.
func (d *description) chargeLoss() {
	shared := map[*node]float64{}
	for _, l := range d.signals {
		line := d.lines[l]
		switch {
		case len(l.delays) > 0:
			divide(line, l.delays)
		case l.fromOpenPort() || l.intoDump() || l.from.source() != "":
		case len(l.from.out) == 1:
			l.from.Efficiency *= line.Efficiency
		case len(l.to.in) == 1:
			l.to.Efficiency *= line.Efficiency
		default:
			shared[l.to] = max(shared[l.to], 1-line.Efficiency)
		}
	}
	for v, loss := range shared {
		v.Efficiency *= 1 - loss
	}
}

// divide shares a line among the delays that make it up, by their bins.
func divide(line parts.Line, delays []*netlist.Component) {
	bins := 0
	for _, c := range delays {
		bins += max(1, c.Bins)
	}
	for _, c := range delays {
		share := float64(max(1, c.Bins)) / float64(bins)
		c.Medium, c.LengthM, c.Efficiency, c.Mirrors = line.Medium, share*line.LengthM, math.Pow(line.Efficiency, share), 0
	}
	delays[0].Mirrors = line.Mirrors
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
func explainBin(j *job, failure error) error {
	const stepNS, ampleNS = 0.5, 512
	binNS := j.netlist.TickNS
	fits := func(tickNS float64) bool {
		j.netlist.TickNS = tickNS
		_, err := bySearch(j)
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
