package calib

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"benchgen/calib/internal/columns"
	"benchgen/calib/internal/fit"
	"benchgen/internal/diag"
	"benchgen/internal/hardware/drive"
	"benchgen/internal/input/table"
)

const noiseLabel = "Noise against the vacuum (dB)"

// vacuum is what turns a level of noise into one against the vacuum's. dark may be nil.
type vacuum struct{ shot, dark *reference }

// against returns the decibels of a row's level over the shot noise, both less the dark noise, and their change with the level.
func (v vacuum) against(level float64, row int) (dB, slope float64) {
	dark := 0.0
	if v.dark != nil {
		dark = v.dark.values[row]
	}
	if !(level > dark && v.shot.values[row] > dark) {
		return math.NaN(), 0
	}
	return decibels * math.Log((level-dark)/(v.shot.values[row]-dark)), decibels / (level - dark)
}

func (f *Fit) fitSqueezing(s *sweep, opts Options) error {
	shot, err := s.referenceColumn(opts.Shot, columns.Shot)
	if err != nil {
		return err
	}
	dark, err := s.referenceColumn(opts.Dark, columns.Dark)
	if err != nil {
		return err
	}
	x, _ := s.Find(opts.X)
	scanned := opts.X == "" && columns.IsScanned(s.Table) || opts.X != "" && x != nil && (x == columns.Counter(s.Table) || columns.Base(x) == "V")
	pump, shape := columns.Power(s.Table), columns.Levels
	if scanned {
		shape = columns.Record
	} else if pump != nil && opts.X == "" {
		opts.X = positionOf(pump)
	}
	if f.choice, err = s.chooseAmong(opts, shape, func(c *table.Column) bool {
		return c == shot || c == dark || columns.IsError(c) || pump != nil && columns.IsGain(c)
	}); err != nil {
		return err
	}
	var v vacuum
	if v.shot, err = f.readReference(s, shot, opts.Shot, opts); err != nil {
		return err
	}
	if v.dark, err = f.readReference(s, dark, opts.Dark, opts); err != nil {
		return err
	}
	if err := f.settleVacuum(s, &v, scanned); err != nil {
		return err
	}
	if scanned {
		return f.fitPhaseScan(s, v, opts)
	}
	points, err := f.noisePoints(s, v)
	if err != nil {
		return err
	}
	source, err := f.fitSource(points, opts, columns.IsGain(f.choice.X))
	if err == nil {
		f.trace, f.xLabel, f.yLabel = &source.Trace, linearHeading(f.choice.X), noiseLabel
	}
	return err
}

// settleVacuum finds the shot noise where none is given: 0 for readings in dB, and else the readings without a pump.
func (f *Fit) settleVacuum(s *sweep, v *vacuum, scanned bool) error {
	c, level := f.choice, 1.0
	if v.dark != nil {
		f.warn("the dark noise is taken off, so that the efficiency does not include the detector's clearance")
	}
	switch {
	case columns.Mentions(c.Y.Name, columns.Anti):
		return diag.New("%s is not the squeezing", table.List([]*table.Column{c.Y})).Fix("name the squeezing with --y, and the anti-squeezing with --y2")
	case v.shot != nil:
		return nil
	case c.Y.Unit == "dB":
		// Squeezing is quoted with either sign, and so is the dark noise's distance from the shot noise.
		if !scanned && floats.Sum(present(c.Y.Values)) > 0 {
			floats.Scale(-1, c.Y.Values)
		}
		for i := 0; v.dark != nil && i < len(v.dark.values); i++ {
			v.dark.values[i] = min(v.dark.values[i], 1/v.dark.values[i])
		}
	case !scanned && slices.Contains(c.X.Values, 0) && !c.X.IsLevel() && c.Y.Unit != "":
		y, _ := c.Y.Linear()
		level = y[slices.Index(c.X.Values, 0)]
		f.warn("the reading without a pump is taken as the shot noise")
	default:
		return diag.New("%s is not the squeezing in dB from the shot noise, and no shot noise is given", table.List([]*table.Column{c.Y})).
			Fix("give the shot noise's column, file or level with --shot; or, if it has been taken off, say --y-unit dB")
	}
	v.shot = &reference{values: slices.Repeat([]float64{level}, len(s.Lines)), level: fit.Estimate{Value: level}}
	return nil
}

