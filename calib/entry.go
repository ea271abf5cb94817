package calib

import (
	"cmp"
	"slices"

	"benchgen/calib/internal/columns"
	"benchgen/internal/diag"
	"benchgen/internal/hardware/drive"
	"benchgen/internal/input/table"
	"benchgen/internal/input/units"
)

// measured returns an entry as the fit leaves it.
func (f *Fit) measured(earlier drive.Entry, how setup) (drive.Entry, error) {
	const storedReadings = 120
	if f.unfit != nil {
		return earlier, f.unfit
	}
	e, scale := earlier, 1.0
	how.earlierUnit, e.Polarity = e.Unit, cmp.Or(how.Polarity, e.Polarity)
	e.MaxAngle = 0 // it is counted from the nominal zero
	source := &drive.Source{Files: f.files, Points: len(f.Readings), Bright: how.Bright, Residual: units.Significant(f.Residual, 3), Plot: f.Plot(storedReadings)}
	var err error
	if e.Quantity == drive.Reading || e.Quantity == drive.Counts {
		e.Check = ""
	} else if scale, err = f.settleDrive(&e, source, how); err != nil {
		return e, err
	}
	if err := f.enter(&e, scale, how); err != nil {
		return e, err
	}
	f.judge()
	if f.Misfit != "" && !how.AcceptMisfit { // entering may have fitted again
		return e, diag.New("the model %s does not fit: %s", f.Model, f.Misfit).
			Fix("look at the plot of benchgen calib fit, and measure again; to enter it as it is, give accept_misfit = true for this file in %s", setupFile)
	}
	was, _ := earlier.Scale()
	if is, _ := e.Scale(); was > 0 && earlier.Unit == e.Unit && earlier.Law == e.Law && max(is/was, was/is) > 4 {
		f.warn("%.4g is far from the %s %.4g: if the drive was recorded before its amplifier, give drive_gain in %s", is, earlier.Status, was, setupFile)
	}
	status := drive.Measured
	for _, column := range f.choice.All() {
		source.Columns = append(source.Columns, column.Heading())
	}
	if f.simulated() {
		status = drive.Simulated
	}
	for _, value := range []*float64{&e.HalfPeriod, &e.Zero, &e.Heating, &e.Hysteresis, &e.Gain, &e.Efficiency, &e.PumpScale, &e.Jitter} {
		*value = units.Significant(*value, 10)
	}
	for _, value := range []*float64{&e.HalfPeriodError, &e.ZeroError, &e.GainError, &e.PumpScaleError, &e.EfficiencyError, &e.JitterError, &e.ClearanceError, &e.BarExtinctionDB, &e.CrossExtinctionDB, &e.ClearanceDB} {
		*value = units.Significant(*value, 3)
	}
	e.Remeasured()
	e.Status, e.Source, source.Warnings = status, source, f.Warnings
	return e, e.Valid()
}

// simulated reports whether the sweep is a rehearsal's. Its headings say so, wherever it is copied to.
func (f *Fit) simulated() bool {
	return slices.ContainsFunc(f.choice.All(), func(c *table.Column) bool { return saysSimulated(c.Name) })
}

func saysSimulated(name string) bool {
	return columns.Mentions(name, []string{string(drive.Simulated)})
}

// settleDrive gives the entry the sweep's unit and a range, and returns the factor from the file's drive to the entry's.
func (f *Fit) settleDrive(e *drive.Entry, source *drive.Source, how setup) (float64, error) {
	x := f.choice.X
	if rivals := f.choice.Rivals; rivals != nil {
		return 0, diag.New("any of %s could be the drive, and nothing tells it from a clock or an index", table.List(rivals)).Fix("name it with --x")
	}
	stated := linearUnit(x)
	if stated == "" && columns.Mentions(x.Name, []string{"voltage", "volts"}) {
		stated = "V"
		f.warn("the drive has no unit, and is taken to be in volts")
	}
	known, _ := table.ParseUnit(stated)
	unit := map[string]string{"V": "V", "A": "mA", "W": "mW"}[known.Base]
	if unit == "" || e.Quantity == drive.Pump && unit != "mW" {
		return 0, diag.New("the unit of the drive %s is unknown, or does not suit %s", table.List([]*table.Column{x}), e.Key()).
			Fix("put it in the heading, or give x_unit in %s", setupFile)
	}
	scale, _ := unitFactor(stated, unit)
	scale *= cmp.Or(how.DriveGain, 1)
	low, high := swept(f.trace.Points)
	if f.drives != nil {
		low, high = swept(f.drives)
	}
	source.Swept = []float64{units.Round(low * scale), units.Round(high * scale)}
	low, high = source.Swept[0], source.Swept[1]
	if scale != 1 {
		inUnit(&source.Plot, scale, (&table.Column{Position: x.Position, Name: x.Name, Unit: unit}).Heading())
	}

	switch {
	case how.Range != nil:
		e.Min, e.Max, e.Driver = how.Range[0], how.Range[1], ""
	case e.Quantity == drive.Pump:
		e.Min, e.Max = 0, high
	case unit != e.Unit || e.Min == e.Max:
		e.Min, e.Max = low, high
		f.warn("the parts give no drive range in %s, so that it is the sweep's, %.4g to %.4g; DAC codes span this until you give range in %s", unit, low, high, setupFile)
	case max(e.Min-low, high-e.Max) > 0.02*(e.Max-e.Min):
		f.warn("the sweep goes beyond the drive range of %.4g to %.4g %s, which the DAC codes span: give range in %s", e.Min, e.Max, unit, setupFile)
	}
	e.Unit, e.Check = unit, ""
	return scale, nil
}

// detection is the efficiency from the device's output to the reading, which shrinks what the detector sees.
func (f *Fit) detection(how setup) float64 {
	if how.Efficiency == 0 {
		f.warn("%s, so that the light is taken to be detected without loss", drive.NoDetectionWarning)
	}
	return cmp.Or(how.Efficiency, 1)
}

// inUnit rescales a plot's drive, so that it reads as the entry does.
func inUnit(plot *drive.Plot, scale float64, label string) {
	plot.XLabel = label
	for _, series := range plot.Series {
		for _, x := range [][]float64{series.X, series.CurveX} {
			for i := range x {
				x[i] = rounded(x[i] * scale)
			}
		}
	}
}
