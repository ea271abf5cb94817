package workbench

import (
	"context"
	"errors"
	"runtime"
	"strings"
	"testing"

	"benchgen/internal/input/textio"
	"benchgen/netlist/compile"
)

func smallSession(t *testing.T) *session {
	dir := t.TempDir()
	confinement, err := textio.Confine(dir)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(confinement.Release)
	s := &session{builder: builder{dir, confinement}}
	d, err := s.build(t.Context(), compile.Spec{Gate: "0.1*x^3", Ancillas: "assumed"}, nil)
	if err != nil {
		t.Fatal(err)
	}
	s.adopt(&opened{look: d.look, draft: d})
	return s
}

// underWay sends an edit, and returns once the session has it. The channel gives the error of its request.
func underWay(t *testing.T, s *session, e edit) <-chan error {
	latest := func() context.Context {
		s.queue.Lock()
		defer s.queue.Unlock()
		return s.latest
	}
	before, ended := latest(), make(chan error, 1)
	go func() {
		_, err := s.edit(t.Context(), asker{}, e)
		ended <- err
	}()
	for latest() == before {
		runtime.Gosched()
	}
	return ended
}

func setting(key, value string) edit { return edit{Kind: setField, Key: key, Value: value} }

func TestAnOvertakenEditIsBuiltWithTheNextAndARefusedOneAloneIsDropped(t *testing.T) {
	s := smallSession(t)
	s.working.Lock() // as a slow build would
	first := underWay(t, s, setting("part.photodiode.efficiency", "90 %"))
	second := underWay(t, s, setting("tap", "7"))
	last := underWay(t, s, setting(squeezingLevel, "9 dB"))
	s.working.Unlock()
	if a, b, c := <-first, <-second, <-last; !errors.Is(a, context.Canceled) || !errors.Is(b, context.Canceled) || c != nil {
		t.Fatal(a, b, c)
	}
	v := s.shown.Load()
	for key, want := range map[string]string{"part.photodiode.efficiency": "90 %", "tap": "", squeezingLevel: "9 dB", squeezingDetection: "95 %"} {
		if got := findField(v.Fields, key).Value; got != want {
			t.Errorf("%s is %q", key, got)
		}
	}
	if r := v.Outcome.Refusals; len(r) != 1 || r[0].Cause != "tap is 7" {
		t.Errorf("refused: %+v", r)
	}
}

func TestANewSqueezingLeavesItsDetectorAsItWas(t *testing.T) {
	s := smallSession(t)
	level := setting(squeezingLevel, "9 dB")
	for _, c := range []struct {
		edits    []edit
		value    string
		estimate bool
	}{{[]edit{level}, "95 %", true}, {[]edit{setting(squeezingDetection, "92 %"), level}, "92 %", false}} {
		d, err := s.apply(t.Context(), s.history.now(), c.edits)
		if err != nil {
			t.Fatal(err)
		}
		if got := findField(d.fields, squeezingDetection); got.Value != c.value || got.Estimate != c.estimate {
			t.Errorf("after %v it is %+v", c.edits, got)
		}
	}
}

func TestEditsThatTheFolderHasAreNotRepeated(t *testing.T) {
	h := history{drafts: []*draft{{}}}
	for _, part := range []string{"M1", "M2"} {
		h.add(&draft{edits: []edit{{Part: part}}})
	}
	h.markSaved(h.now())
	h.walk(-1)
	if !h.undidSaved() || h.unsavedEdits() != nil {
		t.Error("an undo after a save goes unnoticed")
	}
	h.add(&draft{edits: []edit{{Part: "M3"}}})
	if got := h.unsavedEdits(); len(got) != 1 || got[0].Part != "M3" {
		t.Errorf("it would repeat %v", got)
	}
}

func TestStoppingEndsTheBuildAndLeavesNoDraft(t *testing.T) {
	s := smallSession(t)
	slow := underWay(t, s, setting("gate", "x1*x2*x3*x4*x5*x6"))
	v, err := s.walk(t.Context(), asker{}, 0)
	if stopped := <-slow; !errors.Is(stopped, context.Canceled) || err != nil || v.Unsaved || v.Redo != "" || s.pending != nil {
		t.Errorf("the edit ended with %v, the stop with %v, and %v is pending", stopped, err, s.pending)
	}
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := s.apply(ended, s.history.now(), []edit{setting("gate", "x1*x2*x3")}); !errors.Is(err, context.Canceled) {
		t.Errorf("the library was not given the request's context: %v", err)
	}
}

func TestAPageThatHasMissedAChangeCannotMakeOne(t *testing.T) {
	s := smallSession(t)
	s.revision, s.author = 3, "one"
	v, err := s.edit(t.Context(), asker{Page: "another", Revision: 2}, setting("tap", "0.4"))
	if err != nil || v.Unsaved || s.pending != nil || !strings.Contains(v.Outcome.Refusals[0].Cause, "another window") {
		t.Errorf("%v, %+v", err, v.Outcome)
	}
}

func TestALongHistoryKeepsEveryEditAndFewBenches(t *testing.T) {
	const edits = mostDrafts + 50
	h := history{drafts: []*draft{{}}}
	h.saved = h.now()
	for i := range edits {
		h.add(&draft{edits: []edit{{X: float64(i)}}, bench: new(compile.Bench)})
	}
	h.walk(-1)
	unsaved := h.unsavedEdits()
	if len(h.drafts) != mostDrafts || len(unsaved) != edits-1 || unsaved[edits-2].X != edits-2 {
		t.Errorf("%d drafts hold %d edits", len(h.drafts), len(unsaved))
	}
	if h.at(-benchesHeld-1).bench != nil || h.at(1).bench == nil {
		t.Error("the wrong benches are held")
	}
	h.add(&draft{})
	if h.at(1) != nil {
		t.Error("a step can be redone after a new edit")
	}
}
