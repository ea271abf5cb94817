// Package verify proves that a bench is the one that was asked for: its figures are those of its parts and its layout,
// its pulses are in time, and its netlist and controller perform the gate in a simulation with perfect parts.
//
// Each output must match the gate's within 1e-6 of one plus the ideal output's size. A gate whose whole effect is below 1e-3 of
// its input must also match within 1e-3 of that effect. A Hamiltonian that was split is compared with its steps. A shot that
// post-selection rejects is repeated with ancilla positions that give accepted outcomes.
//
// Every other value is compared with what implies it: efficiencies, squeezing and latency with the parts and the layout; a
// delay's time, length and medium with each other; the controller's gains with the efficiencies; the target with the spec; and
// an ancilla's variances with its density matrix and its source. The rest is held by the manifest's digest, which ignores
// comments, line ends, the order of keys and unknown keys.
package verify
