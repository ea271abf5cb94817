package results

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"benchgen/internal/words"
)

// Estimate is a figure with its standard error.
type Estimate struct {
	Value float64 `json:"value" stored:"Value"`
	SE    float64 `json:"se" stored:"SE"`
}

func (e *Estimate) cell() any {
	if e == nil {
		return nil
	}
	return words.WithError(e.Value, e.SE)
}

// Performance holds the figures of Noise that have these names, with all faults that are switched on. One that cannot be had is nil.
type Performance struct {
	InputNoise         Estimate  `json:"input_noise" stored:"InputNoise"`
	GateShare          *Estimate `json:"gate_share" stored:"GateShare"`
	NonlinearSqueezing *Estimate `json:"nonlinear_squeezing" stored:"NonlinearSqueezing"`
	Fidelity           *Estimate `json:"fidelity" stored:"Fidelity"`
}

// times scales a figure that may be nil.
func (e *Estimate) times(factor float64) *Estimate {
	if e == nil {
		return nil
	}
	return &Estimate{factor * e.Value, factor * e.SE}
}

func (e *Estimate) text(unit string) string { return words.Quantity(e.Value, e.SE, unit) }

// bounded is the cell of a figure that may well be zero.
func (e *Estimate) bounded() string { return words.Bounded(e.Value, e.SE, "") }

func (p *Performance) row(name string, toSNU float64) []any {
	return []any{name, p.InputNoise.times(toSNU).cell(), p.GateShare.times(100).cell(), p.NonlinearSqueezing.cell(), p.Fidelity.cell()}
}

var performanceColumns = []Column{{Name: "Bench"}, {"Noise", words.SNU}, {"Gate strength", "%"}, {Name: "Nonlinear squeezing"}, {Name: "Fidelity"}}

const squeezingNote = "Nonlinear squeezing is relative to the best Gaussian state, which has 1; lower is better."

// strengthNote explains a gate strength that is surely above 100 %.
func strengthNote(rows ...*Performance) string {
	for _, p := range rows {
		if p != nil && p.GateShare != nil && p.GateShare.Value-1 > ToldApart*p.GateShare.SE {
			return " A strength above 100 % comes from gains that are too high or, above fourth order, from the terms of lower order that noise adds."
		}
	}
	return ""
}

// AsBuilt sets the bench that the calibration has measured beside its design. "benchgen help json" defines the figures.
type AsBuilt struct {
	// Measurement is as in a Noise.
	Measurement bool `json:"measurement,omitempty" stored:"Measurement"`

	// For the lab's own circuit, these stand in place of the performances and the calibration's noise.
	DesignedCircuit *Circuit `json:"designed_circuit,omitempty" stored:"DesignedCircuit"`
	Circuit         *Circuit `json:"circuit,omitempty" stored:"Circuit"`

	Designed Performance `json:"designed" stored:"Designed"`
	// Built has the folder's present gains. Its noise and share of the gate, and their errors, include Calibration.
	Built Performance `json:"built" stored:"Built"`
	// Renewed has the gains that suit the measured losses. It is nil where the controller has those, or ignores loss.
	Renewed *Performance `json:"renewed" stored:"Renewed"`
	// Calibration is the noise that the errors of the measurements are expected to add, and its spread.
	Calibration Estimate `json:"calibration" stored:"Calibration"`
	// Opponent is the bench of the Gaussian limit with the measured parts, or nil. Leads is set where Built clearly beats it,
	// and Verdict says how the two stand.
	Opponent *Performance `json:"opponent" stored:"Opponent"`
	Leads    bool         `json:"leads" stored:"Leads"`
	Verdict  string       `json:"verdict,omitempty" stored:"Verdict"`

	Measured   []Measurement `json:"measured" stored:"Measured"`     // the largest change first
	Unmeasured []Doubt       `json:"unmeasured" stored:"Unmeasured"` // likewise
	// Findings name what was left out or assumed.
	Findings []Finding `json:"findings" stored:"Findings"`

	DesignedLoss *Loss `json:"designed_loss" stored:"DesignedLoss"`
	BuiltLoss    *Loss `json:"built_loss" stored:"BuiltLoss"`
	// HeraldRatio is the rate at which all sources herald together, over the design's.
	HeraldRatio float64 `json:"herald_ratio" stored:"HeraldRatio"`
}

