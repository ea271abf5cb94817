package floorplan

import (
	"fmt"
	"strconv"

	"gonum.org/v1/gonum/spatial/r2"

	"benchgen/components"
	"benchgen/exporters/internal/svg"
	"benchgen/internal/result"
)

const (
	// overviewMM is the longer side of the room on the page, where it takes the place of a table.
	overviewMM = 3000
	// mostDetailed is the number of tables up to which their beams can be told apart on one sheet.
	mostDetailed = 150
)

// overview draws a bench of several rows of tables as it stands in the room, with the tables' numbers.
func overview(b *result.Bench) []byte {
	l := b.Layout
	room := l.Board.Top(l.TableCount).Max
	scale := overviewMM / max(room.X, room.Y)
	var c svg.Canvas
	title := svg.Font{Size: 48, Bold: true}
	c.Text(0, 70, svg.Shorten(b.Name, overviewMM, title), title)
	c.Text(0, 115, fmt.Sprintf("%d tables of %s in %d rows, with aisles of %g m: %.1f m by %.1f m in all. Further sheets draw each at 1:%d, up to table %d; layout.dxf has all.",
		l.TableCount, l.Board, l.Board.Rows(), l.Board.AisleMM/1000, room.Y/1000, room.X/1000,
		printScale, min(l.TableCount, (mostSheets-1)*tablesPerSheet)), svg.Font{Size: 28, Colour: svg.Muted})
	p := pen{Canvas: &c, origin: r2.Vec{Y: headingMM + captionMM + scale*room.Y}, scale: scale}
	c.Layer("table", func() {
		for table := 1; table <= l.TableCount; table++ {
			c.Rect(p.box(l.Board.Top(table)), svg.Style{Fill: "#fafbfc", Stroke: svg.Ink, Width: 1.5})
		}
		for _, area := range l.Board.FreeAreas() {
			c.Rect(p.box(area), keptFree)
		}
	})
	if l.TableCount <= mostDetailed {
		c.Layer("beams", func() { p.sketchBeams(l) })
		c.Layer("parts", func() { p.sketchParts(l) })
	}
	number := svg.Font{Size: min(28, 0.7*scale*l.Board.AisleMM), Bold: true}
	for table := 1; table <= l.TableCount; table++ {
		top := p.box(l.Board.Top(table))
		c.Text(top.X+2, top.Y-number.Size/4, strconv.Itoa(table), number)
	}
	view := svg.Box{X: -marginMM, W: overviewMM + marginMM*3/2, H: p.origin.Y + rulerMM}
	return c.ScaledDocument("Tables of "+b.Name, view, 1.0/printScale)
}

// sketchBeams draws the signal beams, with a straight line for each fibre and none within a folded path.
func (p pen) sketchBeams(l *result.Layout) {
	for i := range l.Beams {
		b := &l.Beams[i]
		if b.Kind != result.BeamSignal || b.Component == "" {
			continue
		}
		p.Component(b.Component, "", func() {
			for _, leg := range b.Legs {
				if leg.Fibre {
					p.line(svg.Style{Stroke: fibreStyle.Stroke, Width: 1, Opacity: fibreStyle.Opacity}, leg.Points...)
				} else if leg.Bounces == 0 {
					p.line(svg.Style{Stroke: svg.Beam, Width: max(0.7, 10*p.scale)}, leg.Points...)
				}
			}
		})
	}
}

// sketchParts draws the footprints of all but the mirrors and lenses.
func (p pen) sketchParts(l *result.Layout) {
	for i := range l.Parts {
		part := &l.Parts[i]
		style, kind := mountStyle, components.Kind(part.Kind)
		switch {
		case part.Kind == result.PartMirror || part.Kind == result.PartFeedMirror || part.Kind == result.PartLens:
		case kind.Info().Kind == "":
			style.Stroke = svg.Muted
			p.Rect(p.box(part.Footprint), style)
		default:
			style = svg.KindStyle(kind)
			style.Width = 1
			p.Component(part.Component, fmt.Sprintf("%s: %s, on table %d", part.Label, part.Kind.Name(), part.Table), func() { p.Rect(p.box(part.Footprint), style) })
		}
	}
}
