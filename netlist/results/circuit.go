package results

import (
	"encoding/json"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"benchgen/internal/words"
)

// Circuit describes the outputs of the lab's own circuit, with all faults that are switched on, in the shots that are kept.
type Circuit struct {
	Inputs  int `json:"inputs" stored:"Inputs"`
	Outputs int `json:"outputs" stored:"Outputs"`
	// Exact is false where the figures come from sampled shots.
	Exact bool `json:"exact" stored:"Exact"`
	// Mean and Covariance are ordered x1..xn, p1..pn, with a vacuum variance of 1/2.
	Mean       []float64       `json:"mean" stored:"Mean"`
	Covariance [][]float64     `json:"covariance" stored:"Covariance"`
	Figures    []CircuitFigure `json:"figures" stored:"Figures"`
	Readings   []Reading       `json:"readings,omitempty" stored:"Readings"`
	// Missing says why a purity or a fidelity is not among the figures.
	Missing string `json:"missing,omitempty" stored:"Missing"`
	// Doubts name what looks like a wrong sign or quadrature in the circuit as written.
	Doubts []string `json:"doubts,omitempty" stored:"Doubts"`
}

// ReadingPrefix starts the id of the variance that a homodyne reads, if it only watches.
const ReadingPrefix = "reading_"

// Reading is what a homodyne reads, before the controller's gain.
type Reading struct {
	ID       string  `json:"id" stored:"ID"`
	Mean     float64 `json:"mean" stored:"Mean"`
	Variance float64 `json:"variance" stored:"Variance"`
}

// CircuitFigure is one number about a circuit's outputs. docs/circuits.md defines each.
type CircuitFigure struct {
	ID     string     `json:"id" stored:"ID"`
	Name   string     `json:"name" stored:"Name"`
	Kind   FigureKind `json:"kind,omitempty" stored:"Kind"`
	Unit   string     `json:"unit" stored:"Unit"`
	Value  float64    `json:"value" stored:"Value"`
	SE     float64    `json:"se" stored:"SE"` // 0 where it is exact
	Better Direction  `json:"better" stored:"Better"`
	// Lossless is its value in the circuit as written, with perfect parts.
	Lossless *float64 `json:"lossless" stored:"Lossless"`
	// Changes has the best first. LimitedBy is the cause of that one, unless it brings nothing.
	Changes   []CircuitChange `json:"changes,omitempty" stored:"Changes"`
	LimitedBy string          `json:"limited_by,omitempty" stored:"LimitedBy"`
}

// CircuitChange is a figure after one change to the bench.
type CircuitChange struct {
	Cause  string  `json:"cause" stored:"Cause"`
	Change string  `json:"change" stored:"Change"`
	Value  float64 `json:"value" stored:"Value"`
}

// FigureKind is empty but for the figures that the user has named.
type FigureKind string

// A Nullifier is a variance in dB against the vacuum's. A Criterion is a sum of two variances over its separable bound.
const (
	Nullifier FigureKind = "nullifier"
	Criterion FigureKind = "criterion"
)

// Direction says which way a figure is better.
type Direction int

// The directions.
const (
	Lower Direction = iota - 1
	Neither
	Higher
)

// Figure finds a figure by its id, in any letter case. It is nil where there is none, or no circuit.
func (c *Circuit) Figure(id string) *CircuitFigure {
	for i := 0; c != nil && i < len(c.Figures); i++ {
		if strings.EqualFold(c.Figures[i].ID, id) {
			return &c.Figures[i]
		}
	}
	return nil
}

// Leading lists the figures that say most about a circuit, the most telling first.
func (c *Circuit) Leading() (figures []CircuitFigure) {
	for _, holds := range []func(CircuitFigure) bool{
		func(f CircuitFigure) bool { return f.Kind == Criterion },
		func(f CircuitFigure) bool { return f.Kind == Nullifier },
		func(f CircuitFigure) bool { return f.ID == "input_fidelity" },
		func(f CircuitFigure) bool { return f.ID == "gain_x_1" },
		func(f CircuitFigure) bool { return f.Kind == "" && strings.HasPrefix(f.ID, "wigner_") },
		func(f CircuitFigure) bool { return f.ID == "squeezing_1" && c.Outputs == 1 && f.Value > 0 },
		func(f CircuitFigure) bool { return strings.HasPrefix(f.ID, ReadingPrefix) && f.Value < 0 },
		func(f CircuitFigure) bool { return f.ID == "log_negativity" && f.Value > 0 || f.ID == "fidelity" },
	} {
		for _, f := range c.Figures {
			if holds(f) {
				figures = append(figures, f)
			}
		}
	}
	if figures == nil {
		return c.Figures
	}
	return figures
}

