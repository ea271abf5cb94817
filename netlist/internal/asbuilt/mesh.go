package asbuilt

import (
	"fmt"
	"slices"

	"benchgen/components"
	"benchgen/internal/hardware/drive"
	"benchgen/netlist"
	"benchgen/netlist/internal/meshbench"
	"benchgen/netlist/results"
)

// meshFit names the one figure of a mesh that has calibrated itself. Its leaks and corrections undo each other, and so count only together.
const meshFit = "corrected extinction (dB)"

// readMesh takes in the signed leaks, the phases of the beams and the corrections that the entries hold.
func (b *Bench) readMesh(entries []*drive.Entry) {
	if entries == nil {
		return
	}
	for _, e := range entries {
		b.measured[[2]string{e.Device, extinction}] = true
	}
	// Without beats the fit leaves the phases of the inputs and outputs at random, and they would swamp what the corrections leave.
	unseen := slices.ContainsFunc(b.Calibration.Active(), func(e *drive.Entry) bool { return e.Kind.Is(components.Rotates) && e.Status == drive.Nominal })
	if count, err := meshbench.Unshifted(b.Netlist); unseen && err == nil && count == 0 {
		b.find(results.Warning, "as-built-mesh", "", "the phases of the mesh's inputs and outputs are not measured: they are taken to be right, and its leaks to be wholly corrected",
			"wire each output's meter beat, and run the procedure again")
		return
	}
	b.find(results.Note, "as-built-mesh", "", "the mesh has its fitted leaks, phases and corrections, but the design's losses, as its powers show only how they differ",
		"add a [[figure]] for each efficiency that you know")
	first, worst := entries[0], 0.0
	for _, e := range entries {
		if least := min(e.BarExtinctionDB, e.CrossExtinctionDB); least > 0 && (worst == 0 || least < worst) {
			first, worst = e, least
		}
	}
	remark := fmt.Sprintf("the worst splitter's; the change is that of all %d devices, with their corrections", len(entries))
	b.add(figure{device: b.byID[first.Device], name: meshFit, value: worst, source: sourceOf(first), remark: remark, apply: func(d *draft, _ func() float64) {
		for _, e := range entries {
			dev := b.byID[e.Device]
			d.missBy(dev, e.Quantity, miss{offset: e.Corrected(0)})
			if e.Mesh.Leaks != nil {
				d.leak(dev, e.Mesh.Leaks[0], e.Mesh.Leaks[1])
				d.scaleEfficiency(dev, 1/b.balance(dev))
				d.shiftInputs(dev, e.Mesh.Phases)
			}
		}
	}})
}

// shiftInputs gives each beam into a device a phase.
func (d *draft) shiftInputs(dev *device, phases []float64) {
	var shifters []netlist.Component
	d.change(dev, func(c *netlist.Component) {
		c.In = slices.Clone(c.In)
		for port, phase := range phases {
			id := fmt.Sprintf("%s, input %d", c.ID, port+1)
			shifters = append(shifters, netlist.Component{ID: id, Kind: components.Phase, Phi: phase, Efficiency: 1, In: []string{c.In[port]}, Out: []string{id}})
			c.In[port] = id
		}
	})
	d.Netlist.Components = append(d.Netlist.Components, shifters...)
}
