package circuit

import (
	"path/filepath"
	"slices"
	"strings"

	"benchgen/internal/diag"
	"benchgen/internal/input/textio"
	"benchgen/internal/input/tomlio"
	"benchgen/internal/limits"
	"benchgen/netlist"
	"benchgen/netlist/results"
	"benchgen/optics/gate"
)

// A circuit is a netlist with most of it left out.
var format = tomlio.Format{Name: "benchgen-netlist", Version: 1}

// Description is a circuit as it was written.
type Description struct {
	File, Name string
	Parts      []Part
	// Parameters are the named numbers that settings may use.
	Parameters map[string]float64
	declared   []declared
	// Pulses is the number that each source emits in a shot, and Bin their spacing. They matter where a delay has bins.
	Pulses int
	Bin    string

	Nullifiers, Criteria []Named
	// Splitting is for the gates that no finite sequence performs.
	Splitting gate.Options
	// Findings are those of whatever made the parts.
	Findings []results.Finding

	// Copies are the files that a built folder keeps, by name, and CopyName is the one to read again.
	Copies   map[string][]byte
	CopyName string

	// Design is the mark of a netlist that benchgen wrote, and Gate its title.
	Design, Gate string
}

// Part is one component as it was written.
type Part struct {
	Line     int
	ID, Kind string
	In, Out  []string
	// Settings holds every other key. A value is a number, a bool, a formula's text or a list of those.
	Settings map[string]any
	// Role is set on a part that benchgen has added.
	Role netlist.Role
}

// Named is one or two combinations of the outputs' quadratures, under the user's name for their figure.
type Named struct {
	Line     int
	Name     string
	Formulas []string
}

// file is the shape of a circuit's file.
type file struct {
	tomlio.Format
	Name       string              `toml:"name"`
	Pulses     int                 `toml:"pulses"`
	Bin        string              `toml:"bin"`
	Parameters map[string]any      `toml:"parameter"`
	Nullifiers map[string]string   `toml:"nullifier"`
	Criteria   map[string][]string `toml:"criterion"`
	Components []map[string]any    `toml:"component"`

	// These are benchgen's to work out, but a netlist that is written after the stored format has them.
	Gate      string  `toml:"gate"`
	Design    string  `toml:"design"`
	Modes     int     `toml:"modes"`
	XGain     float64 `toml:"x_gain"`
	LatencyNS float64 `toml:"feedforward_latency_ns"`
	Heralds   float64 `toml:"probability"`
}

const copyName = "circuit.toml"

// Read reads a circuit's file. The parameters replace those that it declares.
func Read(path string, parameters map[string]float64) (*Description, error) {
	data, err := textio.ReadFile(path, limits.InputBytes)
	if err != nil {
		return nil, err
	}
	d, err := Parse(path, data)
	if err != nil {
		return nil, err
	}
	if d.Design != "" {
		return d, nil
	}
	return d, d.settle(parameters)
}

// Parse reads the contents of the hand-written or built netlist at a path.
func Parse(path string, data []byte) (*Description, error) {
	text, _, err := textio.DecodeAndName(path, data)
	if err != nil {
		return nil, err
	}
	text = strings.ReplaceAll(text, "\u00a0", " ")
	var f file
	if err := tomlio.Decode(path, text, &f); err != nil {
		return nil, err
	}
	decode := format.DecodeStrict
	if f.Design != "" {
		decode = format.Decode
	}
	if err := decode(path, text, new(file)); err != nil {
		return nil, err
	}
	d := &Description{File: path, Name: f.Name, declared: declaredIn(text, f.Parameters), Pulses: f.Pulses, Bin: f.Bin, Design: f.Design, Gate: f.Gate,
		Copies: map[string][]byte{copyName: data}, CopyName: copyName}
	for name, formula := range f.Nullifiers {
		d.Nullifiers = append(d.Nullifiers, Named{tomlio.Line(text, "nullifier", name), name, []string{formula}})
	}
	for name, formulas := range f.Criteria {
		d.Criteria = append(d.Criteria, Named{tomlio.Line(text, "criterion", name), name, formulas})
	}
	for _, named := range [][]Named{d.Nullifiers, d.Criteria} {
		slices.SortFunc(named, func(a, b Named) int {
			if a.Line != b.Line {
				return a.Line - b.Line
			}
			return strings.Compare(a.Name, b.Name)
		})
	}
	if err := d.settle(nil); err != nil {
		return nil, err
	}
	d.Parts, err = partsOf(path, text, f.Components)
	if err == nil && len(d.Parts) == 0 {
		err = diag.New("the circuit has no components").At(path, 0).Fix(`list them, as in component = [{ kind = "squeezer", out = "a" }, { kind = "output", in = "a" }]`)
	}
	return d, err
}

