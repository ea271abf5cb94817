package words

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"
)

func TestWords(t *testing.T) {
	for _, c := range [][2]string{
		{Counted(1, "mode"), "1 mode"},
		{Counted(0, "mode"), "0 modes"},
		{Counted(2, "switch"), "2 switches"},
		{WithError(1.67128, 0.0107), "1.671 ± 0.011"},
		{WithError(0.67918, 0.0067), "0.679 ± 0.007"},
		{WithError(0.67918, 0.0097), "0.679 ± 0.010"},
		{WithError(777.2, 131), "780 ± 130"},
		{WithError(2.346e72, 1.1e71), "(2.35 ± 0.11)e72"},
		{WithError(-5.977e-7, 5.3e-9), "(-5.98 ± 0.05)e-7"},
		{WithError(9.5e28, 9.5e28), Unresolved},
		{WithError(4.12e37, 4.1e37), Unresolved},
		{WithError(math.Inf(1), math.Inf(1)), Unresolved},
		{WithError(math.NaN(), 1), Unresolved},
		{WithError(0, 0), "0"},
		{Quantity(0.52, 0.04, SNU), "0.52 ± 0.04 SNU"},
		{Quantity(160, 280, SNU), Unresolved},
		{Bounded(-0.001, 0.003, "V"), "within 0.007 V of 0"},
		{Bounded(3, 200, ""), "within 500 of 0"},
		{Bounded(-0.012, 0.003, "V"), "-0.0120 ± 0.0030 V"},
		{Duration(0.2512), "250 ms"},
		{Duration(1.7e11), "5400 years"},
		{WithError(4.7, 0), "4.7"},
	} {
		if c[0] != c[1] {
			t.Errorf("got %q, want %q", c[0], c[1])
		}
	}
}

func TestNoFigureIsWrittenWithAnErrorAsLargeAsItself(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for range 20_000 {
		se := math.Pow(10, 60*rng.Float64()-30)
		value := se * math.Pow(10, 3*rng.Float64()-1) * float64(1-2*rng.IntN(2))
		text := WithError(value, se)
		if text == Unresolved {
			if math.Abs(value) > 1.3*se {
				t.Fatalf("%g ± %g is %s", value, se, text)
			}
			continue
		}
		figures, exponent, _ := strings.Cut(strings.TrimPrefix(text, "("), ")")
		first, second, _ := strings.Cut(figures, " ± ")
		var read, readSE float64
		if _, err := fmt.Sscan(first+exponent+" "+second+exponent, &read, &readSE); err != nil {
			t.Fatal(text, err)
		}
		if math.Abs(read) <= readSE || math.Abs(read-value) > 0.15*se || math.Abs(readSE-se) > 0.15*se {
			t.Fatalf("%g ± %g is written %s", value, se, text)
		}
	}
}
