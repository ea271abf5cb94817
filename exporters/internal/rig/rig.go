// Package rig joins a bench's calibration, channel map and schedule into what the exports for lab software need.
package rig

import (
	"fmt"
	"strconv"
	"strings"

	"benchgen/components"
	"benchgen/internal/diag"
	"benchgen/internal/hardware/drive"
	"benchgen/internal/result"
)

// Rig is a bench as its instruments see it.
type Rig struct {
	Name        string
	Calibration *drive.Calibration
	Schedule    *result.Schedule // nil on a spatial bench
	Lines       []*Line          // one for each active entry of the calibration but the counters', in its order
}

// Line is one quantity of one device.
type Line struct {
	*drive.Entry
	// Name is an identifier in any language and a file name on any system, such as VBS1_theta.
	Name string
	// Channel is zero for what the channel map does not wire: a pump, or a lock's set point.
	Channel result.Channel
	// Fixed is the setting, where it never changes.
	Fixed *float64
	// DriverGain is the drive at the device for each volt from the instrument; 0 where the user has not stated it.
	DriverGain float64
}

// New makes the lines, which are not yet wired.
func New(name string, c *drive.Calibration, uses []drive.Use, schedule *result.Schedule) *Rig {
	r := &Rig{Name: name, Calibration: c, Schedule: schedule}
	fixed, changes := map[string]float64{}, map[string]bool{}
	for _, use := range uses {
		earlier, seen := fixed[use.Key()]
		changes[use.Key()] = changes[use.Key()] || use.Driven || seen && earlier != use.Setting
		fixed[use.Key()] = use.Setting
	}
	if schedule != nil {
		for _, device := range schedule.Devices {
			for _, parameter := range device.Switched {
				changes[device.ID+"."+parameter] = true
			}
		}
	}
	taken := map[string]bool{}
	for _, e := range c.Active() {
		if e.Quantity == drive.Counts {
			continue
		}
		line := &Line{Entry: e, Name: identifier(e.Key(), taken)}
		if setting, used := fixed[e.Key()]; used && !changes[e.Key()] || e.IsBias() || e.OfOutput() && e.IsAngle() {
			setting = e.Corrected(setting)
			line.Fixed = &setting
		}
		r.Lines = append(r.Lines, line)
	}
	return r
}

// identifier makes a name that differs from those taken by more than its case.
func identifier(text string, taken map[string]bool) string {
	const longest = 60
	base := strings.Map(func(r rune) rune {
		if r >= 'a' && r <= 'z' || r >= 'A' && r <= 'Z' || r >= '0' && r <= '9' {
			return r
		}
		return '_'
	}, text)
	base = base[:min(len(base), longest)]
	if base[0] <= '9' || base[0] == '_' {
		base = "d" + base
	}
	name := base
	for i := 2; taken[strings.ToLower(name)]; i++ {
		name = base + "_" + strconv.Itoa(i)
	}
	taken[strings.ToLower(name)] = true
	return name
}

// HeldByLock reports whether the line is a homodyne's angle that never changes, which has no modulator to drive.
func (l *Line) HeldByLock() bool {
	return l.Kind.Is(components.ReadsQuadrature) && l.IsAngle() && l.Fixed != nil && !l.OfOutput()
}

// BiasKey is the key of the line that holds a displacement's modulator at its null.
func (l *Line) BiasKey() string { return l.Key() + drive.BiasSuffix }

// Slot is what a line does during one tick.
type Slot struct {
	Drive float64 // at the device
	Key   string  // the controller's name for the setting, if that is fed forward; Drive is then 0
}

// Period lists a line's slots over one period of back-to-back shots. A spatial bench has one slot.
func (r *Rig) Period(line *Line) ([]Slot, error) {
	entries := []result.ScheduleEntry{{Key: line.Key()}}
	switch {
	case line.Fixed != nil:
		entries[0] = result.ScheduleEntry{Value: *line.Fixed}
	case r.Schedule != nil:
		entries = r.Schedule.Waveform(line.Device, line.Quantity)
	}
	slots := make([]Slot, len(entries))
	for i, entry := range entries {
		slots[i].Key = entry.Key
		if entry.Key != "" {
			continue
		}
		command, err := line.Command(entry.Value)
		if err != nil {
			return nil, diag.New("%v", err).Fix("use a wider driver and state it in the parts and, for a measured device, in the min and max of %s, or move the bias point", drive.FileName)
		}
		slots[i].Drive = command.Drive
	}
	return slots, nil
}

// Caveats says which of the lines are not calibrated for what they now do.
func Caveats(lines []*Line) []string {
	var notes []string
	if keys := Keys(lines, func(l *Line) bool { return l.Status == drive.Nominal }); keys != "" {
		notes = append(notes, "Nominal, not measured: "+keys+".")
	}
	if keys := Keys(lines, func(l *Line) bool { return l.IsStale() }); keys != "" {
		notes = append(notes, "warning: stale, as the bench has changed since they were calibrated: "+keys+". benchgen calib status says how.")
	}
	if keys := Keys(lines, func(l *Line) bool { return l.IgnoresSine() }); keys != "" {
		notes = append(notes, "warning: "+keys+": "+drive.LinearWarning+". benchgen calib status says what to do.")
	}
	return notes
}

// Keys names the first few lines that are chosen; "" if there are none.
func Keys(lines []*Line, chosen func(*Line) bool) string {
	const most = 6
	var keys []string
	for _, line := range lines {
		if chosen(line) {
			keys = append(keys, line.Key())
		}
	}
	if len(keys) > most {
		keys = append(keys[:most], fmt.Sprintf("and %d more", len(keys)-most))
	}
	return strings.Join(keys, ", ")
}
