// Package noise predicts a bench's error by simulation, and explains it by simulating changed copies of the bench.
// docs/noise.md says what the model captures, and how the standard errors come about.
//
// docs/reference/models.md has the rest, under "Noise".
package noise
