package summary

import (
	"strings"

	"benchgen/internal/words"
)

func (w *writer) mesh() {
	if m := w.Task.Mesh; m != nil {
		w.subject(m.Fitted.Facts[0].Name, "%s", m.Fitted.Facts[0].Value)
		w.add(m.Fitted.Facts[1:]...)
		w.fact("Mesh", "%s, %s deep", strings.ToUpper(m.Scheme[:1])+m.Scheme[1:], words.Counted(m.Depth, "splitter"))
	}
}
