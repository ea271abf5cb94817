package fit

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"benchgen/calib/internal/regress"
	"benchgen/internal/diag"
	"benchgen/internal/hardware/drive"
)

// The branches of a squeezing measurement. X is the pump power, and Y the noise in dB above the vacuum's.
const (
	Squeezed = iota
	Antisqueezed
)

// SqueezingOptions say what is known about a measurement.
type SqueezingOptions struct {
	Laws []drive.Law // of which the one that fits best is taken
	// Sideband is the frequency of the measurement over an OPO's half linewidth. Unless it is known, the readings may show it.
	Sideband      float64
	SidebandKnown bool
	// Gain says that X is the parametric gain of a seed, not the pump. One below 1 is the deamplification.
	Gain bool
	// Efficiency is held if it is above 0, and only the pump scale is fitted.
	Efficiency float64
	// Jitter, in radians, is held unless the readings clearly show another.
	Jitter float64
}

// Squeezing is a drive.Squeezer with its uncertainties. Jitter and Sideband are 0 where none shows, and PumpScale is 0 against a gain.
type Squeezing struct {
	Trace
	Law                                     drive.Law
	Efficiency, PumpScale, Jitter, Sideband Estimate

	rms      float64
	model    squeezer
	solution *regress.Solution
}

// NewSqueezing fits each of the laws, and returns the one that fits best. Points that all have an Error are weighted by it.
func NewSqueezing(points []Point, opts SqueezingOptions) (*Squeezing, error) {
	const mostFitted, worstError, worstDB, clearlyBetter = 2_000, 0.3, 0.6, 4
	points = Thin(points, mostFitted)
	if err := checkSqueezing(points, opts); err != nil {
		return nil, err
	}
	var best *Squeezing
	margin := math.Inf(1)
	for _, law := range opts.Laws {
		s := fitLaw(slices.Clone(points), law, opts)
		if best != nil {
			margin = math.Abs(s.cost() - best.cost())
		}
		if best == nil || s.cost() < best.cost() {
			best = s
		}
	}
	switch {
	case !(best.rms <= worstDB) && !(points[0].Error > 0 && best.solution.Scatter < 2):
		return nil, diag.New("the readings follow no squeezer's curve: they lie %.2g dB from the best", best.rms).
			Fix("give the noise in dB from the shot noise, or the shot noise's level with --shot")
	case !opts.Gain && !best.PumpScale.Differs(1/worstError) || !best.Efficiency.Differs(1/worstError) || best.Efficiency.Value < 0:
		return nil, diag.New("the sweep is too short or too flat to tell gain from loss").Fix("go to a higher pump power, and record the anti-squeezing too")
	case best.Efficiency.Value > 1+3*best.Efficiency.Error+1e-6:
		return nil, diag.New("the readings call for an efficiency of %.3g, which is above 1", best.Efficiency.Value).Fix("measure the shot-noise level again")
	}
	best.Efficiency.Value = min(1, best.Efficiency.Value)
	if margin < clearlyBetter {
		best.warn("the readings hardly tell an OPO from an OPA: name the model")
	}
	best.weighResiduals()
	best.doubtSideband()
	return best, nil
}

// weighResiduals also has a limit on their size, since a few pump powers cannot show a pattern.
func (q *Squeezing) weighResiduals() {
	const toleratedDB, mostDB = 0.1, 0.3
	q.standard = standard{shape: "a squeezer's curve", tolerated: toleratedDB}
	q.weighScatter(q.solution)
	if q.Points[0].Error == 0 && q.rms > mostDB {
		q.misfit = fmt.Sprintf("the readings lie %.2g dB from a squeezer's curve, and state no errors that would explain it", q.rms)
	}
}

func checkSqueezing(points []Point, opts SqueezingOptions) error {
	needed := 3
	if opts.Gain {
		needed--
	}
	if len(points) > 0 && points[0].Error > 0 {
		needed--
	}
	x, _ := columns(points)
	switch {
	case len(points) < needed:
		return diag.New("the sweep is too short: it has %d readings, and the fit needs %d", len(points), needed).
			Fix("record the squeezing and the anti-squeezing at two pump powers or more")
	case slices.Min(x) < 0 || opts.Gain && slices.Min(x) == 0:
		return diag.New("a pump power or gain is negative").Fix("check the column, and give its unit if it is dBm or dB")
	case slices.Max(x) < 1e-30:
		return flat("the pump is off")
	}
	return nil
}

