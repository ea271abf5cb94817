// Package source designs heralded sources of ancillas from squeezers, splitters, displacements and photon counters.
// It lowers the nullifiers' noise after the bench's loss, with every loss of the source itself counted.
//
// docs/reference/models.md has the rest, under "Heralded sources".
package source
