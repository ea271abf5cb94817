package design

import (
	"cmp"
	"crypto/sha256"
	"encoding/json"
	"errors"
	"slices"

	"benchgen/internal/ancilla/source"
	"benchgen/internal/diag"
	"benchgen/internal/hardware/parts"
	"benchgen/internal/synth"
	"benchgen/netlist/internal/ancillas"
	"benchgen/netlist/internal/lower"
	"benchgen/netlist/internal/task"
)

// Draft is a gate's plan with the states of its ancillas, and the losses for which those were chosen.
type Draft struct {
	maker
	plan  *lower.Plan
	first *Design // the pass that found the losses
	// assumedBecause is as in a Design.
	assumedBecause string
}

// NewDraft plans a gate's bench. Where sources are asked for and the strategy is free, it takes ever smaller blocks
// until each has one. The guide may be nil.
func NewDraft(t *task.Task, opt Options, guide *Guide) (*Draft, error) {
	m := newMaker(t, opt)
	m.guide = guide
	return m.newDraft()
}

// NewSketch is NewDraft for a bench that is only to be rated. It is timed without a table, which is far quicker, so its design has no layout.
func NewSketch(t *task.Task, opt Options) (*Draft, error) {
	m := newMaker(t, opt)
	m.sketching = true
	return m.newDraft()
}

func (m maker) newDraft() (*Draft, error) {
	if m.Synth.Scheme == synth.Postselected {
		m.Ancillas, _ = m.Ancillas.Settled(m.Hardware, false, 0)
		return m.postselected()
	}
	var because string
	m.Ancillas, because = m.Ancillas.Settled(m.Hardware, m.Ideal, m.AncillaStrength)
	free := cmp.Or(m.Synth.Strategy, synth.Auto) == synth.Auto
	if lab := m.Ancillas.Lab; lab != nil && free {
		m.Synth.MaxBlock = cmp.Or(m.Synth.MaxBlock, lab.Modes())
	}
	if m.Ancillas.Kind == ancillas.Heralded && free {
		m.Synth.MaxBlock = min(cmp.Or(m.Synth.MaxBlock, source.MostPorts), source.MostPorts)
	}
	for {
		d, err := m.draft()
		switch {
		case err == nil:
			d.assumedBecause = because
			return d, nil
		case !errors.Is(err, source.ErrNoSource):
			return nil, err
		case !free || m.Synth.MaxBlock <= 1:
			return nil, &ChoiceError{"ancillas", diag.New("%v", err).
				Fix("leave the strategy to auto, ask for a lower --ancilla-probability or more --ancilla-photons, or use --ancillas fock")}
		}
		m.Synth.MaxBlock--
	}
}

// draft lays one plan out to learn its losses, and chooses its states for them.
func (m maker) draft() (*Draft, error) {
	plan, err := m.plan()
	if err != nil {
		return nil, &ChoiceError{"gate", err}
	}
	first, err := m.unpinned().firstPass(plan, m.lowering(nil))
	if err != nil {
		return nil, err
	}
	if m.Ancillas.Kind != ancillas.Assumed {
		m.supply, err = ancillas.Choose(plan, m.sourceRequest(), source.PartsOf(m.Hardware), first.losses)
	}
	return &Draft{maker: m, plan: plan, first: first}, err
}

// unpinned is for the first layout. That has boxes for its sources, so it is not the one that the lab has pinned
// or wants kept; nor should that change the sources.
func (m maker) unpinned() maker {
	if m.Ancillas.Kind != ancillas.Assumed {
		m.Board.Site, m.Board.Earlier = nil, nil
	}
	return m
}

// DraftOn returns the design's draft for options that differ only in their context, pins, free areas and kept layout.
// It is nil where those bear on the draft itself.
func (d *Design) DraftOn(opt Options) *Draft {
	if d.draft == nil {
		return nil
	}
	return d.draft.copyFor(opt)
}

func (d *Draft) copyFor(opt Options) *Draft {
	if d.Ancillas.Kind == ancillas.Assumed || d.Synth.Scheme == synth.Postselected {
		return nil
	}
	own := *d
	own.Board, own.Context, own.allowance, own.supply = opt.Board, opt.Context, new(*d.allowance), d.supply.Clone()
	return &own
}

