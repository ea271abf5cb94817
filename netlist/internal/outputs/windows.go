package outputs

import (
	"math"
	"math/cmplx"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/integrate/quad"

	"benchgen/internal/ancilla/herald"
	"benchgen/internal/ancilla/state"
	"benchgen/netlist/internal/sim"
)

// window keeps the shots in which a quadrature lies within a reach of 0.
type window struct {
	quadrature int
	reach      float64
}

// keptStates are the outputs' states in the shots that the windows keep, where the bench is linear but for those.
// Each is a mixture of the states that single readings leave. It is nil where it cannot be had.
func keptStates(b sim.Setup, faults sim.Faults) []*state.State {
	_, outputs := b.Target.Size()
	states := make([]*state.State, outputs)
	if outputs > mostStates || !linear(b.Unwindowed(), faults) {
		return states
	}
	l, err := carry(b, faults, false)
	if err != nil || l.given {
		return states
	}
	var windows []window
	for i := range b.Program.Outcomes {
		if width := b.Program.WindowOf(i); width != 0 {
			windows = append(windows, window{l.readings[i], width})
		}
	}
	for k := range states {
		states[k] = l.keptState(k, windows)
	}
	return states
}

// keptState takes ever more readings within each window, until the mixture stands still.
func (l *light) keptState(output int, windows []window) *state.State {
	const fewestPoints, mostReadings, settled = 3, 200, 1e-4
	var coarse *mixture
	for points := fewestPoints; math.Pow(float64(points), float64(len(windows))) <= mostReadings; points *= 2 {
		fine := &mixture{}
		if !l.mixOver(fine, l.Gaussian, output, windows, points, 1) || !(fine.weight > 0) {
			return nil
		}
		if coarse != nil && fine.distance(coarse) < settled {
			return fine.state()
		}
		coarse = fine
	}
	return nil
}

// mixOver adds the state for each of some readings of the first window, and within that of the others. It reports whether it had them all.
func (l *light) mixOver(m *mixture, g *herald.Gaussian, output int, windows []window, points int, weight float64) bool {
	const spreads = 12 // counted photons widen a reading
	if len(windows) == 0 {
		heralded, err := herald.StateOf(g, l.outputs[output:output+1], l.counters)
		if err == nil {
			m.add(heralded.Density.Elements, heralded.Density.Cutoff, weight*heralded.Probability)
		}
		return err == nil
	}
	q := windows[0].quadrature
	variance := g.Row(q)[q]
	reach := min(windows[0].reach, math.Abs(g.Mean[q])+spreads*math.Sqrt(variance))
	readings, weights := make([]float64, points), make([]float64, points)
	quad.Legendre{}.FixedLocations(readings, weights, -reach, reach)
	for i, reading := range readings {
		offset := reading - g.Mean[q]
		density := math.Exp(-offset*offset/(2*variance)) / math.Sqrt(variance)
		if !l.mixOver(m, given(g, q, reading), output, windows[1:], points, weight*weights[i]*density) {
			return false
		}
	}
	return true
}

// given is the light in the shots in which a quadrature reads a value.
func given(g *herald.Gaussian, q int, reading float64) *herald.Gaussian {
	left, shared := herald.NewGaussian(len(g.Mean)/2), g.Row(q)
	floats.AddScaledTo(left.Mean, g.Mean, (reading-g.Mean[q])/shared[q], shared)
	for i := range g.Mean {
		floats.AddScaledTo(left.Row(i), g.Row(i), -shared[i]/shared[q], shared)
	}
	return left
}

// mixture sums weighted density matrices of one mode, whatever their sizes.
type mixture struct {
	rows   [][]complex128
	weight float64
}

func (m *mixture) add(matrix []complex128, levels int, weight float64) {
	for len(m.rows) < levels {
		m.rows = append(m.rows, nil)
	}
	for i := range m.rows {
		m.rows[i] = append(m.rows[i], make([]complex128, len(m.rows)-len(m.rows[i]))...)
	}
	for at, value := range matrix {
		m.rows[at/levels][at%levels] += complex(weight, 0) * value
	}
	m.weight += weight
}

func (m *mixture) at(i, j int) complex128 {
	if max(i, j) >= len(m.rows) {
		return 0
	}
	return m.rows[i][j] / complex(m.weight, 0)
}

// distance is the largest difference between the elements of two density matrices.
func (m *mixture) distance(other *mixture) (largest float64) {
	levels := max(len(m.rows), len(other.rows))
	for i := range levels {
		for j := range levels {
			largest = max(largest, cmplx.Abs(m.at(i, j)-other.at(i, j)))
		}
	}
	return largest
}

func (m *mixture) state() *state.State {
	var matrix []complex128
	for i := range m.rows {
		for j := range m.rows {
			matrix = append(matrix, m.at(i, j))
		}
	}
	return state.Trusted(1, matrix)
}
