package station

import (
	"math"
	"math/cmplx"
	"slices"
	"testing"

	"benchgen/components"
	"benchgen/netlist"
)

// loop is an input, a splitter whose first output comes back a bin later, and a homodyne.
func loop(t *testing.T) *Optics {
	o, err := newOptics(&netlist.Netlist{Components: []netlist.Component{
		{ID: "HD", Kind: components.Homodyne, In: []string{"out"}, Efficiency: 0.81},
		{ID: "DL", Kind: components.Delay, In: []string{"in loop"}, Out: []string{"back"}, Bins: 1, Efficiency: 0.64},
		{ID: "VBS", Kind: components.VBS, In: []string{"back", "in"}, Out: []string{"in loop", "out"}, Theta: 0.3, Efficiency: 1},
		{ID: "IN", Kind: components.Input, Out: []string{"in"}, Efficiency: 1},
	}})
	if err != nil {
		t.Fatal(err)
	}
	return o
}

func TestAPulseRingsDownALoop(t *testing.T) {
	o := loop(t)
	sin, cos := math.Sincos(0.3)
	for tick, want := range []float64{0.9 * cos, -0.9 * 0.8 * sin * sin, -0.9 * 0.64 * sin * sin * cos} {
		got := o.Send(o.Designed(), []Light{{Port{o.Index["IN"], 0}, 1}}, tick)[o.Index["HD"]]
		if cmplx.Abs(got-complex(want, 0)) > 1e-12 {
			t.Errorf("in bin %d the amplitude is %v, not %v", tick, got, want)
		}
	}
}

func TestAHomodyneReadsXAtAQuarterTurn(t *testing.T) {
	o := loop(t)
	elements := o.Designed()
	elements[o.Index["VBS"]].Angle, elements[o.Index["HD"]].Angle = 0, math.Pi/2
	if got := imag(o.Send(elements, []Light{{Port{o.Index["IN"], 0}, 2 + 5i}}, 0)[o.Index["HD"]]); math.Abs(got-1.8) > 1e-12 {
		t.Errorf("it reads %v", got)
	}
}

func TestALeakIsInQuadratureAndLosesNothing(t *testing.T) {
	e := Element{Efficiency: 1, Bar: 0.1, Cross: -0.2}
	if _, dark := e.mix(1, 0); cmplx.Abs(dark+0.2i) > 1e-12 {
		t.Errorf("the dark port has %v", dark)
	}
	e.Angle = 0.7
	if a, b := e.mix(0.6, 0.8i); math.Abs(math.Hypot(cmplx.Abs(a), cmplx.Abs(b))-1) > 1e-12 {
		t.Errorf("%v and %v leave", a, b)
	}
}

func TestOrdersGuardTheCounters(t *testing.T) {
	b := &Bench{controls: map[string]int{}}
	for _, c := range []Control{{Key: "probe", Role: Lights, Blinding: true}, {Key: "drive", Role: Drives}, {Key: "shutter", Role: Guards},
		{Key: "weak", Role: Lights}, {Key: "lo", Role: Lights, Sticky: true}} {
		b.add(c)
	}
	for _, c := range []struct {
		setup map[string]float64
		want  []Step
	}{
		{map[string]float64{"probe": 1, "drive": 2}, []Step{{"shutter", 0}, {"weak", 0}, {"drive", 2}, {"probe", 1}}},
		{map[string]float64{"shutter": 1, "weak": 0.1}, []Step{{"probe", 0}, {"drive", 0}, {"weak", 0.1}, {"shutter", 1}}},
	} {
		if order, err := b.Order(Sweep{Setup: c.setup}); err != nil || !slices.Equal(order.Steps, c.want) {
			t.Errorf("%v gives %v, %v", c.setup, order, err)
		}
	}
	for _, refused := range []Sweep{
		{Setup: map[string]float64{"shutter": 1, "probe": 1}},
		{Setup: map[string]float64{"shutter": 1}, Vary: []string{"probe"}, Points: [][]float64{{0}, {1}}},
		{Setup: map[string]float64{"misspelt": 1}},
	} {
		if _, err := b.Order(refused); err == nil {
			t.Errorf("%v passes", refused)
		}
	}
}
