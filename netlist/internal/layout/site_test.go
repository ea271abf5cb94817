package layout_test

import (
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/spatial/r2"

	"benchgen/internal/result"
	"benchgen/netlist/compile"
)

func TestPinsAndFreeAreasAreHonoured(t *testing.T) {
	want := map[string]r2.Vec{"IN1": {X: 1025, Y: 1425}, "OUT1": {X: 75, Y: 825}, "HD1": {X: 2225, Y: 425}, "SQ1": {X: 600, Y: 1200}}
	for _, arch := range []string{"spatial", "loop"} {
		b := build(t, compile.Spec{
			Gate: "x1*x2^2", Arch: arch, Ideal: true,
			Pins: []compile.PinSpec{
				{Part: "IN1", X: "1025 mm", Y: "1.425 m", Angle: "-90 deg"}, {Part: "out1", X: "25 mm", Y: "825 mm"},
				{Part: "HD1", X: "2225 mm", Y: "425 mm"}, {Part: "SQ1", X: "600 mm", Y: "1200 mm", Angle: "0 deg"},
			},
			KeepFree: []compile.AreaSpec{{X: "1.21 m", Y: "510 mm", Length: "400 mm", Width: "12 in"}},
		})
		inspect(t, b)
		for label, at := range want {
			p := b.Layout.Parts[slices.IndexFunc(b.Layout.Parts, func(p result.Placement) bool { return p.Label == label })]
			if distance(p.Footprint.Center(), at) > slackMM || label == "IN1" && math.Abs(p.AngleDeg-270) > slackMM {
				t.Errorf("%s: %s stands at %v, %g deg", arch, label, p.Footprint.Center(), p.AngleDeg)
			}
		}
		if found(b, "fibre-detour") || found(b, "check-room") || !found(b, "pin-margin") { // OUT1 is pinned in the margin
			t.Errorf("%s: %v", arch, b.Findings)
		}
	}
}

func TestTheLaserGivesWay(t *testing.T) {
	for name, spec := range map[string]compile.Spec{
		"pin":     {Gate: "x1^3", Pins: []compile.PinSpec{{Part: "IN1", X: "25 mm", Y: "275 mm"}}},
		"loop":    {Gate: "x1^3", Arch: "loop", Pins: []compile.PinSpec{{Part: "HD1", X: "425 mm", Y: "225 mm"}}},
		"area":    {Gate: "x1^3", KeepFree: []compile.AreaSpec{{X: "400 mm", Y: "150 mm", Length: "200 mm", Width: "200 mm"}}},
		"a table": {Gate: "x1^3", KeepFree: []compile.AreaSpec{{X: "300 mm", Y: "200 mm", Length: "2.3 m", Width: "100 mm"}}},
	} {
		t.Run(name, func(t *testing.T) {
			spec.Ideal = true
			b := build(t, spec)
			inspect(t, b)
			if laser := b.Layout.Parts[slices.IndexFunc(b.Layout.Parts, func(p result.Placement) bool { return p.Kind == result.PartLaser })]; laser.Footprint.Min.X < 100 {
				t.Errorf("the laser stands at %v", laser.Footprint)
			}
		})
	}
}

func TestBadSitesAreRefused(t *testing.T) {
	pin := func(part string, x, y, angle compile.Quantity) compile.PinSpec {
		return compile.PinSpec{Part: part, X: x, Y: y, Angle: angle}
	}
	area := []compile.AreaSpec{{X: "1 m", Y: "0.5 m", Length: "0.3 m", Width: "0.3 m"}}
	for want, spec := range map[string]compile.Spec{
		`no part "HD9"`:             {Pins: []compile.PinSpec{pin("HD9", "1 m", "1 m", "")}},
		"names no part":             {Pins: []compile.PinSpec{pin("", "1 m", "1 m", "")}},
		"y of pin 1: it is missing": {Pins: []compile.PinSpec{pin("HD1", "1 m", "", "")}},
		"x of pin 1":                {Pins: []compile.PinSpec{pin("HD1", "1 kg", "1 m", "")}},
		"off the table":             {Pins: []compile.PinSpec{pin("HD1", "1 m", "2 m", "")}},
		"rows of holes":             {Pins: []compile.PinSpec{pin("HD1", "1 m", "1 m", "30 deg")}},
		"pinned twice":              {Pins: []compile.PinSpec{pin("HD1", "1 m", "1 m", ""), pin("hd1", "2 m", "1 m", "")}},
		"is pinned on":              {Pins: []compile.PinSpec{pin("HD1", "1.1 m", "0.6 m", "")}, KeepFree: area},
		`at least y = "225 mm"`:     {Pins: []compile.PinSpec{pin("HD1", "1 m", "100 mm", "")}},
		"no room for BS1":           {Pins: []compile.PinSpec{pin("IN1", "0 m", "1 m", "180 deg")}},
		"is empty":                  {KeepFree: []compile.AreaSpec{{X: "1 m", Y: "1 m", Length: "-0.3 m", Width: "0.3 m"}}},
	} {
		spec.Gate, spec.Ideal, spec.Ancillas = "x1^3", true, "assumed"
		if _, err := compile.Build(spec); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("want %q, got %v", want, err)
		}
	}
}

func TestACoefficientMovesNothing(t *testing.T) {
	first, second := build(t, compile.Spec{Gate: "x1*x2^2", Ideal: true}), build(t, compile.Spec{Gate: "0.7*x1*x2^2", Ideal: true})
	if !reflect.DeepEqual(first.Layout.Parts, second.Layout.Parts) {
		t.Error("the parts have moved")
	}
}

func TestAFreeAreaAtTheFrontEndsTheLasersBeams(t *testing.T) {
	plain := build(t, compile.Spec{Gate: "x1^3", Ideal: true})
	for _, c := range []struct {
		x     compile.Quantity
		laser []compile.PinSpec
	}{{x: "2.6 m"}, {x: "0.7 m"}, {x: "0 m"}, {"0 m", []compile.PinSpec{{Part: "laser", X: "2.5 m", Y: "0.8 m"}}}} {
		b := build(t, compile.Spec{Gate: "x1^3", Ideal: true, Pins: c.laser, KeepFree: []compile.AreaSpec{{X: c.x, Y: "0 m", Length: "100 mm", Width: "200 mm"}}})
		inspect(t, b)
		if found(b, "table-edge") || found(b, "pin") || c.x == "2.6 m" && movedShare(plain.Layout, b.Layout) > 0 {
			t.Errorf("at %s: %.2f of the parts move, and %v", c.x, movedShare(plain.Layout, b.Layout), b.Findings)
		}
	}
}

func TestTheMarginGivesWayToAPinAtTheFront(t *testing.T) {
	b := build(t, compile.Spec{Gate: "x1^3", Ideal: true, Pins: []compile.PinSpec{{Part: "HD2", X: "2025 mm", Y: "175 mm"}}})
	if b.Layout.Board.MarginMM != 0 || !found(b, "table-edge") {
		t.Errorf("a margin of %g mm, and %v", b.Layout.Board.MarginMM, b.Findings)
	}
}
