package floorplan

import (
	"gonum.org/v1/gonum/spatial/r2"

	"benchgen/exporters/internal/svg"
	"benchgen/internal/result"
)

// trombone draws a cell's trim: a rail as long as its travel, the carriage at its middle, and four mirrors.
func (p pen) trombone(leg result.Leg) {
	const carriageMM, railMM = 20, 7 // half of the carriage's length, and of the rail's width
	near, far := leg.Points[3], leg.Points[4]
	f := frame{r2.Scale(0.5, r2.Add(near, far)), r2.Unit(r2.Sub(leg.Points[5], far))}
	p.bar(svg.Style{Fill: svg.Muted}, f, -leg.TravelMM/2-carriageMM, leg.TravelMM/2+carriageMM, railMM)
	p.bar(svg.Style{Stroke: svg.Muted, Width: 2}, f, -carriageMM, carriageMM, r2.Norm(r2.Sub(far, near))/2+carriageMM)
	p.turningMirrors(leg.Points)
}

// turningMirrors draws one at each turn of a path.
func (p pen) turningMirrors(path []r2.Vec) {
	for i := 1; i < len(path)-1; i++ {
		normal := r2.Add(r2.Unit(r2.Sub(path[i-1], path[i])), r2.Unit(r2.Sub(path[i+1], path[i])))
		p.bar(metal, frame{path[i], r2.Unit(normal)}, -9, 0, 19)
	}
}
