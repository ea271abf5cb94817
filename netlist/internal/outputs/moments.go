package outputs

import (
	"math"
	"math/cmplx"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"benchgen/internal/ancilla/state"
	"benchgen/internal/input/units"
	"benchgen/internal/numeric/parallel"
	"benchgen/internal/numeric/symplectic"
	"benchgen/netlist/internal/sim"
)

// moments are those of x1..xn and p1..pn, with a vacuum variance of 1/2. The homodynes' readings may follow.
type moments struct {
	mean       []float64
	covariance [][]float64
}

func newMoments(size int) moments {
	m := moments{make([]float64, size), make([][]float64, size)}
	for i := range m.covariance {
		m.covariance[i] = make([]float64, size)
	}
	return m
}

func (m moments) of(at ...int) moments {
	part := newMoments(len(at))
	for i, a := range at {
		part.mean[i] = m.mean[a]
		for j, b := range at {
			part.covariance[i][j] = m.covariance[a][b]
		}
	}
	return part
}

func (m moments) first(count int) moments {
	at := make([]int, count)
	for i := range at {
		at[i] = i
	}
	return m.of(at...)
}

func (m moments) matrix() *mat.Dense {
	return mat.NewDense(len(m.mean), len(m.mean), slices.Concat(m.covariance...))
}

func (m moments) variance(weights []float64) (sum float64) {
	for i, w := range weights {
		sum += w * floats.Dot(m.covariance[i][:len(weights)], weights)
	}
	return sum
}

// inDB is the variance of a sum against that of the same sum of vacua.
func (m moments) inDB(weights []float64) float64 {
	return -units.ToDB(2 * m.variance(weights) / floats.Dot(weights, weights))
}

// extremes are the least and the largest variance of one mode's quadratures.
func (m moments) extremes() (least, most float64) {
	xx, xp, pp := m.covariance[0][0], m.covariance[0][1], m.covariance[1][1]
	most = (xx+pp)/2 + math.Hypot((xx-pp)/2, xp)
	return (xx*pp - xp*xp) / most, most
}

// purity is that of a Gaussian state.
func (m moments) purity() float64 {
	logDet, _ := mat.LogDet(m.matrix())
	return min(1, math.Exp(-(logDet+float64(len(m.mean))*math.Ln2)/2))
}

// symplecticValues are the sizes of the eigenvalues of a matrix times the symplectic form. Each comes twice.
func symplecticValues(v mat.Matrix) (values []float64) {
	rows, _ := v.Dims()
	var product mat.Dense
	product.Mul(v, symplectic.Form(rows/2))
	var eigen mat.Eigen
	if !eigen.Factorize(&product, mat.EigenNone) {
		return []float64{math.NaN()}
	}
	for _, value := range eigen.Values(nil) {
		values = append(values, cmplx.Abs(value))
	}
	return values
}

// logNegativity is that of a Gaussian state of two modes, in bits.
func (m moments) logNegativity() float64 {
	mirror := mat.NewDiagDense(4, []float64{1, 1, 1, -1})
	var transposed mat.Dense
	transposed.Product(mirror, m.matrix(), mirror)
	return max(0, -math.Log2(2*slices.Min(symplecticValues(&transposed))))
}

// overlap is the trace of the product of two Gaussian states, from the difference of their means and the sum of their covariances.
func overlap(difference []float64, sum *mat.Dense) float64 {
	var solved mat.VecDense
	apart := mat.NewVecDense(len(difference), difference)
	if solved.SolveVec(sum, apart) != nil {
		return math.NaN()
	}
	logDet, _ := mat.LogDet(sum)
	return math.Exp(-(mat.Dot(apart, &solved) + logDet) / 2)
}

// fidelity is Uhlmann's, of two Gaussian states, by the formula of Banchi, Braunstein and Pirandola. It is the overlap if one is pure.
func (m moments) fidelity(other moments) float64 {
	const rounding = 1e-10
	form := symplectic.Form(len(m.mean) / 2)
	var sum, inner, solved, auxiliary mat.Dense
	sum.Add(m.matrix(), other.matrix())
	inner.Product(other.matrix(), form, m.matrix())
	inner.Apply(func(i, j int, value float64) float64 { return value + form.At(i, j)/4 }, &inner)
	if solved.Solve(&sum, &inner) != nil {
		return math.NaN()
	}
	auxiliary.Mul(form.T(), &solved)
	fidelity := overlap(floats.SubTo(make([]float64, len(m.mean)), m.mean, other.mean), &sum)
	for _, value := range symplecticValues(&auxiliary) {
		if w := 2 * value; w > 1+rounding {
			fidelity *= math.Sqrt(w + math.Sqrt(w*w-1))
		}
	}
	return min(1, fidelity)
}

