package setcover

import (
	"math/rand/v2"
	"slices"
)

// The search takes stepsPerElement, but visits no more than about searchWork sets in all.
const (
	stepsPerElement = 150
	searchWork      = 6_000_000
)

// walk is a choice of sets that is kept cheaper than the best cover known. Elements that stay open
// gain weight, which drives the walk out of local optima.
type walk struct {
	*problem
	chosen, open []int
	spent        int
	covers       []int // for each element, the chosen sets that hold it
	weight       []int
	in           []bool
	stake        []int // the weight that a set would win by joining, or lose by leaving
	moved        []int // the step of a set's last move
	step, work   int
}

func (p *problem) search(best []int, share float64) []int {
	n := len(p.holders)
	w := &walk{
		problem: p, covers: make([]int, n), weight: slices.Repeat([]int{1}, n),
		in: make([]bool, len(p.sets)), stake: make([]int, len(p.sets)), moved: make([]int, len(p.sets)),
	}
	for s, set := range p.sets {
		w.stake[s] = len(set.Elements)
	}
	for _, s := range best {
		w.add(s)
	}
	rng := rand.New(rand.NewPCG(1, 2))
	bestCost, added := w.spent, -1
	for w.step = 1; w.step <= stepsPerElement*n && w.work < int(share*searchWork); w.step++ {
		for w.spent >= bestCost {
			w.remove(w.leastMissed(added))
		}
		if len(w.open) == 0 {
			best, bestCost = slices.Clone(w.chosen), w.spent
			continue
		}
		for _, e := range w.open {
			w.weight[e]++
			for _, s := range p.holders[e] {
				w.stake[s]++
			}
			w.work += len(p.holders[e])
		}
		added = w.mostWanted(w.open[rng.IntN(len(w.open))])
		w.add(added)
	}
	return best
}

// compare orders sets by stake for their cost.
func (w *walk) compare(a, b int) int { return w.stake[a]*w.sets[b].Cost - w.stake[b]*w.sets[a].Cost }

func (w *walk) leastMissed(spare int) int {
	pick := w.chosen[0]
	for _, s := range w.chosen[1:] {
		if c := w.compare(s, pick); s != spare && (pick == spare || c < 0 || c == 0 && w.moved[s] < w.moved[pick]) {
			pick = s
		}
	}
	w.work += len(w.chosen)
	return pick
}

// mostWanted avoids a set that has only just left.
func (w *walk) mostWanted(element int) int {
	pick := w.holders[element][0]
	for _, s := range w.holders[element][1:] {
		c := w.compare(s, pick)
		if w.moved[s] != w.step && (w.moved[pick] == w.step || c > 0 || c == 0 && w.moved[s] < w.moved[pick]) {
			pick = s
		}
	}
	return pick
}

func (w *walk) add(s int) {
	w.chosen, w.spent = append(w.chosen, s), w.spent+w.sets[s].Cost
	w.move(s, 1)
	w.open = slices.DeleteFunc(w.open, func(e int) bool { return w.covers[e] > 0 })
}

func (w *walk) remove(s int) {
	at := slices.Index(w.chosen, s)
	w.chosen, w.spent = slices.Delete(w.chosen, at, at+1), w.spent-w.sets[s].Cost
	w.move(s, -1)
	for _, e := range w.sets[s].Elements {
		if w.covers[e] == 0 {
			w.open = append(w.open, e)
		}
	}
}

// move lets s join (1) or leave (-1), and brings the other sets' stakes up to date.
func (w *walk) move(s, direction int) {
	w.in[s], w.moved[s] = direction > 0, w.step
	for _, e := range w.sets[s].Elements {
		others := min(w.covers[e], w.covers[e]+direction)
		w.covers[e] += direction
		for _, other := range w.holders[e] {
			if other != s && (others == 0 || others == 1 && w.in[other]) {
				w.stake[other] -= direction * w.weight[e]
			}
		}
		w.work += len(w.holders[e])
	}
}
