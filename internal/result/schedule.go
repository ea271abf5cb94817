package result

import (
	"cmp"
	"strings"

	"benchgen/components"
	"benchgen/internal/input/units"
	"benchgen/netlist"
)

// The roles that only a loop bench has. They mark devices, and the uses of a device that only move light.
const (
	RoleSwitch  netlist.Role = "switch"  // a VBS that passes or exchanges its beams, and never mixes them
	RoleLoop    netlist.Role = "loop"    // the delay that closes a short loop, in which pulses meet
	RoleStorage netlist.Role = "storage" // the delay of a loop that holds a train of pulses
	RoleRoute   netlist.Role = "route"   // a use that leaves its pulses as they are
)

// Schedule says what every device of a loop bench does at each tick of one shot.
// Shot k repeats it k*PeriodTicks later. Sources are dark, and settings 0, at ticks without an entry.
type Schedule struct {
	Architecture string `toml:"architecture" stored:"Architecture"` // loop or nested

	TickNS        float64 `toml:"tick_ns" stored:"TickNS"`
	FastestTickNS float64 `toml:"fastest_tick_ns" stored:"FastestTickNS"` // the shortest that the devices allow
	WindowNS      float64 `toml:"window_ns" stored:"WindowNS"`            // of a pulse, from its leading edge
	LatencyTicks  int     `toml:"latency_ticks" stored:"LatencyTicks"`    // from an outcome to the first tick that can use it

	// Lagged is false in the schedules of the first release, whose devices state no lag.
	Lagged bool `toml:"lagged,omitempty" stored:"Lagged"`

	// A shot lasts Ticks. No device serves one shot for longer than PeriodTicks, which may be less.
	Ticks       int     `toml:"ticks" stored:"Ticks"`
	PeriodTicks int     `toml:"period_ticks" stored:"PeriodTicks"`
	RateHz      float64 `toml:"rate_hz" stored:"RateHz"` // of back-to-back shots

	Duty    DutyCycle         `toml:"duty" stored:"Duty"`
	Devices []ScheduledDevice `toml:"device,omitzero" stored:"Devices"` // along the light's path
	Entries []ScheduleEntry   `toml:"entry,omitzero" stored:"Entries"`  // by tick, then along the light's path
}

// DutyCycle shares the time between locking phases with bright light and running shots.
type DutyCycle struct {
	CycleMS    float64 `toml:"cycle_ms" stored:"CycleMS"`
	MeasureMS  float64 `toml:"measure_ms" stored:"MeasureMS"`
	Shots      int     `toml:"shots" stored:"Shots"` // whole shots in one cycle
	MeanRateHz float64 `toml:"mean_rate_hz" stored:"MeanRateHz"`
	Source     string  `toml:"source" stored:"Source"`
}

// ScheduledDevice is a device of the physical netlist that light meets.
type ScheduledDevice struct {
	ID   string          `toml:"id" stored:"ID"`
	Kind components.Kind `toml:"kind" stored:"Kind"`
	Role netlist.Role    `toml:"role,omitempty" stored:"Role"`
	Bins int             `toml:"bins,omitzero" stored:"Bins"`
	// LagNS is how long after a tick the leading edge of that tick's pulse enters the device, or leaves a source.
	LagNS float64 `toml:"lag_ns,omitzero" stored:"LagNS"`
	// Switched parameters change within a shot; the physical netlist lists them as driven.
	Switched []string `toml:"switched,omitempty" stored:"Switched"`
}

// ScheduleEntry is one parameter of one device at one tick: a displacement has two entries, and a device
// without parameters has one with no Parameter.
type ScheduleEntry struct {
	Tick      int    `toml:"tick" stored:"Tick"`
	Device    string `toml:"device" stored:"Device"`
	Component string `toml:"component" stored:"Component"` // in the unrolled netlist
	Action    Action `toml:"action" stored:"Action"`
	// Pulses names the light on each port that enters (or leaves, for a source); "" is vacuum.
	Pulses []string `toml:"pulses,omitzero" stored:"Pulses"`
	Stage  int      `toml:"stage,omitzero" stored:"Stage"`
	Step   int      `toml:"step,omitzero" stored:"Step"`

	Parameter string  `toml:"parameter,omitempty" stored:"Parameter"`
	Value     float64 `toml:"value,omitzero" stored:"Value"` // where Key is empty
	// Key is the controller's name for a setting that is fed forward from the stages up to AfterStage.
	Key        string `toml:"key,omitempty" stored:"Key"`
	AfterStage int    `toml:"after_stage,omitzero" stored:"AfterStage"`
}

// Action is what a device does to its pulses.
type Action string

