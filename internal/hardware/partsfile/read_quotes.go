package partsfile

import (
	"bytes"
	"errors"
	"io/fs"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"benchgen/internal/diag"
	"benchgen/internal/hardware/parts"
	"benchgen/internal/input/table"
	"benchgen/internal/input/textio"
	"benchgen/internal/limits"
)

// What the writers of requests and workbooks share with their reader.
const (
	OrderSheet   = "BOM"
	AsBuiltSheet = "As built" // hidden: the order's cells as they were written, which shows what has been typed since
	// QuoteVersion stands in a column of each request.
	QuoteVersion = 1

	typedSource = "typed into the workbook"
)

func codeColumn(row table.Row) int {
	return slices.IndexFunc(row.Cells, func(cell string) bool { return strings.EqualFold(oneLine(cell), parts.CodeHeading) })
}

func hasLineCodes(sheet *table.Cells) bool {
	return slices.ContainsFunc(sheet.Rows, func(row table.Row) bool { return codeColumn(row) >= 0 })
}

var besideCodeHeading = regexp.MustCompile(`(?i)` + parts.CodeHeading + `"?([,;\t])`)

// requestDelimiter is the delimiter that follows a request's heading, and 0 for any other file.
// Counting may not find it, since specifications are full of semicolons and a vendor may add rows.
func requestDelimiter(name string, data []byte) rune {
	if text, err := textio.Decode(name, data); err == nil && !bytes.HasPrefix(data, []byte("PK")) {
		if found := besideCodeHeading.FindStringSubmatch(text); found != nil {
			return rune(found[1][0])
		}
	}
	return 0
}

// readQuotes reads a request for quotation that has come back, or a built workbook.
func readQuotes(name string, data []byte, sheets []*table.Cells) (*document, error) {
	doc := &document{file: name, grade: parts.Lab, quoted: true}
	if sheets[0].Sheet != "" {
		if built, err := orderAsBuilt(name, data); err == nil {
			return doc, doc.readTyped(data, built)
		}
	}
	for _, sheet := range sheets {
		rows, err := doc.offerRows(sheet)
		if err != nil {
			return nil, err
		}
		order := isOrder(sheet)
		for _, e := range rows {
			if order {
				e.dropAsWritten()
			}
			e.returned = !order
			if e.text(parts.Price)+e.text(parts.LeadTime)+e.text(parts.Stock)+e.text(keyRemark) != "" || order && e.text(keyNumber)+e.text(parts.Pack) != "" {
				e.fields = append(e.fields, field{key: keySource, text: "quotation " + oneLine(filepath.Base(name)), line: e.line})
				doc.offers = append(doc.offers, e)
			}
		}
	}
	if len(doc.offers) == 0 {
		doc.doubt(0, diag.New("no line has a price or a lead time").Fix("check that this is the request as it came back, and that it was saved"))
	}
	doc.nameDollars()
	return doc, nil
}

// offerRows returns an entry for each row with a line code. Of the other columns only a buyer's are read.
func (doc *document) offerRows(sheet *table.Cells) ([]entry, error) {
	start := slices.IndexFunc(sheet.Rows, func(row table.Row) bool { return codeColumn(row) >= 0 })
	if start < 0 {
		return nil, nil
	}
	doc.checkEncoding(sheet.Encoding)
	headings := sheet.Rows[start]
	code, columns := codeColumn(headings), make([]column, len(headings.Cells))
	for i, heading := range headings.Cells {
		c := readHeading(heading)
		// The first is ours; a later Cost is that of the whole line.
		if (!slices.Contains(offerKeys, c.key) && c.key != keyVersion) || columnOf(columns, c.key) >= 0 || strings.EqualFold(heading, "Cost") {
			c = column{key: keyNotes}
		}
		columns[i] = c
	}
	var entries []entry
	for _, row := range sheet.Rows[start+1:] {
		if codeColumn(row) >= 0 || totalWord.MatchString(row.Cell(code)) {
			continue // headings repeated on a new page, or a sum
		}
		remark := remarkIn(headings, row)
		if cellText(row.Cell(code)) == "" {
			if remark != "" {
				doc.doubt(row.Line, diag.New("the vendor remarks, on no line: %s", remark).Fix("see which parts that bears on"))
			}
			if price := row.Cell(columnOf(columns, parts.Price)); price != "" && !isSum(columns, row, false) {
				doc.doubt(row.Line, diag.New("the price %s has no line code, so no total includes it", textio.Quote(price)).Fix("add it to the order by hand"))
			}
			continue
		}
		row.Cells = withoutRefusals(row.Cells[:min(len(row.Cells), len(columns))])
		read, err := doc.readRow(columns, row, false)
		if err != nil {
			return nil, diag.Place(err, doc.file, row.Line)
		}
		e := offerEntry(row.Cell(code))
		e.line, e.fields, e.numbers = read.line, read.fields, sheet
		if remark != "" && e.role.Known() {
			e.fields = append(e.fields, field{key: keyRemark, text: remark, line: e.line})
		}
		entries = append(entries, e)
	}
	cents, points := centsMark(entries), showsPoints(sheet)
	for i := range entries {
		entries[i].cents, entries[i].points = cents, points
	}
	return entries, nil
}

