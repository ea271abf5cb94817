package floor

import (
	"cmp"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"
)

const (
	// Forbidden is the price of a place that will not do.
	Forbidden = 10 * MostCost
	// triesPerBudget bounds the work on places whose beams turn out to obstruct each other.
	triesPerBudget = 6
	// crampedCost is that of each cell which a beam lacks, before a port or between parts.
	crampedCost = 3
)

// The search widens until a place is found, so that the usual cheap one is found at once.
var budgets = []int{14, 32, 64, 120, MostCost}

// Tie is a beam that must join a placed port to a port of the new part.
type Tie struct {
	To      PlacedPort
	Port    int
	Steered bool
}

// Request asks for a place for one part.
type Request struct {
	Label string // of its node, if it is one
	Shape Shape
	Ties  []Tie // at most two
	Aim   Cell  // a part without ties is placed near it
	From  int   // the first column allowed
	Only  *Cell // the corner, if it is given
	Pin   *Pin  // of its node, if that has one
	// Room is the number of cells that should be clear beyond each port that is not tied.
	Room []int
	// Price is the caller's own cost of a place, from the lengths of the ties. It may be nil.
	Price func(s *Spot) int
}

// leastCost is what its ties cost at best.
func (q *Request) leastCost() int {
	if slices.ContainsFunc(q.Ties, func(t Tie) bool { return t.Steered }) {
		return steeringCost
	}
	return 0
}

// Spot is a possible place.
type Spot struct {
	Pose     *Pose
	Corner   Cell
	cost     int
	LengthMM [2]float64
}

// Stub is the beam just outside one of the part's ports, heading away from it.
func (s *Spot) Stub(index int) Ray {
	pt := s.Pose.Ports[index]
	return Ray{s.Corner.Plus(pt.At).Next(pt.Facing), pt.Facing}
}

// approach is the beam that enters a port.
func (s *Spot) approach(index int) Ray {
	stub := s.Stub(index)
	return Ray{stub.At, stub.Toward.Back()}
}

// placeAnew stands a part at the cheapest place, with a route from each tie to it. It returns nil if there is none.
func (f *Floor) placeAnew(q *Request) (*Part, []Route) {
	for _, t := range q.Ties {
		f.OpenLane(t.To)
	}
	apart := 0
	if len(q.Ties) == 2 {
		reach := q.Shape[0].Cells
		apart = q.Ties[0].To.Stub().At.Distance(q.Ties[1].To.Stub().At) - reach.X - reach.Y - 2
	}
	for _, budget := range budgets {
		if budget < apart || budget < q.leastCost() || budget > f.MostBudget && len(q.Ties) > 0 {
			continue
		}
		var spots []Spot
		if len(q.Ties) == 0 {
			spots = f.freeSpots(q, budget)
		} else {
			spots = f.tiedSpots(q, budget)
		}
		slices.SortStableFunc(spots, func(a, b Spot) int { return cmp.Compare(a.cost, b.cost) })
		for i := range spots[:min(len(spots), triesPerBudget)] {
			before := f.Checkpoint()
			if p, routes := f.placeAt(q, &spots[i]); p != nil {
				return p, routes
			}
			f.Restore(before)
		}
	}
	return nil, nil
}

// shortlist keeps the spots within a budget, and tightens the budget once enough are in hand.
type shortlist struct {
	spots  []Spot
	budget int
}

func (l *shortlist) add(s *Spot) {
	if s.cost > l.budget {
		return
	}
	if len(l.spots) < triesPerBudget {
		l.spots = append(l.spots, *s)
		return
	}
	byCost := func(a, b Spot) int { return cmp.Compare(a.cost, b.cost) }
	dearest := slices.MaxFunc(l.spots, byCost).cost
	if s.cost < dearest {
		l.spots[slices.IndexFunc(l.spots, func(t Spot) bool { return t.cost == dearest })] = *s
	}
	l.budget = slices.MaxFunc(l.spots, byCost).cost - 1
}

