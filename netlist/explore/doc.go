// Package explore studies benches that differ a little: it sweeps their parameters, finds the parts that a target
// requires, and tells what differs between two folders. docs/exploring.md shows their use.
// The result types are those of the commands' JSON. Later releases add fields to them.
//
// Along a sweep's axis of quantities, the two ends are designed in full and save the points between them some work. The
// ancillas are chosen for estimated losses, which the nearer end's table corrects, and are fitted again if the point's own
// table differs by 1 %. Sources are refined from what the wide search found at the nearer end. The Gaussian limit is designed
// by the strategies that were best at the ends. A strategy or photon number that both ends take in order to beat it is kept; if
// the ends differ, each point chooses for itself. With the objective of least noise, each point is optimised in full.
package explore
