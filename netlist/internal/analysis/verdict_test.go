package analysis

import (
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"benchgen/internal/controller/control"
	"benchgen/internal/controller/program"
	"benchgen/netlist/results"
)

// channel is the gate followed by a loss of amplitude, a shift of p, and normal noise in x and in p.
type channel struct{ kept, shift, xNoise, pNoise float64 }

// A bench of the design, its control, and the best that a Gaussian ancilla could do in its place.
var (
	designed = channel{0.95, 0, 0.1, 0.45}
	blocked  = channel{0.95, 0.6, 0.1, 0.85}
	limit    = channel{0.95, 0, 0.1, 0.72}
)

// noise leaves the shift out, as a control's does.
func (c channel) noise(photons float64) float64 {
	variance := 0.5 + photons
	return square(1-c.kept)*(2*variance+3*square(3*strength*variance)) + c.xNoise + c.pNoise
}

func (c channel) figures(photons float64) *results.Performance {
	return &results.Performance{InputNoise: results.Estimate{Value: c.noise(photons)}, GateShare: &results.Estimate{Value: c.kept}}
}

// truth is what each calibration really is, over what the lab says.
type truth struct{ amplitude, shotNoise, efficiency float64 }

var calibrated = truth{1, 1, 1}

const statedEfficiency = 0.9

// record draws the inputs' Wigner points, and keeps the shots whose x, seen through the vacuum's noise, lies within a window.
func (c channel) record(e *Experiment, shots int, photons float64, is truth, window float64, seed uint64) *record {
	rng, angles := rand.New(rand.NewPCG(seed, 7)), e.angles(0, 4)
	normal := func(variance float64) complex128 {
		return complex(math.Sqrt(variance)*rng.NormFloat64(), math.Sqrt(variance)*rng.NormFloat64())
	}
	r, kept := &record{shots: shots, heralded: shots, efficiency: statedEfficiency, modes: make([][]reading, 1)}, []int(nil)
	for shot := range shots {
		alpha, angle := normal(float64(shot%2)*photons/2), angles[rng.IntN(len(angles))]
		in := complex(math.Sqrt2*is.amplitude, 0)*alpha + normal(vacuumVariance)
		x, p := real(in), imag(in)+3*strength*square(real(in))
		out := complex(c.kept*x+math.Sqrt(c.xNoise)*rng.NormFloat64(), c.kept*p+c.shift+math.Sqrt(c.pNoise)*rng.NormFloat64())
		efficiency := statedEfficiency * is.efficiency
		value := math.Sqrt(is.shotNoise) * read(complex(math.Sqrt(efficiency), 0)*out+normal(vacuumVariance*(1-efficiency)), angle)
		r.modes[0] = append(r.modes[0], e.reading(0, alpha, angle, value, statedEfficiency))
		if math.Abs(x+real(normal(vacuumVariance))) < window {
			kept = append(kept, shot)
		}
	}
	r.sortShots()
	r.photons = r.brightness(photons)
	r.keep(kept)
	return r
}

const photons = 1

// run is analysed with the default bounds of 5 %.
func (c channel) run(t *testing.T, e *Experiment, is truth, control bool, seed uint64) *Run {
	t.Helper()
	r := c.record(e, 30_000, photons, is, math.Inf(1), seed)
	r.centred = control
	run, err := e.analyse(r, Options{})
	if err != nil || run.Photons != photons {
		t.Fatal(run, err)
	}
	return run
}

// verdictOn judges two runs as those of the designed bench.
func verdictOn(e *Experiment, run, control *Run) *results.Analysis {
	c := Case{Run: new(*run), BrighterControl: blocked.figures(run.BrighterPhotons()), BrighterLimit: limit.figures(run.BrighterPhotons())}
	c.Run.Predicted, c.Run.Gaussian = *designed.figures(photons), limit.figures(photons)
	if control != nil {
		c.Control = new(*control)
		c.Control.Predicted, c.Control.Sampled = *blocked.figures(photons), *blocked.figures(photons)
	}
	return e.Judge(c)
}

