package meshfit

import (
	"math"
	"math/cmplx"
	"slices"
)

// families joins the phase shifters whose directions are known against each other. Powers are the same for a mesh and
// its complex conjugate, so they cannot tell which way a whole family turns.
type families struct {
	head []int
	sign []float64 // against the head
}

func newFamilies(count int) *families {
	f := &families{sign: slices.Repeat([]float64{1}, count)}
	for k := range count {
		f.head = append(f.head, k)
	}
	return f
}

// join records the product of two shifters' signs.
func (f *families) join(a, b int, product float64) {
	from, turn := f.head[b], product*f.sign[a]*f.sign[b]
	for k := range f.head {
		if f.head[k] == from {
			f.head[k], f.sign[k] = f.head[a], turn*f.sign[k]
		}
	}
}

// swept is a loop whose power was a + b cos(rate (setting - resting) + phase) while its first member varied.
type swept struct {
	loop     *loop
	members  []member
	settings []float64
	phase    float64
}

// findShifters gives each phase shifter its direction, and a scale and an offset that put every cell near its true phase.
func (s *survey) findShifters() (unsure int, err error) {
	s.rest(false)
	f := newFamilies(len(s.Devices))
	var cells []swept
	for k := range s.splitters {
		l := s.cell(k)
		if l == nil || s.members(l) == nil {
			continue
		}
		cell, err := s.sweepLoop(l, true)
		if err != nil {
			return 0, err
		}
		cells = append(cells, cell)
		if err := s.link(cell, f); err != nil {
			return 0, err
		}
	}
	if err := s.linkCells(f); err != nil {
		return 0, err
	}
	unsure, err = s.orient(f)
	if err == nil {
		s.solveOffsets(cells)
	}
	return unsure, err
}

// sweepLoop measures a loop's phase. A wide sweep also gives the size of its first member's scale.
func (s *survey) sweepLoop(l *loop, wide bool) (swept, error) {
	const widePoints, wideTurns, rates, mostStretch = 7, 1.1, 25, 0.3
	w := swept{loop: l, members: s.members(l), settings: s.steer(s.around(l))}
	for _, each := range w.members {
		s.internal[each.device] = true
	}
	if !wide {
		phase, err := s.loopPhase(w, w.settings)
		w.phase = phase
		return w, err
	}
	device := w.members[0].device
	values := s.Devices[device].window(s.resting[device], 2*math.Pi*wideTurns, widePoints)
	powers, err := s.sweepOn("Phase", s.around(l), w.settings, device, values)
	if err != nil {
		return w, err
	}
	least := math.Inf(1)
	for i := range rates {
		rate := 1 + mostStretch*(2*float64(i)/(rates-1)-1)
		if z, misfit := fringe(values, powers, rate); misfit < least {
			least, s.Scale[device], w.phase = misfit, rate, cmplx.Phase(z)+rate*s.resting[device]
		}
	}
	return w, nil
}

func (s *survey) loopPhase(w swept, settings []float64) (float64, error) {
	const points = 3
	device := w.members[0].device
	values := s.Devices[device].window(s.resting[device], 2*math.Pi*(points-1)/points, points)
	powers, err := s.sweepOn("Direction", s.around(w.loop), settings, device, values)
	if err != nil {
		return 0, err
	}
	z, _ := fringe(values, powers, s.Scale[device])
	return cmplx.Phase(z) + s.Scale[device]*s.resting[device], nil
}

// link moves each member of another family by a quarter turn, and sees which way the first member's fringe goes.
func (s *survey) link(w swept, f *families) error {
	first := w.members[0]
	for _, other := range w.members[1:] {
		if f.head[other.device] == f.head[first.device] {
			continue
		}
		settings, step := slices.Clone(w.settings), math.Pi/2
		if d := s.Devices[other.device]; d.High-settings[other.device] < min(step, settings[other.device]-d.Low) {
			step = -step
		}
		settings[other.device] = s.Devices[other.device].clamp(settings[other.device] + step)
		phase, err := s.loopPhase(w, settings)
		if err != nil {
			return err
		}
		f.join(first.device, other.device, math.Copysign(1, math.Sin(phase-w.phase)*step*first.side*other.side))
	}
	return nil
}

// linkCells joins the families of cells that share no phase shifter, by the shortest loops that it finds around several.
func (s *survey) linkCells(f *families) error {
	const walks = 40 // from each splitter
	var loops []*loop
	for k := range s.splitters {
		for range walks {
			if l := s.anyLoop(k); l != nil {
				loops = append(loops, l)
			}
		}
	}
	slices.SortStableFunc(loops, func(a, b *loop) int { return len(a[0]) + len(a[1]) - len(b[0]) - len(b[1]) })
	for _, l := range loops {
		members := s.members(l)
		if !slices.ContainsFunc(members, func(each member) bool { return f.head[each.device] != f.head[members[0].device] }) {
			continue
		}
		w, err := s.sweepLoop(l, false)
		if err == nil {
			err = s.link(w, f)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// orient turns each family the right way. Without a reference beam, that is the way which most of its members are stated to turn.
// It returns how many members of families then turn the other way, which casts doubt on the statement.
func (s *survey) orient(f *families) (unsure int, err error) {
	votes, ways := make([]float64, len(s.Devices)), make([]float64, len(s.Devices))
	for k := range s.Devices {
		votes[f.head[k]] += f.sign[k]
	}
	for i := range s.beams {
		for _, k := range s.beams[i].shifters {
			head := f.head[k]
			switch {
			case ways[head] != 0:
			case s.lab.Referenced():
				rate, err := s.referencedRate(i, k)
				if err != nil {
					return 0, err
				}
				ways[head] = math.Copysign(1, rate*f.sign[k])
				if !s.internal[k] {
					s.Scale[k] = math.Abs(rate)
				}
			default:
				ways[head] = math.Copysign(1, votes[head])
			}
			s.Scale[k] *= ways[head] * f.sign[k]
			if s.Scale[k] < 0 && !s.lab.Referenced() {
				unsure++
			}
		}
	}
	return unsure, nil
}

// solveOffsets meets the cells' phases one by one, each with a shifter that lies in no cell which has been met before.
func (s *survey) solveOffsets(cells []swept) {
	uses := make([]int, len(s.Devices))
	for _, cell := range cells {
		for _, each := range cell.members {
			uses[each.device]++
		}
	}
	type step struct {
		cell swept
		by   member
	}
	var steps []step
	alone := func(each member) bool { return uses[each.device] == 1 }
	for cells = slices.Clone(cells); len(cells) > 0; {
		// Where no cell has a shifter of its own, one is met by the others being so.
		i := max(0, slices.IndexFunc(cells, func(cell swept) bool { return slices.ContainsFunc(cell.members, alone) }))
		if own := slices.IndexFunc(cells[i].members, alone); own >= 0 {
			steps = append(steps, step{cells[i], cells[i].members[own]})
		}
		for _, each := range cells[i].members {
			uses[each.device]--
		}
		cells = slices.Delete(cells, i, i+1)
	}
	at := s.newState()
	for _, each := range slices.Backward(steps) {
		cell, first, r := each.cell, each.cell.members[0], s.around(each.cell.loop)
		at.set(s.Model, s.anglesAt(cell.settings))
		modelled := cmplx.Phase(at.along(r, cell.loop[0]) * cmplx.Conj(at.along(r, cell.loop[1])))
		measured := math.Copysign(1, first.side*s.Scale[first.device]) * cell.phase
		s.Offset[each.by.device] += each.by.side * math.Remainder(measured-modelled, 2*math.Pi)
	}
}
