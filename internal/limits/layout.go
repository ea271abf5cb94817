package limits

// The sides of one optical table, in millimetres.
const (
	LeastTableMM = 300
	TableMM      = 12_000
)

// An earlier layout that is to be kept: its parts, and its length in millimetres.
const (
	KeptParts = 10_000
	KeptMM    = 300_000
)

// FoldReflections is the most that any release has planned a delay in air with.
const FoldReflections = 1000
