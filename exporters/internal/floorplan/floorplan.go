// Package floorplan draws a layout to scale, as seen from above, with a panel for each table. One unit is a millimetre.
package floorplan

import (
	"fmt"
	"strconv"

	"gonum.org/v1/gonum/spatial/r2"

	"benchgen/exporters/internal/svg"
	"benchgen/internal/numeric/parallel"
	"benchgen/internal/result"
)

const (
	tablesPerSheet = 6
	mostSheets     = 10 // the DXF and the placement list hold the rest
	printScale     = 10

	marginMM   = 110
	headingMM  = 130
	captionMM  = 50   // above a panel
	rulerMM    = 70   // below it
	leastWidth = 1600 // for the heading and the legend
)

var keptFree = svg.Style{Fill: "#f3efd9", Stroke: svg.Muted, Width: 2, Dash: "14 8"}

// Draw returns the first sheet, or nil for a bench without a layout.
func Draw(b *result.Bench) []byte {
	if b.Layout == nil {
		return nil
	}
	if b.Layout.Board.Rows() > 1 {
		return overview(b)
	}
	return drawSheet(b, partsByLabel(b.Layout), 1)
}

// Sheets draws the tables in order, several to a sheet. An overview comes first if they stand in several rows.
func Sheets(b *result.Bench) [][]byte {
	var sheets [][]byte
	if b.Layout.Board.Rows() > 1 {
		sheets = append(sheets, overview(b))
	}
	count, parts := min(mostSheets-len(sheets), (b.Layout.TableCount+tablesPerSheet-1)/tablesPerSheet), partsByLabel(b.Layout)
	return append(sheets, parallel.Map(count, func(i int) []byte { return drawSheet(b, parts, 1+i*tablesPerSheet) })...)
}

func partsByLabel(l *result.Layout) map[string]*result.Placement {
	parts := make(map[string]*result.Placement, len(l.Parts))
	for i := range l.Parts {
		parts[l.Parts[i].Label] = &l.Parts[i]
	}
	return parts
}

// excerpt keeps the parts on a run of tables, and the beams that may cross it.
func excerpt(whole *result.Layout, first, last int) *result.Layout {
	l := *whole
	l.Parts, l.Beams = nil, nil
	for i := range whole.Parts {
		if table := whole.Parts[i].Table; table >= first && table <= last {
			l.Parts = append(l.Parts, whole.Parts[i])
		}
	}
	for i := range whole.Beams {
		beyond := 2*l.Board.Rows() - 1 // a fibre's curve may leave the tables of its ends
		before, after := true, true
		for _, leg := range whole.Beams[i].Legs {
			for _, p := range leg.Points {
				before, after = before && l.Board.Table(p) < first-beyond, after && l.Board.Table(p) > last+beyond
			}
		}
		if !before && !after {
			l.Beams = append(l.Beams, whole.Beams[i])
		}
	}
	return &l
}

// sheet is one drawing.
type sheet struct {
	svg.Canvas
	layout      *result.Layout // with only the parts and beams that the sheet may show
	safety      *result.Safety
	first, last int // tables
	width       float64
	parts       map[string]*result.Placement
	folds       map[string]result.Leg // by the label of their part
	trombones   map[string]result.Leg // likewise
}

func drawSheet(b *result.Bench, parts map[string]*result.Placement, first int) []byte {
	s := newSheet(b, parts, first, min(b.Layout.TableCount, first+tablesPerSheet-1))
	s.heading(b.Name)
	panels := s.panels(headingMM)
	y := s.legend(panels[len(panels)-1].Front + rulerMM + 20)
	view := svg.Box{X: -marginMM, W: s.width + marginMM*3/2, H: y + 30}
	return s.ScaledDocument("Table layout of "+b.Name, view, 1.0/printScale)
}

func newSheet(b *result.Bench, parts map[string]*result.Placement, first, last int) *sheet {
	l := excerpt(b.Layout, first, last)
	return &sheet{layout: l, safety: b.Safety, first: first, last: last, width: max(leastWidth, l.Board.LengthMM), parts: parts, folds: map[string]result.Leg{}, trombones: map[string]result.Leg{}}
}

// Panel says where a table is drawn. The layout's point (x, y) lies at (x - XMM, Front - y).
type Panel struct {
	XMM      float64 `json:"x_mm"`
	Front    float64 `json:"front"`
	LengthMM float64 `json:"length_mm"`
	WidthMM  float64 `json:"width_mm"`
}

// Tables draws all the tables of one row, without a sheet's heading and legend.
func Tables(b *result.Bench) ([]byte, []Panel) {
	s := newSheet(b, partsByLabel(b.Layout), 1, b.Layout.TableCount)
	panels := s.panels(0)
	view := svg.Box{X: -marginMM, W: b.Layout.Board.LengthMM + marginMM*3/2, H: panels[len(panels)-1].Front + rulerMM + 10}
	return s.Document("Table layout of "+b.Name, view), panels
}

// panels draws the sheet's tables from y down.
func (s *sheet) panels(y float64) (drawn []Panel) {
	board, strands := s.layout.Board, s.strands()
	for table := s.first; table <= s.last; table++ {
		s.panel(table, y+captionMM, strands[table-s.first])
		drawn = append(drawn, Panel{XMM: board.Top(table).Min.X, Front: y + captionMM + board.WidthMM, LengthMM: board.LengthMM, WidthMM: board.WidthMM})
		y += captionMM + board.WidthMM + rulerMM
	}
	return drawn
}

