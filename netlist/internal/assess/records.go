package assess

import (
	"math"
	"slices"
	"strings"

	"benchgen/components"
	"benchgen/internal/diag"
	"benchgen/internal/hardware/drive"
	"benchgen/netlist"
	"benchgen/netlist/internal/analysis"
	"benchgen/netlist/internal/asbuilt"
	"benchgen/netlist/internal/noise"
	"benchgen/netlist/internal/sim"
	"benchgen/netlist/internal/unitary"
	"benchgen/netlist/results"
)

// Record simulates a record of the bench as built, or of its control. Of is empty for the gate, and else names the
// state of a tomography. The findings say what the samples come from.
func (l Lab) Record(of string, blocked bool, rehearsal analysis.Rehearsal, opt NoiseOptions) ([]byte, []results.Finding, error) {
	bench := l.Bench
	if blocked {
		bench = bench.Blocked()
	}
	r, err := bench.Start(opt, true)
	if err != nil {
		return nil, nil, err
	}
	record, model, err := l.rehearse(of, r, rehearsal)
	return record, append(l.Said(), results.Finding{Severity: results.Note, Rule: "record-model", Message: model}), err
}

func (l Lab) rehearse(of string, r asbuilt.Running, rehearsal analysis.Rehearsal) (record []byte, model string, err error) {
	if of != "" && of != analysis.OfOutput {
		c, err := ancillaNamed(r.Netlist, of)
		if err != nil {
			return nil, "", err
		}
		return analysis.RehearseAncilla(c, rehearsal)
	}
	e, err := analysis.New(l.Setup)
	if err != nil {
		return nil, "", err
	}
	rehearsal.Dark = of == analysis.OfOutput
	return e.Rehearse(r.Model, r.Faults, rehearsal)
}

// ancillaNamed takes an id, or the word for any ancilla if there is only one.
func ancillaNamed(flow *netlist.Netlist, name string) (*netlist.Component, error) {
	names, only := []string{analysis.OfOutput}, flow.CountOf(components.EmitsState) == 1
	for i := range flow.Components {
		c := &flow.Components[i]
		if !c.Kind.Is(components.EmitsState) {
			continue
		}
		if strings.EqualFold(c.ID, name) || only && name == analysis.OfAncilla {
			return c, nil
		}
		names = append(names, c.ID)
	}
	return nil, diag.New("%.40q names no one state of this bench", name).Fix("%s", diag.Suggest(name, names))
}

// Inquiry says what to analyse.
type Inquiry struct {
	Path, Control string // the control's may be empty
	analysis.Options
	// Rewindowed is set where the window is not the design's.
	Rewindowed bool
	// Limits gives the benches that may be the Gaussian limit for inputs of a mean photon number, once they have the measured parts.
	Limits func(photons float64) ([]*noise.Limit, error)
}

// Analyse sets an experiment's record beside the prediction, its control and the Gaussian limit.
func (l Lab) Analyse(q Inquiry, opt NoiseOptions) (*results.Analysis, error) {
	e, err := analysis.New(l.Setup)
	if err != nil {
		return nil, err
	}
	q.Calibration, opt.Judged = l.Calibration, true
	if l.Calibration != nil && l.Calibration.Rehearsed() != nil {
		return nil, diag.New("the calibration is %s", drive.SimulatedWarning).Fix("analyse the record with the folder that the rehearsal copied")
	}
	c, p := analysis.Case{}, predictor{l, e, opt}
	if c.Run, err = e.Analyse(q.Path, q.Options); err != nil {
		return nil, err
	}
	if q.Control != "" {
		if c.Control, err = e.AnalyseControl(q.Control, q.Options, c.Run); err != nil {
			return nil, err
		}
		if err := p.predict(c.Control, true); err != nil {
			return nil, err
		}
	}
	if err := p.predict(c.Run, false); err != nil {
		return nil, err
	}
	if err := p.addLimit(&c, q); err != nil {
		return nil, err
	}
	c.Run.AsBuilt, c.Run.Findings = l.Calibration != nil, append(c.Run.Findings, l.Said()...)
	return e.Judge(c), nil
}

// predictor predicts the runs of one experiment.
type predictor struct {
	Lab
	*analysis.Experiment
	opt NoiseOptions
}

func (p predictor) figures(photons float64, control bool) (results.Performance, asbuilt.Running, error) {
	bench, opt := p.Probed(photons), p.opt
	if control {
		bench, opt.Centred = bench.Blocked(), !p.Program.Windowed()
	}
	figures, built, err := bench.Performance(opt)
	return figures, built, explained(err, p.opt.Shots)
}

