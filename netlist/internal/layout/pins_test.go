package layout_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/spatial/r2"

	"benchgen/internal/builtdir/placement"
	"benchgen/internal/result"
	"benchgen/netlist/compile"
)

func pinAt(label string, at r2.Vec) compile.PinSpec {
	return compile.PinSpec{Part: label, X: mm(at.X), Y: mm(at.Y)}
}

func centreOf(l *result.Layout, label string) r2.Vec { return partOf(l, label).Footprint.Center() }

func beamOf(l *result.Layout, label string) string {
	return result.BeamOfParts(l.Parts, l.Beams)[label]
}

// keeping is a spec that keeps a bench's layout.
func keeping(t *testing.T, spec compile.Spec, b *result.Bench) compile.Spec {
	t.Helper()
	text, err := placement.Encode(b.Layout, "")
	if err != nil {
		t.Fatal(err)
	}
	spec.KeepLayout(text)
	return spec
}

// roomy is a bench with a part of nearly every kind.
var roomy = compile.Spec{Gate: "x1*x2^2", Ideal: true}

func TestAPinOnEveryPartWhereItStandsMovesNothing(t *testing.T) {
	for _, arch := range []string{"spatial", "loop"} {
		spec := roomy
		spec.Arch = arch
		plain := build(t, spec)
		spec = keeping(t, spec, plain)
		for _, p := range plain.Layout.Parts {
			pin := pinAt(strings.ToLower(p.Label), p.Footprint.Center())
			pin.Angle = compile.Quantity(fmt.Sprint(p.AngleDeg, " deg"))
			spec.Pins = append(spec.Pins, pin)
		}
		b := build(t, spec)
		for _, f := range b.Findings {
			if f.Rule == "pin" {
				t.Errorf("%s: %s", arch, f.Message)
			}
		}
		if !slices.EqualFunc(plain.Layout.Parts, b.Layout.Parts, func(p, q result.Placement) bool {
			return p.Label == q.Label && p.AngleDeg == q.AngleDeg && distance(p.Footprint.Center(), q.Footprint.Center()) < 0.01
		}) {
			t.Errorf("%s: %.2f of the parts have moved, or have other labels", arch, movedShare(plain.Layout, b.Layout))
		}
	}
}

// movable tries a few nearby places for the first parts of a kind, and returns the first that works.
func movable(t *testing.T, plain *result.Bench, kind result.PartKind) (string, r2.Vec, *result.Bench) {
	t.Helper()
	for _, p := range plain.Layout.Parts {
		for _, step := range []r2.Vec{{X: 50}, {Y: 50}, {X: -50}, {Y: -50}} {
			at, spec := r2.Add(p.Footprint.Center(), step), keeping(t, roomy, plain)
			if p.Kind != kind {
				break
			}
			spec.Pins, spec.Ancillas = []compile.PinSpec{pinAt(p.Label, at)}, "assumed"
			job, err := spec.Job()
			if err != nil {
				t.Fatal(err)
			}
			job.Figures.OwnFiguresOnly = true
			b := job.Start()
			if b.Through("summarise") == nil && !found(b.Record, "pin") && !found(b.Record, "pin-margin") {
				return p.Label, at, b.Record
			}
		}
	}
	t.Fatalf("no %s can be moved", kind)
	return "", r2.Vec{}, nil
}

func TestAPartOfEveryKindCanBeMoved(t *testing.T) {
	plain := build(t, roomy)
	var kinds []result.PartKind
	for _, p := range plain.Layout.Parts {
		if (p.Kind.Prefix() != "" || p.Kind.GivesWay()) && !slices.Contains(kinds, p.Kind) {
			kinds = append(kinds, p.Kind)
		}
	}
	for _, kind := range kinds {
		t.Run(string(kind), func(t *testing.T) {
			label, at, b := movable(t, plain, kind)
			inspect(t, b)
			if distance(centreOf(b.Layout, label), at) > 0.01 || beamOf(b.Layout, label) != beamOf(plain.Layout, label) {
				t.Errorf("%s is pinned at %v, and stands at %v on %s", label, at, centreOf(b.Layout, label), beamOf(b.Layout, label))
			}
		})
	}
}

