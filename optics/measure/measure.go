// Package measure finds the splitters and homodynes that measure commuting quadratures B p + C x all at once.
package measure

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"math/cmplx"
	"slices"

	"gonum.org/v1/gonum/cmplxs"
	"gonum.org/v1/gonum/mat"

	"benchgen/internal/limits"
	"benchgen/optics/internal/basis"
	"benchgen/optics/internal/weyl"
	"benchgen/optics/mesh"
)

// Setup is a measurement: light passes Splitters in order, and then a homodyne on each mode.
type Setup struct {
	Splitters []Splitter
	// Angles has one angle for each mode, in [-pi/2, pi/2]. A homodyne reads p cos theta + x sin theta.
	Angles []float64
	// Operator i has the value Weights[i] times the readings. A mode whose weights are all 0 need not be read.
	Weights [][]float64
}

// Splitter mixes two modes, in the convention of package optics.
type Splitter struct {
	Modes [2]int
	Theta float64
}

// CommutatorError names two operators, by index, that cannot be measured together.
type CommutatorError struct {
	First, Second int
	Value         float64 // their commutator is i times this
}

func (e *CommutatorError) Error() string {
	return fmt.Sprintf("operators %d and %d do not commute: their commutator is %.6gi", e.First+1, e.Second+1, e.Value)
}

// rounding is the relative size below which a commutator, a weight or a new direction counts as zero.
const rounding = 1e-12

// Design returns the setup that measures the operators b[i] p + c[i] x, where every row has a weight for each mode.
// There may be fewer operators than modes, and they may depend on each other. If two do not commute
// the error is a *CommutatorError. n modes need at most n(n-1)/2 splitters, and none that join unrelated modes.
func Design(b, c [][]float64) (*Setup, error) {
	rows, err := commutingVectors(b, c)
	if err != nil {
		return nil, err
	}
	s := &Setup{Angles: make([]float64, len(rows[0]))}
	units := unitsOf(rows)
	for _, modes := range mixedGroups(units, s.Angles) {
		if err := s.mix(units, modes); err != nil {
			return nil, err
		}
	}
	if err := s.weigh(rows); err != nil {
		return nil, err
	}
	return s, nil
}

// commutingVectors checks the operators and writes each as b + ic.
func commutingVectors(b, c [][]float64) ([][]complex128, error) {
	if len(b) == 0 || len(b) != len(c) || len(b[0]) == 0 {
		return nil, errors.New("the matrices B and C need the same number of rows, and at least one row and column")
	}
	if len(b[0]) > limits.Modes {
		return nil, fmt.Errorf("there are %d modes; the limit is %d", len(b[0]), limits.Modes)
	}
	rows := make([][]complex128, len(b))
	for i := range rows {
		if len(b[i]) != len(b[0]) || len(c[i]) != len(b[0]) {
			return nil, fmt.Errorf("operator %d does not have a weight for each of %d modes", i+1, len(b[0]))
		}
		rows[i] = cmplxs.Complex(make([]complex128, len(b[i])), b[i], c[i])
		if slices.ContainsFunc(rows[i], func(z complex128) bool { return cmplx.IsNaN(z) || cmplx.IsInf(z) }) {
			return nil, fmt.Errorf("operator %d has a weight that is not finite", i+1)
		}
	}
	units := unitsOf(rows)
	for j := range units {
		for i := range j {
			if math.Abs(basis.Commutator(units[i], units[j])) > rounding {
				return nil, &CommutatorError{i, j, basis.Commutator(rows[i], rows[j])}
			}
		}
	}
	return rows, nil
}

func unitsOf(rows [][]complex128) [][]complex128 {
	units := make([][]complex128, len(rows))
	for i, row := range rows {
		units[i] = basis.Unit(row)
	}
	return units
}

// mixedGroups sets the angle of each mode that all operators read along one line, which needs no splitter.
// It returns the other modes, in the groups that operators join.
func mixedGroups(units [][]complex128, angles []float64) [][]int {
	mixed := make([]bool, len(angles))
	for k := range angles {
		line := slices.MaxFunc(units, func(u, v []complex128) int { return cmp.Compare(cmplx.Abs(u[k]), cmplx.Abs(v[k])) })[k]
		angles[k] = basis.Angle(real(line), imag(line))
		mixed[k] = slices.ContainsFunc(units, func(u []complex128) bool {
			return math.Abs(imag(u[k]*cmplx.Conj(line))) > rounding*cmplx.Abs(line)
		})
	}
	links := weyl.Op{}
	for _, u := range units {
		var link []weyl.Factor
		for k, z := range u {
			if mixed[k] && cmplx.Abs(z) > rounding {
				link = append(link, weyl.Factor{Mode: k, X: 1})
			}
		}
		links.AddTerm(weyl.NewMonomial(link...), 1)
	}
	return weyl.Groups(links)
}

