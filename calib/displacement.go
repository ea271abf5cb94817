package calib

import (
	"math"
	"slices"

	"benchgen/calib/internal/columns"
	"benchgen/calib/internal/fit"
	"benchgen/internal/diag"
	"benchgen/internal/hardware/drive"
	"benchgen/internal/input/table"
)

func (f *Fit) fitDisplacement(s *sweep, opts Options) (err error) {
	if f.choice, err = s.choose(opts, columns.Curve); err != nil {
		return err
	}
	c := f.choice
	if base := columns.Base(c.Y); base == "W" || base == "dBm" || base == "dB" || c.Y2 != nil {
		return diag.New("a displacement is measured by one mean quadrature, not by %s", table.List(c.All()[1:])).Fix("record a homodyne's mean against the drive")
	}
	points := s.linearPoints(c)
	response, err := fitResponse(points, 0)
	if err != nil {
		return err
	}
	f.xLabel, f.yLabel = linearHeading(c.X), c.Y.Heading()
	f.showResponse(response)
	f.enter = func(e *drive.Entry, scale float64, how setup) error {
		return f.enterDisplacement(e, points, scale, how)
	}
	return nil
}

// fitResponse is a sine with its own half period if the sweep bends enough to show that, and else with the one that is
// known. Without either it is a line, which has a half period of 0.
func fitResponse(points []fit.Point, known float64) (*fit.Sine, error) {
	sine := fit.NewSine(points, 0)
	if sine == nil && known > 0 {
		sine = fit.NewSine(points, known)
	}
	if sine != nil {
		return sine, nil
	}
	line, err := fit.NewLine(points)
	if err != nil {
		return nil, err
	}
	return &fit.Sine{Trace: line.Trace, Slope: line.Slope, Root: line.Root, HalfPeriod: fit.Estimate{Value: known}}, nil
}

func (f *Fit) showResponse(response *fit.Sine) {
	unit := linearUnit(f.choice.X)
	f.trace, f.Figures = &response.Trace, nil
	f.add("gain", response.Slope, per(f.choice.Y.Unit, unit))
	f.add("zero", response.Root, unit)
	if response.HalfPeriod.Error > 0 {
		f.add("half_period", response.HalfPeriod, unit)
	}
}

// enterDisplacement fits again, now that the detector's offset and the modulator's earlier half period are known.
func (f *Fit) enterDisplacement(e *drive.Entry, points []fit.Point, scale float64, how setup) error {
	// A reading is offset + displacement / perUnit.
	offset, perUnit := fit.Estimate{}, fit.Estimate{Value: 1}
	y := []*table.Column{f.choice.Y}
	switch volts, inVolts := unitFactor(f.choice.Y.Unit, "V"); {
	case inVolts && how.detector == nil:
		return diag.New("%s is in volts, and no detector is named to turn them into quadratures", table.List(y)).
			Fix("add the homodyne's id to the file's name, or give it as detector in %s", setupFile)
	case !inVolts && (how.detector != nil || f.choice.Y.Unit != ""):
		return diag.New("%s must be a detector's volts, with that unit, or quadratures, with no unit and no detector", table.List(y)).Fix("correct the heading, or give y_unit in %s", setupFile)
	case inVolts:
		d := how.detector
		perVolt, err := d.Outcome(d.Zero + 1)
		if err != nil {
			return diag.New("%v", err).Fix("add a record named like %s_shot.csv", d.Device)
		}
		if d.IsStale() {
			f.warn("it is read with %s, which is stale: %s", d.Key(), d.Stale)
		}
		offset = fit.Estimate{Value: d.Zero, Error: d.ZeroError}.Times(1 / volts)
		perUnit = fit.Estimate{Value: 1, Error: d.GainError / d.Gain}.Times(volts * perVolt)
	}
	points = slices.Clone(points)
	for i := range points {
		points[i].Y -= offset.Value
	}
	known := fit.Estimate{}
	if how.earlierUnit == e.Unit && e.Flag != drive.Replaced {
		known = fit.Estimate{Value: e.HalfPeriod, Error: e.HalfPeriodError}
	}
	response, err := fitResponse(points, known.Value/scale)
	if err != nil {
		return err
	}
	f.showResponse(response)
	if response.HalfPeriod.Error > 0 {
		known = response.HalfPeriod.Times(scale)
	} else if known.Value > 0 {
		f.warn("the sweep bends too little to show Vπ, which stays at %.4g %s: sweep further if large displacements matter", known.Value, e.Unit)
	}
	e.Law, e.HalfPeriod, e.HalfPeriodError = drive.Linear, known.Value, known.Error
	if known.Value > 0 {
		e.Law = drive.Sine
	}
	e.Zero, e.ZeroError = response.Root.Value*scale, math.Hypot(response.Root.Error, offset.Error/response.Slope.Value)*scale
	slope := response.Slope.Times(perUnit.Value / scale / math.Sqrt(f.detection(how)))
	e.Gain, e.GainError = math.Abs(slope.Value), math.Hypot(slope.Error, slope.Value*perUnit.Error/perUnit.Value)
	if how.Polarity == 0 {
		e.Polarity = int(math.Copysign(1, slope.Value))
	}
	return nil
}
