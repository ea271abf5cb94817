package results

import (
	"fmt"
	"slices"

	"benchgen/internal/input/units"
	"benchgen/internal/words"
)

// SchemeBench sums up the bench that build makes with one scheme and readout, on unknown coherent inputs. A figure that is nil is unknown.
type SchemeBench struct {
	Scheme       string  `json:"scheme" stored:"Scheme"`
	FixedReadout bool    `json:"fixed_readout" stored:"FixedReadout"`
	Chosen       bool    `json:"chosen" stored:"Chosen"`
	Photons      float64 `json:"photons" stored:"Photons"` // the mean of each input

	Fidelity *Estimate `json:"fidelity" stored:"Fidelity"`
	Noise    *Estimate `json:"noise_snu" stored:"Noise"` // without idle modes
	// GateShare and EventRateHz are as in an Answer.
	GateShare   *Estimate `json:"gate_share" stored:"GateShare"`
	EventRateHz *float64  `json:"event_rate_hz" stored:"EventRateHz"`
	// Devices are counted as for --max-devices.
	Devices       *int `json:"devices" stored:"Devices"`
	Lines         *int `json:"order_lines" stored:"Lines"`
	OpticalTables *int `json:"optical_tables" stored:"OpticalTables"`

	// Buildable is false where build would refuse it, and Note then says why.
	Buildable bool   `json:"buildable" stored:"Buildable"`
	Note      string `json:"note,omitempty" stored:"Note"`
}

func (c SchemeBench) name() string {
	if c.FixedReadout {
		return c.Scheme + ", fixed readout"
	}
	return c.Scheme
}

// String gives the main figures as a clause.
func (c SchemeBench) String() string {
	text := c.name()
	if c.Chosen {
		text += ", which was chosen,"
	}
	if !c.Buildable {
		return text + " cannot be built: " + c.Note
	}
	text += " has"
	if c.Fidelity != nil {
		text += " a fidelity of " + words.WithError(c.Fidelity.Value, c.Fidelity.SE) + " and"
	}
	if c.Noise == nil {
		return text + " no known noise"
	}
	text += " a noise of " + words.Quantity(c.Noise.Value, c.Noise.SE, words.SNU)
	if c.EventRateHz != nil {
		text += " at " + units.Readable(*c.EventRateHz, "Hz")
	}
	if c.GateShare != nil {
		text += fmt.Sprintf(", and delivers %.0f %% of the gate's strength", 100*c.GateShare.Value)
	}
	return text
}

func (c *Comparison) schemeTable() Table {
	t := Table{
		Title: "Circuits",
		Note: fmt.Sprintf("What build gives with each --scheme and --photons %g. The one-stage bench is Gaussian, and is there to compare with. ", c.Circuits[0].Photons) +
			"A post-selected bench's figures are for the shots that it keeps. " + words.NoiseNote,
		Columns: slices.Concat(columns("Scheme", "Fidelity"), []Column{{"Noise", words.SNU}, {"Gate strength", "%"}}, columns("Rate", "Devices", "Lines to order", "Tables", "Note")),
	}
	for _, row := range c.Circuits {
		var rate any
		if row.EventRateHz != nil {
			rate = units.Readable(*row.EventRateHz, "Hz")
		}
		t.Rows = append(t.Rows, []any{starred(row.name(), row.Chosen), row.Fidelity.cell(), row.Noise.cell(), row.GateShare.times(100).cell(), rate,
			known(row.Devices), known(row.Lines), known(row.OpticalTables), row.Note})
	}
	return t
}
