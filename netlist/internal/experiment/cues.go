package experiment

import (
	"fmt"
	"slices"
	"strings"

	"benchgen/components"
	"benchgen/internal/ancilla/inline"
	"benchgen/internal/hardware/drive"
	"benchgen/internal/hardware/parts"
	"benchgen/internal/result"
)

// cueList deals lines out to the ports of the sequencers and clocks.
type cueList struct {
	bench *result.Bench
	units map[parts.Role]int
	cues  []result.Cue
	used  map[portKind]int
}

type portKind struct {
	instrument parts.Role
	input      bool
}

// Cues lists the lines of the sequencer and the master clock, for a bench that has so many of each board and shifter.
func Cues(b *result.Bench, units map[parts.Role]int) []result.Cue {
	if b.Experiment == nil || b.Light == nil {
		return nil
	}
	l := &cueList{bench: b, units: units, used: map[portKind]int{}}
	l.addShots()
	l.addHeralds()
	l.addLockCycle()
	if len(l.cues) > 0 {
		l.addClocks()
	}
	return l.cues
}

func (l *cueList) add(c result.Cue) {
	kind, key := portKind{c.Instrument, c.Input}, parts.Outputs
	if c.Input {
		key = parts.Inputs
	}
	ports := int(l.bench.Hardware.Catalogue.Part(c.Instrument).Value(key))
	c.Unit, c.Port = l.used[kind]/ports+1, l.used[kind]%ports+1
	l.used[kind]++
	l.cues = append(l.cues, c)
}

// each gives every load a line of its own, whose delay can be trimmed.
func (l *cueList) each(instrument parts.Role, signal, when string, loads ...string) {
	for _, load := range loads {
		l.add(result.Cue{Instrument: instrument, Signal: signal, Others: []string{load}, When: when})
	}
}

// shared gives loads whose timing is not critical one line for each fan-out buffer that they fill.
func (l *cueList) shared(signal, when string, loads []string) {
	outputs := int(l.bench.Hardware.Catalogue.Part(parts.FanOut).Value(parts.Outputs))
	for some := range slices.Chunk(loads, max(1, outputs)) {
		l.add(result.Cue{Instrument: parts.Sequencer, Signal: signal, Others: some, When: when})
	}
}

func (l *cueList) boards(role parts.Role) (names []string) {
	for unit := range l.units[role] {
		names = append(names, fmt.Sprint(role, " ", unit+1))
	}
	return names
}

func beamCarver(b result.SizedBeam) string { return b.Component + " " + b.Quantity + " carver" }

func inputCarvers(in result.PreparedInput) string { return in.Component + " carvers" }

// carvers names those of the beams and of the inputs.
func (l *cueList) carvers() (names []string) {
	for _, b := range l.bench.Light.Beams {
		names = append(names, beamCarver(b))
	}
	for _, in := range l.bench.Experiment.Inputs {
		names = append(names, inputCarvers(in))
	}
	return names
}

func at(times ...float64) string {
	const most = 4
	var texts []string
	for _, ns := range times[:min(most, len(times))] {
		texts = append(texts, fmt.Sprintf("%g", ns))
	}
	if len(times) > most {
		return fmt.Sprintf("at %s ns, and %d more", strings.Join(texts, ", "), len(times)-most)
	}
	return "at " + strings.Join(texts, ", ") + " ns"
}

// addShots starts each pulse. A displacement outside a source is steady during the shots, and needs no line.
func (l *cueList) addShots() {
	e := l.bench.Experiment
	l.each(parts.Sequencer, "trigger", "once in each shot", l.boards(parts.Controller)...)
	for _, in := range e.Inputs {
		l.each(parts.Sequencer, "pulse", at(in.EmitNS...), inputCarvers(in))
	}
	firings, owners := map[string][]float64{}, map[string]string{}
	for _, h := range e.Heralds {
		firings[h.Source] = append(firings[h.Source], h.EmitNS)
	}
	for _, s := range inline.Sources(l.bench.Flow()) {
		for _, part := range s.Netlist.Components {
			owners[part.ID] = s.ID
		}
	}
	for _, b := range l.bench.Light.Beams {
		if times := firings[owners[b.Component]]; times != nil {
			signal := "pulse"
			if b.Quantity == drive.Pump {
				signal = "pump pulse"
			}
			l.each(parts.Sequencer, signal, "to leave "+owners[b.Component]+" "+at(times...), beamCarver(b))
		}
	}
}

