package floorplan

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"benchgen/exporters/internal/svg"
	"benchgen/internal/result"
)

// strand is the part of a beam or a fibre that lies on one table.
type strand struct {
	beam   *result.Beam
	points []r2.Vec
	style  svg.Style
	fibre  bool
	stub   bool // it stands for a feed's fibre
	arrow  bool
	lenses []r2.Vec // which the arrow avoids
}

var (
	beamStyles = map[result.BeamKind]svg.Style{
		result.BeamSignal: {Stroke: svg.Beam, Width: 5},
		result.BeamLO:     {Stroke: svg.Oscillator, Width: 2.5},
		result.BeamPump:   {Stroke: svg.Pump, Width: 2.5},
		result.BeamCheck:  {Stroke: svg.Beam, Width: 3, Dash: "9 6"},
		result.BeamProbe:  {Stroke: probeColour, Width: 1.5, Dash: "3 6", Opacity: 0.7},
		result.BeamSeed:   {Stroke: svg.Muted, Width: 2.5},
	}
	fibreStyle = svg.Style{Stroke: "#3fa7c4", Width: 2.5, Opacity: 0.6}
)

// strands cuts the beams at the edges of the sheet's tables, and notes the folded paths on the way.
func (s *sheet) strands() [][]strand {
	strands := make([][]strand, s.last-s.first+1)
	for i := range s.layout.Beams {
		b := &s.layout.Beams[i]
		for _, leg := range b.Legs {
			whole := s.strand(b, leg)
			for table := s.first; table <= s.last; table++ {
				for _, points := range clip(whole.points, s.layout.Board.Top(table)) {
					piece := whole
					piece.points = points
					strands[table-s.first] = append(strands[table-s.first], piece)
				}
			}
		}
	}
	return strands
}

func (s *sheet) strand(b *result.Beam, leg result.Leg) strand {
	whole := strand{beam: b, points: leg.Path(), style: beamStyles[b.Kind], fibre: leg.Fibre}
	switch {
	case leg.Bounces > 0:
		s.folds[s.foldOf(b)] = leg
		whole.style.Width = max(0.6, min(whole.style.Width, 16/float64(leg.Bounces)))
	case leg.TravelMM > 0:
		s.trombones[s.foldOf(b)] = leg
	case leg.Fibre && b.Kind == result.BeamSignal:
		whole.points, whole.style = s.fibreCourse(b, leg), fibreStyle
	case b.Kind == result.BeamProbe:
	case b.Kind == result.BeamSeed || leg.Fibre && s.parts[b.From].Kind == result.PartDoubler:
		whole.style.Dash, whole.style.Opacity = "10 8", 0.45
	case leg.Fibre: // a stub stands for the feed's long way from the laser
		inlet := s.parts[b.To].Ports[0]
		port := frame{inlet.At, inlet.Heading}
		whole.stub = true
		whole.points = []r2.Vec{port.at(-44, 0), port.at(-34, 10), port.at(-24, -10), port.at(-14, 0), port.origin}
	default:
		whole.arrow = b.Kind == result.BeamSignal
		for _, label := range b.Via {
			if p := s.parts[label]; whole.arrow && p.Kind == result.PartLens {
				whole.lenses = append(whole.lenses, p.Footprint.Center())
			}
		}
	}
	return whole
}

// foldOf is the label of a beam's folded path.
func (s *sheet) foldOf(b *result.Beam) string {
	for _, label := range b.Via {
		if s.parts[label].Kind == result.PartFold {
			return label
		}
	}
	return ""
}

// fibreCourse is a smooth way from the back of one coupler, by the spool, to the back of the other.
func (s *sheet) fibreCourse(b *result.Beam, leg result.Leg) []r2.Vec {
	via := b.Via[slices.IndexFunc(b.Via, func(label string) bool { return s.parts[label].Kind == result.PartCoupler }):]
	last := len(leg.Points) - 1
	start, end := frame{leg.Points[0], heading(s.parts[via[0]].AngleDeg)}, frame{leg.Points[last], heading(s.parts[via[last]].AngleDeg)}
	if len(leg.Points) == 2 {
		return s.curve(start, end)
	}
	// It winds onto the rim on the side that it comes from, and off on the side that it goes to.
	size := s.parts[via[1]].Footprint.Size()
	spool, radius := leg.Points[1], 0.45*min(size.X, size.Y)
	on, off := r2.Sub(start.origin, spool), r2.Sub(end.origin, spool)
	from, turn := math.Atan2(on.Y, on.X), math.Atan2(r2.Cross(on, off), r2.Dot(on, off))
	const pieces = 12
	rim := make([]r2.Vec, pieces+1)
	for i := range rim {
		rim[i] = frame{spool, heading((from + turn*float64(i)/pieces) * 180 / math.Pi)}.at(radius, 0)
	}
	return slices.Concat(s.curve(start, frame{origin: rim[0]}), rim, s.curve(frame{origin: rim[pieces]}, end))
}

