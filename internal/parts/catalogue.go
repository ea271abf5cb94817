package parts

import (
	"cmp"
	"fmt"
	"maps"
	"slices"

	"github.com/BurntSushi/toml"

	"benchgen/components/catalogue"
	"benchgen/internal/diag"
)

// Choice selects the parts of a bench. Its zero value is the 1550 nm preset with delays chosen by length.
type Choice struct {
	Preset string // 1550 or 860
	Medium string // of long delays: auto, free-space or fibre
	File   string // the lab's own parts
	Ideal  bool   // every efficiency is 1
}

// Catalogue holds the part that fills each role, and what the lab has measured on single components.
type Catalogue struct {
	choice   Choice
	parts    map[Role]*Part
	measured map[string]map[Key]Figure // by component id
}

// Part is what fills a role.
type Part struct {
	Role                 Role
	Name, Vendor, Number string
	Currency             string // of its price
	Figures              map[Key]Figure
}

// Value is a figure in the unit that it is held in, and 0 if the part lacks it.
func (p *Part) Value(key Key) float64 { return p.Figures[key].Value }

// Has reports whether the part states a figure.
func (p *Part) Has(key Key) bool {
	_, ok := p.Figures[key]
	return ok
}

// ValueOr is a figure, or fallback if the part lacks it.
func (p *Part) ValueOr(key Key, fallback float64) float64 {
	if p.Has(key) {
		return p.Value(key)
	}
	return fallback
}

// Part returns the part that fills a role.
func (c *Catalogue) Part(role Role) *Part { return c.parts[role] }

// Load returns the preset's parts, under those of the lab's file if there is one.
func Load(choice Choice) (*Catalogue, error) {
	choice.Preset, choice.Medium = cmp.Or(choice.Preset, "1550"), cmp.Or(choice.Medium, "auto")
	if !slices.Contains([]string{"1550", "860"}, choice.Preset) {
		return nil, diag.New("unknown preset %q", choice.Preset).Fix("use 1550 or 860")
	}
	if media := []string{"auto", string(FreeSpace), string(Fibre)}; !slices.Contains(media, choice.Medium) {
		return nil, diag.New("unknown delay medium %q", choice.Medium).Fix("%s", diag.Suggest(choice.Medium, media))
	}
	if choice.File != "" {
		return nil, diag.New("parts files cannot be read yet")
	}
	c := &Catalogue{choice: choice, parts: map[Role]*Part{}}
	for _, name := range []string{"common", choice.Preset} {
		var file struct{ Part map[Role]map[Key]any }
		if _, err := toml.DecodeFS(catalogue.Files, name+".toml", &file); err != nil {
			return nil, err
		}
		for _, role := range slices.Sorted(maps.Keys(file.Part)) {
			if c.parts[role] == nil {
				c.parts[role] = &Part{Role: role, Figures: map[Key]Figure{}}
			}
			for key, value := range file.Part[role] {
				if _, ok := keyInfo[key]; !ok && key != loss {
					continue
				}
				if table, ok := value.(map[string]any); ok {
					value = table["value"]
				}
				f, err := parseFigure(role, key, fmt.Sprint(value))
				if err != nil {
					return nil, err
				}
				if key == loss {
					key = Efficiency
				}
				c.parts[role].Figures[key] = f
			}
		}
	}
	return c, nil
}