func (p predictor) predict(run *analysis.Run, control bool) error {
	onVacuum, built, err := p.figures(0, control)
	if err != nil {
		return err
	}
	p.PredictOutcomes(run.Outcomes, built.Model, built.Faults, p.opt.Shots, p.opt.Seed)
	run.Predicted = onVacuum
	if run.Photons > 0 {
		run.Predicted, built, err = p.figures(run.Photons, control)
		run.Predicted.NonlinearSqueezing = onVacuum.NonlinearSqueezing
	}
	run.Sampled = built.Sampled
	return err
}

func (p predictor) addLimit(c *analysis.Case, q Inquiry) error {
	limits, err := q.Limits(c.Run.Photons)
	if err != nil {
		return err
	}
	if len(limits) == 0 {
		if p.Target.NonGaussian() {
			c.Doubts = []string{"no Gaussian limit could be found for these inputs, which takes the folder's spec.toml and parts.toml and a gate that is not too large"}
		}
		return nil
	}
	c.ByFidelity, c.Doubts = p.judgesByFidelity(limits[0]), p.doubts(limits[0], q)
	var limit *noise.Limit
	for _, contender := range limits {
		figures, err := p.portrayLimit(contender, c.Run.Photons, p.opt)
		if err != nil {
			return err
		}
		if limit == nil || better(figures, c.Run.Gaussian, c.ByFidelity) {
			limit, c.Run.Gaussian = contender, figures
		}
	}
	if c.Run.Photons == 0 {
		return nil
	}
	c.Run.Gaussian.NonlinearSqueezing = nil // the others' is for vacuum
	if c.Control == nil {
		return nil
	}
	control, _, err := p.figures(c.Run.BrighterPhotons(), true)
	if err != nil {
		return err
	}
	c.BrighterControl = &control
	c.BrighterLimit, err = p.portrayLimit(limit, c.Run.BrighterPhotons(), p.opt)
	return err
}

func better(one, other *results.Performance, byFidelity bool) bool {
	if byFidelity && one.Fidelity != nil && other.Fidelity != nil {
		return one.Fidelity.Value > other.Fidelity.Value
	}
	return one.InputNoise.Value < other.InputNoise.Value
}

func (l Lab) doubts(limit *noise.Limit, q Inquiry) (doubts []string) {
	if !slices.ContainsFunc(l.Netlist.Components, nonGaussian) {
		doubts = append(doubts, "the bench has no non-Gaussian ancilla")
	}
	if limit.CutShort() {
		doubts = append(doubts, "the search for the best Gaussian bench was cut short, so the true limit may be harder to beat")
	}
	if q.Rewindowed {
		doubts = append(doubts, "the limit holds for the share of shots that the design's window keeps, and this is another")
	}
	return doubts
}

func nonGaussian(c netlist.Component) bool {
	return c.Kind.Is(components.EmitsState) && (c.Density == nil || c.Density.Cutoff > 1)
}

// portrayLimit rates the limit's bench with the parts as measured.
func (l Lab) portrayLimit(limit *noise.Limit, photons float64, opt NoiseOptions) (*results.Performance, error) {
	bench, extinctionDB, err := l.Lent(limit.Bench)
	if err != nil {
		return nil, err
	}
	bench.Photons, bench.Input, opt.ExtinctionDB = photons, l.Input, extinctionDB
	model, err := sim.NewModel(noise.Drawn(bench, opt.Shots))
	if err != nil {
		return nil, err
	}
	p, err := noise.Portray(model, noise.Electronics(model, opt), opt)
	if p.Fidelity != nil && l.Program.Windowed() {
		// To do nothing but a Gaussian unitary is an opponent too, and needs no parts.
		if m := unitary.New(bench.Target, opt.Seed).On(bench); m != nil && m.Fidelity != nil && *m.Fidelity > p.Fidelity.Value {
			p.Fidelity = &results.Estimate{Value: *m.Fidelity, SE: *m.FidelitySE}
		}
		p.Fidelity.SE = math.Hypot(p.Fidelity.SE, noise.SearchError*(1-p.Fidelity.Value))
	}
	p.InputNoise.SE = math.Hypot(p.InputNoise.SE, noise.SearchError*p.InputNoise.Value)
	return &p, explained(err, opt.Shots)
}
