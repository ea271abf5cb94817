// Package assess works out the figures of a finished design: loss, noise, parts, calibration and rivals. It changes no design.
package assess

import (
	"benchgen/internal/diag"
	"benchgen/internal/hardware/parts"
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
	if b.Budget, err = budget.Of(d.Flow(), d.Program.Settings, sample.Settings); err != nil {
		return nil, err
	}
	if d.Plan != nil {
		a.Success = success(d)
	}
	if d.Plan != nil && !opt.NoBenchmark {
		b.Comparison = Strategies(d.Netlist.Gate, *d.Target.Gate, opt.Options)
	}
	if err := a.predict(t, d, opt); err != nil {
		return nil, err
	}
	a.Violations = violations(b, opt)
	b.Calibration = nominalCalibration(b, sample)
	if d.Target.Real != nil && !opt.Ideal {
		rating, err := meshbench.Rate(d.Netlist)
		if err != nil {
			return nil, err
		}
		a.Mesh = &rating
	}
	return a, nil
}

// violations equips a bench, and holds it to the design rules.
func violations(b *result.Bench, opt Options) []result.Finding {
	equip(b, opt.Spares)
	b.BOM.Rates = opt.Rates
	b.Chain = latency.Chain(b)
	return append(rules.Check(b, opt.Limits), locks.Findings(b.Locks, opt.Hardware.Catalogue)...)
}

// equip plans a bench's locks, puts their parts on its table, and counts what to order.
func equip(b *result.Bench, spares float64) {
	b.Locks = locks.Of(b)
	b.Layout = locks.Furnish(b.Layout, b.Locks)
	b.BOM = bom.Of(b, spares)
}
