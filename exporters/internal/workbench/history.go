package workbench

import "slices"

const (
	mostDrafts = 200
	// benchesHeld is how far from the present draft a bench is still held. A large one takes hundreds of megabytes.
	benchesHeld = 10
)

// history lists the drafts that undo and redo walk through.
type history struct {
	drafts  []*draft
	present int
	// saved is the draft that the folder holds, or nil if it holds none of them.
	saved *draft
	// shared is the index of the last draft whose edits the folder has.
	shared int
}

func (h *history) now() *draft { return h.at(0) }

// at is the draft that many steps after the present one, or nil.
func (h *history) at(steps int) *draft {
	if i := h.present + steps; i >= 0 && i < len(h.drafts) {
		return h.drafts[i]
	}
	return nil
}

// add drops what could have been redone.
func (h *history) add(d *draft) {
	h.shared = min(h.shared, h.present)
	h.drafts = append(slices.Delete(h.drafts, h.present+1, len(h.drafts)), d)
	if len(h.drafts) > mostDrafts {
		// The two oldest steps become one, so that every edit can still be repeated.
		if h.shared != 1 {
			h.drafts[2].edits = slices.Concat(h.drafts[1].edits, h.drafts[2].edits)
		}
		h.drafts = slices.Delete(h.drafts, 1, 2)
		h.shared = max(0, h.shared-1)
	}
	h.walk(len(h.drafts) - 1 - h.present)
}

func (h *history) walk(steps int) {
	h.present += steps
	for i, d := range h.drafts {
		if i < h.present-benchesHeld || i > h.present+benchesHeld {
			d.bench, d.trial = nil, nil
		}
	}
}

// markSaved puts the draft that has been written in place of the present one.
func (h *history) markSaved(d *draft) {
	h.drafts[h.present], h.saved, h.shared = d, d, h.present
}

// undidSaved reports whether the folder has steps that have been undone since.
func (h *history) undidSaved() bool {
	return h.saved != nil && !slices.Contains(h.drafts[:h.present+1], h.saved)
}

// unsavedEdits are those of the present draft that the folder lacks.
func (h *history) unsavedEdits() (edits []edit) {
	for i := h.shared + 1; i <= h.present; i++ {
		edits = append(edits, h.drafts[i].edits...)
	}
	return edits
}
