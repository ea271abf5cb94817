// Package drive is the data of calibration.toml, and the way from a setting to volts and DAC codes.
// docs/calibration.md states the conventions.
package drive

import (
	"strings"

	"benchgen/components"
)

// Calibration has an entry for each adjustable quantity of each physical device.
type Calibration struct {
	Design  string   `toml:"design,omitempty" stored:"Design"` // of the bench that the flags and needs were worked out for
	Entries []Entry  `toml:"entry,omitzero" stored:"Entries"`
	Figures []Figure `toml:"figure,omitempty" stored:"Figures"`
}

// Status says where an entry's values come from.
type Status string

// A build renews nominal entries and keeps the others.
const (
	Nominal  Status = "nominal"  // from the parts catalogue
	Measured Status = "measured" // fitted to a sweep
	Edited   Status = "edited"   // typed in by the user
	// Simulated values are fitted to the sweeps of a rehearsal, and describe no real device.
	Simulated Status = "simulated"
)

// Fitted reports whether the values come from sweeps, real or simulated.
func (s Status) Fitted() bool { return s == Measured || s == Simulated }

// SimulatedWarning goes with every result that rests on such values, and SimulatedRemedy says what to do.
const (
	SimulatedWarning = "SIMULATED in a rehearsal, not measured: no real device may be driven or judged by this"
	SimulatedRemedy  = "run the procedure on the folder that the rehearsal copied"
)

// Rehearsed lists the keys of the active entries and the figures that are simulated.
func (c *Calibration) Rehearsed() (keys []string) {
	for _, e := range c.Active() {
		if e.Status == Simulated {
			keys = append(keys, e.Key())
		}
	}
	for _, f := range c.Figures {
		if f.Status == Simulated {
			keys = append(keys, f.Device+"."+f.Name)
		}
	}
	return keys
}

// Flag marks a kept entry that no longer matches the design.
type Flag string

// All but Absent make an entry stale. It is then still used as it stands, and marked wherever it gives a drive.
const (
	Moved    Flag = "moved"    // the id now has another role or wavelength
	Replaced Flag = "replaced" // the parts now have another device
	Redriven Flag = "redriven" // the parts now have another driver or DAC
	Absent   Flag = "absent"   // the design has no such device; the entry is only kept
)

// Law is the shape of a device's response.
type Law string

// The laws.
const (
	Voltage Law = "voltage" // an optical phase in proportion to the drive
	Thermal Law = "thermal" // an optical phase in proportion to a heater's power
	Curved  Law = "curve"   // an optical phase that follows a table
	Linear  Law = "linear"  // a detector's reading, or a displacement close to its null
	Sine    Law = "sine"    // a displacement from a Mach-Zehnder that is biased at a null
	OPO     Law = "opo"     // squeezing from a cavity below threshold
	OPA     Law = "opa"     // squeezing from a single pass
)

// The quantities that are not parameters of the netlist (theta, phi, dx and dp).
const (
	Reading = "reading" // a homodyne's output, in volts
	Pump    = "pump"    // a squeezer's pump power, in mW
	Counts  = "counts"  // a photon counter's mean count in a pulse
)

