// Package workbook writes tables as the sheets of an .xlsx file.
package workbook

import (
	"bytes"
	"fmt"
	"slices"
	"strings"

	"github.com/tealeg/xlsx/v3"

	"benchgen/internal/result"
)

// Encode gives each table a sheet whose first row is its frozen headings, so that programs can read it too.
// The tables' notes go on a last sheet. Text is never run as a formula, and equal tables give equal bytes.
// Sheets are slow beyond some ten thousand cells: keep bulk rows in CSV.
func Encode(tables ...result.Table) ([]byte, error) {
	file, looks := xlsx.NewFile(), newLooks()
	notes := result.Table{Title: "Notes", Columns: []result.Column{{Name: "Sheet"}, {Name: "Note"}}}
	var names []string
	add := func(t result.Table) error {
		name := sheetName(t.Title, names)
		names = append(names, strings.ToLower(name))
		if t.Note != "" {
			notes.Rows = append(notes.Rows, []any{name, t.Note})
		}
		sheet, err := file.AddSheet(name)
		if err != nil {
			return fmt.Errorf("sheet %s: %w", name, err)
		}
		fill(sheet, t, looks)
		return nil
	}
	for _, t := range tables {
		if err := add(t); err != nil {
			return nil, err
		}
	}
	if len(notes.Rows) > 0 {
		if err := add(notes); err != nil {
			return nil, err
		}
	}
	var out bytes.Buffer
	if err := file.Write(&out); err != nil {
		return nil, err
	}
	return out.Bytes(), nil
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
