package layout

import (
	"cmp"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"
)

const (
	// forbidden is the price of a place that will not do.
	forbidden = 10 * mostCost
	// triesPerBudget bounds the work on places whose beams turn out to obstruct each other.
	triesPerBudget = 6
	// crampedCost is that of each cell which a beam lacks, before a port or between parts.
	crampedCost = 3
)

// The search widens until a place is found, so that the usual cheap one is found at once.
var budgets = []int{14, 32, 64, 120, mostCost}

// tie is a beam that must join a placed port to a port of the new part.
type tie struct {
	to      placedPort
	port    int
	steered bool
}

// request asks for a place for one part.
type request struct {
	label string // of its node, if it is one
	shape shape
	ties  []tie // at most two
	aim   cell  // a part without ties is placed near it
	from  int   // the first column allowed
	only  *cell // the corner, if it is given
	// room is the number of cells that should be clear beyond each port that is not tied.
	room []int
	// price is the caller's own cost of a place, from the lengths of the ties. It may be nil.
	price func(s *spot) int
}

// leastCost is what its ties cost at best.
func (q *request) leastCost() int {
	if slices.ContainsFunc(q.ties, func(t tie) bool { return t.steered }) {
		return steeringCost
	}
	return 0
}

// spot is a possible place.
type spot struct {
	pose     *pose
	corner   cell
	cost     int
	lengthMM [2]float64
}

// stub is the beam just outside one of the part's ports, heading away from it.
func (s *spot) stub(index int) ray {
	pt := s.pose.ports[index]
	return ray{s.corner.plus(pt.at).next(pt.facing), pt.facing}
}

// approach is the beam that enters a port.
func (s *spot) approach(index int) ray {
	stub := s.stub(index)
	return ray{stub.at, stub.toward.back()}
}

// placeAnew stands a part at the cheapest place, with a route from each tie to it. It returns nil if there is none.
func (f *floor) placeAnew(q *request) (*part, []route) {
	for _, t := range q.ties {
		f.openLane(t.to)
	}
	apart := 0
	if len(q.ties) == 2 {
		reach := q.shape[0].cells
		apart = q.ties[0].to.stub().at.distance(q.ties[1].to.stub().at) - reach.x - reach.y - 2
	}
	for _, budget := range budgets {
		if budget < apart || budget < q.leastCost() || budget > f.reach && len(q.ties) > 0 {
			continue
		}
		var spots []spot
		if len(q.ties) == 0 {
			spots = f.freeSpots(q, budget)
		} else {
			spots = f.tiedSpots(q, budget)
		}
		slices.SortStableFunc(spots, func(a, b spot) int { return cmp.Compare(a.cost, b.cost) })
		for i := range spots[:min(len(spots), triesPerBudget)] {
			before := f.checkpoint()
			if p, routes := f.occupy(q, &spots[i]); p != nil {
				return p, routes
			}
			f.restore(before)
		}
	}
	return nil, nil
}

// shortlist keeps the spots within a budget, and tightens the budget once enough are in hand.
type shortlist struct {
	spots  []spot
	budget int
}

func (l *shortlist) add(s *spot) {
	if s.cost > l.budget {
		return
	}
	if len(l.spots) < triesPerBudget {
		l.spots = append(l.spots, *s)
		return
	}
	byCost := func(a, b spot) int { return cmp.Compare(a.cost, b.cost) }
	dearest := slices.MaxFunc(l.spots, byCost).cost
	if s.cost < dearest {
		l.spots[slices.IndexFunc(l.spots, func(t spot) bool { return t.cost == dearest })] = *s
	}
	l.budget = slices.MaxFunc(l.spots, byCost).cost - 1
}

func (f *floor) freeSpots(q *request, budget int) []spot {
	list := shortlist{budget: budget}
	if budget == mostCost { // any place will do
		list.budget = forbidden - 1
	}
	reach := (q.shape[0].cells.x + q.shape[0].cells.y) / 2
	var s spot
	for x := max(q.from, q.aim.x-budget); x <= q.aim.x+min(budget, list.budget); x++ {
		for y := max(firstRow, q.aim.y-budget-reach); y < min(f.rows, q.aim.y+budget+reach+1); y++ {
			if corner := (cell{x, y}); corner.distance(q.aim)-reach <= list.budget && f.at(corner) == 0 {
				for _, p := range q.shape {
					s = spot{pose: p, corner: corner, cost: q.aim.distance(cell{x + p.cells.x/2, y + p.cells.y/2})}
					f.consider(q, &s, &list)
				}
			}
		}
	}
	return list.spots
}

