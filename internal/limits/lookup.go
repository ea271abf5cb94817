package limits

// Limits on the look-up tables of a bench.
const (
	LookupAddressBits = 20      // of one table
	LookupCells       = 1 << 22 // of all groups of modes together
)
