package classical_test

import (
	"math"
	"slices"
	"strings"
	"sync"
	"testing"

	"benchgen/internal/hardware/parts"
	"benchgen/internal/result"
	"benchgen/netlist/compile"
	"benchgen/netlist/internal/bom"
	"benchgen/netlist/internal/classical"
	"benchgen/netlist/internal/experiment"
	"benchgen/netlist/internal/locks"
	"benchgen/netlist/internal/summary"
	"benchgen/netlist/internal/task"
	"benchgen/netlist/results"
	"benchgen/optics/gate"
)

const cubicGate = "0.1*x^3"

var buildCubic = sync.OnceValues(func() (*compile.Bench, error) { return compile.Build(compile.Spec{Gate: cubicGate}) })

func cubic(t *testing.T) *result.Bench {
	t.Helper()
	b, err := buildCubic()
	if err != nil {
		t.Fatal(err)
	}
	return result.Of(b)
}

// withParts holds the cubic bench, as it was designed and rated, to the rules with other parts.
func withParts(t *testing.T, lab string, change func(*result.Bench)) *result.Bench {
	t.Helper()
	b, noise, heralding := *cubic(t), *cubic(t).Noise, *cubic(t).Noise.Heralding
	heralding.Sources = slices.Clone(heralding.Sources)
	b.Netlist, b.Hardware, b.Noise, noise.Heralding = b.Netlist.Clone(), classical.HardwareWith(t, lab), &noise, &heralding
	if err := classical.Dress(b.Netlist, nil, b.Hardware); err != nil {
		t.Fatal(err)
	}
	if change != nil {
		change(&b)
	}
	b.Locks = locks.Of(&b)
	b.Experiment = experiment.Of(&b)
	var err error
	if b.Light, err = classical.Of(&b, [][]float64{{0, 4.5}, {0, -4.5}}); err != nil {
		t.Fatal(err)
	}
	b.BOM = bom.Of(&b, 0)
	b.Findings = slices.Concat(locks.Findings(b.Locks, b.Hardware.Catalogue), classical.Findings(&b), experiment.Findings(&b))
	job, err := task.Gate(cubicGate, gate.Options{})
	if err != nil {
		t.Fatal(err)
	}
	summary.Explain(&b, &job.Target, b.Noise)
	return &b
}

func TestEachRuleWithholdsTheYes(t *testing.T) {
	if b := withParts(t, "", nil); len(b.Findings) > 0 || b.Noise.Answer.Verdict != results.Advantage {
		t.Fatalf("the default parts give %s, with %+v", b.Noise.Answer.Verdict, b.Findings)
	}
	displaceIntoDetector := func(b *result.Bench) {
		for i := range b.Netlist.Components {
			if c := &b.Netlist.Components[i]; c.ID == "DSP1" {
				c.Dx = 200
			}
		}
	}
	withoutChecks := func(b *result.Bench) {
		layout := *b.Layout
		layout.Beams = slices.DeleteFunc(slices.Clone(layout.Beams), func(beam result.Beam) bool { return beam.Kind == result.BeamCheck })
		b.Layout = &layout
	}
	for _, c := range []struct {
		rule, lab, says string
		change          func(*result.Bench)
	}{
		{rule: "lock-range", lab: "[part.detector-amplifier]\nlock_gain = 130000", says: "on amplifiers of ±1 V"},
		{rule: "lock-range", lab: "[part.photodiode]\nsaturation = '2 mW'", says: "linear only to 2 mW"},
		{rule: "lock-range", lab: "[part.shutter]\nextinction = '60 dB'", says: "latches"},
		{rule: "lock-signal", lab: "[part.lock-detector]\nsaturation = '0.00000001 mW'", says: "too weak a signal"},
		{rule: "shot-range", change: displaceIntoDetector, says: "displaced and stray light"},
		{rule: "stray-light", lab: "[part.dichroic]\nextinction = '30 dB'", says: "pump light"},
		{rule: "stray-light", lab: "[part.probe-shifter]\nextinction = '5 dB'", says: "the probes leave"},
		{rule: "drive-range", lab: "[part.displacement]\nper_volt = 1", says: "beyond the 3.466"},
		{rule: "drive-range", lab: "[part.displacement]\npower = '0.000003 mW'", says: "beyond the 3.8"},
		{rule: "displacement-leak", lab: "[part.displacement]\nper_volt = 40", says: "reaches 140"},
		{rule: "phase-noise", lab: "[part.laser]\nlinewidth = '10 MHz'", says: "45.4 deg"},
		{rule: "fibre-stroke", lab: "[part.stretcher]\nstroke = '4 um'", says: "up to 0.25 mm"},
		{rule: "herald-mode", lab: "[part.herald-filter]\nbandwidth = '5 THz'", says: "other resonances"},
		{rule: "herald-mode", lab: "[part.carver]\nrise = '100 ns'", says: "envelope"},
		{rule: "false-heralds", change: func(b *result.Bench) { b.Noise.Heralding.Sources[0].FalseShare = 0.4 }, says: "40 %"},
		{rule: "herald-delay", lab: "[part.recorder]\nmemory = '100 ns'", says: "reaches back only 100 ns"},
		{rule: "recorder", lab: "[part.recorder]\nrate = '25 MHz'", says: "of a pulse of 40 ns"},
		{rule: "sequencer", lab: "[part.sequencer]\nrate = '50 MHz'", says: "steps of 20 ns"},
		{rule: "sequencer", lab: "[part.sequencer]\noutputs = 8\nlimit = 1", says: "fill 2 sequencers"},
		{rule: "input-leak", lab: "[part.carver]\nextinction = '20 dB'", says: "should be vacuum"},
		{rule: "readout", change: withoutChecks, says: "nothing records"},
	} {
		b := withParts(t, c.lab, c.change)
		if !slices.ContainsFunc(b.Findings, func(f result.Finding) bool { return f.Rule == c.rule && strings.Contains(f.Message, c.says) }) {
			t.Errorf("%q breaks no rule %s with %q: %+v", c.lab, c.rule, c.says, b.Findings)
		}
		if got := b.Noise.Answer; got.Verdict != results.Conditional || !slices.Contains(got.Assumes, results.BrokenRule) {
			t.Errorf("%q breaks the rule %s, and the verdict is %s", c.lab, c.rule, got.Verdict)
		}
	}
}

