// Package analysis estimates how well a gate was done from what a lab can record: known coherent inputs, and one quadrature
// of each output in each shot. docs/as-built.md gives the method.
//
// The vacuum's shots give the output's moments, by a regression of the readings' powers on their angles, so scanned angles
// serve too. The noise also needs the output's correlation with the input's own quadratures. That follows from how the output's
// mean responds to the coherent amplitude, which is taken to be a polynomial of the gate's degree in the quadratures that it
// acts on, and linear in the others. A fit with two more degrees checks that, if it has at most 40 terms.
//
// Errors come from the scatter of 1,000 runs of neighbouring shots. A record whose settings do not fix the noise is refused.
// Clipped or stray readings and an inverted sign get a warning.
package analysis
