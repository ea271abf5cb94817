// Package calib fits measured sweeps, keeps a bench's calibration up to date, and turns settings into volts.
// docs/calibration.md states the conventions.
package calib

import (
	"cmp"
	"regexp"
	"slices"
	"strings"

	"benchgen/internal/diag"
	"benchgen/internal/input/table"
	"benchgen/internal/input/textio"
	"benchgen/internal/input/units"
)

// Options say what a sweep's file leaves open. All may be empty. Later releases add fields, so name the ones that you set.
type Options struct {
	// Model is voltage, thermal or curve for a fringe, or shot-noise, displacement, counter, squeezing, opo or opa.
	// Without one the sweep is a fringe: thermal if the drive is a current, and else voltage; or curve if its phase follows neither.
	Model string `toml:"model"`

	// Columns, by heading or by position from 1. Y2 is the other port, the anti-squeezing or the dark noise.
	// XDown and YDown hold a falling branch that stands beside the rising one.
	X     string `toml:"x"`
	Y     string `toml:"y"`
	Y2    string `toml:"y2"`
	XDown string `toml:"x_down"`
	YDown string `toml:"y_down"`
	// XUnit and YUnit replace what the headings say.
	XUnit string `toml:"x_unit"`
	YUnit string `toml:"y_unit"`

	// Bright is high or low: the readings that more light gives. Without it, it is low for a signal that is negative.
	Bright string `toml:"bright"`

	IV string `toml:"iv"` // a file with a heater's current and voltage
	// IVUnits are the units of its two columns, such as "mA,V", where their headings lack them.
	IVUnits string `toml:"iv_units"`
	// Dark is the noise without light, and Shot that without squeezing: each a file, a column, or a level such as "-70 dBm".
	Dark string `toml:"dark"`
	Shot string `toml:"shot"`
	// Sideband is the frequency at which squeezing was measured: a share of the OPO's half linewidth,
	// or a frequency beside Linewidth, which is the full width at half maximum.
	Sideband  string `toml:"sideband"`
	Linewidth string `toml:"linewidth"`
	// Power is the pump's for a trace with a scanned phase, or the local oscillator's for which shot noise is to be stated.
	Power string `toml:"power"`
	// Pulse is the length of the pulses for which a detector's spectrum is weighted. Band, such as "1 to 10 MHz", stands in its place.
	Pulse string `toml:"pulse"`
	Band  string `toml:"band"`

	Sheet     string `toml:"sheet"`
	Delimiter string `toml:"delimiter"` // comma, semicolon, tab, space, or one character
	Decimal   string `toml:"decimal"`   // point or comma

	// heldEfficiency is that from a squeezer's crystal to the reading, where its pump is too weak to show it.
	heldEfficiency float64
	// lockJitter is what the design expects of the homodyne's lock. It decides the best pump long before it shows in a sweep.
	lockJitter float64
	// forSettings is set for a fringe that spans all settings in use, as the procedure's do.
	forSettings bool
}

// The models.
const (
	voltage      = "voltage"
	thermal      = "thermal"
	curve        = "curve"
	shotNoise    = "shot-noise"
	displacement = "displacement"
	counter      = "counter"
	squeezing    = "squeezing"
	opo, opa     = "opo", "opa"
)

const brightHigh, brightLow = "high", "low"

// Models lists the values of Options.Model.
func Models() []string {
	return []string{voltage, thermal, shotNoise, displacement, counter, squeezing, opo, opa, curve}
}

