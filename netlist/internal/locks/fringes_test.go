package locks_test

import (
	"math"
	"math/cmplx"
	"testing"

	"benchgen/internal/result"
)

func fringeAt(f result.Fringe, radians float64) complex128 {
	return f.Mean.Complex() + f.Forward.Complex()*turn(radians) + f.Backward.Complex()*turn(-radians)
}

// beat is the complex amplitude of any beat at a lock's detector.
func (w *world) beat(lines map[float64]light, l result.Lock, megahertz float64) complex128 {
	l.BeatMHz, l.DemodDeg = megahertz, 0
	along := w.signal(lines, &l)
	l.DemodDeg = 90
	return complex(along, w.signal(lines, &l))
}

func TestFringesAreThoseOfAScan(t *testing.T) {
	for _, name := range []string{"heralded", "loop", "mesh"} {
		b := bench(t, name)
		w := newWorld(b)
		for i, l := range b.Locks.Locks {
			for _, radians := range []float64{0, 1, -2.2} {
				if l.Sensor.Dithered() || l.Mix != nil && radians != 0 {
					continue
				}
				w.move(i, radians)
				lines := w.probes()
				fringes := map[float64]result.Fringe{l.BeatMHz: l.Fringe}
				if l.Witness != nil {
					fringes[l.Witness.BeatMHz] = l.Witness.Fringe
				}
				for megahertz, f := range fringes {
					got, want := fringeAt(f, radians), w.beat(lines, l, megahertz)
					if cmplx.Abs(got-want) > 1e-5*l.CrestNW+2e-3*math.Abs(l.SlopeNW) || cmplx.Abs(want) > 1.01*l.CrestNW {
						t.Errorf("%s, %s at %g rad and %g MHz: planned %g, seen %g", name, result.LockName(i), radians, megahertz, got, want)
					}
				}
				w.move(i, -radians)
			}
		}
	}
}

// Only a source's own axis and an input's are a matter of convention.
func TestLightShowsEveryOtherPhaseOfTheCubicBench(t *testing.T) {
	inputs := 0
	for _, l := range bench(t, "heralded").Locks.Locks {
		if l.Witness == nil && !l.Sensor.Dithered() && l.Sensor != result.SenseSource {
			inputs++
		}
	}
	if inputs != 1 {
		t.Errorf("%d phases have no witness, where only the input's should have none", inputs)
	}
}

func TestStockBoardsCanRunThePlan(t *testing.T) {
	eachBench(t, func(t *testing.T, b *result.Bench) {
		taken, levels, boards := map[int]bool{}, map[int]bool{}, 0
		for _, l := range b.Locks.Locks {
			if word := l.BeatMHz / 125 * (1 << 32); word != math.Round(word) {
				t.Errorf("no synthesiser makes %v MHz", l.BeatMHz)
			}
			board := (l.Channel + 1) / 2
			if l.Channel < 1 || taken[l.Channel] || l.AtLevel() && levels[board] {
				t.Errorf("%+v cannot have its channel", l)
			}
			taken[l.Channel], boards = true, max(boards, board)
			if l.AtLevel() {
				levels[board] = true
			}
		}
		if least := max(len(levels), (len(taken)+1)/2); boards != least {
			t.Errorf("%d boards, where %d would do", boards, least)
		}
		for _, line := range b.BOM.Lines {
			if role := line.Roles[0]; (role == "lock" || role == "lock-gate") && line.Qty != float64(boards) {
				t.Errorf("%g of %s for %d boards", line.Qty, role, boards)
			}
		}
	})
}
