// Package herald finds the state that a pattern of photon counts leaves of lossy Gaussian light:
// its density matrix, with a known cut-off error, or its moments, which need no cut-off.
//
// The matrix elements follow from the recurrence of multivariate Hermite polynomials. The probability needs no cut-off, so the
// share of the state beyond the cut-off is known, and the trace distance from the true state is at most its square root. The
// cut-off grows until that share is below 1e-9 for one mode or 1e-5 for several, up to 96 levels or 1,024 rows. A source is
// refused if the share stays above 2e-4, or if round-off shows.
//
// With dark counts, the state is a mixture of the true heralds' state and the false heralds'. A program that ignores dark
// counts therefore differs by at most the share of false heralds in trace distance.
package herald
