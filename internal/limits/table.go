package limits

// The size of a table: a sweep, parts list or matrix, or all the sheets of a workbook.
const (
	TableRows    = 1_100_000
	TableColumns = 4_096
	TableCells   = 6_000_000
	Sheets       = 256
)
