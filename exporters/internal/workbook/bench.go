package workbook

import (
	"fmt"
	"slices"
	"strings"

	"benchgen/internal/display"
	"benchgen/internal/limits"
	"benchgen/internal/result"
)

// Bench returns the workbook of a bench that has its BOM. A table too long for a sheet is cut short there,
// and returned whole under the name of the CSV file that the sheet refers to.
// built is the order as the build left it: where b has more, that still counts as typed.
func Bench(b *result.Bench, built *result.BOM) (workbook []byte, bulk map[string]result.Table, err error) {
	summary, sparesCell := summarySheet(b)
	sheets := []page{{Table: b.GuideTable()}, {Table: summary}}
	if len(b.Findings) > 0 {
		sheets = append(sheets, page{Table: findingTable(b.Findings)})
	}
	sheets = append(sheets, bomSheet(b.BOM, sparesCell), page{Table: b.BOM.PhaseTable()}, page{Table: vendorSheet(b.BOM)})
	if plan := b.BOM.PlanningTable(); len(plan.Rows) > 0 {
		sheets = append(sheets, page{Table: plan})
	}
	bulk = map[string]result.Table{}
	for _, t := range details(b) {
		if len(t.Rows) > limits.SheetRows {
			name := "sheet-" + Slug(t.Title) + ".csv"
			bulk[name], t = t, cutShort(t, name)
		}
		if len(t.Rows) > 0 {
			sheets = append(sheets, page{Table: display.Rounded(t)})
		}
	}
	workbook, err = encode(append(sheets, asBuilt(built)))
	return workbook, bulk, err
}

func details(b *result.Bench) []result.Table {
	tables := slices.Concat(tablesOf(b.Budget), tablesOf(b.Noise), tablesOf(b.Brightness), tablesOf(b.Tolerances))
	if b.Noise != nil {
		tables = append(tables, tablesOf(b.Noise.AsBuilt)...)
	}
	tables = append(tables, netlistTable(b.Netlist), delayTable(b), b.AncillaTable(), b.SourceTable(), b.BOM.ChannelTable(), b.BOM.CueTable(), b.BOM.PowerTable())
	tables = append(tables, b.LatencyTable(), b.ChainTable())
	tables = slices.Concat(tables, tablesOf(b.Schedule), b.LayoutTables(), tablesOf(b.Safety), tablesOf(b.Locks), tablesOf(b.Light), tablesOf(b.Experiment), tablesOf(b.Calibration), tablesOf(b.Comparison))
	return append(tables, result.FigureTable(b.BOM.Figures))
}

// tablesOf is empty for a result that does not apply to the bench.
func tablesOf[T any](r *T) []result.Table {
	if t, ok := any(r).(interface{ Tables() []result.Table }); ok && r != nil {
		return t.Tables()
	}
	return nil
}

func cutShort(t result.Table, file string) result.Table {
	const kept = 100
	says := fmt.Sprintf("Only the first %d of %d rows are here. All are in %s.", kept, len(t.Rows), file)
	t.Rows, t.Note = append(slices.Clone(t.Rows[:kept]), []any{remark(says)}), strings.TrimSpace(says+" "+t.Note)
	return t
}

// Slug makes text into part of a file's name on any system.
func Slug(text string) string {
	words := strings.FieldsFunc(strings.ToLower(text), func(r rune) bool { return (r < 'a' || r > 'z') && (r < '0' || r > '9') })
	const longest = 40
	slug := strings.Join(words, "-")
	return slug[:min(len(slug), longest)]
}

func findingTable(findings []result.Finding) result.Table {
	t := result.Table{Title: "Findings", Columns: result.Named("Severity", "Rule", "Finding", "Remedy", "Components")}
	for _, f := range findings {
		t.Rows = append(t.Rows, []any{string(f.Severity), f.Rule, f.Message, f.Remedy, strings.Join(f.Components, ", ")})
	}
	return t
}
