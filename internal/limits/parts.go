package limits

// The limits of parts lists, and of the workbook made from them.
const (
	PartsBytes = 8 << 20 // a parts file
	PartsTOML  = 1 << 20 // one in TOML, which takes a hundred times its size to read
	PartsText  = 500     // characters of a name, vendor, part number or source
	SheetRows  = 1_000   // rows of a sheet other than the BOM; a longer table is written as CSV
)
