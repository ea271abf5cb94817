package layout_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/spatial/r2"

	"benchgen/components"
	"benchgen/internal/ancilla/inline"
	"benchgen/internal/result"
)

// The checks in this file and in timing_test.go see only a finished bench. They know nothing of the placer's lattice.

const slackMM = 1e-6

// survey is a bench under inspection.
type survey struct {
	t *testing.T
	*result.Bench
	parts   map[string]*result.Placement
	passing map[string]*result.Beam     // by the parts on their way
	metres  map[int][]*result.Placement // the parts that reach into each metre of x
}

func inspect(t *testing.T, b *result.Bench) {
	t.Helper()
	flat := *b
	flat.Netlist = inline.Flatten(b.Netlist, b.Unrolled)
	s := survey{t: t, Bench: &flat, parts: map[string]*result.Placement{}, passing: map[string]*result.Beam{}, metres: map[int][]*result.Placement{}}
	s.checkParts()
	for i := range b.Layout.Beams {
		s.checkBeam(&b.Layout.Beams[i])
	}
	s.checkNoSharedLines()
	s.checkInsides()
	s.checkFeeds()
	s.checkAlignment()
	s.checkStepsFollowTheLight()
	s.checkOptics()
	s.checkPower()
	s.checkOrder()
	s.checkTiming(b.Netlist)
}

func distance(p, q r2.Vec) float64 { return math.Hypot(p.X-q.X, p.Y-q.Y) }

func direction(from, to r2.Vec) r2.Vec { return r2.Unit(r2.Sub(to, from)) }

func (s *survey) between(left, right float64) []*result.Placement {
	var parts []*result.Placement
	for m := int(left / 1000); m <= int(right/1000); m++ {
		parts = append(parts, s.metres[m]...)
	}
	return parts
}

func (s *survey) checkParts() {
	board := s.Layout.Board
	for i := range s.Layout.Parts {
		p := &s.Layout.Parts[i]
		along, across := (p.Table-1)/max(1, board.Abreast), (p.Table-1)%max(1, board.Abreast)
		box, left, front := p.Footprint, float64(along)*board.LengthMM, float64(across)*(board.WidthMM+board.AisleMM)
		if s.parts[p.Label] != nil {
			s.t.Fatalf("two parts are called %s", p.Label)
		}
		if p.Table < 1 || p.Table > s.Layout.TableCount || box.Min.X < left-slackMM || box.Max.X > left+board.LengthMM+slackMM ||
			box.Min.Y < front-slackMM || box.Max.Y > front+board.WidthMM+slackMM || box.Max.X > s.Layout.UsedMM {
			s.t.Errorf("%s at %v is not on table %d", p.Label, box, p.Table)
		}
		for _, q := range s.between(box.Min.X, box.Max.X) {
			if min(box.Max.X, q.Footprint.Max.X)-max(box.Min.X, q.Footprint.Min.X) > slackMM &&
				min(box.Max.Y, q.Footprint.Max.Y)-max(box.Min.Y, q.Footprint.Min.Y) > slackMM {
				s.t.Errorf("%s overlaps %s", p.Label, q.Label)
			}
		}
		for _, area := range board.FreeAreas() {
			if min(box.Max.X, area.Max.X)-max(box.Min.X, area.Min.X) > slackMM && min(box.Max.Y, area.Max.Y)-max(box.Min.Y, area.Min.Y) > slackMM {
				s.t.Errorf("%s stands on a free area", p.Label)
			}
		}
		s.checkSize(p)
		s.parts[p.Label] = p
		for m := int(box.Min.X / 1000); m <= int(box.Max.X/1000); m++ {
			s.metres[m] = append(s.metres[m], p)
		}
	}
	for _, c := range s.Netlist.Components {
		if c.Kind != components.Delay && s.parts[c.ID] == nil && s.parts[c.ID+"/1"] == nil {
			s.t.Errorf("%s is not on the table", c.ID)
		}
	}
}

func (s *survey) checkSize(p *result.Placement) {
	d := s.Hardware.Devices[components.Kind(p.Kind)]
	switch p.Kind {
	case result.PartMirror, result.PartFeedMirror, result.PartFeedTap, result.PartCoupler:
		d = s.Hardware.Mirror
	case result.PartLens:
		const pedestalMM = 31.8
		d.LengthMM, d.WidthMM = pedestalMM, pedestalMM
	case result.PartSpool:
		d = s.Hardware.Spool
	case result.PartLaser:
		d = s.Hardware.Laser
	case result.PartKind(components.Ancilla):
		d.WidthMM *= float64(len(p.Ports) - 1)
	}
	size := p.Footprint.Size()
	if max(size.X, size.Y) < max(d.LengthMM, d.WidthMM)-slackMM || min(size.X, size.Y) < min(d.LengthMM, d.WidthMM)-slackMM {
		s.t.Errorf("%s takes %v, but its footprint is %g by %g", p.Label, size, d.LengthMM, d.WidthMM)
	}
}

