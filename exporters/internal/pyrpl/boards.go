package pyrpl

import (
	"fmt"
	"math"
	"strconv"
	"strings"
)

// settings is a board's file in the making: pyrpl's modules, each with its attributes.
type settings struct{ strings.Builder }

// module takes names and values in turn.
func (s *settings) module(name, remark string, attributes ...any) {
	fmt.Fprintf(s, "%s:  # %s\n", name, remark)
	for i := 0; i < len(attributes); i += 2 {
		fmt.Fprintf(s, "  %s: %s\n", attributes[i], yamlValue(attributes[i+1]))
	}
}

// yamlValue quotes text, since off would be a truth value, and writes no exponents, which would make a number text.
func yamlValue(value any) string {
	switch v := value.(type) {
	case string:
		return strconv.Quote(v)
	case float64:
		return strconv.FormatFloat(v+0, 'f', -1, 64)
	case []float64:
		texts := make([]string, len(v))
		for i, number := range v {
			texts[i] = yamlValue(number)
		}
		return "[" + strings.Join(texts, ", ") + "]"
	}
	return fmt.Sprint(value)
}

func (s *settings) iq(name, remark, input, signal string, hertz, phase, factor, amplitude, filterHz float64) {
	s.module(name, remark, "input", input, "acbandwidth", 0, "frequency", hertz, "bandwidth", []float64{filterHz, filterHz}, "quadrature_factor", factor,
		"output_signal", signal, "gain", 0, "amplitude", amplitude, "phase", phase, "output_direct", "off", "modulation_at_2f", "off", "demodulation_at_2f", "off")
}

// pid is a pure integrator: a piezo's response is flat, and a proportional term would pass the other beats on. It is paused before all else.
func (s *settings) pid(name, remark, input, output string, gainHz, filterHz float64, differential bool) {
	const highestV = 1 - 1.0/(1<<13)
	s.module(name, remark, "pause_gains", "pi", "paused", true, "input", input, "output_direct", output, "setpoint", 0, "p", 0, "i", gainHz,
		"inputfilter", []float64{filterHz, filterHz, 0, 0}, "max_voltage", highestV, "min_voltage", -1, "differential_mode_enabled", differential)
}

// assignServos gives pid0, the only one that can follow a generator, to the lock at a level. It reports whether there is at most one.
func assignServos(board []*servo) bool {
	first := 0
	for i, s := range board {
		s.PID = "pid2"
		if s.AtLevel {
			first = i
		}
	}
	board[first].PID = "pid0"
	return len(board) == 1 || !board[1-first].AtLevel
}

// boardFile sets every module that reaches an output, so that nothing of an earlier use stays on.
func (r *rack) boardFile(number int, board []*servo) []byte {
	const playedShare = 0.995 // of a cycle, so that the generator is ready for the next edge
	var file settings
	fmt.Fprintf(&file, "# Lock board %d, as a configuration of pyrpl. Gains, levels and phases are nominal: lock.py measures them.\n", number)
	file.module("pyrpl", "its lockbox would take a servo over", "modules", []float64{})
	byModule, ditherHz := map[string]*servo{}, 0.0
	for _, s := range board {
		byModule[s.PID], byModule[s.IQ] = s, s
		if s.DitherGain > 0 {
			byModule[fmt.Sprint("pwm", s.Port-1)], ditherHz = s, s.BeatHz
		}
	}
	for _, name := range []string{"pid0", "pid2"} {
		switch s := byModule[name]; {
		case s == nil:
			file.pid(name, "unused", "off", "off", 0, 0, false)
		case s.IQ == "":
			file.pid(name, s.Name+", on the mean power", fmt.Sprint("in", s.Port), fmt.Sprint("out", s.Port), r.gainHz(s), r.filterHz, true)
		default:
			file.pid(name, s.Name, s.IQ, fmt.Sprint("out", s.Port), r.gainHz(s), 0, s.AtLevel)
		}
	}
	file.pid("pid1", "filters the set point of pid0 as its signal is filtered", "asg0", "off", 0, r.filterHz, false)
	file.module("asg0", "plays that set point once in each cycle, from a table that lock.py writes", "output_direct", "off", "waveform", "dc",
		"amplitude", 1, "offset", 0, "frequency", 1/(playedShare*r.cycleUS*secondsUS), "start_phase", 0, "cycles_per_burst", 1, "trigger_source", "ext_positive_edge")
	for _, name := range []string{"asg1", "iir", "trig"} {
		file.module(name, "unused", "output_direct", "off")
	}
	for port := range ports {
		name := fmt.Sprint("iq", port)
		if s := byModule[name]; s != nil {
			file.iq(name, s.Name, fmt.Sprint("in", s.Port), "quadrature", s.BeatHz, math.Mod(360-s.DemodulationDeg, 360), s.quadratureFactor, 0, r.filterHz)
		} else {
			file.iq(name, "unused", "off", "quadrature", 0, 0, 1, 0, r.filterHz)
		}
		name = fmt.Sprint("pwm", port)
		if s := byModule[name]; s != nil {
			file.module(name, "the dither of "+s.Name, "input", "iq2")
		} else {
			file.module(name, "unused", "input", "off")
		}
	}
	file.iq("iq2", "makes the dither, if there is one", "off", "output_direct", ditherHz, 0, 1, ditherShare, r.filterHz)
	traceS := float64(r.decimation()) * traceSamples / clockHz
	file.module("scope", "records one window, and some time after it", "duration", traceS, "average", true, "rolling_mode", false, "trace_average", 1,
		"trigger_source", "ext_positive_edge", "trigger_delay", traceS/2)
	return []byte(file.String())
}

// A trace outlasts the window by this factor, to show the shut gate.
const outlasts = 1.2

// decimation is the least that gives such a trace.
func (r *rack) decimation() int {
	decimation := 1
	for float64(decimation)*traceSamples/clockHz < outlasts*r.windowUS*secondsUS {
		decimation *= 2
	}
	return decimation
}