// stateFidelity is Uhlmann's, of two states of one mode. Complex matrices are written as real ones of twice the size.
func stateFidelity(a, b *state.State) float64 {
	levels := max(a.Levels(), b.Levels())
	root := func(s *state.State) *mat.Dense {
		doubled := mat.NewSymDense(2*levels, nil)
		for at, z := range s.Matrix() {
			i, j := at/s.Levels(), at%s.Levels()
			doubled.SetSym(i, j, real(z))
			doubled.SetSym(levels+i, levels+j, real(z))
			doubled.SetSym(levels+i, j, imag(z))
		}
		var eigen mat.EigenSym
		var vectors, scaled, product mat.Dense
		eigen.Factorize(doubled, true)
		eigen.VectorsTo(&vectors)
		values := eigen.Values(nil)
		scaled.Apply(func(_, k int, element float64) float64 { return element * math.Sqrt(max(0, values[k])) }, &vectors)
		product.Mul(&scaled, vectors.T())
		return &product
	}
	var product mat.Dense
	var svd mat.SVD
	product.Mul(root(a), root(b))
	if !svd.Factorize(&product, mat.SVDNone) {
		return math.NaN()
	}
	return min(1, math.Pow(floats.Sum(svd.Values(nil))/2, 2))
}

// wignerMinimum searches a grid over a mode's spread, and then ever finer ones around its lowest point. It is at most 0.
func wignerMinimum(s *state.State, m moments) float64 {
	const wide, narrow, rounds, shrinks, spreads = 15, 2, 10, 0.5, 2.5
	w, at := s.Wigner(), complex(m.mean[0], m.mean[1])
	stepX, stepP := spreads*math.Sqrt(m.covariance[0][0])/wide, spreads*math.Sqrt(m.covariance[1][1])/wide
	least, reach := w.At(at), wide
	for range rounds {
		centre := at
		for i := -reach; i <= reach; i++ {
			for j := -reach; j <= reach; j++ {
				point := centre + complex(float64(i)*stepX, float64(j)*stepP)
				if value := w.At(point); value < least {
					least, at = value, point
				}
			}
		}
		stepX, stepP, reach = shrinks*stepX, shrinks*stepP, narrow
	}
	// The cut-off of the density matrix leaves ripples of about this size.
	const ripple = 1e-5
	if least > -ripple {
		return 0
	}
	return least
}

// sums are the weighted moments of a batch of shots.
type sums struct {
	moments
	weight, offered float64
	kept            int
}

const batches = 16

// sample runs independent batches of shots.
func sample(b sim.Setup, faults sim.Faults, shots int, seed uint64) ([]sums, error) {
	b.Signed = true
	model, err := sim.NewModel(b)
	if err != nil {
		return nil, err
	}
	_, outputs := b.Target.Size()
	size := 2*outputs + len(b.Program.Outcomes)
	return parallel.Map(batches, func(batch int) sums {
		r, s, point := model.NewRunner(faults), sums{moments: newMoments(size)}, make([]float64, size)
		r.Seed(seed, batch)
		for range (shots + batches - 1) / batches {
			accepted := r.Shoot()
			s.offered++
			if !accepted {
				continue
			}
			for k, a := range r.Got {
				point[k], point[outputs+k] = real(a), imag(a)
			}
			copy(point[2*outputs:], r.Outcomes())
			s.weight, s.kept = s.weight+r.Weight, s.kept+1
			floats.AddScaled(s.mean, r.Weight, point)
			for i, value := range point {
				floats.AddScaled(s.covariance[i], r.Weight*value, point)
			}
		}
		return s
	}), nil
}

// pooled returns the moments of all batches but one, which may be none of them, and the share of their shots that is kept.
func pooled(all []sums, without int) (m moments, accepted float64) {
	m = newMoments(len(all[0].mean))
	var weight, offered float64
	for i, s := range all {
		if i == without {
			continue
		}
		weight, offered = weight+s.weight, offered+s.offered
		floats.Add(m.mean, s.mean)
		for k, row := range s.covariance {
			floats.Add(m.covariance[k], row)
		}
	}
	floats.Scale(1/weight, m.mean)
	for k, row := range m.covariance {
		floats.Scale(1/weight, row)
		floats.AddScaled(row, -m.mean[k], m.mean)
	}
	return m, min(1, weight/offered)
}
