package workbench

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"maps"
	"slices"
	"sync"
	"sync/atomic"
)

// session is one user's work on a folder. It runs one job at a time, and a new request overtakes the job before it.
type session struct {
	builder
	exporter Exporter
	// lifetime ends with the server. Nothing else cuts a save short.
	lifetime context.Context

	// working is held by the job that runs, and guards the fields below it.
	working  sync.Mutex
	history  history
	folder   *opened
	outcome  outcome
	told     bool // the outcome has gone to a page
	revision int
	// author is the page that made the present revision. Any other must have seen it before it asks for a change.
	author string

	// queue guards the fields below it.
	queue sync.Mutex
	// pending are edits that are not built yet. The job that overtakes their build takes them over.
	pending  []edit
	overtake context.CancelFunc // nil while no job runs or waits
	latest   context.Context

	shown   atomic.Pointer[view]
	watched atomic.Pointer[snapshot]
}

func (s *session) adopt(folder *opened) {
	s.folder, s.history = folder, history{drafts: []*draft{folder.draft}}
	if folder.differs == "" {
		s.history.saved = folder.draft
	}
	s.watched.Store(folder.snapshot)
}

// run cancels the job that is running, waits for it to end, and runs its own. It fails with its context's error if it is overtaken in turn.
// First, prepare changes the pending edits, or declines to run by returning false.
func (s *session) run(request context.Context, prepare func() bool, job func(ctx context.Context) error) (*view, error) {
	ctx, cancel := context.WithCancel(request)
	defer cancel()
	s.queue.Lock()
	if !prepare() {
		s.queue.Unlock()
		return nil, context.Canceled
	}
	if s.overtake != nil {
		s.overtake()
	}
	s.overtake, s.latest = cancel, ctx
	s.queue.Unlock()

	s.working.Lock()
	defer s.working.Unlock()
	defer s.leave(ctx)
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	err := job(ctx)
	shown := s.view()
	s.shown.Store(shown)
	return shown, err
}

// leave drops the edits that no later job has taken over, as their page has gone.
func (s *session) leave(ctx context.Context) {
	s.queue.Lock()
	defer s.queue.Unlock()
	if s.latest == ctx {
		s.overtake, s.latest, s.pending = nil, nil, nil
	}
}

func (s *session) dropPending() bool {
	s.pending = nil
	return true
}

// change runs a job that a page has asked for, unless another page has changed the bench since this one last saw it.
func (s *session) change(request context.Context, from asker, prepare func() bool, job func(ctx context.Context) error) (*view, error) {
	return s.run(request, prepare, func(ctx context.Context) error {
		if s.author != from.Page && s.revision != from.Revision {
			s.outcome = outcome{Refusals: []refusal{{Asked: "do that", Cause: "another window has changed the bench meanwhile", Remedy: "this is how it is now; try again"}}}
			return nil
		}
		// What an overtaken job had to say has reached no one yet.
		if s.told {
			s.outcome = outcome{}
		}
		s.revision++
		s.author = from.Page
		err := job(ctx)
		s.told = err == nil
		return err
	})
}

func (s *session) edit(request context.Context, from asker, e edit) (*view, error) {
	return s.change(request, from, func() bool {
		s.pending = append(s.pending, e)
		return true
	}, s.buildPending)
}

// buildPending makes a draft of each move, and one of each run of other edits. A refused edit does not hold up the rest.
func (s *session) buildPending(ctx context.Context) error {
	for together := true; ; {
		edits := s.nextEdits(together)
		if len(edits) == 0 {
			return ctx.Err()
		}
		from := s.history.now()
		next, err := s.apply(ctx, from, edits)
		if err != nil && len(edits) > 1 && ctx.Err() == nil {
			together = false
			continue
		}
		if !s.finishEdits(ctx, len(edits)) {
			return ctx.Err()
		}
		if err != nil {
			s.outcome.Refusals = append(s.outcome.Refusals, refuseEdit(edits[0], from, err))
			continue
		}
		s.history.add(next)
		s.outcome.step(from, next)
	}
}

func (s *session) nextEdits(together bool) []edit {
	s.queue.Lock()
	defer s.queue.Unlock()
	count := slices.IndexFunc(s.pending, edit.isMove)
	if count < 0 {
		count = len(s.pending)
	}
	if count == 0 || !together {
		count = min(1, len(s.pending))
	}
	return slices.Clone(s.pending[:count])
}

