package asbuilt

import (
	"cmp"
	"fmt"
	"slices"

	"benchgen/components"
	"benchgen/internal/ancilla/inline"
	"benchgen/internal/controller/program"
	"benchgen/internal/diag"
	"benchgen/internal/hardware/drive"
	"benchgen/internal/hardware/parts"
	"benchgen/netlist"
	"benchgen/netlist/internal/gains"
	"benchgen/netlist/internal/sim"
	"benchgen/netlist/results"
)

// Subject is a bench with what is known of it.
type Subject struct {
	sim.Setup                  // with the controller's present gains
	Physical  *netlist.Netlist // lists each device once
	// Hardware is nil where the parts are not known.
	Hardware *parts.Hardware
	// ExtinctionDB is that which the design gives its variable splitters, or 0.
	ExtinctionDB float64
	// Calibration is nil where there is none, or where it cannot be used, which Unusable then explains.
	Calibration *drive.Calibration
	Unusable    error
}

// Bench is a design with its measurements.
type Bench struct {
	Subject
	// Design has the gains that it was built with.
	Design   sim.Setup
	Findings []results.Finding

	devices  []*device
	byID     map[string]*device
	figures  []figure
	measured map[[2]string]bool // by device and name
	blocked  bool
	heralds  *heralds
}

// Blocked returns the bench of a control run: vacuum enters in place of every ancilla, and the controller does not know.
func (b *Bench) Blocked() *Bench {
	blocked := *b
	blocked.blocked = true
	return &blocked
}

// Probed returns the bench with unknown coherent inputs of a mean photon number, or with 0 vacuum.
func (b *Bench) Probed(photons float64) *Bench {
	probed := *b
	probed.Photons, probed.Design.Photons = photons, photons
	return &probed
}

// device is a thing on the table, as designed.
type device struct {
	*netlist.Component
	uses []int // in the flow; for a part of a source, those of its ancilla
	part int   // its place in the source's netlist; -1 if it is in none
}

func (d *device) inSource() bool { return d.part >= 0 }

// figure is a measurement, or a supposition in place of one.
type figure struct {
	device   *device
	name     string
	designed *float64
	value    float64
	source   string // of a supposition, its words
	remark   string
	// apply changes a draft. Each call of deviation gives the standard errors by which one fitted value is off.
	apply func(d *draft, deviation func() float64)
	// silent figures are errors alone, and change nothing at their best estimate.
	silent bool
}

// New works out what the calibration says of the bench.
func New(s Subject) (*Bench, error) {
	b := &Bench{Subject: s, Design: s.Setup, byID: map[string]*device{}, measured: map[[2]string]bool{}, heralds: &heralds{made: map[int][]heralded{}}}
	var err error
	if b.Design.Program, err = gains.AsDesigned(s.Netlist, s.Program); err != nil {
		return nil, err
	}
	if s.Unusable != nil {
		b.find(results.Warning, "as-built-unread", "", "the calibration is left out: "+diag.Cause(s.Unusable), "mend calibration.toml, and run benchgen calib update on the folder")
	}
	b.listDevices()
	if s.Calibration != nil {
		if s.Calibration.Rehearsed() != nil {
			b.find(results.Warning, "as-built-simulated", "", "the calibration is "+drive.SimulatedWarning, drive.SimulatedRemedy)
		}
		b.readFigures()
		b.readEntries()
	}
	return b, nil
}

// Known reports whether there is anything to say beyond the design.
func (b *Bench) Known() bool {
	return len(b.figures) > 0 || len(b.Findings) > 0 || len(b.Program.Measured) > 0
}

func (b *Bench) listDevices() {
	uses := map[string][]int{}
	for i := range b.Netlist.Components {
		c := &b.Netlist.Components[i]
		id := cmp.Or(c.Device, c.ID)
		uses[id] = append(uses[id], i)
	}
	add := func(d *device) { b.devices, b.byID[d.ID] = append(b.devices, d), d }
	for i := range b.Physical.Components {
		if c := &b.Physical.Components[i]; len(uses[c.ID]) > 0 {
			add(&device{c, uses[c.ID], -1})
		}
	}
	for _, source := range inline.Sources(b.Netlist) {
		for i := range source.Uses[0].SourceNetlist.Components {
			if c := &source.Netlist.Components[i]; inline.Built(c) {
				add(&device{c, uses[source.ID], i})
			}
		}
	}
	b.byID[drive.Locks] = &device{Component: &netlist.Component{ID: drive.Locks}, part: -1}
}

// find adds a finding, or another device to one that says the same.
func (b *Bench) find(severity results.Severity, rule, id, message, remedy string) {
	i := slices.IndexFunc(b.Findings, func(f results.Finding) bool { return f.Message == message })
	if i < 0 {
		i, b.Findings = len(b.Findings), append(b.Findings, results.Finding{Severity: severity, Rule: rule, Message: message, Remedy: remedy})
	}
	if f := &b.Findings[i]; id != "" && !slices.Contains(f.Components, id) {
		f.Components = append(f.Components, id)
	}
}

// Said returns the findings, each with its devices named, and one on the drives that were never swept.
func (b *Bench) Said() []results.Finding {
	const mostNamed = 6
	said := append([]results.Finding{}, b.Findings...)
	if ids := b.unswept(); len(ids) > 0 {
		said = append(said, results.Finding{Severity: results.Note, Rule: "as-built-nominal", Components: ids,
			Message: "not swept, and taken to reach their settings exactly", Remedy: "sweep them as calibration/checklist.md says"})
	}
	for i, f := range said {
		names := ""
		for _, id := range f.Components[:min(len(f.Components), mostNamed)] {
			names += ", " + id
		}
		if more := len(f.Components) - mostNamed; more > 0 {
			names += fmt.Sprintf(" and %d more", more)
		}
		if names != "" {
			said[i].Message = names[2:] + ": " + f.Message
		}
	}
	return said
}

func (b *Bench) unswept() (ids []string) {
	if b.Calibration == nil {
		return nil
	}
	for _, e := range b.Calibration.Active() {
		if e.Status == drive.Nominal && !e.OfOutput() && !e.Kind.Is(components.EmitsSqueezed) && !e.Kind.Is(components.CountsPhotons) {
			ids = append(ids, e.Device)
		}
	}
	return slices.Compact(ids)
}

// blind reports whether the controller was built to ignore the design's losses.
func (b *Bench) blind() bool {
	p := b.Design.Program
	return len(b.Program.Measured) == 0 && slices.ContainsFunc(b.Netlist.Components, func(c netlist.Component) bool { return c.Efficiency < 1 }) &&
		!slices.ContainsFunc(p.Outcomes, func(o program.Outcome) bool { return o.Gain != 1 })
}

// Renewed returns the controller with the gains that suit the measured losses.
func (b *Bench) Renewed() (*program.Program, error) {
	switch {
	case b.Unusable != nil:
		return nil, b.Unusable
	case len(b.Program.Outcomes) == 0:
		return nil, diag.New("this bench measures nothing, so it has no gains to renew").Fix("leave out --gains")
	case b.blind():
		return nil, diag.New("this controller ignores loss, so it has no gains to renew").Fix("build with --feedforward unbiased")
	}
	built := b.draft(b.Design.Program, b.figures, exactly).Netlist
	renewed, err := gains.Renewed(b.Netlist, built, b.Design.Program)
	if err == nil && slices.Equal(renewed.Measured, b.Program.Measured) {
		return b.Program, nil
	}
	return renewed, err
}
