package tdm

import (
	"container/heap"
	"errors"
	"fmt"
	"slices"

	"benchgen/internal/limits"
	"benchgen/netlist"
)

// use is light at a device at one tick.
type use struct {
	device *netlist.Component
	tick   int
	act    *act      // nil where the light only passes
	pulses [2]string // that enter, or that a source emits
}

// arrival is a pulse, or an act, that is due at a device. Devices are ranked as light meets them within a tick.
type arrival struct {
	tick, rank int
	port       int
	pulse      string
	act        *act
}

type arrivals []arrival

func (q arrivals) Len() int      { return len(q) }
func (q arrivals) Swap(i, j int) { q[i], q[j] = q[j], q[i] }
func (q arrivals) Less(i, j int) bool {
	return q[i].tick < q[j].tick || q[i].tick == q[j].tick && q[i].rank < q[j].rank
}
func (q *arrivals) Push(a any) { *q = append(*q, a.(arrival)) }
func (q *arrivals) Pop() any {
	last := (*q)[len(*q)-1]
	*q = (*q)[:len(*q)-1]
	return last
}

var errTooLarge = errors.New("too many components")

// trace follows every pulse of a plan through the machine, and returns the uses by tick and rank.
func (m *machine) trace(p *plan) ([]use, error) {
	ranked := slices.Concat(m.returning, slices.DeleteFunc(slices.Clone(m.devices), func(d *netlist.Component) bool {
		return slices.Contains(m.returning, d)
	}))
	rank := make(map[*netlist.Component]int, len(ranked))
	sink := make(map[string]arrival, m.nets)
	for i, d := range ranked {
		rank[d] = i
		for port, net := range d.In {
			sink[net] = arrival{rank: i, port: port}
		}
	}
	due := make(arrivals, len(p.acts))
	for i := range p.acts {
		a := &p.acts[i]
		due[i] = arrival{tick: a.tick, rank: rank[m.at[a.station]], act: a}
	}
	heap.Init(&due)

	var uses []use
	size := 0 // of the unrolled netlist, at most
	for len(due) > 0 {
		u, err := due.collect(ranked)
		if err != nil {
			return nil, err
		}
		size++
		for port, pulse := range u.leaving()[:len(u.device.Out)] {
			if pulse == "" {
				size += 2 // a vacuum and a dump
				continue
			}
			next := sink[u.device.Out[port]]
			next.tick, next.pulse = u.tick+u.device.Bins, pulse
			heap.Push(&due, next)
		}
		if size > limits.Components {
			return nil, errTooLarge
		}
		uses = append(uses, u)
	}
	return uses, nil
}

// collect takes everything that is due at the next device and tick.
func (q *arrivals) collect(ranked []*netlist.Component) (use, error) {
	first := (*q)[0]
	u := use{device: ranked[first.rank], tick: first.tick}
	acts := 0
	for len(*q) > 0 && (*q)[0].tick == first.tick && (*q)[0].rank == first.rank {
		if a := heap.Pop(q).(arrival); a.act == nil {
			u.pulses[a.port] = a.pulse
		} else {
			u.act = a.act
			acts++
		}
	}
	if len(u.device.In) == 0 {
		u.pulses[0] = u.act.makes
	}
	ends := len(u.device.Out) == 0
	mixes := u.act != nil && u.act.c != nil && len(u.device.In) == 2
	if acts > 1 || ends && acts == 0 || u.pulses == [2]string{} || mixes && slices.Contains(u.pulses[:], "") {
		return u, fmt.Errorf("the schedule does not hold at %s, tick %d; this is a fault in benchgen", u.device.ID, u.tick)
	}
	return u, nil
}

// leaving names the pulse on each of the device's outputs.
func (u *use) leaving() []string {
	out := u.pulses
	if u.act != nil && u.act.exchange {
		out[0], out[1] = out[1], out[0]
	}
	if u.act != nil && u.act.makes != "" {
		out[len(u.device.Out)-1] = u.act.makes
	}
	return out[:]
}