// addHeralds gates each counter, joins those of a source for the controller, and all of a shot for the recorder.
func (l *cueList) addHeralds() {
	e := l.bench.Experiment
	ready := map[string][]float64{}
	var sources []result.Firing
	for _, h := range e.Heralds {
		if ready[h.Source] == nil {
			sources = append(sources, h)
		}
		ready[h.Source] = append(ready[h.Source], h.ReadyNS)
	}
	for _, h := range sources {
		m := l.bench.Light.Herald
		for _, counter := range h.Counters {
			l.add(result.Cue{
				Instrument: parts.Sequencer, Input: true, Signal: "right count", Others: []string{counter},
				When: fmt.Sprintf("gated from %g to %g ns after the pulse", m.OpensNS, m.ClosesNS),
			})
		}
		l.each(parts.Sequencer, "herald of "+h.Source, at(ready[h.Source]...), l.boards(parts.Controller)[:min(1, l.units[parts.Controller])]...)
	}
	when := at(e.TriggerNS)
	if len(sources) > 0 {
		when += ", if all heralded"
	}
	l.each(parts.Sequencer, "record", when, l.boards(parts.Recorder)...)
	var inputs []string
	for _, in := range e.Inputs {
		inputs = append(inputs, inputCarvers(in))
	}
	l.shared("next state", "at the start of the lock cycle", inputs)
}

func (l *cueList) addLockCycle() {
	plan := l.bench.Locks
	if len(plan.Locks) == 0 {
		return
	}
	during := func(holds func(result.CycleStep) bool) string {
		first := slices.IndexFunc(plan.Cycle, holds)
		last := first
		for last+1 < len(plan.Cycle) && holds(plan.Cycle[last+1]) {
			last++
		}
		return fmt.Sprintf("from %g to %g µs of the lock cycle", plan.Cycle[first].StartUS, plan.Cycle[last].EndUS)
	}
	lit := during(func(s result.CycleStep) bool { return s.Probes == "rising" || s.Probes == "on" || s.Servos != "hold" })
	turn := fmt.Sprintf("from 0 to %g µs of the lock cycle", plan.Cycle[len(plan.Cycle)-1].StartUS)
	var amplifiers, choppers, drivers []string
	if plan.Chopped {
		choppers = append(choppers, "probes' chopper")
	}
	counts := map[string]bool{}
	for _, d := range l.bench.Light.Detectors {
		counts[d.Component] = d.Counts
		if d.Counts {
			choppers = append(choppers, d.Component+" chopper")
		}
	}
	for i := range l.bench.Netlist.Components {
		switch c := &l.bench.Netlist.Components[i]; {
		case c.Kind.Is(components.ReadsQuadrature):
			amplifiers = append(amplifiers, c.ID+" amplifier")
		case plan.Presets && c.Kind.Is(components.MachZehnder):
			drivers = append(drivers, c.ID+" drivers")
		case plan.Presets && c.Kind.Is(components.Rotates):
			drivers = append(drivers, c.ID+" driver")
		}
	}
	for _, parked := range plan.Parked {
		drivers = append(drivers, parked.Component+" drivers")
	}
	for _, b := range l.bench.Light.Beams { // an open modulator lets its beam's probe through
		if b.Driven {
			drivers = append(drivers, b.Component+" "+b.Quantity+" driver")
		}
	}
	for _, out := range l.bench.Experiment.Outputs {
		amplifiers, drivers = append(amplifiers, out.Component+" amplifier"), append(drivers, out.Component+" driver")
	}
	l.shared("chopper phase", "at the start of the lock cycle", choppers)
	l.shared("low gain", turn, amplifiers)
	l.shared("park", turn, drivers)
	l.shared("probes on", lit, slices.Concat(l.boards(parts.ProbeShifter), l.carvers()))
	l.shared("tone reset", "once, with the first edge of track", slices.Concat(l.boards(parts.ProbeShifter), l.carvers()))
	l.shared("track", during(func(s result.CycleStep) bool { return s.Servos != "hold" }), l.boards(parts.Lock))
}

// addClocks keeps the pulses in step with the samples, and the locks' demodulators with the probes' tones.
func (l *cueList) addClocks() {
	for _, c := range l.cues {
		l.units[parts.Sequencer] = max(l.units[parts.Sequencer], c.Unit)
	}
	sampled := slices.Concat(l.boards(parts.Controller), l.boards(parts.Lock))
	referred := slices.Concat(l.boards(parts.Sequencer), l.boards(parts.Recorder), l.boards(parts.ProbeShifter), l.carvers())
	// Each further unit takes one port of an earlier one.
	if ports := int(l.bench.Hardware.Catalogue.Part(parts.MasterClock).Value(parts.Outputs)); ports > 1 {
		l.units[parts.MasterClock] = 1 + max(0, len(sampled)+len(referred)-2)/(ports-1)
		l.each(parts.MasterClock, "reference", "", l.boards(parts.MasterClock)[1:]...)
	}
	l.each(parts.MasterClock, "sample clock", "", sampled...)
	l.each(parts.MasterClock, "10 MHz", "", referred...)
}
