package sim

import (
	"math"
	"testing"

	"benchgen/internal/ancilla/state"
)

func TestTheVacuumsMeansAreThoseOfItsOperators(t *testing.T) {
	vacuum := state.Pure([][]int{{0, 0}}, []complex128{1})
	for _, powers := range [][]int{{0, 0, 0, 0}, {2, 0, 0, 0}, {4, 2, 2, 0}, {6, 0, 0, 8}, {1, 0, 1, 0}, {3, 2, 0, 2}} {
		want := vacuum.Moment(state.Monomial{X: powers[:2], P: powers[2:]})
		if got := vacuumMean(powers); math.Abs(got-want) > 1e-12 {
			t.Errorf("for the powers %v it is %v, want %v", powers, got, want)
		}
	}
}
