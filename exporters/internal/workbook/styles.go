package workbook

import (
	"fmt"
	"strings"
)

// style is how a cell is shown. The zero value is that of a cell that is left out.
type style struct {
	look   look
	format numberFormat
}

type look int

const (
	defaultLook look = iota
	headingLook
	numberHeadingLook
	plainLook
	wrappedLook
	remarkLook
	blankLook
)

// looks refer to the fonts, fills and borders of styleSheet by their places.
var looks = [...]struct {
	font, fill, border int
	alignment          string
}{
	defaultLook:       {alignment: `vertical="bottom"`},
	headingLook:       {font: 1, fill: 2, alignment: `vertical="top" horizontal="left" indent="1" wrapText="1"`},
	numberHeadingLook: {font: 1, fill: 2, alignment: `vertical="top" horizontal="right" wrapText="1"`},
	plainLook:         {font: 2, alignment: `vertical="top"`},
	wrappedLook:       {font: 2, alignment: `vertical="top" horizontal="left" indent="1" wrapText="1"`},
	remarkLook:        {font: 3, alignment: `vertical="top" horizontal="left" indent="1"`},
	blankLook:         {font: 2, fill: 3, border: 1, alignment: `vertical="top" wrapText="1"`},
}

// numberFormat is a format's number in the file. The standard fixes those below 164.
type numberFormat int

const (
	generalFormat    numberFormat = 0
	moneyFormat      numberFormat = 4  // #,##0.00
	textFormat       numberFormat = 49 // @
	roundedFormat    numberFormat = 164
	scientificFormat numberFormat = 165
)

// Column widths count the digits of the first font. Without the style Normal, openpyxl warns.
const styleSheet = `<styleSheet xmlns="` + spreadsheetML + `">` +
	`<numFmts count="2"><numFmt numFmtId="164" formatCode="0.0000"/><numFmt numFmtId="165" formatCode="0.00E+00"/></numFmts>` +
	`<fonts count="4">` +
	`<font><sz val="11"/><name val="Arial"/><family val="2"/></font>` +
	`<font><b/><sz val="10"/><color rgb="FFFFFFFF"/><name val="Arial"/></font>` +
	`<font><sz val="10"/><name val="Arial"/></font>` +
	`<font><b/><sz val="10"/><name val="Arial"/></font></fonts>` +
	`<fills count="4"><fill><patternFill patternType="none"/></fill><fill><patternFill patternType="gray125"/></fill>` +
	`<fill><patternFill patternType="solid"><fgColor rgb="FF1F3A5F"/><bgColor rgb="FF1F3A5F"/></patternFill></fill>` +
	`<fill><patternFill patternType="solid"><fgColor rgb="FFFFF8DC"/><bgColor rgb="FFFFF8DC"/></patternFill></fill></fills>` +
	`<borders count="2"><border><left/><right/><top/><bottom/></border>` +
	`<border><left style="hair"/><right style="hair"/><top style="hair"/><bottom style="hair"/></border></borders>` +
	`<cellStyleXfs count="1"><xf numFmtId="0" fontId="0" fillId="0" borderId="0"/></cellStyleXfs>` +
	`<cellXfs count="%d">%s</cellXfs>` +
	`<cellStyles count="1"><cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles></styleSheet>`

func stylesPart(used []style) string {
	var list strings.Builder
	for _, s := range used {
		l := looks[s.look]
		fmt.Fprintf(&list, `<xf numFmtId="%d" fontId="%d" fillId="%d" borderId="%d" xfId="0" applyNumberFormat="1" applyFont="1" applyFill="1" applyBorder="1" applyAlignment="1">`+
			`<alignment %s/></xf>`, s.format, l.font, l.fill, l.border, l.alignment)
	}
	return fmt.Sprintf(styleSheet, len(used), list.String())
}
