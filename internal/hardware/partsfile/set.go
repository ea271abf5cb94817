package partsfile

import (
	"maps"
	"slices"
	"strings"

	"benchgen/internal/diag"
	"benchgen/internal/hardware/parts"
	"benchgen/internal/input/textio"
)

// Setting is one key of a parts file with its value, such as part.photodiode.efficiency and 99 %.
type Setting struct {
	Role      parts.Role
	Component string // in place of a role
	Key       parts.Key
	Value     string
}

// Unchanged is the value that states a figure again as it is, with its grade and source. It keeps a detection beside a new squeezing.
const Unchanged = "unchanged"

// IsSetting reports whether a dotted key is one of a parts file.
func IsSetting(path string) bool {
	table, _, dotted := strings.Cut(strings.ToLower(strings.TrimSpace(path)), ".")
	return dotted && (table == "part" || table == "component")
}

// ParseSetting checks a key for which IsSetting holds. The value is read by Set, as its meaning can rest on others.
func ParseSetting(path, value string) (Setting, error) {
	names := strings.Split(strings.TrimSpace(path), ".")
	if len(names) != 3 || strings.TrimSpace(names[1]) == "" {
		return Setting{}, diag.New("%s is no key of a parts file", textio.Quote(path)).
			Fix("write part.ROLE.KEY or component.ID.KEY, such as part.photodiode.efficiency or component.HD1.loss")
	}
	s := Setting{Role: roleNamed(names[1]), Key: keyNamed(names[2]), Value: oneLine(value)}
	if strings.EqualFold(names[0], "component") {
		s.Role, s.Component = "", strings.ToUpper(oneLine(names[1]))
	}
	e := entriesOf([]Setting{s})[0]
	return s, e.check("")
}

// Path is the setting's key in its usual spelling.
func (s Setting) Path() string {
	if s.Component != "" {
		return "component." + s.Component + "." + string(s.Key)
	}
	return "part." + string(s.Role) + "." + string(s.Key)
}

// entriesOf gathers settings by what they are about. Of two for one figure, the later counts.
func entriesOf(settings []Setting) (entries []entry) {
	nowhere := func() int { return 0 }
	for _, s := range settings {
		i := slices.IndexFunc(entries, func(e entry) bool { return e.role == s.Role && e.component == s.Component })
		if i < 0 {
			i, entries = len(entries), append(entries, entry{role: s.Role, component: s.Component, line: nowhere})
		}
		if _, stated := entries[i].find(s.Key); stated && s.Value == Unchanged {
			continue
		}
		f := field{key: s.Key, text: s.Value, line: nowhere}
		entries[i].fields = append(slices.DeleteFunc(entries[i].fields, func(old field) bool { return old.figure() == f.figure() }), f)
	}
	return entries
}

// Set lays settings over the catalogue as a second parts file would be laid. Errors and doubts are placed at --set.
func Set(c *parts.Catalogue, settings []Setting) error {
	doc := &document{file: "--set", grade: parts.Lab, entries: entriesOf(settings)}
	for i := range doc.entries {
		if err := setEntry(c, doc, &doc.entries[i]); err != nil {
			return diag.Place(err, doc.file, 0)
		}
	}
	for _, id := range append(c.Measured(), "") {
		if err := checkDetection(c.Part(parts.Squeezer).AsMeasured(c.ByComponent[id])); err != nil {
			return diag.Place(err, doc.file, 0)
		}
	}
	c.Doubted = append(c.Doubted, doc.doubts...)
	return nil
}

func setEntry(c *parts.Catalogue, doc *document, e *entry) error {
	e.readSides()
	if err := e.check(doc.file); err != nil {
		return err
	}
	p := c.ByRole[e.role]
	if e.component != "" {
		p = &parts.Part{Figures: map[parts.Key]parts.Figure{}}
		maps.Copy(p.Figures, c.ByComponent[e.component])
	}
	for i := range e.fields {
		f := &e.fields[i]
		if f.text == Unchanged && p != nil && p.Has(f.key) {
			was := p.Figures[f.key]
			f.text, f.grade, f.source = was.Text(f.key), was.Grade, was.Source
		}
	}
	// A level that happens to equal the one before must not keep its detector, or a sweep would jump there.
	if _, stated := e.find(parts.Squeezing); stated {
		delete(p.Figures, parts.Detection)
	}
	if e.text(keyCurrency) == "" {
		doc.currency = p.Currency
	}
	if e.component == "" {
		return applyEntry(p, doc, e)
	}
	err := stateFigures(p, doc, e)
	c.ByComponent[e.component] = p.Figures
	if len(p.Figures) == 0 {
		delete(c.ByComponent, e.component)
	}
	return err
}