// unitary returns orthonormal rows whose real combinations include the operators' parts on some modes.
func unitary(units [][]complex128, modes []int) basis.Basis {
	var v basis.Basis
	part := make([]complex128, len(modes))
	// Large new directions come first: rounding bends a small one, and would spoil the large ones built on it.
	for least := 0.1; least > rounding; least /= 10 {
		for _, u := range units {
			for k, mode := range modes {
				part[k] = u[mode]
			}
			if length := cmplxs.Norm(part, 2); length > least && len(v) < len(modes) {
				v.Add(part, least/length)
			}
		}
	}
	v.Fill(basis.Axes(len(modes)))
	return v
}

// mix adds the splitters and angles of one group of modes.
//
// The operators are completed to the rows of a unitary V. With a common phase taken out so that Re V is invertible,
// they span p + A x, where A = inverse(Re V) Im V is symmetric. Its eigenvectors are the mesh and its eigenvalues
// the tangents of the angles. Equal eigenvalues mean equal angles, so degenerate cases need no care.
func (s *Setup) mix(units [][]complex128, modes []int) error {
	n, v := len(modes), unitary(units, modes)
	phase := safestPhase(v)
	re, im := parts(v, phase)
	var a mat.Dense
	var eigen mat.EigenSym
	if a.Solve(re, im) != nil || !eigen.Factorize(mat.NewSymDense(n, a.RawMatrix().Data), true) {
		return errors.New("the operators could not be diagonalised")
	}
	var eigenvectors mat.Dense
	eigen.VectorsTo(&eigenvectors)
	o := make([][]complex128, n)
	for k, tangent := range eigen.Values(nil) {
		sin, cos := math.Sincos(phase + math.Atan(tangent))
		s.Angles[modes[k]] = basis.Angle(cos, sin)
		o[k] = cmplxs.Complex(make([]complex128, n), mat.Col(nil, k, &eigenvectors), make([]float64, n))
	}
	network, err := mesh.Decompose(o, mesh.Clements)
	if err != nil {
		return err
	}
	// The mesh's closing phases are signs, which the weights absorb.
	for _, splitter := range network.Splitters {
		s.Splitters = append(s.Splitters, Splitter{[2]int{modes[splitter.Mode], modes[splitter.Mode+1]}, splitter.Theta})
	}
	return nil
}

// parts returns the real and imaginary parts of exp(-i phase) v.
func parts(v basis.Basis, phase float64) (re, im *mat.Dense) {
	re, im = mat.NewDense(len(v), len(v), nil), mat.NewDense(len(v), len(v), nil)
	for i, row := range v {
		for k, z := range row {
			z *= cmplx.Rect(1, -phase)
			re.Set(i, k, real(z))
			im.Set(i, k, imag(z))
		}
	}
	return re, im
}

// safestPhase tries more phases than there are angles, so one lies well away from a right angle to each of them.
func safestPhase(v basis.Basis) float64 {
	best, largest := 0.0, math.Inf(-1)
	for k := range 2 * len(v) {
		phase := math.Pi * float64(k) / float64(2*len(v))
		re, _ := parts(v, phase)
		// The determinant is the product of the cosines of the angles less the phase.
		if size, _ := mat.LogDet(re); size > largest+1e-9 {
			best, largest = phase, size
		}
	}
	return best
}

// weigh sends each operator through the splitters and reads off its weights, which checks the setup too.
func (s *Setup) weigh(rows [][]complex128) error {
	for i, operator := range rows {
		row, length := slices.Clone(operator), cmplxs.Norm(operator, 2)
		mixed := make([]bool, len(row))
		for _, splitter := range s.Splitters {
			sin, cos := math.Sincos(splitter.Theta)
			j, k := splitter.Modes[0], splitter.Modes[1]
			row[j], row[k] = complex(cos, 0)*row[j]-complex(sin, 0)*row[k], complex(sin, 0)*row[j]+complex(cos, 0)*row[k]
			mixed[j], mixed[k] = true, true
		}
		weights := make([]float64, len(row))
		for k, z := range row {
			sin, cos := basis.Sincos(s.Angles[k])
			z *= complex(cos, -sin)
			if math.Abs(imag(z)) > 1e-9*length {
				return fmt.Errorf("operator %d is too nearly a combination of the others to be measured apart from them", i+1)
			}
			if real(z) != 0 && (!mixed[k] || math.Abs(real(z)) > 1e-14*length) {
				weights[k] = weyl.Tidy(real(z))
			}
		}
		s.Weights = append(s.Weights, weights)
	}
	return nil
}
