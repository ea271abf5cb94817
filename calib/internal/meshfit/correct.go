package meshfit

import (
	"math"
	"math/cmplx"
	"slices"
)

// goal rates a model's angles by the matrix fidelity. Its variables are those angles, and then a phase for each input and output.
type goal struct {
	*Model
	wanted [][]complex128
	size   float64 // the sum of its squares
	// free is set where the phases of the inputs and outputs are not known, and so are taken as they suit best.
	free bool
	held []bool // devices that keep their angles
	at   *state
}

func (m *Model) newGoal(free bool) *goal {
	ideal := m.NewModel()
	for i := range m.beams {
		ideal.Gain[i] = -m.beams[i].gain
	}
	g := &goal{Model: m, free: free, held: make([]bool, len(m.Devices)), at: m.newState()}
	g.wanted = g.at.set(ideal, m.designed()).matrix()
	for _, row := range g.wanted {
		for _, a := range row {
			g.size += power(a)
		}
	}
	return g
}

func (g *goal) variables(angles []float64) []float64 {
	return append(slices.Clone(angles), make([]float64, len(g.Inputs)+len(g.Outputs))...)
}

// rate returns the fidelity and the power that passes. It writes the slopes of minus the first, plus byPower times those of the second.
func (g *goal) rate(values, slopes []float64, byPower func(passed float64) float64) (fidelity, passed float64) {
	n, inputs := len(g.Devices), len(g.Inputs)
	at := g.at.set(g.Model, values[:n])
	turned := make([]complex128, len(values)-n)
	for i, phase := range values[n:] {
		turned[i] = cmplx.Rect(1, phase)
	}
	weight := func(input, output int) complex128 {
		return cmplx.Conj(g.wanted[input][output]) * turned[input] * turned[inputs+output]
	}
	var overlap complex128
	for input, row := range at.matrix() {
		for output, a := range row {
			overlap, passed = overlap+weight(input, output)*a, passed+power(a)
		}
	}
	fidelity = power(overlap) / (g.size * passed)
	clear(slopes)
	byOverlap, bySize := -2*cmplx.Conj(overlap)/complex(g.size*passed, 0), complex(2*(fidelity/passed+byPower(passed)), 0)
	for input := range inputs {
		at.send(input)
		for output, b := range g.leaving {
			at.pull[b] = byOverlap*weight(input, output) + bySize*cmplx.Conj(at.light[b])
			if g.free {
				slope := -imag(byOverlap * weight(input, output) * at.light[b])
				slopes[n+input] += slope
				slopes[n+inputs+output] += slope
			}
		}
		at.pullBack()
	}
	at.slopes(slopes[:n], g.view(make([]float64, len(g.all))))
	return fidelity, passed
}

// improve varies all that is not held. It gives up no light for fidelity, and moves nothing without need.
func (g *goal) improve(values []float64) (fidelity float64) {
	const steps, byLight, byMove = 400, 1, 1e-6
	start, plain := slices.Clone(values), func(float64) float64 { return 0 }
	_, passedAtStart := g.rate(values, make([]float64, len(values)), plain)
	minimise(values, steps, func(values, slopes []float64) float64 {
		fidelity, passed := g.rate(values, slopes, func(passed float64) float64 { return byLight * math.Log(passed/passedAtStart) / passed })
		cost := 1 - fidelity + byLight*math.Pow(math.Log(passed/passedAtStart), 2)/2
		for k := range g.Devices {
			cost += byMove * (values[k] - start[k]) * (values[k] - start[k]) / 2
			slopes[k] += byMove * (values[k] - start[k])
			if g.held[k] {
				slopes[k] = 0
			}
		}
		return cost
	})
	fidelity, _ = g.rate(values, make([]float64, len(values)), plain)
	return fidelity
}

// Fidelity is that of some settings. With free, it is the best for any phases of the inputs and outputs.
func (m *Model) Fidelity(settings []float64, free bool) float64 {
	g := m.newGoal(free)
	g.held = slices.Repeat([]bool{true}, len(m.Devices))
	return g.improve(g.alignOuter(g.variables(m.anglesAt(settings))))
}

// WithEqualLosses is the fidelity that the settings would give if no beam lost any light.
func (r *Result) WithEqualLosses(free bool) float64 {
	lossless := r.clone()
	for i := range r.beams {
		lossless.Gain[i] = -r.beams[i].gain
	}
	return lossless.Fidelity(r.Settings, free)
}

