// Package wiring draws the cables from every detector to every actuator. Each instrument is a block with its inputs on the
// left and its outputs on the right. A cable between two instruments is named at both ends, so that no lines cross.
package wiring

import (
	"fmt"
	"slices"

	"benchgen/exporters/internal/svg"
	"benchgen/internal/hardware/parts"
	"benchgen/internal/result"
)

// In pixels.
const (
	margin, rowHeight, lineHeight, headHeight, gap = 24.0, 22.0, 14.0, 26.0, 16.0
	// Across a block: the devices that it reads, their cables, the instrument, the cables again, and the devices that it drives.
	inWidth, cableWidth, boxWidth, outWidth = 180.0, 104.0, 200.0, 220.0
	blockWidth                              = inWidth + 2*cableWidth + boxWidth + outWidth
	titleHeight                             = 62.0

	// mostOfOneRole is how many like instruments are drawn.
	mostOfOneRole = 24
	// tallest is the height beyond which the blocks stand in two columns.
	tallest = 700.0
)

var (
	text  = svg.Font{Size: 11}
	small = svg.Font{Size: 9.5, Colour: svg.Muted}

	colours = map[parts.Role]string{
		parts.Controller: svg.Feedforward, parts.Cryostat: svg.Purple, parts.Sequencer: svg.Purple, parts.Recorder: svg.Red,
		parts.BiasSource: svg.Orange, parts.Lock: svg.Green, parts.MasterClock: svg.Muted,
	}
)

// Draw returns the drawing of a bench that has its BOM, or nil if it has no cables.
func Draw(b *result.Bench) []byte {
	if !b.Wired() {
		return nil
	}
	blocks := blocksOf(b)
	all := len(blocks)
	blocks = slices.DeleteFunc(blocks, func(k *block) bool { return k.unit > mostOfOneRole })
	total := 0.0
	for _, k := range blocks {
		total += k.height() + gap
	}
	var c svg.Canvas
	x, y, bottom := margin, titleHeight, 0.0
	for _, k := range blocks {
		if total > tallest && x == margin && y-titleHeight+k.height()/2 > total/2 {
			x, y = margin+blockWidth+gap, titleHeight
		}
		c.At(x, y, 0, func() { k.draw(&c) })
		y += k.height() + gap
		bottom = max(bottom, y)
	}
	width := x + blockWidth + margin
	c.Text(margin, 28, svg.Shorten("Wiring of "+svg.Formula(b.Name), width-2*margin, svg.Font{Size: 16, Bold: true}), svg.Font{Size: 16, Bold: true})
	caption := "Signals run from left to right. The tables Channel map, Locks and Timing lines give their ranges and times."
	if left := all - len(blocks); left > 0 {
		caption += fmt.Sprintf(" They also have %d more instruments, wired alike.", left)
	}
	c.Text(margin, 46, caption, svg.Font{Size: 11, Colour: svg.Muted})
	return c.Document("Wiring", svg.Box{W: width, H: bottom + margin - gap})
}

func (l lead) lines(width float64) []string { return svg.Wrap(l.device, width-8, text) }

func heightOf(leads []lead, width float64) (height float64) {
	for _, l := range leads {
		height += rowHeight + lineHeight*float64(len(l.lines(width))-1)
	}
	return height
}

func (b *block) leadsHeight() float64 { return max(heightOf(b.in, inWidth), heightOf(b.out, outWidth)) }

func (b *block) height() float64 {
	return headHeight + b.leadsHeight() + lineHeight*float64(len(b.timing)) + 4
}

func (b *block) draw(c *svg.Canvas) {
	const left, right = inWidth + cableWidth, inWidth + cableWidth + boxWidth
	colour := colours[b.role]
	c.RoundRect(svg.Box{X: left, W: boxWidth, H: b.height()}, 5, svg.Style{Fill: svg.Panel, Stroke: colour, Width: 1.5})
	c.Text(left+8, 17, b.name(), svg.Font{Size: 12, Bold: true, Colour: colour})
	c.Text(right-8, 17, b.note, anchored(small, svg.End))
	y := headHeight + rowHeight/2
	for _, l := range b.in {
		l.group(c, func() {
			l.drawDevice(c, inWidth-6, y, inWidth, svg.End)
			l.drawCable(c, inWidth, y, colour)
			c.Text(left+6, y+3.5, l.port+"  "+l.signal, small)
		})
		y += heightOf([]lead{l}, inWidth)
	}
	y = headHeight + rowHeight/2
	for _, l := range b.out {
		l.group(c, func() {
			l.drawDevice(c, right+cableWidth+6, y, outWidth, svg.Start)
			l.drawCable(c, right, y, colour)
			c.Text(right-6, y+3.5, l.port, anchored(small, svg.End))
			c.Text(right+cableWidth/2-3, y-4, l.signal, anchored(small, svg.Middle))
		})
		y += heightOf([]lead{l}, outWidth)
	}
	y = headHeight + b.leadsHeight() + lineHeight/2
	for _, line := range b.timing {
		c.Text(left-34, y+3.5, line, anchored(small, svg.End))
		c.Line(left-28, y, left, y, svg.Style{Stroke: svg.Muted, Dash: "3 2"})
		c.Arrowhead(svg.Point{X: left - 28, Y: y}, svg.Point{X: left, Y: y}, 6, svg.Muted)
		y += lineHeight
	}
}

func anchored(f svg.Font, anchor svg.Anchor) svg.Font {
	f.Anchor = anchor
	return f
}

// group lets the report highlight a lead with its component.
func (l lead) group(c *svg.Canvas, draw func()) {
	if l.component == "" {
		draw()
		return
	}
	c.Component(l.component, "", draw)
}

func (l lead) drawDevice(c *svg.Canvas, x, y, width float64, anchor svg.Anchor) {
	for i, line := range l.lines(width) {
		c.Text(x, y+4+lineHeight*float64(i), line, anchored(text, anchor))
	}
}

// drawCable starts at x, and has its amplifier or filter in the middle.
func (l lead) drawCable(c *svg.Canvas, x, y float64, colour string) {
	c.Line(x, y, x+cableWidth, y, svg.Style{Stroke: colour, Width: 1.3})
	c.Arrowhead(svg.Point{X: x, Y: y}, svg.Point{X: x + cableWidth, Y: y}, 7, colour)
	if l.via == "" {
		return
	}
	middle, width := x+cableWidth/2-3, svg.TextWidth(l.via, small)+6
	c.RoundRect(svg.Box{X: middle - width/2, Y: y - 8, W: width, H: 16}, 3, svg.Style{Fill: svg.Paper, Stroke: colour})
	c.Text(middle, y+3.5, l.via, svg.Font{Size: small.Size, Anchor: svg.Middle})
}
