package assess

import (
	"cmp"
	"errors"

	"benchgen/internal/diag"
	"benchgen/internal/result"
	"benchgen/netlist/internal/design"
	"benchgen/netlist/internal/latency"
	"benchgen/netlist/internal/noise"
	"benchgen/netlist/internal/rates"
	"benchgen/netlist/internal/sim"
	"benchgen/netlist/internal/task"
	"benchgen/netlist/internal/tolerance"
	"benchgen/netlist/results"
)

// NoiseOptions choose the shots and the imperfections.
type NoiseOptions = noise.Options

// Noise predicts a bench's noise. Where there is none to be had, the error is a *diag.Error.
func Noise(bench sim.Setup, opt NoiseOptions) (*result.Noise, error) {
	if err := checkSigns(bench, opt.Shots); err != nil {
		return nil, err
	}
	n, err := noise.Predict(bench, opt)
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
		err = diag.New("%v of %d", err, shots).Fix("run more shots, or build with --sign both")
	case errors.Is(err, noise.ErrOverflow):
		err = diag.New("%v", err).Fix("try a weaker gate, a lower order or fewer steps")
	}
	return err
}

// markShots are spent on each figure that a verdict rests on.
func markShots(bench sim.Setup) int {
	const work, most = 1_000_000, 30_000
	return sim.AffordableShots(bench.Netlist, work, most)
}

// predict makes a build's short prediction, against a Gaussian benchmark that it designs.
func (a *Assessment) predict(t *task.Task, d *design.Design, opt Options) (err error) {
	const work, mostShots = 120_000, 4000
	bench := d.Simulated()
	options := allFaults(opt.Hardware, sim.AffordableShots(d.Flow(), work, mostShots), opt.Seed)
	options.BenchmarkShots, options.Brief = markShots(bench), true
	a.Clock = rates.ClockOf(d.Flow(), d.Schedule, opt.Hardware, latency.LogicOf(d.Program, opt.Hardware))
	if a.Comparison != nil && !opt.NoBenchmark {
		if options.Rival = opt.rival; options.Rival == nil {
			options.Rival = gaussianBenchmark(t, a.Comparison, opt, quickDevices)
		}
		if a.Benchmark, err = stored(options.Rival); err != nil {
			return err
		}
	}
	if a.Noise, err = Noise(bench, options); errors.As(err, &a.NoNoise) {
		return nil
	} else if err != nil {
		return err
	}
	a.Noise.Heralding = rates.Of(bench, a.Clock, a.Noise)
	if !opt.NoBenchmark {
		a.Wigner = noise.Portraits(bench, a.Noise, opt.Seed)
	}
	if d.Plan != nil && !opt.NoBenchmark {
		a.Tolerances = tolerances(bench, a.Noise.Headline(), opt)
	}
	return nil
}

// tolerances are shares of the noise without leakage, since a lab that keeps to them has none to speak of.
func tolerances(bench sim.Setup, own *results.Mark, opt Options) *result.Tolerances {
	leak := cmp.Or(own.Leakage, &results.Leakage{NoiseWithout: own.InputNoise})
	t := tolerance.Of(bench, leak.NoiseWithout, opt.Hardware, opt.Seed)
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
