// Package asbuilt applies what a calibration has measured to a copy of the design, and predicts that bench.
// Each measurement stands for the following:
//
//   - A squeezer's curve gives both levels, at the pump that the calibration gives, or else at its best. The sweep's detection
//     and one lock's jitter are taken out, as the bench brings its own. A sweep that states no efficiency is taken to have used
//     a homodyne like the bench's.
//   - A source's squeezers and counters change the state that it heralds, and its rate. Its settings and the couplings stay as
//     designed.
//   - A detector's clearance replaces the design's in its efficiency.
//   - A variable splitter's extinction leaks light in quadrature, with an unknown sign.
//   - The errors of all these, of each zero, half period and gain, and any hysteresis enter through 32 benches that are drawn
//     from them as if they were independent. So few draws give their mean and scatter only roughly.
//
// A measurement's part of the difference is the mean of what it does to the design and to the bench with all other
// measurements. Stale entries, and figures from another design, are left out with a warning.
package asbuilt