// Uncorrectable counts the splitters that have light at both inputs, and a phase shifter at neither.
func (m *Mesh) Uncorrectable() (count int) {
	for _, each := range m.splitters {
		first, second := &m.beams[each.in[0]], &m.beams[each.in[1]]
		if first.lit && second.lit && first.shifters == nil && second.shifters == nil {
			count++
		}
	}
	return count
}

// alignOuter gives free phases a start, by fitting those of the outputs and the inputs in turn.
func (g *goal) alignOuter(values []float64) []float64 {
	const rounds = 20
	if !g.free {
		return values
	}
	n, inputs := len(g.Devices), len(g.Inputs)
	got, phases := g.at.set(g.Model, values[:n]).matrix(), values[n:]
	for round := range 2 * rounds {
		sums := make([]complex128, len(phases))
		for input, row := range got {
			for output, a := range row {
				own, other := inputs+output, input
				if round%2 == 1 {
					own, other = other, own
				}
				if round > 0 || input == 0 || sums[own] == 0 { // one input alone sets the first guess
					sums[own] += cmplx.Conj(g.wanted[input][output]) * a * cmplx.Rect(1, phases[other])
				}
			}
		}
		for i, sum := range sums {
			if sum != 0 {
				phases[i] = -cmplx.Phase(sum)
			}
		}
	}
	return values
}

// local corrects each splitter by itself: its angle restores its ratio, and the shifter before it takes up the phases that the leaks add.
func (m *Model) local() []float64 {
	angles, excess := m.designed(), slices.Clone(m.Phase)
	takeUp := func(b int, wanted float64) bool {
		shifters := m.beams[b].shifters
		if shifters != nil {
			angles[shifters[0]] += math.Remainder(wanted-excess[b], 2*math.Pi)
			excess[b] = wanted
		}
		return shifters != nil
	}
	for _, each := range m.splitters {
		k := each.device
		sin, cos := math.Sincos(angles[k])
		least, most := math.Pow(math.Sin(m.Cross[k]), 2), math.Pow(math.Cos(m.Bar[k]), 2)
		crossing := max(0, min(1, (sin*sin-least)/(most-least)))
		angles[k] += math.Remainder(math.Atan2(math.Copysign(math.Sqrt(crossing), sin), math.Copysign(math.Sqrt(1-crossing), cos))-angles[k], 2*math.Pi)
		bar, cross := m.amplitudes(k, angles[k])
		barPhase, crossPhase := cmplx.Phase(bar*complex(math.Copysign(1, cos), 0)), cmplx.Phase(cross*complex(math.Copysign(1, sin), 0))
		common := excess[each.in[1]]
		if !m.beams[each.in[1]].lit || m.beams[each.in[0]].lit && !takeUp(each.in[0], common-barPhase-crossPhase) {
			common = excess[each.in[0]] + barPhase + crossPhase
			takeUp(each.in[1], common)
		}
		excess[each.out[0]] += common - crossPhase
		excess[each.out[1]] += common - barPhase
	}
	for _, b := range m.leaving {
		takeUp(b, 0)
	}
	return angles
}

// correct returns the settings that come nearest to the design's matrix. Devices that are not known keep the design's.
func (m *Model) correct(known []bool, free bool) []float64 {
	var best []float64
	most := math.Inf(-1)
	for _, start := range [][]float64{m.designed(), m.local()} {
		g := m.newGoal(free)
		for k, d := range m.Devices {
			if !known[k] {
				start[k], g.held[k] = m.Angle(k, d.Design), true
			}
		}
		values, settings := g.alignOuter(g.variables(start)), make([]float64, len(m.Devices))
		for again := true; again; {
			fidelity := g.improve(values)
			again = g.holdUnreachable(values, settings)
			if !again && (fidelity > most || best == nil) {
				best, most = settings, fidelity
			}
		}
	}
	return best
}

// holdUnreachable finds the settings, holds each device that has run out of range at its end, and reports whether any had.
func (g *goal) holdUnreachable(values, settings []float64) (found bool) {
	const rounding = 1e-9
	for k := range g.Devices {
		settings[k] = g.settingFor(k, values[k], 2*math.Pi)
		if reached := g.Angle(k, settings[k]); !g.held[k] && math.Abs(math.Remainder(reached-values[k], 2*math.Pi)) > rounding {
			values[k], g.held[k], found = reached, true, true
		}
	}
	return found
}
