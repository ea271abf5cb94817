package compile

import (
	"context"
	"errors"
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"strings"
	"unicode/utf8"

	"benchgen/internal/diag"
	"benchgen/internal/hardware/partsfile"
	"benchgen/internal/input/textio"
	"benchgen/internal/input/tomlio"
	"benchgen/internal/limits"
	"benchgen/internal/synth"
	"benchgen/netlist/internal/ancillas"
	"benchgen/netlist/internal/circuit"
	"benchgen/netlist/internal/design"
)

var specFormat = tomlio.Format{Name: "benchgen-spec", Version: 1}

// Spec says what to build; docs/reference/spec-keys.md lists its fields. One of Gate, Measure, Matrix and Circuit is needed.
// Every other field may be left zero. Later releases add fields, so name the ones that you set.
type Spec struct {
	Gate     string   `toml:"gate,omitempty"`
	Measure  []string `toml:"measure,omitempty"`
	Matrix   string   `toml:"matrix,omitempty"` // a file
	Name     string   `toml:"name,omitempty"`
	Strength float64  `toml:"strength,omitzero"`

	// Circuit is a file: a circuit written by hand, a Blackbird program (.xbb), or a built netlist that may have been edited. Parameters replace those that it declares.
	Circuit    string             `toml:"circuit,omitempty"`
	Parameters map[string]float64 `toml:"parameter,omitempty"`
	// InputModes are the modes of a program that light from outside enters. Any other that it does not prepare is vacuum.
	InputModes []int `toml:"input_modes,omitempty"`
	// Nullifiers and Criteria are figures of a circuit's outputs, by name, beside those that its file has.
	Nullifiers map[string]string   `toml:"nullifier,omitempty"`
	Criteria   map[string][]string `toml:"criterion,omitempty"`
	// Edit is the file in which a folder keeps what was changed in such a netlist.
	Edit string `toml:"edit,omitempty"`

	Scheme          string  `toml:"scheme,omitempty"`
	Readout         string  `toml:"readout,omitempty"`
	Strategy        string  `toml:"strategy,omitempty"`
	MaxBlock        int     `toml:"max_block,omitzero"`
	Sign            string  `toml:"sign,omitempty"`
	Coupling        string  `toml:"coupling,omitempty"`
	Arch            string  `toml:"arch,omitempty"`
	Restore         bool    `toml:"restore,omitempty"`
	AncillaStrength float64 `toml:"ancilla_strength,omitzero"`
	Tap             float64 `toml:"tap,omitzero"` // the share of each input's power that is kept

	// Accept is the least share of its heralded shots that a post-selected bench keeps.
	Accept float64 `toml:"accept,omitzero"`

	Optimise string   `toml:"optimise,omitempty"`
	Input    []string `toml:"input,omitempty"` // the states to optimise for, as in SimulateOptions
	// Photons is the mean number in each input, an unknown coherent state, for which the bench is designed and judged. 0 is vacuum.
	Photons float64 `toml:"photons,omitzero"`

	Ancillas           string  `toml:"ancillas,omitempty"`
	AncillaPhotons     *int    `toml:"ancilla_photons,omitempty"` // nil: the fewest that beat a Gaussian state
	AncillaProbability float64 `toml:"ancilla_probability,omitzero"`
	AncillaState       string  `toml:"ancilla_state,omitempty"` // a file
	AncillaStateModes  int     `toml:"ancilla_state_modes,omitzero"`

	Ideal       bool     `toml:"ideal,omitempty"`
	Feedforward string   `toml:"feedforward,omitempty"`
	Parts       string   `toml:"parts,omitempty"`  // a file
	Quotes      []string `toml:"quotes,omitempty"` // files: requests for quotation that have come back
	// ExchangeRates are such as "1 USD = 0.92 EUR". Rates is another name for them.
	ExchangeRates []string `toml:"exchange_rates,omitempty"`
	Rates         []string `toml:"rates,omitempty"`
	Preset        Quantity `toml:"preset,omitempty"`
	DelayMedium   string   `toml:"delay_medium,omitempty"`
	Spares        Quantity `toml:"spares,omitempty"`
	Seed          uint64   `toml:"seed,omitzero"`

	Trotter TrotterSpec `toml:"trotter,omitempty"`
	Mesh    MeshSpec    `toml:"mesh,omitempty"`
	Loop    LoopSpec    `toml:"loop,omitempty"`
	Table   TableSpec   `toml:"table,omitempty"`
	Limits  LimitsSpec  `toml:"limits,omitempty"`

	// settings are the keys of a parts file that Set was given.
	settings []partsfile.Setting
	// folder is where the bench was last built, if its quotes are to be carried over.
	folder string
	// context is that of the build, also for the benches that it chooses among.
	context context.Context
	// kept is the file that Table.Keep names, for as long as that is keptAs.
	kept   []byte
	keptAs string
	// described and edited are the circuit and the edit, once they have been read.
	described *circuit.Description
	edited    *circuit.Edit

	Pins     []PinSpec  `toml:"pin,omitempty"`
	KeepFree []AreaSpec `toml:"keep_free,omitempty"`

	// Where it was read, for messages.
	file, text, encoding string
}

