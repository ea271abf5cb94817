package mesh

import (
	"math"
	"math/cmplx"
	"math/rand/v2"
	"testing"
)

var schemes = map[string]Scheme{"clements": Clements, "reck": Reck}

func gaussian(rng *rand.Rand, rows, columns int, imaginary float64) [][]complex128 {
	a := zeros(rows, columns)
	for _, row := range a {
		for j := range row {
			row[j] = complex(rng.NormFloat64(), imaginary*rng.NormFloat64())
		}
	}
	return a
}

// haar orthonormalises Gaussian rows, twice over. With imaginary 0 the result is orthogonal.
func haar(rng *rand.Rand, n int, imaginary float64) [][]complex128 {
	u := gaussian(rng, n, n, imaginary)
	for i, row := range u {
		for range 2 {
			for _, earlier := range u[:i] {
				var overlap complex128
				for j := range row {
					overlap += cmplx.Conj(earlier[j]) * row[j]
				}
				for j := range row {
					row[j] -= overlap * earlier[j]
				}
			}
		}
		length := 0.0
		for _, z := range row {
			length += power(z)
		}
		scale(row, complex(1/math.Sqrt(length), 0))
	}
	return u
}

// permutation sends input from[k] to output k.
func permutation(from ...int) [][]complex128 {
	u := zeros(len(from), len(from))
	for k, j := range from {
		u[k][j] = 1
	}
	return u
}

// worst is the largest difference between entries, and NaN if there is one.
func worst(a, b [][]complex128) float64 {
	d := 0.0
	for i := range a {
		for j := range a[i] {
			d = max(d, cmplx.Abs(a[i][j]-b[i][j]))
		}
	}
	return d
}

// decomposed returns u's mesh, having checked its action and the ranges of its angles.
func decomposed(t *testing.T, u [][]complex128, scheme Scheme) *Mesh {
	t.Helper()
	m, err := Decompose(u, scheme)
	if err != nil {
		t.Fatal(err)
	}
	if d := worst(m.Matrix(), u); !(d < 1e-12) {
		t.Fatalf("%d modes: the mesh misses by %g", len(u), d)
	}
	for _, s := range m.Splitters {
		if s.Theta == 0 || math.Abs(s.Theta) > math.Pi/2 || math.Signbit(s.Phi) || s.Phi >= math.Pi {
			t.Fatalf("splitter out of range: %+v", s)
		}
	}
	for _, phi := range m.Phases {
		if math.Signbit(phi) || phi >= 2*math.Pi {
			t.Fatalf("output phase out of range: %v", phi)
		}
	}
	return m
}

func countPhases(m *Mesh) (count int) {
	for _, s := range m.Splitters {
		if s.Phi != 0 {
			count++
		}
	}
	for _, phi := range m.Phases {
		if phi != 0 {
			count++
		}
	}
	return count
}

func depth(m *Mesh) (deepest int) {
	reached := make([]int, len(m.Phases))
	for _, s := range m.Splitters {
		d := max(reached[s.Mode], reached[s.Mode+1]) + 1
		reached[s.Mode], reached[s.Mode+1], deepest = d, d, max(deepest, d)
	}
	return deepest
}
