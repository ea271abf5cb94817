package limits

// The size of a table: a sweep, parts list or matrix, or all the sheets of a workbook.
const (
	TableRows    = 1_100_000
	TableColumns = 4_096
	TableCells   = 6_000_000
	Sheets       = 256
	WorkbookTags = 3_000_000 // of its XML, which set the time to read it; a cell takes about four
)
