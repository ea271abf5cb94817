package fit

import (
	"cmp"
	"math"
	"slices"

	"benchgen/calib/internal/regress"
	"benchgen/internal/hardware/drive"
)

// FringeOptions say what is known about a sweep.
type FringeOptions struct {
	Law drive.Law // Voltage or Thermal
	// Heating comes from an I-V curve. Without one, a sweep of several fringes can show it.
	Heating      float64
	HeatingKnown bool
	// ForSettings says that the law need only hold within the sweep, so that one fringe is enough to show the heating.
	ForSettings bool
	// Share says that each reading is one port's share of the two.
	Share bool
}

// Fringe is an interference fringe against the effort u of drive.Effort.
type Fringe struct {
	Trace
	HalfPeriod Estimate // in u
	// MeanHalfPeriod is in the drive, or its square, over the whole sweep. It is HalfPeriod where Heating is 0.
	MeanHalfPeriod Estimate
	Heating        float64
	Fringes        float64
	// Least and Greatest are the fitted extremes; Visibility is their difference over their sum.
	Least, Greatest, Visibility Estimate
	// Hysteresis, in u, is 0 for one branch. Drift is the source's change over the sweep, as a share; 0 if none shows.
	Hysteresis, Drift Estimate
	// OtherLeast is the least share of the other port, where there are two.
	OtherLeast Estimate
	// Nulls and OtherNulls list each null that the steps have caught, but only where they differ in depth.
	Nulls, OtherNulls []Null
	// A curved fringe has a table of its Phases, whose greatest distance from a straight line is Bow.
	Phases []Phase
	Bow    Estimate

	// extreme is the effort, nearest to near, at which the phase is offset from a bright fringe's. phaseAt is 0 at a bright fringe.
	extreme                func(offset, near float64) Estimate
	phaseAt                func(Point) float64
	effortAt               func(phase float64) float64
	imbalance, correlation float64
}

// NewFringe fits a fringe, or says why the readings show none.
func NewFringe(points []Point, opts FringeOptions) (*Fringe, error) {
	const fewestSettings = 8
	f := &Fringe{}
	f.take(points)
	if err := f.tidy(fewestSettings); err != nil {
		return nil, err
	}
	m, scaled := newFringeModel(f.Points, opts)
	waves := scan(scaled)
	s := m.solve(m.startFrom(waves[0]))
	if len(waves) > 1 {
		faster := m.solve(m.startFrom(waves[1]))
		if gain := s.Spread / faster.Spread; gain > 1.2 && float64(len(scaled))*math.Log(gain) > 10 {
			s = faster
		}
	}
	// Over few fringes these further terms would only trade off against the period.
	fringes := math.Abs(s.Params[rate]) / (2 * math.Pi)
	if opts.Law == drive.Thermal && !opts.HeatingKnown && (fringes > 1.5 || opts.ForSettings) {
		s = m.extend(s, warming)
	}
	if !opts.Share {
		s = m.extend(s, drift)
	}
	if !opts.Share && fringes > 2.5 {
		s = m.extend(s, drift, bend)
	}
	f.describe(m, s)
	if err := f.judge(s, waves[len(waves)-1]); err != nil {
		return nil, err
	}
	if m.chirped(s) {
		f.misfit = "the readings are those of a phase that bends with the drive, and not of a cosine from a source that drifts"
	}
	f.measureNulls(opts.Share)
	return f, nil
}

// newFringeModel also returns the points as scan wants them.
func newFringeModel(points []Point, opts FringeOptions) (*fringeModel, []Point) {
	x, y := columns(points)
	m := &fringeModel{points: points, y: y, opts: opts, scale: swingOf(y), free: []int{level, amplitude, rate, phase}}
	if opts.Share {
		m.scale, m.free = 1, append(m.free, imbalance)
	}
	efforts := make([]float64, len(x))
	for i := range x {
		efforts[i], m.square = drive.Effort(x[i], opts.Law, opts.Heating), max(m.square, x[i]*x[i])
		y[i] /= m.scale
	}
	low, high := slices.Min(efforts), slices.Max(efforts)
	m.middle, m.span = (low+high)/2, high-low
	if markBranches(points, efforts) {
		m.free = append(m.free, lag)
	}
	scaled := make([]Point, len(points))
	for i, p := range points {
		scaled[i] = Point{X: (efforts[i] - m.middle) / m.span, Y: y[i], Branch: p.Branch}
	}
	return m, scaled
}

