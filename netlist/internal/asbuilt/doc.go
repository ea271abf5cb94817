// Package asbuilt applies what a calibration has measured to a copy of the design, and predicts that bench.
//
// docs/reference/models.md has the rest, under "A bench as built".
package asbuilt
