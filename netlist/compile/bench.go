// Package compile turns a spec into a verified bench, and opens benches that were built before.
// Package exporters writes a bench to a folder.
package compile

import (
	"benchgen/internal/result"
	"benchgen/netlist"
	"benchgen/netlist/internal/driver"
	"benchgen/netlist/internal/search"
	"benchgen/netlist/internal/sim"
	"benchgen/netlist/internal/target"
	"benchgen/netlist/internal/verify"
	"benchgen/optics/feedforward"
)

// The files of a built folder that Build provides or Open reads.
const (
	netlistFile    = "netlist.toml"
	unrolledFile   = "unrolled.toml"
	controllerFile = "controller.toml"
	targetFile     = "target.toml"
	specFile       = "spec.toml"
	partsFile      = "parts.toml"
	quotesFile     = "quotes.toml"
	workbookFile   = "bench.xlsx"
	matrixFile     = "matrix.csv"
)

type handle = result.Handle

// Bench is a design with its controller.
type Bench struct {
	handle
	target   *target.Target
	recipe   *verify.Recipe   // of one just built
	job      *driver.Job      // of one just built
	spec     *Spec            // of one just built
	reusable *search.Reusable // of one just built, for its moves
	dir      string           // where it was opened; empty for one just built
}

// Netlist returns a copy of the physical netlist.
func (b *Bench) Netlist() *netlist.Netlist { return result.Of(b).Netlist.Clone() }

// Controller returns a new controller for the bench.
func (b *Bench) Controller() (*feedforward.Controller, error) {
	return feedforward.Parse(controllerFile, string(result.Of(b).Inputs[controllerFile]))
}

func (b *Bench) simulated() sim.Setup {
	r := result.Of(b)
	return sim.Setup{Netlist: r.Flow(), Program: r.Program, Target: b.target}
}
