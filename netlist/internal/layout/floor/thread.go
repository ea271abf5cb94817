package floor

import "slices"

// Threading is routing through pinned mounts. Its states are those of the maze, times the pins passed and the progress
// of the steering. Such a beam may well loop back, so each step also looks along its own trail.

// Guided adds to a search's bounds what the earlier layout and the pins say of the beam from a port.
func (f *Floor) Guided(from PlacedPort, within Bounds) Bounds {
	if f.Kept == nil {
		return within
	}
	within.former, within.via = f.Kept.WayFrom(from), f.pinsFrom(from)
	pins := within.via
	if end := f.EndPin(from); end != nil {
		pins = append(slices.Clip(pins), end)
	}
	for _, p := range pins {
		within.Right = max(within.Right, p.Corner.X+LensCells+2)
		if within.Stop != nil {
			within.Budget = MostCost
		}
	}
	return within
}

// pinsFrom lists those that the beam from a port has yet to pass.
func (f *Floor) pinsFrom(from PlacedPort) []*Pin {
	if len(f.Pins) == 0 || f.Kept == nil || f.Kept.WayFrom(from) == nil {
		return nil
	}
	return slices.DeleteFunc(slices.Clone(f.Kept.WayFrom(from).via), func(p *Pin) bool { return p.Part != nil || p.Laid })
}

// EndPin is that of the tap or coupler at which the beam from a port ends, or nil.
func (f *Floor) EndPin(from PlacedPort) *Pin {
	if f.Kept == nil || f.Kept.before[from.Part] == nil {
		return nil
	}
	if w := f.Kept.WayFrom(from); w != nil {
		return w.end
	}
	return f.Kept.before[from.Part].couplers[from.Index]
}

// takePins gives some pins the mirrors of a route that passes them, and keeps other beams from the rest.
func (f *Floor) takePins(via []*Pin, r Route) {
	for _, p := range via {
		if p.straight() {
			SetUndoably(f, &p.Laid, true)
			p.Each(func(c Cell) { f.Mark(c, Reserved) })
		} else if i := slices.IndexFunc(r.Mirrors, func(m *Part) bool { return m.Corner == p.Corner }); i >= 0 {
			f.Fill(p, r.Mirrors[i])
		}
	}
}

// occupancyAt is that of a cell for this beam, to which its own pins are no obstacle.
func (b *Bounds) occupancyAt(g *Lattice, c Cell) Occupancy {
	u := g.OccupancyAt(c)
	if u&Held != 0 && slices.ContainsFunc(b.via, func(p *Pin) bool { return slices.Contains(p.held, c) }) {
		u &^= Held | laneX | laneY
	}
	return u
}

// pass counts the pins that a beam has passed once it leaves a cell. It is -1 if a pin forbids that step.
func (b *Bounds) pass(passed int, r Ray, came Heading) int {
	for i, p := range b.via {
		if !slices.Contains(p.held, r.At) {
			continue
		}
		fits := r.Toward != came && p.Faces(normalOf(came, r.Toward))
		if p.straight() {
			fits = r.Toward == came && (p.along == 0 || p.along == came.Track())
		}
		if !fits || r.At == p.Corner && i != passed {
			return -1
		}
		if r.At == p.Corner {
			passed++
		}
	}
	return passed
}

// A steered beam is straight, then between its two mirrors with some cells free for lenses, and then steered.
const (
	unturned = iota
	firstTurn
	steered = firstTurn + LensCells + 1
)

// formerBonus is taken off the cost of a mirror that stays where it was.
const formerBonus = 4

// strand is a beam up to the ray by which it leaves a cell.
type strand struct {
	Ray
	visit
	from             int32 // the strand that it continues; -1 at the port
	passed, steering int
}

// threads is the working memory of a search through pins.
type threads struct {
	strands []strand
	least   []int16 // by state: one more than its least cost, or 0
	queue   [MostCost + 1][]int32
	ends    map[Ray]int32 // the strands that have passed every pin; nil after a plain search
}

func (t *threads) trace(r Ray) (rays []Ray) {
	for i := t.ends[r]; i >= 0; i = t.strands[i].from {
		rays = append(rays, t.strands[i].Ray)
	}
	slices.Reverse(rays)
	return rays
}

// crossing says whether a strand can pass a cell that it may have been in, and whether it can have a mount there.
func (t *threads) crossing(from int32, c Cell, h Heading) (passes, empty bool) {
	empty = true
	for i := from; i >= 0; i = t.strands[i].from {
		if s := &t.strands[i]; s.At == c {
			if s.came != s.Toward || s.Toward.Track() == h.Track() {
				return false, false
			}
			empty = false
		}
	}
	return true, empty
}

