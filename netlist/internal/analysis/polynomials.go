package analysis

import (
	"slices"

	"benchgen/optics/poly"
)

// smoothed is the mean of f when normal noise of a variance is added to each variable. With the vacuum's variance it is
// f's mean response: its mean over coherent states, as a polynomial in their mean x. A negative variance undoes such noise.
func smoothed(f poly.Poly, variance float64) poly.Poly {
	var all []poly.Term
	for order := 1.0; len(f) > 0; order++ {
		all = append(all, f...)
		var next []poly.Term
		for k := range f[0].Powers {
			for _, t := range f.Derivative(k).Derivative(k) {
				next = append(next, poly.Term{Coeff: t.Coeff * variance / 2 / order, Powers: t.Powers})
			}
		}
		f = poly.New(next...)
	}
	return poly.New(all...)
}

func valueOf(f poly.Poly, x []float64) (sum float64) {
	for _, t := range f {
		value := t.Coeff
		for k, n := range t.Powers {
			value *= power(x[k], n)
		}
		sum += value
	}
	return sum
}

// variable is x of one mode among so many.
func variable(mode, modes int) poly.Poly {
	t := poly.Term{Coeff: 1, Powers: make([]int, modes)}
	t.Powers[mode] = 1
	return poly.Poly{t}
}

// probing takes means over coherent inputs whose mean x is normal, with the mean photon number as its variance.
// Its methods know functions of the inputs' x by their mean responses.
type probing float64

func (photons probing) moment(n int) float64 {
	value := float64(1 - n%2)
	for k := n - 1; k > 0; k -= 2 {
		value *= float64(k) * float64(photons)
	}
	return value
}

func (photons probing) mean(f poly.Poly) (sum float64) {
	for _, t := range f {
		value := t.Coeff
		for _, n := range t.Powers {
			value *= photons.moment(n)
		}
		sum += value
	}
	return sum
}

// product is the mean of u v, and covariance the part of it that lies within each coherent state. For one such state,
// <u v> is the sum over all orders j of the j-th derivatives of the two responses, times each other and over j! 2^j.
func (photons probing) product(u, v poly.Poly) (product, covariance float64) {
	for _, a := range u {
		for _, b := range v {
			whole, ofMeans := a.Coeff*b.Coeff, a.Coeff*b.Coeff
			for k, m := range a.Powers {
				n, sum, weight := b.Powers[k], 0.0, 1.0
				for j := 0; j <= min(m, n); j++ {
					sum += weight * photons.moment(m+n-2*j)
					weight *= float64((m-j)*(n-j)) * vacuumVariance / float64(j+1)
				}
				whole, ofMeans = whole*sum, ofMeans*photons.moment(m+n)
			}
			product, covariance = product+whole, covariance+whole-ofMeans
		}
	}
	return product, covariance
}

func (photons probing) whole(u, v poly.Poly) float64 {
	product, _ := photons.product(u, v)
	return product
}

func (photons probing) covariance(u, v poly.Poly) float64 {
	_, covariance := photons.product(u, v)
	return covariance
}

// proper is the part of a force that counts as the gate's: what no constant explains and, if asked, no linear map.
func (photons probing) proper(force poly.Poly, nonlinear bool) poly.Poly {
	if len(force) == 0 {
		return nil
	}
	modes := len(force[0].Powers)
	terms := append(slices.Clone(force), poly.Term{Coeff: -photons.mean(force), Powers: make([]int, modes)})
	for k := 0; nonlinear && k < modes; k++ {
		terms = append(terms, poly.Term{Coeff: -photons.mean(force.Derivative(k)), Powers: variable(k, modes)[0].Powers})
	}
	return poly.New(terms...)
}
