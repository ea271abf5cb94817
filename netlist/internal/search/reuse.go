package search

import (
	"sync"

	"benchgen/netlist/internal/design"
)

// Reusable is the work of a search that no pin, free area or kept layout bears on. A search that differs only in those
// can take it over, and finds the very same design.
type Reusable struct {
	// Searches that share it take turns, as the states are for one goroutine.
	sync.Mutex
	fixedReadout bool // which the table may decide, and all else rests on
	limit        *GaussianLimit
	// first is the default design, whose draft and scales no table has a say in, and optimum the optimiser's result without the site.
	first   *design.Design
	optimum *Result
}

// firstDesign is direct for the request's own choices, or takes the draft of the search which it repeats.
func (s *searcher) firstDesign() (d *design.Design, err error) {
	if r := s.Reuse; r != nil && r.first != nil {
		if draft := r.first.DraftOn(s.Options); draft != nil {
			return s.finished(draft.Realise(r.first.Options().Tuning.Stages))
		}
	}
	s.reusable.first, err = s.direct(s.Options)
	return s.reusable.first, err
}

// optimisedOnSite chooses on empty tables, and only then lays the winner out with the lab's pins, free areas and kept layout.
// To move a mirror therefore calls for no other tap or source.
func (s *searcher) optimisedOnSite() (*Result, error) {
	open, err := s.optimisedWithoutSite()
	if err != nil {
		return nil, err
	}
	s.reusable.optimum = open
	found := *open
	if s.Board.Site == nil && s.Board.Earlier == nil {
		return &found, nil
	}
	opt := open.Options()
	opt.Board, opt.Context = s.Board, s.Context
	draft := open.DraftOn(opt)
	if draft == nil {
		if draft, err = design.NewDraft(s.task, opt, nil); err != nil {
			return nil, err
		}
	}
	if found.Design, err = draft.Realise(opt.Tuning.Stages); err != nil {
		return nil, err
	}
	if !open.Optimum.Unchanged {
		found.Program = s.corrections(found.Simulated())
	}
	found.AssumedBecause, found.Chosen.Options = open.AssumedBecause, found.Options()
	s.log.add("it is laid out with the pins, free areas and kept layout")
	return &found, found.Seal()
}

func (s *searcher) optimisedWithoutSite() (*Result, error) {
	if s.Reuse != nil {
		return s.Reuse.optimum, nil
	}
	open := *s
	open.Board.Site, open.Board.Earlier = nil, nil
	return open.optimised()
}