// HasAncillas is false for a bench that has no couplings to scale.
func (d *Draft) HasAncillas() bool { return len(d.first.losses.Efficiencies) > 0 }

// Realise lays the bench out with ancillas that match its losses, and with these scales on its stages' couplings.
// Where the sources change the losses, it does so once more. The design is not yet sealed.
func (d *Draft) Realise(stages []float64) (*Design, error) {
	m, unrealised := d.maker, d.copyFor(d.Options)
	m.Tuning.Stages = stages
	made, err := m.matched(d)
	if err != nil {
		return nil, err
	}
	made.AssumedBecause, made.draft = d.assumedBecause, unrealised
	return made, nil
}

func (m maker) matched(draft *Draft) (*Design, error) {
	first, plan := draft.first, draft.plan
	scaled := slices.ContainsFunc(m.Tuning.Stages, func(scale float64) bool { return scale != 1 })
	switch {
	case m.Synth.Scheme == synth.Postselected:
		return first, nil
	case !draft.HasAncillas() && m.unpinned().Board != m.Board:
		return m.lowered(plan, m.lowering(nil), m.layOut)
	case !draft.HasAncillas(), m.Ideal && m.supply == nil && !scaled:
		return first, nil
	}
	options := m.lowering(first.losses.Amplitudes)
	d, err := m.lowered(plan, options, m.layOut)
	if err == nil && (m.supply.Real() && m.supply.Refit(d.losses) || m.supply == nil && misled(first, d)) {
		options.Amplitudes = d.losses.Amplitudes
		d, err = m.lowered(plan, options, m.layOut)
	}
	if err != nil {
		return nil, err
	}
	if m.supply != nil {
		d.States = m.supply.States
	}
	d.guide = m.guideFrom(first)
	return d, nil
}

func (m maker) lowering(amplitudes []float64) lower.Options {
	return lower.Options{Givens: m.Givens, Strength: m.AncillaStrength, Amplitudes: amplitudes, Scales: m.Tuning.Stages, RowScales: m.Tuning.Rows}
}

// Digest is the same for choices that come to the same lossless bench.
func Digest(t *task.Task, opt Options) (digest [sha256.Size]byte, err error) {
	plan, err := newMaker(t, opt).plan()
	if err != nil {
		return digest, err
	}
	draft, p, err := plan.Lower(lower.Options{Givens: opt.Givens})
	if err != nil {
		return digest, err
	}
	text, err := json.Marshal([]any{draft, p.Settings, p.Outcomes})
	return sha256.Sum256(text), err
}

func (m maker) plan() (*lower.Plan, error) {
	if err := m.Cancelled(); err != nil {
		return nil, err
	}
	plan, err := m.unfittedPlan()
	if err != nil {
		return nil, err
	}
	return plan.Fitted(m.ratios(), m.Givens)
}

func (m maker) unfittedPlan() (*lower.Plan, error) {
	n := m.task.Nonlinear
	if n == nil {
		return lower.NewPlan(*m.task.Target.Gate, m.Synth, m.Restore)
	}
	results := make([]lower.Result, len(n.Modes))
	for i, mode := range n.Modes {
		results[i] = lower.Result{Name: m.task.Operators[i], Mode: mode, Weight: n.Weights[i]}
	}
	return lower.NewMeasurementPlan(n.V, results, m.Synth)
}

// LeastTap is the least share of the light that either arm of a tap may get.
const LeastTap = 1e-6

// ratios are those of the lab's fixed splitters, whose usual one stands in for an even tap. A loop bench has only one, which is its tap.
func (o Options) ratios() lower.Ratios {
	const loopTap = "BS1"
	catalogue := o.Hardware.Catalogue
	usual, measured := catalogue.RatioOf(parts.Beamsplitter), catalogue.MeasuredRatios()
	if o.Tap != 0 && o.Tap != parts.EvenRatio {
		usual = o.Tap
	}
	if o.Loop != nil {
		return lower.Ratios{Tap: cmp.Or(measured[loopTap], usual)}
	}
	return lower.Ratios{Tap: usual, Measured: measured}
}

// TapInUse is the share of each input's power that the bench keeps, whether it was chosen or not.
func (o Options) TapInUse() float64 { return o.ratios().Tap }
