// Package csvfile writes tables as CSV that programs and spreadsheets both read.
package csvfile

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"benchgen/internal/input/units"
	"benchgen/internal/numeric/decimal"
	"benchgen/internal/result"
)

const byteOrderMark = "\ufeff"

// Encode writes the headings, then the rows. Numbers keep every digit, and unknown values are empty.
// Text beyond ASCII brings a byte-order mark, without which Excel garbles it.
func Encode(t result.Table) []byte {
	w := writer{out: []byte(byteOrderMark)}
	headings := make([]any, len(t.Columns))
	for i, column := range t.Columns {
		headings[i] = column.Heading()
	}
	w.row(headings, len(headings))
	for i, row := range t.Rows {
		w.row(row, len(headings))
		const sample, spare = 256, 2
		if i+1 == sample { // growing a long file step by step would copy it five times over
			w.out = slices.Grow(w.out, spare*len(w.out)/sample*len(t.Rows))
		}
	}
	if w.beyondASCII {
		return w.out
	}
	return w.out[len(byteOrderMark):]
}

// writer quotes as encoding/csv does, but makes no string of each cell.
type writer struct {
	out         []byte
	beyondASCII bool
}

func (w *writer) row(cells []any, width int) {
	for i := range width {
		if i > 0 {
			w.out = append(w.out, ',')
		}
		if i < len(cells) {
			w.cell(cells[i])
		}
	}
	w.out = append(w.out, '\n')
}

func (w *writer) cell(cell any) {
	switch v := cell.(type) {
	case nil:
	case string:
		w.text(v)
	case int:
		w.out = strconv.AppendInt(w.out, int64(v), 10)
	case float64:
		const places, scale, largest = 4, 1e4, 1e9 // of most cells
		if math.Abs(v) < largest && math.Round(v*scale)/scale == v {
			w.out = decimal.Append(w.out, v, places)
		} else if !math.IsNaN(v) && !math.IsInf(v, 0) {
			w.out = append(w.out, units.Format(v)...)
		}
	default:
		w.text(fmt.Sprint(v))
	}
}

func (w *writer) text(text string) {
	text = inert(text)
	first, _ := utf8.DecodeRuneInString(text)
	quoted := unicode.IsSpace(first) || text == `\.`
	for i := range len(text) {
		if c := text[i]; c > unicode.MaxASCII {
			w.beyondASCII = true
		} else if c == ',' || c == '"' || c == '\n' || c == '\r' {
			quoted = true
		}
	}
	if quoted {
		w.out = append(append(append(w.out, '"'), strings.ReplaceAll(text, `"`, `""`)...), '"')
	} else {
		w.out = append(w.out, text...)
	}
}

// inert puts an apostrophe before text that a spreadsheet would run as a formula.
func inert(text string) string {
	if rest := strings.TrimLeftFunc(text, unicode.IsSpace); rest != "" && strings.IndexByte("=+-@", rest[0]) >= 0 {
		return "'" + text
	}
	return text
}
