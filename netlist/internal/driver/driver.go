// Package driver runs a build as named stages: design, verify, assess and summarise. A job can be entered after the first
// with a finished netlist and controller, and left after any. Comparisons and estimates, for compare, sweep and require,
// run the design stage and then work out only the figures that they show.
package driver

import (
	"cmp"
	"sync"

	"benchgen/internal/controller/program"
	"benchgen/internal/result"
	"benchgen/netlist"
	"benchgen/netlist/internal/assess"
	"benchgen/netlist/internal/circuit"
	"benchgen/netlist/internal/design"
	"benchgen/netlist/internal/search"
	"benchgen/netlist/internal/summary"
	"benchgen/netlist/internal/task"
	"benchgen/netlist/internal/verify"
)

// Job is a spec that has been read.
type Job struct {
	Name string // the task's title by default
	Task *task.Task
	search.Request
	Figures assess.Options
	Asked   summary.Asked
	// Edit, if set, is the user's change to the bench that the search finds.
	Edit *circuit.Edit
	// Brief leaves out the figures for other brightnesses, on which no verdict rests.
	Brief bool
}

// Stage names a step of a build.
type Stage string

// The stages, in their order.
const (
	Designing   Stage = "design"
	Verifying   Stage = "verify"
	Assessing   Stage = "assess"
	Summarising Stage = "summarise"
)

var stages = []struct {
	name  Stage
	doing string // as a user is told, unless it takes no time
	run   func(*Build) error
}{
	{Designing, "designing and laying out", (*Build).design},
	{Verifying, "verifying", (*Build).verify},
	{Assessing, "working out loss, noise and parts", (*Build).assess},
	{Summarising, "", (*Build).summarise},
}

// Build is a job on its way through the stages. Each fills the field that is named for its result.
type Build struct {
	Job
	// Progress, if set, is told of each stage as it starts, in a few words.
	Progress func(doing string)

	Found        *search.Result
	Verification Verification
	Assessment   *assess.Assessment
	Record       *result.Bench

	done int // stages
	// unedited is the design that the search found.
	unedited *design.Design
	// assessed waits for an assessment that was begun beside the verification.
	assessed func() (*assess.Assessment, error)
}

// Start returns a build that has run no stage.
func (j Job) Start() *Build { return &Build{Job: j} }

// Enter returns a build whose design is a finished spatial bench: a timed netlist, its controller and its layout.
// Its next stage is Verifying. A netlist that still lacks parts and delays goes into the task as its Draft instead.
func (j Job) Enter(n *netlist.Netlist, p *program.Program, layout *result.Layout) (*Build, error) {
	d, err := design.Finished(j.Task, j.Options, n, p, layout)
	if err != nil {
		return nil, err
	}
	return &Build{Job: j, Found: search.Given(j.Task, j.Request, d), done: 1}, nil
}

// Through runs the stages that are left, up to and including the last.
func (b *Build) Through(last Stage) error {
	for i, stage := range stages {
		if i == b.done {
			if b.Progress != nil && stage.doing != "" {
				b.Progress(stage.doing)
			}
			// What a cancelled search has found is not its best, and its errors are not the spec's.
			if err := stage.run(b); err != nil || b.Cancelled() != nil {
				return cmp.Or(b.Cancelled(), err)
			}
			b.done++
		}
		if stage.name == last {
			break
		}
	}
	return nil
}

func (b *Build) design() (err error) {
	if b.Found, err = search.Run(b.Task, b.Request); err != nil {
		return err
	}
	b.unedited = b.Found.Design
	for _, edit := range b.Edit.InTurn() {
		if b.Found.Design, err = b.Found.Edited(edit); err != nil {
			return err
		}
	}
	return b.Limits.Check(b.Found.Design, b.Objective)
}

// Recipe is what the design's figures are verified against.
func (b *Build) Recipe() *verify.Recipe {
	return &verify.Recipe{Hardware: b.Found.Chosen.Hardware, AncillaStrength: b.AncillaStrength}
}

func (b *Build) verify() (err error) {
	d := b.Found.Design
	b.assessed = sync.OnceValues(func() (*assess.Assessment, error) { return assess.Of(d, b.Found.Limit.ForPrediction(), b.Figures) })
	if b.Task.Mesh != nil { // a gate may fail to verify, by its numbers' size, and is then not fit to assess
		go func() { _, _ = b.assessed() }()
	}
	subject := verify.Subject{Target: d.Target, Recipe: b.Recipe(),
		Bench: result.Bench{Netlist: d.Netlist, Unrolled: d.Unrolled, Schedule: d.Schedule, Layout: d.Layout, Program: d.Program}}
	b.Verification, err = Verify(subject, verify.Options{Seed: b.Figures.Seed})
	return b.Asked.Advise(err, d.Target.Gate)
}

func (b *Build) assess() (err error) {
	if b.Assessment, err = b.assessed(); err != nil {
		return err
	}
	b.Assessment.Comparison = b.Found.Strategies
	if c := b.Assessment.Comparison; c != nil {
		c.Circuits = b.Asked.Circuits
	}
	if !b.Brief && b.Found.Limit != nil && b.Task.Target.Gate != nil && !b.Found.Program.Windowed() { // the last has its own table of inputs
		var retuned assess.Retuned
		if b.Edit == nil { // a search would drop the edit
			retuned = b.Found.Retuned(b.Task)
		}
		b.Assessment.AddBrightness(b.Found.Design, b.Found.Limit.Retuned(), retuned, b.Figures)
	}
	return nil
}

func (b *Build) summarise() error {
	b.Record = b.Assessment.Bench
	b.Record.Name = cmp.Or(b.Name, b.Task.Title)
	subject := summary.Subject{
		Task: b.Task, Options: b.Found.Chosen.Options, Design: b.Found.Design, Found: b.Found,
		Assessment: b.Assessment, Verification: b.Verification, Asked: b.Asked,
	}
	if b.Edit != nil {
		subject.Edit, subject.Departure = b.Edit, b.Verification.Departure
		subject.Unedited, subject.UneditedLatencyNS = assess.Unedited(b.unedited, b.Found.Design, b.Figures), b.unedited.Netlist.LatencyNS
	}
	b.Record.Facts, b.Record.Findings = summary.Of(subject)
	return nil
}
