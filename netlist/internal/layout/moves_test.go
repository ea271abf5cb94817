package layout_test

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/spatial/r2"

	"benchgen/internal/result"
	"benchgen/netlist/compile"
)

var moveCount = flag.Int("moves", 3, "the number of random moves that each bench has to answer")

func randomMove(rng *rand.Rand, l *result.Layout) compile.Move {
	p := l.Parts[rng.IntN(len(l.Parts))]
	reach := []float64{60, 150, 600}[rng.IntN(3)]
	at := r2.Add(p.Footprint.Center(), r2.Vec{X: reach * (2*rng.Float64() - 1), Y: reach * (2*rng.Float64() - 1)})
	pin := pinAt(p.Label, at)
	switch rng.IntN(6) {
	case 0:
		return compile.Move{KeepFree: &compile.AreaSpec{X: pin.X, Y: pin.Y, Length: "120 mm", Width: "70 mm"}}
	case 1:
		pin.Angle = compile.Quantity(fmt.Sprint(p.AngleDeg+90, " deg"))
	}
	return compile.Move{Pin: &pin}
}

// Each move that is answered leaves a sound bench, on which every earlier pin still holds its part on its beam.
func TestRandomMovesInARow(t *testing.T) {
	for _, arch := range []string{"spatial", "loop"} {
		rng, answered := rand.New(rand.NewPCG(1, 2)), 0
		b, err := compile.Build(compile.Spec{Gate: "x1^3", Arch: arch, Ancillas: "assumed", Ideal: true})
		if err != nil {
			t.Fatal(err)
		}
		tried := 0
		for ; answered < *moveCount && tried < 4**moveCount; tried++ {
			was := result.Of(b).Layout
			move := randomMove(rng, was)
			moved, err := b.Move(t.Context(), move)
			if err != nil {
				t.Log(err)
				continue
			}
			is := result.Of(moved).Layout
			inspect(t, result.Of(moved))
			for _, pin := range b.Spec().Pins {
				again := move.Pin != nil && move.Pin.Part == pin.Part
				if beamOf(is, pin.Part) != pin.Beam || !again && distance(centreOf(is, pin.Part), centreOf(was, pin.Part)) > 0.01 {
					t.Errorf("%s: %v has not held", arch, pin)
				}
			}
			if t.Failed() {
				t.Fatalf("%s: after %+v, %+v", arch, move.Pin, move.KeepFree)
			}
			b, answered = moved, answered+1
		}
		t.Logf("%s: %d of %d moves were answered", arch, answered, tried)
		if answered < *moveCount {
			t.Error("that is too few")
		}
	}
}