// cost is twice minus the log of the likelihood, with a charge for each parameter.
func (q *Squeezing) cost() float64 {
	const charge, rounding = 9, 1e-6
	s, n := q.solution, float64(len(q.Points))
	params := float64(len(s.Params))
	if q.Points[0].Error > 0 && s.Scatter < 2 {
		return (n-params)*s.Scatter*s.Scatter + charge*params
	} else if q.Points[0].Error > 0 {
		return (n-params)*4*(1+2*math.Log(s.Scatter/2)) + charge*params
	}
	return n*2*math.Log(max(q.rms, rounding)) + charge*params
}

// The parameters of a squeezer: the efficiency, the log of the pump scale over the greatest pump,
// the jitter in tenths of a radian, and the square of the sideband.
const (
	efficiencyParam = iota
	scaleParam
	jitterParam
	sidebandParam
	squeezerParams
)

// squeezer is a measurement, a law, and the choice of parameters that are free.
type squeezer struct {
	points []Point
	law    drive.Law
	opts   SqueezingOptions
	most   float64 // of the pumps
	free   []int
}

func (m squeezer) all(free []float64) (p [squeezerParams]float64) {
	p[sidebandParam], p[efficiencyParam] = m.opts.Sideband*m.opts.Sideband, m.opts.Efficiency
	p[jitterParam] = 10 * m.opts.Jitter
	for k, which := range m.free {
		p[which] = free[k]
	}
	return p
}

func (m squeezer) at(p [squeezerParams]float64, pump float64, branch int) float64 {
	x := math.Sqrt(pump / (m.most * math.Exp(p[scaleParam])))
	switch {
	case m.opts.Gain && m.law == drive.OPO: // the gain is 1 / (1 -+ x)^2
		x = math.Abs(1 - 1/math.Sqrt(pump))
	case m.opts.Gain:
		x = math.Abs(math.Log(pump)) / 2
	}
	g := math.Exp(-2 * x)
	if m.law == drive.OPO {
		g = ((1-x)*(1-x) + p[sidebandParam]) / ((1+x)*(1+x) + p[sidebandParam])
		if x >= 1 {
			return math.NaN()
		}
	}
	if branch == Antisqueezed {
		g = 1 / g
	}
	mixed := (1 - math.Exp(-2*p[jitterParam]*p[jitterParam]/100)) / 2 // the mean of sin^2
	return 10 * math.Log10(1-p[efficiencyParam]+p[efficiencyParam]*((1-mixed)*g+mixed/g))
}

func (m squeezer) with(more ...int) squeezer {
	m.free = slices.Concat(m.free, more)
	return m
}

// solve starts from the efficiency and pump scale on a grid that leave the least absolute residuals.
func (m squeezer) solve() *Squeezing {
	const fewForOutliers, firstJitter, firstSideband = 10, 0.2, 0.05
	_, y := columns(m.points)
	problem := regress.Problem{Y: y, Swing: swingOf(y), Model: func(free, out []float64) {
		p := m.all(free)
		for i, point := range m.points {
			out[i] = m.at(p, point.X, point.Branch)
		}
	}}
	var start []float64
	least, out := math.Inf(1), make([]float64, len(y))
	for efficiency := 0.1; efficiency < 1; efficiency += 0.16 {
		for logScale := -3.45; logScale < 5; logScale += 0.25 {
			var p []float64
			for _, which := range m.free {
				p = append(p, [...]float64{efficiency, logScale, firstJitter, firstSideband}[which])
			}
			problem.Model(p, out)
			if sum := floats.Distance(y, out, 1); start == nil || sum < least || math.IsNaN(least) {
				start, least = p, sum
			}
		}
	}
	var errors regress.Errors
	for _, p := range m.points {
		errors.Stated = p.Error > 0
		if errors.Stated {
			errors.Each = append(errors.Each, p.Error)
		}
	}
	if errors.Stated || len(y) < fewForOutliers {
		return m.describe(regress.SolveAll(problem, errors, start))
	}
	return m.describe(regress.Solve(problem, start))
}

