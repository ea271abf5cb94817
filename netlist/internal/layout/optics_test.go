package layout_test

import (
	"math"
	"math/cmplx"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/spatial/r2"

	"benchgen/components"
	"benchgen/internal/hardware/gauss"
	"benchgen/internal/hardware/parts"
	"benchgen/internal/result"
	"benchgen/netlist/compile"
)

func parameter(m gauss.Mode) complex128 { return complex(m.PastWaistMM, m.RayleighMM) }

// along is the distance from the start of a leg to a point on it, or -1.
func along(leg result.Leg, at r2.Vec) float64 {
	mm := 0.0
	for k, to := range leg.Points[1:] {
		from := leg.Points[k]
		if distance(from, at)+distance(at, to)-distance(from, to) < slackMM {
			return mm + distance(from, at)
		}
		mm += distance(from, to)
	}
	return -1
}

// carry takes a beam parameter over a leg, through the lenses that are drawn on it.
func (s *survey) carry(q complex128, b *result.Beam, leg result.Leg, seen map[string]bool) complex128 {
	done := 0.0
	focus := func(at, focalMM float64) {
		q, done = 1/(1/(q+complex(at-done, 0))-complex(1/focalMM, 0)), at
	}
	if c := leg.Cell; c != nil {
		x0, y0 := c.Spot(0)
		x1, y1 := c.Spot(1)
		pass := math.Hypot(c.SpacingMM, math.Hypot(x1-x0, y1-y0))
		ends := math.Abs(r2.Dot(r2.Sub(leg.Points[3], leg.Points[0]), direction(leg.Points[0], leg.Points[1]))) - c.SpacingMM
		if math.Abs(ends+float64(leg.Bounces+1)*pass-leg.LengthMM) > 1e-5 || ends < 40 {
			s.t.Errorf("the cell from %s is not as long as its leg: %+v", b.From, c)
		}
		for k := range leg.Bounces {
			focus(ends/2+float64(k+1)*pass, c.CurvatureMM/2)
		}
	}
	for _, label := range b.Via {
		if p := s.parts[label]; p.Kind == result.PartLens && leg.Bounces == 0 && along(leg, p.Footprint.Center()) >= 0 {
			focus(along(leg, p.Footprint.Center()), p.FocalMM)
			seen[label] = true
		}
	}
	return q + complex(leg.LengthMM-done, 0)
}

// checkOptics follows each beam over the drawing, and compares the beams that meet.
func (s *survey) checkOptics() {
	arriving, seen := map[string][]*result.Stretch{}, map[string]bool{}
	for i := range s.Layout.Beams {
		b := &s.Layout.Beams[i]
		if len(b.Stretches) == 0 {
			if !b.Legs[0].Fibre && s.parts[b.From].Kind != result.PartKind(components.Vacuum) {
				s.t.Errorf("%s to %s has no mode", b.From, b.To)
			}
			continue
		}
		groups := [][]result.Leg{b.Legs}
		if len(b.Legs) == 3 && b.Legs[1].Fibre {
			groups = [][]result.Leg{b.Legs[:1], b.Legs[2:]}
			s.checkSteering(b.To, &b.Stretches[0])
		}
		for k, legs := range groups {
			stretch := &b.Stretches[k]
			q := parameter(stretch.Start)
			for _, leg := range legs {
				q = s.carry(q, b, leg, seen)
			}
			q += complex(stretch.InsideMM, 0)
			if cmplx.Abs(q-parameter(stretch.End())) > 1e-6*imag(q) {
				s.t.Errorf("%s to %s ends as %v, but is drawn to end as %v", b.From, b.To, stretch.End(), q)
			}
		}
		arriving[b.To] = append(arriving[b.To], &b.Stretches[len(groups)-1])
	}
	if lenses := s.Layout.Count(result.PartLens); len(seen) != lenses {
		s.t.Errorf("%d of %d lenses stand on their beams", len(seen), lenses)
	}
	for label, beams := range arriving {
		kind := components.Kind(s.parts[label].Kind)
		if len(beams) == 2 || kind == components.Counter || kind.Info().Feed == "pump" {
			s.checkSteering(label, beams...)
		}
		if len(beams) == 2 && gauss.Overlap(beams[0].End(), beams[1].End()) < 0.99 && s.Findings != nil && !s.warned("mode-match", label) {
			s.t.Errorf("the beams into %s do not match, and nothing says so", label)
		}
	}
}