func TestNoGaussianExperimentIsCertified(t *testing.T) {
	e, flattered := cubicExperiment(t), 0
	for corner := range uint64(8) {
		at := func(bit uint64) float64 { return 0.95 + 0.1*float64(corner>>bit&1) }
		is := truth{at(0), at(1), at(2)}
		a := verdictOn(e, limit.run(t, e, is, false, corner), blocked.run(t, e, is, true, 100+corner))
		if a.Measured.InputNoise.Value < limit.noise(photons)-certain*a.Measured.InputNoise.SE {
			flattered++
		}
		if a.Certified || strings.Contains(a.Verdict, "beats") {
			t.Errorf("%+v: %s", is, a.Verdict)
		}
	}
	if flattered < 2 {
		t.Errorf("only %d of the records seem to beat the limit, so the errors are too mild for this test", flattered)
	}
}

func TestTrueAdvantageIsCertifiedOnlyWithItsControl(t *testing.T) {
	e := cubicExperiment(t)
	for _, is := range []truth{calibrated, {1.05, 1.05, 0.95}, {0.98, 0.95, 1.05}} {
		run := designed.run(t, e, is, false, 1)
		if a := verdictOn(e, run, blocked.run(t, e, is, true, 2)); !a.Certified || !strings.Contains(a.Verdict, "beats") {
			t.Errorf("%+v: %s", is, a.Verdict)
		}
		if a := verdictOn(e, run, nil); a.Certified || !strings.Contains(a.Verdict, "--control") {
			t.Errorf("%+v, without a control: %s", is, a.Verdict)
		}
	}
}

func TestClaimIsWithheld(t *testing.T) {
	e := cubicExperiment(t)
	better := func(c channel) channel { return channel{c.kept, c.shift, c.xNoise / 2, c.pNoise - 0.1} }
	run, control := designed.run(t, e, calibrated, false, 1), blocked.run(t, e, calibrated, true, 2)
	spoilt := blocked
	spoilt.pNoise += 0.2
	for name, c := range map[string]struct {
		run, control *Run
		reason       string
	}{
		"better parts":     {better(limit).run(t, e, calibrated, false, 3), better(blocked).run(t, e, calibrated, true, 4), "against the control"},
		"a drift":          {limit.run(t, e, truth{1.08, 1, 1}, false, 5), control, "no advantage is certified"},
		"a spoilt control": {limit.run(t, e, calibrated, false, 6), spoilt.run(t, e, calibrated, true, 7), "cannot be told"},
		"a wrong model":    {run, channel{0.95, 0, 0.1, 1.5}.run(t, e, calibrated, true, 8), "further from its prediction"},
	} {
		if a := verdictOn(e, c.run, c.control); a.Certified || !strings.Contains(a.Verdict, c.reason) {
			t.Errorf("%s: %s", name, a.Verdict)
		}
	}
	e.outcomes = []string{"HD1"}
	spread := func(mean, variance float64) []results.OutcomeSpread {
		return []results.OutcomeSpread{{ID: "HD1", Mean: results.Estimate{Value: mean, SE: 0.002}, Variance: results.Estimate{Value: variance, SE: 0.002}, PredictedVariance: results.Estimate{Value: 0.5}}}
	}
	control.Outcomes = spread(0, 0.5)
	for reason, outcomes := range map[string][]results.OutcomeSpread{"beats": spread(0.01, 0.51), "not recorded": nil, "HD1 disagree": spread(0, 0.45), "disagree": spread(0.1, 0.5)} {
		run.Outcomes = outcomes
		if a := verdictOn(e, run, control); a.Certified != (reason == "beats") || !strings.Contains(a.Verdict, reason) {
			t.Errorf("%s: %s", reason, a.Verdict)
		}
	}
}

func TestVerdictNamesAWeakGate(t *testing.T) {
	e := cubicExperiment(t)
	a := verdictOn(e, channel{0.8, 0, 0.2, 0.25}.run(t, e, calibrated, false, 1), nil)
	if !strings.Contains(a.Verdict, "gate strength") || !strings.Contains(a.Verdict, "less of the gate") {
		t.Error(a.Verdict)
	}
}

