// Package workbook writes tables as the sheets of an .xlsx file.
package workbook

import (
	"archive/zip"
	"bytes"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/tealeg/xlsx/v3"

	"benchgen/internal/result"
)

// Encode gives each table a sheet whose first row is its frozen headings, so that programs can read it too.
// It prints one page wide, under repeated headings. The tables' notes go on a last sheet. Text is never run as a formula, and equal tables give equal bytes.
// Sheets are slow beyond some ten thousand cells: keep bulk rows in CSV.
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

func encode(pages []page) ([]byte, error) {
	file, looks := xlsx.NewFile(), newLooks()
	notes := result.Table{Title: "Notes", Columns: []result.Column{{Name: "Sheet"}, {Name: "Note"}}}
	var names []string
	var printouts []printout
	add := func(p page) error {
		name := sheetName(p.Title, names)
		names = append(names, strings.ToLower(name))
		if p.Note != "" {
			notes.Rows = append(notes.Rows, []any{name, p.Note})
		}
		sheet, err := file.AddSheet(name)
		if err != nil {
			return fmt.Errorf("sheet %s: %w", name, err)
		}
		out := printout{name: name, heading: p.heading, hidden: p.hidden, rows: len(p.Rows) + 1}
		out.columns = 1 + slices.IndexFunc(p.Columns, func(c result.Column) bool { return p.lastPrinted != "" && c.Name == p.lastPrinted })
		for _, shape := range fill(sheet, p, looks) {
			out.width += shape.width + padding
		}
		printouts = append(printouts, out)
		return nil
	}
	for _, p := range pages {
		if err := add(p); err != nil {
			return nil, err
		}
	}
	if len(notes.Rows) > 0 {
		if err := add(page{Table: notes}); err != nil {
			return nil, err
		}
	}
	var out bytes.Buffer
	draft := zip.NewWriter(&out)
	// The draft is only read back to be mended, which compresses it.
	draft.RegisterCompressor(zip.Deflate, func(w io.Writer) (io.WriteCloser, error) { return unpacked{w}, nil })
	if err := errors.Join(file.MarshallParts(draft), draft.Close()); err != nil {
		return nil, err
	}
	return mend(out.Bytes(), mends(printouts))
}

type unpacked struct{ io.Writer }

func (unpacked) Close() error { return nil }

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
