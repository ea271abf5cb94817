package design

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/optimize"

	"benchgen/internal/hardware/parts"
	"benchgen/internal/synth"
	"benchgen/netlist/internal/gains"
	"benchgen/netlist/internal/layout"
	"benchgen/netlist/internal/task"
	"benchgen/optics/gate"
)

func TestDescentFindsAFarMinimumWithinItsBox(t *testing.T) {
	d := descent{at: []float64{0, 0, 0}, low: []float64{-20, -20, -1}, high: []float64{20, 20, 0}, trials: 200}
	d.rate = func(p []float64) float64 {
		if p[1] > 3 {
			return math.NaN()
		}
		return math.Log(math.Cosh(p[0]+9) + math.Cosh(p[1]-2) + math.Exp(-p[2]))
	}
	if got := d.run([][]int{{0}, {1}, {2}}); math.Abs(got[0]+9) > 0.03 || math.Abs(got[1]-2) > 0.03 || got[2] != 0 {
		t.Errorf("got %v, want -9, 2, 0", got)
	}
}

func TestPhotonsGoWhereTheySaveMost(t *testing.T) {
	// The second ancilla gains nothing from one photon, which a greedy choice would never get past.
	savings := [][]float64{{0, 3, 4, 4.5}, {0, 0, 6, math.NaN()}, {0, -1, -1, -1}}
	for budget, want := range [][]int{{0, 0, 0}, {1, 0, 0}, {0, 2, 0}, {1, 2, 0}, {2, 2, 0}, {3, 2, 0}, {3, 2, 0}} {
		if got := bestSplit(savings, budget); !slices.Equal(got, want) {
			t.Errorf("%d photons: got %v, want %v", budget, got, want)
		}
	}
}

// BenchmarkSlowSearch gives the optimiser's noise over that of a search which shares none of its shortcuts: Nelder-Mead on
// the tap, the pump and every scale at once, for each strategy, with a whole layout at each point.
func BenchmarkSlowSearch(b *testing.B) {
	const ratingShots = 200_000
	catalogue, err := parts.Load(parts.Choice{})
	if err != nil {
		b.Fatal(err)
	}
	for _, c := range []struct{ name, gate string }{{"cubic-phase", "x^3"}, {"cubic-qnd", "x1*x2^2"}, {"toffoli", "x1*x2*x3"}} {
		b.Run(c.name, func(b *testing.B) {
			goal, err := task.Gate(c.gate, gate.Options{})
			if err != nil {
				b.Fatal(err)
			}
			opt := Options{Hardware: catalogue.Hardware(), Board: layout.DefaultBoard, Feedforward: Unbiased}
			strategies := []synth.Options{{}, {Strategy: "waring"}, {Strategy: "chow"}}
			slow, fresh := math.Inf(1), TotalNoise(99, opt.Hardware)
			var digests [][32]byte
			for _, opt.Synth = range strategies {
				if digest, err := Digest(goal, opt); err == nil && !slices.Contains(digests, digest) {
					digests = append(digests, digest)
					slow = min(slow, fresh(slowSearch(b, newSearch(goal, opt, TotalNoise(1, opt.Hardware))).Simulated(), ratingShots))
				}
			}
			opt.Synth, opt.Goal = synth.Options{}, &Goal{FreeTap: true, FreeCoupling: true, Strategies: strategies}
			found, err := Search(goal, opt, TotalNoise(0, opt.Hardware))
			if err != nil {
				b.Fatal(err)
			}
			b.ReportMetric(slow, "slow")
			b.ReportMetric(fresh(found.Simulated(), ratingShots), "found")
		})
	}
}

func slowSearch(b *testing.B, s search) *Design {
	const shots, trialsPerAxis = 8000, 18
	plain, err := s.gate()
	if err != nil {
		b.Fatal(err)
	}
	designAt := func(point []float64) (*Design, error) {
		s := plain.made
		s.Tap, s.tuning = 1/(1+math.Exp(-point[0])), tuning{pump: math.Exp(-math.Abs(point[1]))}
		for _, value := range point[2:] {
			s.tuning.rows = append(s.tuning.rows, math.Exp(value))
		}
		plan, err := s.plan()
		if err != nil {
			return nil, err
		}
		s.supply = s.supply.For(plan)
		return s.lowered(plan, s.lowering(plain.losses.Amplitudes), s.layOut)
	}
	cost := func(point []float64) float64 {
		d, err := designAt(point)
		if err != nil {
			return math.Inf(1)
		}
		return s.objective(d.Simulated(), shots)
	}
	start := make([]float64, 2+rowsOf(plain.Plan))
	best, err := optimize.Minimize(optimize.Problem{Func: cost}, start, &optimize.Settings{FuncEvaluations: trialsPerAxis * len(start)}, &optimize.NelderMead{SimplexSize: -0.3})
	if err != nil {
		b.Fatal(err)
	}
	d, err := designAt(best.X)
	if err != nil {
		b.Fatal(err)
	}
	d.Program = gains.Centre(d.Simulated(), 1)
	return d
}
