package parts

import (
	"maps"
	"slices"
	"strings"
)

// Citation is one figure, with where it comes from.
type Citation struct {
	Role   string `json:"role"` // or the id of a component that was measured
	Part   string `json:"part"`
	Figure string `json:"figure"`
	Value  string `json:"value"`
	Grade  string `json:"grade"` // A, B, lab or estimate
	Source string `json:"source"`
}

// Cite lists the figures of some roles, then those measured on single components.
func (c *Catalogue) Cite(wanted []Role) []Citation {
	var list []Citation
	add := func(subject string, p *Part, keys []Key) {
		for _, key := range keys {
			if f, ok := p.Figures[key]; ok {
				list = append(list, Citation{subject, p.Label(), string(key), p.Text(key), string(f.Grade), f.Source})
			}
		}
	}
	for _, info := range roles {
		if slices.Contains(wanted, info.role) {
			add(string(info.role), c.Part(info.role), info.keys())
		}
	}
	for _, id := range c.Measured() {
		add(id, &Part{Figures: c.measured[id]}, slices.Sorted(maps.Keys(c.measured[id])))
	}
	return list
}

// Label is the part's name, with its vendor and number where they are known.
func (p *Part) Label() string {
	if made := strings.TrimSpace(p.Vendor + " " + p.Number); made != "" {
		return p.Name + " (" + made + ")"
	}
	return p.Name
}

// Options names the catalogue's other parts for a role.
func Options(role Role) []string {
	var names []string
	for _, option := range embedded("options").entries {
		if option.role == role {
			names = append(names, option.option)
		}
	}
	return names
}

// CiteOptions lists the figures that each of the catalogue's other parts brings. Role is "role: option".
func CiteOptions() ([]Citation, error) {
	var list []Citation
	for _, option := range embedded("options").entries {
		p := &Part{Role: option.role, Figures: map[Key]Figure{}}
		if err := p.use(option.option, ""); err != nil {
			return nil, err
		}
		alone := Catalogue{parts: map[Role]*Part{p.Role: p}}
		for _, citation := range alone.Cite([]Role{p.Role}) {
			citation.Role += ": " + option.option
			list = append(list, citation)
		}
	}
	return list, nil
}