// The actions.
const (
	ActionEmit     Action = "emit"
	ActionPass     Action = "pass" // light goes straight on; in a loop, it is held for another round trip
	ActionSwap     Action = "swap" // the two beams change places
	ActionMix      Action = "mix"
	ActionShift    Action = "shift"
	ActionDisplace Action = "displace"
	ActionDelay    Action = "delay"
	ActionMeasure  Action = "measure"
	ActionDeliver  Action = "deliver"
)

// Waveform lists one parameter's entries over a period of back-to-back shots: element i serves every tick
// that equals i modulo PeriodTicks. An idle tick has a zero entry.
func (s *Schedule) Waveform(device, parameter string) []ScheduleEntry {
	waveform := make([]ScheduleEntry, s.PeriodTicks)
	for _, e := range s.Entries {
		if e.Device == device && e.Parameter == parameter {
			waveform[e.Tick%s.PeriodTicks] = e
		}
	}
	return waveform
}

// LagNS is that of a device, and 0 for one that the schedule does not have.
func (s *Schedule) LagNS(device string) float64 {
	for _, d := range s.Devices {
		if d.ID == device {
			return d.LagNS
		}
	}
	return 0
}

// Tables returns the clock's figures, then the entries.
func (s *Schedule) Tables() []Table { return []Table{s.ClockTable(), s.Timetable()} }

// ClockTable lists the clock, the rates and the duty cycle.
func (s *Schedule) ClockTable() Table {
	return Table{
		Title:   "Clock",
		Note:    "Rates count every shot, also those that post-selection rejects. Duty cycle: " + s.Duty.Source + ".",
		Columns: []Column{{Name: "Figure"}, {Name: "Value"}, {Name: "Unit"}},
		Rows: [][]any{
			{"Time bin", s.TickNS, "ns"},
			{"Shortest possible bin", s.FastestTickNS, "ns"},
			{"Window of a pulse", s.WindowNS, "ns"},
			{"Feedforward latency", s.LatencyTicks, "ticks"},
			{"One shot", s.Ticks, "ticks"},
			{"From shot to shot", s.PeriodTicks, "ticks"},
			{"Repetition rate", s.RateHz, "Hz"},
			{"Lock cycle", s.Duty.CycleMS, "ms"},
			{"Measuring in each cycle", s.Duty.MeasureMS, "ms"},
			{"Shots in each cycle", s.Duty.Shots, "shots"},
			{"Mean rate", s.Duty.MeanRateHz, "Hz"},
		},
	}
}

// UnnamedPulse is any pulse of the lab's own circuit.
const UnnamedPulse = "light"

// PulseInWords is a pulse's name for people. Files call a measured arm a carrier, which means something else in optics.
func PulseInWords(pulse string) string { return strings.Replace(pulse, "carrier", "measured arm", 1) }

// EntryTable has a row for each entry, with the names that programs read.
func (s *Schedule) EntryTable() Table {
	return s.entryTable(func(pulse string) string { return pulse })
}

// Timetable is EntryTable for people.
func (s *Schedule) Timetable() Table { return s.entryTable(PulseInWords) }

func (s *Schedule) entryTable(pulseName func(string) string) Table {
	t := Table{
		Title: "Schedule",
		Note:  "A tick is one time bin. Angles are in radians. At a tick without a row, a source is dark and a switched setting is 0.",
		Rows:  make([][]any, len(s.Entries)),
	}
	for _, name := range strings.Fields("tick time_ns device component action pulse_1 pulse_2 parameter setting value key after_stage stage step") {
		t.Columns = append(t.Columns, Column{Name: name})
	}
	if s.Lagged {
		t.Columns = append(t.Columns, Named("lag_ns", "light_ns")...)
		t.Note += " A setting must have settled at light_ns, and hold for the pulse's window."
	}
	for i, e := range s.Entries {
		pulses := [2]string{}
		for port, pulse := range e.Pulses[:min(len(e.Pulses), len(pulses))] {
			pulses[port] = cmp.Or(pulseName(pulse), "vacuum")
		}
		var setting string
		var value, after any
		switch {
		case e.Key != "":
			setting, after = "feedforward", e.AfterStage
		case e.Parameter != "":
			setting, value = "fixed", e.Value
		}
		t.Rows[i] = []any{e.Tick, float64(e.Tick) * s.TickNS, e.Device, e.Component, string(e.Action), pulses[0], pulses[1],
			e.Parameter, setting, value, e.Key, after, countFromOne(e.Stage), countFromOne(e.Step)}
		if lag := s.LagNS(e.Device); s.Lagged {
			t.Rows[i] = append(t.Rows[i], lag, units.Round(float64(e.Tick)*s.TickNS+lag))
		}
	}
	return t
}

// countFromOne leaves a cell blank where a number that counts from 1 is not given.
func countFromOne(n int) any {
	if n == 0 {
		return nil
	}
	return n
}