// TrotterSpec says how to split a Hamiltonian that no finite sequence performs.
type TrotterSpec struct {
	Method string  `toml:"method,omitempty"`
	Order  int     `toml:"order,omitzero"`
	Steps  int     `toml:"steps,omitzero"`
	Error  float64 `toml:"error,omitzero"`
	Cutoff int     `toml:"cutoff,omitzero"`
}

// MeshSpec says how to build a matrix; benchgen mesh --help describes each field.
type MeshSpec struct {
	Scheme   string   `toml:"scheme,omitempty"`
	As       string   `toml:"as,omitempty"`
	Scale    Quantity `toml:"scale,omitempty"`
	Sheet    string   `toml:"sheet,omitempty"`
	Shifters string   `toml:"shifters,omitempty"`
}

// LoopSpec sets the clock of a loop bench.
type LoopSpec struct {
	Bin Quantity `toml:"bin,omitempty"`
}

// TableSpec describes the optical table.
type TableSpec struct {
	Width  Quantity `toml:"width,omitempty"`
	Length Quantity `toml:"length,omitempty"`
	Grid   Quantity `toml:"grid,omitempty"`
	// Margin is kept clear along every edge of each table: 50 mm, or that of the layout which is kept.
	Margin Quantity `toml:"margin,omitempty"`
	// Keep is an earlier build's folder, or its layout.toml. Every part of that layout that still fits stays in its place.
	Keep string `toml:"keep,omitempty"`
}

// LimitsSpec holds the limits beyond which the build fails, and within which it optimises.
type LimitsSpec struct {
	Loss    Quantity `toml:"loss,omitempty"`
	Cost    Quantity `toml:"cost,omitempty"`
	Photons *int     `toml:"photons,omitempty"` // in all the ancillas of a shot
	Rate    Quantity `toml:"rate,omitempty"`    // the least, of good shots
	Devices int      `toml:"devices,omitzero"`
	Tables  int      `toml:"tables,omitzero"`
}

// Quantity is a number with its unit, such as "20 ns".
type Quantity string

// UnmarshalTOML accepts a bare number too.
func (q *Quantity) UnmarshalTOML(value any) error {
	switch value.(type) {
	case string, int64, float64:
		*q = Quantity(fmt.Sprint(value))
		return nil
	}
	return fmt.Errorf("a quantity is a number with its unit, not %v", value)
}

// ReadSpec reads a spec file. The files that it names are found from its folder.
func ReadSpec(path string) (Spec, error) {
	data, err := textio.ReadFile(path, limits.SpecBytes)
	if err != nil {
		return Spec{}, err
	}
	return parseSpec(path, data)
}

// Encoding names that of the spec's file, such as UTF-8. It ends in "(assumed)" where the file does not tell.
func (s Spec) Encoding() string { return s.encoding }

