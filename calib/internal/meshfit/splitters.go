package meshfit

import (
	"cmp"
	"math"
	"math/cmplx"
	"slices"

	"gonum.org/v1/gonum/mat"
)

// fringe fits a + Re(z exp(i rate x)) to powers. The misfit is the sum of the squared residuals.
func fringe(x, powers []float64, rate float64) (z complex128, misfit float64) {
	terms := mat.NewDense(len(x), 3, nil)
	for i := range x {
		sin, cos := math.Sincos(rate * x[i])
		terms.SetRow(i, []float64{1, cos, -sin})
	}
	var fitted, residual mat.VecDense
	readings := mat.NewVecDense(len(x), powers)
	if fitted.SolveVec(terms, readings) != nil {
		return 0, math.Inf(1)
	}
	residual.MulVec(terms, &fitted)
	residual.SubVec(&residual, readings)
	return complex(fitted.AtVec(1), fitted.AtVec(2)), mat.Dot(&residual, &residual)
}

// steer returns the resting settings, with the splitters on a route turned to keep the light on it. One at which it parts or meets is half open.
func (s *survey) steer(r *route) []float64 {
	type ports struct{ in, out []int }
	on := map[int]*ports{}
	at := func(k int) *ports {
		if on[k] == nil {
			on[k] = &ports{}
		}
		return on[k]
	}
	for _, i := range r.beams {
		b := &s.beams[i]
		at(b.to).in, at(b.from).out = append(at(b.to).in, b.toPort), append(at(b.from).out, b.fromPort)
	}
	delete(on, none)
	settings := slices.Clone(s.resting)
	for k, p := range on {
		device := s.splitters[k].device
		switch {
		case len(p.in) > 1 || len(p.out) > 1:
			settings[device] = s.settingFor(device, math.Pi/4, math.Pi/2)
		case p.in[0] == p.out[0]:
			settings[device] = s.settingFor(device, 0, math.Pi)
		}
	}
	return settings
}

// rest crosses every splitter, and scatters the signs and phases, so that stray light interferes differently in each pass.
func (s *survey) rest(scatter bool) {
	s.resting = make([]float64, len(s.Devices))
	for k, d := range s.Devices {
		switch {
		case d.Splits:
			s.resting[k] = s.settingFor(k, math.Pi*(float64(s.random.IntN(2))-0.5), math.Pi)
		case scatter:
			s.resting[k] = d.clamp(math.Pi * (2*s.random.Float64() - 1))
		default:
			s.resting[k] = d.clamp(0)
		}
	}
}

// findSplitters finds the two settings at which each splitter crosses. While the others on its route are still off, their stray
// light shifts its fringe; each pass leaves less of that for the next.
func (s *survey) findSplitters() error {
	const leastPasses, mostPasses, settled = 4, 16, 0.25
	// The shifts of the crossings at plus and minus a quarter turn.
	shifts := make([][2]float64, len(s.splitters))
	for pass, calm := 0, 0; pass < mostPasses && (pass < leastPasses || calm < 2); pass++ {
		s.rest(true)
		side, moved := pass%2, 0.0
		for _, k := range s.byInput(pass / 2 % 2) {
			shift, err := s.findCrossing(k, pass/2%2, side)
			if err != nil {
				return err
			}
			moved = max(moved, math.Abs(shift-shifts[k][side]))
			if pass >= 2 && math.Abs(shift-shifts[k][side]) < settled {
				shift = (shift + shifts[k][side]) / 2
			}
			shifts[k][side] = shift
			if pass == 0 {
				shifts[k][1] = shift
			}
			s.setCrossings(s.splitters[k].device, shifts[k])
		}
		calm++
		if moved > settled {
			calm = 0
		}
	}
	return nil
}

func (s *survey) setCrossings(device int, shifts [2]float64) {
	const mostStretch = 0.3
	angle := s.Angle(device, s.resting[device])
	s.Scale[device] = 1 / (1 + max(-mostStretch, min(mostStretch, (shifts[0]-shifts[1])/math.Pi)))
	s.Offset[device] = -s.Scale[device] * (shifts[0] + shifts[1]) / 2
	s.resting[device] = s.settingFor(device, math.Copysign(math.Pi/2, angle), math.Pi)
}

func (s *survey) splitterRoute(k, port int) *route {
	in := s.either(s.splitters[k].in, port, isLit)
	return s.through(in, s.either(s.splitters[k].out, 1-s.beams[in].toPort, isSeen))
}

// byInput orders the splitters from one edge of the mesh, where a route has the fewest rivals.
func (s *survey) byInput(port int) []int {
	var order []int
	inputs := make([]int, len(s.splitters))
	for k := range s.splitters {
		order, inputs[k] = append(order, k), s.splitterRoute(k, port).input*(1-2*port)
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(inputs[a], inputs[b]) })
	return order
}

// findCrossing returns how far from a quarter turn, up or for side 1 down, a splitter's setting is when it crosses.
func (s *survey) findCrossing(k, port, side int) (float64, error) {
	const points = 4
	r, device, quarter := s.splitterRoute(k, port), s.splitters[k].device, math.Pi*(0.5-float64(side))
	centre := (quarter - s.Offset[device]) / s.Scale[device]
	values := s.Devices[device].window(centre, math.Pi*(points-1)/points, points)
	powers, err := s.sweepOn("Splitter", r, s.steer(r), device, values)
	if err != nil {
		return 0, err
	}
	fromCentre := make([]float64, points)
	for i, value := range values {
		fromCentre[i] = value - centre
	}
	z, _ := fringe(fromCentre, powers, 2*s.Scale[device])
	if s.beams[r.beams[0]].toPort == s.beams[r.beams[1]].fromPort { // the route is dark when it crosses
		z = -z
	}
	return math.Remainder(centre-cmplx.Phase(z)/(2*s.Scale[device])-quarter, math.Pi), nil
}
