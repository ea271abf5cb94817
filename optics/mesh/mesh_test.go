package mesh

import (
	"fmt"
	"math"
	"math/cmplx"
	"math/rand/v2"
	"strings"
	"testing"

	"gonum.org/v1/gonum/mat"
)

func TestHaarUnitariesFillTheirScheme(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for _, n := range []int{3, 4, 5, 7, 8, 9, 15, 16, 17, 33, 64, 101} {
		u := haar(rng, n, 1)
		for scheme, deepest := range map[Scheme]int{Clements: n, Reck: 2*n - 3} {
			m := decomposed(t, u, scheme)
			if len(m.Splitters) != n*(n-1)/2 || depth(m) != deepest {
				t.Errorf("%d modes, scheme %d: %d splitters, %d deep", n, scheme, len(m.Splitters), depth(m))
			}
		}
	}
}

func TestConventions(t *testing.T) {
	m := Mesh{Splitters: []Splitter{{Mode: 0, Phi: 0.3, Theta: 0.5}}, Phases: []float64{0, 0.7}}
	a, b := 1+2i, 3-1i
	beams := []complex128{a, b}
	m.Apply(beams)
	a *= cmplx.Exp(0.3i)
	want := []complex128{a*cmplx.Cos(0.5) - b*cmplx.Sin(0.5), (a*cmplx.Sin(0.5) + b*cmplx.Cos(0.5)) * cmplx.Exp(0.7i)}
	if d := worst([][]complex128{beams}, [][]complex128{want}); d > 1e-15 {
		t.Errorf("got %v, want %v", beams, want)
	}
}

func TestOrthogonalMatricesNeedOnlyTheirDeterminant(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	for trial := range 60 {
		n := 1 + trial%12
		u := haar(rng, n, 0)
		dense := mat.NewDense(n, n, nil)
		dense.Apply(func(i, j int, _ float64) float64 { return real(u[i][j]) }, dense)
		want := int(math.Round(1-mat.Det(dense))) / 2
		for name, scheme := range schemes {
			m := decomposed(t, u, scheme)
			m.AbsorbSigns()
			if got, d := countPhases(m), worst(m.Matrix(), u); got != want || d > 1e-13 {
				t.Errorf("%s, %d modes: %d phases, want %d; error %g", name, n, got, want, d)
			}
		}
	}
}

func TestStructuredUnitaries(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 3))
	for n := 1; n <= 32; n++ {
		fourier, sparse := zeros(n, n), &Mesh{Phases: make([]float64, n)}
		for i := range n {
			for j := range n {
				fourier[i][j] = cmplx.Rect(1/math.Sqrt(float64(n)), 2*math.Pi*float64(i*j%n)/float64(n))
			}
		}
		for range 2 * (n - 1) {
			thetas := []float64{math.Pi / 2, math.Pi / 4, 1e-7, 1e-13, 1e-200, math.Pi/2 - 1e-9}
			sparse.Splitters = append(sparse.Splitters,
				Splitter{rng.IntN(n - 1), math.Pi / 2 * float64(rng.IntN(4)), thetas[rng.IntN(len(thetas))]})
		}
		for _, scheme := range schemes {
			decomposed(t, fourier, scheme)
			decomposed(t, sparse.Matrix(), scheme)
			decomposed(t, permutation(rng.Perm(n)...), scheme)
		}
	}
}

func TestRefusalsGiveTheirReason(t *testing.T) {
	for want, u := range map[string][][]complex128{
		"empty":                  {},
		"row 2 has 1 entries":    {{1, 0}, {1}},
		"1 rows and 2 columns":   {{1, 0}},
		"row 2, column 1":        {{1, 0}, {cmplx.NaN(), 1}},
		"row 1, column 1":        {{cmplx.Inf()}},
		"misses by about 1":      {{0, 0}, {0, 0}},
		"misses by about 0.5":    {{1, 0.5}, {0, 1}},
		"misses by about 9.6e-0": {{0.7071, 0.7071}, {0.7071, -0.7071}},
	} {
		if _, err := Decompose(u, Clements); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
	if _, err := Decompose(identity(2), 7); err == nil {
		t.Error("an unknown scheme was accepted")
	}
}

func BenchmarkClements(b *testing.B) {
	for _, n := range []int{64, 128, 256, 1024} {
		b.Run(fmt.Sprint(n), func(b *testing.B) {
			u := haar(rand.New(rand.NewPCG(4, 4)), n, 1)
			b.ReportAllocs()
			for b.Loop() {
				if _, err := Decompose(u, Clements); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
