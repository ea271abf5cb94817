package drive

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"benchgen/components"
	"benchgen/internal/diag"
	"benchgen/internal/input/textio"
	"benchgen/internal/input/tomlio"
	"benchgen/internal/limits"
)

// FileName is the calibration's name in a built folder.
const FileName = "calibration.toml"

var format = tomlio.Format{Name: "benchgen-calibration", Version: 1}

const preface = `# How to drive each device. "benchgen calib update" fills in measurements, and you may edit any entry.
# A build renews the nominal entries that you have not touched, and keeps all others.
`

// Marshal writes calibration.toml.
func (c *Calibration) Marshal() ([]byte, error) {
	data, err := format.Encode(c)
	return append([]byte(preface), data...), err
}

// Read reads a calibration, and also returns its bytes.
func Read(path string) (*Calibration, []byte, error) {
	data, err := textio.ReadFile(path, limits.StoredBytes)
	if err != nil {
		return nil, nil, err
	}
	c, err := Parse(path, data)
	return c, data, err
}

// Parse reads calibration.toml. As people edit it, an unknown key is an error: skipping it would drive a device wrongly.
func Parse(name string, data []byte) (*Calibration, error) {
	text, err := textio.Decode(name, data)
	if err != nil {
		return nil, err
	}
	var file struct {
		tomlio.Format
		Calibration
	}
	if err := format.DecodeStrict(name, text, &file); err != nil {
		return nil, err
	}
	if file.Name == "" || file.Version == 0 {
		return nil, diag.New("the format or version key is missing").At(name, 1).Fix("a calibration starts with format = %q and its version", format.Name)
	}
	seen := map[string]bool{}
	for i := range file.Entries {
		e := &file.Entries[i]
		fault := e.check()
		if fault == nil && e.Flag != Absent && seen[e.Key()] {
			fault = diag.New("there are two entries").Fix("delete one")
		}
		if fault != nil {
			fault.Cause = textio.Quote(e.Key()) + ": " + fault.Cause
			if lines := tomlio.Lines(text, "entry"); i < len(lines) {
				fault.Line = lines[i]
			}
			return nil, diag.Place(fault, name, 0)
		}
		if e.IsStale() {
			e.Stale = cmp.Or(e.Stale, "calibrated in another role, at another wavelength or with other parts")
		} else {
			e.Stale = ""
		}
		seen[e.Key()] = seen[e.Key()] || e.Flag != Absent
		if e.Status == Nominal && e.Check != e.valuesDigest() {
			e.Status, e.Check = Edited, ""
		}
	}
	for i, f := range file.Figures {
		if fault := f.check(file.Figures[:i]); fault != nil {
			fault.Cause = "the figure of " + textio.Quote(f.Device) + ": " + fault.Cause
			if lines := tomlio.Lines(text, "figure"); i < len(lines) {
				fault.Line = lines[i]
			}
			return nil, diag.Place(fault, name, 0)
		}
	}
	return &file.Calibration, nil
}

// Quantities lists what can be calibrated on a kind of device.
func Quantities(kind components.Kind) []string { return kind.Info().Calibrated }

func (e *Entry) check() *diag.Error {
	laws, driveUnits := []Law{Linear}, []string{"V", "mA"}
	switch {
	case e.IsAngle():
		laws, driveUnits = []Law{Voltage, Thermal, Curved}, []string{"V", "mA", "mW"}
	case e.IsDisplacement():
		laws = []Law{Sine, Linear}
	case e.Quantity == Pump:
		laws, driveUnits = []Law{OPO, OPA}, []string{"mW"}
	case e.Quantity == Counts:
		driveUnits = []string{""}
	}
	if e.Device == "" || Quantities(e.Kind) == nil {
		return diag.New("it needs a device, and a kind that can be calibrated").Fix("restore the entry, or delete it")
	}
	for _, fault := range []*diag.Error{
		oneOf("quantity", e.Quantity, Quantities(e.Kind)...), oneOf("status", e.Status, Nominal, Measured, Edited, Simulated),
		oneOf("flag", e.Flag, "", Moved, Replaced, Redriven, Absent), oneOf("law", e.Law, laws...), oneOf("unit", e.Unit, driveUnits...),
	} {
		if fault != nil {
			return fault
		}
	}
	return e.checkValues()
}

