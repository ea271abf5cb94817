package compile

import (
	"math"
	"testing"

	"benchgen/netlist/results"
)

// integral is that of the Wigner function times f.
func integral(w *results.Wigner, f func(x, p float64) float64) (sum float64) {
	for row, p := range w.P {
		for column, x := range w.X {
			sum += w.Values[row][column] * f(x, p)
		}
	}
	return sum * (w.X[1] - w.X[0]) * (w.P[1] - w.P[0])
}

func TestWignerGridsAgreeWithMatricesAndNoise(t *testing.T) {
	b, err := Build(Spec{Gate: "0.1*x1^3", Ancillas: "fock", Ideal: true})
	if err != nil {
		t.Fatal(err)
	}
	grid := func(opt WignerOptions) *results.Wigner {
		w, err := b.Wigner(opt)
		if err != nil {
			t.Fatal(err)
		}
		requireClose(t, opt.Of+": the norm", integral(w, func(_, _ float64) float64 { return 1 }), 1, 0.01)
		return w
	}
	s := b.States()[0]
	photons, scale := 0.0, 1.0
	for n := range s.Cutoff {
		photons += float64(n) * s.Real[n][n]
	}
	if s.XScale != nil {
		scale = s.XScale[0]
	}
	energy := integral(grid(WignerOptions{Of: s.ID}), func(x, p float64) float64 { return (x*x/(scale*scale) + p*p*scale*scale) / 2 })
	requireClose(t, "the ancilla's photons", energy-0.5, photons, 1e-4)

	// The gate adds 0.3 x^2 to p, and leaves x alone.
	ideal := grid(WignerOptions{Of: "ideal", Reach: 6})
	requireClose(t, "the ideal mean of p", integral(ideal, func(_, p float64) float64 { return p }), 0.15, 1e-3)
	output := grid(WignerOptions{Points: 31, Shots: 2000, Input: []string{"coherent:1"}})
	requireClose(t, "the output's mean of x", integral(output, func(x, _ float64) float64 { return x }), math.Sqrt2, 0.03)
	requireClose(t, "the output's mean of p", integral(output, func(_, p float64) float64 { return p }), 0.3*2.5, 0.12)

	for _, bad := range []WignerOptions{{Of: "NG9"}, {Mode: 2}, {Mode: -1}, {Points: 1}, {Reach: math.NaN()}, {Shots: -1}} {
		if _, err := b.Wigner(bad); err == nil {
			t.Errorf("%+v is accepted", bad)
		}
	}
}
