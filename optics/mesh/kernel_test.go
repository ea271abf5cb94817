package mesh

import (
	"math/rand/v2"
	"slices"
	"testing"
)

func TestKernelAgreesWithPlainGo(t *testing.T) {
	rng := rand.New(rand.NewPCG(5, 5))
	const side = 20
	for _, v := range []view{{side + 1, 1, side}, {side*(side-1) - 2, -side, -1}} {
		for count := range side - 2 {
			rotations := make([]rotation, count)
			for j, pair := range gaussian(rng, count, 2, 1) {
				rotations[j] = nulling(pair[0], pair[1])
			}
			got := gaussian(rng, 1, side*side, 1)
			want := [][]complex128{slices.Clone(got[0])}
			rotate(got[0], v, rotations)
			rotatePlain(want[0], v, rotations)
			if d := worst(got, want); !(d < 1e-14) {
				t.Errorf("view %v, %d rotations: they differ by %g", v, count, d)
			}
		}
	}
}
