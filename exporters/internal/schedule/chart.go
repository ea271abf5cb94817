// Package schedule draws a loop bench's timing chart: a row for each device, a column for each tick.
package schedule

import (
	"fmt"
	"slices"
	"strconv"

	"benchgen/components"
	"benchgen/exporters/internal/svg"
	"benchgen/internal/result"
	"benchgen/netlist"
)

// A long schedule is wrapped into bands, and only its start is drawn.
const (
	bandTicks = 28
	mostBands = 4

	margin     = 16.0
	labelWidth = 150.0
	tickWidth  = 44.0
	rowHeight  = 30.0
	leastWidth = 760.0
)

var (
	titleFont = svg.Font{Size: 15, Bold: true}
	noteFont  = svg.Font{Size: 11, Colour: svg.Muted}
	idFont    = svg.Font{Size: 11, Bold: true}
	cellFont  = svg.Font{Size: 9.5, Anchor: svg.Middle}
	axisFont  = svg.Font{Size: 9.5, Anchor: svg.Middle, Colour: svg.Muted}
)

type chart struct {
	svg.Canvas
	*result.Schedule
	latencyNS float64
	entries   map[string][]result.ScheduleEntry // of the ticks that are drawn, by device
	width, y  float64
}

// band is the ticks that stand side by side: from is in it, and to is not.
type band struct{ from, to int }

// x is the left edge of a tick, or the nearest edge of the band.
func (b band) x(tick float64) float64 {
	return margin + labelWidth + (min(max(tick, float64(b.from)), float64(b.to))-float64(b.from))*tickWidth
}

// Chart returns the timing chart, or nil for a bench without a schedule.
func Chart(b *result.Bench) []byte {
	s := b.Schedule
	if s == nil {
		return nil
	}
	shown := min(s.Ticks, bandTicks*mostBands)
	bands := (shown + bandTicks - 1) / bandTicks
	columns := (shown + bands - 1) / bands
	c := &chart{Schedule: s, latencyNS: b.Unrolled.LatencyNS, entries: map[string][]result.ScheduleEntry{}, y: margin}
	c.width = max(band{0, columns}.x(float64(columns))+margin, leastWidth)
	for _, e := range s.Entries {
		if e.Tick < shown {
			c.entries[e.Device] = append(c.entries[e.Device], e)
		}
	}
	title := "Timing of " + b.Name
	c.y += titleFont.Size
	c.Text(margin, c.y, svg.Shorten(title, c.width-2*margin, titleFont), titleFont)
	c.y += 4
	c.note(fmt.Sprintf("A tick lasts %g ns. A shot takes %d ticks, and the next can start after %d (at the arrow).", s.TickNS, s.Ticks, s.PeriodTicks))
	if shown < s.Ticks {
		c.note(fmt.Sprintf("Only the first %d ticks are drawn; schedule.csv has them all.", shown))
	}
	for from := 0; from < shown; from += columns {
		c.band(band{from, min(from+columns, shown)})
	}
	c.legend()
	return c.Document(title, svg.Box{W: c.width, H: c.y + margin})
}

func (c *chart) note(text string) {
	for _, line := range svg.Wrap(text, c.width-2*margin, noteFont) {
		c.y += 15
		c.Text(margin, c.y, line, noteFont)
	}
}

func (c *chart) band(b band) {
	c.y += 24
	c.Text(margin, c.y, "tick", noteFont)
	c.Text(margin, c.y+13, "time (ns)", noteFont)
	for tick := b.from; tick < b.to; tick++ {
		x := b.x(float64(tick) + 0.5)
		c.Text(x, c.y, strconv.Itoa(tick), cellFont)
		c.Text(x, c.y+13, strconv.FormatFloat(float64(tick)*c.TickNS, 'f', 0, 64), axisFont)
	}
	c.y += 19
	top := c.y
	for _, d := range c.Devices {
		if d.Kind == components.Delay {
			c.bars(b, d.ID, describe(d), holds(c.entries[d.ID], d.Bins))
		} else {
			c.cells(b, d)
		}
		if d.Kind.Is(components.ReadsQuadrature) {
			c.bars(b, "", "feedforward", c.feedforward(d.ID))
		}
	}
	if b.from <= c.PeriodTicks && c.PeriodTicks <= b.to {
		x := b.x(float64(c.PeriodTicks))
		c.Arrowhead(svg.Point{X: x, Y: top - 1}, svg.Point{X: x, Y: top}, 9, svg.Ink)
	}
}

// row draws a row's grid and label, then its contents, and moves down past it.
func (c *chart) row(b band, id, what string, height float64, contents func()) {
	left, right := b.x(float64(b.from)), b.x(float64(b.to))
	for tick := b.from; tick < b.to; tick++ {
		if tick%2 == 0 {
			c.Rect(svg.Box{X: b.x(float64(tick)), Y: c.y, W: tickWidth, H: height}, svg.Style{Fill: svg.Panel})
		}
	}
	c.Line(margin, c.y, right, c.y, svg.Style{Stroke: svg.Rule})
	draw := func() {
		const idWidth = 46
		baseline := c.y + height/2 + 0.35*idFont.Size
		c.Text(margin+idWidth, baseline, svg.Shorten(what, left-margin-idWidth, noteFont), noteFont)
		if id != "" {
			c.Text(margin, baseline, id, idFont)
		}
		contents()
	}
	if id == "" {
		draw()
	} else {
		c.Component(id, id+": "+what, draw)
	}
	c.y += height
}

func describe(d result.ScheduledDevice) string {
	switch {
	case d.Role == netlist.RoleWait:
		return fmt.Sprintf("%d-bin delay", d.Bins)
	case d.Kind == components.Delay:
		return fmt.Sprintf("%d-bin %s", d.Bins, d.Role)
	case d.Role == result.RoleSwitch:
		return "switch"
	case d.Kind.Is(components.EmitsState):
		return "ancilla source"
	case d.Kind.Is(components.ReadsQuadrature):
		return "homodyne"
	default:
		return d.Kind.Info().Name
	}
}

func (c *chart) legend() {
	c.y += 14
	x := margin
	for _, item := range []struct {
		style svg.Style
		text  string
	}{{lightStyle, "light"}, {swapStyle, "switched"}, {fixedStyle, "fixed setting"}, {drivenStyle, "fed forward, after the stage shown"}} {
		c.RoundRect(svg.Box{X: x, Y: c.y, W: 22, H: 12}, 2, item.style)
		c.Text(x+27, c.y+10, item.text, noteFont)
		x += 45 + svg.TextWidth(item.text, noteFont)
	}
	c.Circle(x+4, c.y+6, dotRadius, dotStyle)
	c.Text(x+13, c.y+10, "light passes unchanged", noteFont)
	c.y += 14
	if !slices.Contains(c.Entries[0].Pulses, result.UnnamedPulse) {
		c.note("Pulses: m is a mode, s squeezed light, arm a mode's measured arm, and a1.2 port 2 of ancilla 1.")
	}
}
