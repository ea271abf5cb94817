package bom

import (
	"fmt"

	"benchgen/components"
	"benchgen/internal/hardware/drive"
	"benchgen/internal/hardware/parts"
	"benchgen/internal/result"
	"benchgen/netlist"
	"benchgen/netlist/internal/experiment"
)

// addEnds counts what prepares the inputs and reads the outputs. A layout has placed each output's homodyne and modulator,
// and has given each input its port of the laser's splitters.
func (t *tally) addEnds() {
	const cordM, steeringMirrors = 3, 2
	e := t.bench.Experiment
	if e == nil {
		return
	}
	for _, in := range e.Inputs {
		t.add(in.Component, parts.InputCarvers, parts.Carver)
		t.add(in.Component, cordM, parts.FeedFibre)
		t.mounted(in.Component, 1, parts.Collimator)
		t.mounted(in.Component, steeringMirrors, parts.Mirror)
	}
	for _, out := range e.Outputs {
		t.add(out.Component, 1, parts.Filter, parts.FeedDriver, parts.BalanceTrim)
		t.addSetting(&netlist.Component{ID: out.Component, Kind: components.ReadsQuadrature.Kind()}, "theta")
		t.addChannel(result.Channel{Kind: result.RecordChannel, Component: out.Component, Signal: drive.Reading})
	}
	for i := range t.bench.Netlist.Components {
		if c := &t.bench.Netlist.Components[i]; c.Kind.Is(components.ReadsQuadrature) {
			t.add(c.ID, 1, parts.Filter, parts.BalanceTrim)
			t.addChannel(result.Channel{Kind: result.RecordChannel, Component: c.ID, Signal: "outcome"})
		}
	}
}

// inputsMW is what the inputs' carvers draw from the laser.
func (t *tally) inputsMW() (mw float64) {
	for i := 0; t.bench.Experiment != nil && i < len(t.bench.Experiment.Inputs); i++ {
		mw += t.bench.Experiment.Inputs[i].LockMW / t.catalogue.InputPasses()
	}
	return mw
}

// addCues counts the sequencers and clocks for the instruments that have been counted, with their buffers, cables and computer.
func (t *tally) addCues() []result.Cue {
	const plugsForRun = 2
	units := map[parts.Role]int{}
	for _, role := range []parts.Role{parts.Controller, parts.Lock, parts.Recorder, parts.ProbeShifter} {
		units[role] = int(t.of(role).quantity)
	}
	cues, needed, runs := experiment.Cues(t.bench, units), map[parts.Role]int{}, 0.0
	for _, c := range cues {
		needed[c.Instrument] = max(needed[c.Instrument], c.Unit)
		runs += float64(len(c.Others))
		if len(c.Others) > 1 {
			t.add("", 1, parts.FanOut)
			runs++
		}
	}
	if len(cues) > 0 {
		t.add("", 1, parts.Computer)
	}
	faster := ""
	if megahertz := experiment.SequencerMHz(t.bench.Hardware); len(cues) > 0 && megahertz > t.figure(parts.Sequencer, parts.Rate) && t.catalogue.Part(parts.Sequencer).Figures[parts.Rate].Grade != parts.Lab {
		faster = fmt.Sprintf("with edges placed to within %.2g ns", 1e3/megahertz)
	}
	t.addRated("", float64(needed[parts.Sequencer]), item{parts.Sequencer, faster})
	t.add("", float64(needed[parts.MasterClock]), parts.MasterClock)
	t.add("", runs*t.catalogue.Part(parts.Cable).Value(parts.Length)/1000, parts.Cable)
	t.add("", plugsForRun*runs, parts.Plug)
	return cues
}

// parking says what a driver has to do during the locks' turn.
func (t *tally) parking() string {
	if t.bench.Locks == nil || len(t.bench.Locks.Parked) == 0 && !t.bench.Locks.Presets {
		return ""
	}
	return "a logic input switches it to a preset voltage"
}
