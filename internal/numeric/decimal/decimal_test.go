package decimal

import (
	"math"
	"math/rand/v2"
	"strconv"
	"testing"
)

func TestDigitsAreThoseOfStrconv(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for range 20_000 {
		v, places := rng.NormFloat64()*math.Pow10(rng.IntN(28)-9), rng.IntN(8)
		rounded := math.Round(v*math.Pow10(places)) / math.Pow10(places)
		want := "0"
		if rounded != 0 {
			want = strconv.FormatFloat(rounded, 'f', -1, 64)
		}
		if got := string(Append(nil, v, places)); got != want {
			t.Fatalf("%v to %d places is %s, and not %s", v, places, got, want)
		}
	}
}