// Label is the user's name for the figure, or else its own.
func (f CircuitFigure) Label() string {
	if f.Kind != "" {
		return f.ID
	}
	return f.Name
}

// Text is the value with its error and unit.
func (f CircuitFigure) Text() string {
	text := strconv.FormatFloat(f.Value, 'f', 4, 64)
	if f.Unit != "" {
		text = strconv.FormatFloat(f.Value, 'f', 2, 64)
	} else if f.Value != 0 && math.Abs(f.Value) < 1e-3 {
		text = strconv.FormatFloat(f.Value, 'g', 2, 64)
	}
	if f.SE > 0 {
		return words.Bounded(f.Value, f.SE, f.Unit)
	}
	return strings.TrimSpace(text + " " + f.Unit)
}

// Against says how the leading figures differ from those of another bench.
func (c *Circuit) Against(before *Circuit) string {
	const mostSaid = 3
	var moves []string
	for _, f := range c.Leading() {
		if was := before.Figure(f.ID); was != nil && was.Text() != f.Text() && len(moves) < mostSaid {
			label := f.ID
			if f.Kind == "" {
				label = "the " + strings.Replace(strings.ToLower(f.Name[:1])+f.Name[1:], "wigner", "Wigner", 1)
			}
			moves = append(moves, fmt.Sprintf("%s goes from %s to %s", label, was.Text(), f.Text()))
		}
	}
	if moves == nil {
		return "no leading figure changes"
	}
	return strings.Join(moves, "; ")
}

const circuitNote = "A nullifier is a variance against the vacuum's, and a criterion shows entanglement below 1. Squeezing is positive below the vacuum's noise."

// Tables returns the figures, what each change would make of them, the covariance and the homodynes' readings.
func (c *Circuit) Tables() []Table {
	figures := Table{ID: "circuit_figures", Title: "The outputs", Note: strings.TrimSpace(circuitNote + " " + c.Missing),
		Columns: slices.Concat(columns("Figure", "Id"), estimated("Value", ""), columns("Unit", "Lossless", "Limited by"))}
	if c.Exact {
		figures.Columns = slices.Delete(figures.Columns, 3, 4)
	}
	for _, f := range c.Figures {
		row := []any{f.Name, f.ID, f.Value, f.SE, f.Unit, optional(f.Lossless), f.LimitedBy}
		if c.Exact {
			row = slices.Delete(row, 3, 4)
		}
		figures.Rows = append(figures.Rows, row)
	}
	readings := Table{ID: "circuit_readings", Title: "Readings", Note: "What each homodyne reads; the vacuum's variance is 1/2.", Columns: columns("Homodyne", "Mean", "Variance")}
	for _, r := range c.Readings {
		readings.Rows = append(readings.Rows, []any{r.ID, withoutDust(r.Mean), r.Variance})
	}
	return slices.DeleteFunc([]Table{figures, c.changeTable(), c.covarianceTable(), readings}, func(t Table) bool { return len(t.Rows) == 0 })
}

func withoutDust(value float64) float64 {
	const dust = 1e-12
	if math.Abs(value) < dust {
		return 0
	}
	return value
}

func (c *Circuit) changeTable() Table {
	const mostFigures = 5
	t := Table{ID: "circuit_changes", Title: "After one change", Columns: columns("With"), Note: "Each change alone, with the controller's gains matched to it."}
	leading := slices.DeleteFunc(slices.Clone(c.Leading()), func(f CircuitFigure) bool { return f.Changes == nil })
	leading = leading[:min(len(leading), mostFigures)]
	if len(leading) == 0 {
		return t
	}
	t.Rows = [][]any{{"no change"}}
	for _, change := range leading[0].Changes {
		t.Rows = append(t.Rows, []any{change.Change})
	}
	for _, f := range leading {
		t.Columns = append(t.Columns, Column{f.ID, f.Unit})
		for i, row := range t.Rows {
			var cell any
			if k := slices.IndexFunc(f.Changes, func(c CircuitChange) bool { return c.Change == row[0] }); k >= 0 {
				cell = f.Changes[k].Value
			} else if i == 0 {
				cell = f.Value
			}
			t.Rows[i] = append(row, cell)
		}
	}
	return t
}