// cuts reports whether the segment from a to b enters the inside of a box.
func cuts(a, b r2.Vec, box r2.Box) bool {
	enter, leave := 0.0, 1.0
	for _, axis := range [][4]float64{{a.X, b.X, box.Min.X, box.Max.X}, {a.Y, b.Y, box.Min.Y, box.Max.Y}} {
		from, step, low, high := axis[0], axis[1]-axis[0], axis[2]+slackMM, axis[3]-slackMM
		if math.Abs(step) < slackMM {
			if from <= low || from >= high {
				return false
			}
			continue
		}
		first, second := (low-from)/step, (high-from)/step
		enter, leave = max(enter, min(first, second)), min(leave, max(first, second))
	}
	return enter < leave
}

func portAt(p *result.Placement, at r2.Vec) *result.Port {
	for i := range p.Ports {
		if distance(p.Ports[i].At, at) < slackMM {
			return &p.Ports[i]
		}
	}
	return nil
}

// turns reports whether a mirror or a tap stands at a point, at the angle that turns a beam from one heading to another.
func turns(p *result.Placement, at, before, after r2.Vec) bool {
	sin, cos := math.Sincos(p.AngleDeg * math.Pi / 180)
	normal := r2.Vec{X: cos, Y: sin}
	reflected := r2.Sub(before, r2.Scale(2*r2.Dot(before, normal), normal))
	return distance(p.Footprint.Center(), at) < slackMM && r2.Dot(before, normal) < 0 && distance(reflected, after) < 1e-9
}

func (s *survey) checkBeam(b *result.Beam) {
	name := b.From + " to " + b.To
	for _, label := range b.Via {
		s.passing[label] = b
	}
	var end r2.Vec
	for i, leg := range b.Legs {
		path := leg.Path()
		if i > 0 && distance(end, path[0]) > slackMM {
			s.t.Errorf("%s has a gap at %v", name, end)
		}
		end = path[len(path)-1]
		drawn := 0.0
		for k := 1; k < len(path); k++ {
			drawn += distance(path[k-1], path[k])
		}
		if leg.Fibre && leg.LengthMM < drawn || !leg.Fibre && math.Abs(leg.LengthMM-drawn) > 1e-5 {
			s.t.Errorf("%s: a leg of %g mm is drawn %g mm long", name, leg.LengthMM, drawn)
		}
		switch {
		case leg.Bounces > 0:
			s.checkFold(b, leg, path)
			if leg.Cell != nil {
				s.checkTrombone(b, leg, b.Legs[i+1])
			}
		case leg.TravelMM > 0:
		case !leg.Fibre:
			s.checkAir(b, path)
		}
	}
	for _, tip := range []struct {
		label string
		leg   result.Leg
		index int
	}{{b.From, b.Legs[0], 0}, {b.To, b.Legs[len(b.Legs)-1], len(b.Legs[len(b.Legs)-1].Points) - 1}} {
		p, points, k := s.parts[tip.label], tip.leg.Points, max(1, tip.index)
		if tip.leg.Fibre && within(points[tip.index], p.Footprint) { // a patch cord
			continue
		}
		if len(p.Ports) == 0 && !tip.leg.Fibre { // a tap or a trunk's last mirror, which checkFeeds sees to
			continue
		}
		port := portAt(p, points[tip.index])
		if port == nil || !tip.leg.Fibre && distance(port.Heading, direction(points[k-1], points[k])) > 1e-9 {
			s.t.Errorf("%s misses the port of %s", name, tip.label)
		}
	}
}

func (s *survey) checkAir(b *result.Beam, path []r2.Vec) {
	for k := 1; k < len(path); k++ {
		from, to := path[k-1], path[k]
		if slices.ContainsFunc(s.Layout.Board.FreeAreas(), func(area r2.Box) bool { return cuts(from, to, area) }) {
			s.t.Errorf("%s to %s crosses a free area", b.From, b.To)
		}
		turned := k == len(path)-1
		for _, p := range s.between(min(from.X, to.X), max(from.X, to.X)) {
			own, centre := slices.Contains(b.Via, p.Label) || p.Label == b.From || p.Label == b.To, p.Footprint.Center()
			endsHere := distance(centre, from) < slackMM || distance(centre, to) < slackMM
			if cuts(from, to, p.Footprint) && (!own || !endsHere && p.Kind != result.PartFeedTap && p.Kind != result.PartLens && p.Kind != result.PartPickOff) {
				s.t.Errorf("%s to %s passes through %s", b.From, b.To, p.Label)
			}
			turned = turned || own && turns(p, to, direction(from, to), direction(to, path[k+1]))
		}
		if !turned {
			s.t.Errorf("%s to %s turns at %v without a mirror", b.From, b.To, to)
		}
	}
}

