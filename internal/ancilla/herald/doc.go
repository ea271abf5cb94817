// Package herald finds the state that a pattern of photon counts leaves of lossy Gaussian light:
// its density matrix, with a known cut-off error, or its moments, which need no cut-off.
//
// docs/reference/models.md has the rest, under "Heralded sources".
package herald