func (s *survey) warned(rule, label string) bool {
	return slices.ContainsFunc(s.Findings, func(f result.Finding) bool { return f.Rule == rule && slices.Contains(f.Components, label) })
}

// leverMM is how far a beam moves on its second steering mirror for each radian that the first turns it.
func leverMM(b *result.Stretch) float64 {
	place := func(label string) float64 {
		return b.Stations[slices.IndexFunc(b.Stations, func(s result.Station) bool { return s.Label == label })].AtMM
	}
	at, end, height, slope := place(b.Steering[0]), place(b.Steering[1]), 0.0, 1.0
	for _, lens := range b.Lenses {
		if lens.AtMM > at && lens.AtMM < end {
			height += slope * (lens.AtMM - at)
			at, slope = lens.AtMM, slope-height/lens.FocalMM
		}
	}
	return height + slope*(end-at)
}

// checkSteering wants two mirrors, well apart even through their lenses, on one of the beams into a part.
func (s *survey) checkSteering(label string, beams ...*result.Stretch) {
	const leastMM = 90
	for _, b := range beams {
		if len(b.Steering) == 2 && math.Abs(leverMM(b)) >= leastMM {
			return
		}
	}
	if s.Findings != nil && !s.warned("steering-room", label) {
		s.t.Errorf("no beam into %s can be steered, and nothing says so", label)
	}
}

// checkPower sends the laser's light through the plates and polarisers as they are set, by Jones's calculus.
func (s *survey) checkPower() {
	type light struct{ mw, angleDeg float64 }
	split := func(l light, p *result.Placement) (passed, reflected light) {
		sin, cos := math.Sincos((2*p.PlateDeg - l.angleDeg) * math.Pi / 180)
		return light{l.mw * cos * cos, 0}, light{l.mw * sin * sin, 90}
	}
	leaving := map[string]light{}
	for i := range s.Layout.Beams {
		b := &s.Layout.Beams[i]
		if b.Kind != result.BeamLO && b.Kind != result.BeamPump {
			continue
		}
		l, known := leaving[b.From]
		if !known {
			l = light{b.PowerMW, 90}
		}
		if math.Abs(l.mw-b.PowerMW) > 1e-6*b.PowerMW || (l.angleDeg == 90) != (b.Polarisation == result.Vertical) {
			s.t.Errorf("%s gives %+v, not %g mW %s", b.From, l, b.PowerMW, b.Polarisation)
		}
		for _, label := range b.Via {
			if p := s.parts[label]; p.Kind == result.PartFeedTap {
				l, leaving[label] = split(l, p)
			}
		}
		switch p := s.parts[b.To]; p.Kind {
		case result.PartFeedMirror:
			leaving[b.To] = l
		case result.PartAttenuator:
			l, _ = split(l, p)
			if slices.ContainsFunc(s.Layout.Assemblies[p.Inside.Assembly].Pieces, func(piece result.Piece) bool { return piece.Role == string(parts.Carver) }) {
				l.mw *= s.Hardware.Catalogue.Part(parts.Carver).Value(parts.Efficiency)
			}
			leaving[b.To] = light{l.mw, 90}
		case result.PartKind(components.Homodyne), result.PartCheck:
			if want := s.Hardware.Catalogue.Part(parts.Homodyne).Value(parts.Power); math.Abs(l.mw-want) > 1e-6*want {
				s.t.Errorf("%s gets %g mW", b.To, l.mw)
			}
		}
	}
}

