package poly_test

import (
	"fmt"

	"benchgen/optics/poly"
)

func Example() {
	p := poly.New(
		poly.Term{Coeff: -2, Powers: []int{0, 1}},
		poly.Term{Coeff: 0.5, Powers: []int{1, 2}},
		poly.Term{Coeff: 0.5, Powers: []int{1, 2}},
	)
	gradient := make([]float64, 2)
	p.Gradient(gradient, []float64{3, 5})
	fmt.Println(p, "|", p.Degree(), gradient)
	fmt.Println(p.Derivative(1), "|", p.Scaled(-1, []float64{1, 2}))
	// Output:
	// x1*x2^2 - 2*x2 | 3 [25 28]
	// 2*x1*x2 - 2 | -4*x1*x2^2 + 4*x2
}
