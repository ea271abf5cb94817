package layout

import "math"

// clock is shared by events whose times are fixed relative to each other. The clock of the user's
// light is pinned. Any other floats: it can be made later at no cost, by a later emission or a longer fibre,
// which saves a trim wherever two clocks first meet.
type clock struct {
	parent  *clock
	shiftNS float64
	// A clock that floats on a multipass cell is bounded: the cell has room for only so many more spots.
	bounded bool
	roomNS  float64
}

// leeway is by how much a root clock can still be postponed.
func (c *clock) leeway() float64 {
	if !c.bounded {
		return math.Inf(1)
	}
	return max(0, c.roomNS)
}

// longAgoNS is when a source emits until something needs its light. It precedes the user's light by more than a table's length.
const longAgoNS = -1e4

func (c *clock) root() *clock {
	for c.parent != nil {
		c = c.parent
	}
	return c
}

func (c *clock) offset() float64 {
	sum := 0.0
	for ; c != nil; c = c.parent {
		sum += c.shiftNS
	}
	return sum
}

// moment is a time on a clock.
type moment struct {
	clock *clock
	ns    float64
}

func (c *clock) at(ns float64) moment { return moment{c, ns - c.offset()} }

func (m moment) time() float64 { return m.ns + m.clock.offset() }

func (m moment) plus(ns float64) moment { return moment{m.clock, m.ns + ns} }

// postpone makes everything on a floating clock later.
func (b *attempt) postpone(c *clock, ns float64) {
	root := c.root()
	assign(&b.floor, &root.shiftNS, root.shiftNS+ns)
	assign(&b.floor, &root.roomNS, root.roomNS-ns)
}

// couple fixes two clocks relative to each other, and returns their common root.
func (b *attempt) couple(c, d *clock) *clock {
	c, d = c.root(), d.root()
	if d == b.pinned {
		c, d = d, c
	}
	if c != d {
		if d.leeway() < c.leeway() {
			assign(&b.floor, c, clock{shiftNS: c.shiftNS, bounded: true, roomNS: d.roomNS})
		}
		assign(&b.floor, d, clock{parent: c, shiftNS: d.shiftNS - c.shiftNS})
	}
	return c
}