// offTheTable are the roles of instruments, of what is bought by length or lies in a fibre, of the locks' electronics, and of what protects people.
var offTheTable = []parts.Role{
	parts.Table, parts.Controller, parts.BiasSource, parts.Driver, parts.FeedDriver, parts.DetectorAmplifier, parts.Cryostat,
	parts.Fibre, parts.FeedFibre, parts.Cable, parts.Filter, parts.Lock, parts.LevelShifter, parts.PiezoDriver,
	parts.Supply, parts.NetworkSwitch, parts.Plug, parts.TableSupport, parts.ScrewKit, parts.Terminator,
	parts.MasterClock, parts.Sequencer, parts.Recorder, parts.Carver, parts.Attenuator, parts.LeakCanceller, parts.Stretcher,
	parts.BalanceTrim, parts.LockGate, parts.FanOut, parts.Computer, parts.Enclosure, parts.Interlock, parts.Eyewear,
}

// fittings are counted from the drawn parts that they hold.
var fittings = map[parts.Role][]parts.Role{
	parts.RotationMount: {parts.WavePlate, parts.PumpPlate, parts.PumpTap}, parts.CubeMount: {parts.Polariser, parts.PumpTap},
	parts.LensMount: {parts.Lens, parts.Iris}, parts.MountScrew: {parts.Mount, parts.Polariser, parts.PumpTap},
	parts.PostHolder: {parts.Post}, parts.PostBase: {parts.Post}, parts.Fork: {parts.Post},
	parts.TableClamp: slices.Repeat([]parts.Role{parts.Laser, parts.Amplifier, parts.Doubler, parts.Squeezer, parts.Spool, parts.HeraldFilter}, 2),
}

// addUndrawn counts what stands beside the layout's parts: backstops, each input's launch, and the spools of the feeds.
func (s *survey) addUndrawn(drawn map[string]float64) {
	drawn[string(parts.Backstop)] = float64(len(s.Safety.Backstops))
	if s.Light != nil {
		drawn[string(parts.Spool)] += float64(len(s.Light.Feeds))
		for _, feed := range s.Light.Feeds {
			for _, role := range []parts.Role{parts.Collimator, parts.Mount, parts.Post} {
				if feed.InAir { // at both ends of its fibre
					drawn[string(role)] += 2
				}
			}
		}
	}
	if s.Experiment != nil {
		for role, count := range map[parts.Role]int{parts.Collimator: 1, parts.Mirror: 2, parts.Mount: 3, parts.Post: 3} {
			drawn[string(role)] += float64(count * len(s.Experiment.Inputs))
		}
	}
}

// checkOrder compares the bill of materials with the parts that are drawn, and with what they hold.
func (s *survey) checkOrder() {
	if s.BOM == nil {
		return
	}
	drawn := map[string]float64{}
	for _, p := range s.Layout.Parts {
		kind := components.Kind(p.Kind)
		if kind.Info().Kind == "" && p.Contents == nil {
			s.t.Errorf("%s holds nothing", p.Label)
		}
		for _, item := range p.Contents {
			drawn[item.Role] += float64(item.Count)
		}
		for role, count := range kind.Info().Assembly {
			drawn[role] += float64(count)
		}
		switch {
		case (kind == components.Dump || kind == components.Displacement) && slices.Contains(p.Contents, result.Item{Role: "lock-detector", Count: 1}):
			drawn[string(parts.Dump)]-- // the detector has its place
		case kind == components.Homodyne:
			drawn[string(parts.Photodiode)] += 2
			drawn[string(parts.Post)] += 2
		case kind == components.Beamsplitter || kind == components.Ancilla && (p.Label == p.Component || strings.HasSuffix(p.Label, "/1")):
			drawn[string(kind)]++
		case p.Kind == result.PartCoupler:
			drawn[string(parts.FibreCoupling)] += 0.5
		}
	}
	s.addUndrawn(drawn)
	drawn[string(parts.Post)] += drawn[string(parts.PumpTap)] // a plate and a cube
	for fitting, held := range fittings {
		drawn[string(fitting)] = 0
		for _, role := range held {
			drawn[string(fitting)] += drawn[string(role)]
		}
	}
	bases, posts := s.crowdedPosts()
	drawn[string(parts.CommonBase)] = bases
	for _, stand := range []parts.Role{parts.PostHolder, parts.PostBase, parts.Fork} {
		drawn[string(stand)] -= posts
	}
	for _, line := range s.BOM.Lines {
		if !line.Free {
			drawn[line.Roles[0]] -= line.Qty
		}
	}
	for role, left := range drawn {
		shelved := role == string(parts.Spool) || role == string(parts.TableClamp)
		if left != 0 && !slices.Contains(offTheTable, parts.Role(role)) && (!shelved || !found(s.Bench, "spool-room")) {
			s.t.Errorf("%s: %g more are drawn than bought", role, left)
		}
	}
}

