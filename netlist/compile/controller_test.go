package compile

import (
	"math"
	"math/rand/v2"
	"testing"

	"benchgen/optics/feedforward"
)

// shotsFor returns a bench's controller, room for its settings, and outcomes of random shots.
func shotsFor(t testing.TB, b *Bench, shots int) (*feedforward.Controller, []float64, [][]float64) {
	controller, err := b.Controller()
	if err != nil {
		t.Fatal(err)
	}
	rng, outcomes := rand.New(rand.NewPCG(3, 4)), make([][]float64, shots)
	for i := range outcomes {
		for range controller.OutcomeIDs() {
			outcomes[i] = append(outcomes[i], rng.NormFloat64())
		}
	}
	return controller, make([]float64, len(controller.SettingKeys())), outcomes
}

func TestControllerAgreesWithReference(t *testing.T) {
	for _, gate := range []string{"x1^3", "x1*x2*x3", "x1^2*x2^2 + x1^4", "x1*x2*x3*x4*x5"} {
		for _, coupling := range []string{svd, givens} {
			b := designed(t, Spec{Gate: gate, Coupling: coupling, Strategy: "joint", Ideal: true})
			controller, got, shots := shotsFor(t, b, 20)
			ref, want := newReference(b), make([]float64, len(got))
			for _, outcomes := range shots {
				controller.Run(got, outcomes)
				ref.run(want, outcomes)
				for i, key := range controller.SettingKeys() {
					requireClose(t, gate+" by "+coupling+": "+key, got[i], want[i], 1e-8*(1+math.Abs(want[i])))
				}
			}
			if allocations := testing.AllocsPerRun(10, func() { controller.Run(got, shots[0]) }); allocations != 0 {
				t.Errorf("%s: a shot allocates %v times", gate, allocations)
			}
		}
	}
}

func TestZeroAndTinyOutcomesGiveFiniteSettings(t *testing.T) {
	for _, strategy := range []string{"chow", "rescale", "waring", "shared", "joint"} {
		for _, coupling := range []string{svd, givens} {
			controller, settings, shots := shotsFor(t, designed(t, Spec{Gate: "x1^2*x2^2*x3 + x1^4", Strategy: strategy, Coupling: coupling, Ideal: true}), 1)
			for _, size := range []float64{0, 1e-300, 1e-160, 1e-30, 1e-9} {
				outcomes := make([]float64, len(shots[0]))
				for i, value := range shots[0] {
					outcomes[i] = size * value
				}
				if !controller.Run(settings, outcomes) {
					t.Errorf("%s by %s fails on outcomes of size %g: %v", strategy, coupling, size, settings)
				}
			}
		}
	}
}

func BenchmarkController(b *testing.B) {
	for _, c := range []struct{ name, gate string }{{"toffoli", "x1*x2*x3"}, {"five-mode", "x1*x2*x3*x4*x5"}} {
		bench := designed(b, Spec{Gate: c.gate, Strategy: "joint", Ideal: true})
		controller, settings, shots := shotsFor(b, bench, 256)
		b.Run(c.name+"/ours", func(b *testing.B) {
			b.ReportAllocs()
			for i := 0; b.Loop(); i++ {
				controller.Run(settings, shots[i%len(shots)])
			}
		})
		b.Run(c.name+"/reference", func(b *testing.B) {
			b.ReportAllocs()
			for i, ref := 0, newReference(bench); b.Loop(); i++ {
				ref.run(settings, shots[i%len(shots)])
			}
		})
	}
}
