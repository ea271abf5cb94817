package sim

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"benchgen/internal/ancilla/state"
	"benchgen/optics/poly"
)

// normal is a Gaussian distribution of each port's x and nullifier, in turn. It stands in for a real state
// in single shots, and where that state is too large for a state.StandIn.
type normal struct {
	mean []float64
	root [][]float64 // the rows of the covariance's Cholesky factor
}

// observable is a polynomial in a state's own x and p. Each term has the powers of x and then those of p.
type observable []poly.Term

func nullifierMoments(p *prepared, f poly.Poly, scales []float64) *normal {
	ports := len(scales)
	alone := func(coeff float64, variable int) poly.Term {
		t := poly.Term{Coeff: coeff, Powers: make([]int, 2*ports)}
		t.Powers[variable] = 1
		return t
	}
	var observables []observable
	for k, scale := range scales {
		nullifier := observable{alone(1/scale, ports+k)}
		for _, t := range f.Derivative(k).Scaled(-1, scales) {
			nullifier = append(nullifier, poly.Term{Coeff: t.Coeff, Powers: slices.Concat(t.Powers, make([]int, ports))})
		}
		observables = append(observables, observable{alone(scale, k)}, nullifier)
	}
	one := observable{{Coeff: 1, Powers: make([]int, 2*ports)}}
	n := &normal{}
	for i, a := range observables {
		n.mean = append(n.mean, p.meanProduct(a, one))
		row := make([]float64, i+1)
		n.root = append(n.root, row)
		for j, b := range observables[:i+1] {
			rest := p.meanProduct(a, b) - n.mean[i]*n.mean[j] - floats.Dot(row[:j], n.root[j][:j])
			if j == i {
				row[j] = math.Sqrt(max(0, rest))
			} else if pivot := n.root[j][j]; pivot > 0 {
				row[j] = rest / pivot
			}
		}
	}
	return n
}

func (p *prepared) meanProduct(a, b observable) (sum float64) {
	powers := make([]int, 2*p.Modes())
	for _, s := range a {
		for _, t := range b {
			for k := range powers {
				powers[k] = s.Powers[k] + t.Powers[k]
			}
			sum += s.Coeff * t.Coeff * p.mean(powers)
		}
	}
	return sum
}

func (n *normal) draw(numbers state.Numbers, point []complex128) {
	var small [2 * state.MaxModes]float64
	unit := small[:0]
	next := func() float64 {
		i := len(unit)
		unit = append(unit, numbers.NormFloat64())
		sum := n.mean[i]
		for j, factor := range n.root[i] {
			sum += factor * unit[j]
		}
		return sum
	}
	for k := range point {
		point[k] = complex(next(), next())
	}
}

// whiten is the inverse of draw. Over the true state too, the units then have mean 0, variance 1 and no correlation.
func (n *normal) whiten(units []float64, point []complex128) {
	for i, row := range n.root {
		if row[i] == 0 {
			continue
		}
		rest := quadratureOf(point, i) - n.mean[i]
		for j, factor := range row[:i] {
			rest -= factor * units[j]
		}
		units[i] = rest / row[i]
	}
}
