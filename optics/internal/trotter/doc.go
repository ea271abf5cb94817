// Package trotter splits a Hamiltonian into parts that can be performed exactly, and orders them by
// the product formulas of Trotter and Suzuki.
//
// docs/reference/models.md has the rest, under "Splitting a Hamiltonian".
package trotter
