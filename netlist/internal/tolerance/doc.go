// Package tolerance finds how far each setting of a bench may be off, by simulating the bench with that one flaw.
//
// A late pulse overlaps its temporal mode less, which is a loss. In a loop the errors of successive trips add, and the most
// trips are assumed. On a large bench all devices of a kind are off at once, with random signs.
package tolerance