// Measurement is one measured figure, or on a large bench the mean of alike ones.
type Measurement struct {
	Devices  []string `json:"devices" stored:"Devices"`
	Figure   string   `json:"figure" stored:"Figure"`
	Designed *float64 `json:"designed" stored:"Designed"` // nil where the design takes the device to be perfect
	Measured float64  `json:"measured" stored:"Measured"`
	Source   string   `json:"source" stored:"Source"`
	Remark   string   `json:"remark,omitempty" stored:"Remark"`
	// NoiseChange is its part of the difference from the design's noise; nil on a bench too large to tell.
	NoiseChange *float64 `json:"noise_change" stored:"NoiseChange"`
}

// Doubt is what a figure that nobody has measured would do to the noise as built, were it worse as Supposed.
type Doubt struct {
	Devices     []string `json:"devices" stored:"Devices"`
	Figure      string   `json:"figure" stored:"Figure"`
	Supposed    string   `json:"supposed" stored:"Supposed"`
	NoiseChange float64  `json:"noise_change" stored:"NoiseChange"`
}

func someDevices(ids []string) string {
	if len(ids) > 1 {
		return fmt.Sprintf("%s and %d more", ids[0], len(ids)-1)
	}
	return ids[0]
}

func withoutUnit(figure string) string { return strings.TrimSuffix(figure, " (dB)") }

func optional(value *float64) any {
	if value == nil {
		return nil
	}
	return *value
}

// Tables are the two benches, the measurements, what to measure next, and the loss budget.
func (a *AsBuilt) Tables() []Table {
	tables := a.tables()
	for i := range tables {
		if a.simulated() {
			tables[i].Note = strings.TrimSpace(fromRehearsal + ". " + tables[i].Note)
		}
	}
	return tables
}

const fromRehearsal = "From a rehearsal's SIMULATED calibration, not from measurements"

func (a *AsBuilt) simulated() bool {
	return slices.ContainsFunc(a.Findings, func(f Finding) bool { return f.Rule == "as-built-simulated" })
}

func (a *AsBuilt) tables() []Table {
	const mostDoubts, mostPaths = 5, 12
	if a.Circuit != nil {
		return a.circuitTables(mostPaths)
	}
	snu, note := words.ToSNU(a.Measurement), words.NoiseNote+" "+squeezingNote+strengthNote(&a.Designed, &a.Built)
	if a.Measurement {
		note = words.ResultNoiseNote
	}
	both := Table{Title: "As built", Columns: performanceColumns, Rows: [][]any{a.Designed.row("as designed", snu), a.Built.row("as built", snu)},
		Note: note + " The calibration's own errors change the noise as built by an amount that is " + words.Bounded(snu*a.Calibration.Value, snu*a.Calibration.SE, words.SNU) + "."}
	if a.Renewed != nil {
		both.Rows = append(both.Rows, a.Renewed.row("with renewed gains", snu))
	}
	if a.Opponent != nil {
		both.Rows = append(both.Rows, a.Opponent.row("Gaussian limit with these parts", snu))
	}
	change := []Column{{"Change of the noise", words.SNU}}
	measured := Table{Title: "What was measured", Columns: slices.Concat(columns("Device", "Figure", "Designed", "Measured"), change, columns("From", "Remark")),
		Note: "With the design's gains, the changes add up to about the difference. They come from fewer shots, and are rough."}
	for _, m := range a.Measured {
		var by any
		if m.NoiseChange != nil {
			by = snu * *m.NoiseChange
		}
		measured.Rows = append(measured.Rows, []any{someDevices(m.Devices), m.Figure, optional(m.Designed), m.Measured, by, m.Source, m.Remark})
	}
	doubts := Table{Title: "What to measure next", Columns: append(columns("Device", "Figure", "Supposing"), change...)}
	for _, d := range a.Unmeasured[:min(len(a.Unmeasured), mostDoubts)] {
		doubts.Rows = append(doubts.Rows, []any{someDevices(d.Devices), d.Figure, d.Supposed, snu * d.NoiseChange})
	}
	tables := []Table{both}
	for _, t := range []Table{measured, doubts, a.lossTable(mostPaths)} {
		if len(t.Rows) > 0 {
			tables = append(tables, t)
		}
	}
	return tables
}

