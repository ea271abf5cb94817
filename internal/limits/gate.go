package limits

// Limits on reading and splitting a gate.
const (
	Products      = 1_000_000 // terms generated while a gate is multiplied out
	Coefficient   = 1e100     // size of a gate's coefficient; its inverse is the smallest
	SequenceTerms = 200_000   // terms of all the steps of a sequence
	Gain          = 1e4       // factor by which a quadratic Hamiltonian stretches a quadrature: 80 dB
	Cutoff        = 100       // photon number up to which a splitting's error is stated
	Operators     = 1_000     // operators of a measurement
)
