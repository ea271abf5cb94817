package limits

// Limits on the grid of a Wigner function.
const (
	WignerPoints = 201  // along a side
	WignerReach  = 1000 // in x and p
)