// Title is the circuit's name, or else its file's.
func (d *Description) Title() string {
	if name := strings.Join(strings.Fields(d.Name), " "); name != "" {
		return name
	}
	return strings.TrimSuffix(filepath.Base(d.File), filepath.Ext(d.File))
}

// Timed reports whether the circuit works on a train of pulses.
func (d *Description) Timed() bool {
	return d.Pulses != 0 || slices.ContainsFunc(d.Parts, func(p Part) bool { return p.Settings["bins"] != nil })
}

func partsOf(path, text string, tables []map[string]any) ([]Part, error) {
	lines := componentLines(text)
	list := make([]Part, len(tables))
	for i, table := range tables {
		p := &list[i]
		if i < len(lines) {
			p.Line = lines[i]
		}
		var ok [4]bool
		p.ID, ok[0] = textOf(table["id"])
		p.Kind, ok[1] = textOf(table["kind"])
		p.In, ok[2] = namesOf(table["in"])
		p.Out, ok[3] = namesOf(table["out"])
		for k, key := range []string{"id", "kind", "in", "out"} {
			if !ok[k] {
				return nil, diag.New("%s is not a name", key).At(path, p.Line).Fix(`write names in quotes, as in in = "a" or in = ["a", "b"]`)
			}
			delete(table, key)
		}
		p.Kind, p.Settings = strings.ToLower(strings.TrimSpace(p.Kind)), table
	}
	return list, nil
}

func textOf(value any) (string, bool) {
	text, ok := value.(string)
	return text, ok || value == nil
}

// namesOf reads a value that is absent, a name or a list of names.
func namesOf(value any) (names []string, ok bool) {
	for _, item := range listOf(value) {
		name, isText := item.(string)
		if !isText || name == "" {
			return nil, false
		}
		names = append(names, name)
	}
	return names, true
}

func listOf(value any) []any {
	if list, isList := value.([]any); isList || value == nil {
		return list
	}
	return []any{value}
}

// componentLines finds where each component starts, whether it has a heading or stands in braces in a list.
func componentLines(text string) []int {
	starts := tomlio.Lines(text, "component")
	lines := strings.Split(text, "\n")
	if len(starts) != 1 || strings.HasPrefix(strings.TrimSpace(lines[starts[0]-1]), "[") {
		return starts
	}
	var found []int
	depth := 0
	for at := starts[0]; at <= len(lines); at++ {
		for _, c := range brackets(lines[at-1]) {
			if c == '{' && depth == 1 {
				found = append(found, at)
			}
			if c == '{' || c == '[' {
				depth++
				continue
			}
			depth--
			if depth == 0 {
				return found
			}
		}
	}
	return found
}

// brackets are those of a line that stand outside its strings and comment.
func brackets(line string) (found []rune) {
	var quote rune
	escaped := false
	for _, c := range line {
		switch {
		case escaped:
			escaped = false
		case quote == '"' && c == '\\':
			escaped = true
		case quote != 0:
			if c == quote {
				quote = 0
			}
		case c == '"' || c == '\'':
			quote = c
		case c == '#':
			return found
		case strings.ContainsRune("[]{}", c):
			found = append(found, c)
		}
	}
	return found
}