func (e *Entry) checkValues() *diag.Error {
	least, greatest := e.Transmittances()
	for _, rule := range []struct {
		holds bool
		text  string
	}{
		{e.Min < e.Max || e.Min == 0 && e.Max == 0, "min must lie below max"},
		{e.Law != Thermal && e.Quantity != Pump || e.Max > 0 || e.Min == 0, "max must be positive"},
		{e.Quantity != Counts || e.Min == 0 && e.Max == 0, "a counter has no drive range"},
		{e.DACBits >= 0 && e.DACBits <= 32, "dac_bits must lie from 0 to 32"},
		{e.Polarity >= -1 && e.Polarity <= 1, "polarity must be 1 or -1"},
		{min(e.HalfPeriod, e.Gain, e.PumpScale, e.Jitter, e.MaxAngle) >= 0, "half_period, gain, pump_scale, jitter and max_angle cannot be negative; polarity holds the sign"},
		{!slices.ContainsFunc(append([]float64{e.Min, e.Max, e.HalfPeriod, e.Zero, e.Gain, e.PumpScale, e.Heating}, e.Needs...), func(v float64) bool { return storable(v) != v }), "a value is absurdly large or small"},
		{(e.Law == Curved) == (e.Curve != nil), "the law curve and the table curve go together"},
		{e.Curve == nil || e.Curve.whole(), "a curve's drive and effort must be of one length, and both must rise"},
		{e.Curve == nil || !e.Curve.whole() || e.Curve.Drive[0] < e.Max && slices.Max(e.Curve.Drive) > e.Min, "the curve lies outside the drive range"},
		{e.IsAngle() || e.MaxAngle == 0, "only an angle takes max_angle"},
		{!e.IsAngle() || e.Gain == 0 && e.PumpScale == 0, "an angle takes half_period, not gain or pump_scale"},
		{e.Law != Linear || e.HalfPeriod == 0 && e.PumpScale == 0, "this quantity takes gain, not half_period or pump_scale"},
		{e.Law != Sine || e.HalfPeriod > 0 && e.Gain > 0 && e.PumpScale == 0, "a sine takes gain and half_period"},
		{e.Law != Sine || e.Zero-e.HalfPeriod < e.Max && e.Zero+e.HalfPeriod > e.Min, "zero must lie within a half_period of the drive range"},
		{e.Quantity != Pump || e.HalfPeriod == 0 && e.Gain == 0 && e.Min == 0, "a pump takes pump_scale, and no half_period, gain or min"},
		{e.Law != Thermal || math.Abs(e.Heating)*e.Max*e.Max < 0.9, "the heater would run away before max"},
		{least >= 0 && least < greatest && greatest <= 1, "each extinction must be over 3 dB"},
		{e.PumpScale == 0 || e.Efficiency > 0 && e.Efficiency <= 1 && e.Jitter < 1, "efficiency must lie above 0 and at most at 1, and jitter below 1"},
		{e.PumpScale == 0 || e.Max < e.PumpScale || e.Law == OPA && e.Max < 1e3*e.PumpScale, "max is too high for this pump_scale"},
		{len(e.Needs) == 0 || len(e.Needs) == 2 && e.Needs[0] <= e.Needs[1], "needs must be a lowest and a highest setting"},
		{e.Mesh.whole(), "its table mesh is damaged"},
		{e.Source == nil || e.Source.whole(), "its source is damaged"},
	} {
		if !rule.holds {
			return diag.New("%s", rule.text).Fix("correct the entry, or take it from an earlier calibration")
		}
	}
	return nil
}

// Valid reports what Parse would refuse in an entry.
func (e *Entry) Valid() error {
	if fault := e.check(); fault != nil {
		return diag.New("the result is no usable calibration: %s", fault.Cause).Fix("check the units and the drive range")
	}
	return nil
}

func oneOf[T ~string](key string, value T, allowed ...T) *diag.Error {
	if slices.Contains(allowed, value) {
		return nil
	}
	var words []string
	for _, word := range allowed {
		words = append(words, strings.Fields(string(word))...)
	}
	return diag.New("unknown %s %s", key, textio.Quote(string(value))).Fix("%s", diag.Suggest(string(value), words))
}

func (s *Source) whole() bool {
	for _, series := range s.Plot.Series {
		if len(series.Y) != len(series.X) || len(series.Fit) != len(series.X) || len(series.CurveY) != len(series.CurveX) {
			return false
		}
	}
	return len(s.Swept) == 0 || len(s.Swept) == 2
}

// storable brings a value within the sizes that a file may hold, which keep products of them finite.
func storable(v float64) float64 {
	const largest = 1e30
	if math.Abs(v) < 1/largest {
		return 0
	}
	return max(-largest, min(v, largest))
}
