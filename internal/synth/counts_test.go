package synth

import "testing"

func TestCounts(t *testing.T) {
	for _, s := range []string{Chow, Shared, Joint} {
		for n := 3; n <= 8; n++ {
			plan := mustPlan(t, allModes(n), Options{Strategy: s})
			checkPlan(t, allModes(n), plan)
			modes, largest := sizeOf(plan)
			t.Log(s, n, modes, largest, len(plan.Groups[0].Tape))
		}
		w := plus(mono(0.3, 5, 0, 0, 0), mono(-1, 1, 3, 0, 0), mono(0.2, 0, 1, 2, 0), mono(1, 1, 0, 1, 0), mono(-2, 0, 1, 0, 0))
		checkPlan(t, w, mustPlan(t, w, Options{Strategy: s}))
	}
}
