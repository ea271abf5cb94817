package blackbird

import (
	"math"
	"math/cmplx"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"benchgen/internal/diag"
	"benchgen/internal/numeric/symplectic"
)

// Matrices here act on x1..xn, p1..pn.

// mostStretch is 60 dB, the most that a circuit's squeezer may be asked for.
const mostStretch = 1e3

func checkStretch(factor float64) error {
	if factor <= mostStretch {
		return nil
	}
	return diag.New("this takes more than 60 dB of squeezing, and no laboratory has made more than about 15 dB").Fix("lower it; r = 1 is 8.7 dB")
}

// largest is the size of the largest entry, or NaN if any is not finite.
func largest(m *mat.Dense) float64 { return max(mat.Max(m), -mat.Min(m), 0*mat.Sum(m)) }

func identity(n int) *mat.Dense {
	m := mat.NewDense(n, n, nil)
	for i := range n {
		m.Set(i, i, 1)
	}
	return m
}

// squeezing is Blackbird's Sgate: it narrows the quadrature at half the phase.
func squeezing(r, phase float64) *mat.Dense {
	sin, cos := math.Sincos(phase)
	cosh, sinh := math.Cosh(r), math.Sinh(r)
	return mat.NewDense(2, 2, []float64{cosh - sinh*cos, -sinh * sin, -sinh * sin, cosh + sinh*cos})
}

// pairing is Blackbird's S2gate.
func pairing(r, phase float64) *mat.Dense {
	z := cmplx.Rect(math.Sinh(r), phase)
	m := conjugating([][]complex128{{0, z}, {z, 0}})
	for i := range 4 {
		m.Set(i, i, math.Cosh(r))
	}
	return m
}

// conjugating takes the beams a to b conj(a).
func conjugating(b [][]complex128) *mat.Dense {
	n := len(b)
	m := mat.NewDense(2*n, 2*n, nil)
	for i, row := range b {
		for j, z := range row {
			m.Set(i, j, real(z))
			m.Set(i, n+j, imag(z))
			m.Set(n+i, j, imag(z))
			m.Set(n+i, n+j, -real(z))
		}
	}
	return m
}

// departure is how far m form m' lies from form.
func departure(m, form *mat.Dense) float64 {
	var d mat.Dense
	d.Product(m, form, m.T())
	d.Sub(&d, form)
	return largest(&d)
}

// eigen returns a symmetric matrix's eigenvalues, largest first, and their vectors.
func eigen(m mat.Matrix) (values []float64, vectors [][]float64) {
	n, _ := m.Dims()
	var e mat.EigenSym
	var columns mat.Dense
	e.Factorize(mat.NewSymDense(n, mat.DenseCopyOf(m).RawMatrix().Data), true)
	e.VectorsTo(&columns)
	for k := n - 1; k >= 0; k-- {
		vectors = append(vectors, mat.Col(nil, k, &columns))
	}
	values = e.Values(nil)
	slices.Reverse(values)
	return values, vectors
}

// functionOf is a function of a symmetric matrix, given what eigen returns.
func functionOf(values []float64, vectors [][]float64, f func(float64) float64) *mat.Dense {
	m := mat.NewDense(len(values), len(values), nil)
	for k, vector := range vectors {
		v := mat.NewVecDense(len(vector), vector)
		m.RankOne(m, f(values[k]), v, v)
	}
	return m
}

// pick returns the first vector that is nearly the longest, normalised. The margin is one that symmetry does not hit.
func pick(vectors [][]float64) []float64 {
	const nearly = 0.77
	lengths := make([]float64, len(vectors))
	for i, v := range vectors {
		lengths[i] = floats.Norm(v, 2)
	}
	enough := nearly * slices.Max(lengths)
	i := max(0, slices.IndexFunc(lengths, func(length float64) bool { return length >= enough }))
	return floats.ScaleTo(make([]float64, len(vectors[i])), 1/lengths[i], vectors[i])
}

// clearOf takes a unit vector's direction out of some vectors.
func clearOf(vectors [][]float64, unit []float64) {
	for _, v := range vectors {
		floats.AddScaled(v, -floats.Dot(v, unit), unit)
	}
}

