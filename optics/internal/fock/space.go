package fock

import (
	"math"
	"math/cmplx"
	"slices"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/blas64"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/lapack/gonum"

	"benchgen/optics/internal/exact"
)

// states holds several states of some modes, each mode cut off at levels Fock states.
// Amplitudes lie by mode (the first is slowest) and then by state.
type states struct {
	modes      []int
	levels     int
	count      int
	amplitudes []complex128
}

// size is the dimension of the space.
func (s *states) size() int { return len(s.amplitudes) / s.count }

// stride is the distance between basis states that differ by one photon in the kth mode.
func (s *states) stride(k int) int {
	stride := 1
	for range len(s.modes) - 1 - k {
		stride *= s.levels
	}
	return stride
}

// photons writes the photon numbers of a basis state to dst.
func (s *states) photons(dst []int, index int) {
	for k := len(dst) - 1; k >= 0; k-- {
		dst[k], index = index%s.levels, index/s.levels
	}
}

// index is the inverse of photons.
func (s *states) index(photons []int) int {
	index := 0
	for _, n := range photons {
		index = index*s.levels + n
	}
	return index
}

// fockStates returns the count Fock states with at most cutoff photons in all, in an order that does not depend on levels.
func fockStates(modes []int, levels, cutoff, count int) *states {
	s := &states{modes: modes, levels: levels, count: count}
	s.amplitudes = make([]complex128, s.stride(0)*levels*count)
	photons, column := make([]int, len(modes)), 0
	for index := range s.size() {
		s.photons(photons, index)
		total := 0
		for _, n := range photons {
			total += n
		}
		if total <= cutoff {
			s.amplitudes[index*count+column] = 1
			column++
		}
	}
	return s
}

// grid is the eigenbasis of x among the first Fock states, in which a quadrature gate is diagonal.
type grid struct {
	points   []float64
	fromFock blas64.General
}

func newGrid(levels int) *grid {
	// x is tridiagonal. Its eigenvectors are Hermite functions, whose recurrence is far quicker than a general solver.
	points, links := make([]float64, levels), make([]float64, levels-1)
	for n := range links {
		links[n] = math.Sqrt(float64(n+1) / 2)
	}
	gonum.Implementation{}.Dsterf(levels, points, slices.Clone(links))
	vectors := make([]float64, levels*levels)
	for k, x := range points {
		v := vectors[k*levels:][:levels]
		v[0], v[1] = 1, x/links[0]
		for n := 2; n < levels; n++ {
			v[n] = (x*v[n-1] - links[n-2]*v[n-2]) / links[n-1]
		}
		floats.Scale(1/floats.Norm(v, 2), v)
	}
	return &grid{points, blas64.General{Rows: levels, Cols: levels, Stride: levels, Data: vectors}}
}

// evolution applies gates to states. Each mode stays in the basis of the last quadrature gate on it until it must leave.
type evolution struct {
	*states
	grid    *grid
	onGrid  map[int]float64 // the angle of each mode, by position, that is not in the Fock basis
	in, out []float64
}

func (e *evolution) apply(g exact.Gate, work *Work) bool {
	if g.Angles == nil {
		return e.toFock(work) && e.evolve(g.H, work)
	}
	for k, mode := range e.modes {
		angle, used := g.Angles[mode]
		if now, there := e.onGrid[k]; !used || there && exact.SameAngle(now, angle) {
			continue
		}
		if !e.leaveGrid(k, work) || !work.spend(e.transformCost()) {
			return false
		}
		e.rotate(k, -angle)
		e.transform(k, blas.NoTrans)
		e.onGrid[k] = angle
	}
	if !work.spend(float64(e.size()) * float64(100+20*len(g.H)*len(e.modes)+20*e.count)) {
		return false
	}
	for index, phase := range e.potential(g) {
		factor := cmplx.Rect(1, phase)
		for c := range e.count {
			e.amplitudes[index*e.count+c] *= factor
		}
	}
	return true
}

// potential returns the gate's polynomial at every point of the grid.
func (e *evolution) potential(g exact.Gate) []float64 {
	sum, term := make([]float64, e.size()), make([]float64, e.size())
	for _, t := range g.H.Terms() {
		for index := range term {
			term[index] = real(t.Coeff)
		}
		for _, f := range t.Monomial.Factors() {
			powers, stride := make([]float64, e.levels), e.stride(slices.Index(e.modes, f.Mode))
			for n, x := range e.grid.points {
				powers[n] = math.Pow(x, float64(f.X))
			}
			for index := range term {
				term[index] *= powers[index/stride%e.levels]
			}
		}
		for index, value := range term {
			sum[index] += value
		}
	}
	return sum
}

func (e *evolution) toFock(work *Work) bool {
	for k := range e.modes {
		if !e.leaveGrid(k, work) {
			return false
		}
	}
	return true
}

func (e *evolution) leaveGrid(k int, work *Work) bool {
	angle, there := e.onGrid[k]
	if !there {
		return true
	}
	if !work.spend(e.transformCost()) {
		return false
	}
	e.transform(k, blas.Trans)
	e.rotate(k, angle)
	delete(e.onGrid, k)
	return true
}

// rotate applies exp(i angle n) to the kth mode.
func (e *evolution) rotate(k int, angle float64) {
	phases := make([]complex128, e.levels)
	for n := range phases {
		phases[n] = cmplx.Rect(1, angle*float64(n))
	}
	run := e.stride(k) * e.count
	for block := range len(e.amplitudes) / run {
		phase := phases[block%e.levels]
		for i := block * run; i < (block+1)*run; i++ {
			e.amplitudes[i] *= phase
		}
	}
}

func (e *evolution) transformCost() float64 {
	return float64(len(e.amplitudes)) * float64(4*e.levels+40)
}

// transform applies the grid's real matrix to the kth mode. Real and imaginary parts are columns side by side.
func (e *evolution) transform(k int, transpose blas.Transpose) {
	run := e.stride(k) * e.count
	blocks := len(e.amplitudes) / (run * e.levels)
	width := 2 * run * blocks
	each := func(visit func(amplitudes []complex128, at int)) {
		for b := range blocks {
			for n := range e.levels {
				visit(e.amplitudes[(b*e.levels+n)*run:][:run], n*width+2*b*run)
			}
		}
	}
	each(func(amplitudes []complex128, at int) {
		for i, z := range amplitudes {
			e.in[at+2*i], e.in[at+2*i+1] = real(z), imag(z)
		}
	})
	blas64.Gemm(transpose, blas.NoTrans, 1, e.grid.fromFock,
		blas64.General{Rows: e.levels, Cols: width, Stride: width, Data: e.in}, 0,
		blas64.General{Rows: e.levels, Cols: width, Stride: width, Data: e.out})
	each(func(amplitudes []complex128, at int) {
		for i := range amplitudes {
			amplitudes[i] = complex(e.out[at+2*i], e.out[at+2*i+1])
		}
	})
}
