// Package tomography reconstructs one mode's state from homodyne readings, by maximum likelihood.
//
// docs/reference/models.md has the rest, under "Tomography".
package tomography
