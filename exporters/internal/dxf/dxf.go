// Package dxf writes a layout for CAD programs, in millimetres, as DXF R12: the version that they all read.
//
// The layers TABLE, KEEP_FREE and HOLES hold the outlines, and the holes as arrays of a block. COMPONENTS, ROUTING_OPTICS
// and FEED_OPTICS hold the footprints, with their label and kind as extended data under BENCHGEN. The layers BEAM_* hold
// the beams with every reflection, and FIBRES straight lines between a fibre's parts; their data are the two ends, the
// delay's id and the true length. INNER_PARTS and INNER_BEAMS hold the insides of parts, as blocks.
package dxf

import (
	"math"
	"strconv"

	"gonum.org/v1/gonum/spatial/r2"

	"benchgen/internal/result"
)

const application = "BENCHGEN"

type layer struct {
	name   string
	colour int // AutoCAD's index
}

var (
	tables     = layer{"TABLE", 7}
	holes      = layer{"HOLES", 9}
	components = layer{"COMPONENTS", 7}
	routing    = layer{"ROUTING_OPTICS", 8}
	feedOptics = layer{"FEED_OPTICS", 8}
	faces      = layer{"MIRROR_FACES", 4}
	signal     = layer{"BEAM_SIGNAL", 1}
	oscillator = layer{"BEAM_LO", 30}
	pump       = layer{"BEAM_PUMP", 3}
	checks     = layer{"BEAM_CHECK", 6}
	keptFree   = layer{"KEEP_FREE", 2}
	fibres     = layer{"FIBRES", 5}
	labels     = layer{"LABELS", 7}

	layers     = []layer{tables, holes, components, routing, feedOptics, faces, signal, oscillator, pump, checks, fibres, keptFree, labels, pieces, innerRays, sights}
	beamLayers = map[result.BeamKind]layer{result.BeamSignal: signal, result.BeamLO: oscillator, result.BeamPump: pump, result.BeamCheck: checks}
	partLayers = map[result.PartKind]layer{
		result.PartMirror: routing, result.PartFold: routing, result.PartCoupler: routing, result.PartSpool: routing,
		result.PartFeedMirror: feedOptics, result.PartFeedTap: feedOptics, result.PartLens: routing,
		result.PartAttenuator: feedOptics, result.PartModulator: feedOptics, result.PartAmplifier: feedOptics, result.PartDoubler: feedOptics,
		result.PartProbeBank: feedOptics, result.PartLockDetector: feedOptics, result.PartPickOff: routing,
	}
)

// Encode draws all tables, as they stand in the room.
func Encode(l *result.Layout) []byte {
	const bytesPerPart, bytesPerBeam = 600, 1200 // ample, so that a large file is not copied as it grows
	w := writer{data: make([]byte, 0, bytesPerPart*len(l.Parts)+bytesPerBeam*len(l.Beams))}
	w.section("HEADER", func() { w.header(l) })
	w.section("TABLES", w.definitions)
	w.section("BLOCKS", func() {
		w.holeBlock()
		w.assemblyBlocks(l)
	})
	w.section("ENTITIES", func() {
		for i := range l.TableCount {
			w.board(l.Board, i+1)
		}
		for _, area := range l.Board.FreeAreas() {
			w.polyline(keptFree, area.Vertices(), true)
		}
		for i := range l.Parts {
			w.part(&l.Parts[i])
			w.inside(&l.Parts[i])
		}
		for i := range l.Beams {
			w.beam(&l.Beams[i])
		}
	})
	w.text(0, "EOF")
	return w.data
}

func (w *writer) header(l *result.Layout) {
	const millimetres = 4
	w.text(9, "$ACADVER")
	w.text(1, "AC1009")
	w.text(9, "$INSUNITS")
	w.whole(70, millimetres)
	w.text(9, "$EXTMIN")
	w.point(10, r2.Vec{})
	w.text(9, "$EXTMAX")
	w.point(10, l.Board.Top(l.TableCount).Max)
}

func (w *writer) definitions() {
	const solid = "CONTINUOUS"
	w.table("LTYPE", 1, func() {
		w.entry("LTYPE", solid)
		w.text(3, "Solid line")
		w.whole(72, 'A')
		w.whole(73, 0)
		w.number(40, 0)
	})
	w.table("LAYER", len(layers), func() {
		for _, l := range layers {
			w.entry("LAYER", l.name)
			w.whole(62, l.colour)
			w.text(6, solid)
		}
	})
	w.table("APPID", 1, func() { w.entry("APPID", application) })
}

func (w *writer) holeBlock() {
	const radiusMM = 3
	w.entity("BLOCK", holes)
	w.text(2, "HOLE")
	w.whole(70, 0)
	w.point(10, r2.Vec{})
	w.entity("CIRCLE", holes)
	w.point(10, r2.Vec{})
	w.number(40, radiusMM)
	w.entity("ENDBLK", holes)
}

// board draws a table's outline, and its holes as one array.
func (w *writer) board(b result.Breadboard, table int) {
	top := b.Top(table)
	w.polyline(tables, top.Vertices(), true)
	columns, rows := b.Holes()
	w.entity("INSERT", holes)
	w.text(2, "HOLE")
	w.point(10, r2.Add(top.Min, r2.Vec{X: b.PitchMM, Y: b.PitchMM}))
	w.whole(70, columns)
	w.whole(71, rows)
	w.number(44, b.PitchMM)
	w.number(45, b.PitchMM)
}

func (w *writer) part(p *result.Placement) {
	on, added := partLayers[p.Kind]
	if !added {
		on = components
	}
	centre, size := p.Footprint.Center(), p.Footprint.Size()
	w.polyline(on, p.Footprint.Vertices(), true, p.Label, string(p.Kind))
	if p.Kind == result.PartMirror || p.Kind == result.PartFeedMirror || p.Kind == result.PartFeedTap || p.Kind == result.PartPickOff {
		w.face(p.Footprint, p.AngleDeg)
	}
	// Within its own footprint no label can meet another.
	const tallestMM = 25
	w.label(labels, centre, min(tallestMM, size.Y/2, size.X/float64(len(p.Label)+1)), p.Label)
}

func (w *writer) face(mount r2.Box, normalDeg float64) {
	along := r2.Rotate(r2.Vec{Y: mount.Size().Y / 3}, normalDeg*math.Pi/180, r2.Vec{})
	w.polyline(faces, []r2.Vec{r2.Sub(mount.Center(), along), r2.Add(mount.Center(), along)}, false)
}

func (w *writer) beam(b *result.Beam) {
	for _, leg := range b.Legs {
		on := beamLayers[b.Kind]
		if leg.Fibre {
			on = fibres
		}
		w.polyline(on, leg.Path(), false, b.From, b.To, b.Component, strconv.FormatFloat(leg.LengthMM, 'f', 3, 64))
	}
}
