package design

import (
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"fmt"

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

// Options are the choices that the user has made, and so the search does not.
type Options struct {
	Hardware *parts.Hardware
	Ideal    bool

	Synth           synth.Options
	Restore, Givens bool
	Ancillas        ancillas.Request
	AncillaStrength float64
	Feedforward     Feedforward
	Tap             float64 // the share of each input's power that is kept; 0 is a half

	Goal   *Goal // nil asks for the fewest ancilla modes
	Bounds Bounds
	tuning tuning

	Loop  *Loop // nil for a spatial bench
	Board result.Breadboard

	Guide *Guide // of a similar design; nil for a build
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
	Plan              *lower.Plan // nil unless the target is a gate

	// States are the different states of the ancillas. It is nil where assumed ones were asked for, or meant.
	States []*ancillas.State
	// AssumedBecause says why they were taken to be meant.
	AssumedBecause string

	Layout         *result.Layout
	LayoutFindings []result.Finding
	ArrivalNS      map[string]float64 // when light enters each component of a spatial bench

	Optimum *Optimum // nil unless there was a Goal
	made    search

	// losses has the amplitudes that would match the ancillas to this bench.
	losses ancillas.Losses
	guide  func() *Guide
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

// search holds what stays the same for all designs that are tried.
type search struct {
	Options
	task      *task.Task
	objective Objective
	allowance *allowance
	supply    *ancillas.Supply // nil until real states have been chosen
}

func newSearch(t *task.Task, opt Options, objective Objective) search {
	return search{Options: opt, task: t, objective: objective, allowance: &allowance{}}
}

// Search returns the design for a task that the objective rates lowest, checked and sealed.
func Search(t *task.Task, opt Options, objective Objective) (*Design, error) {
	s := newSearch(t, opt, objective)
	var d *Design
	var err error
	switch {
	case t.Target.Gate == nil:
		d, err = s.realise(t.Draft.Clone(), t.Program, s.layOut)
	case s.Goal != nil:
		d, err = s.optimised()
	default:
		d, err = s.gate()
	}
	if err != nil {
		return nil, err
	}
	if s.Feedforward == LeastNoise && !s.Ideal {
		d.Program = s.trimmedGains(d.Simulated())
	}
	return d, d.seal()
}

// seal checks the design, and marks the files that belong together with a digest of it.
func (d *Design) seal() (err error) {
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
