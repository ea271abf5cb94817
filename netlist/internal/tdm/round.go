package tdm

import (
	"cmp"
	"slices"

	"benchgen/netlist"
)

// round is the units that the processor handles together, in one trip of the train. A setting waits for every
// homodyne of its stages, so they go through their stages in step, and are numbered anew to do so.
type round struct {
	*plan
	pulses   []*pulse
	carriers []*pulse // for each mode; nil where it takes no part
	// arrival is the tick at which each mode's carrier comes from the tap.
	arrival    []int
	firstStage int
	// lastRead is the tick of the last outcome of each stage, from the round's first.
	lastRead []int
}

// process plans units whose carriers arrive at the given ticks.
func (p *plan) process(units []*unit, arrival []int) *round {
	r := &round{plan: p, carriers: make([]*pulse, len(arrival)), arrival: arrival, firstStage: p.stages + 1}
	for _, u := range units {
		r.pulses = append(r.pulses, u.pulses...)
		for _, carrier := range u.carriers {
			r.carriers[carrier.mode] = carrier
		}
	}
	slices.SortStableFunc(r.pulses, func(a, b *pulse) int { return cmp.Compare(a.stage(), b.stage()) })
	r.lastRead = make([]int, r.pulses[len(r.pulses)-1].stage()+1)
	p.stages += len(r.lastRead)
	if p.nested {
		r.runNested()
	} else {
		r.runChain()
	}
	return r
}

// settled is the first tick at which settings can follow from the round's first few stages.
func (r *round) settled(stages int) int {
	if stages <= 0 {
		return 0
	}
	return slices.Max(r.lastRead[:stages]) + r.latency
}

// ready is the first tick at which c, which serves the unit of p, can act.
func (r *round) ready(c *netlist.Component, p *pulse) int {
	if len(c.Driven) == 0 {
		return 0
	}
	return r.settled(c.AfterStage - p.unit.firstStage + 1)
}

// perform adds an act that serves the unit of p.
func (r *round) perform(p *pulse, a act) {
	a.restage = r.firstStage - p.unit.firstStage
	r.acts = append(r.acts, a)
}

func (r *round) cross(at station, tick int, x *crossing) {
	r.perform(x.host, act{station: at, tick: tick, c: x.c, angle: x.angle, sign: x.sign})
}

func (r *round) read(tick int, p *pulse) {
	r.perform(p, act{station: station{place: atDetector}, tick: tick, c: p.reader, angle: p.readAngle, sign: 1})
	r.lastRead[p.stage()] = max(r.lastRead[p.stage()], tick)
}

// emit brings an ancilla pulse onto the carriers' line, with the given sign.
// The sources join in a balanced tree, so that a carrier passes one switch however many there are.
func (r *round) emit(tick int, p *pulse, sign float64) {
	r.perform(p, act{station: station{atSource, p.state}, tick: tick, c: p.ancilla, sign: 1, makes: p.name, port: p.port})
	for from, to := 0, len(r.states); to-from > 1; {
		if middle := (from + to) / 2; p.state < middle {
			to = middle
		} else {
			r.swap(station{atSourceTree, middle}, tick, swapAngle)
			from = middle
		}
	}
	r.swap(station{place: atSourceSwitch}, tick, sign*swapAngle)
}
