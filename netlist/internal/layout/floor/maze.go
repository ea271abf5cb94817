package floor

import "slices"

// Costs are in cells of beam. A mirror is dear because it loses light and has to be aligned.
const (
	MirrorCost = 9
	MostCost   = 240
)

// Ray is a beam that leaves a cell.
type Ray struct {
	At     Cell
	Toward Heading
}

// Ahead is the cell some steps along the ray.
func (r Ray) Ahead(cells int) Cell {
	return r.At.Plus(Cell{cells * steps[r.Toward].X, cells * steps[r.Toward].Y})
}

// Maze is maze routing by Dijkstra's algorithm, with a bucket for each cost. It holds the cheapest way from one port to every ray within a budget.
type Maze struct {
	grid    *Lattice
	start   Ray
	left    int     // the first column that it can reach
	visits  []visit // by ray
	epoch   uint32
	Reached []Ray // cheapest first
	queue   [MostCost + 1][]Ray
	threads threads
}

type visit struct {
	epoch         uint32
	cost          int16
	came          Heading
	steps, joints int16 // for the beam's exact length: steps on a table, and from one table to the next
	lead          int16 // set at a second steering mirror: the cells up to and with the first
}

func (f *Maze) visit(r Ray) *visit {
	return &f.visits[((r.At.X-f.left)*f.grid.Rows+r.At.Y)*4+int(r.Toward)]
}

// to returns how a ray was reached, or nil.
func (f *Maze) to(r Ray) *visit {
	if uint(r.At.X-f.left) > 2*MostCost || uint(r.At.Y) >= uint(f.grid.Rows) {
		return nil
	}
	if v := f.visit(r); v.epoch == f.epoch {
		return v
	}
	return nil
}

// Bounds limit a search.
type Bounds struct {
	Budget int
	Right  int // the last column
	// The budget must also cover the rest of the way to within radius of goal.
	goal   Cell
	Radius int
	// The search ends at the first ray for which stop holds, if it is set.
	Stop func(Ray) bool
	// A steered beam starts with two mirrors, and room for lenses between them.
	Steered bool
	Cramped bool // it does without that room

	// The earlier way from the same port, and the pins that the beam has to pass.
	former *Way
	via    []*Pin
}

func (b *Bounds) budgetAt(c Cell) int { return b.Budget - max(0, c.Distance(b.goal)-b.Radius) }

// Anywhere is the radius of a search without a goal.
const Anywhere = 1 << 30

// search spreads from the reserved cell before a port, and reports whether it was stopped.
func (f *Maze) search(g *Lattice, start Ray, within Bounds) (stopped bool) {
	if size := (2*MostCost + 1) * g.Rows * 4; len(f.visits) != size {
		f.visits = make([]visit, size)
	}
	f.grid, f.start, f.left, f.Reached = g, start, start.At.X-MostCost, f.Reached[:0]
	f.epoch++
	f.threads.ends = nil
	if within.Steered {
		f.steer(within)
	} else {
		f.enter(start, visit{came: start.Toward}, true, within.Budget)
	}
	for cost := 0; cost <= within.Budget; cost++ {
		for _, r := range f.queue[cost] {
			v := *f.visit(r)
			if stopped || int(v.cost) != cost {
				continue
			}
			f.Reached = append(f.Reached, r)
			stopped = within.Stop != nil && within.Stop(r)
			if stopped {
				continue
			}
			next := r.At.Next(r.Toward)
			if u := g.OccupancyAt(next); u.Passes(r.Toward) && next.X <= within.Right {
				f.enter(Ray{next, r.Toward}, v.stepped(r, next, g.Columns), u.TakesMirror(), within.budgetAt(next))
			}
		}
		f.queue[cost] = f.queue[cost][:0]
	}
	return stopped
}

func (v visit) stepped(from Ray, to Cell, columns int) visit {
	v.cost, v.came, v.lead = v.cost+1, from.Toward, 0
	if to.X != from.At.X && max(to.X, from.At.X)%columns == 0 {
		v.joints++
	} else {
		v.steps++
	}
	return v
}

// enter offers the rays that can leave a cell which a beam has just entered.
func (f *Maze) enter(r Ray, v visit, mayTurn bool, budget int) {
	f.offer(r, v, budget)
	v.cost += MirrorCost
	if mayTurn {
		f.offer(Ray{r.At, r.Toward.Left()}, v, budget)
		f.offer(Ray{r.At, r.Toward.Right()}, v, budget)
	}
}

func (f *Maze) offer(r Ray, v visit, budget int) {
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
func (v *visit) lengthMM(g *Lattice) float64 {
	joint := g.Board.LengthMM - float64(g.Columns-1)*g.CellMM
	return float64(v.steps)*g.CellMM + float64(v.joints)*joint
}

// Trace lists the rays from the port to r.
func (f *Maze) Trace(r Ray) []Ray {
	if f.threads.ends != nil {
		return f.threads.trace(r)
	}
	rays := []Ray{r}
	for {
		v := f.visit(r)
		came := v.came
		if v.lead > 0 {
			rays = f.traceSteering(rays, r.At, v)
		}
		if v.lead > 0 || r.At == f.start.At {
			slices.Reverse(rays)
			return rays
		}
		r = Ray{r.At.Next(came.Back()), came}
		rays = append(rays, r)
	}
}
