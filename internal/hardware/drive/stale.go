package drive

import (
	"fmt"
	"strings"

	"benchgen/components"
	"benchgen/internal/diag"
	"benchgen/internal/hardware/parts"
)

// IsStale reports whether the entry is in use although the bench has changed since its values were taken.
func (e *Entry) IsStale() bool { return e.Flag != "" && e.Flag != Absent }

// State is the word that goes with every drive: stale, or else the status. What is simulated always says so.
func (e *Entry) State() string {
	if e.IsStale() && e.Status != Simulated {
		return "stale"
	}
	return string(e.Status)
}

// Remeasured lets a device's new values stand for the bench as it is now. A sweep cannot show which driver is there.
func (e *Entry) Remeasured() {
	if e.Flag == Moved || e.Flag == Replaced {
		e.Flag, e.Stale, e.Role, e.WavelengthNM, e.Part = "", "", "", 0, ""
	}
}

// For refuses the calibration of another design, and flags the entries that are stale if the nominal one is known.
func (c *Calibration) For(design string, nominal *Calibration) (*Calibration, error) {
	if c.Design != design {
		return nil, diag.New("this calibration was made for another design").
			Fix("run benchgen calib update on the folder, which keeps the measurements and flags those that are stale")
	}
	if nominal != nil {
		c.Review(nominal)
	}
	return c, nil
}

// Review flags the entries that do not suit a design's nominal calibration, and changes no value.
func (c *Calibration) Review(nominal *Calibration) {
	index := nominal.ByKey()
	for _, e := range c.Active() {
		if fresh := index[e.Key()]; fresh != nil {
			e.review(fresh)
		}
	}
}

// review compares what an entry records of the bench with how the bench is now. What it does not record is taken
// to be as now, so that deleting a key is how a user accepts a change.
func (e *Entry) review(fresh *Entry) {
	if e.Role == "" && (fresh.Role != "" || e.WavelengthNM == 0) {
		e.Role, e.WavelengthNM = fresh.Role, fresh.WavelengthNM
	}
	if e.Part == "" {
		e.Part = fresh.Part
	}
	if e.Status != Nominal {
		// Older files mark a measured entry whose range is that of its driver by a digest.
		if e.Driver == "" && e.Check == e.rangeDigest() {
			e.Driver = e.rangeText()
		}
		e.Check = ""
	}
	if e.Driver == "" || e.rangeText() == fresh.Driver {
		e.Driver = fresh.Driver
	}
	var reasons []string
	e.Flag = ""
	note := func(changed bool, flag Flag, format string, then, now any) {
		if changed {
			reasons = append(reasons, fmt.Sprintf(format, then, now))
		}
		if changed && e.Flag == "" {
			e.Flag = flag
		}
	}
	note(e.Role != fresh.Role, Moved, "calibrated in another role: %s, and now %s", e.Role, fresh.Role)
	note(e.WavelengthNM != 0 && e.WavelengthNM != fresh.WavelengthNM, Moved, "calibrated at %g nm, and the light is now at %g nm", e.WavelengthNM, fresh.WavelengthNM)
	note(e.Part != fresh.Part, Replaced, "calibrated with %s, and the parts now have %s", e.Part, fresh.Part)
	note(e.Driver != fresh.Driver, Redriven, "its range and codes date from a driver for %s, and the parts now have one for %s", e.Driver, fresh.Driver)
	e.Stale = strings.Join(reasons, "; ")
}

func (e *Entry) rangeText() string {
	switch {
	case e.Min == e.Max:
		return ""
	case e.DACBits == 0:
		return fmt.Sprintf("%g to %g %s", e.Min, e.Max, e.Unit)
	}
	return fmt.Sprintf("%g to %g %s in %d bits", e.Min, e.Max, e.Unit, e.DACBits)
}

// NameParts records the parts that the entries were taken with, in those that do not say.
func (c *Calibration) NameParts(catalogue *parts.Catalogue) {
	for _, e := range c.Active() {
		if e.Part == "" && e.Status != Nominal {
			e.Part = e.partIn(catalogue)
		}
	}
}

// partIn describes what sets the entry's response: a part, and the figures that would differ for another.
func (e *Entry) partIn(c *parts.Catalogue) string {
	if c == nil {
		return ""
	}
	figure := func(role parts.Role, key parts.Key) string {
		return fmt.Sprintf(", %s %s", key, c.Part(role).Text(key))
	}
	modulator := func(role parts.Role) string { return c.Part(role).Label() + figure(role, parts.HalfWave) }
	switch {
	case e.Quantity == Pump:
		return c.Part(parts.Squeezer).Label()
	case e.Quantity == Counts:
		return c.Part(parts.Counter).Label()
	case e.Quantity == Reading:
		return c.Part(parts.Photodiode).Label() + ", " + c.Part(parts.DetectorAmplifier).Label() + figure(parts.Homodyne, parts.Power)
	case e.IsBias():
		return modulator(parts.AmplitudeModulator)
	case e.IsDisplacement():
		return modulator(parts.AmplitudeModulator) + figure(parts.Displacement, parts.PerVolt)
	case e.Kind.Is(components.ReadsQuadrature):
		return modulator(parts.FeedModulator)
	}
	return modulator(parts.Modulator)
}
