package result

import (
	"fmt"
	"strconv"
	"strings"

	"benchgen/components"
	"benchgen/internal/words"
	"benchgen/optics/poly"
)

// AncillaTable tells the builders of the non-Gaussian sources what to make: a row for each mode of each state.
func (b *Bench) AncillaTable() Table {
	t := Table{
		Title: "Ancillas",
		Note: "Each source emits the state whose nullifiers p - grad f(x) have mean 0 and the given variance, in shot-noise units (SNU; vacuum = 1). In the polynomials [x, p] = i, and netlist.toml states variances at half these. " +
			"x1, x2, ... are the state's own modes, by port; netlist.toml holds every term in full. A real state's variances are means over its ports; an assumed state's are estimates, unless the lab's parts file gives them.",
		Columns: append(Named("Component", "Device", "Modes", "Polynomial f", "Port", "Nullifier"), Column{Name: "Nullifier variance", Unit: words.SNU}, Column{Name: "x variance", Unit: words.SNU},
			Column{Name: "Stage"}, Column{Name: "Emitted at", Unit: "ns"}, Column{Name: "Source"}, Column{Name: "Herald probability"}),
	}
	flow := b.Flow()
	for i := range flow.Components {
		c := &flow.Components[i]
		if !c.Kind.Is(components.EmitsState) {
			continue
		}
		for port := range c.Out {
			row := []any{c.ID, c.ID, len(c.Out), nil, port + 1, nullifier(c.Terms, port), words.PerVariance * c.NullifierVariance, words.PerVariance * c.XVariance, c.Stage, 0.0, nil, nil}
			if c.Device != "" {
				row[1] = c.Device
			}
			if port == 0 {
				row[3], row[10] = "f = "+brief(c.Terms), Origin(c)
				if c.SourceNetlist != nil {
					row[11] = c.SourceNetlist.Probability
				}
			}
			if !MadeForGate(c) {
				row[3], row[5] = nil, "p"+strconv.Itoa(port+1)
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

// nullifier writes p - df/dx for one port.
func nullifier(f poly.Poly, port int) string {
	slope := f.Derivative(port)
	for i := range slope {
		slope[i].Coeff = -slope[i].Coeff
	}
	p, text := "p"+strconv.Itoa(port+1), brief(slope)
	if rest, negative := strings.CutPrefix(text, "-"); negative {
		return p + " - " + rest
	}
	return p + " + " + text
}

// brief writes as much of a polynomial as a cell can show.
func brief(f poly.Poly) string {
	const digits, mostTerms = 6, 100
	if len(f) <= mostTerms {
		return f.Text(digits)
	}
	return fmt.Sprintf("%s + ... (%d more terms)", f[:mostTerms].Text(digits), len(f)-mostTerms)
}
