package floorplan

import (
	"math"
	"strings"

	"gonum.org/v1/gonum/spatial/r2"

	"benchgen/components"
	"benchgen/exporters/internal/svg"
	"benchgen/internal/hardware/parts"
	"benchgen/internal/result"
)

var (
	mountStyle  = svg.Style{Fill: "#eef0f3", Stroke: "#b9c1cb", Width: 1}
	metal       = svg.Style{Fill: svg.Ink}
	feedMetal   = svg.Style{Fill: svg.Muted}
	glass       = svg.Style{Fill: "#bfe3f2", Stroke: svg.Ink, Width: 1.5, Opacity: 0.9}
	crystal     = svg.Style{Fill: svg.Paper, Stroke: svg.Blue, Width: 2.5}
	innerBeam   = svg.Style{Stroke: svg.Beam, Width: 3.5}
	innerFeed   = beamStyles[result.BeamLO]
	thinOutline = svg.Style{Stroke: svg.Ink, Width: 2}
)

// footprint draws the room that a part takes.
func (p pen) footprint(part *result.Placement) {
	style := svg.KindStyle(components.Kind(part.Kind))
	if part.Source != "" {
		style = svg.KindStyle(components.Ancilla)
	}
	style.Width = 2.5
	switch part.Kind {
	case result.PartMirror, result.PartFeedMirror, result.PartFeedTap, result.PartCoupler, result.PartSpool, result.PartPickOff, result.PartLockDetector,
		result.PartKind(components.Dump), result.PartKind(components.Vacuum):
		style = mountStyle
	case result.PartFold:
		style = svg.Style{Fill: "#fdf1ef", Stroke: svg.Muted, Width: 1.5, Dash: "8 5"}
	case result.PartLens: // its pedestal
		p.circle(mountStyle, part.Footprint.Center(), part.Footprint.Size().X/2)
		return
	case result.PartCheck:
		style = svg.Style{Fill: mountStyle.Fill, Stroke: svg.Ink, Width: 2, Dash: "9 6"}
	case result.PartAttenuator, result.PartModulator:
		style = svg.Style{Fill: "#fdf6e7", Stroke: svg.Muted, Width: 1.5}
	case result.PartLaser, result.PartAmplifier, result.PartDoubler, result.PartProbeBank:
		style = svg.Style{Fill: svg.Panel, Stroke: svg.Ink, Width: 2.5}
	}
	p.RoundRect(p.box(part.Footprint), 7*p.scale, style)
}

// symbol draws a part's inside, or else what it does: a lab's own module is not opened, and older folders have no insides.
// fold is the beam within a folded path.
func (p pen) symbol(part *result.Placement, l *result.Layout, fold result.Leg) {
	if part.Inside != nil {
		p.inside(part, &l.Assemblies[part.Inside.Assembly])
		return
	}
	f, size := frame{part.Footprint.Center(), heading(part.AngleDeg)}, part.Footprint.Size()
	half := min(size.X, size.Y) / 2
	switch part.Kind {
	case result.PartMirror:
		p.bar(metal, f, -9, 0, 0.8*half)
	case result.PartFeedMirror:
		p.bar(feedMetal, f, -7, 0, 0.7*half)
	case result.PartLockDetector:
		p.diode(svg.Style{Fill: lockColour}, f, half)
	case result.PartFeedTap, result.PartPickOff:
		p.bar(glass, f, -3, 3, 0.7*half)
	case result.PartCoupler:
		p.bar(svg.Style{Fill: fibreStyle.Stroke, Stroke: svg.Ink, Width: 1.5}, f, -0.6*half, 0.6*half, 0.42*half)
	case result.PartSpool:
		for _, share := range []float64{0.9, 0.8, 0.7, 0.6} {
			p.circle(fibreStyle, f.origin, share*half)
		}
	case result.PartFold:
		p.fold(fold)
	case result.PartLaser:
		for _, port := range part.Ports {
			p.bar(svg.Style{Fill: beamStyles[result.BeamKind(port.Name)].Stroke}, frame{port.At, port.Heading}, -24, 0, 9)
		}
	case result.PartCheck:
		p.homodyne(part.Ports, half)
	case result.PartLens:
		p.lens(f, part.FocalMM)
	case result.PartAttenuator, result.PartModulator:
		p.head(part)
	case result.PartAmplifier, result.PartDoubler: // its label says it all
	default:
		p.device(part, f, half)
	}
}