// curve is a Bezier curve that leaves and arrives along its frames, kept on the table.
func (s *sheet) curve(from, to frame) []r2.Vec {
	const pieces, edgeMM = 24, 8
	reach := min(350, 60+r2.Norm(r2.Sub(to.origin, from.origin))/3)
	controls := [4]r2.Vec{from.origin, from.at(reach, 0), to.at(-reach, 0), to.origin}
	points := make([]r2.Vec, pieces+1)
	for i := range points {
		t := float64(i) / pieces
		for k, weight := range [4]float64{(1 - t) * (1 - t) * (1 - t), 3 * t * (1 - t) * (1 - t), 3 * t * t * (1 - t), t * t * t} {
			points[i] = r2.Add(points[i], r2.Scale(weight, controls[k]))
		}
		points[i] = r2.Vec{X: max(edgeMM, points[i].X), Y: max(edgeMM, min(points[i].Y, s.layout.Board.Top(s.layout.TableCount).Max.Y-edgeMM))}
	}
	return points
}

// clip returns the runs of a path within a table.
func clip(path []r2.Vec, table r2.Box) (runs [][]r2.Vec) {
	open := false
	for i := 1; i < len(path); i++ {
		a, step := path[i-1], r2.Sub(path[i], path[i-1])
		enter, leave := 0.0, 1.0
		for _, axis := range [][4]float64{{a.X, step.X, table.Min.X, table.Max.X}, {a.Y, step.Y, table.Min.Y, table.Max.Y}} {
			if from, by, low, high := axis[0], axis[1], axis[2], axis[3]; by != 0 {
				first, second := (low-from)/by, (high-from)/by
				enter, leave = max(enter, min(first, second)), min(leave, max(first, second))
			} else if from <= low || from >= high {
				leave = 0
			}
		}
		if enter >= leave {
			open = false
			continue
		}
		if !open {
			runs = append(runs, []r2.Vec{r2.Add(a, r2.Scale(enter, step))})
		}
		runs[len(runs)-1], open = append(runs[len(runs)-1], r2.Add(a, r2.Scale(leave, step))), leave == 1
	}
	return runs
}

// strands draws either the fibres or the beams in air, the signal on top.
func (p pen) strands(strands []strand, fibres bool) {
	for _, s := range slices.Backward(strands) {
		if s.fibre != fibres {
			continue
		}
		draw := func() {
			p.line(s.style, s.points...)
			if at, ok := s.arrowAt(); ok {
				p.Arrowhead(p.page(at.origin), p.page(at.at(arrowMM/2, 0)), arrowMM, svg.Beam)
			}
		}
		if b := s.beam; b.Component != "" {
			p.Component(b.Component, fmt.Sprintf("%s: %s to %s, %.3f ns", b.Component, b.From, b.To, b.DelayNS), draw)
		} else {
			draw()
		}
	}
}

const arrowMM = 24

// arrowAt is where the light's direction is shown: on the longest stretch, if that has room.
func (s *strand) arrowAt() (middle frame, ok bool) {
	const leastMM = 95
	longest := 0.0
	for i := 1; i < len(s.points) && s.arrow; i++ {
		if step := r2.Sub(s.points[i], s.points[i-1]); r2.Norm(step) > longest+1 {
			longest, middle = r2.Norm(step), frame{r2.Add(s.points[i-1], r2.Scale(0.5, step)), r2.Unit(step)}
		}
	}
	// It moves off a lens, but keeps clear of the mounts at the ends.
	const clearMM = 28
	for shift := 0.0; longest >= leastMM && shift <= (longest-leastMM)/2; shift += clearMM / 2 {
		for _, at := range [...]r2.Vec{middle.at(shift, 0), middle.at(-shift, 0)} {
			if !slices.ContainsFunc(s.lenses, func(lens r2.Vec) bool { return r2.Norm(r2.Sub(lens, at)) < clearMM }) {
				middle.origin = at
				return middle, true
			}
		}
	}
	return middle, false
}
