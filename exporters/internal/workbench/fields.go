package workbench

import (
	"cmp"
	"fmt"
	"maps"
	"reflect"
	"slices"
	"strconv"
	"strings"

	"benchgen/internal/hardware/parts"
	"benchgen/internal/input/tomlio"
	"benchgen/internal/input/units"
	"benchgen/internal/result"
	"benchgen/internal/synth"
	"benchgen/netlist/compile"
)

const (
	partPrefix, parameterPrefix        = "part.", "parameter."
	squeezingLevel, squeezingDetection = "part.squeezer.squeezing", "part.squeezer.detection"
)

// field is a key of the spec or of its parts that the page offers.
type field struct {
	Key   string `json:"key"`
	Name  string `json:"name"`
	Value string `json:"value"`
	Saved string `json:"saved"`
	// Default says what an empty value means. Of any choices, the first is the default.
	Default string   `json:"default,omitempty"`
	Choices []string `json:"choices,omitempty"`
	Note    string   `json:"note,omitempty"`
	// Estimate is set where a part's figure has no source.
	Estimate bool `json:"estimate,omitempty"`
}

type fieldGroup struct {
	Title  string  `json:"title"`
	Folded bool    `json:"folded"`
	Fields []field `json:"fields"`
}

var (
	photonsField = field{Key: "photons", Name: "Input photons", Default: "vacuum", Note: "The mean number in each unknown coherent input"}

	gateFields = []field{
		{Key: "gate", Name: "Gate", Note: "V in exp(iV), such as 0.1*x^3, x1*x2^2 or kerr(0.05)"},
		{Key: "scheme", Name: "Circuit", Choices: synth.Schemes()},
		{Key: "optimise", Name: "Optimise", Choices: []string{"modes", "noise", "fidelity"}},
		photonsField,
	}
	furtherGateFields = []field{
		{Key: "strength", Name: "Strength", Default: "1", Note: "Multiplies the gate"},
		{Key: "tap", Name: "Tap", Default: "chosen", Note: "The share of each input's power that is kept"},
		{Key: "accept", Name: "Shots kept", Default: "0.3", Note: "The least share that a post-selected bench keeps"},
		{Key: "readout", Name: "Readout", Choices: []string{"variable", "fixed", "auto"}},
		{Key: "strategy", Name: "Strategy", Choices: synth.Strategies()},
		{Key: "arch", Name: "Architecture", Choices: []string{"spatial", "loop", "nested"}},
		{Key: "ancillas", Name: "Ancillas", Choices: []string{"auto", "heralded", "fock", "gaussian", "assumed"}},
		{Key: "ancilla_photons", Name: "Ancilla photons", Default: "fewest", Note: "The most in each state"},
	}
	measurementFields = []field{{Key: "measure", Name: "Operators"}, photonsField}
	meshFields        = []field{{Key: "mesh.scheme", Name: "Mesh", Choices: []string{"clements", "reck"}}}

	// mainFigures are those of the parts on which the noise and the rate mostly rest.
	mainFigures = []field{
		{Key: squeezingLevel, Name: "Squeezing"},
		{Key: "part.squeezer.antisqueezing", Name: "Anti-squeezing"},
		{Key: squeezingDetection, Name: "Both detected at"},
		{Key: "part.photodiode.efficiency", Name: "Photodiode efficiency"},
		{Key: "part.homodyne.visibility", Name: "Homodyne visibility"},
		{Key: "part.detector-amplifier.clearance", Name: "Dark-noise clearance"},
		{Key: "part.lock.jitter", Name: "Phase jitter"},
		{Key: "part.counter.efficiency", Name: "Counter efficiency"},
		{Key: "part.beamsplitter.efficiency", Name: "Splitter efficiency"},
		{Key: "part.modulator.efficiency", Name: "Modulator efficiency"},
		{Key: "part.mirror.efficiency", Name: "Mirror reflectivity"},
		{Key: "part.fibre-coupling.efficiency", Name: "Fibre coupling"},
		{Key: "part.controller.converters", Name: "Converters' latency"},
	}
	// orderKeys bear on no prediction, and have their place in the workbook.
	orderKeys = []parts.Key{"", parts.Price, parts.Pack, parts.Stock, parts.LeadTime}
)

