package workbook

import (
	"fmt"
	"slices"
	"strings"

	"github.com/tealeg/xlsx/v3"

	"benchgen/internal/result"
)

// bomColumns writes formulas in terms of the BOM sheet's headings.
type bomColumns struct {
	names []string
	rows  int
}

func columnsOf(b *result.BOM) bomColumns {
	c := bomColumns{rows: len(b.Lines)}
	for _, column := range new(result.BOM).LineTable().Columns {
		c.names = append(c.names, column.Name)
	}
	return c
}

// expand replaces each {Heading} with a reference to that column, in which # stands for its letter.
func (c bomColumns) expand(text, reference string) string {
	for i, name := range c.names {
		if mark := "{" + name + "}"; strings.Contains(text, mark) {
			text = strings.ReplaceAll(text, mark, strings.ReplaceAll(reference, "#", xlsx.ColIndexToLetters(i)))
		}
	}
	return text
}

// whole refers to all of the lines, from another sheet.
func (c bomColumns) whole(text string) string {
	return c.expand(text, fmt.Sprintf("BOM!$#$2:$#$%d", c.rows+1))
}

// bomSheet lets a buyer change stock, pack sizes, prices and the share of spares, and see the order follow.
func bomSheet(b *result.BOM, sparesCell string) result.Table {
	t, columns := b.LineTable(), columnsOf(b)
	for i, row := range t.Rows {
		l := &b.Lines[i]
		set := func(name, text string, value any) {
			row[slices.Index(columns.names, name)] = formula{columns.expand(text, fmt.Sprint("#", i+2)), value}
		}
		if l.TakesSpares {
			set("Spares", "ROUNDUP(ROUND({Qty}*"+sparesCell+"/100,6),0)", l.Spares)
		}
		if l.Free {
			continue
		}
		set("Order", "ROUNDUP(ROUND(MAX(0,{Qty}+{Spares}-{Stock})/{Pack},6),0)", l.Packs)
		var cost any = ""
		if l.Priced {
			cost, row[slices.Index(columns.names, "Price")] = money(l.Cost()), money(l.Price)
		}
		set("Cost", `IF(ISNUMBER({Price}),{Order}*{Price},"")`, cost)
	}
	return t
}

// summarySheet also returns the cell that holds the share of spares.
func summarySheet(b *result.Bench) (t result.Table, sparesCell string) {
	t = result.Table{
		Title:   "Summary",
		Note:    "The totals follow the BOM sheet and the share of spares. The other figures are those of the build.",
		Columns: result.Named("Figure", "Value"),
		Rows:    [][]any{{"Bench", b.Name}},
	}
	for _, fact := range b.Facts {
		// The live totals below take the place of the cost.
		if fact.Value != b.BOM.CostText() {
			t.Rows = append(t.Rows, []any{fact.Name, fact.Value})
		}
	}
	bom := b.BOM
	t.Rows = append(t.Rows,
		[]any{"Channels", fmt.Sprintf("%d ADC, %d DAC, %d bias", bom.ChannelCount(result.ADC), bom.ChannelCount(result.DAC), bom.ChannelCount(result.BiasChannel))},
		[]any{"Phase locks", bom.Locks},
		[]any{"Laser power needed", result.PowerText(bom.Power.NeededMW)})
	t.Rows = append(t.Rows, nil, []any{remark("Order")}, []any{"Spares of small parts (%)", b.BOM.SparesPercent()})
	sparesCell = fmt.Sprintf("Summary!$B$%d", len(t.Rows)+1)

	columns, totalled := columnsOf(b.BOM), []string{"0"}
	for _, total := range b.BOM.Totals {
		// A currency is three letters or a sign, so it is safe in quotes.
		matches := `({Currency}="` + total.Currency + `")`
		totalled = append(totalled, matches)
		t.Rows = append(t.Rows, []any{"Total of priced lines (" + total.Currency + ")", formula{columns.whole("SUMPRODUCT(--" + matches + ",{Cost})"), money(total.Amount)}})
	}
	missing := "SUMPRODUCT(({Order}>0)*(1-ISNUMBER({Price})*(" + strings.Join(totalled, "+") + ")))"
	t.Rows = append(t.Rows, []any{"Lines to order that no total includes", formula{columns.whole(missing), b.BOM.Unpriced}})
	return t, sparesCell
}

// vendorSheet has a row for each vendor and currency.
func vendorSheet(b *result.BOM) result.Table {
	type group struct {
		vendor, currency string
		lines, unpriced  int
		cost             float64
	}
	var groups []group
	for i := range b.Lines {
		l := &b.Lines[i]
		if l.Free {
			continue
		}
		at := slices.IndexFunc(groups, func(g group) bool { return strings.EqualFold(g.vendor, l.Supplier()) && g.currency == l.Currency })
		if at < 0 {
			at, groups = len(groups), append(groups, group{vendor: l.Supplier(), currency: l.Currency})
		}
		if g := &groups[at]; l.Packs > 0 {
			g.lines, g.cost = g.lines+1, g.cost+l.Cost()
			if !l.Priced {
				g.unpriced++
			}
		}
	}
	t := result.Table{
		Title:   "Vendors",
		Note:    "A blank vendor has yet to be chosen.",
		Columns: result.Named("Vendor", "Currency", "Lines to order", "Without a price", "Cost"),
	}
	columns := columnsOf(b)
	for i, g := range groups {
		matches := fmt.Sprintf(`({Vendor}=A%d&"")*({Currency}=B%[1]d&"")`, i+2)
		row := []any{g.vendor, g.currency,
			formula{columns.whole("SUMPRODUCT(" + matches + "*({Order}>0))"), g.lines},
			formula{columns.whole("SUMPRODUCT(" + matches + "*({Order}>0)*(1-ISNUMBER({Price})))"), g.unpriced}, nil}
		if g.currency != "" {
			row[4] = formula{columns.whole("SUMPRODUCT(" + matches + ",{Cost})"), money(g.cost)}
		}
		t.Rows = append(t.Rows, row)
	}
	return t
}
