package locks

import (
	"math"
	"math/cmplx"

	"benchgen/components"
	"benchgen/internal/hardware/parts"
	"benchgen/internal/input/units"
	"benchgen/internal/result"
)

// crest is the power when all the lines are in phase, as they are once in each beat.
func (s *spectrum) crest() float64 {
	sum := 0.0
	for _, a := range s {
		if a != 0 {
			sum += cmplx.Abs(a)
		}
	}
	return sum * sum
}

// attenuationDB is that of the filter, in steps of 5 dB, that keeps a lock's detector linear.
func (s *sensing) attenuationDB(crestMW float64) float64 {
	const stepDB = 5
	if crestMW <= s.linearMW {
		return 0
	}
	return stepDB * math.Ceil(units.ToDB(s.linearMW/crestMW)/stepDB)
}

// listCrests gives the light at each detector and output, with all locks closed.
func (p *planner) listCrests() {
	for _, e := range p.elements {
		if len(e.in) > 0 && len(e.out) == 0 && e.effect != components.Absorbs {
			field := p.arriving(e.in[0], e.in[0].field)
			p.plan.Crests = append(p.plan.Crests, result.Crest{Component: e.ID, MW: units.Significant(field.crest(), digits)})
		}
	}
}

// readCavity dithers a cavity, and watches its reflection. The dip lies at the probes' mean frequency, and not at the laser's.
func (p *planner) readCavity(s *sensing, ph *phase) {
	at := ph.sites[0]
	field, detuning := at.wire.field, 0.0
	crestMW := field.crest()
	if at.wire.origin.Component == ph.Component { // a squeezer's own probe, which has no idler yet
		crestMW = field.power() / p.figure(parts.ProbeLaunch, parts.Efficiency)
		for line := 1; line < len(field); line += 2 {
			field[line] = 0
		}
	}
	for line := 0; line < p.lines() && field.power() > 0; line++ {
		detuning += float64(p.lineSteps(line)) * p.stepMHz * power(field[line]) / field.power()
	}
	const perKHz = 1e3
	ph.Detector, ph.Sensor, ph.BeatMHz = ph.Actuator, at.sensor, ditherSteps*p.stepMHz
	ph.DipMHz, ph.AttenuatorDB = math.Round(perKHz*detuning)/perKHz, s.attenuationDB(crestMW)
	ph.CrestNW, ph.CrowdingNW = units.Significant(nWPerMW*crestMW, 3), units.Significant(2*nWPerMW*crestMW/(ditherSteps*ditherSteps), 3)
	ph.LinewidthMHz, ph.Finesse = p.cavity(ph)
}

// cavity gives the full width and the finesse of the cavity that a lock holds.
func (p *planner) cavity(ph *phase) (linewidthMHz, finesse float64) {
	const usualFinesse, usualWidthMHz = 50, 20 // of a squeezer: the first follows from an output coupler of 12 %
	if ph.sites[0].wire.origin.Component == ph.Component {
		return p.bench.Hardware.Catalogue.Part(parts.Squeezer).ValueOr(parts.Bandwidth, usualWidthMHz), usualFinesse
	}
	mode := p.bench.Hardware.HeraldedMode()
	if mode.LinewidthMHz == 0 {
		return usualWidthMHz, p.figure(parts.HeraldFilter, parts.Finesse)
	}
	rangeMHz := mode.RangesMHz[1]
	if ph.Sensor == result.SenseFilter {
		rangeMHz = mode.RangesMHz[0]
	}
	return units.Significant(mode.LinewidthMHz, 3), units.Significant(rangeMHz/mode.LinewidthMHz, 3)
}
