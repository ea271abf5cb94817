package schematic

import (
	"fmt"
	"slices"
	"strings"

	"benchgen/components"
	"benchgen/exporters/internal/svg"
	"benchgen/internal/result"
	"benchgen/netlist"
)

const (
	minWidth     = 520.0
	lineHeight   = 15.0
	maxStates    = 4
	maxNoteLines = 5
)

var noteFont = svg.Font{Size: 11}

// samples has one component for each symbol that the netlist needs, in the order of the kinds.
func samples(list []*netlist.Component) []*netlist.Component {
	var found []*netlist.Component
	for _, info := range components.All() {
		for _, c := range list {
			alike := func(other *netlist.Component) bool { return kindName(other) == kindName(c) }
			if c.Kind == info.Kind && !slices.ContainsFunc(found, alike) {
				found = append(found, c)
			}
		}
	}
	return found
}

// shown lists the components whose symbols need a name.
func (s *sheet) shown() (drawn []*netlist.Component) {
	for _, v := range s.nodes {
		for ; v != nil; v = v.nested() {
			if !v.Kind.Is(components.Admits) && !v.Kind.Is(components.Delivers) {
				drawn = append(drawn, v.Component)
			}
		}
	}
	return drawn
}

// drawLegend names the symbols, from top downwards, and returns the y at which it ends.
func (s *sheet) drawLegend(top, width float64, drawn []*netlist.Component) float64 {
	x, y := margin, top+14
	entry := func(name string, draw func()) {
		length := 30 + svg.TextWidth(name, noteFont) + 14
		if x+length > width {
			x, y = margin, y+28
		}
		s.At(x+12, y, 0, draw)
		s.Text(x+30, y+4, name, noteFont)
		x += length
	}
	for _, c := range samples(drawn) {
		entry(kindName(c), func() { drawSample(&s.Canvas, c) })
	}
	if slices.ContainsFunc(drawn, fedForward) {
		entry("feedforward", func() { s.arrow(svg.Point{X: -12}, svg.Point{X: 12}) })
	}
	return y + 16
}

// drawSample centres a symbol that stands apart from any wire.
func drawSample(canvas *svg.Canvas, c *netlist.Component) {
	if c.Kind != components.Delay {
		drawSymbol(canvas, c)
		return
	}
	canvas.At(0, 6, 0, func() {
		canvas.Line(-12, 0, 12, 0, beam)
		drawSymbol(canvas, c)
	})
}

// notes say what the symbols cannot.
func (s *sheet) notes() []string {
	var states []string
	for _, v := range s.nodes {
		if result.MadeForGate(v.Component) {
			states = append(states, fmt.Sprintf("%s: f = %s", v.ID, svg.Formula(v.Terms.Text(3))))
		}
	}
	if len(states) > maxStates {
		states = append(states[:maxStates-1], fmt.Sprintf("The report lists the other %d states.", len(states)-maxStates+1))
	}
	var remarks []string
	if len(states) > 0 {
		remarks = append(remarks, "A non-Gaussian source emits the state with p = ∇f(x).")
	}
	remarks = append(remarks, s.sourceRemarks()...)
	if s.TickNS > 0 {
		remarks = append(remarks, fmt.Sprintf("The modes travel as pulses, in bins of %.4g ns. The schedule sets every switch and splitter, tick by tick.", s.TickNS))
	}
	if slices.ContainsFunc(s.nodes, func(v *node) bool { return len(v.In) == 2 && value(v) != "" }) {
		remarks = append(remarks, "A ratio is the power that stays in its lane to the power that leaves it.")
	}
	if slices.ContainsFunc(s.nodes, func(v *node) bool { return v.attenuates }) {
		remarks = append(remarks, "A splitter on one lane sends the rest into a dump.")
	}
	if slices.ContainsFunc(s.Components, func(c netlist.Component) bool { return !hasSymbol(&c) }) {
		remarks = append(remarks, "Matching paths are drawn as plain beams.")
	}
	return append(states, strings.Join(remarks, " "))
}

// finish writes the title and notes under a drawing, and returns the document.
func finish(c *svg.Canvas, title string, room svg.Box, notes []string) []byte {
	bold, width := noteFont, room.W-2*margin
	bold.Bold = true
	y := room.H + lineHeight
	c.Text(margin, y, svg.Shorten(svg.Formula(title), width, bold), bold)
	for _, note := range notes {
		lines := svg.Wrap(note, width-12, noteFont)
		if len(lines) > maxNoteLines {
			lines = append(lines[:maxNoteLines-1], lines[maxNoteLines-1]+"…")
		}
		for _, line := range lines {
			y += lineHeight
			c.Text(margin, y, line, noteFont)
		}
	}
	return c.Document("Schematic of "+title, svg.Box{W: room.W, H: y + margin})
}
