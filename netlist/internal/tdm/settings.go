package tdm

import (
	"slices"

	"benchgen/components"
	"benchgen/netlist"
)

// summary finds which of a device's parameters stand still through all its uses, and which are switched.
type summary struct {
	netlist.Component
	begun bool
}

func (s *summary) add(use *netlist.Component) {
	for _, name := range use.Kind.Info().Parameters {
		value, still := *use.Parameter(name), s.Parameter(name)
		// A VBS is idle at 0. So is a displacement, which would otherwise light up the empty bins.
		if !s.begun && !use.Kind.Is(components.MachZehnder) && !use.Kind.Is(components.Displaces) {
			*still = value
		}
		if !slices.Contains(s.Driven, name) && (value != *still || slices.Contains(use.Driven, name)) {
			s.Driven, *still = append(s.Driven, name), 0
		}
	}
	s.AfterStage, s.begun = max(s.AfterStage, use.AfterStage), true
}

// summariesOf has a summary for each device that is used, by its id.
func summariesOf(unrolled *netlist.Netlist) map[string]summary {
	summaries := map[string]summary{}
	for i := range unrolled.Components {
		c := &unrolled.Components[i]
		s := summaries[c.Device]
		s.add(c)
		summaries[c.Device] = s
	}
	return summaries
}

// apply gives a device its standing parameters, and lists the others as driven.
func (s *summary) apply(device *netlist.Component) {
	device.Theta, device.Phi, device.Dx, device.Dp = s.Theta, s.Phi, s.Dx, s.Dp
	device.Driven, device.AfterStage = slices.Sorted(slices.Values(s.Driven)), s.AfterStage
}

// settle sets each of the machine's devices from its uses.
func (m *machine) settle(uses []use) {
	summaries := map[*netlist.Component]*summary{}
	for _, d := range m.devices {
		summaries[d] = &summary{}
	}
	for _, u := range uses {
		c := u.settings()
		summaries[u.device].add(&c)
	}
	for d, s := range summaries {
		s.apply(d)
	}
}
