package fock

import (
	"testing"

	"gonum.org/v1/gonum/mat"
)

func TestGridIsOrthonormalUpToTheLargestSpace(t *testing.T) {
	for _, levels := range []int{7, mostLevels} {
		vectors := mat.NewDense(levels, levels, newGrid(levels).fromFock.Data)
		var product mat.Dense
		product.Mul(vectors, vectors.T())
		product.Apply(func(i, j int, v float64) float64 {
			if i == j {
				return v - 1
			}
			return v
		}, &product)
		if worst := mat.Norm(&product, 1); !(worst < 1e-10) {
			t.Errorf("%d levels are off by %g", levels, worst)
		}
	}
}
