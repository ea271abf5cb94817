package layout

import "slices"

// Costs are in cells of beam. A mirror is dear because it loses light and has to be aligned.
const (
	mirrorCost = 9
	mostCost   = 240
)

// ray is a beam that leaves a cell.
type ray struct {
	at     cell
	toward heading
}

func (r ray) ahead(cells int) cell {
	return r.at.plus(cell{cells * steps[r.toward].x, cells * steps[r.toward].y})
}

// maze is maze routing by Dijkstra's algorithm, with a bucket for each cost. It holds the cheapest way from one port to every ray within a budget.
type maze struct {
	grid    *lattice
	start   ray
	left    int     // the first column that it can reach
	visits  []visit // by ray
	epoch   uint32
	reached []ray // cheapest first
	queue   [mostCost + 1][]ray
}

type visit struct {
	epoch         uint32
	cost          int16
	came          heading
	steps, joints int16 // for the beam's exact length: steps on a table, and from one table to the next
	lead          int16 // set at a second steering mirror: the cells up to and with the first
}

func (f *maze) visit(r ray) *visit {
	return &f.visits[((r.at.x-f.left)*f.grid.rows+r.at.y)*4+int(r.toward)]
}

// to returns how a ray was reached, or nil.
func (f *maze) to(r ray) *visit {
	if uint(r.at.x-f.left) > 2*mostCost || uint(r.at.y) >= uint(f.grid.rows) {
		return nil
	}
	if v := f.visit(r); v.epoch == f.epoch {
		return v
	}
	return nil
}

// bounds limit a search.
type bounds struct {
	budget int
	right  int // the last column
	// The budget must also cover the rest of the way to within radius of goal.
	goal   cell
	radius int
	// The search ends at the first ray for which stop holds, if it is set.
	stop func(ray) bool
	// A steered beam starts with two mirrors, and room for lenses between them.
	steered bool
	cramped bool // it does without that room
}

func (b *bounds) budgetAt(c cell) int { return b.budget - max(0, c.distance(b.goal)-b.radius) }

// anywhere is the radius of a search without a goal.
const anywhere = 1 << 30

// search spreads from the reserved cell before a port, and reports whether it was stopped.
func (f *maze) search(g *lattice, start ray, within bounds) (stopped bool) {
	if size := (2*mostCost + 1) * g.rows * 4; len(f.visits) != size {
		f.visits = make([]visit, size)
	}
	f.grid, f.start, f.left, f.reached = g, start, start.at.x-mostCost, f.reached[:0]
	f.epoch++
	if within.steered {
		f.steer(within)
	} else {
		f.enter(start, visit{came: start.toward}, true, within.budget)
	}
	for cost := 0; cost <= within.budget; cost++ {
		for _, r := range f.queue[cost] {
			v := *f.visit(r)
			if stopped || int(v.cost) != cost {
				continue
			}
			f.reached = append(f.reached, r)
			if stopped = within.stop != nil && within.stop(r); stopped {
				continue
			}
			next := r.at.next(r.toward)
			if u := g.at(next); u.passes(r.toward) && next.x <= within.right {
				f.enter(ray{next, r.toward}, v.stepped(r, next, g.columns), u.takesMirror(), within.budgetAt(next))
			}
		}
		f.queue[cost] = f.queue[cost][:0]
	}
	return stopped
}

func (v visit) stepped(from ray, to cell, columns int) visit {
	v.cost, v.came, v.lead = v.cost+1, from.toward, 0
	if to.x != from.at.x && max(to.x, from.at.x)%columns == 0 {
		v.joints++
	} else {
		v.steps++
	}
	return v
}

// enter offers the rays that can leave a cell which a beam has just entered.
func (f *maze) enter(r ray, v visit, mayTurn bool, budget int) {
	f.offer(r, v, budget)
	if v.cost += mirrorCost; mayTurn {
		f.offer(ray{r.at, r.toward.left()}, v, budget)
		f.offer(ray{r.at, r.toward.right()}, v, budget)
	}
}

func (f *maze) offer(r ray, v visit, budget int) {
	if int(v.cost) > budget {
		return
	}
	if old := f.visit(r); old.epoch != f.epoch || v.cost < old.cost {
		v.epoch = f.epoch
		*old = v
		f.queue[v.cost] = append(f.queue[v.cost], r)
	}
}

// lengthMM runs from the centre of the maze's first cell to that of the visited one.
func (v *visit) lengthMM(g *lattice) float64 {
	joint := g.board.LengthMM - float64(g.columns-1)*g.cellMM
	return float64(v.steps)*g.cellMM + float64(v.joints)*joint
}

// trace lists the rays from the port to r.
func (f *maze) trace(r ray) []ray {
	rays := []ray{r}
	for {
		v := f.visit(r)
		came := v.came
		if v.lead > 0 {
			rays = f.traceSteering(rays, r.at, v)
		}
		if v.lead > 0 || r.at == f.start.at {
			slices.Reverse(rays)
			return rays
		}
		r = ray{r.at.next(came.back()), came}
		rays = append(rays, r)
	}
}