func (f *Floor) freeSpots(q *Request, budget int) []Spot {
	list := shortlist{budget: budget}
	if budget == MostCost { // any place will do
		list.budget = Forbidden - 1
	}
	reach := (q.Shape[0].Cells.X + q.Shape[0].Cells.Y) / 2
	var s Spot
	for x := max(q.From, q.Aim.X-budget); x <= q.Aim.X+min(budget, list.budget); x++ {
		for y := max(FirstRow, q.Aim.Y-budget-reach); y < min(f.Rows, q.Aim.Y+budget+reach+1); y++ {
			if corner := (Cell{x, y}); corner.Distance(q.Aim)-reach <= list.budget && f.OccupancyAt(corner) == 0 {
				for _, p := range q.Shape {
					s = Spot{Pose: p, Corner: corner, cost: q.Aim.Distance(Cell{x + p.Cells.X/2, y + p.Cells.Y/2})}
					f.consider(q, &s, &list)
				}
			}
		}
	}
	return list.spots
}

func (f *Floor) tiedSpots(q *Request, budget int) []Spot {
	cells := q.Shape[0].Cells
	right := max(f.Frontier, q.From) + 2*max(cells.X, cells.Y) + 4
	if budget < f.Tuning.TableCost {
		right = min(right, f.EndColumn()-1)
	}
	if q.Only != nil {
		right = max(right, q.Only.X+cells.X+cells.Y+LensCells+2)
	}
	for i, t := range q.Ties {
		within := Bounds{Budget: budget, Right: right, Radius: Anywhere, Steered: t.Steered}
		if len(q.Ties) == 2 {
			within.goal, within.Radius = q.Ties[1-i].To.Stub().At, cells.X+cells.Y+f.Tuning.AcceptedPrice/2
		}
		f.mazes[i].Spread(&f.Lattice, t.To.Stub(), f.Guided(t.To, within))
	}
	list := shortlist{budget: budget + f.Tuning.AcceptedPrice}
	var s Spot
	for _, r := range f.mazes[0].Reached {
		cost := int(f.mazes[0].visit(r).cost)
		if cost > list.budget {
			break
		}
		cost += crampedCost * max(0, f.Tuning.Stride-cost)
		entry := r.At.Next(r.Toward)
		if f.OccupancyAt(entry) != 0 {
			continue
		}
		for _, p := range q.Shape {
			pt := &p.Ports[q.Ties[0].Port]
			if pt.Facing != r.Toward.Back() {
				continue
			}
			s = Spot{Pose: p, Corner: entry.Minus(pt.At), cost: cost}
			if len(q.Ties) == 2 {
				v := f.mazes[1].to(s.approach(q.Ties[1].Port))
				if v == nil {
					continue
				}
				s.cost += int(v.cost)
			}
			f.consider(q, &s, &list)
		}
	}
	return list.spots
}

// consider adds a spot to the list if the part fits there and is cheap enough.
func (f *Floor) consider(q *Request, s *Spot, list *shortlist) {
	if q.Only == nil {
		s.cost += f.growth(s)
	}
	if s.cost > list.budget || s.Corner.X < q.From || q.Only != nil && s.Corner != *q.Only || !f.Vacant(s.Corner, s.Pose.Cells) {
		return
	}
	for i := range s.Pose.Ports {
		if !slices.ContainsFunc(q.Ties, func(t Tie) bool { return t.Port == i }) {
			s.cost += f.crowding(s, i, q.Room[i])
		}
	}
	if s.cost > list.budget {
		return
	}
	if q.Price != nil {
		for i := range q.Ties {
			s.LengthMM[i] = f.tieLength(q.Ties[i], s, &f.mazes[i])
		}
		s.cost += q.Price(s)
	}
	list.add(s)
}

// growth is the cost of lengthening the bench, with the tuning's scatter.
func (f *Floor) growth(s *Spot) int {
	const lag = 8 // columns
	cost, end := 0, s.Corner.X+s.Pose.Cells.X
	if end > f.Frontier {
		cost = (end - f.Frontier) * f.Tuning.Pressure / 4
	}
	if end >= f.EndColumn() && s.Corner.X > 0 { // its ports need a column too
		cost += f.Tuning.TableCost
	}
	cost += f.Tuning.Drift * max(0, f.Frontier-lag-end) / 16
	if f.Tuning.Seed != 0 {
		cost += scatter(s, f.Tuning.Seed)
	}
	return cost
}

