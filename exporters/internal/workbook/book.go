package workbook

import (
	"archive/zip"
	"bytes"
	"errors"
	"fmt"
	"html"
	"io"
	"slices"
	"strconv"
	"strings"
)

const (
	declaration   = `<?xml version="1.0" encoding="UTF-8" standalone="yes"?>` + "\n"
	schemas       = "http://schemas.openxmlformats.org/"
	spreadsheetML = schemas + "spreadsheetml/2006/main"
	relationKinds = schemas + "officeDocument/2006/relationships"
	contentKinds  = "application/vnd.openxmlformats-officedocument.spreadsheetml."
)

// book collects the XML parts of a workbook. The xlsx library, by which the tests read them, reflects on every cell
// and cannot set up printing: writing through it took a third of a small bench's build.
type book struct {
	parts          []part // the sheets come first
	sheets, ranges strings.Builder
	styles         []style
	texts          []byte
	textPlaces     map[string]int
}

// part is a file below xl/ in the archive.
type part struct{ name, kind, xml string }

func newBook() *book { return &book{styles: []style{{}}, textPlaces: map[string]int{}} }

func (b *book) addSheet(name string, p page) {
	rows, shapes := b.fill(p)
	index, state := len(b.parts), "hidden"
	if !p.hidden {
		state = "visible"
		b.ranges.WriteString(printRanges(index, name, p))
	}
	fmt.Fprintf(&b.sheets, `<sheet name="%s" sheetId="%d" r:id="rId%[2]d" state="%s"/>`, html.EscapeString(name), index+1, state)

	var xml strings.Builder
	fmt.Fprintf(&xml, `<worksheet xmlns="%s"><sheetPr><pageSetUpPr fitToPage="true"/></sheetPr><dimension ref="A1:%s%d"/>`+
		`<sheetViews><sheetView tabSelected="%t" workbookViewId="0"><pane ySplit="1" topLeftCell="A2" activePane="bottomLeft" state="frozen"/></sheetView></sheetViews>`+
		`<sheetFormatPr defaultRowHeight="12.85"/>`, spreadsheetML, columnLetters(max(0, len(shapes)-1)), len(p.Rows)+1, index == 0)
	if len(shapes) > 0 {
		xml.WriteString("<cols>")
		for i, s := range shapes {
			fmt.Fprintf(&xml, `<col min="%d" max="%[1]d" width="%d" customWidth="true"/>`, i+1, s.width+padding)
		}
		xml.WriteString("</cols>")
	}
	fmt.Fprintf(&xml, "<sheetData>%s</sheetData>%s</worksheet>", rows, pageSetup(p, shapes))
	b.parts = append(b.parts, part{fmt.Sprintf("worksheets/sheet%d.xml", index+1), "worksheet", xml.String()})
}

// appendRow adds the row of a number, from 1, that is so many lines tall.
func (b *book) appendRow(xml []byte, number, lines int, cells []cell) []byte {
	row := strconv.Itoa(number)
	if xml = appendAll(xml, `<row r="`, row); lines > 1 {
		xml = appendAll(xml, `" ht="`, strconv.Itoa(lines*linePoints), `" customHeight="true`)
	}
	xml = append(xml, `">`...)
	for i, c := range cells {
		if c == (cell{}) {
			continue
		}
		xml = appendAll(xml, `<c r="`, columnLetters(i), row, `" s="`, strconv.Itoa(b.stylePlace(c.style)))
		switch {
		case c.formula != "":
			if c.text {
				xml = append(xml, `" t="str`...)
			}
			xml = appendAll(xml, `"><f>`, html.EscapeString(c.formula), "</f><v>", html.EscapeString(c.value), "</v></c>")
		case c.value == "":
			xml = append(xml, `"/>`...)
		case c.text:
			xml = appendAll(xml, `" t="s"><v>`, strconv.Itoa(b.textPlace(c.value)), "</v></c>")
		default:
			xml = appendAll(xml, `"><v>`, c.value, "</v></c>")
		}
	}
	return append(xml, "</row>"...)
}

