package meshfit

import "slices"

// loop is an interferometer within the mesh: two arms of beams, each from the splitter where they meet back to that where they part.
type loop [2][]int

// cell is the smallest loop that ends at a splitter. It is nil where no one input lights both of its ports.
func (m *Mesh) cell(k int) *loop {
	// Going back through the splitters, each learns which of the two ports it feeds.
	feeds, start := map[int]int{}, none
	for port, b := range m.splitters[k].in {
		feeds[m.beams[b].from] |= 1 << port
	}
	for earlier := k - 1; earlier >= 0 && start == none; earlier-- {
		if feeds[earlier] == 3 {
			start = earlier
		}
		for _, b := range m.splitters[earlier].in {
			if feeds[earlier] != 0 && m.beams[b].lit {
				feeds[m.beams[b].from] |= feeds[earlier]
			}
		}
	}
	if start == none {
		return nil
	}
	fed := map[int]bool{start: true}
	for later := start + 1; later < k; later++ {
		in := m.splitters[later].in
		fed[later] = fed[m.beams[in[0]].from] || fed[m.beams[in[1]].from]
	}
	var l loop
	for port, b := range m.splitters[k].in {
		l[port] = []int{b}
		for m.beams[b].from != start { // each arm keeps to the side of the other
			b = m.either(m.splitters[m.beams[b].from].in, 1-port, func(b *beam) bool { return fed[b.from] })
			l[port] = append(l[port], b)
		}
	}
	return &l
}

// anyLoop walks back from both ports of a splitter at random, and is nil if the two walks do not meet.
func (s *survey) anyLoop(k int) *loop {
	l := loop{{s.splitters[k].in[0]}, {s.splitters[k].in[1]}}
	for {
		first, second := s.beams[last(l[0])].from, s.beams[last(l[1])].from
		switch {
		case first == none || second == none:
			return nil
		case first == second:
			return &l
		}
		arm := 0
		if second > first {
			arm = 1
		}
		l[arm] = append(l[arm], s.either(s.splitters[max(first, second)].in, s.random.IntN(2), isLit))
	}
}

func last(beams []int) int { return beams[len(beams)-1] }

// member is a phase shifter in a loop. Its side is 1 in the first arm, and -1 in the second.
type member struct {
	device int
	side   float64
}

// members start with the one that is nearest to the loop's end.
func (m *Mesh) members(l *loop) (all []member) {
	for arm, beams := range l {
		for _, b := range beams {
			for _, k := range m.beams[b].shifters {
				all = append(all, member{k, float64(1 - 2*arm)})
			}
		}
	}
	slices.SortFunc(all, func(a, b member) int { return b.device - a.device })
	return all
}

// around is the route through both arms. Its first two beams are those before and behind the loop.
func (m *Mesh) around(l *loop) *route {
	before := m.either(m.splitters[m.beams[last(l[0])].from].in, 0, isLit)
	r := m.through(before, m.either(m.splitters[m.beams[l[0][0]].to].out, 0, isSeen))
	r.beams = slices.Concat(r.beams, l[0], l[1])
	return r
}

// along is the amplitude on one arm, from the beam before the loop to that behind it.
func (s *state) along(r *route, arm []int) complex128 {
	amplitude, later := complex128(1), r.beams[1]
	for _, b := range append(slices.Clone(arm), r.beams[0]) {
		k := s.beams[b].to
		matrix := [2][2]complex128{{s.bar[k], complex(-real(s.cross[k]), imag(s.cross[k]))}, {s.cross[k], complex(real(s.bar[k]), -imag(s.bar[k]))}}
		amplitude *= matrix[s.beams[later].fromPort][s.beams[b].toPort] * s.passes[b]
		later = b
	}
	return amplitude
}
