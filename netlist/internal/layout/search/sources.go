package search

import (
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"benchgen/components"
	"benchgen/netlist/internal/layout/floor"
)

// placeSource places a source before any of the parts that it feeds.
func (b *Attempt) placeSource(v *Node, aim floor.Cell, from int) bool {
	q := floor.Request{Shape: v.Shape, Aim: aim, From: from, Room: b.room(v), Price: func(s *floor.Spot) int { return b.accessPrice(v, s) + b.partnerPrice(v, s) }}
	q.Label, q.Pin = v.Label, v.pin
	p, _ := b.Place(&q)
	return p != nil && b.install(v, p)
}

// attachSource places a source behind the placed part that one of its links feeds, to emit just in time.
func (b *Attempt) attachSource(l *Link) bool {
	v := l.From
	p, routes := b.Place(&floor.Request{Label: v.Label, Pin: v.pin, Shape: v.Shape, Ties: []floor.Tie{{To: l.sink(), Port: l.FromPort, Steered: l.lastToBeSteered()}}, Room: b.room(v)})
	if p == nil {
		return false
	}
	floor.SetUndoably(&b.Floor, &l.Path, Path{Head: routes[0].Reversed()})
	floor.SetUndoably(&b.Floor, l.Emission, l.To.Arrival.plus(-l.Path.Head.DelayNS()))
	return b.install(v, p)
}

// install connects a placed part, and gives it its LO or pump.
func (b *Attempt) install(v *Node, p *floor.Part) bool {
	return b.Connect(v, p) && (v.Supply == nil || b.PlaceHead(v))
}

// Connect makes a placed part v's, starts its clocks if it is a source, and closes its unused ports.
func (b *Attempt) Connect(v *Node, p *floor.Part) bool {
	p.Label = v.Label
	floor.SetUndoably(&b.Floor, &v.Part, p)
	for _, l := range v.OutLinks {
		switch {
		case v.Kind.Is(components.Admits):
			floor.SetUndoably(&b.Floor, l.Emission, b.InputClock.at(0))
		case l.Emission != nil && l.Emission.Clock == nil:
			floor.SetUndoably(&b.Floor, l.Emission, Moment{&Clock{}, longAgoNS})
		}
		if l.IntoDump() && (!b.Regular || l.To.Small()) && !b.closePort(l, l.Source(), l.To) {
			return false
		}
	}
	return !slices.ContainsFunc(v.InLinks, func(l *Link) bool { return l.FromOpenPort() && !b.closePort(l, l.sink(), l.From) })
}

// Small nodes fit in the cell before a port.
func (v *Node) Small() bool { return v.Shape[0].Cells == floor.Cell{X: 1, Y: 1} }

// closePort stands a dump, or the marker of an open port, right before a port.
func (b *Attempt) closePort(l *Link, at floor.PlacedPort, v *Node) bool {
	var p *floor.Part
	var r floor.Route
	pin := b.pinOf(v.Label)
	if stub := at.Stub(); v.Small() && (pin == nil || pin.Corner == stub.At) {
		facing := slices.IndexFunc(v.Shape, func(p *floor.Pose) bool { return p.Ports[0].Facing == stub.Toward.Back() })
		p = b.Put(v.Shape[facing], stub.At)
		if pin != nil && len(floor.Poses(pin.Pin, floor.Shape{p.Pose})) > 0 {
			b.Fill(pin, p)
		}
		r.Points = []r2.Vec{b.Point(at), b.Point(floor.PlacedPort{Part: p, Index: 0})}
	} else {
		var routes []floor.Route
		p, routes = b.Place(&floor.Request{Label: v.Label, Shape: v.Shape, Ties: []floor.Tie{{To: at}}})
		if p == nil {
			return false
		}
		r = routes[0]
	}
	if v == l.From {
		r = r.Reversed()
	}
	p.Label = v.Label
	floor.SetUndoably(&b.Floor, &v.Part, p)
	floor.SetUndoably(&b.Floor, &l.Path, Path{Head: r})
	return true
}
