package result

import (
	"fmt"

	"benchgen/components"
)

// AncillaTable tells the builders of the non-Gaussian sources what to make: a row for each mode of each state.
func (b *Bench) AncillaTable() Table {
	t := Table{
		Title: "Ancillas",
		Note: "Each source emits the state whose nullifiers p - grad f(x) have mean 0 and at most the given variance; the vacuum's is 0.5. " +
			"x1, x2, ... are the state's own modes, by port. Unless the lab's parts file gives them, the variances are estimates.",
		Columns: append(named("Component", "Device", "Modes", "Polynomial f", "Port", "Nullifier", "Nullifier variance", "x variance", "Stage"), Column{"Emitted at", "ns"}),
	}
	flow := b.Flow()
	for i := range flow.Components {
		c := &flow.Components[i]
		if c.Kind != components.Ancilla {
			continue
		}
		for port := range c.Out {
			nullifier := fmt.Sprintf("p%d - (%s)", port+1, c.Terms.Derivative(port).Text(6))
			row := []any{c.ID, c.ID, len(c.Out), nil, port + 1, nullifier, c.NullifierVariance, c.XVariance, c.Stage, 0.0}
			if c.Device != "" {
				row[1] = c.Device
			}
			if port == 0 {
				row[3] = "f = " + c.Terms.Text(6)
			}
			if port < len(c.PortStages) {
				row[8] = c.PortStages[port]
			}
			if port < len(c.Ticks) {
				row[9] = float64(c.Ticks[port]) * flow.TickNS
			} else if port < len(c.EmitNS) {
				row[9] = c.EmitNS[port]
			}
			t.Rows = append(t.Rows, row)
		}
	}
	return t
}
