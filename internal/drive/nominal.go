package drive

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"benchgen/components"
	"benchgen/internal/parts"
	"benchgen/internal/program"
	"benchgen/netlist"
)

// Use is one setting that a design asks of a device.
type Use struct {
	Component string // its id in the netlist that light passes once
	Device    string // the physical device; the same on a spatial bench
	Quantity  string
	Ticks     []int
	Driven    bool    // by the controller
	Setting   float64 // where it is not driven
}

// Key is the Key of the entry that converts the setting.
func (u Use) Key() string { return u.Device + "." + u.Quantity }

// Uses lists the settings of a spatial or unrolled netlist.
func Uses(flow *netlist.Netlist) []Use {
	var uses []Use
	for i := range flow.Components {
		c := &flow.Components[i]
		add := func(quantity string, setting float64) {
			uses = append(uses, Use{c.ID, cmp.Or(c.Device, c.ID), quantity, c.Ticks, slices.Contains(c.Driven, quantity), setting})
		}
		switch c.Kind {
		case components.VBS, components.Homodyne:
			add("theta", c.Theta)
		case components.Phase:
			add("phi", c.Phi)
		case components.Displacement:
			if c.Dx != 0 || slices.Contains(c.Driven, "dx") {
				add("dx", c.Dx)
			}
			if c.Dp != 0 || slices.Contains(c.Driven, "dp") {
				add("dp", c.Dp)
			}
		case components.Squeezer:
			add(Pump, c.SqueezingDB)
		}
	}
	return uses
}

// NewNominal calibrates a bench from its parts' figures. The controller p may be nil.
func NewNominal(physical *netlist.Netlist, uses []Use, p *program.Program, h *parts.Hardware) *Calibration {
	needs := neededRanges(uses, p)
	c := &Calibration{}
	for i := range physical.Components {
		device := &physical.Components[i]
		quantities := slices.Clone(device.Kind.Info().Drivable)
		switch device.Kind {
		case components.Homodyne:
			quantities = append(quantities, Reading)
		case components.Squeezer:
			quantities = []string{Pump}
		}
		for _, quantity := range quantities {
			e := nominalEntry(device, quantity, h.Devices[device.Kind])
			need, used := needs[e.Key()]
			if !used && device.Kind == components.Displacement {
				continue
			}
			if used && !math.IsInf(need[1], 0) {
				e.Needs = need[:]
			}
			c.Entries = append(c.Entries, e)
		}
	}
	return c
}

func nominalEntry(c *netlist.Component, quantity string, d parts.Device) Entry {
	e := Entry{Device: c.ID, Quantity: quantity, Kind: c.Kind, Role: string(c.Role), Status: Nominal, Law: Linear, Unit: "V"}
	if c.Stage > 0 {
		e.Role += fmt.Sprintf(" in stage %d", c.Stage)
	}
	switch quantity {
	case Reading:
		return e
	case Pump:
		e.Law, e.Unit = OPA, "mW"
		return e
	}
	e.Min, e.Max, e.DACBits, e.Zero, e.Polarity = d.MinV, d.MaxV, d.DACBits, (d.MinV+d.MaxV)/2, 1
	if e.IsAngle() {
		e.Law, e.HalfPeriod = Voltage, d.HalfWaveV
	} else {
		e.Gain = d.DisplacementPerVolt
	}
	if c.Kind == components.VBS {
		e.BarExtinctionDB, e.CrossExtinctionDB = d.ExtinctionDB, d.ExtinctionDB
	}
	return e
}

// neededRanges spans the settings of each entry. A driven displacement has no bound.
func neededRanges(uses []Use, p *program.Program) map[string][2]float64 {
	offsets := map[string]float64{}
	if p != nil {
		for _, s := range p.Settings {
			offsets[s.Key()] = s.Offset
		}
	}
	needs := map[string][2]float64{}
	for _, u := range uses {
		need := [2]float64{u.Setting, u.Setting}
		if u.Driven {
			reach := math.Pi / 2
			if u.Quantity == "dx" || u.Quantity == "dp" {
				reach = math.Inf(1)
			}
			offset := offsets[u.Component+"."+u.Quantity]
			need = [2]float64{offset - reach, offset + reach}
		}
		if earlier, ok := needs[u.Key()]; ok {
			need = [2]float64{min(need[0], earlier[0]), max(need[1], earlier[1])}
		}
		needs[u.Key()] = need
	}
	return needs
}
