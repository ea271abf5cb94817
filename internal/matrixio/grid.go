package matrixio

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"benchgen/internal/diag"
	"benchgen/internal/limits"
	"benchgen/internal/table"
	"benchgen/internal/textio"
)

const (
	longestEntry = 400 // bytes
	margin       = 64  // rows or columns around a matrix
)

// grid finds the matrix among a table's titles, headings and labels.
type grid struct {
	cells  *table.Cells
	factor float64 // of every entry; 0 where the text names none
	found  Matrix

	numbers       int // cells that hold one
	decimalCommas bool
}

// line is a row with its cells evaluated.
type line struct {
	table.Row
	values []complex128
	faults []error
}

func (g *grid) matrix() (*Matrix, error) {
	lines, err := g.evaluate()
	if err != nil {
		return nil, err
	}
	lines, first, err := g.body(lines)
	if err != nil {
		return nil, err
	}
	padded := g.cells.Delimiter == ' '
	for i, l := range lines {
		for j := first; j < len(l.Cells); j++ {
			if l.faults[j] != nil {
				return nil, g.fault(l, j, i+1, j-first+1)
			}
		}
		if len(l.Cells) != len(lines[0].Cells) {
			return nil, ragged(i+1, max(0, len(l.Cells)-first), max(0, len(lines[0].Cells)-first)).At(g.cells.File, l.Line)
		}
		padded = padded && paddedComplex(l.Cells[first:])
		g.found.Rows = append(g.found.Rows, l.values[first:])
	}
	if padded {
		return nil, splitEntry().At(g.cells.File, lines[0].Line)
	}
	return &g.found, nil
}

func (g *grid) fault(l line, cell, row, column int) error {
	e := diag.New("the entry in row %d, column %d ", row, column).At(g.cells.File, l.Line)
	if l.Cells[cell] == "" {
		e.Cause += "is empty"
		return e.Fix("write 0 where no light goes")
	}
	e.Cause += fmt.Sprintf("is %s: %v", textio.Quote(l.Cells[cell]), l.faults[cell])
	return e
}

func (g *grid) evaluate() ([]line, error) {
	rows := g.cells.Rows
	if len(rows) > limits.MatrixModes*limits.MatrixModes {
		return nil, tooLarge()
	}
	if g.cells.Delimiter == ' ' {
		var err error
		if rows, err = g.unprint(rows); err != nil {
			return nil, err
		}
	}
	lines := make([]line, len(rows))
	for i, row := range rows {
		if max(len(rows), len(row.Cells)) > limits.MatrixModes+margin {
			g.numbers += len(row.Cells)
			return nil, tooLarge()
		}
		lines[i] = line{row, make([]complex128, len(row.Cells)), make([]error, len(row.Cells))}
		for j, cell := range row.Cells {
			if lines[i].values[j], lines[i].faults[j] = g.entry(cell); lines[i].faults[j] == nil {
				g.numbers++
			}
		}
	}
	return lines, nil
}

var (
	decimalComma = regexp.MustCompile(`(\d),(\d)`)
	groupedDigit = regexp.MustCompile(`^[-+−]?[1-9]\d*,\d{3}$`)
)

func (g *grid) entry(text string) (complex128, error) {
	if len(text) > longestEntry {
		return 0, diag.New("it is too long")
	}
	if strings.Contains(text, ",") {
		if _, err := g.cells.Number(text); err != nil && groupedDigit.MatchString(text) {
			return 0, err
		}
		g.decimalCommas, text = true, decimalComma.ReplaceAllString(text, "$1.$2")
	}
	p := &parser{scanner: scanner{text: strings.TrimSuffix(text, ";")}}
	p.next()
	v := p.sum()
	if p.token.kind != end {
		p.unexpected()
	}
	if p.err != nil {
		return 0, &diag.Error{Cause: p.err.Cause, Remedy: p.err.Remedy}
	}
	if v.list {
		return 0, diag.New("a cell holds a list").Fix("give each entry a cell, or keep only the bracketed matrix in a text file")
	}
	g.found.Decimals = max(g.found.Decimals, p.decimals)
	if g.factor != 0 {
		v.z *= complex(g.factor, 0)
	}
	return v.z, nil
}

