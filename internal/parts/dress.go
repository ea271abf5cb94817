package parts

import (
	"cmp"
	"maps"
	"math"

	"benchgen/components"
	"benchgen/internal/units"
	"benchgen/netlist"
)

// Dress gives a netlist the figures of real parts. Delays keep theirs, unless the lab has measured their loss:
// call it again once delays have been added or resized.
func (h *Hardware) Dress(n *netlist.Netlist) {
	n.Electronics, n.LatencyNS = h.Electronics, h.LatencyNS
	for i := range n.Components {
		c := &n.Components[i]
		measured := h.Catalogue.measured[cmp.Or(c.Device, c.ID)]
		if c.Kind != components.Delay {
			d := h.Devices[c.Kind]
			c.Efficiency, c.DelayNS = d.Efficiency, d.TransitNS
			if n.TickNS > 0 {
				c.DelayNS = 0
			}
		}
		if f, ok := measured[Efficiency]; ok {
			c.Efficiency = h.Catalogue.unlessIdeal(f.Value)
		}
		switch c.Kind {
		case components.Squeezer:
			c.SqueezingDB, c.AntisqueezingDB = h.Catalogue.Part(Squeezer).with(measured).emitted()
		case components.Ancilla:
			source := h.Catalogue.Part(Ancilla).with(measured)
			c.XVariance, c.NullifierVariance = source.Value(XVariance), source.Value(NullifierVariance)
		}
	}
}

// with returns the part as one copy of it was measured.
func (p *Part) with(measured map[Key]Figure) *Part {
	if len(measured) == 0 {
		return p
	}
	own := *p
	own.Figures = maps.Clone(p.Figures)
	own.forgetDetection(measured)
	maps.Copy(own.Figures, measured)
	return &own
}

// forgetDetection drops the efficiency of the detector behind the old squeezing, when new figures replace that squeezing.
func (p *Part) forgetDetection(replacing map[Key]Figure) {
	if _, ok := replacing[Squeezing]; ok {
		delete(p.Figures, Detection)
	}
}

// emitted returns the levels that leave a squeezer. Measured levels include the loss of the detector that measured them;
// it is taken out here, because the bench's own detectors bring theirs.
func (p *Part) emitted() (squeezingDB, antisqueezingDB float64) {
	detection := p.ValueOr(Detection, 1)
	before := func(levelDB float64) float64 {
		return units.Significant(math.Abs(units.ToDB((units.FromDB(levelDB)-1+detection)/detection)), 6)
	}
	return before(p.Value(Squeezing)), before(-p.Value(Antisqueezing))
}
