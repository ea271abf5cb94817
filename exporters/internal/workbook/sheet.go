package workbook

import (
	"fmt"
	"math"
	"regexp"
	"strings"
	"unicode/utf8"

	"github.com/tealeg/xlsx/v3"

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
)

// Widths count characters.
const (
	narrowest  = 8
	widest     = 60
	padding    = 3
	mostLines  = 6
	linePoints = 13
	// Excel holds 32,767 UTF-16 units in a cell, and a text has no more of those than bytes.
	longestText = 32_000
)

type looks struct{ heading, numberHeading, plain, wrapped, remark *xlsx.Style }

func newLooks() looks {
	style := func(change func(*xlsx.Style)) *xlsx.Style {
		s := xlsx.NewStyle()
		s.Font, s.Alignment.Vertical = *xlsx.NewFont(10, "Arial"), "top"
		s.ApplyFont, s.ApplyAlignment = true, true
		change(s)
		return s
	}
	heading := func(side string, indent int) *xlsx.Style {
		return style(func(s *xlsx.Style) {
			s.Font.Bold, s.Font.Color, s.Alignment.Horizontal, s.Alignment.WrapText = true, "FFFFFFFF", side, true
			s.Alignment.Indent = indent
			s.Fill, s.ApplyFill = *xlsx.NewFill("solid", "FF1F3A5F", "FF1F3A5F"), true
		})
	}
	return looks{
		heading: heading("left", 1), numberHeading: heading("right", 0),
		plain: style(func(*xlsx.Style) {}),
		wrapped: style(func(s *xlsx.Style) {
			s.Alignment.WrapText, s.Alignment.Horizontal, s.Alignment.Indent = true, "left", 1
		}),
		remark: style(func(s *xlsx.Style) { s.Font.Bold = true }),
	}
}

func fill(sheet *xlsx.Sheet, t result.Table, looks looks) {
	sheet.SheetViews = []xlsx.SheetView{{Pane: &xlsx.Pane{YSplit: 1, TopLeftCell: "A2", ActivePane: "bottomLeft", State: "frozen"}}}
	headings := sheet.AddRow()
	widths, wordy := make([]int, len(t.Columns)), make([]bool, len(t.Columns))
	for i, column := range t.Columns {
		widths[i], wordy[i] = measure(t, i)
		sheet.SetColWidth(i+1, i+1, float64(widths[i]+padding))
		cell := headings.AddCell()
		cell.SetString(storable(column.Heading()))
		cell.SetStyle(looks.numberHeading)
		if wordy[i] {
			cell.SetStyle(looks.heading)
		}
	}
	for _, values := range t.Rows {
		row, lines := sheet.AddRow(), 1
		for i, value := range values[:min(len(values), len(widths))] {
			cell := row.AddCell()
			if value == nil || value == "" {
				continue
			}
			put(cell, value)
			if _, ok := value.(remark); ok {
				cell.SetStyle(looks.remark)
			} else if wordy[i] {
				cell.SetStyle(looks.wrapped)
				lines = max(lines, (utf8.RuneCountInString(cell.Value)+widths[i]-1)/widths[i])
			} else {
				cell.SetStyle(looks.plain)
			}
		}
		// Readers fit a row to its text; a list of a thousand ids would fill the screen.
		if lines > mostLines {
			row.SetHeight(mostLines * linePoints)
		}
	}
}

// measure returns the width that a column needs, and whether it holds text.
func measure(t result.Table, column int) (width int, wordy bool) {
	width = max(narrowest, utf8.RuneCountInString(t.Columns[column].Heading())+1)
	for _, row := range t.Rows {
		if column >= len(row) {
			continue
		}
		value := row[column]
		if f, ok := value.(formula); ok {
			value = f.value
		}
		switch v := value.(type) {
		case string:
			width, wordy = max(width, utf8.RuneCountInString(v)+1), wordy || v != ""
		case money:
			width = max(width, len(fmt.Sprintf("%.2f", v))+2)
		case float64:
			width = max(width, min(len(fmt.Sprint(v)), 10))
		}
	}
	return min(width, widest), wordy
}

func put(cell *xlsx.Cell, value any) {
	switch v := value.(type) {
	case formula:
		put(cell, v.value) // first, or the library drops it
		if _, text := v.value.(string); text {
			cell.SetStringFormula(v.text)
		} else {
			cell.SetFormula(v.text)
		}
	case int:
		cell.SetInt(v)
	case money:
		cell.SetFloatWithFormat(float64(v), "#,##0.00")
	case float64:
		if !math.IsNaN(v) && !math.IsInf(v, 0) {
			cell.SetFloatWithFormat(v, numberFormat(v))
		}
	default:
		cell.SetString(storable(fmt.Sprint(v)))
	}
}

// numberFormat shortens what is shown of a long number. The cell keeps every digit.
func numberFormat(v float64) string {
	switch size := math.Abs(v); {
	case len(fmt.Sprint(size)) <= 8:
		return "general"
	case size < 1e-3 || size >= 1e6:
		return "0.000E+00"
	case size >= 1e3:
		return "0.00"
	default:
		return "0.00000"
	}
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
