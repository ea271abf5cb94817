// Package budget finds where a bench loses light. docs/noise.md defines the figures.
//
// Routes are exponentially many, so none is enumerated: the figures come from sweeps over the
// netlist, with the light or against it.
//
// A route is one way from a source to an output or a detector. A driven splitter opens both ways, and a fixed one at 0 or a
// right angle opens one. A path is all routes from one source to the outputs, or all those to the detectors.
//
// Typical values use the settings of 32 to 256 simulated shots with vacuum input. A bench without driven splitters needs none,
// and its values are exact. They are kept between the best and the worst, since the ratio means nothing at a dark port.
// Interference between routes takes one sweep for each beam and shot, so where beams times nets times shots exceeds 16 million,
// the routes' powers are added instead.
//
// The squeezing that is left counts loss alone, as if the splitters on the way passed all of the squeezed beam. The working
// bench mixes that beam with the input on purpose, so less than 3 dB can be seen behind a 50:50 tap.
package budget
