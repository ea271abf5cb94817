package calib

import (
	"cmp"
	"math"
	"slices"

	"benchgen/calib/internal/columns"
	"benchgen/calib/internal/fit"
	"benchgen/internal/diag"
	"benchgen/internal/hardware/drive"
	"benchgen/internal/input/table"
)

// fringeSweep is a fringe's readings, ready to be fitted.
type fringeSweep struct {
	points      []fit.Point
	share       bool
	forSettings bool
	heater      *fit.Heater
	// powerUnit turns the heater's Ratio times an effort into mW.
	powerUnit float64
}

func (f *Fit) fitFringe(s *sweep, opts Options) (err error) {
	if f.choice, err = s.choose(opts, columns.Fringe); err != nil {
		return err
	}
	c := f.choice
	switch base := columns.Base(c.X); {
	case (opts.Model == thermal || opts.IV != "") && (base == "W" || base == "dBm"):
		return diag.New("the drive %s is already a power, which the model thermal would square", table.List([]*table.Column{c.X})).Fix("use the model voltage, which is linear in any drive")
	case opts.Model == "" && (base == "A" || opts.IV != ""):
		f.Model = thermal
	case opts.Model == "":
		f.Model = voltage
	}
	f.xLabel, f.yLabel = linearHeading(c.X), linearHeading(c.Y)
	f.orient(opts)
	if f.inverted {
		f.yLabel += ", negated"
	}
	readings := fringeSweep{forSettings: opts.forSettings}
	if err := f.gather(s, &readings); err != nil {
		return err
	}
	if opts.IV != "" {
		if err := f.readHeater(opts, &readings); err != nil {
			return err
		}
	}
	first, failure := readings.fit(f.Model)
	fringe, err := f.secondThoughts(readings, first, opts)
	if fringe == nil {
		return cmp.Or(err, failure)
	}
	f.describeFringe(fringe, readings)
	f.enter = func(e *drive.Entry, scale float64, how setup) error { return f.enterFringe(e, fringe, scale, how) }
	return nil
}

// fit takes the drive as it was recorded, or as a smooth ramp if that fits better. The fringe is nil with an error.
func (r fringeSweep) fit(model string) (*fit.Fringe, error) {
	const better = 0.9
	fringe, err := r.fitPoints(r.points, model)
	if ramp, noise := fit.SmoothRamp(r.points); ramp != nil {
		if smooth, _ := r.fitPoints(ramp, model); smooth != nil && (fringe == nil || smooth.Residual < better*fringe.Residual) {
			smooth.OnRamp(noise, drive.Law(model))
			return smooth, nil
		}
	}
	return fringe, err
}

func (r fringeSweep) try(model string) *fit.Fringe {
	fringe, _ := r.fit(model)
	return fringe
}

func (r fringeSweep) fitPoints(points []fit.Point, model string) (*fit.Fringe, error) {
	switch {
	case r.heater != nil:
		return fit.NewHeatedFringe(points, r.share, r.heater)
	case model == curve:
		return fit.NewCurvedFringe(points, r.share)
	}
	return fit.NewFringe(points, fit.FringeOptions{Law: drive.Law(model), Share: r.share, ForSettings: r.forSettings})
}

// gather puts the readings in the order that they were taken, as shares where there are two ports.
func (f *Fit) gather(s *sweep, r *fringeSweep) error {
	c := f.choice
	r.points = s.linearPoints(c)
	x, _ := c.X.Linear()
	switch {
	case c.YDown != nil:
		y, err := valuesLike(c.YDown, c.Y)
		if err == nil && c.XDown != nil {
			x, err = valuesLike(c.XDown, c.X)
		}
		if err != nil {
			return err
		}
		r.points = append(running(r.points, true), running(s.points(x, y), false)...)
	case c.Y2 != nil:
		if columns.Correlation(c.Y, c.Y2) > -0.3 {
			return diag.New("%s do not move in opposition, as the two ports of a splitter do", table.List([]*table.Column{c.Y, c.Y2})).Fix("name one column alone with --y")
		}
		y, _ := c.Y.Linear()
		y2, _ := c.Y2.Linear()
		r.points = nil
		var other []float64
		for i, line := range s.Lines {
			if !math.IsNaN(x[i] + y[i] + y2[i]) {
				r.points, other = append(r.points, fit.Point{X: x[i], Y: y[i], Line: line}), append(other, y2[i])
			}
		}
		var drift float64
		r.points, drift = fit.Shares(r.points, other)
		if math.Abs(drift) > 0.05 {
			f.warn("the sum of the two ports drifts by %+.0f %%; fitting their ratio takes that out", 100*drift)
		}
		r.share, f.yLabel = true, "Share of the light in "+(&table.Column{Position: c.Y.Position, Name: c.Y.Name}).Heading()
	}
	return nil
}

