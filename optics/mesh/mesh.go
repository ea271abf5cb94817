// Package mesh turns a matrix into phases and two-mode splitters between neighbouring modes.
//
// A matrix is a slice of rows and acts on a column of beams: output k is row k times the inputs.
// Splitters and phases follow the conventions of package optics.
//
// The decomposition uses AVX2 and FMA where the processor has them, and plain Go elsewhere or with the build tag purego.
// The two differ in the last digits.
package mesh

import (
	"fmt"
	"math"
	"math/cmplx"
)

// Scheme is an arrangement of splitters. Both need at most n(n-1)/2 of them for n modes.
type Scheme int

const (
	// Clements is a rectangle, at most n splitters deep, in which all paths lose about the same.
	Clements Scheme = iota
	// Reck is a triangle, at most 2n-3 splitters deep.
	Reck
)

// Splitter is a phase Phi on the beam Mode, followed by a splitter of angle Theta
// with Mode on port 1 and Mode+1 on port 2.
type Splitter struct {
	Mode       int
	Phi, Theta float64
}

// Mesh is a lossless network. Light passes Splitters in order, and then Phases, which has one for each mode.
type Mesh struct {
	Splitters []Splitter
	Phases    []float64
}

// Decompose returns the mesh of the unitary u. It fails if u is not square, not finite, or further than
// about 1e-8 from a unitary; NearestUnitary repairs such a matrix, and Factor builds it with loss.
//
// Splitters that would do nothing are left out. Theta lies in [-pi/2, pi/2], Phi in [0, pi) and Phases in [0, 2 pi).
// For a real u every Phi is 0, and Phases are 0 or pi. It takes time n^3 and memory n^2.
func Decompose(u [][]complex128, scheme Scheme) (*Mesh, error) {
	rows, columns, err := shape(u)
	if err != nil {
		return nil, err
	}
	if rows != columns {
		return nil, fmt.Errorf("a unitary is square, but the matrix has %d rows and %d columns", rows, columns)
	}
	c, err := eliminate(u, scheme)
	if err != nil {
		return nil, err
	}
	return c.mesh(), nil
}

// Apply sends beams, one for each mode, through the mesh in place.
func (m *Mesh) Apply(beams []complex128) {
	for _, s := range m.Splitters {
		beams[s.Mode], beams[s.Mode+1] = s.action().on(beams[s.Mode], beams[s.Mode+1])
	}
	for k, phi := range m.Phases {
		beams[k] *= cmplx.Rect(1, phi)
	}
}

// Matrix is the unitary that the mesh performs.
func (m *Mesh) Matrix() [][]complex128 {
	u := identity(len(m.Phases))
	for _, s := range m.Splitters {
		act, first, second := s.action(), u[s.Mode], u[s.Mode+1]
		for j := range first {
			first[j], second[j] = act.on(first[j], second[j])
		}
	}
	for k, phi := range m.Phases {
		scale(u[k], cmplx.Rect(1, phi))
	}
	return u
}

// action is a Splitter with its trigonometry done.
type action struct {
	phase    complex128
	sin, cos float64
}

func (s Splitter) action() action {
	sin, cos := math.Sincos(s.Theta)
	return action{cmplx.Rect(1, s.Phi), sin, cos}
}

func (t action) on(a, b complex128) (complex128, complex128) {
	a *= t.phase
	return times(t.cos, a) - times(t.sin, b), times(t.sin, a) + times(t.cos, b)
}