func TestAPinnedMirrorStaysOnItsBeamWhenTheRestMoves(t *testing.T) {
	spec := compile.Spec{Gate: "x1^3", Ideal: true}
	plain := build(t, spec).Layout
	i := slices.IndexFunc(plain.Parts, func(p result.Placement) bool {
		return p.Kind == result.PartMirror && beamOf(plain, p.Label) == "HD2.lo"
	})
	mirror, at := plain.Parts[i].Label, r2.Vec{X: 2425, Y: 425}
	for name, change := range map[string]func(*compile.Spec){
		"alone":        func(*compile.Spec) {},
		"its detector": func(s *compile.Spec) { s.Pins = append(s.Pins, pinAt("HD2", r2.Vec{X: 2225, Y: 825})) },
		"a free area": func(s *compile.Spec) {
			s.KeepFree = []compile.AreaSpec{{X: "0.3 m", Y: "0.7 m", Length: "0.3 m", Width: "0.3 m"}}
		},
		"another gate": func(s *compile.Spec) { s.Gate, s.Pins[0].Beam = "x1^3; p1^2", "hd2.lo" },
	} {
		spec.Gate, spec.Pins, spec.KeepFree = "x1^3", []compile.PinSpec{pinAt(mirror, at)}, nil
		change(&spec)
		b := build(t, spec)
		inspect(t, b)
		if found(b, "pin") || distance(centreOf(b.Layout, mirror), at) > slackMM || beamOf(b.Layout, mirror) != "HD2.lo" {
			t.Errorf("%s: %s stands at %v on %s: %v", name, mirror, centreOf(b.Layout, mirror), beamOf(b.Layout, mirror), b.Findings)
		}
	}
}

func TestAMirrorThatOnlyAPinBringsAboutCanBePinned(t *testing.T) {
	spec := compile.Spec{Gate: "x1^3", Ideal: true, Pins: []compile.PinSpec{pinAt("LASER", r2.Vec{X: 2600, Y: 675})}}
	first := build(t, spec).Layout
	trunk := first.Beams[slices.Index(result.BeamNames(first.Parts, first.Beams), "LASER1.pump")]
	mirror := trunk.Via[slices.IndexFunc(trunk.Via, func(label string) bool { return strings.HasPrefix(label, "FM") })]
	at := r2.Add(centreOf(first, mirror), r2.Vec{Y: -300})
	spec.Pins = append(spec.Pins, pinAt(mirror, at))
	b := build(t, spec)
	inspect(t, b)
	if found(b, "pin") || distance(centreOf(b.Layout, mirror), at) > slackMM || beamOf(b.Layout, mirror) != "LASER1.pump" {
		t.Errorf("%s stands at %v on %s: %v", mirror, centreOf(b.Layout, mirror), beamOf(b.Layout, mirror), b.Findings)
	}
}

func TestTheLaserCanStandAnywhere(t *testing.T) {
	spec := compile.Spec{Gate: "x1^3", Ideal: true}
	plain := build(t, spec)
	for _, pin := range []compile.PinSpec{
		{Part: "LASER1", X: "2.5 m", Y: "625 mm"}, {Part: "LASER1", X: "2.5 m", Y: "625 mm", Angle: "180 deg"},
		{Part: "LASER1", X: "2525 mm", Y: "1 m", Angle: "270 deg"}, {Part: "LASER1", X: "2525 mm", Y: "300 mm", Angle: "90 deg"},
		{Part: "LASER1", X: "2.2 m", Y: "225 mm"},
	} {
		spec.Pins = []compile.PinSpec{pin}
		b := build(t, spec)
		inspect(t, b)
		laser := partOf(b.Layout, "LASER1")
		if at := laser.Footprint.Center(); found(b, "pin") || at.X < 2175 || pin.Angle != "" && fmt.Sprint(laser.AngleDeg, " deg") != string(pin.Angle) {
			t.Errorf("%v: it stands at %v, %g deg: %v", pin, at, laser.AngleDeg, b.Findings)
		}
		for _, p := range plain.Layout.Parts {
			if !p.Kind.GivesWay() && p.Kind != result.PartLaser && centreOf(b.Layout, p.Label) != p.Footprint.Center() {
				t.Errorf("%v: %s has moved", pin, p.Label)
			}
		}
	}
}