// The stated errors must be the scatter of repeated experiments, on vacuum, on bright inputs, and after post-selection.
func TestErrorsAreHonest(t *testing.T) {
	const runs, shots, window = 40, 4000, 0.6
	e := cubicExperiment(t)
	// The window narrows the inputs' x, which changes only the error that the loss makes.
	var weight, kept float64
	for x := -8.0; x < 8; x += 0.01 {
		w := math.Exp(-x*x/(1+2*photons)) * (math.Erf(window-x) + math.Erf(window+x))
		weight, kept = weight+w, kept+w*(x*x+0.5+photons+square(3*strength*x*x))
	}
	lossy := channel{0.6, 0, 0.3, 0.4}
	for name, c := range map[string]struct {
		photons, window, want float64
		rate                  rater
	}{
		"vacuum":   {0, math.Inf(1), lossy.noise(0), e.raterOf(2)},
		"bright":   {photons, math.Inf(1), lossy.noise(photons), e.raterOf(2)},
		"selected": {photons, window, square(1-lossy.kept)*kept/weight + lossy.xNoise + lossy.pNoise, e.rateKept},
	} {
		var sum, squares float64
		for seed := range uint64(runs) {
			r := lossy.record(e, shots, photons, calibrated, c.window, seed)
			r.photons = c.photons
			rated, err := c.rate(newMoments(r))
			if err != nil {
				t.Fatal(name, err)
			}
			miss := (rated.noise.value - c.want) / rated.noise.se()
			sum, squares = sum+miss, squares+miss*miss
		}
		if rms := math.Sqrt(squares / runs); rms < 0.7 || rms > 1.3 || math.Abs(sum) > 3*math.Sqrt(runs) {
			t.Errorf("%s: the estimates miss by %.2f standard errors, rms, and by %.2f on average", name, rms, sum/runs)
		}
	}
}

func TestOnlyUnknownCoherentInputsAreRatedAsSuch(t *testing.T) {
	e := cubicExperiment(t)
	for name, c := range map[string]struct {
		change func(*reading) complex128
		want   float64
	}{
		"as designed": {func(r *reading) complex128 { return r.input }, photons},
		"dimmer":      {func(r *reading) complex128 { return r.input / 2 }, 0.25},
		"cut off":     {func(r *reading) complex128 { return complex(max(-2, min(2, real(r.input))), imag(r.input)) }, 0},
		"only in p":   {func(r *reading) complex128 { return complex(real(r.input)/2, imag(r.input)) }, 0},
		"by angle":    {func(r *reading) complex128 { return r.input * complex(math.Sqrt(0.7+0.6*square(r.along)), 0) }, 0},
	} {
		r := designed.record(e, 40_000, photons, calibrated, math.Inf(1), 1)
		for i := range r.modes[0] {
			r.modes[0][i].input = c.change(&r.modes[0][i])
		}
		if got := r.brightness(photons); math.Abs(got-c.want) > 0.005 {
			t.Errorf("%s: %v photons", name, got)
		}
	}
}

func TestARecordOfSeveralModesKeepsTheShotsThatTheControllerKeeps(t *testing.T) {
	p := &program.Program{Outcomes: []program.Outcome{{ID: "HD1", Stage: 1, Gain: 2}, {ID: "HD2", Stage: 1, Gain: 1}},
		Laws: []program.Law{{Stage: 1, Outcomes: []int{0, 1}, Window: 1}}}
	e, controller := &Experiment{program: p}, control.NewShot(p)
	for _, outcomes := range [][]float64{{0.45, -0.9}, {0.55, 0}, {0, 1.1}, {0.1, 0.1}} {
		controller.Reset()
		copy(controller.Outcomes, outcomes)
		if want := controller.Advance(1); e.within(outcomes) != want {
			t.Errorf("of the outcomes %v, the controller says %v", outcomes, want)
		}
	}
}

func TestWindowCanBeChanged(t *testing.T) {
	e := cubicExperiment(t)
	design := &program.Program{Outcomes: []program.Outcome{{ID: "HD1", Gain: 2}}, Laws: []program.Law{{Outcomes: []int{0}, Window: 1}}}
	for window, want := range map[float64]int{0: 2, 0.3: 1, 1: 3} {
		var err error
		if e.program, err = Rewindowed(design, window); err != nil {
			t.Fatal(err)
		}
		if kept, _ := e.kept([][]float64{{0.1, -0.4, 0.6, math.NaN(), -2}}); len(kept) != want || design.Laws[0].Window != 1 {
			t.Errorf("a window of %g keeps %v", window, kept)
		}
	}
}
