package blackbird

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"benchgen/internal/input/xbb"
	"benchgen/optics/mesh"
)

// action is what a step does.
type action int

// A wire is one beam. It starts as vacuum, and its last step is one of the last four.
const (
	admit     action = iota // makes it the input of that number
	heat                    // makes it thermal, of that number of photons
	sharpen                 // makes it as narrow in x as the lab's squeezer can
	turn                    // by an angle
	split                   // two wires, by an angle
	transform               // by a symplectic matrix that squeezes
	shift                   // by a formula for x + ip
	lose                    // all but that number of the power
	bend                    // by a gate that is not Gaussian
	read                    // x cos + p sin of an angle
	count                   // photons, as a herald
	discard
	deliver // as the output of that number
)

// step is one action on some wires.
type step struct {
	action
	wires []int
	line  int

	number float64
	// formula is an angle or a shift, as a polynomial in the readings.
	formula xbb.Poly
	matrix  *mat.Dense
	// hamiltonian is a gate's, whose modes are the wires.
	hamiltonian string

	// reading numbers the variable that a homodyne gives. Selected is the value that it must have, to within window.
	reading  int
	selected *float64
	window   float64
	click    bool
}

// driven reports whether a step's angle follows an outcome.
func (s *step) driven() bool {
	return (s.action == turn || s.action == split) && s.formula.Degree() > 0
}

// angle is that of a step that is not driven.
func (s *step) angle() float64 { return real(s.formula.Offset()) }

// rounding is the angle or the squeezing below which an element is left out.
const rounding = 1e-12

func constant(x float64) xbb.Poly { return xbb.Constant(complex(x, 0)) }

// sheet is a list of steps being written, and gives out the numbers of wires and readings.
type sheet struct {
	steps []step
	line  int // of the steps to come
	wires int
	// readings holds each homodyne's id, or "" where any will do.
	readings []string
}

func (s *sheet) add(st step, wires ...int) {
	st.line, st.wires = s.line, wires
	s.steps = append(s.steps, st)
}

// take returns the steps so far, and starts a new list.
func (s *sheet) take() []step {
	steps := s.steps
	s.steps = nil
	return steps
}

// lastOn is the latest step on any of some wires, or nil.
func (s *sheet) lastOn(wires []int) *step {
	for i, st := range slices.Backward(s.steps) {
		if slices.ContainsFunc(st.wires, func(wire int) bool { return slices.Contains(wires, wire) }) {
			return &s.steps[i]
		}
	}
	return nil
}

func (s *sheet) newWire() int {
	s.wires++
	return s.wires - 1
}

func (s *sheet) turn(wire int, angle xbb.Poly) {
	if len(angle) > 0 {
		s.add(step{action: turn, formula: angle}, wire)
	}
}

// split is a splitter whose reflection has a phase: (a cos - b sin / e, a e sin + b cos), where e = exp(i phase).
func (s *sheet) split(a, b int, angle, phase xbb.Poly) {
	s.turn(a, phase)
	s.add(step{action: split, formula: angle}, a, b)
	s.turn(a, phase.Scaled(-1))
}

func (s *sheet) shift(wire int, by xbb.Poly) {
	if len(by) > 0 {
		s.add(step{action: shift, formula: by}, wire)
	}
}

func (s *sheet) lose(wire int, kept float64) {
	if kept < 1 {
		s.add(step{action: lose, number: kept}, wire)
	}
}

// squeeze narrows x by exp(-r).
func (s *sheet) squeeze(wire int, r float64) {
	if math.Abs(r) > rounding {
		s.add(step{action: transform, matrix: squeezing(r, 0)}, wire)
	}
}

// read returns the reading, or the value that is selected.
func (s *sheet) read(wire int, id string, angle xbb.Poly, selected *float64) xbb.Poly {
	reading := len(s.readings)
	s.readings = append(s.readings, id)
	s.add(step{action: read, formula: angle, reading: reading, selected: selected}, wire)
	if selected != nil {
		return constant(*selected)
	}
	return xbb.Variable(reading)
}

func (s *sheet) mesh(m *mesh.Mesh, wires []int) {
	for _, splitter := range m.Splitters {
		s.turn(wires[splitter.Mode], constant(splitter.Phi))
		s.split(wires[splitter.Mode], wires[splitter.Mode+1], constant(splitter.Theta), nil)
	}
	for k, phase := range m.Phases {
		s.turn(wires[k], constant(phase))
	}
}

// network performs a matrix without gain, which has a row for each wire. The wires beyond its columns hold vacuum.
func (s *sheet) network(matrix [][]complex128, wires []int, scheme mesh.Scheme) error {
	n, err := mesh.Factor(matrix, scheme)
	if err != nil {
		return err
	}
	s.mesh(n.In, wires)
	for k, amplitude := range n.Amplitudes {
		s.lose(wires[k], amplitude*amplitude)
	}
	s.mesh(n.Out, wires)
	return nil
}

// unitary is network for a matrix whose columns are orthonormal but for rounding.
func (s *sheet) unitary(matrix [][]complex128, wires []int, scheme mesh.Scheme) error {
	exact, err := mesh.NearestUnitary(matrix)
	if err != nil {
		return err
	}
	return s.network(exact, wires, scheme)
}

// prepare makes of vacuum what a symplectic matrix would, with a squeezer for each axis that it stretches and one mesh.
func (s *sheet) prepare(matrix *mat.Dense, wires []int) error {
	after, levels, _ := blochMessiah(matrix)
	squeezers := 0
	for squeezers < len(levels) && levels[squeezers] > 0 {
		s.squeeze(wires[squeezers], levels[squeezers])
		squeezers++
	}
	if squeezers == 0 {
		return nil
	}
	for i := range after {
		after[i] = after[i][:squeezers]
	}
	return s.unitary(after, wires, mesh.Clements)
}

// tap squeezes light in line, by exp(-r) in x. It mixes the light with a helper that is narrow in x, reads the p of
// what it splits off, and feeds that forward. The detector's efficiency is one that a program states.
func (s *sheet) tap(wire, helper int, r, efficiency float64) {
	theta := math.Acos(math.Exp(-r))
	s.split(wire, helper, constant(theta), nil)
	s.lose(helper, efficiency)
	reading := s.read(helper, "", constant(math.Pi/2), nil)
	s.shift(wire, reading.Scaled(complex(0, math.Tan(theta)/math.Sqrt(efficiency))))
}