func (m squeezer) describe(s *regress.Solution) *Squeezing {
	q := &Squeezing{Trace: Trace{Points: slices.Clone(m.points), Branches: []string{"squeezing", "anti-squeezing"}}, Law: m.law, model: m, solution: s}
	_, y := columns(m.points)
	q.record(s, 1, max(swingOf(y), math.Abs(y[0])/10, 1e-9))
	q.rms = max(s.RMS, s.Spread/2)
	if math.IsNaN(q.rms) {
		q.rms = math.Inf(1)
	}
	q.Curve = func(pump float64, branch int) float64 { return m.at(m.all(s.Params), pump, branch) }
	q.Efficiency = q.param(efficiencyParam)
	if scale := m.most * math.Exp(q.param(scaleParam).Value); !m.opts.Gain {
		q.PumpScale = Estimate{Value: scale, Error: scale * q.param(scaleParam).Error}
	}
	if jitter := q.param(jitterParam); jitter.Value != 0 {
		q.Jitter = jitter.Times(math.Copysign(0.1, jitter.Value))
	}
	if square := q.param(sidebandParam); square.Value > 0 && m.law == drive.OPO {
		q.Sideband = square.Times(1 / math.Sqrt(square.Value))
		q.Sideband.Error /= 2
	}
	return q
}

func (q *Squeezing) param(which int) Estimate {
	if k := slices.Index(q.model.free, which); k >= 0 {
		return q.solution.Param(k)
	}
	return Estimate{Value: q.model.all(q.solution.Params)[which]}
}

// fitLaw frees the jitter and the sideband where the readings clearly call for them.
func fitLaw(points []Point, law drive.Law, opts SqueezingOptions) *Squeezing {
	const clearly, spare = 4, 3 // errors; readings beyond the parameters
	m := squeezer{points: points, law: law, opts: opts, most: slices.MaxFunc(points, byX).X, free: []int{efficiencyParam}}
	if opts.Efficiency > 0 {
		m.free = []int{scaleParam}
		return m.solve()
	}
	if !opts.Gain {
		m = m.with(scaleParam)
	}
	further := [][]int{{jitterParam}}
	if law == drive.OPO && !opts.SidebandKnown {
		further = append(further, []int{sidebandParam}, []int{jitterParam, sidebandParam})
	}
	best := m.solve()
	if opts.Jitter > 0 { // readings that clearly have none leave a free jitter without an error to judge it by
		steady := m
		steady.opts.Jitter = 0
		if q := steady.solve(); len(points) > len(m.free)+spare && q.cost() < best.cost()-clearly*clearly {
			best, m = q, steady
		}
	}
	for _, more := range further {
		if len(points) <= len(m.free)+len(more)+spare {
			continue
		}
		q := m.with(more...).solve()
		shows := func(which int) bool {
			if which == jitterParam {
				return Estimate{Value: q.Jitter.Value - m.opts.Jitter, Error: q.Jitter.Error}.Differs(clearly) && q.Jitter.Value > 1e-4
			}
			return q.param(which).Differs(clearly) && q.Sideband.Value > 1e-2
		}
		if shows(more[0]) && shows(more[len(more)-1]) && (len(best.model.free) == len(m.free) || q.cost() < best.cost()) {
			best = q
		}
	}
	return best
}

// doubtSideband says what an OPO's figures rest on, where the frequency of the measurement was not given.
func (q *Squeezing) doubtSideband() {
	const matters, usual = 0.05, 0.5 // a change of a figure; a sideband that few labs exceed
	m := q.model
	if q.Law != drive.OPO || m.opts.SidebandKnown {
		return
	}
	if q.Sideband.Value > 0 {
		q.warn("the readings show that they were taken at a sideband, %.2g of the half linewidth, which is fitted too: give it with --sideband for better figures", q.Sideband.Value)
		return
	}
	m.opts.Sideband = usual
	if square := m.with(sidebandParam).solve().param(sidebandParam); square.Value+2*square.Error < usual*usual {
		m.opts.Sideband = math.Sqrt(max(0, square.Value+2*square.Error))
	}
	other := m.solve()
	name, is, could := "threshold", q.PumpScale.Value, other.PumpScale.Value
	if m.opts.Gain {
		name, is, could = "efficiency", q.Efficiency.Value, min(1, other.Efficiency.Value)
	}
	if math.Abs(could/is-1) > matters {
		q.warn("the noise is taken to be measured well within the OPO's linewidth; at %.2g of its half, which the readings allow, the %s would be %.3g: give the frequency with --sideband",
			m.opts.Sideband, name, could)
	}
}
