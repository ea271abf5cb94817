package assess

import (
	"errors"
	"reflect"
	"slices"

	"benchgen/internal/diag"
	"benchgen/internal/result"
	"benchgen/internal/synth"
	"benchgen/netlist/internal/ancillas"
	"benchgen/netlist/internal/budget"
	"benchgen/netlist/internal/design"
	"benchgen/netlist/internal/noise"
	"benchgen/netlist/internal/rules"
	"benchgen/netlist/internal/sim"
	"benchgen/netlist/internal/task"
	"benchgen/netlist/results"
	"benchgen/optics/gate"
)

// Job is a spec that has been read.
type Job struct {
	Task *task.Task
	Options
}

// ReadSpec reads a compile.Spec. Package compile sets it, so that this need not be part of its public face.
var ReadSpec func(spec any) (*Job, error)

// GlanceOptions say what a glance looks at.
type GlanceOptions struct {
	Shots int // 0 is as many as a build spends on its verdict, over Thrift
	// Thrift divides the shots that are not given.
	Thrift int
	Seed   uint64
	Input  []string
	// Compared asks for the two benchmarks, and Wigner for the output's Wigner minimum.
	Compared, Wigner bool
	// Near are glances at similar benches, the nearest first. The design then takes their short cuts.
	Near []*Glance
	// Between says that they are two, on either side of this bench. Only the strategies of their Gaussian benchmarks are then tried.
	Between bool
}

// Glance is a bench's headline figures, without the verification, explanations and files of a build.
type Glance struct {
	*results.Noise
	// GoodRateHz is nil unless every state has a source.
	GoodRateHz *float64
	States     []*ancillas.State
	Findings   []results.Finding

	gate              *gate.Sequence
	choice            choice
	guide, rivalGuide *design.Guide
	rival             string // its strategy
	untried           []string
}

// Glance designs the job's bench as a build does, and rates it. A design rule that would stop a build is an error.
func (j *Job) Glance(opt GlanceOptions) (*Glance, error) {
	if j.Goal != nil {
		opt.Near, opt.Between = nil, false // the optimiser changes too much for one design to guide another
	}
	d, chosen, err := j.design(opt)
	if err == nil {
		err = chosen.Bounds.Check(d)
	}
	if err != nil {
		return nil, err
	}
	if j.Goal != nil {
		j = &Job{j.Task, chosen}
	}
	g := &Glance{States: d.States, gate: j.Task.Target.Gate, choice: choice{chosen.Synth, chosen.Ancillas.Photons}}
	if g.Findings, err = j.findings(d); err != nil {
		return nil, err
	}
	bench := d.Simulated()
	modes, _ := bench.Target.Size()
	if bench.Input, err = ReadInput(opt.Input, modes); err != nil {
		return nil, err
	}
	sampling := allFaults(j.Hardware, opt.Shots, opt.Seed)
	if sampling.Brief = !opt.Wigner; sampling.Shots == 0 {
		sampling.Shots = markShots(bench) / max(1, opt.Thrift)
	}
	if err := checkSigns(bench, sampling.Shots); err != nil {
		return nil, err
	}
	if len(opt.Near) > 0 && reflect.DeepEqual(opt.Near[0].gate, g.gate) {
		sampling.NoGate = opt.Near[0].Benchmarks.NoGate
	}
	accepted := 1.0
	if d.Plan != nil {
		if accepted = success(d).Rate; opt.Compared {
			sampling.Rival = g.findRival(j, chosen.rival, opt)
		}
	}
	if g.Noise, err = noise.Marks(bench, accepted, sampling, opt.Compared); err != nil {
		return nil, explained(err, sampling.Shots)
	}
	g.GoodRateHz = goodRate(d, j.Hardware)
	if len(opt.Near) == 0 {
		g.guide = d.Guide()
	}
	return g, nil
}

// choice is what Search settles beyond the design's own search.
type choice struct {
	synth   synth.Options
	photons int
}

// alike reports whether two benches made the same choice, and stand on the same side of the Gaussian benchmark.
func (g *Glance) alike(other *Glance) bool {
	leads := func(g *Glance) bool {
		return g.Benchmarks.Gaussian != nil && g.Benchmarks.Bench.InputNoise < g.Benchmarks.Gaussian.InputNoise
	}
	return g.choice == other.choice && leads(g) == leads(other)
}

// design is Search, but takes the choice of the benches on both sides if they are alike.
func (j *Job) design(opt GlanceOptions) (*design.Design, Options, error) {
	options := j.Options
	if len(opt.Near) > 0 {
		options.Guide = opt.Near[0].guide
	}
	if !opt.Between || !opt.Near[0].alike(opt.Near[1]) {
		return Search(j.Task, options)
	}
	options.Synth, options.Ancillas.Photons = opt.Near[0].choice.synth, opt.Near[0].choice.photons
	d, err := design.Search(j.Task, options.Options, j.objective())
	return d, options, err
}

// findings are those of the design rules.
func (j *Job) findings(d *design.Design) (findings []results.Finding, err error) {
	const sampleWork, mostSampled = 100_000, 256
	if err := stopping(rules.States(d.Netlist)); err != nil {
		return nil, err
	}
	model, err := sim.NewModel(d.Simulated())
	if err != nil {
		return nil, err
	}
	b := &result.Bench{Netlist: d.Netlist, Unrolled: d.Unrolled, Program: d.Program, Hardware: j.Hardware, ArrivalNS: d.ArrivalNS, Schedule: d.Schedule, Layout: d.Layout}
	shots := sim.AffordableShots(d.Flow(), sampleWork, mostSampled)
	if j.Limits.LossDB == nil {
		shots = 1 // only that limit looks at the budget
	}
	if b.Budget, err = budget.Of(d.Flow(), d.Program.Settings, model.Sample(shots, j.Seed).Settings); err != nil {
		return nil, err
	}
	planLocks(b)
	findings = violations(b, j.Options)
	return findings, stopping(findings)
}

func stopping(findings []results.Finding) error {
	var broken []error
	for _, f := range findings {
		if f.Severity == results.Error {
			broken = append(broken, diag.New("%s (rule %s)", f.Message, f.Rule).Fix("%s", f.Remedy))
		}
	}
	return errors.Join(broken...)
}

// findRival designs the Gaussian benchmark unless the search has found it, and notes what similar benches can take from it.
func (g *Glance) findRival(j *Job, found *noise.Rival, opt GlanceOptions) *noise.Rival {
	if found != nil {
		g.rival, g.untried = found.Strategy, found.Untried
		return found
	}
	var held []synth.Options
	options := j.Options
	for _, near := range opt.Near {
		free := options.Synth
		if free.Strategy, free.MaxBlock = near.rival, 0; opt.Between && near.rival != "" && !slices.Contains(held, free) {
			held = append(held, free)
		}
	}
	if len(held) > 0 && options.Synth.MaxBlock == 0 {
		options.Guide = opt.Near[0].rivalGuide
		if best := design.GaussianBenchmark(j.Task, options.Options, held, j.objective()); best != nil {
			return &noise.Rival{Bench: best.Simulated(), Strategy: best.Strategy, Untried: opt.Near[0].untried}
		}
		options.Guide = nil
	}
	best, untried := bestGaussian(j.Task, Strategies(j.Task.Title, *j.Task.Target.Gate, options.Options), options, quickDevices)
	if best == nil {
		return nil
	}
	if g.rival, g.untried = best.Strategy, untried; len(opt.Near) == 0 {
		g.rivalGuide = best.Guide()
	}
	return &noise.Rival{Bench: best.Simulated(), Strategy: best.Strategy, Untried: untried}
}