// finishEdits takes edits off the queue, unless a later job has the queue now.
func (s *session) finishEdits(ctx context.Context, count int) bool {
	s.queue.Lock()
	defer s.queue.Unlock()
	if ctx.Err() != nil {
		return false
	}
	s.pending = s.pending[count:]
	return true
}

// walk undoes one step or redoes one. With no steps it only stops the build that is running.
func (s *session) walk(request context.Context, from asker, steps int) (*view, error) {
	return s.change(request, from, s.dropPending, func(ctx context.Context) error {
		left, reached := s.history.now(), s.history.at(steps)
		if reached == left {
			s.outcome.Done = cmp.Or(s.outcome.Done, "Stopped.")
		}
		if reached == nil || reached == left {
			return nil
		}
		if reached.bench == nil {
			if err := s.complete(ctx, reached); err != nil {
				return cmp.Or(ctx.Err(), err)
			}
		}
		s.history.walk(steps)
		if steps < 0 {
			s.outcome.undone(left, reached)
		} else {
			s.outcome.step(left, reached)
		}
		return nil
	})
}

// report completes the present draft, and renders its report. It overtakes no job, and gives way to every other.
func (s *session) report(request context.Context) (*view, error) {
	idle := func() bool { return s.overtake == nil }
	var report *reportView
	shown, err := s.run(request, idle, func(ctx context.Context) error {
		d := s.history.now()
		err := s.complete(ctx, d)
		if err == nil {
			report, err = reportOf(d.bench, s.exporter)
		}
		if err != nil {
			report = &reportView{Fault: err.Error()}
		}
		return ctx.Err()
	})
	if err != nil {
		return nil, err
	}
	whole := *shown
	whole.Report = report
	return &whole, nil
}

func (s *session) saveFolder(request context.Context, from asker) (*view, error) {
	return s.change(request, from, s.dropPending, func(context.Context) error {
		shown := s.history.now()
		seen := shown.look.layout
		folder, written, err := s.save(s.lifetime, shown, s.folder, s.exporter)
		if err != nil {
			s.outcome.Refusals = append(s.outcome.Refusals, refuse("save", err))
			return nil
		}
		s.folder = folder
		s.history.markSaved(folder.draft)
		s.watched.Store(folder.snapshot)
		s.outcome.Done = "Saved."
		s.outcome.Detail = fmt.Sprintf("%s now holds this bench, and its %s builds it again.", s.dir, specFile)
		if moved := rearranged(seen, folder.look.layout); !moved.none() {
			s.outcome.Detail += " Its table is not quite the one that was shown. " + moved.String()
		}
		s.outcome.Changes, s.outcome.Notes = nil, written.notes()
		return nil
	})
}

// reload reads the folder again, and repeats the unsaved edits on what it finds.
func (s *session) reload(request context.Context, from asker) (*view, error) {
	return s.change(request, from, s.dropPending, func(ctx context.Context) error {
		folder, err := s.open(ctx, nil)
		if err != nil {
			if ctx.Err() == nil {
				s.outcome.Refusals = append(s.outcome.Refusals, refuse("read the folder", err))
			}
			return ctx.Err()
		}
		before := s.history.now().look
		var notes []string
		if maps.EqualFunc(folder.draft.files, s.folder.draft.files, bytes.Equal) {
			// Only measurements or results have changed, on which no draft rests.
			s.history.saved = cmp.Or(s.history.saved, s.history.drafts[0])
			if folder.differs != "" {
				s.history.saved = nil
			}
			s.folder = folder
			s.watched.Store(folder.snapshot)
		} else {
			if s.history.undidSaved() {
				notes = []string{"The steps that you had saved and then undone are back, as the folder has them."}
			}
			if err := s.repeatOn(ctx, folder); err != nil {
				return err
			}
		}
		now := s.history.now().look
		s.outcome = outcome{Done: "The folder's changes are taken in.", Detail: rearranged(before.layout, now.layout).String(), Notes: notes, Refusals: s.outcome.Refusals}
		s.outcome.compare(before, now)
		return nil
	})
}

// repeatOn changes nothing unless it runs to its end.
func (s *session) repeatOn(ctx context.Context, folder *opened) error {
	repeated := &session{builder: s.builder, pending: s.history.unsavedEdits()}
	repeated.adopt(folder)
	if err := repeated.buildPending(ctx); err != nil {
		return err
	}
	s.folder, s.history, s.outcome = folder, repeated.history, repeated.outcome
	s.watched.Store(folder.snapshot)
	return nil
}
