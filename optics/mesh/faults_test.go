package mesh

import (
	"math"
	"math/cmplx"
	"math/rand/v2"
	"testing"
)

// Each test here rules out a fault that users have reported against other mesh tools.

func forSchemes(t *testing.T, test func(t *testing.T, scheme Scheme)) {
	for name, scheme := range schemes {
		t.Run(name, func(t *testing.T) { test(t, scheme) })
	}
}

func TestIdentityIsEmpty(t *testing.T) {
	forSchemes(t, func(t *testing.T, scheme Scheme) {
		for n := 1; n <= 10; n++ {
			if m := decomposed(t, identity(n), scheme); len(m.Splitters)+countPhases(m) != 0 {
				t.Errorf("%d modes: %+v", n, m)
			}
		}
	})
}

func TestNoPhaseIsTwoPi(t *testing.T) {
	forSchemes(t, func(t *testing.T, scheme Scheme) {
		for _, phi := range []float64{2 * math.Pi, -2 * math.Pi, -1e-17, -1e-15, math.Copysign(0, -1)} {
			z := cmplx.Rect(1, phi)
			if m := decomposed(t, [][]complex128{{0.6 * z, -0.8}, {0.8 * z, 0.6}}, scheme); countPhases(m) != 0 {
				t.Errorf("phase %g: %+v", phi, m)
			}
		}
	})
}

func TestReversalNeedsOnlyItsDeterminant(t *testing.T) {
	forSchemes(t, func(t *testing.T, scheme Scheme) {
		for n := 2; n <= 12; n++ {
			from := make([]int, n)
			for k := range from {
				from[k] = n - 1 - k
			}
			if got, want := countPhases(decomposed(t, permutation(from...), scheme)), n/2%2; got != want {
				t.Errorf("%d modes: %d phases, want %d", n, got, want)
			}
		}
	})
}

func TestZeroEntriesGiveNoNaN(t *testing.T) {
	h := complex(math.Sqrt(0.5), 0)
	forSchemes(t, func(t *testing.T, scheme Scheme) {
		if m := decomposed(t, permutation(1, 0), scheme); len(m.Splitters) != 1 {
			t.Errorf("a swap: %+v", m)
		}
		decomposed(t, [][]complex128{{h, 0, h, 0}, {0, 0, 0, 1}, {h, 0, -h, 0}, {0, 1, 0, 0}}, scheme)
	})
}

func TestCycleIsNotTransposed(t *testing.T) {
	forSchemes(t, func(t *testing.T, scheme Scheme) {
		beams := []complex128{10, 20, 30}
		decomposed(t, [][]complex128{{0, 1, 0}, {0, 0, 1}, {1, 0, 0}}, scheme).Apply(beams)
		if worst([][]complex128{beams}, [][]complex128{{20, 30, 10}}) > 1e-13 {
			t.Errorf("outputs %v", beams)
		}
	})
}

func TestReflectionIsBuilt(t *testing.T) {
	forSchemes(t, func(t *testing.T, scheme Scheme) {
		if m := decomposed(t, [][]complex128{{0.6, 0.8}, {0.8, -0.6}}, scheme); countPhases(m) != 1 {
			t.Errorf("%+v", m)
		}
	})
}

func TestEqualSingularValuesGiveOrthonormalFactors(t *testing.T) {
	f, err := factorise(withSingularValues(rand.New(rand.NewPCG(10, 10)), 7, 7, 1, 0.8, 0.8, 0.8, 0.3, 0.3, 0, 0))
	if err != nil {
		t.Fatal(err)
	}
	for _, vectors := range [][][]complex128{f.left, f.right} {
		overlaps := zeros(7, 7)
		for i, u := range vectors {
			for j, v := range vectors {
				overlaps[i][j] = dot(u, v)
			}
		}
		if d := worst(overlaps, identity(7)); !(d < 1e-14) {
			t.Errorf("a factor misses a unitary by %g", d)
		}
	}
}

func TestImaginaryDustIsAccepted(t *testing.T) {
	u := [][]complex128{{0.6 + 1e-10i, -0.8}, {0.8 - 2e-10i, 0.6 + 1e-10i}}
	forSchemes(t, func(t *testing.T, scheme Scheme) {
		if m, err := Decompose(u, scheme); err != nil || !(worst(m.Matrix(), u) < 1e-9) {
			t.Errorf("%+v, %v", m, err)
		}
	})
}

func TestFourDecimalsAreRepaired(t *testing.T) {
	typed := rounded(haar(rand.New(rand.NewPCG(11, 11)), 5, 1), 4)
	u, err := NearestUnitary(typed)
	if err != nil || !(worst(u, typed) < 1e-4) {
		t.Fatalf("%v, %v", u, err)
	}
	forSchemes(t, func(t *testing.T, scheme Scheme) { decomposed(t, u, scheme) })
}
