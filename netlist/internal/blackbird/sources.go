package blackbird

import (
	"slices"

	"benchgen/internal/diag"
	"benchgen/internal/numeric/partition"
)

// origin is what a wire's light has been through. A step leaves all its wires at the latest origin among them.
type origin int

const (
	vacuum   origin = iota
	single          // one source, turned, squeezed and shifted, which the emitter merges
	prepared        // Gaussian light in fixed optics, with any displacements
	unknown         // an input, or light behind a gate that is not Gaussian or an angle that follows an outcome
)

// survey drops the passive steps that act on vacuum, and marks the squeezing of prepared light.
// It lists the lines of that which does not act on vacuum.
func survey(steps []step, wires int) (kept []step, inLine []bool, lines []int) {
	origins := make([]origin, wires)
	for _, s := range steps {
		latest := vacuum
		for _, wire := range s.wires {
			latest = max(latest, origins[wire])
		}
		lit := latest != vacuum
		switch {
		case !lit && (s.action == turn || s.action == split || s.action == lose):
			continue
		case s.action == admit || s.action == sharpen || s.action == bend || s.driven():
			latest = unknown
		case len(s.wires) > 1 || s.action == lose:
			latest = max(latest, prepared)
		default:
			latest = max(latest, single)
		}
		for _, wire := range s.wires {
			origins[wire] = latest
		}
		squeezes := s.action == transform && latest == prepared
		kept, inLine = append(kept, s), append(inLine, squeezes)
		if squeezes && lit {
			lines = append(lines, s.line)
		}
	}
	return kept, inLine, lines
}

// squeezeAtSources replaces each squeezing of prepared light, and all the steps that lead to it, by squeezers and a mesh
// that make the same state. Displacements come out behind those. Every other step stays as it was written.
// It returns the lines of that squeezing.
func (s *sheet) squeezeAtSources(file string) (lines []int, err error) {
	steps, replaced, lines := survey(s.take(), s.wires)
	groups := partition.New(s.wires)
	last := map[int]int{} // of the steps on a wire that are replaced
	for i, st := range slices.Backward(steps) {
		leads := slices.ContainsFunc(st.wires, func(wire int) bool { _, needed := last[wire]; return needed })
		replaced[i] = replaced[i] || leads
		for _, wire := range st.wires {
			if replaced[i] {
				last[wire] = max(last[wire], i)
				groups.Join(wire, st.wires[0])
			}
		}
	}
	var rest sheet
	var lost []int
	l := newLight(func() int {
		lost = append(lost, s.newWire())
		return lost[len(lost)-1]
	})
	lostBy := map[int][]int{}
	for i, st := range steps {
		if !replaced[i] {
			rest.steps = append(rest.steps, st)
			continue
		}
		lost, rest.line = nil, st.line
		l.follow(st)
		if err := checkSize(s, l, st); err != nil {
			return nil, diag.Place(err, file, st.line)
		}
		lostBy[st.wires[0]] = append(lostBy[st.wires[0]], lost...)
		for _, wire := range st.wires {
			if last[wire] == i {
				rest.shift(wire, l.shifts[wire])
			}
		}
	}
	for _, wires := range groups.Sets() {
		if _, isReplaced := last[wires[0]]; !isReplaced {
			continue
		}
		var dumped []int
		s.line = 0
		for _, wire := range wires {
			dumped, s.line = append(dumped, lostBy[wire]...), max(s.line, steps[last[wire]].line)
		}
		if err := s.source(l, wires, dumped); err != nil {
			return nil, diag.Place(err, file, s.line)
		}
	}
	s.steps = append(s.steps, rest.steps...)
	return lines, nil
}

// source makes the state that some wires hold together with the light that they have lost.
func (s *sheet) source(l *light, wires, dumped []int) error {
	const mostEntangled = 128
	all := slices.Concat(wires, dumped)
	if len(all) > mostEntangled {
		return diag.New("moving this squeezing to the sources takes a mesh of %d beams, the lost ones included, and the limit is %d", len(all), mostEntangled).
			Fix("squeeze each mode where it is prepared")
	}
	matrix := l.matrix(all)
	if err := checkStretch(largest(matrix)); err != nil {
		return err
	}
	if err := s.prepare(matrix, all); err != nil {
		return err
	}
	for _, wire := range dumped {
		s.add(step{action: discard}, wire)
	}
	return nil
}