func fieldName(key string) string {
	for _, f := range slices.Concat(gateFields, furtherGateFields, measurementFields, meshFields, mainFigures) {
		if f.Key == key && key != squeezingDetection {
			return strings.ToLower(f.Name)
		}
	}
	return strings.NewReplacer(partPrefix, "", parameterPrefix, "", ".", " ", "_", " ").Replace(key)
}

func findField(groups []fieldGroup, key string) *field {
	for _, group := range groups {
		if i := slices.IndexFunc(group.Fields, func(f field) bool { return f.Key == key }); i >= 0 {
			return &group.Fields[i]
		}
	}
	return nil
}

// fieldsOf lists what can be changed in a bench, with its present values.
func fieldsOf(bench *compile.Bench) []fieldGroup {
	var groups []fieldGroup
	switch spec := bench.Spec(); {
	case spec.Circuit != "":
		groups = []fieldGroup{{Title: "Circuit", Fields: append(parameterFields(bench), filled(spec, photonsField)...)}}
	case spec.Matrix != "":
		groups = []fieldGroup{{Title: "Matrix", Fields: filled(spec, meshFields...)}}
	case len(spec.Measure) > 0:
		groups = []fieldGroup{{Title: "Measurement", Fields: filled(spec, measurementFields...)}}
	default:
		groups = []fieldGroup{
			{Title: "Design", Fields: filled(spec, gateFields...)},
			{Title: "More choices", Folded: true, Fields: filled(spec, furtherGateFields...)},
		}
	}
	main, others := partFields(result.Of(bench).BOM.Figures)
	return append(groups, fieldGroup{Title: "Parts", Fields: main}, fieldGroup{Title: "All other figures of parts", Folded: true, Fields: others})
}

// besideSaved is a copy of the fields that also has the folder's values.
func besideSaved(groups, saved []fieldGroup) []fieldGroup {
	groups = slices.Clone(groups)
	for i := range groups {
		fields := slices.Clone(groups[i].Fields)
		for k, f := range fields {
			fields[k].Saved = cmp.Or(findField(saved, f.Key), &f).Value
		}
		groups[i].Fields = fields
	}
	return groups
}

func filled(spec compile.Spec, fields ...field) []field {
	values := maps.Collect(tomlio.Fields(&spec))
	fields = slices.Clone(fields)
	for i := range fields {
		f := &fields[i]
		if value := values[f.Key]; !value.IsZero() {
			f.Value = asWritten(reflect.Indirect(value).Interface())
		} else if f.Choices != nil {
			f.Value = f.Choices[0]
		}
	}
	return fields
}

// asWritten is the text that Spec.Set reads as the same value.
func asWritten(value any) string {
	list, isList := value.([]string)
	if !isList {
		return fmt.Sprint(value)
	}
	quoted := make([]string, len(list))
	for i, item := range list {
		quoted[i] = strconv.Quote(item)
	}
	return "[" + strings.Join(quoted, ", ") + "]"
}

func parameterFields(bench *compile.Bench) (fields []field) {
	values := bench.Parameters()
	for _, name := range slices.Sorted(maps.Keys(values)) {
		fields = append(fields, field{Key: parameterPrefix + name, Name: name, Value: units.Format(values[name]), Default: "as in the file"})
	}
	return fields
}

// partFields are the figures that a bench uses.
func partFields(used []parts.Citation) (main, others []field) {
	for _, c := range used {
		if _, isRole := parts.Role(c.Role).Info(); isRole && !slices.Contains(orderKeys, parts.Key(c.Figure)) {
			key := partPrefix + c.Role + "." + c.Figure
			note := fmt.Sprintf("%s. Grade %s: %s", c.Part, c.Grade, cmp.Or(c.Source, "no source"))
			others = append(others, field{Key: key, Name: fieldName(key), Value: c.Value, Note: note, Estimate: c.Grade == string(parts.Estimate)})
		}
	}
	for _, wanted := range mainFigures {
		if i := slices.IndexFunc(others, func(f field) bool { return f.Key == wanted.Key }); i >= 0 {
			others[i].Name = wanted.Name
			main = append(main, others[i])
			others = slices.Delete(others, i, i+1)
		}
	}
	return main, others
}
