package basis

import (
	"math"
	"math/cmplx"
	"testing"

	"gonum.org/v1/gonum/cmplxs"
)

func TestABasisTakesWhatIsNewAndIsFilledOrthonormally(t *testing.T) {
	var b Basis
	if !b.Add([]complex128{1, 1i, 0}, 1e-9) || b.Add([]complex128{2i, -2, 0}, 1e-9) {
		t.Fatal("it must take a vector, and refuse a multiple of it")
	}
	b.Fill(Axes(3))
	if len(b) != 3 {
		t.Fatalf("it has %d vectors", len(b))
	}
	for i, row := range Axes(3) {
		for j, want := range row {
			if got := cmplxs.Dot(b[i], b[j]); cmplx.Abs(got-want) > 1e-15 {
				t.Errorf("vectors %d and %d have the product %v", i, j, got)
			}
		}
	}
}

func TestCanonicalCommutatorAndAngles(t *testing.T) {
	x, p := []complex128{1i}, []complex128{1}
	if got := Commutator(x, p); got != 1 {
		t.Errorf("[x, p] is %v i", got)
	}
	if Angle(0, -1) != math.Pi/2 || Angle(-1, 1e-16) != 0 || math.Abs(Angle(-1, -2)-math.Atan(2)) > 1e-15 {
		t.Errorf("the angles are %v, %v and %v", Angle(0, -1), Angle(-1, 1e-16), Angle(-1, -2))
	}
}
