package limits

// The sides of one optical table, in millimetres.
const (
	LeastTableMM = 300
	TableMM      = 12_000
)

// FoldReflections is the most that a delay in air is planned with. A longer one goes in fibre.
const FoldReflections = 1000