func TestTheCubicBenchByHand(t *testing.T) {
	b := cubic(t)
	near := func(what string, got, want, tolerance float64) {
		t.Helper()
		if !(math.Abs(got/want-1) <= tolerance) {
			t.Errorf("%s is %g, want %g", what, got, want)
		}
	}
	at := func(id string) result.Exposure {
		return b.Light.Detectors[slices.IndexFunc(b.Light.Detectors, func(e result.Exposure) bool { return e.Component == id })]
	}
	// Half of the pump that passes 60 dB takes the kept arm, which loses a tenth.
	near("the pump at the output", at("OUT1").PumpMW, 660e-6*0.5*0.9, 0.02)
	// At 1.215 A/W, the difference of the diodes is twice the root of the two powers.
	near("the beat at HD1", at("HD1").LockV, 2*math.Sqrt(2.7*at("HD1").LockMW)*1.215e-3*b.Light.LockGain, 0.005)
	for _, e := range b.Light.Detectors {
		if e.LockV > 1/1.5 || !e.Counts && e.LockV < 0.2 {
			t.Errorf("%s beats at %g V of 1 V", e.Component, e.LockV)
		}
	}
	entries := b.Calibration.ByKey()
	for _, key := range []string{"DSP1.dp", "DSP101.dp"} {
		e := entries[key]
		command, err := e.Command(e.Needs[0])
		if share := math.Abs(command.Drive) / e.Max; err != nil || share < 0.2 || share > 0.8 {
			t.Errorf("%s takes %g of its range: %v", key, share, err)
		}
	}
	if entries["DSP101.dp_bias"] != nil || !entries["OUT1.reading"].OfOutput() || !entries["OUT1.theta"].Drivable() {
		t.Errorf("the calibration has %v", entries)
	}
	// 10 ns to the filter, the gate, 45 ns in the counter, 20 in the sequencer, and two cables of 3 m.
	near("the herald's delay", b.Netlist.Electronics.HeraldNS, 10+68.8+45+20+2*15.2, 0.01)
}

func TestTheOrderHasWhatTheLightNeeds(t *testing.T) {
	b, bought := cubic(t), map[parts.Role]float64{}
	for _, line := range b.BOM.Lines {
		bought[parts.Role(line.Roles[0])] += line.Qty
	}
	for role, want := range map[parts.Role]float64{
		parts.Carver:             2 + 2 + 2, // pumps, displacements, and the input's
		parts.AmplitudeModulator: 1, parts.LeakCanceller: 1, parts.FeedModulator: 2,
		parts.Spool: 2 + 3, parts.Stretcher: 2 + 3, parts.Recorder: 1, parts.Sequencer: 1, parts.MasterClock: 2,
		parts.BalanceTrim: 3, parts.Computer: 1, parts.FanOut: 6, // chopper phase, low gain, park, probes on, track and tone reset
	} {
		if bought[role] != want {
			t.Errorf("%g of %s, want %g", bought[role], role, want)
		}
	}
}