func (s *survey) checkFold(b *result.Beam, leg result.Leg, path []r2.Vec) {
	fold := s.parts[b.Via[slices.IndexFunc(b.Via, func(label string) bool { return s.parts[label].Kind == result.PartFold })]]
	if len(path) != leg.Bounces+2 || portAt(fold, path[0]) == nil || leg.Cell == nil && portAt(fold, path[len(path)-1]) == nil {
		s.t.Errorf("%s: %d reflections are drawn as %d points, or off its ports", fold.Label, leg.Bounces, len(path))
	}
	const mountMM = 20
	box := fold.Footprint
	for _, p := range path[1 : len(path)-1] {
		if min(p.X-box.Min.X, p.Y-box.Min.Y, box.Max.X-p.X, box.Max.Y-p.Y) < mountMM {
			s.t.Errorf("%s has no room for a mirror at %v", fold.Label, p)
		}
	}
	if leg.SpacingMM() > 1000*s.Hardware.SpanM+slackMM {
		s.t.Errorf("%s has its mirrors %g mm apart", fold.Label, leg.SpacingMM())
	}
}

// checkNoSharedLines lets beams cross, but not run along each other.
func (s *survey) checkNoSharedLines() {
	type line struct {
		alongX bool
		at     int64
	}
	spans := map[line][][2]float64{}
	for _, b := range s.Layout.Beams {
		for _, leg := range b.Legs {
			for k := 1; k < len(leg.Points) && !leg.Fibre && leg.Bounces == 0; k++ {
				p, q := leg.Points[k-1], leg.Points[k]
				alongX := math.Abs(p.Y-q.Y) < slackMM
				if !alongX {
					p, q = r2.Vec{X: p.Y, Y: p.X}, r2.Vec{X: q.Y, Y: q.X}
				}
				key := line{alongX, int64(math.Round(p.Y))}
				spans[key] = append(spans[key], [2]float64{min(p.X, q.X), max(p.X, q.X)})
			}
		}
	}
	for key, list := range spans {
		slices.SortFunc(list, func(a, b [2]float64) int { return slices.Compare(a[:], b[:]) })
		for i := 1; i < len(list); i++ {
			if list[i][0] < list[i-1][1]-slackMM {
				s.t.Errorf("two beams share %v from %g", key, list[i][0])
			}
		}
	}
}

// checkFeeds follows each LO and pump port back to the laser.
func (s *survey) checkFeeds() {
	reaching := map[string]*result.Beam{}
	for i := range s.Layout.Beams {
		if b := &s.Layout.Beams[i]; b.Kind != result.BeamSignal && b.Kind != result.BeamCheck && b.Kind != result.BeamProbe && b.To != "LASER1" {
			for _, label := range append(slices.Clone(b.Via), b.To) {
				reaching[label] = b
			}
		}
	}
	needs := map[components.Kind]result.BeamKind{
		components.Homodyne: result.BeamLO, components.Displacement: result.BeamLO,
		components.Squeezer: result.BeamPump, components.Ancilla: result.BeamPump,
	}
	for _, p := range s.Layout.Parts {
		kind, fed := needs[components.Kind(p.Kind)]
		for b := reaching[p.Label]; fed; b = reaching[b.From] {
			if b == nil || b.Kind != kind && b.Kind != result.BeamSeed {
				s.t.Fatalf("%s gets no %s", p.Label, kind)
			}
			if s.parts[b.From].Kind == result.PartLaser {
				break
			}
			if len(s.parts[b.From].Ports) == 0 && !b.Legs[0].Fibre && !branches(s.parts[b.From], reaching[b.From], b.Legs[0].Points) {
				s.t.Fatalf("%s does not turn its beam towards %s", b.From, b.To)
			}
		}
	}
}

func branches(tap *result.Placement, parent *result.Beam, branch []r2.Vec) bool {
	path := parent.Legs[0].Points
	for k := 1; k < len(path); k++ {
		if distance(path[k-1], branch[0])+distance(branch[0], path[k])-distance(path[k-1], path[k]) < slackMM {
			return turns(tap, branch[0], direction(path[k-1], path[k]), direction(branch[0], branch[1]))
		}
	}
	return false
}

// checkAlignment wants a step for every beam, after the one that sets up its source.
func (s *survey) checkAlignment() {
	setUp, taken := map[string]bool{}, 0
	for _, step := range s.Layout.Alignment {
		_, rest, isBeam := strings.Cut(step.Action, " from ")
		if !isBeam {
			setUp[step.Label] = setUp[step.Label] || step.RadiusMM == 0
			continue
		}
		taken++
		from := s.parts[strings.Fields(rest)[0]]
		if len(from.Ports) > 0 && from.Kind != result.PartKind(components.Vacuum) && !setUp[from.Label] {
			s.t.Errorf("%q comes before %s is set up", step.Action, from.Label)
		}
	}
	if taken != len(s.Layout.Beams) {
		s.t.Errorf("the alignment has %d of %d beams", taken, len(s.Layout.Beams))
	}
}
