package mesh

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
)

// withSingularValues is a random matrix with the given ones, repeated as needed.
func withSingularValues(rng *rand.Rand, rows, columns int, imaginary float64, values ...float64) [][]complex128 {
	a, left, right := zeros(rows, columns), haar(rng, rows, imaginary), haar(rng, columns, imaginary)
	for k := range min(rows, columns) {
		for i, row := range a {
			addScaled(row, times(values[k%len(values)], left[i][k]), right[k])
		}
	}
	return a
}

// factored returns a's network, having sent light into each of its inputs.
func factored(t *testing.T, a [][]complex128, scheme Scheme) *Network {
	t.Helper()
	n, err := Factor(a, scheme)
	if err != nil {
		t.Fatal(err)
	}
	performs(t, n, a)
	return n
}

func performs(t *testing.T, n *Network, a [][]complex128) {
	t.Helper()
	got := zeros(len(a[0]), len(a))
	for j, in := range identity(len(a[0])) {
		n.In.Apply(in)
		for k, amplitude := range n.Amplitudes {
			got[j][k] = times(amplitude, in[k])
		}
		n.Out.Apply(got[j])
	}
	if d := worst(transpose(got), a); !(d < 1e-12) || slices.Max(n.Amplitudes) > 1 || slices.Min(n.Amplitudes) < 0 {
		t.Fatalf("%d by %d with amplitudes %v: the network misses by %g", len(a), len(a[0]), n.Amplitudes, d)
	}
}

func TestFactorAnyShapeAndSpectrum(t *testing.T) {
	rng := rand.New(rand.NewPCG(6, 6))
	spectra := [][]float64{{1}, {0}, {0.5}, {1, 0}, {0.9, 0.9, 0.3}, {1, 1e-8, 1e-15, 0.2}, {0.7, 0.7 + 1e-12}, {1e-200}, {1e-40, 0}}
	for trial := range 900 {
		rows, columns, imaginary := 1+rng.IntN(12), 1+rng.IntN(12), float64(trial%2)
		a := withSingularValues(rng, rows, columns, imaginary, spectra[trial%len(spectra)]...)
		n := factored(t, a, Scheme(trial/2%2))
		n.AbsorbSigns()
		performs(t, n, a)
		k := min(rows, columns)
		if len(n.In.Splitters) > k*columns-k*(k+1)/2 || len(n.Out.Splitters) > k*rows-k*(k+1)/2 {
			t.Errorf("%d by %d: %d and %d splitters", rows, columns, len(n.In.Splitters), len(n.Out.Splitters))
		}
		for _, s := range slices.Concat(n.In.Splitters, n.Out.Splitters) {
			if imaginary == 0 && s.Phi != 0 {
				t.Fatalf("a real matrix got the phase %g", s.Phi)
			}
		}
	}
}

func TestRealNetworksNeedAtMostTheDeterminantsPhase(t *testing.T) {
	rng := rand.New(rand.NewPCG(12, 12))
	for trial := range 400 {
		rows, columns := 1+rng.IntN(6), 1+rng.IntN(6)
		a := withSingularValues(rng, rows, columns, 0, [][]float64{{1}, {0.9, 0.8, 0.7, 0.6, 0.5, 0.4}}[trial%2]...)
		n := factored(t, a, Scheme(trial/2%2))
		n.AbsorbSigns()
		performs(t, n, a)
		if phases := countPhases(n.In) + countPhases(n.Out); phases > 1 || phases == 1 && rows != columns {
			t.Errorf("%d by %d, amplitudes %v: %d phases", rows, columns, n.Amplitudes, phases)
		}
	}
}

func TestLossOnOneSideTakesOneMesh(t *testing.T) {
	a := haar(rand.New(rand.NewPCG(7, 7)), 6, 1)
	for i, row := range a {
		scale(row, complex(1-float64(i)/10, 0))
	}
	for _, a := range [][][]complex128{a, transpose(a)} {
		if n := factored(t, a, Clements); len(n.In.Splitters)+len(n.Out.Splitters) != 15 {
			t.Errorf("%d and %d splitters", len(n.In.Splitters), len(n.Out.Splitters))
		}
	}
	if n := factored(t, [][]complex128{{0.2, 0, 0}, {0, 0, 0}, {0, 0, 0.9}}, Clements); len(n.In.Splitters)+len(n.Out.Splitters) != 0 {
		t.Errorf("attenuators alone got splitters: %+v %+v", n.In, n.Out)
	}
}

func TestGainIsRefused(t *testing.T) {
	_, err := Factor([][]complex128{{1, 1}, {1, 1}}, Clements)
	if err == nil || !strings.Contains(err.Error(), "largest singular value is 2") {
		t.Errorf("got %v", err)
	}
}

func TestRepairsMoveOnlyTheSingularValues(t *testing.T) {
	sample := func(values ...float64) [][]complex128 {
		return withSingularValues(rand.New(rand.NewPCG(8, 8)), 5, 3, 1, values...)
	}
	a := sample(0.4, 1.3, 0.9)
	values, err := SingularValues(a)
	if err != nil || math.Abs(values[0]-1.3)+math.Abs(values[1]-0.9)+math.Abs(values[2]-0.4) > 1e-14 {
		t.Errorf("singular values %v, %v", values, err)
	}
	if u, err := NearestUnitary(a); err != nil || !(worst(u, sample(1)) < 1e-14) {
		t.Errorf("nearest unitary %v, %v", u, err)
	}
	if p, err := NearestPassive(a); err != nil || !(worst(p, sample(0.4, 1, 0.9)) < 1e-14) {
		t.Errorf("nearest passive matrix %v, %v", p, err)
	}
}

func TestLargeRepairTakesOneMesh(t *testing.T) {
	u, err := NearestUnitary(rounded(haar(rand.New(rand.NewPCG(9, 9)), 128, 1), 4))
	if err != nil {
		t.Fatal(err)
	}
	if n := factored(t, u, Clements); len(n.Out.Splitters) != 0 || slices.Min(n.Amplitudes) != 1 {
		t.Errorf("%d splitters in a second mesh; least amplitude %v", len(n.Out.Splitters), slices.Min(n.Amplitudes))
	}
}

func rounded(a [][]complex128, decimals int) [][]complex128 {
	shift := math.Pow10(decimals)
	for _, row := range a {
		for j, z := range row {
			row[j] = complex(math.Round(real(z)*shift)/shift, math.Round(imag(z)*shift)/shift)
		}
	}
	return a
}
