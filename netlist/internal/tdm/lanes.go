package tdm

// lanes gives each mode its tick in the train. Groups of modes that never meet take turns, so that they can
// share loops which are as many bins long as there are groups.
func (c *circuit) lanes() (ticks []int, count int) {
	group := make([]int, len(c.modes))
	for mode := range group {
		group[mode] = mode
	}
	rests := make([]bool, len(c.modes))
	for _, u := range c.units {
		for _, p := range u.pulses {
			rests[p.mode] = rests[p.mode] || p.rests()
			for _, x := range p.visits {
				other := p
				if p.ancilla != nil {
					other = p.visits[0].host
				}
				join(group, x.host.mode, other.mode)
			}
		}
	}
	lane := map[int]int{}
	for mode, g := range group {
		if _, known := lane[g]; rests[mode] && !known {
			lane[g] = len(lane)
		}
	}
	count = max(len(lane), 1)
	next := 0
	for mode, g := range group {
		if rests[mode] {
			next = align(next, lane[g], count)
		}
		ticks = append(ticks, next)
		next++
	}
	return ticks, count
}

func join(group []int, a, b int) {
	if from, to := group[a], group[b]; from != to {
		for i, g := range group {
			if g == from {
				group[i] = to
			}
		}
	}
}

// align returns the first tick from earliest on that equals phase modulo period.
func align(earliest, phase, period int) int {
	return earliest + ((phase-earliest)%period+period)%period
}