func (p pen) device(part *result.Placement, f frame, half float64) {
	ports := part.Ports
	kind := components.Kind(part.Kind)
	switch kind.Effect() {
	case components.Admits, components.Delivers:
		p.shape(svg.Style{Fill: svg.Beam}, f, -0.55*half, -0.6*half, 0.7*half, 0, -0.55*half, 0.6*half)
	case components.EmitsVacuum:
		if holds(part, parts.ProbeLaunch) {
			p.shape(svg.Style{Fill: probeColour}, f, -0.4*half, -0.4*half, 0.5*half, 0, -0.4*half, 0.4*half)
		}
		p.circle(svg.Style{Stroke: svg.Muted, Width: 2, Dash: "4 3"}, f.origin, 0.7*half)
	case components.Absorbs:
		if holds(part, parts.LockDetector) {
			p.diode(svg.Style{Fill: lockColour}, f, half)
		} else {
			p.dump(f, half)
		}
	case components.EmitsSqueezed, components.EmitsState:
		p.source(part, kind)
	case components.Mixes:
		if kind.Is(components.MachZehnder) {
			p.machZehnder(ports)
			return
		}
		p.line(innerBeam, ports[0].At, ports[2].At)
		p.line(innerBeam, ports[1].At, ports[3].At)
		p.splitter(f.origin, ports[0].Heading, ports[1].Heading, 0.62*half)
	case components.Rotates:
		p.line(innerBeam, ports[0].At, ports[1].At)
		p.modulator(ports[0].At, ports[1].At)
	case components.Displaces:
		meeting := crossing(ports[0], ports[2])
		p.line(innerBeam, ports[0].At, ports[1].At)
		p.line(innerFeed, ports[2].At, meeting)
		p.bar(glass, frame{meeting, r2.Unit(r2.Sub(ports[0].Heading, ports[2].Heading))}, -3, 3, 18)
	case components.ReadsQuadrature:
		p.homodyne(ports, half)
	case components.CountsPhotons:
		p.heraldArm(part)
	default:
		at, font := p.page(f.origin), svg.Font{Size: p.scale * half, Anchor: svg.Middle, Italic: true}
		p.Text(at.X, at.Y+font.Size/3, kind.Info().Symbol.Letter, font)
	}
}

// crossing is where the lines of two ports at right angles meet.
func crossing(a, b result.Port) r2.Vec {
	return r2.Add(a.At, r2.Scale(r2.Dot(r2.Sub(b.At, a.At), a.Heading), a.Heading))
}

// splitter draws a cube whose face turns each of two beams into the other.
func (p pen) splitter(at, first, second r2.Vec, half float64) {
	p.bar(glass, frame{at, first}, -half, half, half)
	diagonal := r2.Scale(half, r2.Add(first, second))
	p.line(thinOutline, r2.Sub(at, diagonal), r2.Add(at, diagonal))
}

// modulator draws a crystal between electrodes, in the middle of a stretch of beam.
func (p pen) modulator(from, to r2.Vec) {
	f, half := frame{r2.Scale(0.5, r2.Add(from, to)), r2.Unit(r2.Sub(to, from))}, min(24, 0.3*r2.Norm(r2.Sub(to, from)))
	p.crystal(f, half, 8)
}

func (p pen) machZehnder(ports []result.Port) {
	first, last := crossing(ports[0], ports[1]), crossing(ports[2], ports[3])
	for i := range 2 {
		along, across := ports[i].Heading, ports[1-i].Heading
		corner := crossing(ports[i], ports[3-i])
		p.line(innerBeam, ports[i].At, corner, ports[3-i].At)
		p.bar(metal, frame{corner, r2.Unit(r2.Sub(across, along))}, -7, 0, 16)
		if i == 0 {
			p.modulator(first, corner)
		} else {
			p.modulator(corner, last)
		}
	}
	p.splitter(first, ports[0].Heading, ports[1].Heading, 13)
	p.splitter(last, ports[0].Heading, ports[1].Heading, 13)
}

