package calib

import (
	"cmp"
	"math"

	"gonum.org/v1/gonum/stat"

	"benchgen/calib/internal/columns"
	"benchgen/calib/internal/fit"
	"benchgen/internal/diag"
	"benchgen/internal/input/table"
)

// fitPhaseScan reads the squeezing and anti-squeezing off a zero-span trace, and with the pump's power the source's curve.
func (f *Fit) fitPhaseScan(s *sweep, v vacuum, opts Options) error {
	c := f.choice
	time := cmp.Or(c.X, columns.Counter(s.Table), &table.Column{Name: "Line"})
	levels, _ := c.Y.Linear()
	var points []fit.Point
	for row, level := range levels {
		p := fit.Point{X: float64(s.Lines[row]), Y: decibels * math.Log(level/v.shot.level.Value), Line: s.Lines[row]}
		if time.Values != nil {
			p.X = time.Values[row]
		}
		if !math.IsNaN(p.X+p.Y) && !math.IsInf(p.Y, 0) {
			points = append(points, p)
		}
	}
	scan, err := fit.NewPhaseScan(points)
	if err != nil {
		return err
	}
	f.trace, f.xLabel, f.yLabel = &scan.Trace, (&table.Column{Name: cmp.Or(time.Name, "Time"), Unit: time.Unit}).Heading(), noiseLabel
	for _, r := range []*reference{v.shot, v.dark} {
		if r != nil && r.column != nil {
			f.judgeLevel(table.List([]*table.Column{r.column}), r.column)
		}
	}
	const stepsPerDip = 80
	f.plotSteps = stepsPerDip * scan.Dips
	var found [2]fit.Point
	for branch, e := range []fit.Estimate{fit.Squeezed: scan.Least, fit.Antisqueezed: scan.Greatest} {
		if found[branch], err = v.steady(e); err != nil {
			return err
		}
		found[branch].Branch = branch
	}
	low, high := found[fit.Squeezed], found[fit.Antisqueezed]
	if low.Y > -2*low.Error || high.Y <= 0 {
		return diag.New("the trace shows no squeezing: it runs from %+.2f to %+.2f dB against the shot noise", low.Y, high.Y).Fix("check the shot noise's level")
	}
	f.add("squeezing", fit.Estimate{Value: -low.Y, Error: low.Error}, "dB")
	f.add("anti_squeezing", fit.Estimate{Value: high.Y, Error: high.Error}, "dB")
	f.warn("one trace cannot tell loss from phase jitter, or from a video filter that is too slow for the dips: the efficiency counts them all as loss")
	pump, _ := opts.power() // it has been checked
	if pump == 0 {
		f.unfit = diag.New("a trace does not say which pump power it was taken at").Fix("give it with --power")
		return f.addEfficiency(low, high)
	}
	if opts.Model == squeezing && opts.Sideband == "" {
		opts.Model = opo
		f.warn("the source is taken to be an OPO: name the model opa for a single pass")
	}
	c.X, f.drives = &table.Column{Name: "the given power", Unit: "mW"}, []fit.Point{{}, {X: pump}}
	low.X, high.X = pump, pump
	// The trace was taken without a lock, and the bench will have one.
	jitter := opts.lockJitter
	opts.lockJitter = 0
	source, err := f.fitSource([]fit.Point{low, high}, opts, false)
	if err != nil {
		return err
	}
	f.Warnings = append(f.Warnings, source.Warnings...)
	if jitter > 0 {
		f.warnOfJitter(jitter)
		source.Jitter.Value = jitter
	}
	return nil
}

// steady takes the mean dark noise off a level in dB above the mean shot noise, and adds the errors of both.
func (v vacuum) steady(level fit.Estimate) (fit.Point, error) {
	var dark fit.Estimate
	if v.dark != nil {
		dark = fit.Estimate{Value: min(v.dark.level.Value, stat.Mean(v.dark.values, nil)), Error: v.dark.level.Error}
	}
	noise := v.shot.level.Value * math.Exp(level.Value/decibels)
	own, shot := noise-dark.Value, v.shot.level.Value-dark.Value
	if !(min(own, shot) > 0) {
		return fit.Point{}, errBelowDark()
	}
	fromReferences := decibels * math.Hypot(v.shot.level.Error/shot, dark.Error*(1/own-1/shot))
	return fit.Point{Y: decibels * math.Log(own/shot), Error: max(math.Hypot(level.Error*noise/own, fromReferences), 1e-9)}, nil
}

// addEfficiency finds the loss that turns a pure squeezed state into the one that was seen.
func (f *Fit) addEfficiency(low, high fit.Point) error {
	below, above := 1-math.Exp(low.Y/decibels), math.Exp(high.Y/decibels)-1
	e := fit.Estimate{Value: below * above / (above - below)}
	e.Error = e.Value * e.Value * math.Hypot((1-below)/(below*below)*low.Error, (1+above)/(above*above)*high.Error) / decibels
	if !(above > below) || e.Value > 1+3*e.Error {
		return diag.New("%.2f dB of squeezing beside %.2f dB of anti-squeezing is more than any state has", -low.Y, high.Y).Fix("measure the shot-noise level again")
	}
	e.Value = min(1, e.Value)
	f.add("efficiency", e, "")
	return nil
}
