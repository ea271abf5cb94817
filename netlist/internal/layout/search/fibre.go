package search

import (
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"benchgen/internal/result"
	"benchgen/netlist/internal/layout/floor"
)

const (
	// FibreSlackMM lets a fibre bend, and find its way round parts.
	FibreSlackMM = 1000
	// looseFibreMM is the most spare fibre that lies on the table without a spool.
	looseFibreMM = 5000

	// The most that the steered way to a fibre's first coupler may cost, and that from its last.
	// The last is placed once the fibre has been timed, which allows for receiverCells of beam.
	launchCost    = floor.MostCost / 2
	receiverCost  = 2*floor.MirrorCost + receiverCells - 1
	receiverCells = 14
)

// shortestFibreNS is the least delay from a coupler to a port at a spot.
func (b *Attempt) shortestFibreNS(launch floor.Cell, s *floor.Spot, index int, steered bool) float64 {
	last := b.Centre(s.Stub(index).At)
	air := floor.SquareDistance(last, b.Opening(s, index))
	if steered {
		air += receiverCells * b.CellMM
	}
	return (air + (floor.SquareDistance(b.Centre(launch), last)+FibreSlackMM)*b.Hardware.FibreIndex) / floor.LightMMPerNS
}

// placeCoupler puts a coupler before a port, facing away from it. It cannot fail: where steering finds no room,
// the coupler stands in the cell that the port has reserved.
func (b *Attempt) placeCoupler(at floor.PlacedPort, steered bool, budget int) (floor.Route, *floor.Part) {
	b.OpenLane(at)
	stub, search, pin := at.Stub(), &b.mazes[2], b.EndPin(at)
	if pin != nil {
		b.Release(pin)
	}
	away := pin != nil && pin.Corner != stub.At
	lightAt := func(r floor.Ray) r2.Vec {
		if at.Part.Ports[at.Index].Emits {
			return r.Toward.Vec()
		}
		return r.Toward.Back().Vec()
	}
	// Lenses matter least here, since a coupler's focus can be set.
	for _, within := range []floor.Bounds{{Right: b.EndColumn() - 1}, {Right: b.EndColumn() + budget}, {Right: b.EndColumn() + budget, Cramped: true}} {
		within.Budget, within.Radius, within.Steered = budget, floor.Anywhere, steered
		within.Stop = func(r floor.Ray) bool {
			next := r.At.Next(r.Toward)
			if pin == nil && next.X > within.Right || pin != nil && (next != pin.Corner || !pin.Faces(lightAt(r))) {
				return false
			}
			return b.OccupancyAt(next).TakesMirror() && !slices.ContainsFunc(search.Trace(r), func(own floor.Ray) bool { return own.At == next })
		}
		if !steered && !away || !search.Spread(&b.Lattice, stub, b.Guided(at, within)) {
			continue
		}
		last, before := search.Reached[len(search.Reached)-1], b.Checkpoint()
		if r, ok := b.LayBeam(at, search.Trace(last), 0); ok {
			if steered {
				b.KeepSteering(&r)
			}
			end := last.At.Next(last.Toward)
			r.Points = append(r.Points, b.Centre(end))
			coupler := b.PutMount(result.PartCoupler, end, last.Toward.Vec())
			b.Fill(pin, coupler)
			return r, coupler
		}
		b.Restore(before)
	}
	coupler := b.PutMount(result.PartCoupler, stub.At, stub.Toward.Vec())
	if pin != nil && !away && pin.Faces(lightAt(stub)) {
		b.Fill(pin, coupler)
	}
	return floor.Route{Points: []r2.Vec{b.Point(at), b.Centre(stub.At)}}, coupler
}

// Taut reports whether a link's fibre is too short to lie between its couplers, as it can be if the last is pinned.
func (b *Attempt) Taut(l *Link) bool {
	ends := l.Path.Couplers
	return l.Path.InFibre() && b.FibreMM(l) < floor.SquareDistance(ends[0].Footprint.Center(), ends[1].Footprint.Center())+FibreSlackMM/2
}

// placeLaunch starts an inlet's fibre.
func (j *Junction) placeLaunch(in *Inlet) {
	way := Path{Detour: in.Detour}
	way.Head, way.Couplers[0] = j.placeCoupler(in.tip, in.Lit(), launchCost)
	floor.SetUndoably(&j.Floor, &in.Path, way)
	in.tipNS += way.Head.DelayNS()
}

// placeReceiver ends a fibre before a port, and returns the route from its coupler.
func (b *Attempt) placeReceiver(at floor.PlacedPort, steered bool) (floor.Route, *floor.Part) {
	r, coupler := b.placeCoupler(at, steered, receiverCost)
	coupler.Facing = r2.Scale(-1, coupler.Facing)
	return r.Reversed(), coupler
}

// NeedsSpool reports whether a link has a fibre too long to lie loose.
func (b *Attempt) NeedsSpool(l *Link) bool {
	ends := l.Path.Couplers
	return l.Path.InFibre() && b.FibreMM(l) > floor.SquareDistance(ends[0].Footprint.Center(), ends[1].Footprint.Center())+looseFibreMM
}

// placeSpools puts each long fibre's spool between its ends. A fibre whose spool finds no room within reach has none.
func (b *Attempt) placeSpools() {
	spool := b.Block(result.PartSpool, b.Hardware.Spool)
	either := floor.Shape{spool, spool.Turned()}
	// The fibres whose ends are closest have least choice.
	span := func(l *Link) int { return l.Path.Couplers[0].Corner.Distance(l.Path.Couplers[1].Corner) }
	long := slices.DeleteFunc(slices.Clone(b.Links), func(l *Link) bool { return !b.NeedsSpool(l) })
	slices.SortStableFunc(long, func(l, k *Link) int { return span(l) - span(k) })
	for _, l := range long {
		ends, length := l.Path.Couplers, b.FibreMM(l)
		first, last := ends[0].Footprint.Center(), ends[1].Footprint.Center()
		reach := func(s *floor.Spot) int {
			middle := b.Footprint(s.Corner, s.Pose.Cells, s.Pose.Size).Center()
			if floor.SquareDistance(first, middle)+floor.SquareDistance(middle, last)+FibreSlackMM > length {
				return floor.Forbidden
			}
			return 0
		}
		both := ends[0].Corner.Plus(ends[1].Corner)
		for _, aim := range []floor.Cell{{X: both.X / 2, Y: both.Y / 2}, ends[0].Corner, ends[1].Corner} {
			l.Path.Spool, _ = b.Place(&floor.Request{Shape: either, Aim: aim, Price: reach})
			if l.Path.Spool != nil {
				break
			}
		}
		b.Commit()
	}
}
