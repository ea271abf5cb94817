package verify

import (
	"fmt"
	"maps"
	"reflect"
	"slices"

	"benchgen/internal/builtdir"
	"benchgen/internal/builtdir/placement"
	"benchgen/internal/input/tomlio"
	"benchgen/internal/result"
)

// checkAgainstStored is the backstop for what no beam implies: the insides of parts, the locks' light and the instructions.
// Later commands read the stored layout and the lab reads layout.toml, so the two must agree. That cannot be told
// where another release wrote the file with other keys.
func (s *Subject) checkAgainstStored(stored *result.Layout) error {
	if s.Dir == "" || stored == nil || !builtdir.Edited(s.Dir, layoutFile) {
		return nil
	}
	written, err := placement.Encode(stored, s.Netlist.Design)
	if err != nil || !builtdir.Wrote(s.Dir, layoutFile, written) {
		return err
	}
	want, err := parseAnything(layoutFile, string(written))
	if err != nil {
		return err
	}
	got, err := load(s, layoutFile, parseAnything)
	if err != nil {
		return err
	}
	known := map[string]bool{}
	noteKeys(*want, known)
	return compareTables("the file", *got, *want, known)
}

// section is a TOML table.
type section = map[string]any

func parseAnything(name, text string) (*section, error) {
	var root section
	return &root, tomlio.Decode(name, text, &root)
}

// tablesIn returns those that a value holds, however they are written.
func tablesIn(value any) (tables []section) {
	switch v := value.(type) {
	case section:
		return []section{v}
	case []section:
		return v
	case []any:
		for _, item := range v {
			tables = append(tables, tablesIn(item)...)
		}
	}
	return tables
}

func noteKeys(t section, known map[string]bool) {
	for key, value := range t {
		known[key] = true
		for _, inner := range tablesIn(value) {
			noteKeys(inner, known)
		}
	}
}

// compareTables overlooks keys that are not known, which may be the lab's own notes.
func compareTables(where string, got, want section, known map[string]bool) error {
	const differs = "%s has %s, but in the stored results %s"
	keys := slices.AppendSeq(slices.Collect(maps.Keys(got)), maps.Keys(want))
	slices.Sort(keys)
	for _, key := range slices.Compact(keys) {
		have, should := tablesIn(got[key]), tablesIn(want[key])
		switch {
		case !known[key]:
			continue
		case len(have) != len(should):
			return edited(differs, where, fmt.Sprintf("%d of %s", len(have), key), fmt.Sprint(len(should)))
		case should == nil && !sameValue(got[key], want[key]):
			return edited(differs, where, setting(key, got[key]), setting(key, want[key]))
		}
		for i := range should {
			inner := fmt.Sprintf("%s %d", key, i+1)
			for _, naming := range []string{"label", "name"} {
				if name, named := should[i][naming]; named {
					inner += fmt.Sprintf(" (%s)", name)
				}
			}
			if _, isRoot := want["format"]; !isRoot {
				inner += " of " + where
			}
			if err := compareTables(inner, have[i], should[i], known); err != nil {
				return err
			}
		}
	}
	return nil
}

func setting(key string, value any) string {
	if value == nil {
		return "no " + key
	}
	return fmt.Sprintf("%s = %.200s", key, fmt.Sprint(value))
}

// sameValue takes 1 and 1.0 as the same.
func sameValue(a, b any) bool {
	as, aIsList := a.([]any)
	if bs, bIsList := b.([]any); aIsList && bIsList {
		return slices.EqualFunc(as, bs, sameValue)
	}
	number := func(v any) any {
		if whole, ok := v.(int64); ok {
			return float64(whole)
		}
		return v
	}
	return reflect.DeepEqual(number(a), number(b))
}
