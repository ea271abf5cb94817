package meshfit

import (
	"math"
	"math/cmplx"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/diff/fd"
	"gonum.org/v1/gonum/floats"
)

// faulty is a rectangle of splitters, with a phase shifter on each one's first input and on each output, and random faults.
func faulty(modes int) *Model {
	m, random, on := &Mesh{}, rand.New(rand.NewPCG(1, 2)), make([]int, modes)
	start := func(from, port int) int {
		m.beams = append(m.beams, beam{from: from, fromPort: port, to: none, input: none, output: none, lit: true, seen: true})
		return len(m.beams) - 1
	}
	device := func(splits bool) int {
		m.Devices = append(m.Devices, Device{Splits: splits, Design: 0.3 + random.Float64(), Low: -4, High: 4})
		return len(m.Devices) - 1
	}
	for k := range on {
		on[k] = start(none, 0)
		m.Inputs, m.entering, m.beams[on[k]].input = append(m.Inputs, k), append(m.entering, on[k]), k
	}
	for column := range modes {
		for k := column % 2; k+1 < modes; k += 2 {
			m.beams[on[k]].shifters = []int{device(false)}
			s := splitter{device: device(true)}
			for port := range 2 {
				s.in[port], m.beams[on[k+port]].to, m.beams[on[k+port]].toPort = on[k+port], len(m.splitters), port
				on[k+port] = start(len(m.splitters), port)
				s.out[port] = on[k+port]
			}
			m.splitters = append(m.splitters, s)
		}
	}
	for k, b := range on {
		m.Outputs, m.leaving, m.beams[b].output, m.beams[b].shifters = append(m.Outputs, k), append(m.leaving, b), k, []int{device(false)}
	}
	model := m.NewModel()
	for i := range model.all {
		model.all[i] += 0.2 * (random.Float64() - 0.5)
	}
	return model
}

func TestSlopesAreThoseOfTheCosts(t *testing.T) {
	m := faulty(3)
	settings, central := m.designed(), &fd.Settings{Formula: fd.Central}
	f := m.newMisfits([]record{{settings, [][]int{{0, 2}, {1}, {0, 1, 2}}, [][]float64{{0.2, 0.5}, {0.1}, {0.4, 0.3, 0.3}}}})
	gradient := m.view(make([]float64, len(m.all)))
	f.cost(m, gradient)
	want := fd.Gradient(nil, func(values []float64) float64 {
		cost, _ := f.cost(m.view(values), m.clone())
		return cost
	}, m.all, central)
	if !floats.EqualApprox(gradient.all, want, 1e-7) {
		t.Errorf("the misfit's slopes are %.4g, not %.4g", gradient.all, want)
	}

	g, byPower := m.newGoal(true), func(float64) float64 { return 0.3 }
	values := g.variables(settings)
	slopes := make([]float64, len(values))
	want = fd.Gradient(nil, func(values []float64) float64 {
		fidelity, passed := g.rate(values, slopes, byPower)
		return 0.3*passed - fidelity
	}, values, central)
	g.rate(values, slopes, byPower)
	if !floats.EqualApprox(slopes, want, 1e-7) {
		t.Errorf("the fidelity's slopes are %.4g, not %.4g", slopes, want)
	}
}

func TestEachSplitterIsCorrectedExactly(t *testing.T) {
	m := faulty(5)
	clear(m.Gain)
	g := m.newGoal(false)
	fidelity, _ := g.rate(g.variables(m.local()), g.variables(m.designed()), func(float64) float64 { return 0 })
	if math.Abs(fidelity-1) > 1e-12 {
		t.Errorf("a lossless mesh is corrected to %v", fidelity)
	}
}

func TestRegaugingChangesNoElement(t *testing.T) {
	m := faulty(4)
	matrix := func() [][]complex128 { return m.newState().set(m, m.anglesAt(m.designed())).matrix() }
	before := matrix()
	m.regauge()
	for i, row := range matrix() {
		for j, a := range row {
			if cmplx.Abs(a-before[i][j]) > 1e-12 {
				t.Errorf("element %d, %d went from %v to %v", i, j, before[i][j], a)
			}
		}
	}
	if left := floats.Norm(m.Phase, 1); left > 1e-12 {
		t.Errorf("%g rad are left on the beams", left)
	}
}

// Of the splitters of N modes, all but N - 1 close a cell, which has two beams in each arm, or at an edge one in either.
func TestCellsAreTheSmallestLoops(t *testing.T) {
	m, cells := faulty(6), 0
	for k := range m.splitters {
		if l := m.cell(k); l != nil {
			cells++
			if size := len(l[0]) + len(l[1]); size < 3 || size > 4 {
				t.Errorf("splitter %d closes %v", k, *l)
			}
		}
	}
	if cells != 15-5 {
		t.Errorf("%d cells", cells)
	}
}
