package assess

import (
	"cmp"
	"errors"

	"benchgen/components"
	"benchgen/internal/diag"
	"benchgen/internal/hardware/parts"
	"benchgen/internal/result"
	"benchgen/netlist/internal/design"
	"benchgen/netlist/internal/noise"
	"benchgen/netlist/internal/rates"
	"benchgen/netlist/internal/sim"
	"benchgen/netlist/internal/tolerance"
	"benchgen/netlist/internal/unitary"
	"benchgen/netlist/results"
)

// NoiseOptions choose the shots and the imperfections.
type NoiseOptions = noise.Options

// Noise predicts a bench's noise. Where there is none to be had, the error is a *diag.Error.
func Noise(bench sim.Setup, opt NoiseOptions) (*result.Noise, error) {
	if bench.Target.Circuit != nil {
		return circuitOutputs(bench, opt, false)
	}
	if err := checkSigns(bench, opt.Shots); err != nil {
		return nil, err
	}
	n, err := noise.Predict(bench, opt)
	if err == nil && n.Benchmarks != nil && bench.Target.NonGaussian() {
		n.Benchmarks.Unitary = unitary.New(bench.Target, opt.Seed).On(bench)
	}
	if err == nil {
		n.Selection = noise.Selection(bench)
	}
	if err == nil && bench.Program.Windowed() {
		n.Causes = n.Causes[:0] // each is rated on an otherwise perfect bench, which a window does not allow
	}
	return n, explained(err, opt.Shots)
}

// Headline is the part of Noise that a study needs. Without compared it leaves out the Gaussian limit and leaving the gate out.
func Headline(d *design.Design, bench sim.Setup, opt NoiseOptions, compared bool) (*result.Noise, error) {
	if bench.Target.Circuit != nil {
		return circuitHeadline(d, bench, opt)
	}
	if err := checkSigns(bench, opt.Shots); err != nil {
		return nil, err
	}
	accepted := 1.0
	if d.Plan != nil {
		accepted = Success(d).Rate
	}
	n, err := noise.Headline(bench, accepted, opt, compared)
	return n, explained(err, opt.Shots)
}

func checkSigns(bench sim.Setup, shots int) error {
	modes, _ := bench.Target.Size()
	if cost := bench.Input.SignCost(modes); cost > 1.01 && float64(shots) < noise.FewestCounting*cost {
		return diag.New("the inputs' Wigner functions are too negative for %d shots", shots).
			Fix("run at least %.2g shots, or give fewer inputs such a state", 1.1*noise.FewestCounting*cost)
	}
	return nil
}

func explained(err error, shots int) error {
	switch {
	case errors.Is(err, noise.ErrRejected):
		err = diag.New("%v of %d", err, shots).Fix("run more shots, or keep more of them: by wider windows, or for a gate with --sign both")
	case errors.Is(err, noise.ErrOverflow):
		err = diag.New("%v", err).Fix("try a weaker gate, a lower order or fewer steps")
	}
	return err
}

// VerdictShots are spent on each figure that a verdict rests on.
func VerdictShots(bench sim.Setup) int {
	return sim.Verdict.Shots(bench.Netlist)
}

// predict makes a build's short prediction, against the Gaussian limit.
func (a *Assessment) predict(d *design.Design, limit *noise.Limit, opt Options) (err error) {
	bench := d.Simulated()
	bench.Photons = opt.Photons
	options := AllFaults(a.Hardware, sim.Explanation.Shots(d.Flow()), opt.Seed)
	options.BenchmarkShots, options.Brief = VerdictShots(bench), true
	a.Clock, options.Limit = clockOf(d), limit
	if a.Benchmark, err = stored(limit); err != nil {
		return err
	}
	a.Noise, err = Noise(bench, options)
	if errors.As(err, &a.NoNoise) {
		return nil
	} else if err != nil {
		return err
	}
	a.Noise.Heralding = rates.Of(bench, a.Clock, a.Noise)
	if !opt.OwnFiguresOnly {
		a.Wigner = noise.Portraits(bench, a.Noise, opt.Seed)
		if h := a.Noise.Heralding; h != nil && mayBeNegative(bench, a.Wigner) {
			h.Negativity = negativity(bench, h, a.Hardware.Devices[components.ReadsQuadrature.Kind()].Efficiency, options)
		}
	}
	if d.Plan != nil && !opt.OwnFiguresOnly {
		a.Tolerances = tolerances(bench, a.Noise.Headline(), a.Hardware, opt.Seed)
	}
	return nil
}

// tolerances are shares of the noise without leakage, since a lab that keeps to them has none to speak of.
func tolerances(bench sim.Setup, own *results.Mark, h *parts.Hardware, seed uint64) *result.Tolerances {
	leak := cmp.Or(own.Leakage, &results.Leakage{NoiseWithout: own.InputNoise})
	t := tolerance.Of(bench, leak.NoiseWithout, h, seed)
	if t != nil {
		t.ExtinctionDB, t.LeakageRise = leak.ExtinctionDB, leak.Rise
	}
	return t
}

// RepeatHeadline makes a prediction spend the build's shots on its headline figures, so that they are the same.
// A bench so large that the build had far fewer keeps the better figures.
func RepeatHeadline(opt *NoiseOptions, built *result.Noise) {
	const mostFewer = 4
	if built != nil && built.Benchmarks != nil && mostFewer*built.Headline().Shots >= opt.Shots {
		opt.BenchmarkShots = built.Headline().Shots
	}
}
