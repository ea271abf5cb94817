package limits

// The sides of one optical table, in millimetres.
const (
	LeastTableMM = 300
	TableMM      = 12_000
)
