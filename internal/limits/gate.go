package limits

// Limits on reading and splitting a gate.
const (
	Products    = 1_000_000 // terms generated while a gate's text is multiplied out
	Coefficient = 1e100     // size of a gate's coefficient; its inverse is the smallest
	Cutoff      = 200       // photon number up to which a splitting's error is stated
)
