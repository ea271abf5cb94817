// Package limits holds the sizes beyond which input is refused. docs/inputs.md states the main ones.
package limits

// The limits lie above real use, and keep a refusal within about a second and 500 MB.
const (
	SpecBytes     = 1 << 20    // a spec, or a gate's text
	InputBytes    = 64 << 20   // a parts list, sweep or matrix
	StoredBytes   = 1 << 30    // a file of a built folder; earlier builds stored about half of it for the largest mesh
	InflatedBytes = 64 << 20   // the contents of a workbook
	RequestBytes  = 4 << 20    // a line sent to the controller
	Nesting       = 32         // brackets in a gate, tables and arrays in TOML
	Order         = 16         // degree of a gate
	Modes         = 64         // modes of a gate
	Terms         = 20_000     // terms of an expanded gate
	Steps         = 5_000      // steps of a sequence, after Trotter splitting
	AncillaModes  = 2_000      // non-Gaussian modes of a bench that is built
	Components    = 200_000    // components of a netlist
	Shots         = 50_000_000 // of one run of a simulation
	Photons       = 1_000_000  // of a simulated input
	Formulas      = 2_000_000  // arithmetic operations of a controller
)
