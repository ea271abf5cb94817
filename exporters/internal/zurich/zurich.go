// Package zurich writes a bench's fixed settings as waveforms and sequencer programs for Zurich Instruments HDAWGs.
package zurich

import (
	"bytes"
	"cmp"
	_ "embed"
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"text/template"

	"benchgen/exporters/internal/csvfile"
	"benchgen/exporters/internal/rig"
	"benchgen/internal/builtdir"
	"benchgen/internal/diag"
	"benchgen/internal/limits"
	"benchgen/internal/result"
)

const outputsPerInstrument, outputsPerCore = 8, 2

//go:embed core.seqc.tmpl
var programText string

// Quoted text cannot end a comment's line.
var program = template.Must(template.New("core").Funcs(template.FuncMap{"text": strconv.QuoteToASCII}).Parse(programText))

//go:embed readme.md.tmpl
var readmeText string

var readme = template.Must(template.New("readme").Parse(readmeText))

// Options may be left zero.
type Options struct {
	FullScaleV float64 // what a sample of 1 gives at a driver's input
	RateMHz    float64
	// A setting must leave LeadNS before its light, by a cable of CableM.
	LeadNS, CableM float64
}

// wave is one output of a core.
type wave struct {
	rig.Output
	File    string
	Channel int   // within the core, from 1
	Marker  []run // nil where nothing is fed forward
}

// run is a stretch of a marker.
type run struct{ Samples, Level int }

// Files returns a waveform for each output, a program for each core, and the table of outputs.
func Files(r *rig.Rig, opt Options) (builtdir.Files, []string, error) {
	kind, fullScale := result.DAC, cmp.Or(opt.FullScaleV, 1)
	ranges, err := rangesFor(fullScale)
	if err != nil {
		return nil, nil, err
	}
	if r.Schedule == nil {
		kind = result.BiasChannel
	}
	lines := r.On(kind)
	if len(lines) == 0 {
		return nil, nil, diag.New("this bench has no fixed setting for a waveform generator to play").
			Fix("export c, lut or qua for settings that are fed forward; a loop bench (for a gate, --arch loop) has a schedule of fixed ones")
	}
	c, err := newClock(r.Schedule, opt.RateMHz)
	if err != nil {
		return nil, nil, err
	}
	if len(lines) > limits.ExportedDevices || len(lines)*c.samples() > limits.WaveformSamples {
		return nil, nil, diag.New("%d waveforms of %d samples are over the limit of %d waveforms or %d samples in all",
			len(lines), c.samples(), limits.ExportedDevices, limits.WaveformSamples).Fix("give a lower --rate, or use benchgen export qcodes for settings that never change")
	}
	outputs, notes, err := r.Outputs(lines, fullScale, fullScale)
	if err != nil {
		return nil, nil, err
	}
	files, cores := builtdir.Files{}, map[string][]wave{}
	var listed, marked []map[string]any
	wiring := result.Table{Columns: result.Named("Component", "Signal", "Kind", "Channel", "HDAWG", "Output", "Program", "Waveform", "Calibration",
		"Driver gain", "Gain is", "Full scale at the instrument (V)", "Full scale at the device (V)", "Sample clock (Hz)",
		"Range into 50 ohm (V)", "Amplitude into 50 ohm", "Range into high impedance (V)", "Amplitude into high impedance", "Lag (samples)")}
	for _, out := range outputs {
		instrument, port := out.Port(outputsPerInstrument)
		core := fmt.Sprintf("hdawg%d_core%d.seqc", instrument, (port-1)/outputsPerCore+1)
		lag := c.lag(r.Schedule, out.Device)
		w := wave{Output: out, File: "wave_" + out.Name, Channel: (port-1)%outputsPerCore + 1, Marker: marker(out.Slots, c, lag)}
		if cores[core] == nil {
			listed = append(listed, map[string]any{"File": core, "Index": (port - 1) / outputsPerCore})
		}
		if w.Marker != nil {
			marked = append(marked, map[string]any{"Instrument": instrument, "Port": port, "Node": port - 1, "Name": out.Name, "Source": fmt.Sprintf("output%d_marker0", w.Channel-1)})
		}
		files[w.File+".csv"], cores[core] = samples(out.Slots, c, lag, out.Gain*fullScale), append(cores[core], w)
		origin := "stated"
		if out.DriverGain == 0 {
			origin = "assumed"
		}
		wiring.Rows = append(wiring.Rows, []any{out.Device, out.Quantity, string(kind), out.Channel.Index, instrument, port, core, w.File + ".csv",
			out.State(), out.Gain, origin, fullScale, out.Gain * fullScale, c.RateMHz * 1e6,
			ranges.matched.volts, ranges.matched.amplitude, ranges.open.volts, ranges.open.amplitude, lag})
	}
	for _, core := range slices.Sorted(maps.Keys(cores)) {
		var text bytes.Buffer
		if err := program.Execute(&text, map[string]any{"Rig": r, "Clock": c, "Waves": cores[core], "FullScale": fullScale, "Ranges": ranges, "Plays": plays(r.Schedule, c)}); err != nil {
			return nil, nil, err
		}
		files[core] = text.Bytes()
	}
	var text bytes.Buffer
	if err := readme.Execute(&text, map[string]any{"Rig": r, "Clock": c, "Cores": listed, "Marked": marked, "LeadNS": opt.LeadNS, "CableM": opt.CableM}); err != nil {
		return nil, nil, err
	}
	files["README.md"], files["outputs.csv"] = text.Bytes(), csvfile.Encode(wiring)
	notes = append(notes, fmt.Sprintf("Set the sample clock to %.12g MHz, and each output so that a sample of 1 gives %g V: %v. outputs.csv lists them, and README.md says how to compile, trigger and route the markers.", c.RateMHz, fullScale, ranges))
	if keys := rig.Keys(r.On(result.BiasChannel), func(*rig.Line) bool { return kind == result.DAC }); keys != "" {
		notes = append(notes, "These stay on the bias source: "+keys+".")
	}
	return files, notes, nil
}

// samples has a row for each sample. The decimal point matters: the compiler takes whole numbers for marker bits.
func samples(slots []rig.Slot, c clock, lag int, fullDrive float64) []byte {
	var text []byte
	for tick, count := range c.stretches(lag) {
		row := fmt.Appendf(nil, "%.8f\n", slots[tick%len(slots)].Drive/fullDrive)
		text = append(text, bytes.Repeat(row, count)...)
	}
	return text
}

// marker is high in the ticks that belong to the controller.
func marker(slots []rig.Slot, c clock, lag int) []run {
	if !slices.ContainsFunc(slots, func(s rig.Slot) bool { return s.Key != "" }) {
		return nil
	}
	var runs []run
	for tick, count := range c.stretches(lag) {
		level := 0
		if slots[tick%len(slots)].Key != "" {
			level = 1
		}
		if len(runs) == 0 || runs[len(runs)-1].Level != level {
			runs = append(runs, run{Level: level})
		}
		runs[len(runs)-1].Samples += count
	}
	return runs
}

// plays is how often the waveforms repeat to see out the last shot of a lock cycle.
func plays(s *result.Schedule, c clock) int {
	if s == nil {
		return 0
	}
	ticks := max(s.Duty.Shots-1, 0)*s.PeriodTicks + s.Ticks
	lagNS := 0.0
	for _, d := range s.Devices {
		lagNS = max(lagNS, d.LagNS)
	}
	ticks += int(math.Ceil(lagNS / s.TickNS))
	return (ticks + c.Ticks - 1) / c.Ticks
}