func (p pen) homodyne(ports []result.Port, half float64) {
	meeting := crossing(ports[0], ports[1])
	p.line(innerBeam, ports[0].At, meeting)
	p.line(innerFeed, ports[1].At, meeting)
	for _, port := range ports {
		f, radius := frame{meeting, port.Heading}, 0.27*half
		p.line(innerBeam, meeting, f.at(0.55*half, 0))
		var diode []float64
		for i := range 9 {
			sin, cos := math.Sincos(math.Pi * float64(i) / 8)
			diode = append(diode, 0.55*half+radius*sin, radius*cos)
		}
		p.shape(metal, f, diode...)
	}
	p.splitter(meeting, ports[0].Heading, ports[1].Heading, 0.2*half)
}

// heraldArm draws what a counter has on the table: a filter cavity, a launch, and the fibre that leaves for the cryostat.
func (p pen) heraldArm(part *result.Placement) {
	port := part.Ports[0]
	f, size := frame{port.At, port.Heading}, part.Footprint.Size()
	length, half := math.Abs(r2.Dot(size, port.Heading)), min(size.X, size.Y)/2
	p.line(innerBeam, port.At, f.at(0.5*length, 0))
	for _, mirror := range []float64{0.14, 0.34} {
		p.bar(glass, f, (mirror-0.02)*length, (mirror+0.02)*length, 0.36*half)
	}
	p.bar(svg.Style{Fill: fibreStyle.Stroke, Stroke: svg.Ink, Width: 1.5}, f, 0.5*length, 0.64*length, 0.22*half)
	p.line(fibreStyle, f.at(0.64*length, 0), f.at(0.9*length, 0))
	p.circle(fibreStyle, f.at(0.77*length, 0.2*half), 0.2*half)
	p.shape(svg.Style{Fill: fibreStyle.Stroke}, f, 0.89*length, -0.2*half, 0.98*length, 0, 0.89*length, 0.2*half)
}

// source draws a poled crystal behind each port.
func (p pen) source(part *result.Placement, kind components.Kind) {
	colour := svg.KindStyle(kind).Stroke
	for _, port := range part.Ports[:len(part.Ports)-1] {
		f := frame{port.At, port.Heading}
		p.line(innerBeam, f.at(-14, 0), port.At)
		p.bar(svg.Style{Fill: svg.Paper, Stroke: colour, Width: 2}, f, -59, -14, 13)
		for u := -59.0; u < -14; u += 18 {
			p.bar(svg.Style{Fill: colour}, f, u, u+9, 13)
		}
	}
}

// portNumbers says which beam is which mode of an ancilla's state.
func (p pen) portNumbers(part *result.Placement) {
	if size := part.Footprint.Size(); !part.Kind.Is(components.EmitsState) || part.Label == part.Component && len(part.Ports) < 3 ||
		min(size.X, size.Y) < 150 {
		return
	}
	for _, port := range part.Ports[:len(part.Ports)-1] {
		at := p.page(frame{port.At, port.Heading}.at(-85, 16))
		p.Text(at.X, at.Y+7, strings.TrimPrefix(port.Name, "out"), svg.Font{Size: 20, Anchor: svg.Middle, Colour: svg.Purple})
	}
}

// fold draws the two mirrors of a folded path.
func (p pen) fold(leg result.Leg) {
	path := leg.Path()
	last := len(path) - 1
	if leg.Bounces == 2 {
		p.turningMirrors(path)
		return
	}
	axis := r2.Unit(r2.Sub(path[1], path[0]))
	if leg.Cell != nil {
		p.cellMirrors(leg, axis)
		return
	}
	for _, m := range []struct{ from, to, normal r2.Vec }{{path[1], path[last-2], r2.Scale(-1, axis)}, {path[2], path[last-1], axis}} {
		p.bar(metal, frame{r2.Scale(0.5, r2.Add(m.from, m.to)), m.normal}, -9, 0, r2.Norm(r2.Sub(m.to, m.from))/2+8)
	}
}