// noisePoints are the readings with a pump, in dB against the vacuum. They have errors only if all have.
func (f *Fit) noisePoints(s *sweep, v vacuum) (points []fit.Point, err error) {
	c := f.choice
	pump, _ := c.X.Linear()
	var shotErrors []float64
	if v.shot.column != nil {
		if shotErrors, err = s.errorsOf(v.shot.column); err != nil {
			return nil, err
		}
	}
	for branch, column := range []*table.Column{fit.Squeezed: c.Y, fit.Antisqueezed: c.Y2} {
		if column == nil {
			continue
		}
		column.Unit = cmp.Or(column.Unit, c.Y.Unit)
		levels, err := valuesLike(column, c.Y)
		if err != nil {
			return nil, err
		}
		errors, err := s.errorsOf(column)
		if err != nil {
			return nil, err
		}
		own, _ := column.Linear()
		for row, level := range levels {
			if math.IsNaN(level+pump[row]) || pump[row] == 0 {
				continue
			}
			dB, slope := v.against(level, row)
			if math.IsNaN(dB) {
				return nil, errBelowDark().At(s.File, s.Lines[row])
			}
			p := fit.Point{X: pump[row], Y: dB, Branch: branch, Line: s.Lines[row]}
			if errors != nil {
				p.Error = slope * level * errors[row] / own[row]
			}
			if errors != nil && shotErrors != nil && shotErrors[row] > 0 {
				shot, _ := v.shot.column.Linear()
				_, slope := v.against(v.shot.values[row], row)
				p.Error = math.Hypot(p.Error, slope*v.shot.values[row]*shotErrors[row]/shot[row])
			}
			points = append(points, p)
		}
	}
	return f.allOrNoErrors(points), nil
}

func errBelowDark() *diag.Error {
	return diag.New("the noise or the shot noise is not above the dark noise, or above 0").Fix("check the columns and their units")
}

func (f *Fit) allOrNoErrors(points []fit.Point) []fit.Point {
	has := func(p fit.Point) bool { return p.Error > 0 }
	if slices.ContainsFunc(points, has) && slices.ContainsFunc(points, func(p fit.Point) bool { return !has(p) }) {
		f.warn("only some readings have errors, so that none are used")
		for i := range points {
			points[i].Error = 0
		}
	}
	return points
}

func (f *Fit) warnOfJitter(jitter float64) {
	f.warn("the readings do not show the lock's jitter, so the best pump is that for the bench's %.2g rad", jitter)
}

// fitSource fits readings against the pump or the parametric gain, and adds the figures.
func (f *Fit) fitSource(points []fit.Point, opts Options, byGain bool) (*fit.Squeezing, error) {
	known := fit.SqueezingOptions{Laws: []drive.Law{drive.Law(opts.Model)}, Gain: byGain, SidebandKnown: opts.Sideband != "", Efficiency: opts.heldEfficiency, Jitter: opts.lockJitter}
	known.Sideband, _ = opts.sideband() // it has been checked
	if opts.Model == squeezing {
		known.Laws = []drive.Law{drive.OPO, drive.OPA}
	}
	if known.SidebandKnown {
		known.Laws = []drive.Law{drive.OPO}
	}
	source, err := fit.NewSqueezing(points, known)
	if err != nil {
		return nil, err
	}
	f.Model = string(source.Law)
	f.add("efficiency", source.Efficiency, "")
	if !byGain {
		f.add("pump_scale", source.PumpScale, linearUnit(f.choice.X))
	}
	if source.Jitter.Value != 0 && source.Jitter.Error != 0 {
		f.add("jitter", source.Jitter, "rad")
	}
	if source.Sideband.Value != 0 {
		f.add("sideband", source.Sideband, "")
	}
	if source.Jitter.Value != 0 && source.Jitter.Error == 0 {
		f.warnOfJitter(source.Jitter.Value)
	}
	f.enter = func(e *drive.Entry, scale float64, how setup) error {
		own := source.Efficiency.Times(1 / f.detection(how))
		if own.Value > 1+3*own.Error {
			return diag.New("the sweep shows an efficiency of %.3g in all, which is more than the %.3g given for its detection", source.Efficiency.Value, how.Efficiency).
				Fix("correct the efficiency in %s", setupFile)
		}
		e.Law, e.Efficiency, e.Jitter = source.Law, min(1, own.Value), source.Jitter.Value
		e.EfficiencyError, e.JitterError = own.Error, source.Jitter.Error
		e.PumpScale, e.PumpScaleError = source.PumpScale.Value*scale, source.PumpScale.Error*scale
		return nil
	}
	if byGain {
		f.unfit = diag.New("a sweep against the parametric gain does not say which pump power to apply").Fix("add a column with the pump's power")
	}
	return source, nil
}
