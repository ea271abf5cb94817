// Package rates finds how often a bench with heralded sources gives a good shot, and how long it takes to show its advantage.
//
// For a demonstration, the lab sends in vacuum and reads each output's p. If the mean over the outputs of its square, about its
// mean, has the standard deviation s from shot to shot, then an advantage d takes 25 s²/d² shots to reach five standard errors.
// The Gaussian bench's value is computed and not measured, and drift is left out. There is no figure unless the predicted
// advantage exceeds twice its own standard error.
package rates
