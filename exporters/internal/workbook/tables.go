package workbook

import (
	"slices"

	"benchgen/internal/result"
)

// Tables are those sheets of a bench with a BOM that have rows, with plain values in place of formulas.
func Tables(b *result.Bench) []result.Table {
	tables := append([]result.Table{b.BOM.LineTable(), b.BOM.PhaseTable()}, details(b)...)
	return slices.DeleteFunc(tables, func(t result.Table) bool { return len(t.Rows) == 0 })
}
