// Package blackbird turns a Blackbird program into the parts of a circuit. docs/reference/programs.md describes what is built.
//
// A recorder writes each operation as a few kinds of step, in benchgen's units. Two passes then rewrite the steps: one settles
// how a homodyne's result is selected, and one moves the squeezing of prepared light to its sources. An emitter makes parts of
// what is left, and merges neighbours as it goes.
package blackbird
