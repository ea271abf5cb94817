// Package verify proves that a bench is the one that was asked for: its figures are those of its parts and its layout,
// its pulses are in time, and its netlist and controller perform the gate in a simulation with perfect parts.
//
// docs/reference/models.md has the rest, under "Verification".
package verify