func (f *Fringe) tidy(fewestSettings int) error {
	if err := needSettings(f.Points, fewestSettings); err != nil {
		return err
	}
	f.dropSaturated()
	return needSettings(f.Points, fewestSettings)
}

// dropSaturated leaves out a flat top: many more readings at the highest value than at the next.
func (f *Fringe) dropSaturated() {
	_, y := columns(f.Points)
	counts := map[float64]int{}
	for _, v := range y {
		counts[v]++
	}
	slices.Sort(y)
	levels := slices.Compact(y)
	top, next := levels[len(levels)-1], levels[len(levels)-2]
	if counts[top] >= max(5, len(f.Points)/10) && counts[top] > 4*counts[next] {
		f.Points = slices.DeleteFunc(f.Points, func(p Point) bool { return p.Y == top })
		f.warn("the detector saturates at %.4g: those %d readings are left out", top, counts[top])
	}
}

func (f *Fringe) describe(m *fringeModel, s *regress.Solution) {
	type params = *[fringeParams]float64
	best := m.all(s.Params)
	f.record(s, m.scale, 2*math.Abs(best[amplitude]))
	for i := range f.Points {
		f.Points[i].Gain = m.gain(&best, i)
	}
	if slices.Contains(m.free, lag) {
		f.Branches = []string{Rising: "rising", Falling: "falling"}
	}
	f.Curve = func(x float64, branch int) float64 { return m.scale * m.at(&best, x, branch) }

	x, _ := columns(f.Points)
	bySize := func(a, b float64) int { return cmp.Compare(math.Abs(a), math.Abs(b)) }
	from, to := slices.Min(x), slices.Max(x)
	if m.opts.Law == drive.Thermal {
		from, to = slices.MinFunc(x, bySize), slices.MaxFunc(x, bySize)
	}
	swept := func(heating float64) float64 {
		return drive.Effort(to, m.opts.Law, heating) - drive.Effort(from, m.opts.Law, heating)
	}
	halfPeriod := func(p params) float64 { return math.Pi * m.span / math.Abs(p[rate]) }
	f.Heating = m.heating(&best)
	f.HalfPeriod = m.derive(s, halfPeriod)
	f.MeanHalfPeriod = m.derive(s, func(p params) float64 { return halfPeriod(p) * swept(0) / swept(m.heating(p)) })
	f.Fringes = swept(f.Heating) / (2 * f.HalfPeriod.Value)
	f.Least = m.derive(s, func(p params) float64 { return m.scale * (p[level] - math.Abs(p[amplitude])) })
	f.Greatest = m.derive(s, func(p params) float64 { return m.scale * (p[level] + math.Abs(p[amplitude])) })
	f.Visibility = m.derive(s, func(p params) float64 { return math.Abs(p[amplitude]) / p[level] })
	f.Hysteresis = m.derive(s, func(p params) float64 { return 2 * m.span * p[lag] / p[rate] })
	f.Drift = m.derive(s, func(p params) float64 { return p[drift] })

	f.imbalance, f.correlation = best[imbalance], s.Correlation
	bright := 0.0
	if best[amplitude] < 0 {
		bright = math.Pi
	}
	f.phaseAt = func(p Point) float64 { return m.angle(&best, p.X, p.Branch) - bright }
	f.effortAt = func(at float64) float64 { return m.middle + m.span*(best[phase]+at+bright)/best[rate] }
	f.extreme = func(offset, near float64) Estimate {
		offset += bright
		offset += 2 * math.Pi * math.Round((best[rate]*(near-m.middle)/m.span-best[phase]-offset)/(2*math.Pi))
		return m.derive(s, func(p params) float64 { return m.middle + m.span*(p[phase]+offset)/p[rate] })
	}
}

// Extreme is the effort, nearest to near, at which the fringe is greatest or least.
func (f *Fringe) Extreme(greatest bool, near float64) Estimate {
	if greatest {
		return f.extreme(0, near)
	}
	return f.extreme(math.Pi, near)
}

// Settled reports whether what is left over looks like noise, or is too small to matter.
func (f *Fringe) Settled() bool { return f.Residual <= 0.01 || f.correlation <= 2 }