func (c *Circuit) covarianceTable() Table {
	t := Table{ID: "circuit_covariance", Title: "Mean and covariance", Columns: columns("Quadrature", "Mean"), Note: "The vacuum's variance is 1/2."}
	for i, covariances := range c.Covariance {
		name := fmt.Sprintf("%c%d", "xp"[i/c.Outputs], i%c.Outputs+1)
		row := []any{name, withoutDust(c.Mean[i])}
		for _, value := range covariances {
			row = append(row, withoutDust(value))
		}
		t.Columns, t.Rows = append(t.Columns, Column{Name: name}), append(t.Rows, row)
	}
	return t
}

// marshalOnly writes a value with just some of its keys, so that a figure which does not apply cannot pass for a zero.
func marshalOnly(value any, keys ...string) ([]byte, error) {
	data, err := json.Marshal(value)
	if err != nil {
		return nil, err
	}
	var all map[string]json.RawMessage
	if err := json.Unmarshal(data, &all); err != nil {
		return nil, err
	}
	var pairs []string
	for _, key := range keys {
		if all[key] != nil {
			pairs = append(pairs, strconv.Quote(key)+":"+string(all[key]))
		}
	}
	return []byte("{" + strings.Join(pairs, ",") + "}"), nil
}

// MarshalJSON leaves out the noise of a circuit, which has no ideal output to miss.
func (n *Noise) MarshalJSON() ([]byte, error) {
	type whole Noise
	if n.Circuit == nil {
		return marshalPlain((*whole)(n))
	}
	return marshalOnly((*whole)(n), "shots", "seed", "photons", "input", "accepted", "mean", "covariance", "mean_se", "covariance_se",
		"circuit", "as_built", "heralding", "verdict", "answer")
}

// MarshalJSON is as for a Noise.
func (a *AsBuilt) MarshalJSON() ([]byte, error) {
	type whole AsBuilt
	if a.Circuit == nil {
		return marshalPlain((*whole)(a))
	}
	return marshalOnly((*whole)(a), "designed_circuit", "circuit", "measured", "findings", "designed_loss", "built_loss", "herald_ratio")
}

// marshalPlain leaves the escaping of HTML to the encoder that has asked.
func marshalPlain(value any) ([]byte, error) {
	var out strings.Builder
	encoder := json.NewEncoder(&out)
	encoder.SetEscapeHTML(false)
	err := encoder.Encode(value)
	return []byte(out.String()), err
}

func (a *AsBuilt) circuitTables(mostPaths int) []Table {
	both := Table{Title: "As built", Columns: columns("Figure", "Unit", "As designed", "As built"),
		Note: circuitNote + " The measurements are taken at their best estimates, without their errors."}
	for _, f := range a.Circuit.Figures {
		if was := a.DesignedCircuit.Figure(f.ID); was != nil {
			both.Rows = append(both.Rows, []any{f.Name, f.Unit, was.Value, f.Value})
		}
	}
	measured := Table{Title: "What was measured", Columns: columns("Device", "Figure", "Designed", "Measured", "From", "Remark")}
	for _, m := range a.Measured {
		measured.Rows = append(measured.Rows, []any{someDevices(m.Devices), m.Figure, optional(m.Designed), m.Measured, m.Source, m.Remark})
	}
	return slices.DeleteFunc([]Table{both, measured, a.lossTable(mostPaths)}, func(t Table) bool { return len(t.Rows) == 0 })
}

func (a *AsBuilt) circuitSummary() string {
	text := "From the design to the bench as built, " + a.Circuit.Against(a.DesignedCircuit) + "."
	if a.HeraldRatio != 1 {
		text += fmt.Sprintf(" The sources herald %.3g times as often as designed.", a.HeraldRatio)
	}
	return text
}