// body returns the lines of the matrix, and the cell at which their entries start.
// It passes over text only where no mistyped row could look the same.
func (g *grid) body(lines []line) (body []line, first int, err error) {
	last := len(lines) - 1
	for last >= 0 && g.isText(lines[last]) {
		last--
	}
	if last < 0 {
		return nil, 0, diag.New("there is no row of numbers in it").Fix("write one row for each output, with entries like 0.5 or 0.5-0.5j")
	}
	width := len(lines[last].Cells)
	first = slices.IndexFunc(lines[last].Cells, func(cell string) bool { return cell != "" })
	labelled := last > 0 && lines[last].isWord(first) && lines[last-1].isWord(first)
	top := 0
	for ; top < last && (g.isText(lines[top]) || !labelled && lines[top].isWord(0) && len(lines[top].Cells) != width); top++ {
		if namesParts(lines[top].Cells) {
			return nil, 0, diag.New("the headings name real and imaginary parts").At(g.cells.File, lines[top].Line).
				Fix("write each complex entry in one cell, as in 0.5-0.5j")
		}
	}
	if top < last && g.numbered(lines[top], lines[top+1:last+1], first) {
		top, labelled = top+1, true
	}
	body = lines[top : last+1]
	if labelled {
		first++
		g.found.Notes = append(g.found.Notes, "the first column was read as labels")
	}
	for _, l := range body {
		for j := range min(first, len(l.Cells)) {
			if l.Cells[j] != "" && (!labelled || j < first-1) {
				first = j // an entry after all, and the rows that lack it are at fault
				break
			}
		}
	}
	if skipped := len(lines) - len(body); skipped > 0 {
		g.found.Notes = append(g.found.Notes,
			fmt.Sprintf("the matrix was read from lines %d to %d; the text around it was passed over", body[0].Line, body[len(body)-1].Line))
	}
	return body, first, nil
}

// isText reports whether l is a title, heading or remark. Cut at blanks, those may hold a number among their words.
func (g *grid) isText(l line) bool {
	words, numbers := 0, 0
	for j, cell := range l.Cells {
		switch {
		case l.isWord(j):
			words++
		case strings.ContainsFunc(cell, unicode.IsDigit) || notFinite.MatchString(cell):
			numbers++
		}
	}
	return words > 0 && numbers == 0 || g.cells.Delimiter == ' ' && words > numbers && words > 1
}

var (
	notFinite = regexp.MustCompile(`(?i)^[-+(]*(?:nanj?\b|inf\b|infinity|indeterminate|#[A-Z/0]+[!?A]$)`)
	// mistyped is a cell that was meant for a number.
	mistyped = regexp.MustCompile(`^[-+−(]*(?:[\d.,]+ ?[^\pL\d., ]|[\d.,]+\pL?$|\pL?[.,]\d|\d[.,]\d)`)
	realWord = regexp.MustCompile(`(?i)(?:^|[^\pL])(?:re|real)(?:[^\pL]|$)`)
	imagWord = regexp.MustCompile(`(?i)(?:^|[^\pL])(?:im|imag|imaginary)(?:[^\pL]|$)`)
)

func (l line) isWord(j int) bool {
	return j < len(l.Cells) && l.Cells[j] != "" && l.faults[j] != nil && !mistyped.MatchString(l.Cells[j]) && !notFinite.MatchString(l.Cells[j])
}

func namesParts(headings []string) bool {
	return slices.ContainsFunc(headings, realWord.MatchString) && slices.ContainsFunc(headings[1:], imagWord.MatchString)
}

// numbered reports whether heading numbers the columns and the rows carry labels or numbers, as pandas writes them.
func (g *grid) numbered(heading line, rows []line, first int) bool {
	if len(heading.Cells) < first+2 || heading.Cells[first] != "" && !heading.isWord(first) {
		return false
	}
	var labels []string
	words := true
	for _, l := range rows {
		labels, words = append(labels, l.Cell(first)), words && l.isWord(first)
	}
	return counts(heading.Cells[first+1:]) && (counts(labels) || words)
}

// counts reports whether texts count up from 0 or 1.
func counts(texts []string) bool {
	start := 0
	if texts[0] == "1" {
		start = 1
	}
	for i, text := range texts {
		if text != strconv.Itoa(start+i) {
			return false
		}
	}
	return true
}
