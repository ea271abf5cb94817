// Package classical follows a bench's classical light: pumps, probes, oscillators and displacement beams, with their leaks.
// docs/reference/light.md describes the results and the rules.
//
// Dress belongs to the design. It matches the feeds' delays to the light that they meet, and gives each component the phase
// noise that is left, so that every bench and its Gaussian opponents are simulated with it. Of belongs to the assessment: it
// sizes the beams and finds what reaches each detector. Findings hold that to the parts' ranges.
//
// docs/reference/models.md has the rest, under "Classical light".
package classical
