package dxf

import (
	"strconv"

	"gonum.org/v1/gonum/spatial/r2"

	"benchgen/internal/numeric/decimal"
)

// writer appends the pairs of a group code and a value that a DXF file consists of.
type writer struct {
	data []byte
}

func (w *writer) code(code int) {
	w.data = append(append(w.data, strconv.Itoa(code)...), '\n')
}

func (w *writer) text(code int, value string) {
	w.code(code)
	w.data = append(append(w.data, value...), '\n')
}

func (w *writer) whole(code, value int) { w.text(code, strconv.Itoa(value)) }

func (w *writer) number(code int, value float64) {
	const places = 4
	w.code(code)
	w.data = append(decimal.Append(w.data, value, places), '\n')
}

// point writes x under code, and y under the code that goes with it.
func (w *writer) point(code int, p r2.Vec) {
	w.number(code, p.X)
	w.number(code+10, p.Y)
}

func (w *writer) section(name string, write func()) {
	w.text(0, "SECTION")
	w.text(2, name)
	write()
	w.text(0, "ENDSEC")
}

func (w *writer) table(name string, entries int, write func()) {
	w.text(0, "TABLE")
	w.text(2, name)
	w.whole(70, entries)
	write()
	w.text(0, "ENDTAB")
}

// entry starts a named member of a table, or a block.
func (w *writer) entry(kind, name string) {
	w.text(0, kind)
	w.text(2, name)
	w.whole(70, 0)
}

func (w *writer) entity(kind string, on layer) {
	w.text(0, kind)
	w.text(8, on.name)
}

// polyline writes a run of lines. Its tags become extended data, by which programs can tell what it is.
func (w *writer) polyline(on layer, points []r2.Vec, closed bool, tags ...string) {
	const verticesFollow, flags = 66, 70
	w.entity("POLYLINE", on)
	w.whole(verticesFollow, 1)
	w.point(10, r2.Vec{})
	if closed {
		w.whole(flags, 1)
	}
	if len(tags) > 0 {
		w.text(1001, application)
	}
	for _, tag := range tags {
		w.text(1000, tag)
	}
	for _, p := range points {
		w.entity("VERTEX", on)
		w.point(10, p)
	}
	w.entity("SEQEND", on)
}

// label writes text centred on a point.
func (w *writer) label(on layer, at r2.Vec, height float64, text string) {
	const middle = 4
	w.entity("TEXT", on)
	w.point(10, at)
	w.number(40, height)
	w.text(1, text)
	w.whole(72, middle)
	w.point(11, at)
}
