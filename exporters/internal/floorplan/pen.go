package floorplan

import (
	"math"

	"gonum.org/v1/gonum/spatial/r2"

	"benchgen/exporters/internal/svg"
)

// pen draws in the layout's coordinates, whose y runs up the page.
type pen struct {
	*svg.Canvas
	origin r2.Vec // on the page
	scale  float64
}

func (p pen) page(v r2.Vec) svg.Point {
	return svg.Point{X: p.origin.X + p.scale*v.X, Y: p.origin.Y - p.scale*v.Y}
}

func (p pen) pages(points []r2.Vec) []svg.Point {
	onPage := make([]svg.Point, len(points))
	for i, v := range points {
		onPage[i] = p.page(v)
	}
	return onPage
}

func (p pen) box(b r2.Box) svg.Box {
	corner, size := p.page(r2.Vec{X: b.Min.X, Y: b.Max.Y}), r2.Scale(p.scale, b.Size())
	return svg.Box{X: corner.X, Y: corner.Y, W: size.X, H: size.Y}
}

func (p pen) line(s svg.Style, points ...r2.Vec) { p.Polyline(p.pages(points), s) }

func (p pen) circle(s svg.Style, centre r2.Vec, radius float64) {
	c := p.page(centre)
	p.Circle(c.X, c.Y, p.scale*radius, s)
}

// frame is a place and a direction on the table. Symbols are drawn in it: u along the direction, v to its left.
type frame struct {
	origin, along r2.Vec
}

func heading(degrees float64) r2.Vec {
	sin, cos := math.Sincos(degrees * math.Pi / 180)
	return r2.Vec{X: cos, Y: sin}
}

func (f frame) at(u, v float64) r2.Vec {
	return r2.Add(f.origin, r2.Add(r2.Scale(u, f.along), r2.Scale(v, r2.Vec{X: -f.along.Y, Y: f.along.X})))
}

// shape draws a polygon from pairs of u and v.
func (p pen) shape(s svg.Style, f frame, uv ...float64) {
	points := make([]r2.Vec, len(uv)/2)
	for i := range points {
		points[i] = f.at(uv[2*i], uv[2*i+1])
	}
	p.Polygon(p.pages(points), s)
}

// bar draws a rectangle from u0 to u1, reaching half to each side.
func (p pen) bar(s svg.Style, f frame, u0, u1, half float64) {
	p.shape(s, f, u0, -half, u1, -half, u1, half, u0, half)
}
