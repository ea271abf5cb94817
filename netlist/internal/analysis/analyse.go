package analysis

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"benchgen/internal/diag"
	"benchgen/internal/hardware/drive"
	"benchgen/internal/words"
	"benchgen/netlist/results"
)

// Analyse reads a record, and fills in what was measured. The calibration may be nil.
func (e *Experiment) Analyse(path string, detector Detector, calibration *drive.Calibration) (*results.Analysis, error) {
	const fewestShots = 500
	r, err := e.readRecord(path, detector, calibration)
	if err != nil {
		return nil, err
	}
	if dark := len(r.vacuum); min(dark, r.shots-dark) < fewestShots {
		return nil, diag.Place(lacks("it has %s with vacuum input and %d with coherent ones, and needs %d of each", words.Counted(dark, "shot"), r.shots-dark, fewestShots), path, 0)
	}
	a := &results.Analysis{Shots: r.shots, VacuumShots: len(r.vacuum), Outcomes: []results.OutcomeSpread{}, Findings: append([]results.Finding{}, r.damage...)}
	m := newMoments(r)
	if err := e.measure(a, m); err != nil {
		return nil, diag.Place(err, path, 0)
	}
	if xi, err := e.nonlinearSqueezing(m); err == nil {
		a.Measured.NonlinearSqueezing = xi.public()
	} else if !errors.Is(err, errGaussian) {
		say(a, results.Warning, "record-squeezing", "the record gives no nonlinear squeezing: "+err.Error(),
			"take more shots, at the angles that benchgen analyse DIR lists, and look for an offset or clipping")
	}
	for _, id := range e.outcomes {
		if values := r.outcomes[id]; len(values) >= fewestShots {
			o := results.OutcomeSpread{ID: id}
			o.Mean, o.Variance = spreadOf(values, slices.Repeat([]float64{1}, len(values)))
			a.Outcomes = append(a.Outcomes, o)
		}
	}
	if r.incomplete > 0 {
		say(a, results.Warning, "record-gaps", fmt.Sprintf("%d of the rows lack a number, and are left out", r.incomplete), "if a detector's overloads made the gaps, the noise is too low")
	}
	if len(r.unconverted) > 0 {
		say(a, results.Note, "record-volts", strings.Join(r.unconverted, ", ")+": not compared, as no valid gain converts the unit", "calibrate the detector, or record outcomes")
	}
	if detector.Efficiency == 0 {
		say(a, results.Note, "record-detector", "the loss of the outputs' detectors counts as the bench's, and the prediction has none", "give it with --efficiency")
	}
	return a, nil
}

func say(a *results.Analysis, severity results.Severity, rule, message, remedy string) {
	a.Findings = append(a.Findings, results.Finding{Severity: severity, Rule: rule, Message: message, Remedy: remedy})
}

// measure takes the response to be of the gate's own degree, unless a fit with higher powers surely gives other figures.
func (e *Experiment) measure(a *results.Analysis, m *moments) error {
	const mostChecked, differs = 40, 3
	noise, share, err := e.rate(m, monomials(len(e.images), e.degree()))
	if err != nil {
		return err
	}
	apart := func(one, other *estimate) bool {
		if one == nil {
			return false
		}
		difference := *one
		difference.add(-1, other)
		return math.Abs(difference.value) > differs*difference.se()
	}
	checked := false
	if terms := monomials(len(e.images), e.degree()+spareDegrees); len(terms) <= mostChecked {
		fuller, fullerShare, err := e.rate(m, terms)
		if checked = err == nil; checked && (apart(noise, fuller) || apart(share, fullerShare)) {
			noise, share = fuller, fullerShare
			say(a, results.Warning, "record-powers", "the outputs respond to the inputs with higher powers than the gate has, which the figures allow for",
				"look for a modulator or detector that saturates, or use weaker inputs")
		}
	}
	if !checked {
		say(a, results.Note, "record-unchecked", "the outputs are taken to respond with no higher powers than the gate has, which was not checked", "")
	}
	if noise.value+sure*noise.se() < 0 {
		return impossible("the outputs follow the inputs more closely than their own noise allows")
	}
	if a.Measured.InputNoise = *noise.public(); share != nil {
		a.Measured.GateShare = share.public()
		if share.value+sure*share.se() < 0 {
			say(a, results.Warning, "record-sign", "the gate comes out with the wrong sign",
				"check the sign of the readings, that they are p cos + x sin, and that each stands in the row of its input")
		}
	}
	return nil
}

// Verdict compares the measured figures with the prediction and the benchmarks.
func Verdict(a *results.Analysis) string {
	above := func(one, other results.Estimate) float64 {
		if se := math.Hypot(one.SE, other.SE); se > 0 {
			return (one.Value - other.Value) / se
		}
		return 0
	}
	noise, share := a.Measured.InputNoise, a.Measured.GateShare
	text := "The measured noise is " + words.Quantity(noise.Value, noise.SE, words.SNU)
	switch by := above(noise, a.Predicted.InputNoise); {
	case by > results.ToldApart:
		text += fmt.Sprintf(", %.1f standard errors above the prediction.", by)
	case by < -results.ToldApart:
		text += fmt.Sprintf(", %.1f standard errors below the prediction.", -by)
	default:
		text += ", as predicted."
	}
	if predicted := a.Predicted.GateShare; share != nil && predicted != nil && math.Abs(above(*share, *predicted)) > results.ToldApart {
		text += fmt.Sprintf(" The gate strength delivered is %s, where the prediction is %s.",
			words.Bounded(100*share.Value, 100*share.SE, "%"), words.Bounded(100*predicted.Value, 100*predicted.SE, "%"))
	}
	if g := a.Gaussian; g != nil {
		switch by := above(noise, g.InputNoise); {
		case by > results.ToldApart:
			text += " It lies above the Gaussian limit, so it shows no advantage."
		case by > -results.ToldApart:
			text += " It cannot be told from the Gaussian limit."
		case share != nil && g.GateShare != nil && above(*share, *g.GateShare) < -results.ToldApart:
			text += " It lies below the Gaussian limit, but the bench delivers less of the gate, so that shows no advantage."
		default:
			text += fmt.Sprintf(" It beats the Gaussian limit by %.1f standard errors.", -by)
		}
	}
	if xi := a.Measured.NonlinearSqueezing; xi != nil && above(*xi, results.Estimate{Value: 1}) < -results.ToldApart {
		text += " The output has more nonlinear squeezing than any Gaussian state."
	}
	return text
}
