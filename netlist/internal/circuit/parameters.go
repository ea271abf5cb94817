package circuit

import (
	"maps"
	"slices"

	"benchgen/internal/diag"
	"benchgen/internal/input/textio"
	"benchgen/internal/input/tomlio"
)

// declared is a parameter as it was written: a number, or a formula of the parameters above it.
type declared struct {
	line  int
	name  string
	value any
}

// headerKeys stand above the tables. TOML takes one that is written at the end of the file for a key of the last table.
var headerKeys = []string{"pulses", "bin", "name"}

func declaredIn(text string, table map[string]any) (list []declared) {
	for _, name := range slices.Sorted(maps.Keys(table)) {
		list = append(list, declared{tomlio.Line(text, "parameter", name), name, table[name]})
	}
	slices.SortStableFunc(list, func(a, b declared) int { return a.line - b.line })
	return list
}

// settle works out the parameters. The given values replace those that are declared.
func (d *Description) settle(given map[string]float64) error {
	d.Parameters = map[string]float64{}
	for _, p := range d.declared {
		if slices.Contains(headerKeys, p.name) {
			return diag.New("%s stands under [parameter], where it sets nothing", p.name).At(d.File, p.line).Fix("move it to the top of the file, or give the parameter another name")
		}
		value, replaced := given[p.name]
		if !replaced {
			r := reader{scope: scope{numbers: d.Parameters}}
			value = r.constantOf(p.name, p.value)
			if r.err != nil {
				return r.err.At(d.File, p.line)
			}
		}
		d.Parameters[p.name] = value
	}
	for _, name := range slices.Sorted(maps.Keys(given)) {
		if _, known := d.Parameters[name]; !known {
			return diag.New("the circuit has no parameter %s", textio.Quote(name)).At(d.File, 0).Fix("%s", suggestParameter(name, d.Parameters))
		}
	}
	return nil
}

func suggestParameter(name string, declared map[string]float64) string {
	if len(declared) == 0 {
		return "declare it under [parameter], and use its name in a setting"
	}
	return diag.Suggest(name, slices.Sorted(maps.Keys(declared)))
}
