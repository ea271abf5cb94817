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
	// draft is that of the first design, and stages its couplings' scales. It is nil where the table has a say in either.
	draft  *design.Draft
	stages []float64
}

// firstDesign is direct for the request's own choices. It notes its draft, or takes that of the search which it repeats.
func (s *searcher) firstDesign() (*design.Design, error) {
	if r := s.Reuse; r != nil && r.draft != nil {
		return s.finished(r.draft.For(s.Options).Realise(r.stages))
	}
	draft, err := design.NewDraft(s.task, s.Options, s.Guide)
	if err != nil {
		return nil, err
	}
	stages := s.scalesFor(draft, s.plainRating())
	s.reusable.draft, s.reusable.stages = draft.For(s.Options), stages
	return s.finished(draft.Realise(stages))
}
