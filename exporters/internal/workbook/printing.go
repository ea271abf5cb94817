package workbook

import (
	"fmt"
	"html"
	"strings"
)

// uprightWidth is the number of characters that fit across upright paper, at a size that is still easy to read.
const uprightWidth = 110

// pageSetup says how a sheet goes on paper. The paper's size is left to the printer.
func pageSetup(p page, shapes []shape) string {
	width, orientation, heading := 0, "portrait", "&A"
	for _, s := range shapes {
		width += s.width + padding
	}
	if width > uprightWidth {
		orientation = "landscape"
	}
	if p.heading != "" {
		heading = strings.ReplaceAll(storable(p.heading), "&", "&&")
	}
	return fmt.Sprintf(`<printOptions gridLines="true"/><pageMargins left="0.4" right="0.4" top="0.7" bottom="0.6" header="0.35" footer="0.3"/>`+
		`<pageSetup orientation="%s" fitToWidth="1" fitToHeight="0"/>`+
		`<headerFooter><oddHeader>&amp;L%s</oddHeader><oddFooter>&amp;RPage &amp;P of &amp;N</oddFooter></headerFooter>`, orientation, html.EscapeString(heading))
}

// printRanges name what is printed of the sheet at an index, and the headings that each page repeats.
func printRanges(index int, name string, p page) (ranges string) {
	const defined = `<definedName name="_xlnm.Print_%s" localSheetId="%d">'%s'!%s</definedName>`
	name = html.EscapeString(name)
	if columns := p.printedColumns(); columns > 0 {
		ranges = fmt.Sprintf(defined, "Area", index, name, fmt.Sprintf("$A$1:$%s$%d", columnLetters(columns-1), len(p.Rows)+1))
	}
	return ranges + fmt.Sprintf(defined, "Titles", index, name, "$1:$1")
}
