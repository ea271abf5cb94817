// Package rates finds how often a bench with heralded sources gives a good shot, and how long it takes to show its advantage.
//
// docs/reference/models.md has the rest, under "The time to show an advantage".
package rates
