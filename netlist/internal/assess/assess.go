// Package assess works out the figures of a finished design: loss, noise, parts, calibration and rivals. It changes no design.
package assess

import (
	"benchgen/internal/diag"
	"benchgen/internal/hardware/parts"
	"benchgen/internal/numeric/parallel"
	"benchgen/internal/result"
	"benchgen/netlist/internal/bom"
	"benchgen/netlist/internal/budget"
	"benchgen/netlist/internal/design"
	"benchgen/netlist/internal/latency"
	"benchgen/netlist/internal/locks"
	"benchgen/netlist/internal/meshbench"
	"benchgen/netlist/internal/noise"
	"benchgen/netlist/internal/rules"
	"benchgen/netlist/internal/sim"
	"benchgen/netlist/internal/task"
	"benchgen/netlist/results"
)

// Options hold the design's own, and those that bear only on its figures.
type Options struct {
	design.Options
	Seed   uint64
	Spares float64
	Rates  parts.Rates
	Limits rules.Limits
	// NoBenchmark leaves out the other strategies, the Gaussian benchmark and the Wigner plots, where only the bench's own figures are wanted.
	NoBenchmark bool

	// Search sets these: the Gaussian benchmark if it needed one, and whether that made it choose again.
	rival   *noise.Rival
	outdone bool
	// These wait for the strategies and the Gaussian benchmark, if StartBenchmark has begun them.
	counted func() *result.Comparison
	early   func() *noise.Rival
}

// Assessment is a design's record, still without facts and findings, and what else those are written from.
type Assessment struct {
	*result.Bench
	// Sampled counts the shots from which the ranges of the settings come.
	Sampled int
	// Outdone is set where the first design did not beat the Gaussian benchmark, and another was taken.
	Outdone bool
	// NoNoise says why the noise is nil.
	NoNoise *diag.Error
	// Violations are what the design rules find.
	Violations []result.Finding
	Clock      results.ShotClock
	Mesh       *meshbench.Rating // nil unless it is a lossy mesh
	Success    *result.Success   // nil unless it is a gate
}

// Of assesses the design for a task.
func Of(t *task.Task, d *design.Design, opt Options) (*Assessment, error) {
	const sampleWork, mostSampled = 100_000, 256
	model, err := sim.NewModel(d.Simulated())
	if err != nil {
		return nil, err
	}
	sample := model.Sample(sim.AffordableShots(d.Flow(), sampleWork, mostSampled), opt.Seed)
	b := &result.Bench{
		Netlist: d.Netlist, Unrolled: d.Unrolled, Program: d.Program, Hardware: opt.Hardware,
		ArrivalNS: d.ArrivalNS, Schedule: d.Schedule, Layout: d.Layout,
	}
	a := &Assessment{Bench: b, Sampled: len(sample.Settings), Outdone: opt.outdone}
	if d.Plan != nil {
		a.Success = success(d)
	}
	if d.Plan != nil && !opt.NoBenchmark {
		b.Comparison = opt.strategies(t)
	}
	// Each of these reads only the design, and fills fields of its own.
	err = parallel.First(
		func() (err error) {
			b.Budget, err = budget.Of(d.Flow(), d.Program.Settings, sample.Settings)
			return err
		},
		func() error { return a.predict(t, d, opt) },
		func() error {
			planLocks(b)
			b.Calibration = nominalCalibration(b, sample)
			return nil
		},
		func() error { return a.rateMesh(d, opt) },
	)
	if err != nil {
		return nil, err
	}
	a.Violations = violations(b, opt)
	return a, nil
}

func (a *Assessment) rateMesh(d *design.Design, opt Options) error {
	if d.Target.Real == nil || opt.Ideal {
		return nil
	}
	rating, err := meshbench.Rate(d.Netlist)
	a.Mesh = &rating
	return err
}

// violations counts what to order for a bench that has its locks, and holds it to the design rules.
func violations(b *result.Bench, opt Options) []result.Finding {
	b.BOM = bom.Of(b, opt.Spares)
	b.BOM.Rates = opt.Rates
	b.Chain = latency.Chain(b)
	return append(rules.Check(b, opt.Limits), locks.Findings(b.Locks, opt.Hardware.Catalogue)...)
}

// planLocks also puts their parts on the bench's table.
func planLocks(b *result.Bench) {
	b.Locks = locks.Of(b)
	b.Layout = locks.Furnish(b.Layout, b.Locks)
}
