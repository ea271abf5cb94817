package analysis

import (
	"math"
	"slices"

	"benchgen/internal/controller/program"
	"benchgen/internal/diag"
)

func hasWindow(l program.Law) bool { return l.Window != 0 && len(l.Outcomes) > 0 }

func (e *Experiment) postselects() bool { return e.program.Windowed() }

// gainOf turns a homodyne's readings into the units of its law's window.
func gainOf(p *program.Program, l program.Law) float64 {
	return math.Abs(p.Outcomes[l.Outcomes[0]].Gain)
}

// window is the widest that the controller has, in the units of the readings; or 0.
func (e *Experiment) window() (widest float64) {
	for i := range e.program.Outcomes {
		widest = max(widest, e.program.WindowOf(i))
	}
	return widest
}

// Rewindowed returns a post-selecting controller with another window, in the units of the readings. With 0 it stays as it is.
func Rewindowed(p *program.Program, window float64) (*program.Program, error) {
	const widest = 100
	switch {
	case window == 0:
		return p, nil
	case !(window > 0 && window <= widest):
		return nil, diag.New("no shots can be kept in a window of %g", window).Fix("give a half-width above 0 and up to %d, where the vacuum's variance is 1/2", widest)
	case !p.Windowed():
		return nil, diag.New("this bench keeps every shot, so it has no window to change").Fix("leave out --window")
	}
	p = p.Clone()
	for i, law := range p.Laws {
		if hasWindow(law) {
			p.Laws[i].Window = window * gainOf(p, law)
		}
	}
	return p, nil
}

// within reports whether the controller keeps a shot of these outcomes. It keeps none that lacks one.
func (e *Experiment) within(outcomes []float64) bool {
	for i, outcome := range outcomes {
		if window := e.program.WindowOf(i); window != 0 && !(math.Abs(outcome) <= window) {
			return false
		}
	}
	return true
}

// kept lists the shots of a record that lie in the window.
func (e *Experiment) kept(outcomes [][]float64) (shots []int, err error) {
	if i := slices.IndexFunc(outcomes, func(values []float64) bool { return values == nil }); i >= 0 {
		return nil, diag.New("the record has no outcomes of %s, which say what shots to keep", e.outcomes[i]).
			Fix("record them in a column of that name, as outcomes or, once the detector is calibrated, in volts")
	}
	own := make([]float64, len(outcomes))
	for shot := range outcomes[0] {
		for i, values := range outcomes {
			own[i] = values[shot]
		}
		if e.within(own) {
			shots = append(shots, shot)
		}
	}
	return shots, nil
}

func square(x float64) float64 { return x * x }