// Check reports a value that no file could make right.
func (o Options) Check() error {
	if o.Model != "" && !slices.Contains(Models(), o.Model) {
		return diag.New("unknown model %s", textio.Quote(o.Model)).Fix("%s", diag.Suggest(o.Model, Models()))
	}
	isFringe, isSqueezing := o.isFringe(), o.Model == squeezing || o.Model == opo || o.Model == opa
	switch {
	case o.IV != "" && o.Model != "" && o.Model != thermal:
		return diag.New("an I-V file goes with the model thermal, not %s", o.Model)
	case (o.Dark != "" || o.Power != "") && o.Model != shotNoise && !isSqueezing:
		return diag.New("a dark record or a power goes with the model shot-noise, or with squeezing")
	case o.Shot != "" && !isSqueezing, o.Sideband != "" && (!isSqueezing || o.Model == opa):
		return diag.New("a shot-noise level goes with squeezing, and a sideband with that of an OPO").Fix("name the model with --model")
	case (o.Pulse != "" || o.Band != "") && o.Model != shotNoise, o.Pulse != "" && o.Band != "":
		return diag.New("either a pulse or a band goes with the model shot-noise")
	case o.Bright != "" && (!isFringe || o.Bright != brightHigh && o.Bright != brightLow):
		return diag.New("bright is high or low, and goes with a fringe")
	case o.YDown != "" && !isFringe, o.YDown != "" && o.Y2 != "", o.XDown != "" && o.YDown == "":
		return diag.New("a falling branch goes with the fringe of one port, and needs its signal's column")
	}
	_, badTable := table.ParseOptions(o.Sheet, o.Delimiter, o.Decimal)
	_, badSideband := o.sideband()
	_, badPower := o.power()
	_, badPulse := o.pulse()
	_, _, badBand := o.band()
	_, badIV := o.ivUnits()
	return cmp.Or(badTable, badSideband, badPower, badPulse, badBand, badIV)
}

func (o Options) isFringe() bool {
	return slices.Contains([]string{"", voltage, thermal, curve}, o.Model)
}

// sideband is the frequency over the half linewidth, or 0.
func (o Options) sideband() (float64, error) {
	const farthest = 100
	if o.Sideband == "" && o.Linewidth == "" {
		return 0, nil
	}
	share, err := units.Parse(o.Sideband, "")
	if o.Linewidth != "" {
		frequency, badFrequency := units.Parse(o.Sideband, "Hz")
		width, badWidth := units.Parse(o.Linewidth, "Hz")
		share, err = 2*frequency/width, cmp.Or(badFrequency, badWidth)
	}
	if err != nil || !(share >= 0 && share <= farthest) {
		return 0, diag.New("the sideband is a share of the OPO's half linewidth, or a frequency beside the linewidth").
			Fix(`write --sideband 0.25, or --sideband "5 MHz" --linewidth "40 MHz" with the full width at half maximum`)
	}
	return share, nil
}

// power is in mW, or 0.
func (o Options) power() (float64, error) {
	if o.Power == "" {
		return 0, nil
	}
	power, err := units.Parse(o.Power, "mW")
	if err == nil && power <= 0 {
		err = diag.New("the power must be positive")
	}
	return power, err
}

// pulse is in ns, or 0.
func (o Options) pulse() (float64, error) {
	if o.Pulse == "" {
		return 0, nil
	}
	ns, err := units.Parse(o.Pulse, "ns")
	if err == nil && ns <= 0 {
		err = diag.New("the pulse's length must be positive")
	}
	return ns, err
}

var bandEnds = regexp.MustCompile(`^(.*?[^eE\s])\s*(?:to|-|–|\.\.|:)\s*(.+)$`)

// band is in MHz. One frequency is its upper end.
func (o Options) band() (low, high float64, err error) {
	if o.Band == "" {
		return 0, 0, nil
	}
	from, to := "0", o.Band
	if ends := bandEnds.FindStringSubmatch(o.Band); ends != nil {
		from, to = ends[1], ends[2]
	}
	_, unit, _ := units.Split(to)
	if _, own, _ := units.Split(from); own == "" {
		from += " " + unit
	}
	low, badLow := units.Parse(from, "MHz")
	high, badHigh := units.Parse(to, "MHz")
	if badLow != nil || badHigh != nil || unit == "" || low < 0 || high <= low {
		return 0, 0, diag.New("%s is no band of frequencies", textio.Quote(o.Band)).Fix(`write --band "1 to 10 MHz", or --band "10 MHz" for all below that`)
	}
	return low, high, nil
}

// over fills o's empty fields from defaults.
func (o Options) over(defaults Options) Options {
	fields := func(o *Options) []*string {
		return []*string{&o.Model, &o.X, &o.Y, &o.Y2, &o.XDown, &o.YDown, &o.XUnit, &o.YUnit, &o.Bright,
			&o.IV, &o.IVUnits, &o.Pulse, &o.Band, &o.Dark, &o.Shot, &o.Sideband, &o.Linewidth, &o.Power, &o.Sheet, &o.Delimiter, &o.Decimal}
	}
	for i, field := range fields(&o) {
		if strings.TrimSpace(*field) == "" {
			*field = *fields(&defaults)[i]
		}
	}
	return o
}
