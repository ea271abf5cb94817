// Package workbook writes tables as the sheets of an .xlsx file.
package workbook

import (
	"archive/zip"
	"bytes"
	"errors"
	"fmt"
	"io/fs"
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
	return mend(out.Bytes())
}

// mends are for two settings that the library fixes: a tab bar too narrow for our sheets, and no default style, of which openpyxl warns.
var mends = map[string][2]string{
	"xl/workbook.xml": {`tabRatio="204"`, `tabRatio="850"`},
	"xl/styles.xml":   {`</cellXfs>`, `</cellXfs><cellStyles count="1"><cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles>`},
}

func mend(book []byte) ([]byte, error) {
	in, err := zip.NewReader(bytes.NewReader(book), int64(len(book)))
	if err != nil {
		return nil, err
	}
	var out bytes.Buffer
	w := zip.NewWriter(&out)
	for _, part := range in.File {
		change, mended := mends[part.Name]
		if !mended {
			err = errors.Join(err, w.Copy(part))
			continue
		}
		text, readErr := fs.ReadFile(in, part.Name)
		to, createErr := w.Create(part.Name)
		if err = errors.Join(err, readErr, createErr); err == nil {
			_, err = to.Write(bytes.Replace(text, []byte(change[0]), []byte(change[1]), 1))
		}
	}
	err = errors.Join(err, w.Close())
	return out.Bytes(), err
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
