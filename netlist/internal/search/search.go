package search

import (
	"cmp"
	"context"
	"slices"
	"sync"

	"benchgen/internal/numeric/parallel"
	"benchgen/internal/result"
	"benchgen/netlist/internal/assess"
	"benchgen/netlist/internal/design"
	"benchgen/netlist/internal/task"
)

// Request is what to search for.
type Request struct {
	// Options hold the user's choices, and the defaults of the others. They also name the family of circuits.
	design.Options
	Objective Objective
	Free      Freedom
	Limits    Limits

	// WithLimit asks for the Gaussian limit too.
	WithLimit bool
	// Guide, if set, is that of a similar design, whose short cuts are then taken.
	Guide *design.Guide
	// LimitsNear, if set, are the Gaussian limits of similar benches. Only the circuits that did well there are then tried.
	LimitsNear []*GaussianLimit
	// Reuse, if set, is that of a request which differs only in its pins, free areas and kept layout.
	Reuse *Reusable
}

// Result is the design that won, which is sealed.
type Result struct {
	*design.Design
	// Chosen is the request with what the search chose.
	Chosen  Request
	Optimum *Optimum // nil unless the objective optimises
	// Escalated is set where the simplest states did not beat Gaussian ones in the same circuit, so that others were taken.
	Escalated bool
	// Limit is nil unless it was asked for, and can be had.
	Limit *GaussianLimit
	// Strategies counts what each would take. It is nil unless the limit was asked for.
	Strategies *result.Comparison
	// GateFindings say what each gate of a circuit is worth.
	GateFindings []result.Finding
	// Log says what was tried, and why the winner won.
	Log []string
	// Reusable is nil unless it comes from Run.
	Reusable *Reusable
}

// searcher is one search at work.
type searcher struct {
	Request
	task     *task.Task
	log      *log
	reusable *Reusable
	// strategies counts them once, when they are first needed.
	strategies func() *result.Comparison
}

func newSearcher(t *task.Task, r Request) *searcher {
	s := &searcher{Request: r, task: t, log: &log{}, reusable: &Reusable{fixedReadout: r.Synth.FixedReadout}}
	s.strategies = sync.OnceValue(func() *result.Comparison { return assess.Strategies(t.Title, *t.Target.Gate, r.Options) })
	return s
}

// Run returns the best design that it finds. That may break the limits: see Limits.Check.
func Run(t *task.Task, r Request) (*Result, error) {
	r, sofar := withReadout(t, r)
	if r.Reuse != nil && r.Reuse.fixedReadout != r.Synth.FixedReadout {
		r.Reuse = nil
	}
	s := newSearcher(t, r)
	s.log = sofar
	if t.Draft != nil {
		d, findings, err := s.placed()
		d, err = s.finished(d, err)
		if err != nil {
			return nil, err
		}
		found := Given(t, r, d)
		found.GateFindings = findings
		s.reusable.limit, found.Reusable = found.Limit, s.reusable
		return found, nil
	}
	limit, abandon := s.startLimit()
	choose := s.simplest
	if r.Objective.Optimises() {
		choose = s.optimisedOnSite
	}
	found, err := choose()
	if err != nil {
		abandon()
		return nil, err
	}
	found.Log = s.log.lines
	s.compare(found, limit)
	s.reusable.limit, found.Reusable = found.Limit, s.reusable
	return found, nil
}

// startLimit searches for it on another core. It is for the inputs of a build's headline: vacuum, or unknown coherent states.
// A limit that is wanted is not abandoned when its search ends, since its benches are tuned again for other inputs.
func (s *searcher) startLimit() (limit func() *GaussianLimit, abandon func()) {
	if !s.WithLimit {
		return nil, func() {}
	}
	if s.Reuse != nil {
		return func() *GaussianLimit { return s.Reuse.limit }, func() {}
	}
	r := s.Request
	r.Objective.Input, r.Objective.InputName = nil, ""
	r.Context, abandon = context.WithCancel(cmp.Or(r.Context, context.Background()))
	return parallel.Start(func() *GaussianLimit { return LimitOf(s.task, r) }), abandon
}

// compare gives a result what it is set beside, if the request asks for that.
func (s *searcher) compare(found *Result, limit func() *GaussianLimit) {
	if s.WithLimit && s.task.Nonlinear != nil {
		found.Limit = s.gaussianTwin()
	}
	if !s.WithLimit || s.task.Target.Gate == nil {
		return
	}
	chosen := s
	if found.Escalated || s.Objective.Optimises() {
		chosen = newSearcher(s.task, found.Chosen)
	}
	found.Strategies, found.Limit = chosen.strategies(), limit()
	if found.Limit != nil {
		found.Log = slices.Concat(found.Log, []string{"the Gaussian limit:"}, indented(found.Limit.Log))
	}
}

// Direct designs a task's bench with just the request's choices, and does not try other states.
func Direct(t *task.Task, r Request) (*Result, error) {
	r, sofar := withReadout(t, r)
	s := newSearcher(t, r)
	s.log = sofar
	switch {
	case t.Draft != nil:
		return Run(t, r)
	case r.Objective.Optimises():
		return s.optimise(r)
	}
	d, err := s.direct(r.Options)
	return &Result{Design: d, Chosen: r, Log: s.log.lines}, err
}

// direct is the finished design of some choices, with the couplings that serve it best.
func (s *searcher) direct(opt design.Options) (*design.Design, error) {
	return s.finished(s.scaled(opt, s.plainRating()))
}

// scaled realises some choices, with the scales on their couplings that rate best unless those are given.
func (s *searcher) scaled(opt design.Options, rate rating) (*design.Design, error) {
	draft, err := design.NewDraft(s.task, opt, s.Guide)
	if err != nil {
		return nil, err
	}
	return s.realise(draft, rate)
}

func (s *searcher) realise(draft *design.Draft, rate rating) (*design.Design, error) {
	stages := draft.Tuning.Stages
	if draft.HasAncillas() && draft.AncillaStrength == 0 && stages == nil {
		stages = s.bestScales(draft.Trials(), rate)
	}
	return draft.Realise(stages)
}

// finished trims the gains of a design that asks for it, and seals it.
func (s *searcher) finished(d *design.Design, err error) (*design.Design, error) {
	if err != nil {
		return nil, err
	}
	if opt := d.Options(); opt.Feedforward == design.LeastNoise && !opt.Ideal {
		d.Program = trimmedGains(d.Simulated(), s.plainRating())
	}
	return d, d.Seal()
}

// Given is the result for a design that was not searched for, with the Gaussian limit if the request asks for it.
func Given(t *task.Task, r Request, d *design.Design) *Result {
	found := &Result{Design: d, Chosen: r, Log: []string{"the netlist is given, so there is nothing to choose"}}
	s := newSearcher(t, r)
	limit, _ := s.startLimit()
	s.compare(found, limit)
	return found
}