var remarkHeading = regexp.MustCompile(`(?i)\b(?:notes?|remarks?|comments?|deviations?|exceptions?)\b`)

// remarkIn joins what a row has under Notes and its like, and beyond the last heading.
func remarkIn(headings, row table.Row) string {
	var said []string
	for i, cell := range row.Cells {
		if text := oneLine(cellText(cell)); text != "" && (headings.Cell(i) == "" || remarkHeading.MatchString(headings.Cell(i))) {
			said = append(said, text)
		}
	}
	remark := []rune(strings.Join(said, "; "))
	if len(remark) > limits.PartsText {
		remark = append(remark[:limits.PartsText-1], '…')
	}
	return string(remark)
}

// refusal is what vendors write where they give no price, or no lead time.
var refusal = regexp.MustCompile(`(?i)^(?:no[ -]?(?:bid|quote|offer)|not (?:quoted|offered|available)|n[./][bq]\.?|(?:price )?(?:on|upon) (?:request|application)|p\.?o\.?[ar]\.?|declined)[.!]?$`)

// withoutRefusals blanks them, so that the line keeps whatever is known of it from elsewhere.
func withoutRefusals(cells []string) []string {
	cells = slices.Clone(cells)
	for i, cell := range cells {
		if refusal.MatchString(oneLine(cell)) {
			cells[i] = ""
		}
	}
	return cells
}

// typedInto is empty for a workbook that is missing. One that cannot be read, or is from before lines had codes,
// does not stop a build, which keeps a copy of it.
func typedInto(workbook string) []*document {
	if workbook == "" {
		return nil
	}
	doc := &document{file: workbook, grade: parts.Lab, quoted: true}
	data, err := textio.ReadFile(workbook, limits.PartsBytes)
	if errors.Is(err, fs.ErrNotExist) {
		return nil
	}
	var built *table.Cells
	if err == nil {
		built, err = orderAsBuilt(workbook, data)
	}
	if err == nil {
		err = doc.readTyped(data, built)
	}
	if err != nil {
		doc.offers = nil
		doc.doubt(0, diag.New("nothing that was typed into it is carried over, as it is from an earlier benchgen or has lost a sheet").
			Fix("type prices, stock and lead times into the new workbook; the edited one is kept beside it"))
	}
	return []*document{doc}
}

// orderAsBuilt reads the hidden sheet. A calibrated bench has a table of the same title before it, and so it is numbered there.
func orderAsBuilt(name string, data []byte) (*table.Cells, error) {
	if cells, err := table.ParseCells(name, data, table.Options{Sheet: AsBuiltSheet + " 2"}); err == nil {
		return cells, nil
	}
	return table.ParseCells(name, data, table.Options{Sheet: AsBuiltSheet})
}

// readTyped makes offers of the cells in which a workbook's order differs from the one that was built.
func (doc *document) readTyped(data []byte, built *table.Cells) error {
	order, err := table.ParseCells(doc.file, data, table.Options{Sheet: OrderSheet})
	if err != nil {
		return err
	}
	before, err := (&document{file: doc.file}).offerRows(built)
	if err != nil {
		return err
	}
	now, err := doc.offerRows(order)
	if err != nil {
		return err
	}
	if !hasLineCodes(order) {
		return diag.New("the sheet %s has lost its column %s", OrderSheet, parts.CodeHeading).At(doc.file, 0).Fix("type into a workbook that has it")
	}
	for _, e := range now {
		if i := slices.IndexFunc(before, func(old entry) bool { return old.code == e.code }); i >= 0 && e.keepChanges(&before[i]) {
			e.fields = append(e.fields, field{key: keySource, text: typedSource, line: e.line})
			doc.offers = append(doc.offers, e)
		}
	}
	doc.nameDollars()
	return nil
}

// keepChanges drops the fields that are as they were, and reports whether any is left. A price goes with its currency and pack.
func (e *entry) keepChanges(old *entry) bool {
	changed := func(key parts.Key) bool { return e.text(key) != old.text(key) }
	repriced := changed(parts.Price) || e.text(parts.Price) != "" && (changed(keyCurrency) || changed(parts.Pack))
	var kept []field
	for _, key := range offerKeys {
		f, stated := e.find(key)
		withPrice := repriced && (key == parts.Price || key == keyCurrency || key == parts.Pack)
		switch {
		case !changed(key) && !withPrice:
		case stated:
			kept = append(kept, f)
		case key == parts.Price:
			kept = append(kept, field{key: key, text: none, line: e.line})
		case key == parts.Stock:
			kept = append(kept, field{key: key, text: "0", line: e.line})
		}
	}
	e.fields = kept
	return len(kept) > 0
}
