package measure

import (
	"errors"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
)

func turn(v []float64, j, k int, theta float64) {
	sin, cos := math.Sincos(theta)
	v[j], v[k] = cos*v[j]-sin*v[k], sin*v[j]+cos*v[k]
}

// check sends a phase-space point through the setup, and compares the results with the operators.
func check(t *testing.T, s *Setup, b, c [][]float64, rng *rand.Rand) {
	t.Helper()
	n := len(b[0])
	x, p, readings := make([]float64, n), make([]float64, n), make([]float64, n)
	for k := range x {
		x[k], p[k] = rng.NormFloat64(), rng.NormFloat64()
	}
	var want []float64
	for i := range b {
		want = append(want, floats.Dot(b[i], p)+floats.Dot(c[i], x))
	}
	for _, splitter := range s.Splitters {
		turn(x, splitter.Modes[0], splitter.Modes[1], splitter.Theta)
		turn(p, splitter.Modes[0], splitter.Modes[1], splitter.Theta)
	}
	for k, theta := range s.Angles {
		readings[k] = p[k]*math.Cos(theta) + x[k]*math.Sin(theta)
	}
	for i, weights := range s.Weights {
		got := floats.Dot(weights, readings)
		if near := math.Abs(got-want[i]) <= 1e-9*float64(n)*(floats.Norm(b[i], 2)+floats.Norm(c[i], 2)); !near {
			t.Errorf("operator %d of B = %v, C = %v gives %g, want %g", i+1, b, c, got, want[i])
		}
	}
	if len(s.Weights) != len(b) || len(s.Splitters) > n*(n-1)/2 {
		t.Errorf("%d results and %d splitters", len(s.Weights), len(s.Splitters))
	}
}

// commutingSet mixes the p of each mode by rotations, squeezes and splitters, which keep commutators.
func commutingSet(rng *rand.Rand, operators, n int) (b, c [][]float64) {
	for range operators {
		row, scale := make([]float64, n), math.Pow(10, float64(rng.IntN(3)*20-20))
		for k := range row {
			row[k] = scale * float64(rng.IntN(5)-2)
		}
		b, c = append(b, row), append(c, make([]float64, n))
	}
	angles := []float64{math.Pi / 2, math.Pi / 4, 0.3, 0.3 + 1e-9, rng.NormFloat64()}
	for range rng.IntN(4 * n) {
		j, k, theta, phi, gain := rng.IntN(n), rng.IntN(n), angles[rng.IntN(5)], angles[rng.IntN(5)], float64(1+rng.IntN(2))
		for i := range b {
			if j != k {
				turn(b[i], j, k, theta)
				turn(c[i], j, k, theta)
			}
			pair := []float64{b[i][j] * gain, c[i][j] / gain}
			turn(pair, 0, 1, phi)
			b[i][j], c[i][j] = pair[0], pair[1]
		}
	}
	return b, c
}

func TestAnyCommutingSetIsMeasured(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for trial := range 3000 {
		n := 1 + trial%7
		if trial == 0 {
			n = 64
		}
		b, c := commutingSet(rng, 1+rng.IntN(n+2), n)
		s, err := Design(b, c)
		if err != nil {
			t.Fatalf("B = %v, C = %v: %v", b, c, err)
		}
		check(t, s, b, c, rng)
	}
}

func TestSplittersAreFew(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	for text, want := range map[string]int{
		"x1": 0, "x1 + p2 - 3x3": 0, "x1+x2, x1-x2, 2x1": 0, "p3": 0, "x1+p1, p2": 0,
		"x1-x2, p1+p2": 1, "p1+x2, p2+x1": 1, "x1-x3+x2, p1+p3": 1, "x1-x3, p1+p3, x2-x4, p2+p4": 2,
		"p1+x2, p2+x1+x3, p3+x2": 3, "(a1+a2†)+h.c., i(a1+a2†)+h.c.": 1,
	} {
		b, c, err := Parse(strings.Split(text, ",")...)
		if err != nil {
			t.Fatal(err)
		}
		s, err := Design(b, c)
		if err != nil || len(s.Splitters) != want {
			t.Fatalf("%s gives %v and %v; want %d splitters", text, s, err, want)
		}
		check(t, s, b, c, rng)
	}
}

func TestRefusals(t *testing.T) {
	for text, says := range map[string]string{
		"x3, p1+x2, p2-x1":     `"p1+x2" and "p2-x1" do not commute (their commutator is 2i)`,
		"x, p":                 "commutator is 1i",
		"x1-x2, p1+1.000001p2": "do not commute",
		"x1^2":                 "linear",
		"x1+1":                 "constant term",
		"3":                    "nothing to measure",
		"a1":                   "not Hermitian",
		"x1; x2":               "second operator",
		"x1, ":                 "empty",
		"x1 +":                 "column 5",
	} {
		if _, _, err := Parse(strings.Split(text, ",")...); err == nil || !strings.Contains(err.Error(), says) {
			t.Errorf("%s: want %q, got %v", text, says, err)
		}
	}
	_, err := Design([][]float64{{0, 0}, {0, 0}, {0, 3}}, [][]float64{{1, 0}, {0, 1}, {0, 0}})
	if pair, ok := errors.AsType[*CommutatorError](err); !ok || *pair != (CommutatorError{1, 2, 3}) {
		t.Errorf("x2 and 3 p2 give %v", err)
	}
	for _, b := range [][][]float64{nil, {{}}, {{1, 2}}, {{1}, {1}}, {{math.NaN()}}} {
		if _, err := Design(b, [][]float64{{1}}); err == nil {
			t.Errorf("B = %v is accepted", b)
		}
	}
}

func FuzzParse(f *testing.F) {
	for _, text := range []string{"p1+x2|p2+x1", "x1-x2|p1+p2|x3", "1e-9x1+p2|x2+1e9p1", "a+h.c.|2x"} {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		b, c, err := Parse(strings.Split(text, "|")...)
		if err != nil {
			return
		}
		if s, err := Design(b, c); err == nil {
			check(t, s, b, c, rand.New(rand.NewPCG(1, 1)))
		}
	})
}
