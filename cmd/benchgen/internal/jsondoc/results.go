package jsondoc

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"unicode"

	"benchgen/netlist/results"
)

func snakeCase(title string) string {
	return strings.Join(strings.FieldsFunc(strings.ToLower(title), func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) }), "_")
}

// names hands out each name once, and numbers any repeat.
type names map[string]bool

func (taken names) take(name, numbered string) string {
	free := name
	for n := 2; taken[free]; n++ {
		free = fmt.Sprintf(numbered, name, n)
	}
	taken[free] = true
	return free
}

// Facts gives each fact its id. Those of older folders have none stored.
func Facts(facts []results.Fact) []results.Fact {
	facts, taken := List(facts), names{}
	for i, fact := range facts {
		facts[i].ID = taken.take(cmp.Or(fact.ID, snakeCase(fact.Name)), "%s_%d")
	}
	return facts
}

// Identified gives each table its id.
func Identified(tables []results.Table) []results.Table {
	tables, taken := slices.Clone(tables), names{}
	for i, t := range tables {
		tables[i].ID = taken.take(cmp.Or(t.ID, snakeCase(t.Title)), "%s_%d")
	}
	return tables
}

// Tables is an object that holds each table under its id.
func Tables(tables ...results.Table) *Object {
	all := new(Object)
	for _, t := range Identified(tables) {
		all.Set(t.ID, table(t))
	}
	return all
}

type table results.Table

type column struct {
	Key  string `json:"key"` // the heading, which no other column of the table has
	Name string `json:"name"`
	Unit string `json:"unit"`
}

func (t table) MarshalJSON() ([]byte, error) {
	columns, taken := make([]column, len(t.Columns)), names{}
	for i, c := range t.Columns {
		columns[i] = column{taken.take(c.Heading(), "%s %d"), c.Name, c.Unit}
	}
	rows := make([][]any, len(t.Rows))
	for i, cells := range t.Rows {
		rows[i] = make([]any, len(columns)) // a row may end early
		for k := range min(len(cells), len(columns)) {
			rows[i][k] = Finite(cells[k])
		}
	}
	return new(Object).Set("title", t.Title).Set("note", t.Note).Set("columns", columns).Set("rows", rows).MarshalJSON()
}
