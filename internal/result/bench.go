// Package result holds what the passes find, as plain data for the exporters to read.
package result

import (
	"sync"

	"benchgen/internal/controller/control"
	"benchgen/internal/controller/program"
	"benchgen/internal/hardware/parts"
	"benchgen/netlist"
	"benchgen/netlist/results"
)

// Bench is everything known about one design.
type Bench struct {
	Name string
	// Facts are the headline figures, in the order shown in the summary, workbook and report.
	Facts    []Fact
	Findings []Finding

	// Netlist lists the physical devices. Unrolled is nil unless this is a loop bench.
	Netlist, Unrolled *netlist.Netlist
	Program           *program.Program
	Hardware          *parts.Hardware

	// ArrivalNS is when light enters each component of a spatial bench, by id.
	ArrivalNS map[string]float64

	// Chain lists the parts from the detectors to the modulators.
	Chain []ChainLink

	// Try simulates the bench with another controller in the loop.
	Try control.Bench

	// Inputs are the files from which the folder can be verified and built again, by name.
	Inputs map[string][]byte

	// Each of these is nil where it does not apply.
	Schedule    *Schedule
	Layout      *Layout
	Locks       *LockPlan `json:",omitempty"`
	Budget      *Budget
	BOM         *BOM
	Noise       *Noise
	Comparison  *Comparison
	Calibration *Calibration
	Benchmark   *GaussianBench
	Wigner      []WignerMap
	Tolerances  *Tolerances
	Basis       *Basis

	layoutTables func() []Table
}

// LayoutTables are those of the layout, if there is one. They must not be changed.
func (b *Bench) LayoutTables() []Table {
	if b.layoutTables != nil {
		return b.layoutTables()
	} else if b.Layout == nil {
		return nil
	}
	return b.Layout.Tables()
}

// SharingTables returns a copy that makes its longest tables only once, for all the writers that show them.
func (b Bench) SharingTables() *Bench {
	b.layoutTables = sync.OnceValue(new(b).LayoutTables)
	return &b
}

// Basis is what a summary's answer rests on, beyond the noise and the loss budget.
type Basis struct {
	// Unmade is set where some ancilla is a designed state for which no source is known.
	Unmade bool
	// Overflows is set where the noise is too large to compute.
	Overflows bool
	Clock     results.ShotClock // zero where it is unknown
	// A lossy mesh has the fidelity of its matrix, and the share of the power that it passes.
	MatrixFidelity, Transmission float64
	// EarlierShortfall is the fact "To beat it" of a folder from before summaries had an answer. It cannot be worked out again.
	EarlierShortfall string `json:"-"`
}

// Flow is the netlist without cycles that light passes once: the one that the controller's ids refer to.
func (b *Bench) Flow() *netlist.Netlist {
	if b.Unrolled != nil {
		return b.Unrolled
	}
	return b.Netlist
}
