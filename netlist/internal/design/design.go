package design

import (
	"context"
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"fmt"
	"slices"
	"strings"

	"benchgen/internal/controller/program"
	"benchgen/internal/diag"
	"benchgen/internal/hardware/parts"
	"benchgen/internal/result"
	"benchgen/internal/synth"
	"benchgen/netlist"
	"benchgen/netlist/internal/ancillas"
	"benchgen/netlist/internal/lower"
	"benchgen/netlist/internal/sim"
	"benchgen/netlist/internal/target"
	"benchgen/netlist/internal/task"
	"benchgen/netlist/internal/timing"
)

// Feedforward is how the controller meets loss.
type Feedforward string

// docs/noise.md compares them.
const (
	LeastNoise Feedforward = "least-noise"
	Unbiased   Feedforward = "unbiased"
	Blind      Feedforward = "blind"
)

// Options are the choices for one bench, whether the user or the search made them.
type Options struct {
	Hardware *parts.Hardware
	Ideal    bool

	Synth           synth.Options
	Restore, Givens bool
	Ancillas        ancillas.Request
	AncillaStrength float64
	Feedforward     Feedforward
	Tap             float64 // the share of each input's power that is kept; 0 is a half
	Tuning          Tuning
	Selection       Selection

	Loop  *Loop // nil for a spatial bench
	Board result.Breadboard

	// Context, if set, ends the work early: once it is done, no bench is realised.
	Context context.Context
}

// Cancelled is the error of the Context, if there is one.
func (o Options) Cancelled() error {
	if o.Context == nil {
		return nil
	}
	return o.Context.Err()
}

// Tuning holds the continuous choices other than the tap. The zero value is the couplings that suit each state, at full pump.
type Tuning struct {
	Stages, Rows []float64 // as the Scales and RowScales of lower.Options
	Pump         float64   // the share of their stated pump at which the taps' squeezers run
}

// Loop holds the choices of a bench in the time domain.
type Loop struct {
	Nested bool
	BinNS  float64 // 0 leaves it to the search
	// Lossy are the real parts behind ideal ones, which get the clock that those would.
	Lossy *parts.Hardware
}

// ChoiceError is a failure that one of the user's choices is to blame for.
type ChoiceError struct {
	Key string // of the spec: gate, ancillas, loop.bin or table
	Err error
}

func (e *ChoiceError) Error() string { return e.Err.Error() }
func (e *ChoiceError) Unwrap() error { return e.Err }

// Design is a bench with its controller.
type Design struct {
	// Netlist lists the physical devices. Unrolled and Schedule are nil unless this is a loop bench.
	Netlist, Unrolled *netlist.Netlist
	Schedule          *result.Schedule
	Program           *program.Program
	Target            *target.Target
	Plan              *lower.Plan // nil unless the target is a gate or a nonlinear measurement

	// States are the different states of the ancillas. It is nil where assumed ones were asked for, or meant.
	States []*ancillas.State
	// AssumedBecause says why they were taken to be meant.
	AssumedBecause string

	Layout         *result.Layout
	LayoutFindings []result.Finding
	ArrivalNS      map[string]float64 // when light enters each component of a spatial bench

	made maker
	// draft is as it was before it was realised. It is nil where the lab's site bears on it.
	draft *Draft
	// losses has the amplitudes that would match the ancillas to this bench.
	losses ancillas.Losses
	guide  func() *Guide
	// paths is the netlist of a gate's spatial bench as the layout left it.
	paths *netlist.Netlist
}

// Flow is the netlist without cycles that light passes once: the one that the controller's ids refer to.
func (d *Design) Flow() *netlist.Netlist {
	if d.Unrolled != nil {
		return d.Unrolled
	}
	return d.Netlist
}

// Simulated is the design as the simulator takes it.
func (d *Design) Simulated() sim.Setup {
	return sim.Setup{Netlist: d.Flow(), Program: d.Program, Target: d.Target}
}

// Options are those for which the design was made, with what was settled on the way.
func (d *Design) Options() Options { return d.made.Options }

// Strategy names the strategies that a gate's design uses.
func (d *Design) Strategy() string {
	if d.Plan == nil {
		return ""
	}
	var strategies []string
	for _, g := range d.Plan.Groups() {
		for _, stage := range g.Stages {
			for strategy := range strings.SplitSeq(stage.Strategy, "+") {
				if !slices.Contains(strategies, strategy) {
					strategies = append(strategies, strategy)
				}
			}
		}
	}
	return strings.Join(strategies, " and ")
}

// maker holds what the passes over one design share.
type maker struct {
	Options
	task      *task.Task
	guide     *Guide // of a similar design, if there is one
	sketching bool   // times the bench without a table
	allowance *allowance
	supply    *ancillas.Supply // nil until real states have been chosen
}

func newMaker(t *task.Task, opt Options) maker {
	return maker{Options: opt, task: t, allowance: &allowance{}}
}

// Place gives a task's own draft its parts, layout, timing and gains. The design is not yet sealed.
func Place(t *task.Task, opt Options) (*Design, error) {
	m := newMaker(t, opt)
	return m.realise(t.Draft.Clone(), t.Program, m.layOut)
}

// Finished makes a sealed design of a timed spatial netlist, its controller and its layout, and changes none of their figures.
func Finished(t *task.Task, opt Options, n *netlist.Netlist, p *program.Program, layout *result.Layout) (*Design, error) {
	d := &Design{Netlist: n.Clone(), Program: p.Clone(), Target: new(t.Target), Layout: layout, made: newMaker(t, opt)}
	return d, d.Seal()
}

// Seal checks the design, and marks the files that belong together with a digest of it.
func (d *Design) Seal() (err error) {
	d.Program.Design, d.Flow().Design = "", ""
	digest := sha256.New()
	if err := json.NewEncoder(digest).Encode([]any{d.Flow(), d.Program}); err != nil {
		return diag.New("the design's numbers overflow").Fix("bring the gate's coefficients nearer to 1")
	}
	mark := hex.EncodeToString(digest.Sum(nil)[:8])
	d.Program.Design, d.Target.Design = mark, mark
	for _, n := range []*netlist.Netlist{d.Netlist, d.Unrolled} {
		if n == nil {
			continue
		}
		n.Design = mark
		if err := n.Check(); err != nil {
			return fmt.Errorf("the design is faulty: %w", err)
		}
	}
	if d.Unrolled == nil {
		if d.ArrivalNS, err = timing.Arrivals(d.Netlist); err != nil {
			return err
		}
	}
	return d.Simulated().Check()
}
