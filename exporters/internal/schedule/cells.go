package schedule

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"benchgen/exporters/internal/svg"
	"benchgen/internal/result"
)

const dotRadius = 2

var (
	lightStyle  = svg.Style{Stroke: svg.Beam, Fill: "#fae3e1"}
	swapStyle   = svg.Style{Stroke: svg.Muted, Fill: svg.Paper}
	fixedStyle  = svg.Style{Stroke: svg.Green, Fill: "#dcf1e8"}
	drivenStyle = svg.Style{Stroke: svg.Feedforward, Fill: "#dce9f7"}
	dotStyle    = svg.Style{Fill: svg.Beam}
)

// cells draws a device's row, with a box for each tick at which it acts.
func (c *chart) cells(b band, d result.ScheduledDevice) {
	var entries []result.ScheduleEntry
	for _, e := range c.entries[d.ID] {
		switch last := len(entries) - 1; {
		case e.Tick < b.from || e.Tick >= b.to:
		case last < 0 || entries[last].Tick != e.Tick:
			entries = append(entries, e)
		case entries[last].Key == "" && (e.Key != "" || math.Abs(e.Value) > math.Abs(entries[last].Value)):
			entries[last] = e // a displacement shows the parameter that matters more
		}
	}
	if len(entries) == 0 {
		return
	}
	c.row(b, d.ID, describe(d), rowHeight, func() {
		for _, e := range entries {
			x, y := b.x(float64(e.Tick)+0.5), c.y+rowHeight/2
			if e.Action == result.ActionPass {
				c.Circle(x, y, dotRadius, dotStyle)
				continue
			}
			style, lines := cell(e)
			c.RoundRect(svg.Box{X: x - tickWidth/2 + 1.5, Y: c.y + 2.5, W: tickWidth - 3, H: rowHeight - 5}, 3, style)
			for i, line := range lines {
				baseline := y + (float64(i)-float64(len(lines)-1)/2)*11 + 0.35*cellFont.Size
				c.Text(x, baseline, svg.Shorten(line, tickWidth-3, cellFont), cellFont)
			}
		}
	})
}

// cell returns the look of an entry: its pulse, and under that its setting.
func cell(e result.ScheduleEntry) (svg.Style, []string) {
	// On a splitter, port 2 has the pulse that comes along the line.
	lit := slices.DeleteFunc(slices.Clone(e.Pulses), func(pulse string) bool { return pulse == "" })
	pulse := shortName(lit[len(lit)-1])
	switch {
	case e.Key != "":
		return drivenStyle, []string{pulse, fmt.Sprintf("after %d", e.AfterStage)}
	case e.Parameter == "":
		return lightStyle, []string{pulse}
	case e.Action == result.ActionDisplace:
		return fixedStyle, []string{pulse, fmt.Sprintf("%s %.2g", e.Parameter, e.Value)}
	}
	style := fixedStyle
	if e.Action == result.ActionSwap {
		style = swapStyle
	}
	return style, []string{pulse, fmt.Sprintf("%.4g°", math.Round(e.Value*1800/math.Pi)/10)}
}

// shortName turns "mode 2" into "m2". A measured arm is "arm 2", since both its initials are taken.
func shortName(pulse string) string {
	if pulse == result.UnnamedPulse {
		return ""
	}
	if arm, ok := strings.CutPrefix(result.PulseInWords(pulse), "measured "); ok {
		return arm
	}
	kind, number, _ := strings.Cut(pulse, " ")
	return kind[:1] + number
}