// Entry calibrates one quantity of one device.
type Entry struct {
	Device   string          `toml:"device" stored:"Device"`
	Quantity string          `toml:"quantity" stored:"Quantity"`
	Kind     components.Kind `toml:"kind" stored:"Kind"`
	Status   Status          `toml:"status" stored:"Status"`
	Flag     Flag            `toml:"flag,omitempty" stored:"Flag"`
	Stale    string          `toml:"stale,omitempty" stored:"Stale"` // the flag's reasons, in words
	Note     string          `toml:"note,omitempty" stored:"Note"`   // the user's own
	// The device's role, the light's wavelength, and what the parts said of the device and of its driver, when the values were taken.
	Role         string  `toml:"role,omitempty" stored:"Role"`
	WavelengthNM float64 `toml:"wavelength_nm,omitzero" stored:"WavelengthNM"`
	Part         string  `toml:"part,omitempty" stored:"Part"`
	Driver       string  `toml:"driver,omitempty" stored:"Driver"`
	// Needs is the lowest and highest setting that the design asks for; of a driven displacement, in simulated shots.
	Needs []float64 `toml:"needs,omitempty" stored:"Needs"`

	Law  Law    `toml:"law" stored:"Law"`
	Unit string `toml:"unit" stored:"Unit"` // of the drive: V, mA or mW
	// The drive at the device for the lowest and highest DAC code.
	Min     float64 `toml:"min,omitzero" stored:"Min"`
	Max     float64 `toml:"max,omitzero" stored:"Max"`
	DACBits int     `toml:"dac_bits,omitzero" stored:"DACBits"`
	// MaxAngle is the setting, either way, beyond which the parts' modulator must not go though its driver could.
	MaxAngle float64 `toml:"max_angle,omitzero" stored:"MaxAngle"`

	// The optical phase is Polarity * pi * (u - Zero) / HalfPeriod, where u is Effort(drive, Law, Heating), or else from Curve.
	// It is the setting itself, but twice the setting for a variable splitter.
	HalfPeriod      float64 `toml:"half_period,omitzero" stored:"HalfPeriod"`
	HalfPeriodError float64 `toml:"half_period_error,omitzero" stored:"HalfPeriodError"`
	Zero            float64 `toml:"zero,omitzero" stored:"Zero"`
	ZeroError       float64 `toml:"zero_error,omitzero" stored:"ZeroError"`
	Polarity        int     `toml:"polarity,omitzero" stored:"Polarity"` // 1 or -1; none is 1
	Heating         float64 `toml:"heating,omitzero" stored:"Heating"`
	// Hysteresis is how much later, in u, a rising sweep meets a fringe than a falling one. Zero lies midway.
	Hysteresis float64 `toml:"hysteresis,omitzero" stored:"Hysteresis"`
	// A variable splitter's least power at its bar and cross ports, in dB below the total; none is no floor.
	BarExtinctionDB   float64 `toml:"bar_extinction_db,omitzero" stored:"BarExtinctionDB"`
	CrossExtinctionDB float64 `toml:"cross_extinction_db,omitzero" stored:"CrossExtinctionDB"`

	// A displacement is Polarity * Gain * (drive - Zero) close to Zero, and by the law Sine peaks one HalfPeriod from it.
	// A detector reads Zero + Polarity * Gain * outcome.
	// A counter counts Zero + Gain * photons: its dark counts, and its efficiency with its filter and fibre.
	Gain           float64 `toml:"gain,omitzero" stored:"Gain"`
	GainError      float64 `toml:"gain_error,omitzero" stored:"GainError"`
	ClearanceDB    float64 `toml:"clearance_db,omitzero" stored:"ClearanceDB"`
	ClearanceError float64 `toml:"clearance_db_error,omitzero" stored:"ClearanceError"`

	// A squeezer's curve: see Squeezer. An output's reading may have the Efficiency that the procedure took its homodyne to have.
	Efficiency      float64 `toml:"efficiency,omitzero" stored:"Efficiency"`
	EfficiencyError float64 `toml:"efficiency_error,omitzero" stored:"EfficiencyError"`
	PumpScale       float64 `toml:"pump_scale,omitzero" stored:"PumpScale"`
	PumpScaleError  float64 `toml:"pump_scale_error,omitzero" stored:"PumpScaleError"`
	Jitter          float64 `toml:"jitter,omitzero" stored:"Jitter"`
	JitterError     float64 `toml:"jitter_error,omitzero" stored:"JitterError"`

	// Check is a digest of a nominal entry's values, which shows whether the user has changed them.
	Check  string  `toml:"check,omitempty" stored:"Check"`
	Curve  *Curve  `toml:"curve,omitempty" stored:"Curve"`
	Mesh   *InMesh `toml:"mesh,omitempty" json:",omitempty" stored:"Mesh"`
	Source *Source `toml:"source,omitempty" stored:"Source"`
}

// Source records the measurement behind an entry.
type Source struct {
	Files    []SourceFile `toml:"files,omitzero" stored:"Files"`
	Columns  []string     `toml:"columns,omitzero" stored:"Columns"`
	Points   int          `toml:"points" stored:"Points"`
	Residual float64      `toml:"residual,omitzero" stored:"Residual"` // rms, as a share of the fitted curve's swing
	Swept    []float64    `toml:"swept,omitempty" stored:"Swept"`      // the lowest and highest drive
	Bright   string       `toml:"bright,omitempty" stored:"Bright"`    // high or low, where the user said which readings more light gives
	Warnings []string     `toml:"warnings,omitempty" stored:"Warnings"`
	Plot     Plot         `toml:"plot" stored:"Plot"`
}

// SourceFile names a file within its folder of sweeps.
type SourceFile struct {
	Name   string `toml:"name" stored:"Name"`
	SHA256 string `toml:"sha256" stored:"SHA256"`
}

// Plot is a measurement and its fit, thinned to what a drawing needs.
type Plot struct {
	XLabel string   `toml:"x_label" stored:"XLabel"`
	YLabel string   `toml:"y_label" stored:"YLabel"`
	Series []Series `toml:"series,omitzero" stored:"Series"`
}

// Series is one branch of a plot: its points, the fit at each of them, and the fit as a smooth curve.
type Series struct {
	Name     string    `toml:"name" stored:"Name"`
	X        []float64 `toml:"x,omitzero" stored:"X"`
	Y        []float64 `toml:"y,omitzero" stored:"Y"`
	Fit      []float64 `toml:"fit,omitzero" stored:"Fit"`
	Outliers []int     `toml:"outliers,omitempty" stored:"Outliers"` // indices of the points that the fit left out
	CurveX   []float64 `toml:"curve_x,omitzero" stored:"CurveX"`
	CurveY   []float64 `toml:"curve_y,omitzero" stored:"CurveY"`
}

// Key names an entry as the controller names a setting, but by physical device: VBS3.theta.
func (e *Entry) Key() string { return e.Device + "." + e.Quantity }

// Active lists the entries of the devices that are on the bench.
func (c *Calibration) Active() []*Entry {
	var active []*Entry
	for i := range c.Entries {
		if c.Entries[i].Flag != Absent {
			active = append(active, &c.Entries[i])
		}
	}
	return active
}

// ByKey finds the active entries by their Key.
func (c *Calibration) ByKey() map[string]*Entry {
	index := map[string]*Entry{}
	for _, e := range c.Active() {
		index[e.Key()] = e
	}
	return index
}

// SourceNames lists the files that an entry was fitted to.
func (e *Entry) SourceNames() string {
	if e.Source == nil {
		return ""
	}
	var names []string
	for _, file := range e.Source.Files {
		names = append(names, file.Name)
	}
	return strings.Join(names, ", ")
}