// inspect also compares each order with its drawing, item by item.
func TestDefaultBenchesNeedNoCompromise(t *testing.T) {
	compromises := []string{"mode-match", "steering-room", "clipping", "fibre-detour", "counter-arm", "port-access", "spool-room", "check-room", "table-edge", "beam-edge", "knob-room"}
	for _, gate := range []string{"x1^3", "x1*x2^2", toffoli} {
		for _, arch := range []string{"spatial", "loop"} {
			t.Run(gate+" "+arch, func(t *testing.T) {
				t.Parallel()
				b := build(t, compile.Spec{Gate: gate, Arch: arch, Ancillas: "auto"})
				inspect(t, b)
				if b.BOM == nil || b.Layout.TableCount > 2 || slices.ContainsFunc(compromises, func(rule string) bool { return found(b, rule) }) {
					t.Errorf("%d tables, %v", b.Layout.TableCount, b.Findings)
				}
				if b.Layout.Count(result.PartKind(components.Counter)) == 0 || b.Netlist.Count(components.Counter) > 0 {
					t.Error("counters belong on the table, and in the source's own netlist")
				}
			})
		}
	}
}

func TestALongDelayInAirIsACell(t *testing.T) {
	b := build(t, compile.Spec{Gate: "x1^3", DelayMedium: "free-space", Ideal: true})
	inspect(t, b)
	cells := 0
	for _, beam := range b.Layout.Beams {
		if beam.DelayNS < 100 {
			continue
		}
		// The spots in the cell. The beam is wider in the telescopes on either side, and astray has what those clip.
		train, spotMM := beam.Stretches[0].Train, 0.0
		for _, lens := range train.Lenses {
			if strings.HasPrefix(lens.Label, "FP") {
				spotMM = max(spotMM, train.At(lens.AtMM).RadiusMM(beam.WavelengthNM))
			}
		}
		cells++
		if beam.Legs[1].Cell == nil || spotMM == 0 || spotMM > 0.8 || train.WidestMM(beam.WavelengthNM) > 2 || beam.Astray > 0.005 {
			t.Errorf("%s to %s: spots of %g mm, %g astray", beam.From, beam.To, spotMM, beam.Astray)
		}
	}
	if cells == 0 {
		t.Error("nothing waits for the feedforward")
	}
}

func TestClippingAndMismatchAreChargedAndExplained(t *testing.T) {
	spec := compile.Spec{Gate: "x1*x2^2"}
	usual := build(t, spec)
	for rule, text := range map[string]string{"clipping": "[part.modulator]\naperture = \"1.5 mm\"", "mode-match": "[part.fibre-coupling]\nwaist = \"9 mm\""} {
		spec.Parts = writeParts(t, text)
		b := build(t, spec)
		inspect(t, b)
		if !found(b, rule) || b.Budget.Worst < usual.Budget.Worst+0.1 {
			t.Errorf("%s: loses %v against %v, %v", rule, b.Budget.Worst, usual.Budget.Worst, b.Findings)
		}
	}
}
