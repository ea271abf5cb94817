package description

import (
	"fmt"

	"benchgen/components"
	"benchgen/internal/hardware/parts"
	"benchgen/internal/result"
	"benchgen/netlist"
	"benchgen/netlist/internal/layout/search"
)

// A heralded source is laid out part by part, like the rest of the bench. Its netlist and state know nothing of that,
// so the loss of the paths to its ports is charged to its ancilla. Those to its counters are allowed for in its design.

// WriteBack writes into n, of which the job's netlist is the flattened form, what the layout has changed there.
func (d *Description) WriteBack(n *netlist.Netlist) {
	if d.Netlist == n {
		return
	}
	placed, kept := map[string]*netlist.Component{}, d.sourceEfficiencies()
	for i := range d.Netlist.Components {
		placed[d.Netlist.Components[i].ID] = &d.Netlist.Components[i]
	}
	for i := range n.Components {
		if c := &n.Components[i]; c.SourceNetlist != nil {
			c.Efficiency *= kept[c.ID]
		} else {
			*c = *placed[c.ID]
		}
	}
}

// sourceEfficiencies gives, for each source, what the table leaves of the light on the lossiest way to one of its ports.
func (d *Description) sourceEfficiencies() map[string]float64 {
	known := map[*search.Node]float64{}
	var leaving func(v *search.Node) float64
	leaving = func(v *search.Node) float64 {
		if _, ok := known[v]; !ok {
			least := 1.0
			for _, l := range v.InLinks {
				if !l.From.Kind.Is(components.EmitsVacuum) {
					least = min(least, leaving(l.From)*d.Lines[l].Efficiency)
				}
			}
			if len(v.Driven) > 0 { // a switch, which the source's netlist lacks
				least *= d.Hardware.Devices[v.Kind].Efficiency
			}
			known[v] = least
		}
		return known[v]
	}
	kept := map[string]float64{}
	for _, l := range d.Links {
		id := l.From.SourceID()
		if id == "" || l.Inner() {
			continue
		}
		efficiency := leaving(l.From)
		if line, lit := d.Lines[l]; lit && d.Looped() && len(l.Delays) == 0 { // on a spatial bench it becomes a delay
			efficiency *= line.Efficiency
		}
		if earlier, ok := kept[id]; !ok || efficiency < earlier {
			kept[id] = efficiency
		}
	}
	return kept
}

// armFindings name the counters whose arms lose more than their sources were designed with. More than a slight excess withholds the Yes.
func (d *Description) armFindings() []result.Finding {
	const (
		slack  = 0.003 // far less than the filter's own efficiency is known to
		slight = 0.01  // which still moves a rate by only that much for each photon
	)
	var lossy []string
	allowed := d.Hardware.Transmission(parts.CounterArm)
	least := allowed
	for i, l := range d.Signals {
		if passed := d.layout.Beams[i].Transmission; l.To.Kind.Is(components.CountsPhotons) && l.Lit() && passed < allowed-slack {
			lossy, least = append(lossy, l.To.Label), min(least, passed)
		}
	}
	if lossy == nil {
		return nil
	}
	const rule = "counter-arm"
	message := fmt.Sprintf("the arms of %d of the counters lose up to %.1f %%, but the heralded states and their rates allow for only %.1f %%",
		len(lossy), 100*(1-least), 100*(1-allowed))
	if least >= allowed-slight {
		return []result.Finding{{Severity: result.Note, Rule: rule, Components: lossy, Message: message, Remedy: "lower the efficiency of herald-filter by the difference in --parts"}}
	}
	remedy := "give a wider table, which leaves shorter ways for beams"
	if d.HasPins() {
		remedy = "move each of those counters nearer to its source, with a free way between them, or leave out the pins around them"
	}
	return []result.Finding{result.BrokenRule(rule, lossy, message, remedy)}
}
