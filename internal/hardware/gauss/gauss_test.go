package gauss

import (
	"math"
	"math/cmplx"
	"math/rand/v2"
	"testing"
)

const wavelength = 1550

func TestABeamIsRootTwoWiderAfterItsRayleighRange(t *testing.T) {
	m := Waist(1, wavelength)
	if math.Abs(m.RayleighMM-2026.83) > 0.01 || math.Abs(m.After(m.RayleighMM).RadiusMM(wavelength)-math.Sqrt2) > 1e-12 {
		t.Errorf("%+v", m)
	}
}

func TestALensTurnsAWaistAtOneFocusIntoOneAtTheOther(t *testing.T) {
	m := Waist(0.7, wavelength).After(100).Through(100).After(100)
	if want := wavelength * 1e-6 * 100 / (math.Pi * 0.7); math.Abs(m.PastWaistMM) > 1e-9 || math.Abs(m.WaistMM(wavelength)-want) > 1e-12 {
		t.Errorf("%+v", m)
	}
}

func TestOverlapAndClippingAreThoseOfTheFields(t *testing.T) {
	a, b := Waist(0.7, wavelength).After(400), Waist(0.5, wavelength).After(-300)
	project := func(a, b Mode, radiusMM float64) float64 {
		const steps = 20000
		k, sum := complex(2*math.Pi/(wavelength*1e-6), 0), 0i
		for i := range steps {
			r := complex((float64(i)+0.5)*radiusMM/steps, 0)
			sum += r * cmplx.Exp(-1i*k*r*r/(2*a.q())) * cmplx.Conj(cmplx.Exp(-1i*k*r*r/(2*b.q())))
		}
		return cmplx.Abs(sum) * radiusMM / steps
	}
	if want := math.Pow(project(a, b, 6), 2) / project(a, a, 6) / project(b, b, 6); math.Abs(Overlap(a, b)-want) > 1e-6 {
		t.Errorf("overlap %g, want %g", Overlap(a, b), want)
	}
	if want := math.Pow(project(a, a, 1)/project(a, a, 6), 2); math.Abs(Passed(a.RadiusMM(wavelength), 2)-want) > 1e-6 {
		t.Errorf("passed %g, want %g", Passed(a.RadiusMM(wavelength), 2), want)
	}
}

func TestStockLensesMatchOnAShortStretch(t *testing.T) {
	stock := Stock{Loss: 1e-3, PitchMM: 20, FocalsMM: []float64{
		2000, 1500, 1000, -1000, 750, -750, 500, -500, 400, -400, 300, -300, 250, -250, 200, -200, 175, 150, -150, 125, 100, -100, 75, -75, 60, 50, -50,
	}}
	rng, room := rand.New(rand.NewPCG(1, 2)), []Span{{85, 215}}
	beam := func() Mode { return Waist(0.6+0.2*rng.Float64(), wavelength).After(2000*rng.Float64() - 1000) }
	for range 1000 {
		train, goal := Train{Start: beam(), LengthMM: 300}, Goal{AtMM: 300, Mode: beam(), Enough: 0.999}
		train.Lenses = stock.Match(train.Start, goal, room)
		if overlap := Overlap(train.End(), goal.Mode); overlap < 0.99 {
			t.Errorf("%+v: %g", train, overlap)
		}
		for i, lens := range train.Lenses {
			if lens.AtMM < 85 || lens.AtMM > 215 || i > 0 && lens.AtMM < train.Lenses[i-1].AtMM+20 {
				t.Errorf("no room for %+v", train.Lenses)
			}
		}
	}
	if m := beam(); stock.Match(m, Goal{AtMM: 250, Mode: m.After(250), Enough: 0.999}, room) != nil {
		t.Error("a beam that matches gets a lens")
	}
}

// The ray is traced through the mirrors, and knows nothing of the circle.
func TestACellLeadsTheBeamFromHoleToHole(t *testing.T) {
	for passes := 5; passes < 200; passes += 2 {
		c := NewCell(passes, 900*float64(passes-1), 50)
		if got := float64(passes)*c.PassMM() - c.SpacingMM; math.Abs(got-900*float64(passes-1)) > 1e-6 {
			t.Errorf("%d passes take %g mm", passes, got)
		}
		at, slope := complex(c.Spot(0)), (complex(c.Spot(1))-complex(c.Spot(0)))/complex(c.SpacingMM, 0)
		for pass := 1; pass <= passes; pass++ {
			at += slope * complex(c.SpacingMM, 0)
			slope -= at * complex(2/c.CurvatureMM, 0)
			hole := complex(c.Spot(pass % 2 * passes))
			if cmplx.Abs(at-complex(c.Spot(pass))) > 1e-6 || pass < passes && cmplx.Abs(at-hole) < c.HoleMM()-1e-6 {
				t.Fatalf("%d passes: spot %d at %v", passes, pass, at)
			}
		}
		train := Train{c.Eigenmode(), float64(passes) * c.PassMM(), c.Reflections("", 0)}
		if cmplx.Abs(at+50) > 1e-6 || math.Abs(train.WidestMM(wavelength)-train.Start.RadiusMM(wavelength)) > 1e-9 {
			t.Errorf("%d passes: leaves at %v, up to %g mm wide", passes, at, train.WidestMM(wavelength))
		}
	}
}

func TestMatcherAnswersAlikeBeamsOnce(t *testing.T) {
	stock := Stock{FocalsMM: []float64{500, 300, 200, -200, 150, 100, -100, 75, -75}, Loss: 0.001, PitchMM: 32}
	goal, room := Goal{AtMM: 600, Mode: Waist(0.4, 1550), Enough: 0.997}, []Span{{0, 400}}
	var m Matcher
	for i := range 100 {
		start := Waist(0.7, 1550).After(float64(i) / 100)
		train := Train{Start: start, LengthMM: goal.AtMM, Lenses: m.Match(stock, start, goal, room)}
		if overlap := Overlap(train.End(), goal.Mode); overlap < 0.99 {
			t.Fatalf("%v gives %g", train.Lenses, overlap)
		}
	}
	if len(m.known) != 1 {
		t.Errorf("%d searches", len(m.known))
	}
}