// scatter is a cost from 0 to 3: the top bits of Knuth's multiplicative hash of the place and the seed.
func scatter(s *Spot, seed uint32) int {
	const perColumn, perRow, perSeed, golden = 131, 7, 977, 2654435761
	return int((uint32(s.Corner.X*perColumn+s.Corner.Y*perRow+s.Pose.Cells.X) + seed*perSeed) * golden >> 30)
}

// crowding is the cost of what stands before a port that gets its beam later.
func (f *Floor) crowding(s *Spot, index, room int) int {
	stub, pt := s.Stub(index), &s.Pose.Ports[index]
	if !f.OccupancyAt(stub.At).TakesMirror() {
		return Forbidden
	}
	switch room {
	case TowardTrunk:
		return f.Tuning.FeedWeight * f.turnsTo(stub, South, stub.At.Y-FirstRow)
	case TowardEdge:
		return MirrorCost * f.turnsTo(stub, North, f.Rows-2-stub.At.Y)
	}
	cost := crampedCost * (room - f.ClearRun(stub.At, stub.Toward, room))
	if pt.Emits && stub.Toward == West && room > 0 {
		cost += f.Tuning.Drift
	}
	return cost
}

// turnsTo guesses the mirrors that a beam needs to get some cells further in one direction.
func (f *Floor) turnsTo(from Ray, h Heading, cells int) int {
	turns := int(from.Toward+h) % 2
	if from.Toward == h.Back() {
		return 3
	}
	if cells < 0 || f.ClearRun(from.At, h, cells) < cells {
		turns += 2
	}
	return min(3, turns)
}

// In place of a number of cells, the room before a port can be a clear way to the feeds' trunks, or to the back edge.
const (
	TowardTrunk = -1 - iota
	TowardEdge
)

// Opening is where a port would be.
func (f *Floor) Opening(s *Spot, index int) r2.Vec {
	pt := &s.Pose.Ports[index]
	return f.edge(f.Footprint(s.Corner, s.Pose.Cells, s.Pose.Size), s.Corner.Plus(pt.At), pt.Facing)
}

func (f *Floor) tieLength(t Tie, s *Spot, search *Maze) float64 {
	last := s.approach(t.Port)
	return SquareDistance(f.Point(t.To), f.Centre(search.start.At)) + search.visit(last).lengthMM(&f.Lattice) +
		SquareDistance(f.Centre(last.At), f.Opening(s, t.Port))
}

// placeAt stands the part and lays its beams. On failure the caller restores the floor.
func (f *Floor) placeAt(q *Request, s *Spot) (*Part, []Route) {
	p := f.Put(s.Pose, s.Corner)
	f.KeepAisle(p)
	for i := range p.Ports {
		f.Mark(s.Stub(i).At, Reserved)
	}
	routes, price := make([]Route, len(q.Ties)), 0
	if q.Price != nil {
		price = q.Price(s)
	}
	for i, t := range q.Ties {
		goal := s.approach(t.Port)
		f.Unmark(goal.At, Reserved)
		before := f.Checkpoint()
		r, ok := f.LayBeam(t.To, f.mazes[i].Trace(goal), 0)
		if !ok { // the search knew neither the part nor the other beam
			f.Restore(before)
			again := &f.mazes[2]
			within := Bounds{
				Budget: min(MostCost, int(f.mazes[i].visit(goal).cost)+3*MirrorCost), Right: max(f.Frontier, goal.At.X) + 1,
				goal: goal.At, Steered: t.Steered, Stop: func(r Ray) bool { return r == goal },
			}
			if !again.Spread(&f.Lattice, t.To.Stub(), f.Guided(t.To, within)) {
				return nil, nil
			}
			r, ok = f.LayBeam(t.To, again.Trace(goal), 0)
			if !ok {
				return nil, nil
			}
		}
		if t.Steered {
			f.KeepSteering(&r)
		}
		r.Points = append(r.Points, f.Point(PlacedPort{p, t.Port}))
		routes[i], s.LengthMM[i] = r, SquareLength(r.Points)
	}
	if q.Price != nil && q.Price(s) > price || !f.keepHandRoom([]*Part{p}) {
		return nil, nil
	}
	p.lanes = make([]int, len(p.Ports))
	for i, room := range q.Room {
		if room > 0 {
			f.keepLane(PlacedPort{p, i})
		}
	}
	return p, routes
}