func (a *AsBuilt) lossTable(mostPaths int) Table {
	t := Table{Title: "Typical loss as built", Columns: []Column{{Name: "Path"}, {"Designed", "dB"}, {"As built", "dB"}},
		Rows: [][]any{{"all light", a.DesignedLoss.TypicalDB, a.BuiltLoss.TypicalDB}},
		Note: "A squeezer's escape efficiency is in its levels, and not here. The file loss.toml holds the design's budget."}
	name := func(p PathLoss) string {
		if p.Port > 0 {
			return fmt.Sprintf("%s port %d to %s", p.Source, p.Port, p.To)
		}
		return fmt.Sprintf("%s to %s", p.Source, p.To)
	}
	designed := map[string]any{}
	for _, p := range a.DesignedLoss.Paths {
		designed[name(p)] = p.TypicalDB
	}
	for _, p := range a.BuiltLoss.Paths[:min(len(a.BuiltLoss.Paths), mostPaths)] {
		t.Rows = append(t.Rows, []any{name(p), designed[name(p)], p.TypicalDB})
	}
	return t
}

// Summary says it in a few sentences.
func (a *AsBuilt) Summary() string { return a.marked(a.summary()) }

func (a *AsBuilt) marked(text string) string {
	if a.simulated() {
		return fromRehearsal + ": " + text
	}
	return text
}

// Amend returns a design's facts with a verdict that starts with this bench's, so that the design's Yes cannot pass for one
// on a bench that was measured to fall short. If a is nil, it changes nothing.
func (a *AsBuilt) Amend(facts []Fact) []Fact {
	at := slices.IndexFunc(facts, func(f Fact) bool { return f.ID == "verdict" })
	if at < 0 || a == nil || a.Verdict == "" {
		return facts
	}
	facts = slices.Clone(facts)
	facts[at].Value = a.marked(a.Verdict) + " The design alone: " + facts[at].Value
	return facts
}

func (a *AsBuilt) summary() string {
	if a.Circuit != nil {
		return a.circuitSummary()
	}
	snu := words.ToSNU(a.Measurement)
	text := fmt.Sprintf("As built, the noise is %s, where the design has %s on the same shots.", a.Built.InputNoise.times(snu).text(words.SNU), a.Designed.InputNoise.times(snu).text(words.SNU))
	// Both benches run on the same random numbers, so that a difference well within their errors is real.
	const notableShare = 0.03
	if built, designed := a.Built.GateShare, a.Designed.GateShare; built != nil && designed != nil && math.Abs(built.Value-designed.Value) > notableShare {
		text += fmt.Sprintf(" The gate strength delivered is %s, where the design has %s.", built.times(100).text("%"), designed.times(100).text("%"))
		if built.Value < designed.Value && a.Built.InputNoise.Value < a.Designed.InputNoise.Value {
			text += " Less noise from a weaker gate is no improvement."
		}
	}
	if len(a.Measured) > 0 && a.Measured[0].NoiseChange != nil {
		text += fmt.Sprintf(" Of the measurements, the %s of %s changes it most.", withoutUnit(a.Measured[0].Figure), someDevices(a.Measured[0].Devices))
	}
	if a.HeraldRatio != 1 {
		text += fmt.Sprintf(" The sources herald %.3g times as often as designed.", a.HeraldRatio)
	}
	if a.Renewed != nil {
		text += " The controller's gains are for other losses than those measured: benchgen calib update --gains renews them."
	}
	if len(a.Unmeasured) > 0 {
		text += fmt.Sprintf(" Measure the %s of %s next.", withoutUnit(a.Unmeasured[0].Figure), someDevices(a.Unmeasured[0].Devices))
	}
	return text
}