func (s *sheet) heading(name string) {
	l, title := s.layout, svg.Font{Size: 48, Bold: true}
	s.Text(0, 70, svg.Shorten(name, s.width, title), title)
	note := fmt.Sprintf("One table of %s, holes every %g mm.", l.Board, l.Board.PitchMM)
	if l.Board.Rows() > 1 {
		note = fmt.Sprintf("%d tables of %s in %d rows, holes every %g mm.", l.TableCount, l.Board, l.Board.Rows(), l.Board.PitchMM)
	} else if l.TableCount > 1 {
		note = fmt.Sprintf("%d tables of %s, joined end to end, holes every %g mm.", l.TableCount, l.Board, l.Board.PitchMM)
	}
	if l.TableCount > tablesPerSheet {
		note += fmt.Sprintf(" Tables %d to %d; layout.dxf has all.", s.first, s.last)
	}
	s.Text(0, 115, note+fmt.Sprintf(" Prints at 1:%d.", printScale), svg.Font{Size: 28, Colour: svg.Muted})
}

// panel draws a table with its back edge at top.
func (s *sheet) panel(table int, top float64, strands []strand) {
	board := s.layout.Board
	area := board.Top(table)
	p := pen{Canvas: &s.Canvas, origin: r2.Vec{X: -area.Min.X, Y: top + area.Max.Y}, scale: 1}
	var parts []*result.Placement
	for i := range s.layout.Parts {
		if s.layout.Parts[i].Table == table {
			parts = append(parts, &s.layout.Parts[i])
		}
	}
	s.Layer("table", func() {
		s.board(table, top)
		for _, free := range board.FreeAreas() {
			free.Min.X, free.Max.X = max(free.Min.X, area.Min.X), min(free.Max.X, area.Max.X)
			if !free.Empty() && area.Min.Y == 0 {
				s.Rect(p.box(free), keptFree)
			}
		}
	})
	s.Layer("safety", func() { s.guards(p, table) })
	s.Layer("footprints", func() {
		for _, part := range parts {
			s.component(part, func() { p.footprint(part) })
		}
	})
	s.Layer("fibres", func() { p.strands(strands, true) })
	s.Layer("beams", func() {
		p.strands(strands, false)
		p.sights(parts)
	})
	labels := placeLabels(p, svg.Box{Y: top, W: board.LengthMM, H: board.WidthMM}, parts, strands, s)
	s.Layer("parts", func() {
		for i, part := range parts {
			s.component(part, func() {
				p.symbol(part, s.layout, s.folds[part.Label])
				if leg, ok := s.trombones[part.Label]; ok {
					p.trombone(leg)
				}
				p.lockParts(part, s.layout)
				p.captions(part, s.layout)
				p.portNumbers(part)
				labels[i].draw(&s.Canvas)
			})
		}
	})
}

// component groups a part under the id by which the report knows it, and under its source's.
func (s *sheet) component(p *result.Placement, draw func()) {
	column, row := s.layout.Board.Hole(p.Footprint.Center())
	id, name := p.Component, p.Kind.Name()
	if id == "" {
		id = p.Label
	} else if id != p.Label {
		name += " of " + id
	} else if p.Source != "" {
		name += " of " + p.Source
	}
	labelled := func() { s.Part(p.Label, draw) }
	own := func() { s.Component(id, fmt.Sprintf("%s: %s, at hole (%d, %d)", p.Label, name, column, row), labelled) }
	if p.Source == "" {
		own()
	} else {
		s.Component(p.Source, "", own)
	}
}

// board draws a table's top with its holes, and numbers their columns and rows.
func (s *sheet) board(table int, top float64) {
	const holeMM, numberEvery = 3.0, 10
	b, font := s.layout.Board, svg.Font{Size: 22, Colour: svg.Muted, Anchor: svg.Middle}
	tick, bottom := svg.Style{Stroke: svg.Muted, Width: 2}, top+b.WidthMM
	s.Rect(svg.Box{Y: top, W: b.LengthMM, H: b.WidthMM}, svg.Style{Fill: "#fafbfc", Stroke: svg.Ink, Width: 3})
	columns, rows := b.Holes()
	dots := svg.Style{Stroke: "#c3cad3", Width: holeMM, Dash: fmt.Sprintf("%g %.1f", holeMM, b.PitchMM-holeMM)}
	for row := 1; row <= rows; row++ {
		y := bottom - float64(row)*b.PitchMM
		s.Line(b.PitchMM-holeMM/2, y, float64(columns)*b.PitchMM+holeMM/2, y, dots)
		if row == 1 || row%numberEvery == 0 {
			s.Line(-12, y, 0, y, tick)
			s.Text(-36, y+8, strconv.Itoa(row), font)
		}
	}
	for column := 1; column <= columns; column++ {
		if x := float64(column) * b.PitchMM; column == 1 || column%numberEvery == 0 {
			s.Line(x, bottom, x, bottom+12, tick)
			s.Text(x, bottom+36, strconv.Itoa(column), font)
		}
	}
	s.Text(b.LengthMM/2, bottom+64, "hole column", font)
	font.Degrees = -90
	s.Text(-72, top+b.WidthMM/2, "hole row", font)
	if count := s.layout.TableCount; count > 1 {
		caption := fmt.Sprintf("Table %d of %d", table, count)
		if b.Rows() > 1 {
			caption += fmt.Sprintf(": number %d in row %d", (table-1)/b.Rows()+1, (table-1)%b.Rows()+1)
		}
		s.Text(0, top-14, caption, svg.Font{Size: 28, Bold: true})
	}
}
