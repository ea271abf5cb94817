// Package analysis estimates how well a gate was done from what a lab can record: known coherent inputs, and one quadrature
// of each output in each shot. It also rehearses such records. docs/as-built.md gives the method.
//
// Package tomography reconstructs a state; this one reads its record, and judges its negativity.
//
// docs/reference/models.md has the rest, under "An experiment's record".
package analysis