func parseSpec(path string, data []byte) (Spec, error) {
	text, encoding, err := textio.DecodeAndName(path, data)
	if err != nil {
		return Spec{}, err
	}
	var file struct {
		tomlio.Format
		Spec
	}
	// Text pasted from a page has no-break spaces, which TOML does not count as blanks.
	text = strings.ReplaceAll(text, "\u00a0", " ")
	if err := specFormat.DecodeStrict(path, text, &file); err != nil {
		return Spec{}, err
	}
	spec := file.Spec
	spec.file, spec.text, spec.encoding = path, text, encoding
	files := append([]*string{&spec.Parts, &spec.Matrix, &spec.Circuit, &spec.Edit, &spec.AncillaState, &spec.Table.Keep}, spec.inputFiles()...)
	for i := range spec.Quotes {
		files = append(files, &spec.Quotes[i])
	}
	for _, named := range files {
		if *named != "" && !filepath.IsAbs(*named) {
			*named = filepath.Join(filepath.Dir(path), strings.ReplaceAll(*named, `\`, "/"))
		}
	}
	for _, key := range []struct {
		name  string
		value float64
	}{{"strength", spec.Strength}, {"ancilla_strength", spec.AncillaStrength}, {"tap", spec.Tap}} {
		if line := tomlio.Line(text, key.name); line > 0 && key.value == 0 {
			return Spec{}, diag.New("%s is 0, which leaves nothing to build", key.name).At(path, line).Fix("give another value, or leave the key out")
		}
	}
	return spec, spec.settle()
}

// settle tidies the spelling of each choice, and checks it.
func (s *Spec) settle() error {
	for _, choice := range []struct {
		key     []string
		value   *string
		allowed []string
	}{
		{[]string{"scheme"}, &s.Scheme, append(synth.Schemes(), autoScheme)},
		{[]string{"strategy"}, &s.Strategy, synth.Strategies()},
		{[]string{"ancillas"}, &s.Ancillas, ancillas.Kinds()},
		{[]string{"optimise"}, &s.Optimise, []string{"modes", forNoise, forFidelity}},
		{[]string{"sign"}, &s.Sign, []string{"both", postselect}},
		{[]string{"coupling"}, &s.Coupling, []string{svd, givens}},
		{[]string{"readout"}, &s.Readout, []string{"variable", fixedReadout, autoReadout}},
		{[]string{"arch"}, &s.Arch, []string{spatial, loop, nested}},
		{[]string{"mesh", "scheme"}, &s.Mesh.Scheme, []string{"clements", "reck"}},
		{[]string{"mesh", "as"}, &s.Mesh.As, []string{"auto", "unitary", "lossy"}},
		{[]string{"mesh", "shifters"}, &s.Mesh.Shifters, []string{"needed", "all"}},
		{[]string{"feedforward"}, &s.Feedforward, []string{"unbiased", leastNoise, blind}},
		{[]string{"trotter", "method"}, &s.Trotter.Method, []string{"auto", "rotated", "commutator"}},
	} {
		written := *choice.value
		*choice.value = strings.ToLower(strings.TrimSpace(written))
		if *choice.value != "" && !slices.Contains(choice.allowed, *choice.value) {
			return s.place(diag.New("unknown %s %s", strings.Join(choice.key, " "), textio.Quote(written)).
				Fix("%s", diag.Suggest(written, choice.allowed)), written, choice.key...)
		}
	}
	switch {
	case s.MaxBlock < 0:
		return s.place(diag.New("max_block is %d", s.MaxBlock).Fix("give a number of modes, 1 or more"), fmt.Sprint(s.MaxBlock), "max_block")
	case math.IsNaN(s.Strength) || math.IsInf(s.Strength, 0):
		return diag.New("strength is not finite").Fix("give a number")
	case s.AncillaStrength != 0 && !(s.AncillaStrength >= 1e-6 && s.AncillaStrength <= 1e6):
		return s.place(diag.New("ancilla_strength is %g", s.AncillaStrength).Fix("give the size of the largest coefficient, from 1e-6 to 1e6"), "", "ancilla_strength")
	case !(s.Photons >= 0 && s.Photons <= limits.Photons):
		return s.place(diag.New("photons is %g", s.Photons).Fix("give the mean photon number of each input, from 0 to %d", limits.Photons), "", "photons")
	case s.Tap != 0 && !(s.Tap >= design.LeastTap && s.Tap <= 1-design.LeastTap):
		return s.place(diag.New("tap is %g", s.Tap).
			Fix("give the share of the input's power that is kept, from %g to %g, such as 0.2 for 20:80", design.LeastTap, 1-design.LeastTap), "", "tap")
	case s.Tap != 0 && strings.TrimSpace(s.Gate) == "" && (len(s.Measure) > 0 || s.Matrix != ""):
		return s.place(diag.New("only a gate has a tap").Fix("leave it out"), "", "tap")
	}
	if err := s.checkScheme(); err != nil {
		return err
	}
	if err := s.checkReadout(); err != nil {
		return err
	}
	return s.checkAncillas()
}

// The values of the choices that the driver acts on.
const (
	postselect            = "postselect"
	forNoise, forFidelity = "noise", "fidelity"
	leastNoise, blind     = "least-noise", "blind"
	svd, givens           = "svd", "givens"
	spatial, loop, nested = "spatial", "loop", "nested"
)

func (s *Spec) timeDomain() bool { return s.Arch == loop || s.Arch == nested }

// place ties an error about a key to its line in the spec file, unless the value was set elsewhere, as by a flag.
func (s *Spec) place(err error, value string, key ...string) error {
	line := tomlio.Line(s.text, key...)
	if err == nil || line == 0 || !strings.Contains(s.text, value) {
		return err
	}
	// A column in the value becomes one in the line.
	if e, ok := errors.AsType[*diag.Error](err); ok && e.File == "" && e.Column > 0 {
		source := strings.Split(s.text, "\n")[line-1]
		if before, _, found := strings.Cut(source, e.Source); found && e.Source != "" {
			e.Source, e.Column = source, e.Column+utf8.RuneCountInString(before)
		}
	}
	return diag.Place(err, s.file, line)
}
