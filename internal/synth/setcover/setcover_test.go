package setcover

import (
	"math"
	"math/bits"
	"math/rand/v2"
	"slices"
	"testing"
)

func costOf(n int, sets []Set, chosen []int) int {
	covered, cost := make([]bool, n), 0
	for _, s := range chosen {
		cost += sets[s].Cost
		for _, e := range sets[s].Elements {
			covered[e] = true
		}
	}
	if slices.Contains(covered, false) {
		return math.MaxInt
	}
	return cost
}

func TestSmallProblemsAreSolvedExactly(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for range 100 {
		n, sets := 1+rng.IntN(12), make([]Set, 11)
		for e := range n {
			for _, s := range rng.Perm(len(sets))[:1+rng.IntN(3)] {
				sets[s].Elements = append(sets[s].Elements, e)
			}
		}
		for s := range sets {
			sets[s].Cost = 1 + rng.IntN(4)
		}
		least := math.MaxInt
		for mask := range 1 << len(sets) {
			var chosen []int
			for s := range sets {
				if mask>>s&1 == 1 {
					chosen = append(chosen, s)
				}
			}
			least = min(least, costOf(n, sets, chosen))
		}
		if got := costOf(n, sets, Solve(n, sets)); got != least {
			t.Errorf("%v costs %d, and the least is %d", sets, got, least)
		}
	}
}

// The fewest subsets of k-1 of n things that leave no subset of k without one are Turan's numbers.
func TestSearchFindsTuranNumbers(t *testing.T) {
	for _, c := range []struct{ n, k, want int }{{8, 3, 12}, {8, 4, 20}, {8, 5, 14}, {8, 6, 11}, {9, 4, 30}} {
		index := map[uint]int{}
		for mask := range uint(1) << c.n {
			if bits.OnesCount(mask) == c.k {
				index[mask] = len(index)
			}
		}
		var sets []Set
		for mask := range uint(1) << c.n {
			set := Set{Cost: 1}
			for i := 0; i < c.n && bits.OnesCount(mask) == c.k-1; i++ {
				if e, ok := index[mask|1<<i]; ok {
					set.Elements = append(set.Elements, e)
				}
			}
			sets = append(sets, set)
		}
		if got := costOf(len(index), sets, Solve(len(index), sets)); got != c.want {
			t.Errorf("%+v: %d", c, got)
		}
	}
}
