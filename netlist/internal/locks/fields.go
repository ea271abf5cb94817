package locks

import (
	"math"
	"math/cmplx"

	"benchgen/components"
	"benchgen/internal/ancilla/inline"
	"benchgen/internal/hardware/parts"
	"benchgen/internal/input/units"
	"benchgen/internal/result"
)

// usualCordM is the length of a probe's patch cord on a bench that has no layout.
const usualCordM = 1

// spectrum holds the amplitude of each line, in the root of mW.
type spectrum [2 * mostTones]complex128

func power(a complex128) float64 { return real(a)*real(a) + imag(a)*imag(a) }

func (s *spectrum) power() (mw float64) {
	for _, a := range s {
		mw += power(a)
	}
	return mw
}

// idler is the amplitude that a pump makes at minus a probe's tone, over the probe's own. It squeezes x, so it is negative.
func (e *element) idler(h *parts.Hardware) float64 {
	const (
		assumedGainDB = 10 // of a source that is not designed, or is ideal
		mostGainDB    = 20
	)
	if !e.pumped() {
		return 0
	}
	gainDB := min((e.SqueezingDB+max(e.SqueezingDB, e.AntisqueezingDB))/2, mostGainDB)
	if gainDB == 0 {
		gainDB = assumedGainDB
	}
	if curve, rated := h.PumpCurve(); inline.Owner(e.Component) != "" && rated > 0 && curve.ScaleMW > 0 { // its carver turns a weak pump up
		gainDB = max(gainDB, curve.Squeeze(h.LeastLockPumpMW())*20/math.Ln10)
	}
	return -units.Significant(math.Tanh(gainDB*math.Ln10/20), digits)
}

// shine lists the probes, and finds their light on every wire with all locks closed. Only an input's takes its angle.
func (p *planner) shine(probes []Launch, anglesDeg []float64, groups [][]*element) {
	p.plan.Probes = nil
	p.darken()
	for i, w := range p.probed() {
		probe, tone := result.Probe{At: w.origin, Idler: w.from.idler(p.bench.Hardware), PowerMW: probes[i].PowerMW, FibreM: usualCordM}, probes[i].Tone
		probe.At.Label = p.table.start(w)
		// The layout has shared the probes out, perhaps before the splitters had their last angles.
		if cord := p.table.cords[port{probe.At.Label, probe.At.Beam}]; cord != nil {
			tone, probe.FibreM = cord.Tone-1, units.Significant(cord.Legs[0].LengthMM/1000, digits)
			passes := p.figure(parts.ProbeLaunch, parts.Efficiency)
			if cord.From != p.table.bank {
				passes = p.bench.Hardware.Catalogue.InputPasses()
			}
			probe.PowerMW = units.Significant(cord.PowerMW*passes, digits)
		}
		if !w.from.pumped() {
			probe.PhaseDeg, probe.OpenPort = anglesDeg[i], w.from.probedPort
		}
		p.launch(w, tone, cmplx.Rect(1, probe.PhaseDeg*math.Pi/180), probe)
	}
	const mostKept = 0.999 // a splitter that is stated to lose nothing must still let the beam in
	kept := min(p.figure(parts.DisplacementSplitter, parts.Efficiency), mostKept)
	for _, e := range p.elements {
		if e.effect != components.Displaces {
			continue
		}
		e.matrix = rotation(-math.Acos(math.Sqrt(kept)), 1)
		for _, axis := range parts.DisplacedAxes(e.Component) {
			direction := complex128(1)
			if axis == "dp" {
				direction = 1i
			}
			p.launch(e.in[1], p.axes[axis], direction, result.Probe{
				At: result.LockPoint{Component: e.ID, Beam: axis, Label: p.table.head(e.ID)}, Idler: 1,
				PowerMW: p.bench.Hardware.DisplacementProbeMW(e.Component, axis),
			})
		}
	}
	for _, group := range groups {
		p.settle(group, func(w *wire) *spectrum { return &w.field }, nil)
	}
	p.plan.Parked = p.parked
}

// darken gives every wire its light, which is none as yet.
func (g *graph) darken() {
	for _, e := range g.elements {
		for _, w := range e.out {
			w.probeLight = &probeLight{}
		}
		if e.effect == components.Displaces {
			e.in[1].probeLight = &probeLight{}
		}
	}
}

func (p *planner) launch(w *wire, tone int, direction complex128, probe result.Probe) {
	probe.ToneMHz = p.megahertz(p.steps[tone])
	upper := direction * amplitude(probe.PowerMW/(1+probe.Idler*probe.Idler))
	w.field[2*tone], w.field[2*tone+1] = upper, upper*complex(probe.Idler, 0)
	p.plan.Probes = append(p.plan.Probes, probe)
}

// arriving is light where its wire ends.
func (t *tones) arriving(w *wire, s spectrum) spectrum {
	for line := range t.lines() {
		s[line] *= w.gain
		if w.delayNS > 0 {
			s[line] *= cmplx.Rect(1, -2*math.Pi*float64(t.lineSteps(line))*t.stepMHz*w.delayNS/1000)
		}
	}
	return s
}

// pass takes light through an element, and returns the power of the change at its outputs. A phase that is moved adds its derivative.
func (t *tones) pass(e *element, of func(*wire) *spectrum, moved *phase) (change float64) {
	if len(e.in) == 0 || len(e.out) == 0 {
		return 0
	}
	var in [2]spectrum
	for port, w := range e.in {
		s := *of(w)
		if moved != nil && moved.moves == w {
			for line := range t.lines() {
				if moved.axis == "" || t.axes[moved.axis] == line/2 {
					s[line] += 1i * w.field[line]
				}
			}
		}
		in[port] = t.arriving(w, s)
	}
	for k, w := range e.out {
		out := of(w)
		for line := range t.lines() {
			a := e.matrix[k][0]*in[0][line] + e.matrix[k][1]*in[1][line]
			change, out[line] = change+power(a-out[line]), a
		}
	}
	return change
}

// looped reports whether a group is a loop. Only a Mach-Zehnder, which is two elements, can close one.
func looped(group []*element) bool { return len(group) > 1 }

// settle sends light through a group, and round a loop until it is steady.
func (t *tones) settle(group []*element, of func(*wire) *spectrum, moved *phase) {
	const mostTrips, steady = 5000, 1e-18
	most := 0.0
	for range mostTrips {
		change := 0.0
		for _, e := range group {
			change += t.pass(e, of, moved)
		}
		most = max(most, change)
		if !looped(group) || change <= steady*most {
			return
		}
	}
}
