package safety

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"benchgen/components"
	"benchgen/internal/hardware/parts"
	"benchgen/internal/result"
)

// handMM is the side of the square in which a thumb and a finger, coming from above, turn a knob: an estimate.
const handMM = 50

// mount is a kinematic one, with knobs at its back.
type mount struct {
	label    string
	box      r2.Box
	normal   r2.Vec
	twoFaced bool // its optic passes light, and can be mounted from either side
}

// steerable are the pieces of an assembly that stand in a kinematic mount.
var steerable = []parts.Role{parts.Mirror, parts.PumpMirror, parts.Coupler, parts.DisplacementSplitter}

func direction(deg float64) r2.Vec {
	sin, cos := math.Sincos(deg * math.Pi / 180)
	return r2.Vec{X: cos, Y: sin}
}

// crampedMounts names the parts with a mirror or splitter whose mount has no free square behind it: at its corner, or along either side of that.
func crampedMounts(l *result.Layout) (labels []string) {
	taken, mounts := obstacles{}, []mount(nil)
	for i := range l.Parts {
		p := &l.Parts[i]
		switch {
		case p.Kind.Is(components.EmitsVacuum) && p.Contents == nil: // nothing stands there
		case p.Inside == nil:
			taken.add(p.Footprint)
			mounts = append(mounts, mountOf(p)...)
		default:
			pieces := l.Assemblies[p.Inside.Assembly].Pieces
			for k := range pieces {
				piece := &pieces[k]
				box, role := p.PieceOnTable(piece), parts.Role(piece.Role)
				taken.add(box)
				if slices.Contains(steerable, role) {
					mounts = append(mounts, mount{p.Label, box, p.Inside.Turn(direction(piece.AngleDeg)), role != parts.Mirror && role != parts.PumpMirror})
				}
			}
		}
	}
	for _, m := range mounts {
		if !taken.freeBehind(m.box, m.normal) && !(m.twoFaced && taken.freeBehind(m.box, r2.Scale(-1, m.normal))) {
			labels = append(labels, m.label)
		}
	}
	return slices.Compact(labels)
}

// mountOf returns the mount that a whole part is, if it is one.
func mountOf(p *result.Placement) []mount {
	switch {
	case p.Kind == result.PartMirror, p.Kind == result.PartFeedMirror:
		return []mount{{p.Label, p.Footprint, direction(p.AngleDeg), false}}
	case p.Kind.Is(components.FixedRatio):
		return []mount{{p.Label, p.Footprint, r2.Sub(p.Ports[1].Heading, p.Ports[0].Heading), true}}
	}
	return nil
}

// obstacles are footprints, filed under every square of a coarse grid that they touch.
type obstacles map[[2]int][]r2.Box

func squaresOf(box r2.Box, visit func([2]int)) {
	const sideMM = 200
	index := func(mm float64) int { return int(math.Floor(mm / sideMM)) }
	for x := index(box.Min.X); x <= index(box.Max.X); x++ {
		for y := index(box.Min.Y); y <= index(box.Max.Y); y++ {
			visit([2]int{x, y})
		}
	}
}

func (o obstacles) add(box r2.Box) {
	squaresOf(box, func(square [2]int) { o[square] = append(o[square], box) })
}

func (o obstacles) free(room r2.Box) bool {
	free := true
	squaresOf(room, func(square [2]int) {
		free = free && !slices.ContainsFunc(o[square], func(b r2.Box) bool {
			return min(b.Max.X, room.Max.X)-max(b.Min.X, room.Min.X) > slackMM && min(b.Max.Y, room.Max.Y)-max(b.Min.Y, room.Min.Y) > slackMM
		})
	})
	return free
}

func (o obstacles) freeBehind(mount r2.Box, normal r2.Vec) bool {
	half, size := r2.Vec{X: handMM / 2, Y: handMM / 2}, mount.Size()
	x, y := math.Copysign((size.X+handMM)/2, -normal.X), math.Copysign((size.Y+handMM)/2, -normal.Y)
	return slices.ContainsFunc([]r2.Vec{{X: x, Y: y}, {X: x}, {Y: y}}, func(offset r2.Vec) bool {
		centre := r2.Add(mount.Center(), offset)
		return o.free(r2.Box{Min: r2.Sub(centre, half), Max: r2.Add(centre, half)})
	})
}
