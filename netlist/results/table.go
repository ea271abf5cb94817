package results

import "benchgen/internal/words"

// Table is a result in rows, for the formats that show any table: workbook, CSV, page and terminal.
type Table struct {
	// ID names the table for programs, and outlasts a change of title. Where it is empty, the title in snake case serves.
	ID      string
	Title   string // at most 31 characters, so that it can name a sheet
	Note    string
	Columns []Column
	// A cell is a string, an int, a finite float64, or nil where the value is unknown.
	// A first column named Component holds ids. A column "X s.e." that follows "X" holds its standard errors.
	Rows [][]any
}

// Column is a table's heading.
type Column struct {
	Name string
	Unit string
}

// Heading is the name with its unit.
func (c Column) Heading() string {
	if c.Unit == "" {
		return c.Name
	}
	return c.Name + " (" + c.Unit + ")"
}

func columns(names ...string) []Column {
	list := make([]Column, len(names))
	for i, name := range names {
		list[i].Name = name
	}
	return list
}

// estimated is a figure's column, and that of its standard error.
func estimated(name, unit string) []Column {
	return []Column{{name, unit}, {name + words.ErrorSuffix, unit}}
}