// threader is one search through pins.
type threader struct {
	*threads
	grid   *Lattice
	within Bounds
	former map[Cell]bool // the cells of the earlier way's mirrors
}

// thread is search for a beam that has to pass its pins, and that keeps its earlier mirrors where it can.
func (f *Maze) thread(g *Lattice, start Ray, within Bounds) bool {
	f.search(g, start, Bounds{Budget: -1}) // only makes a clean start
	within.Right = max(within.Right, start.At.X)
	t := threader{threads: &f.threads, grid: g, within: within, former: within.former.mirrorCells()}
	states := (within.Right + 1) * g.Rows * 4 * (len(within.via) + 1) * (steered + 1)
	t.strands, t.ends, t.least = t.strands[:0], map[Ray]int32{}, slices.Grow(t.least[:0], states)[:states]
	clear(t.least)
	for cost := range t.queue {
		t.queue[cost] = t.queue[cost][:0]
	}
	first := strand{Ray: start, visit: visit{came: start.Toward}, from: -1, steering: steered}
	if within.Steered {
		first.steering = unturned
	}
	t.enter(first, true)
	for cost := range within.Budget + 1 {
		for _, i := range t.queue[cost] {
			s := t.strands[i]
			if int(t.least[t.state(&s)]) != cost+1 {
				continue
			}
			if _, known := t.ends[s.Ray]; !known && s.passed == len(within.via) && s.steering == steered {
				s.epoch = f.epoch
				*f.visit(s.Ray), t.ends[s.Ray], f.Reached = s.visit, i, append(f.Reached, s.Ray)
				if within.Stop != nil && within.Stop(s.Ray) {
					return true
				}
			}
			t.advance(i)
		}
	}
	return false
}

func (w *Way) mirrorCells() map[Cell]bool {
	cells := map[Cell]bool{}
	if w == nil {
		return cells
	}
	came := w.start.Toward
	for _, r := range w.rays {
		cells[r.At] = cells[r.At] || r.Toward != came
		came = r.Toward
	}
	return cells
}

func (t *threader) state(s *strand) int {
	ray := (s.At.X*t.grid.Rows+s.At.Y)*4 + int(s.Toward)
	return (ray*(len(t.within.via)+1)+s.passed)*(steered+1) + s.steering
}

// advance takes a strand into the next cell.
func (t *threader) advance(from int32) {
	s := t.strands[from]
	next := s.At.Next(s.Toward)
	u := t.within.occupancyAt(t.grid, next)
	if !u.Passes(s.Toward) || next.X > t.within.Right {
		return
	}
	if passes, empty := t.crossing(from, next, s.Toward); passes {
		s.visit, s.At, s.from = s.stepped(s.Ray, next, t.grid.Columns), next, from
		t.enter(s, empty && u.TakesMirror())
	}
}

// enter offers the ways out of the cell that a strand has just entered.
func (t *threader) enter(s strand, empty bool) {
	railed := firstTurn + LensCells
	if t.within.Cramped {
		railed = firstTurn + 1
	}
	straight := s
	if s.steering >= firstTurn && s.steering < railed {
		straight.steering++
		if !empty {
			straight.steering = firstTurn
		}
	}
	t.offer(straight)
	switch {
	case !empty || s.steering >= firstTurn && s.steering < railed:
		return
	case s.steering == unturned:
		s.steering = firstTurn
	default:
		s.steering = steered
	}
	s.cost += MirrorCost
	if t.former[s.At] {
		s.cost -= formerBonus
	}
	for _, toward := range []Heading{s.came.Left(), s.came.Right()} {
		s.Toward = toward
		if t.leavesHandRoom(&s) {
			t.offer(s)
		}
	}
}

func (t *threader) leavesHandRoom(s *strand) bool {
	return t.former[s.At] || slices.ContainsFunc(behind(s.At, normalOf(s.came, s.Toward)), func(c Cell) bool {
		return c.X < 0 || uint(c.Y) >= uint(t.grid.Rows) || t.grid.OccupancyAt(c)&(Solid|Reserved|Held) == 0
	})
}

func (t *threader) offer(s strand) {
	s.passed = t.within.pass(s.passed, s.Ray, s.came)
	if s.passed < 0 || int(s.cost) > t.within.budgetAt(s.At) {
		return
	}
	if least := &t.least[t.state(&s)]; *least == 0 || s.cost+1 < *least {
		*least = s.cost + 1
		t.queue[s.cost] = append(t.queue[s.cost], int32(len(t.strands)))
		t.strands = append(t.strands, s)
	}
}
