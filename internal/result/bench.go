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

// Bench is everything known about one design. Every field below it has a `stored` tag, its name in a folder's results:
// the field may be renamed, but not the tag.
type Bench struct {
	// Revision is zero for a bench just built. It comes first, so that it can be read without the rest.
	Revision Revision `stored:"Revision"`

	Name string `stored:"Name"`
	// Facts are the headline figures, in the order shown in the summary, workbook and report.
	Facts    []Fact    `stored:"Facts"`
	Findings []Finding `stored:"Findings"`

	// Netlist lists the physical devices. Unrolled is nil unless this is a loop bench.
	Netlist  *netlist.Netlist `stored:"-"`
	Unrolled *netlist.Netlist `stored:"-"`
	Program  *program.Program `stored:"-"`
	Hardware *parts.Hardware  `stored:"-"`

	// ArrivalNS is when light enters each component of a spatial bench, by id.
	ArrivalNS map[string]float64 `stored:"ArrivalNS"`

	// Chain lists the parts from the detectors to the modulators.
	Chain []ChainLink `stored:"Chain"`

	// Try simulates the bench with another controller in the loop.
	Try control.Bench `stored:"-"`

	// Brief is set for the answer to a move, which lacks what only a folder shows.
	Brief bool `stored:"-"`

	// Inputs are the files from which the folder can be verified and built again, by name.
	Inputs map[string][]byte `stored:"-"`

	// Each of these is nil where it does not apply.
	Schedule    *Schedule           `stored:"Schedule"`
	Layout      *Layout             `stored:"Layout"`
	Locks       *LockPlan           `json:",omitempty" stored:"Locks"`
	Light       *Light              `json:",omitempty" stored:"Light"`
	Experiment  *Experiment         `json:",omitempty" stored:"Experiment"`
	Safety      *Safety             `json:",omitempty" stored:"Safety"`
	Budget      *Budget             `stored:"Budget"`
	BOM         *BOM                `stored:"BOM"`
	Noise       *Noise              `stored:"Noise"`
	Comparison  *Comparison         `stored:"Comparison"`
	Calibration *Calibration        `stored:"Calibration"`
	Benchmark   *GaussianBench      `stored:"Benchmark"`
	Brightness  *results.Brightness `stored:"Brightness"`
	Wigner      []WignerMap         `stored:"Wigner"`
	Tolerances  *Tolerances         `stored:"Tolerances"`
	Basis       *Basis              `stored:"Basis"`

	layoutTables func() []Table `stored:"-"`
}

// Revision tells which benchgen worked out a folder's results, so that what it got wrong can be said.
type Revision int

// A release that changes what results mean adds a revision.
const (
	FirstRelease  Revision = iota + 1 // stored no results
	SecondRelease                     // stored them without a revision
	ThisRevision
)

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
	Unmade bool `stored:"Unmade"`
	// Overflows is set where the noise is too large to compute.
	Overflows bool              `stored:"Overflows"`
	Clock     results.ShotClock `stored:"Clock"` // zero where it is unknown
	// A lossy mesh has the fidelity of its matrix, and the share of the power that it passes.
	MatrixFidelity float64 `stored:"MatrixFidelity"`
	Transmission   float64 `stored:"Transmission"`
	// LeakyFidelity is what a unitary mesh's extinction alone would leave of its matrix; 0 where that is not known.
	LeakyFidelity float64 `json:",omitzero" stored:"LeakyFidelity"`
	// Unshifted counts the splitters of a mesh whose leaks no phase shifter can correct.
	Unshifted int `json:",omitzero" stored:"Unshifted"`
	// EarlierShortfall is the fact "To beat it" of a folder from before summaries had an answer. It cannot be worked out again.
	EarlierShortfall string `json:"-" stored:"EarlierShortfall"`
}

// Flow is the netlist without cycles that light passes once: the one that the controller's ids refer to.
func (b *Bench) Flow() *netlist.Netlist {
	if b.Unrolled != nil {
		return b.Unrolled
	}
	return b.Netlist
}
