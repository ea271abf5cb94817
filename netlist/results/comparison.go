package results

import (
	"fmt"
	"slices"

	"benchgen/internal/words"
)

// Comparison sets the ways to build one gate side by side. A figure that is nil is unknown.
type Comparison struct {
	Gate     string `json:"gate"`
	Sign     string `json:"sign"`
	Coupling string `json:"coupling"`

	Strategies []StrategyCount `json:"strategies"`
	// Conventional is the decomposition into single-mode gates, which benchgen does not build.
	Conventional StrategyCount `json:"conventional"`

	// Only the compare command fills these in.
	Benchmarks    *Benchmarks    `json:"benchmarks,omitempty"`
	Architectures []Architecture `json:"architectures,omitempty"`
	Splittings    []Splitting    `json:"splittings,omitempty"`
}

// StrategyCount is the size of a spatial bench.
type StrategyCount struct {
	Strategy  string `json:"strategy"`
	Chosen    bool   `json:"chosen"`    // by the spec
	Buildable bool   `json:"buildable"` // within the spec's block size and the limits

	Modes        *int `json:"ancilla_modes"` // non-Gaussian
	LargestBlock *int `json:"largest_block"`
	Squeezers    *int `json:"squeezers"`
	VBSs         *int `json:"vbs"`
	VBSsAtMost   bool `json:"vbs_is_upper_bound"`
	Detectors    *int `json:"detectors"`
	Stages       *int `json:"stages"` // rounds of measurement, the readout included

	Success *Success `json:"success"`
	Note    string   `json:"note,omitempty"`

	// Cost is nil unless the compare command has designed this bench.
	Cost *Cost `json:"cost,omitempty"`
}

// Success is the share of shots that are accepted.
type Success struct {
	Rate  float64 `json:"rate"` // 0 where it is below the range of a float64
	Log10 float64 `json:"log10"`
	Rough bool    `json:"rough"` // too small to be sampled directly
}

// String gives no more digits than a few thousand shots support.
func (s Success) String() string {
	switch {
	case s.Log10 == 0:
		return "100 %"
	case s.Rough || s.Log10 < -4:
		return fmt.Sprintf("roughly 1e%.0f", s.Log10)
	case s.Rate > 0.995:
		return "nearly 100 %"
	}
	return fmt.Sprintf("about %.2g %%", 100*s.Rate)
}

// successAssumptions says what a Success rests on.
const successAssumptions = "Success is sampled for vacuum input, ideal optics and ancillas whose x has a variance of 2 shot-noise units; " +
	"a rough figure takes groups of sign conditions as independent, and can be out by orders of magnitude."

// Architecture sums up the bench that build makes with one value of arch.
type Architecture struct {
	Arch   string `json:"arch"`
	Chosen bool   `json:"chosen"`

	// Physical devices.
	Sources   *int `json:"non_gaussian_sources"`
	Squeezers *int `json:"squeezers"`
	VBSs      *int `json:"vbs"` // switches included
	Splitters *int `json:"fixed_splitters"`
	Detectors *int `json:"detectors"`

	Cost     map[string]float64 `json:"priced_cost"` // by currency
	Unpriced *int               `json:"unpriced_lines"`
	Lines    *int               `json:"order_lines"`
	// CostComparable is set if the rows' costs are in one currency, at the given rates, and leave out the same things.
	CostComparable bool   `json:"cost_comparable"`
	CostText       string `json:"-"`

	LossDB *float64 `json:"loss_db"` // typical, of all sources' light together
	// SignalLossDB is as in an Answer.
	SignalLossDB *float64 `json:"signal_loss_db"`
	Noise        *float64 `json:"noise"`
	NoiseSE      *float64 `json:"noise_se"`
	// InputNoise is Noise referred to the input.
	InputNoise   *float64 `json:"input_noise"`
	InputNoiseSE *float64 `json:"input_noise_se"`
	RateHz       *float64 `json:"rate_hz"`
	Note         string   `json:"note,omitempty"`
}

// Splitting is what one method makes of a Hamiltonian that no finite sequence performs.
type Splitting struct {
	Method string `json:"method"`
	Chosen bool   `json:"chosen"`

	Order     *int     `json:"order"`
	Steps     *int     `json:"steps"`
	Gates     *int     `json:"gates"`
	Cutoff    *int     `json:"cutoff"`
	Error     *float64 `json:"error"`
	Modes     *int     `json:"ancilla_modes"`
	Squeezers *int     `json:"squeezers"`
	Note      string   `json:"note,omitempty"`
}

