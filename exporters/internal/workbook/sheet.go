package workbook

import (
	"cmp"
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
	"unicode/utf8"

	"benchgen/internal/input/units"
	"benchgen/internal/result"
)

// Cells that only this package can put in a table, so that no user's text becomes one.
type (
	// formula is live, and carries its value for readers that do not calculate.
	formula struct {
		text  string
		value any
	}
	// money is shown with two decimals.
	money float64
	// remark runs on across the empty cells to its right.
	remark string
	// blank is for the reader to fill in, and may hold a suggestion.
	blank struct {
		value any
		text  bool // so that a part number is not taken for a number
	}
	// literal is text that stays text when it is typed over.
	literal string
)

// Widths count characters.
const (
	narrowest  = 5
	widest     = 36
	widestLast = 90 // the last column pushes no other off the screen
	padding    = 3
	mostLines  = 10 // a list of a thousand ids would fill the screen
	linePoints = 13
	// Excel holds 32,767 UTF-16 units in a cell, and a text has no more of those than bytes.
	longestText = 32_000
)

// shape is how a column is shown.
type shape struct {
	width   int
	wordy   bool // it holds text
	rounded bool // some of its numbers are too long to show whole; the cells keep every digit
}

// cell is a value as it is stored.
type cell struct {
	style
	value, formula string
	text           bool
}

// fill writes a sheet's rows, and returns how its columns are shown.
func (b *book) fill(t page) (rows []byte, shapes []shape) {
	shapes = make([]shape, len(t.Columns))
	cells, lines := make([]cell, len(shapes)), 1
	for i, column := range t.Columns {
		shapes[i] = measure(t.Table, i)
		shapes[i].width = cmp.Or(t.widths[column.Heading()], shapes[i].width)
		lines = max(lines, linesOf(column.Heading(), shapes[i].width))
		if cells[i] = (cell{style: style{look: numberHeadingLook}, value: storable(column.Heading()), text: true}); shapes[i].wordy {
			cells[i].look = headingLook
		}
	}
	rows = b.appendRow(rows, 1, lines, cells)
	// What lies beyond the paper does not make its rows taller.
	printed := cmp.Or(t.printedColumns(), len(shapes))
	for number, values := range t.Rows {
		clear(cells)
		lines = 1
		for i, value := range values[:min(len(values), len(shapes))] {
			if value == nil || value == "" {
				continue
			}
			cells[i] = cellOf(value, shapes[i].rounded)
			if cells[i].look = lookOf(value, shapes[i]); cells[i].look == wrappedLook && i < printed {
				lines = max(lines, linesOf(cells[i].value, shapes[i].width))
			}
		}
		rows = b.appendRow(rows, number+2, min(lines, mostLines), cells)
	}
	return rows, shapes
}

func lookOf(value any, column shape) look {
	switch value.(type) {
	case remark:
		return remarkLook
	case blank:
		return blankLook
	}
	if column.wordy {
		return wrappedLook
	}
	return plainLook
}

// linesOf counts the lines that a text takes when it is wrapped between words.
func linesOf(text string, width int) int {
	lines, used := 1, -1
	const lettersPerDigit = 1.1                             // a width counts digits, and text is narrower
	width = int(lettersPerDigit * float64(width+padding-1)) // the indent takes the rest
	for word := range strings.FieldsSeq(text) {
		letters := utf8.RuneCountInString(word)
		if used += 1 + letters; used > width && used > letters {
			lines, used = lines+1, letters
		}
		for ; used > width; used -= width {
			lines++
		}
	}
	return lines
}

func measure(t result.Table, column int) shape {
	const longestNumber = 8
	var s shape
	for _, row := range t.Rows {
		if column >= len(row) {
			continue
		}
		value := row[column]
		if f, ok := value.(formula); ok {
			value = f.value
		}
		if text, ok := value.(literal); ok {
			value = string(text)
		}
		switch v := value.(type) {
		case string:
			s.width, s.wordy = max(s.width, utf8.RuneCountInString(v)), s.wordy || v != ""
		case int:
			s.width = max(s.width, len(strconv.Itoa(v)))
		case money:
			s.width = max(s.width, len(fmt.Sprintf("%.2f", v))+2)
		case float64:
			digits := len(units.Format(v))
			s.width, s.rounded = max(s.width, min(digits, longestNumber+2)), s.rounded || digits > longestNumber
		}
	}
	most := widest
	if column == len(t.Columns)-1 {
		most = widestLast
	}
	s.width = max(narrowest, min(s.width, most))
	for word := range strings.FieldsSeq(t.Columns[column].Heading()) {
		s.width = max(s.width, utf8.RuneCountInString(word))
	}
	return s
}

func cellOf(value any, rounded bool) (c cell) {
	switch v := value.(type) {
	case formula:
		c = cellOf(v.value, rounded)
		if c.formula = v.text; c.text {
			c.format = moneyFormat // for when a price is filled in
		}
	case blank:
		if v.text {
			c = cellOf(literal(fmt.Sprint(v.value)), rounded)
		} else if v.value != nil {
			c = cellOf(v.value, rounded)
		}
	case literal:
		c.value, c.text, c.format = storable(string(v)), true, textFormat
	case int:
		c.value = strconv.Itoa(v)
	case money:
		c.value, c.format = cellOf(float64(v), false).value, moneyFormat
	case float64:
		if !math.IsNaN(v) && !math.IsInf(v, 0) {
			c.value, c.format = units.Format(v), formatOf(v, rounded)
		}
	case string:
		c.value, c.text = storable(v), true
	default:
		c.value, c.text = storable(fmt.Sprint(v)), true
	}
	return c
}

func formatOf(v float64, rounded bool) numberFormat {
	switch size := math.Abs(v); {
	case !rounded:
		return generalFormat
	case size != 0 && size < 1e-3 || size >= 1e6:
		return scientificFormat
	}
	return roundedFormat
}

// Spreadsheets read _x0041_ as the letter A.
var escapeLike = regexp.MustCompile(`_(x[0-9A-Fa-f]{4}_)`)

// storable leaves out what XML cannot hold, and cuts what a cell cannot.
func storable(text string) string {
	if len(text) > longestText {
		text = strings.ToValidUTF8(text[:longestText], "") + " ... (cut short)"
	}
	text = strings.Map(func(r rune) rune {
		if r < ' ' && r != '\n' && r != '\t' || r == 0xFFFE || r == 0xFFFF {
			return ' '
		}
		return r
	}, text)
	if strings.Contains(text, "_x") {
		text = escapeLike.ReplaceAllString(text, "_x005F_$1")
	}
	return text
}
