package floorplan

import (
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"benchgen/exporters/internal/svg"
	"benchgen/internal/hardware/parts"
	"benchgen/internal/result"
)

// markMM is half the side of a piezo's mark, with its rim.
const markMM = 6

func holds(part *result.Placement, role parts.Role) bool {
	return slices.ContainsFunc(part.Contents, func(it result.Item) bool { return it.Role == string(role) })
}

func (p pen) piezo(at r2.Vec) {
	const half = markMM - 1
	p.shape(svg.Style{Fill: piezoColour, Stroke: "#ffffff", Width: 1}, frame{at, r2.Vec{X: 1}}, -half, -half, half, -half, half, half, -half, half)
}

// lockParts marks a piezo behind a mirror's face, or else in the corner of a part whose inside does not show it.
func (p pen) lockParts(part *result.Placement, l *result.Layout) {
	if !holds(part, parts.Piezo) {
		return
	}
	switch {
	case part.Kind == result.PartMirror || part.Kind == result.PartFeedMirror:
		p.piezo(frame{part.Footprint.Center(), heading(part.AngleDeg)}.at(-2.5*markMM, 0))
	case part.Inside == nil || !slices.ContainsFunc(l.Assemblies[part.Inside.Assembly].Pieces, func(p result.Piece) bool { return p.Piezo }):
		p.piezo(r2.Add(part.Footprint.Min, r2.Vec{X: markMM + 2, Y: markMM + 2}))
	}
}

// sights draws the light that reaches the locks' detectors.
func (p pen) sights(parts []*result.Placement) {
	for _, part := range parts {
		if part.Sees != nil {
			p.line(sightStyle, part.Sees.From, part.Footprint.Center())
		}
	}
}

func (s *sheet) lockEntries(entry func(name string, draw func(x, y float64))) {
	if slices.ContainsFunc(s.layout.Parts, func(p result.Placement) bool { return holds(&p, parts.Piezo) }) {
		entry("lock piezo", func(x, y float64) {
			pen{Canvas: &s.Canvas, origin: r2.Vec{X: x + sampleWidth/2, Y: y}, scale: 2}.piezo(r2.Vec{})
		})
	}
}