// Chosen is the row of the spec's strategy.
func (c *Comparison) Chosen() StrategyCount {
	return c.Strategies[slices.IndexFunc(c.Strategies, func(s StrategyCount) bool { return s.Chosen })]
}

// Tables returns the strategies, and then their costs, the architectures and the splittings where there are any.
func (c *Comparison) Tables() []Table {
	tables := []Table{c.strategyTable()}
	if c.Benchmarks != nil {
		tables = append(tables, c.costTable())
	}
	if len(c.Architectures) > 0 {
		tables = append(tables, c.architectureTable())
	}
	if len(c.Splittings) > 0 {
		tables = append(tables, c.splittingTable())
	}
	return tables
}

func (c *Comparison) strategyTable() Table {
	t := Table{
		Title: "Strategies",
		Note: fmt.Sprintf("Spatial benches with sign %s and the %s coupling; * marks the choice. ", c.Sign, c.Coupling) +
			"An entangled state of more modes is harder to prepare. A VBS is a variable beam splitter.",
		Columns: columns("Strategy", "Non-Gaussian modes", "Most modes in a state", "Squeezers", "VBSs", "Detectors", "Stages", "Success", "Note"),
	}
	rejects := false
	for _, s := range append(slices.Clip(c.Strategies), c.Conventional) {
		var success any
		if s.Success != nil {
			success, rejects = s.Success.String(), rejects || s.Success.Log10 < 0
		}
		vbss := known(s.VBSs)
		if s.VBSsAtMost {
			vbss = fmt.Sprintf("at most %d", *s.VBSs)
		}
		t.Rows = append(t.Rows, []any{
			starred(s.Strategy, s.Chosen), known(s.Modes), known(s.LargestBlock), known(s.Squeezers), vbss, known(s.Detectors), known(s.Stages), success, s.Note,
		})
	}
	if rejects {
		t.Note += " " + successAssumptions
	}
	return t
}

func (c *Comparison) architectureTable() Table {
	t := Table{
		Title: "Architectures",
		Note: "What build gives for the chosen strategy. Variable splitters (VBSs) include switches. Costs are shown only if they are in one currency and leave the same lines unpriced. " +
			"Loop benches use time-domain multiplexing. The signal's loss is from input to output. " + words.NoiseNote + " The rate is for shots back to back; " +
			"a spatial bench's is the most that its modulators allow.",
		Columns: slices.Concat(columns("Arch", "Sources", "Squeezers", "VBSs", "Fixed splitters", "Detectors", "Priced cost", "Priced lines"),
			[]Column{{"Signal loss", "dB"}, {"Noise", words.SNU}, {"Rate", "MHz"}, {Name: "Note"}}),
	}
	for _, a := range c.Architectures {
		var cost, priced, noise, rate any
		if a.Lines != nil && a.Unpriced != nil {
			priced = fmt.Sprintf("%d of %d", *a.Lines-*a.Unpriced, *a.Lines)
		}
		if a.CostText != "" {
			cost = a.CostText
		}
		if a.InputNoise != nil {
			noise = words.WithError(*a.InputNoise, *a.InputNoiseSE)
		}
		if a.RateHz != nil {
			rate = *a.RateHz / 1e6
		}
		t.Rows = append(t.Rows, []any{
			starred(a.Arch, a.Chosen), known(a.Sources), known(a.Squeezers), known(a.VBSs), known(a.Splitters), known(a.Detectors),
			cost, priced, known(a.SignalLossDB), noise, rate, a.Note,
		})
	}
	return t
}

func (c *Comparison) splittingTable() Table {
	t := Table{
		Title:   "Splitting methods",
		Note:    "Both methods under the same Trotter options, with the chosen strategy. The error holds up to the cutoff's photon number.",
		Columns: columns("Method", "Order", "Steps", "Gates", "Error", "Cutoff", "Non-Gaussian modes", "Squeezers", "Note"),
	}
	for _, s := range c.Splittings {
		t.Rows = append(t.Rows, []any{
			starred(s.Method, s.Chosen), known(s.Order), known(s.Steps), known(s.Gates), known(s.Error), known(s.Cutoff), known(s.Modes), known(s.Squeezers), s.Note,
		})
	}
	return t
}

// known is a table's cell for a figure that may be unknown.
func known[T any](figure *T) any {
	if figure == nil {
		return nil
	}
	return *figure
}

func starred(name string, chosen bool) string {
	if chosen {
		return name + " *"
	}
	return name
}
