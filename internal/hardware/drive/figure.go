package drive

import (
	"slices"
	"strings"

	"benchgen/internal/diag"
)

// Figure is a number that the lab reads off the built bench without a sweep. It changes predictions, and no drive.
type Figure struct {
	Device string  `toml:"device" stored:"Device"`
	Name   string  `toml:"name" stored:"Name"`
	Value  float64 `toml:"value" stored:"Value"`
	Error  float64 `toml:"error,omitzero" stored:"Error"`
	Note   string  `toml:"note,omitempty" stored:"Note"`
	// Design is that of the bench on which it was taken. In another, the id may name another device.
	Design string `toml:"design,omitempty" stored:"Design"`
	// Status is Measured or Simulated where the procedure found the figure, and may renew it. It is empty for the user's own.
	Status Status `toml:"status,omitempty" json:",omitzero" stored:"Status"`
}

// The names of figures.
const (
	Efficiency = "efficiency" // the power that a whole device passes or detects
	Visibility = "visibility" // of a homodyne's signal with its local oscillator
	Ratio      = "ratio"      // R / (R + T) of a fixed splitter
	Jitter     = "jitter"     // of Locks, in rms radians
)

// Locks stands as the device of the figure that all phase locks share.
const Locks = "locks"

func (f Figure) check(earlier []Figure) *diag.Error {
	if fault := oneOf("name", f.Name, Efficiency, Visibility, Ratio, Jitter); fault != nil {
		return fault
	}
	if fault := oneOf("status", f.Status, "", Measured, Simulated); fault != nil {
		return fault
	}
	const least = 1e-6
	switch {
	case f.Device == "" || (f.Name == Jitter) != (f.Device == Locks):
		return diag.New("it needs the id of a device, or %q for the jitter", Locks).Fix("correct its device")
	case !(f.Value >= least && f.Value <= 1) || f.Name == Ratio && f.Value == 1:
		return diag.New("its value must lie between 0 and 1").Fix("write 97 %% as 0.97, and a jitter in radians")
	case !(f.Error >= 0 && f.Error <= f.Value):
		return diag.New("its error must lie between 0 and its value").Fix("give one standard error, in the value's unit")
	case slices.ContainsFunc(earlier, func(other Figure) bool { return strings.EqualFold(other.Device, f.Device) && other.Name == f.Name }):
		return diag.New("it is given twice").Fix("delete one")
	}
	return nil
}

// The starts of those warnings of a fit that bear on what its values mean. Stored calibrations hold them.
const (
	NoDetectionWarning = "sweeps.toml gives no efficiency"
	LostNullWarning    = "a null is lost in the noise"
)

// Warned reports whether the entry's fit gave a warning that starts so.
func (e *Entry) Warned(start string) bool {
	return e.Source != nil && slices.ContainsFunc(e.Source.Warnings, func(w string) bool { return strings.HasPrefix(w, start) })
}

// LockJitter is the lab's own figure for the locks, or else the design's.
func (c *Calibration) LockJitter(designed float64) float64 {
	for _, f := range c.Figures {
		if f.Name == Jitter {
			return f.Value
		}
	}
	return designed
}