func appendAll(xml []byte, texts ...string) []byte {
	for _, text := range texts {
		xml = append(xml, text...)
	}
	return xml
}

func (b *book) stylePlace(s style) int {
	if at := slices.Index(b.styles, s); at >= 0 {
		return at
	}
	b.styles = append(b.styles, s)
	return len(b.styles) - 1
}

func (b *book) textPlace(text string) int {
	at, known := b.textPlaces[text]
	if !known {
		at = len(b.textPlaces)
		b.textPlaces[text], b.texts = at, appendAll(b.texts, `<si><t xml:space="preserve">`, html.EscapeString(text), "</t></si>")
	}
	return at
}

// columnLetters names a column, from 0.
func columnLetters(column int) string {
	const alphabet = "ABCDEFGHIJKLMNOPQRSTUVWXYZ"
	if column < len(alphabet) {
		return alphabet[column : column+1]
	}
	return columnLetters(column/len(alphabet)-1) + columnLetters(column%len(alphabet))
}

// archive packs the parts, with the lists by which a reader finds them.
func (b *book) archive() ([]byte, error) {
	const (
		relations = `<Relationships xmlns="` + schemas + `package/2006/relationships">%s</Relationships>`
		relation  = `<Relationship Id="rId%d" Type="` + relationKinds + `/%s" Target="%s"/>`
		override  = `<Override PartName="/xl/%s" ContentType="` + contentKinds + `%s+xml"/>`
	)
	parts := append(slices.Clip(b.parts), part{"styles.xml", "styles", stylesPart(b.styles)},
		part{"sharedStrings.xml", "sharedStrings", fmt.Sprintf(`<sst xmlns="%s" uniqueCount="%d">%s</sst>`, spreadsheetML, len(b.textPlaces), b.texts)})
	var types, targets strings.Builder
	fmt.Fprintf(&types, override, "workbook.xml", "sheet.main")
	for i, p := range parts {
		fmt.Fprintf(&types, override, p.name, p.kind)
		fmt.Fprintf(&targets, relation, i+1, p.kind, p.name)
	}

	var out bytes.Buffer
	var failures []error
	packer := zip.NewWriter(&out)
	add := func(name, xml string) {
		w, err := packer.Create(name)
		if err == nil {
			_, err = io.WriteString(w, declaration+xml)
		}
		failures = append(failures, err)
	}
	add("[Content_Types].xml", `<Types xmlns="`+schemas+`package/2006/content-types">`+
		`<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>`+
		`<Default Extension="xml" ContentType="application/xml"/>`+types.String()+"</Types>")
	add("_rels/.rels", fmt.Sprintf(relations, fmt.Sprintf(relation, 1, "officeDocument", "xl/workbook.xml")))
	add("xl/workbook.xml", b.workbookPart())
	add("xl/_rels/workbook.xml.rels", fmt.Sprintf(relations, targets.String()))
	for _, p := range parts {
		add("xl/"+p.name, p.xml)
	}
	err := errors.Join(append(failures, packer.Close())...)
	return out.Bytes(), err
}

// workbookPart lists the sheets, under a tab bar that is wide enough for them.
func (b *book) workbookPart() string {
	ranges := b.ranges.String()
	if ranges != "" {
		ranges = "<definedNames>" + ranges + "</definedNames>"
	}
	return `<workbook xmlns="` + spreadsheetML + `" xmlns:r="` + relationKinds + `"><workbookPr date1904="false"/>` +
		`<bookViews><workbookView xWindow="0" yWindow="0" windowWidth="16384" windowHeight="8192" tabRatio="850"/></bookViews>` +
		"<sheets>" + b.sheets.String() + "</sheets>" + ranges + "</workbook>"
}
