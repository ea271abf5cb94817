package results

import (
	"fmt"
	"math"
	"strings"

	"benchgen/internal/words"
)

// Analysis is what an experiment's record shows of a gate on vacuum input. docs/as-built.md gives the method.
type Analysis struct {
	Shots       int `json:"shots"`
	VacuumShots int `json:"vacuum_shots"`

	Measured  Performance `json:"measured"`
	Predicted Performance `json:"predicted"`
	// AsBuilt is set where the prediction uses the folder's calibration.
	AsBuilt bool `json:"as_built"`
	// Gaussian is the best bench with Gaussian ancillas and the design's parts; nil where the folder stores none.
	Gaussian *Performance `json:"gaussian"`

	Outcomes []OutcomeSpread `json:"outcomes"`
	Findings []Finding       `json:"findings"`
	Verdict  string          `json:"verdict"`
}

// OutcomeSpread compares what one of the bench's own homodynes read on vacuum input with the prediction.
type OutcomeSpread struct {
	ID                string   `json:"id"`
	Mean              Estimate `json:"mean"`
	Variance          Estimate `json:"variance"`
	PredictedMean     Estimate `json:"predicted_mean"`
	PredictedVariance Estimate `json:"predicted_variance"`
}

// Tables are the figures, and the outcomes if any were recorded.
func (a *Analysis) Tables() []Table {
	prediction := "predicted as designed"
	if a.AsBuilt {
		prediction = "predicted as built"
	}
	figures := Table{Title: "The gate on vacuum input", Rows: [][]any{a.Measured.row("measured", 1), a.Predicted.row(prediction, 1)},
		Note: fmt.Sprintf("From %d shots, %d of them with vacuum. %s %s The Gaussian limit is for the parts as designed.", a.Shots, a.VacuumShots, words.NoiseNote, squeezingNote)}
	figures.Note += strengthNote(&a.Measured, &a.Predicted)
	if a.Gaussian != nil {
		figures.Rows = append(figures.Rows, a.Gaussian.row("Gaussian limit", 1))
	}
	withoutFidelity := len(performanceColumns) - 1
	figures.Columns = performanceColumns[:withoutFidelity]
	for i, row := range figures.Rows {
		figures.Rows[i] = row[:withoutFidelity]
	}
	if len(a.Outcomes) == 0 {
		return []Table{figures}
	}
	const rootSNU = "√" + words.SNU
	outcomes := Table{Title: "Outcomes on vacuum input", Columns: []Column{{Name: "Component"}, {"Mean", rootSNU}, {"Predicted mean", rootSNU}, {"Variance", words.SNU}, {"Predicted variance", words.SNU}},
		Note: "In shot-noise units the vacuum reads with variance 1."}
	for _, o := range a.Outcomes {
		outcomes.Rows = append(outcomes.Rows, []any{o.ID, o.Mean.times(math.Sqrt2).bounded(), o.PredictedMean.times(math.Sqrt2).bounded(),
			o.Variance.times(words.PerVariance).cell(), o.PredictedVariance.times(words.PerVariance).cell()})
	}
	return []Table{figures, outcomes}
}

// Protocol says what to record for an Analysis. In every other shot all inputs are vacuum. In the rest, each mode takes
// one of its inputs, and in all shots one of its angles, at random and regardless of the other modes.
type Protocol struct {
	Columns  []string       `json:"columns"`
	Optional []string       `json:"optional_columns"` // the bench's own outcomes
	Modes    []ModeProtocol `json:"modes"`
}

// ModeProtocol holds the choices for one mode.
type ModeProtocol struct {
	// Angles are in radians. The output's homodyne reads p cos + x sin.
	Angles []float64 `json:"angles"`
	// Inputs are the real and imaginary parts of coherent amplitudes alpha.
	Inputs [][2]float64 `json:"inputs"`
}

// Table lists the choices.
func (p *Protocol) Table() Table {
	t := Table{Title: "What to record", Columns: columns("Mode", "Setting", "Choices"),
		Note: "Leave all inputs dark in every other shot. Otherwise choose each setting at random. The output's homodyne reads p cos(angle) + x sin(angle). " +
			"Write a row for each shot, with the columns " + strings.Join(p.Columns, ", ") + "."}
	if len(p.Optional) > 0 {
		t.Note += " The outcomes " + strings.Join(p.Optional, ", ") + " may be added."
	}
	for k, mode := range p.Modes {
		var inputs []string
		for _, alpha := range mode.Inputs {
			inputs = append(inputs, fmt.Sprintf("%g%+gi", alpha[0], alpha[1]))
		}
		t.Rows = append(t.Rows, []any{k + 1, "angle (rad)", strings.Trim(fmt.Sprint(mode.Angles), "[]")}, []any{k + 1, "alpha", strings.Join(inputs, " ")})
	}
	return t
}
