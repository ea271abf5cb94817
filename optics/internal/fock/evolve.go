package fock

import (
	"math"
	"math/cmplx"
	"slices"

	"gonum.org/v1/gonum/cmplxs"

	"benchgen/internal/limits"
	"benchgen/optics/internal/weyl"
)

// normalOrder rewrites h so that Factor{X: j, P: k} stands for adag^j a^k.
func normalOrder(h weyl.Op) ([]weyl.Term, bool) {
	budget := weyl.Budget(limits.Products)
	ordered, ok := budget.Replace(h, func(f weyl.Factor) weyl.Op {
		sum := weyl.Op{}
		for raised, c := range weyl.Ladder(f.X, f.P) {
			// Each pair that is brought into order leaves a half.
			for j, k, pairs := raised, f.X+f.P-raised, 1; j >= 0 && k >= 0; j, k, pairs = j-1, k-1, pairs+1 {
				sum.AddTerm(weyl.NewMonomial(weyl.Factor{Mode: f.Mode, X: j, P: k}), c)
				c *= complex(float64(j*k)/float64(2*pairs), 0)
			}
		}
		return sum
	})
	return ordered.Terms(), ok
}

type entry struct {
	row   int
	value complex128
}

// matrix is a Hamiltonian, by columns, on the basis states that it can reach from those that are occupied.
// For one that keeps the photon number these are few.
type matrix struct {
	basis   []int
	columns [][]entry
	entries int
}

func (s *states) matrixOf(terms []weyl.Term, work *Work) (*matrix, bool) {
	const mostEntries = 4_000_000
	m, place := &matrix{}, make([]int, s.size()) // one more than the position in the basis
	reach := func(index int) int {
		if place[index] == 0 {
			m.basis = append(m.basis, index)
			place[index] = len(m.basis)
		}
		return place[index] - 1
	}
	for i, z := range s.amplitudes {
		if z != 0 {
			reach(i / s.count)
		}
	}
	factors := make([][]weyl.Factor, len(terms))
	for i, t := range terms {
		factors[i] = t.Monomial.Factors()
	}
	photons := make([]int, len(s.modes))
	for len(m.columns) < len(m.basis) {
		if m.entries > mostEntries || !work.spend(float64(300*len(terms))) {
			return nil, false
		}
		var column []entry
		for i, t := range terms {
			s.photons(photons, m.basis[len(m.columns)])
			if element := s.ladder(photons, factors[i]); element != 0 {
				column = addEntry(column, reach(s.index(photons)), t.Coeff*complex(element, 0))
			}
		}
		m.columns, m.entries = append(m.columns, column), m.entries+len(column)
	}
	return m, true
}

func addEntry(column []entry, row int, value complex128) []entry {
	if k := slices.IndexFunc(column, func(e entry) bool { return e.row == row }); k >= 0 {
		column[k].value += value
		return column
	}
	return append(column, entry{row, value})
}

// ladder applies normally ordered factors to photons and returns the matrix element, which is 0 outside the space.
func (s *states) ladder(photons []int, factors []weyl.Factor) float64 {
	squared := 1.0
	for _, f := range factors {
		n := &photons[slices.Index(s.modes, f.Mode)]
		if *n < f.P || *n-f.P+f.X >= s.levels {
			return 0
		}
		for range f.P {
			squared *= float64(*n)
			*n--
		}
		for range f.X {
			*n++
			squared *= float64(*n)
		}
	}
	return math.Sqrt(squared)
}

// spectrum returns an interval that holds every eigenvalue, by Gershgorin's theorem.
func (m *matrix) spectrum() (centre, radius float64) {
	low, high := math.Inf(1), math.Inf(-1)
	for k, column := range m.columns {
		var diagonal, others float64
		for _, e := range column {
			if e.row == k {
				diagonal = real(e.value)
			} else {
				others += cmplx.Abs(e.value)
			}
		}
		low, high = min(low, diagonal-others), max(high, diagonal+others)
	}
	return (low + high) / 2, (high - low) / 2
}

// evolve applies exp(ih), up to a global phase, by its Chebyshev series.
func (s *states) evolve(h weyl.Op, work *Work) bool {
	terms, ok := normalOrder(h)
	if !ok {
		return false
	}
	m, ok := s.matrixOf(terms, work)
	if !ok {
		return false
	}
	centre, radius := m.spectrum()
	if radius == 0 {
		return true
	}
	const longestSlice = 200
	rounds := math.Ceil(radius / longestSlice)
	series := chebyshev(radius / rounds)
	if !work.spend(rounds * float64(len(series)) * float64(m.entries+3*len(m.basis)) * float64(15*s.count+20)) {
		return false
	}
	v := make([]complex128, len(m.basis)*s.count)
	for k, index := range m.basis {
		copy(v[k*s.count:], s.amplitudes[index*s.count:][:s.count])
	}
	for range int(rounds) {
		v = m.sum(series, v, centre, radius)
	}
	for k, index := range m.basis {
		copy(s.amplitudes[index*s.count:], v[k*s.count:][:s.count])
	}
	return true
}

// chebyshev returns the Chebyshev coefficients of exp(i angle y) for y from -1 to 1.
func chebyshev(angle float64) []complex128 {
	series, phase := []complex128{complex(math.J0(angle), 0)}, complex128(2)
	for k := 1; ; k++ {
		bessel := math.Jn(k, angle)
		if float64(k) > angle && math.Abs(bessel) < 1e-16 {
			return series
		}
		phase *= 1i
		series = append(series, phase*complex(bessel, 0))
	}
}

// sum applies the Chebyshev series of (m - centre)/radius to v, which it overwrites.
func (m *matrix) sum(series, v []complex128, centre, radius float64) []complex128 {
	count := len(v) / len(m.basis)
	sum, previous := make([]complex128, len(v)), make([]complex128, len(v))
	for k, c := range series {
		cmplxs.AddScaled(sum, c, v)
		scale := complex(float64(min(k+1, 2))/radius, 0)
		for i, z := range v {
			previous[i] = -previous[i] - scale*complex(centre, 0)*z
		}
		for j, column := range m.columns {
			from := v[j*count:][:count]
			for _, e := range column {
				value, to := scale*e.value, previous[e.row*count:][:count]
				for i, z := range from {
					to[i] += value * z
				}
			}
		}
		v, previous = previous, v
	}
	return sum
}
