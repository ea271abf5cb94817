// Package setcover picks cheap sets that together hold every element.
// Small problems are solved exactly and the others by a seeded search, so the answer is always the same.
package setcover

import (
	"container/heap"
	"slices"
)

// Set is a choice with a positive cost.
type Set struct {
	Cost     int
	Elements []int
}

// problem is a part of the whole that shares no element with the rest.
type problem struct {
	sets    []Set
	holders [][]int // for each element, the sets that hold it
}

// Solve returns the indices of the chosen sets, ascending. Each of the elements 0 to n-1 must lie in a set.
// Between equal choices it tends to the earlier set.
func Solve(n int, sets []Set) []int {
	whole := newProblem(n, sets)
	var chosen []int
	local, taken := slices.Repeat([]int{-1}, n), make([]bool, len(sets))
	for first := range n {
		if local[first] >= 0 {
			continue
		}
		part, origin := whole.partOf(first, local, taken)
		for _, s := range part.solve(float64(len(part.holders)) / float64(n)) {
			chosen = append(chosen, origin[s])
		}
	}
	slices.Sort(chosen)
	return chosen
}

func newProblem(n int, sets []Set) *problem {
	p := &problem{sets: sets, holders: make([][]int, n)}
	for s, set := range sets {
		for _, e := range set.Elements {
			p.holders[e] = append(p.holders[e], s)
		}
	}
	return p
}

// partOf gathers all that is linked to an element, and numbers its elements afresh in local.
func (p *problem) partOf(first int, local []int, taken []bool) (part *problem, origin []int) {
	local[first] = 0
	elements := []int{first}
	for i := 0; i < len(elements); i++ {
		for _, s := range p.holders[elements[i]] {
			if taken[s] {
				continue
			}
			taken[s], origin = true, append(origin, s)
			for _, e := range p.sets[s].Elements {
				if local[e] < 0 {
					local[e], elements = len(elements), append(elements, e)
				}
			}
		}
	}
	slices.Sort(origin)
	sets := make([]Set, len(origin))
	for i, s := range origin {
		sets[i].Cost = p.sets[s].Cost
		for _, e := range p.sets[s].Elements {
			sets[i].Elements = append(sets[i].Elements, local[e])
		}
	}
	return newProblem(len(elements), sets), origin
}

// solve spends the given share of the whole problem's effort.
func (p *problem) solve(share float64) []int {
	best, proven := p.branch(p.greedy(), max(fewestNodes, int(share*mostNodes)))
	if proven {
		return best
	}
	return p.search(best, share)
}

func (p *problem) cost(chosen []int) int {
	cost := 0
	for _, s := range chosen {
		cost += p.sets[s].Cost
	}
	return cost
}

// greedy keeps taking the set with the most new elements for its cost.
func (p *problem) greedy() []int {
	queue := make(offers, len(p.sets))
	for s, set := range p.sets {
		queue[s] = offer{s, len(set.Elements), set.Cost}
	}
	heap.Init(&queue)
	covered := make([]bool, len(p.holders))
	var chosen []int
	for left := len(covered); left > 0; {
		top := &queue[0]
		gain := 0
		for _, e := range p.sets[top.set].Elements {
			if !covered[e] {
				gain++
			}
		}
		if gain == top.gain {
			for _, e := range p.sets[top.set].Elements {
				covered[e] = true
			}
			chosen, left, gain = append(chosen, top.set), left-gain, 0
		}
		top.gain = gain
		heap.Fix(&queue, 0)
	}
	return chosen
}

// offer is a set with its gain when that was last counted, which can only have fallen.
type offer struct{ set, gain, cost int }

type offers []offer

func (o offers) Len() int      { return len(o) }
func (o offers) Swap(i, j int) { o[i], o[j] = o[j], o[i] }
func (o offers) Less(i, j int) bool {
	a, b := o[i].gain*o[j].cost, o[j].gain*o[i].cost
	return a > b || a == b && o[i].set < o[j].set
}
func (o *offers) Push(x any) { *o = append(*o, x.(offer)) }
func (o *offers) Pop() any {
	last := (*o)[len(*o)-1]
	*o = (*o)[:len(*o)-1]
	return last
}
