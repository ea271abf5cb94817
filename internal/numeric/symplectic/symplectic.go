// Package symplectic holds the form that Gaussian operations preserve.
package symplectic

import "gonum.org/v1/gonum/mat"

// Form is the matrix of the commutators over i, for quadratures ordered x1..xn, p1..pn.
func Form(modes int) *mat.Dense {
	form := mat.NewDense(2*modes, 2*modes, nil)
	for k := range modes {
		form.Set(k, modes+k, 1)
		form.Set(modes+k, k, -1)
	}
	return form
}
