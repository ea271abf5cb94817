package floorplan

import (
	"gonum.org/v1/gonum/spatial/r2"

	"benchgen/exporters/internal/svg"
	"benchgen/internal/result"
)

// lens draws a lens that is thick in the middle if it focuses, and at the rim if not.
func (p pen) lens(f frame, focalMM float64) {
	const heightMM, pieces = 15, 6
	middle, rim := 6.0, 0.5
	if focalMM < 0 {
		middle, rim = 1.5, 6
	}
	var outline []float64
	for _, side := range []float64{1, -1} {
		for i := range pieces + 1 {
			y := 2*float64(i)/pieces - 1
			outline = append(outline, side*(middle+(rim-middle)*y*y), side*y*heightMM)
		}
	}
	p.shape(svg.Style{Fill: glass.Fill, Stroke: svg.Blue, Width: 1.5}, f, outline...)
}

// head draws an attenuator's two plates and polariser, behind its modulators if it has any.
func (p pen) head(part *result.Placement) {
	in, out := part.Ports[0], part.Ports[1]
	end := frame{out.At, out.Heading}
	p.line(svg.Style{Stroke: svg.Muted, Width: 2}, in.At, out.At)
	for _, plate := range []float64{-62, -12} {
		p.bar(svg.Style{Fill: svg.Purple}, end, plate-2, plate+2, 14)
	}
	p.splitter(end.at(-37, 0), out.Heading, r2.Vec{X: -out.Heading.Y, Y: out.Heading.X}, 11)
	if part.Kind != result.PartModulator {
		return
	}
	crystalEnd := end.at(-68, 0)
	p.modulator(in.At, crystalEnd)
	// The second row lies as far beyond the centre as the first lies before it.
	if aside := r2.Sub(r2.Scale(2, part.Footprint.Center()), r2.Add(in.At, out.At)); r2.Norm(aside) > 1 {
		p.line(svg.Style{Stroke: svg.Muted, Width: 2}, in.At, r2.Add(in.At, aside), r2.Add(crystalEnd, aside), crystalEnd)
		p.modulator(r2.Add(in.At, aside), r2.Add(crystalEnd, aside))
	}
}

// cellMirrors draws the two concave mirrors of a Herriott cell.
func (p pen) cellMirrors(leg result.Leg, axis r2.Vec) {
	const rimMM, sagMM, pieces = 12, 7, 8
	centre, radius := r2.Scale(0.5, r2.Add(leg.Points[0], leg.Points[3])), leg.Cell.CircleMM+rimMM
	for _, outward := range []r2.Vec{axis, r2.Scale(-1, axis)} {
		outline := []float64{2 * sagMM, radius, 2 * sagMM, -radius}
		for i := range pieces + 1 {
			y := 2*float64(i)/pieces - 1
			outline = append(outline, sagMM*(0.5-y*y), y*radius)
		}
		p.shape(metal, frame{r2.Add(centre, r2.Scale(leg.SpacingMM()/2, outward)), outward}, outline...)
	}
}