func (f *floor) tiedSpots(q *request, budget int) []spot {
	cells := q.shape[0].cells
	right := max(f.frontier, q.from) + 2*max(cells.x, cells.y) + 4
	if budget < f.tuning.tableCost {
		right = min(right, f.end()-1)
	}
	if q.only != nil {
		right = max(right, q.only.x+cells.x+cells.y+lensCells+2)
	}
	for i, t := range q.ties {
		within := bounds{budget: budget, right: right, radius: anywhere, steered: t.steered}
		if len(q.ties) == 2 {
			within.goal, within.radius = q.ties[1-i].to.stub().at, cells.x+cells.y+f.tuning.acceptedPrice/2
		}
		f.mazes[i].spread(&f.lattice, t.to.stub(), within)
	}
	list := shortlist{budget: budget + f.tuning.acceptedPrice}
	var s spot
	for _, r := range f.mazes[0].reached {
		cost := int(f.mazes[0].visit(r).cost)
		if cost > list.budget {
			break
		}
		cost += crampedCost * max(0, f.tuning.stride-cost)
		entry := r.at.next(r.toward)
		if f.at(entry) != 0 {
			continue
		}
		for _, p := range q.shape {
			pt := &p.ports[q.ties[0].port]
			if pt.facing != r.toward.back() {
				continue
			}
			s = spot{pose: p, corner: entry.minus(pt.at), cost: cost}
			if len(q.ties) == 2 {
				v := f.mazes[1].to(s.approach(q.ties[1].port))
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
func (f *floor) consider(q *request, s *spot, list *shortlist) {
	if q.only == nil {
		s.cost += f.growth(s)
	}
	if s.cost > list.budget || s.corner.x < q.from || q.only != nil && s.corner != *q.only || !f.vacant(s.corner, s.pose.cells) {
		return
	}
	for i := range s.pose.ports {
		if !slices.ContainsFunc(q.ties, func(t tie) bool { return t.port == i }) {
			s.cost += f.crowding(s, i, q.room[i])
		}
	}
	if s.cost > list.budget {
		return
	}
	if q.price != nil {
		for i := range q.ties {
			s.lengthMM[i] = f.tieLength(q.ties[i], s, &f.mazes[i])
		}
		s.cost += q.price(s)
	}
	list.add(s)
}

// growth is the cost of lengthening the bench, with the tuning's scatter.
func (f *floor) growth(s *spot) int {
	const lag = 8 // columns
	cost, end := 0, s.corner.x+s.pose.cells.x
	if end > f.frontier {
		cost = (end - f.frontier) * f.tuning.pressure / 4
	}
	if end >= f.end() && s.corner.x > 0 { // its ports need a column too
		cost += f.tuning.tableCost
	}
	cost += f.tuning.drift * max(0, f.frontier-lag-end) / 16
	if f.tuning.seed != 0 {
		cost += scatter(s, f.tuning.seed)
	}
	return cost
}

// scatter is a cost from 0 to 3: the top bits of Knuth's multiplicative hash of the place and the seed.
func scatter(s *spot, seed uint32) int {
	const perColumn, perRow, perSeed, golden = 131, 7, 977, 2654435761
	return int((uint32(s.corner.x*perColumn+s.corner.y*perRow+s.pose.cells.x) + seed*perSeed) * golden >> 30)
}

// crowding is the cost of what stands before a port that gets its beam later.
func (f *floor) crowding(s *spot, index, room int) int {
	stub, pt := s.stub(index), &s.pose.ports[index]
	if !f.at(stub.at).takesMirror() {
		return forbidden
	}
	switch room {
	case towardTrunk:
		return f.tuning.feedWeight * f.turnsTo(stub, south, stub.at.y-firstRow)
	case towardEdge:
		return mirrorCost * f.turnsTo(stub, north, f.rows-2-stub.at.y)
	}
	cost := crampedCost * (room - f.run(stub.at, stub.toward, room))
	if pt.emits && stub.toward == west && room > 0 {
		cost += f.tuning.drift
	}
	return cost
}

// turnsTo guesses the mirrors that a beam needs to get some cells further in one direction.
func (f *floor) turnsTo(from ray, h heading, cells int) int {
	turns := int(from.toward+h) % 2
	if from.toward == h.back() {
		return 3
	}
	if cells < 0 || f.run(from.at, h, cells) < cells {
		turns += 2
	}
	return min(3, turns)
}

// In place of a number of cells, the room before a port can be a clear way to the feeds' trunks, or to the back edge.
const (
	towardTrunk = -1 - iota
	towardEdge
)

// opening is where a port would be.
func (f *floor) opening(s *spot, index int) r2.Vec {
	pt := &s.pose.ports[index]
	return f.edge(f.footprint(s.corner, s.pose.cells, s.pose.size), s.corner.plus(pt.at), pt.facing)
}

func (f *floor) tieLength(t tie, s *spot, search *maze) float64 {
	last := s.approach(t.port)
	return squareDistance(f.point(t.to), f.centre(search.start.at)) + search.visit(last).lengthMM(&f.lattice) +
		squareDistance(f.centre(last.at), f.opening(s, t.port))
}

// occupy stands the part and lays its beams. On failure the caller restores the floor.
func (f *floor) occupy(q *request, s *spot) (*part, []route) {
	p := f.stand(s.pose, s.corner)
	f.surround(p)
	for i := range p.ports {
		f.add(s.stub(i).at, reserved)
	}
	routes, price := make([]route, len(q.ties)), 0
	if q.price != nil {
		price = q.price(s)
	}
	for i, t := range q.ties {
		goal := s.approach(t.port)
		f.clear(goal.at, reserved)
		before := f.checkpoint()
		r, ok := f.lay(t.to, f.mazes[i].trace(goal), 0)
		if !ok { // the search knew neither the part nor the other beam
			f.restore(before)
			again := &f.mazes[2]
			within := bounds{
				budget: min(mostCost, int(f.mazes[i].visit(goal).cost)+3*mirrorCost), right: max(f.frontier, goal.at.x) + 1,
				goal: goal.at, steered: t.steered, stop: func(r ray) bool { return r == goal },
			}
			if !again.spread(&f.lattice, t.to.stub(), within) {
				return nil, nil
			}
			if r, ok = f.lay(t.to, again.trace(goal), 0); !ok {
				return nil, nil
			}
		}
		if t.steered {
			f.keepSteering(&r)
		}
		r.points = append(r.points, f.point(placedPort{p, t.port}))
		routes[i], s.lengthMM[i] = r, squareLength(r.points)
	}
	if q.price != nil && q.price(s) > price {
		return nil, nil
	}
	p.lanes = make([]int, len(p.ports))
	for i, room := range q.room {
		if room > 0 {
			f.keepLane(placedPort{p, i})
		}
	}
	return p, routes
}
