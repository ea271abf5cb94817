// Package ancillas gives a gate's ancillas their states: heralded, the best of a few photons, Gaussian,
// the lab's own, or assumed. It chooses them for the bench's losses, and fits the couplings and the controller to them.
//
// docs/reference/models.md has the rest, under "Ancillas".
package ancillas