// running reverses a branch that is listed against the way that it was swept.
func running(points []fit.Point, up bool) []fit.Point {
	if len(points) > 0 && (points[len(points)-1].X > points[0].X) != up {
		slices.Reverse(points)
	}
	return points
}

func (f *Fit) describeFringe(fringe *fit.Fringe, r fringeSweep) {
	c := f.choice
	const stepsPerFringe = 24
	f.trace, f.plotSteps = &fringe.Trace, max(len(fringe.Phases), int(stepsPerFringe*fringe.Fringes))
	unit, yUnit := linearUnit(c.X), linearUnit(c.Y)
	if f.Model == thermal && unit != "" {
		unit += "²"
	}
	if r.share {
		yUnit = ""
	}
	f.add("half_period", fringe.MeanHalfPeriod, unit)
	low, high := swept(fringe.Points)
	middle := drive.Effort((low+high)/2, drive.Law(f.Model), fringe.Heating)
	peak, null := fringe.Extreme(true, middle), fringe.Extreme(false, middle)
	least := fringe.Least
	if isPower(fringe) {
		least = f.describeNull(fringe, null.Value, unit)
	}
	if f.Model == curve {
		peak, null = f.describeCurve(fringe, peak, null)
	}
	f.add("peak", peak, unit)
	f.add("null", null, unit)
	f.add("greatest", fringe.Greatest, yUnit)
	f.add("least", least, yUnit)
	f.add("fringes", fit.Estimate{Value: fringe.Fringes, Error: fringe.Fringes * fringe.MeanHalfPeriod.Error / fringe.MeanHalfPeriod.Value}, "")
	if len(fringe.Branches) > 1 {
		f.add("hysteresis", fringe.Hysteresis, unit)
	}
	if shift := math.Pi * math.Abs(fringe.Hysteresis.Value) / fringe.HalfPeriod.Value; shift > 0.02 && fringe.Hysteresis.Differs(3) {
		f.warn("the rising and falling branches lie %.2g rad apart; peak and null are midway, so that the phase can be off by half of that", shift)
	}
	if fringe.Drift.Value != 0 {
		f.add("drift", fringe.Drift, "")
		f.yLabel += ", drift taken out"
	}
	if fringe.Heating != 0 {
		f.add("cold_half_period", fringe.HalfPeriod, unit)
	}
	if h := r.heater; h != nil {
		power := fringe.HalfPeriod.Times(h.Ratio.Value * r.powerUnit)
		power.Error = math.Hypot(power.Error, power.Value*h.Ratio.Error/h.Ratio.Value)
		f.add("half_power", power, "mW")
	}
	if lowest, _, _ := c.Y.Span(); lowest == 0 && columns.Base(c.Y) == "W" {
		f.warn("the power is rounded to 0 near the null, which hides the extinction; a column in dBm would keep it")
	}
}

// isPower is false for a signal with an offset or of either sign, such as a homodyne's.
func isPower(f *fit.Fringe) bool {
	return f.Greatest.Value > 0 && f.Least.Value > -max(0.05*f.Greatest.Value, min(3*f.Least.Error, 0.3*f.Greatest.Value))
}

func swept(points []fit.Point) (low, high float64) {
	low, high = points[0].X, points[0].X
	for _, p := range points {
		low, high = min(low, p.X), max(high, p.X)
	}
	return low, high
}