// aligned replaces the vectors of equal values, which rounding chooses, by those nearest to the axes. Every machine then builds the same mesh.
func aligned(values []float64, vectors [][]float64) (chosen [][]float64) {
	const equal = 1e-13
	size := len(values)
	for first := 0; first < size; first = len(chosen) {
		last := first + 1
		for last < size && values[first]-values[last] <= equal*values[0] {
			last++
		}
		shadows := make([][]float64, size)
		for axis := range shadows {
			shadows[axis] = make([]float64, size)
			for _, v := range vectors[first:last] {
				floats.AddScaled(shadows[axis], v[axis], v)
			}
		}
		for range last - first {
			chosen = append(chosen, pick(shadows))
			clearOf(shadows, chosen[len(chosen)-1])
		}
	}
	return chosen
}

// pairs makes a basis of some eigenvectors, the earliest first, and of what an antisymmetric form turns each into.
func pairs(values []float64, vectors [][]float64, form mat.Matrix) (firsts, seconds [][]float64) {
	vectors = aligned(values, vectors)
	size := len(values)
	for range size / 2 {
		first, second := pick(vectors), make([]float64, size)
		mat.NewVecDense(size, second).MulVec(form, mat.NewVecDense(size, first))
		floats.Scale(1/floats.Norm(second, 2), second)
		clearOf(vectors, first)
		clearOf(vectors, second)
		firsts, seconds = append(firsts, first), append(seconds, second)
	}
	return firsts, seconds
}

// blochMessiah writes a symplectic matrix as a unitary before, a squeezing of each x by exp(-level), and a unitary after.
// The levels fall, and are 0 where they are only rounding.
func blochMessiah(s *mat.Dense) (after [][]complex128, levels []float64, before [][]complex128) {
	const leastLevel = 1e-11
	size, _ := s.Dims()
	n := size / 2
	var svd mat.SVD
	var left mat.Dense
	svd.Factorize(s, mat.SVDThinU)
	svd.UTo(&left)
	axes := make([][]float64, size)
	for k := range axes {
		axes[k] = mat.Col(nil, k, &left)
	}
	wide, _ := pairs(svd.Values(nil), axes, symplectic.Form(n))
	after = make([][]complex128, n)
	for _, axis := range wide {
		var from mat.VecDense
		from.MulVec(s.T(), mat.NewVecDense(size, axis))
		stretch, row := from.Norm(2), make([]complex128, n)
		for i := range n {
			after[i] = append(after[i], complex(axis[n+i], -axis[i]))
			row[i] = complex(from.AtVec(n+i)/stretch, from.AtVec(i)/stretch)
		}
		level := math.Log(stretch)
		if level < leastLevel {
			level = 0
		}
		levels, before = append(levels, level), append(before, row)
	}
	return after, levels, before
}

// williamson writes a covariance as a symplectic matrix that acts on thermal states of these variances.
// The matrix is nil unless the covariance is positive.
func williamson(covariance *mat.Dense) (s *mat.Dense, variances []float64) {
	values, vectors := eigen(covariance)
	size, n := len(values), len(values)/2
	if !(values[size-1] > 0.1/(mostStretch*mostStretch)) {
		return nil, nil
	}
	root := functionOf(values, vectors, math.Sqrt)
	var form, square mat.Dense
	form.Product(root, symplectic.Form(n), root)
	square.Mul(form.T(), &form)
	values, vectors = eigen(&square)
	firsts, seconds := pairs(values, vectors, form.T())
	s = mat.NewDense(size, size, nil)
	for k := range n {
		variance := mat.Inner(mat.NewVecDense(size, firsts[k]), &form, mat.NewVecDense(size, seconds[k]))
		floats.Scale(1/math.Sqrt(variance), firsts[k])
		floats.Scale(1/math.Sqrt(variance), seconds[k])
		s.SetCol(k, firsts[k])
		s.SetCol(n+k, seconds[k])
		variances = append(variances, variance)
	}
	s.Mul(root, mat.DenseCopyOf(s))
	return s, variances
}

// embedding makes of vacuum the pure state whose matrix is a multiple of a symmetric one, with this many photons in all.
// It is nil for a matrix of zeros.
func embedding(adjacency [][]complex128, photons float64) *mat.Dense {
	const halvings = 100
	values, vectors := eigen(conjugating(adjacency))
	if !(values[0] > 0) {
		return nil
	}
	floats.Scale(1/max(values[0], -values[len(values)-1]), values)
	low, high := 0.0, 1.0
	for range halvings {
		scale, sum := (low+high)/2, 0.0
		for _, value := range values[:len(adjacency)] {
			tanh := scale * value
			sum += tanh * tanh / (1 - tanh*tanh)
		}
		if sum < photons {
			low = scale
		} else {
			high = scale
		}
	}
	return functionOf(values, vectors, func(value float64) float64 { return math.Exp(math.Atanh(low * value)) })
}
