// Package budget finds where a bench loses light. docs/noise.md defines the figures.
//
// Routes are exponentially many, so none is enumerated: the figures come from sweeps over the
// netlist, with the light or against it.
//
// docs/reference/models.md has the rest, under "Loss".
package budget
