package layout

import (
	"strconv"

	"benchgen/internal/hardware/parts"
	"benchgen/internal/result"
	"benchgen/netlist/internal/locks"
)

// cordMW is a probe's power in its patch cord.
func (b *attempt) cordMW(p locks.Launch) float64 {
	return p.PowerMW / b.figure(parts.ProbeLaunch, parts.Efficiency)
}

// shiftedMW is what a probe takes from the laser, with the margin for the distribution. The shifter's drive trims that away.
func (b *attempt) shiftedMW(p locks.Launch) float64 {
	return b.cordMW(p) / b.figure(parts.ProbeShifter, parts.Efficiency) / b.figure(parts.Feed, parts.Efficiency)
}

// addProbes joins the bank to each source's collimators. At an input the cord ends in the port, for the lab's own source:
// only a probe that has come through that can tell the state's phase.
func (d *description) addProbes() {
	if d.bank == nil {
		return
	}
	laser := d.laser.outlet(socket{kind: result.BeamLO})
	d.layout.Beams = append(d.layout.Beams, d.patchCord(result.BeamSeed, laser, d.bank.inlet(0), d.probesMW))
	type output struct {
		component string
		port      int
	}
	links := make(map[output]*link, len(d.survey.Probes))
	for _, l := range d.links {
		if l.emission != nil {
			links[output{l.from.ID, l.from.skipped + l.fromPort}] = l
		}
	}
	for _, p := range d.survey.Probes {
		l := links[output{p.Component, p.Port}]
		end := plug{l.from.part, l.from.part.footprint.Center()}
		if end.part.inside != nil {
			end = end.part.inlet(l.fromPort)
		}
		cord := d.patchCord(result.BeamProbe, d.bank.outlet(socket{result.BeamProbe, p.Tone}), end, d.cordMW(p))
		cord.ToPort, cord.Tone = "out"+strconv.Itoa(p.Port+1), p.Tone+1
		d.layout.Beams = append(d.layout.Beams, cord)
	}
}
