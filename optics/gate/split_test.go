package gate

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"
)

// diagonal is a gate that gives each Fock state a phase.
type diagonal struct {
	text   string
	points int
	phase  func(n []int) float64
}

func kerr(strength float64) diagonal {
	return diagonal{fmt.Sprintf("kerr(%v)", strength), 1024, func(n []int) float64 { return strength * float64(n[0]*n[0]) }}
}

func crossKerr(strength float64) diagonal {
	return diagonal{fmt.Sprintf("cross-kerr(%v)", strength), 64, func(n []int) float64 { return strength * float64(n[0]*n[1]) }}
}

// check returns the true error of a splitting, and requires the reported one to lie a little above it.
func (d diagonal) check(t *testing.T, opt Options) (float64, *Approximation) {
	t.Helper()
	seq := mustParse(t, d.text, opt)
	a := seq.Approximation
	actual := newLine(d.points).distance(seq, a.Cutoff, d.phase)
	if holds := a.Known && actual <= a.Error && a.Error < 1.6*actual; !holds {
		t.Errorf("%s: %v, but the error is %g", d.text, a, actual)
	}
	if a.Gates != strings.Count(shape(seq), "V") {
		t.Errorf("%s: %v, but the steps are %s", d.text, a, shape(seq))
	}
	return actual, a
}

func TestConvergenceAtTheStatedOrder(t *testing.T) {
	// Each term of cross-Kerr is a quadrature gate, so both methods give it the same steps.
	for method, gates := range map[string][]diagonal{"rotated": {kerr(0.05)}, "commutator": {kerr(0.05), crossKerr(0.2)}} {
		for _, d := range gates {
			for _, order := range []int{1, 2, 4} {
				steps := 8 / order
				coarse, _ := d.check(t, Options{Method: method, Order: order, Steps: steps})
				fine, _ := d.check(t, Options{Method: method, Order: order, Steps: 2 * steps})
				if measured := math.Log2(coarse / fine); math.Abs(measured-float64(order)) > 0.07*float64(order) {
					t.Errorf("%s by %s of order %d converges at order %.2f", d.text, method, order, measured)
				}
			}
		}
	}
}

func TestAskedErrorIsMetWithNoStepToSpare(t *testing.T) {
	mixed := diagonal{"kerr(0.02)[1] + cross-kerr(-0.1) + 0.5n2", 64, func(n []int) float64 {
		return 0.02*float64(n[0]*n[0]) - 0.1*float64(n[0]*n[1]) + 0.5*float64(n[1])
	}}
	for _, c := range []struct {
		diagonal
		opt Options
	}{
		{kerr(0.05), Options{Error: 1e-3, Cutoff: 5}}, {kerr(1), Options{Error: 0.05}}, {kerr(-0.1), Options{Error: 1e-6, Cutoff: 1}},
		{kerr(0.05), Options{Error: 1e-2, Method: "commutator"}}, {kerr(0.01), Options{Error: 0.0123, Cutoff: 20}},
		{crossKerr(0.5), Options{Error: 0.01, Cutoff: 3}}, {mixed, Options{Error: 1e-3}},
	} {
		_, a := c.check(t, c.opt)
		if a.Error > c.opt.Error {
			t.Errorf("%s: %v misses %g", c.text, a, c.opt.Error)
		}
		fewer := mustParse(t, c.text, Options{Method: a.Method, Order: a.Order, Steps: max(1, a.Steps-1), Cutoff: a.Cutoff}).Approximation
		if a.Steps > 1 && fewer.Error < 0.9*c.opt.Error {
			t.Errorf("%s: %v, but %v would do", c.text, a, fewer)
		}
	}
}

func TestARivalThatNeverSettlesIsCutShort(t *testing.T) {
	c, err := read("kerr(5)", Options{})
	if err != nil {
		t.Fatal(err)
	}
	s := newSplitting(c.segments, defaultCutoff, c.work)
	if best := s.reach(s.recipes(c.options), defaultError); best == nil || best.Error > defaultError || s.work > workLimit/10 {
		t.Errorf("%g of the work is left to rivals, or there is no answer", s.work)
	}
}

func TestALargeErrorIsReportedToo(t *testing.T) {
	for _, d := range []diagonal{kerr(0.3), kerr(5)} {
		seq := mustParse(t, d.text, Options{Steps: 1})
		if a, actual := seq.Approximation, newLine(4096).distance(seq, 2, d.phase); !a.Known || actual > a.Error || actual < 0.3 {
			t.Errorf("%s: %v, and the error is %g", d.text, a, actual)
		}
	}
}

func TestErrorOfModesThatNeverMeet(t *testing.T) {
	d := diagonal{"kerr(0.05)[1] + kerr(0.01)[2]", 64, func(n []int) float64 { return 0.05*float64(n[0]*n[0]) + 0.01*float64(n[1]*n[1]) }}
	d.check(t, Options{Steps: 2})
}

func TestErrorCountsWhatEarlierGatesDoToTheState(t *testing.T) {
	errorOf := func(text string) float64 { return mustParse(t, text, Options{Steps: 2}).Approximation.Error }
	alone, displaced, later := errorOf("kerr(0.05)"), errorOf("2x; kerr(0.05)"), errorOf("kerr(0.05); 2x; p^5")
	if displaced < 3*alone || later != alone {
		t.Errorf("alone %g, after a displacement %g, before other gates %g", alone, displaced, later)
	}
}

func TestDefaultsAreStated(t *testing.T) {
	for _, c := range []struct {
		text    string
		opt     Options
		known   bool
		assumed []string
	}{
		{"kerr(0.05)", Options{}, true, []string{"error = 0.01", "cutoff = 2"}},
		{"kerr(0.05)", Options{Error: 0.1, Cutoff: 3}, true, nil},
		{"bose-hubbard(0.1, 0.1)[1, 2, 3, 4, 5, 6]", Options{}, false, []string{"steps = 4"}},
		{"3x^3; kerr(0.05)", Options{Steps: 1}, false, nil},
	} {
		a := mustParse(t, c.text, c.opt).Approximation
		if a.Known != c.known || !slices.Equal(a.Assumed, c.assumed) || !a.Known && (a.Error != 2 || !strings.Contains(a.String(), "unknown")) {
			t.Errorf("%s gives %v, assuming %q", c.text, a, a.Assumed)
		}
	}
}

func TestCommutingNeighboursAreSplitAsOne(t *testing.T) {
	opt := Options{Steps: 2}
	if twice, once := mustParse(t, "kerr(0.02); kerr(0.03)", opt), mustParse(t, "kerr(0.05)", opt); twice.Approximation.String() != once.Approximation.String() {
		t.Errorf("%v differs from %v", twice.Approximation, once.Approximation)
	}
}

func TestTheDefaultIsTheCheaperMethod(t *testing.T) {
	for _, text := range []string{"kerr(0.05)", "cross-kerr(0.2)", "0.01{x^3, p}"} {
		alternatives, err := Compare(text, Options{})
		if err != nil || len(alternatives) != 2 || alternatives[0].Err != nil || alternatives[1].Err != nil {
			t.Fatal(alternatives, err)
		}
		least := min(alternatives[0].Sequence.Approximation.Gates, alternatives[1].Sequence.Approximation.Gates)
		if a := mustParse(t, text, Options{}).Approximation; a.Gates != least {
			t.Errorf("%s: %v, but %d gates will do", text, a, least)
		}
	}
	if alternatives, err := Compare("toffoli", Options{}); alternatives != nil || err != nil {
		t.Errorf("an exact gate has %v and %v", alternatives, err)
	}
}
