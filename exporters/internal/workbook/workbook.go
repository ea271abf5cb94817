// Package workbook writes tables as the sheets of an .xlsx file.
package workbook

import (
	"fmt"
	"slices"
	"strings"

	"benchgen/internal/result"
)

// Encode gives each table a sheet whose first row is its frozen headings, so that programs can read it too.
// It prints one page wide, under repeated headings. The tables' notes go on a last sheet. Text is never run as a formula, and equal tables give equal bytes.
func Encode(tables ...result.Table) ([]byte, error) {
	pages := make([]page, len(tables))
	for i, t := range tables {
		pages[i].Table = t
	}
	return encode(pages)
}

// page is a table, with what its sheet needs beyond the usual.
type page struct {
	result.Table
	heading     string         // on paper, in place of the sheet's name
	lastPrinted string         // the column after which the paper ends
	widths      map[string]int // by heading
	hidden      bool
}

// printedColumns is 0 if all are printed.
func (p page) printedColumns() int {
	return 1 + slices.IndexFunc(p.Columns, func(c result.Column) bool { return p.lastPrinted != "" && c.Name == p.lastPrinted })
}

func encode(pages []page) ([]byte, error) {
	b := newBook()
	notes := result.Table{Title: "Notes", Columns: []result.Column{{Name: "Sheet"}, {Name: "Note"}}}
	var names []string
	add := func(p page) {
		name := sheetName(p.Title, names)
		names = append(names, strings.ToLower(name))
		if p.Note != "" {
			notes.Rows = append(notes.Rows, []any{name, p.Note})
		}
		b.addSheet(name, p)
	}
	for _, p := range pages {
		add(p)
	}
	if len(notes.Rows) > 0 {
		add(page{Table: notes})
	}
	return b.archive()
}

// sheetName makes a title into a name that Excel accepts and that is not among taken, which is in lower case.
func sheetName(title string, taken []string) string {
	const longest = 31
	base := strings.Map(func(r rune) rune {
		if r < ' ' || r > 0xD7FF || strings.ContainsRune(`:\/?*[]'`, r) {
			return ' '
		}
		return r
	}, title)
	letters := []rune(strings.TrimSpace(base))
	if len(letters) == 0 {
		letters = []rune("Sheet")
	}
	for n, suffix := 2, ""; ; n, suffix = n+1, fmt.Sprint(" ", n) {
		name := string(letters[:min(len(letters), longest-len(suffix))]) + suffix
		if !slices.Contains(taken, strings.ToLower(name)) {
			return name
		}
	}
}
