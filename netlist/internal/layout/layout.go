package layout

import (
	"cmp"

	"benchgen/components"
	"benchgen/internal/ancilla/inline"
	"benchgen/internal/hardware/parts"
	"benchgen/internal/result"
	"benchgen/netlist"
	"benchgen/netlist/internal/layout/description"
	"benchgen/netlist/internal/layout/search"
	"benchgen/netlist/internal/timing"
)

// Outcome is a bench on its tables.
type Outcome struct {
	Netlist  *netlist.Netlist
	Layout   *result.Layout
	Findings []result.Finding
	// AllowanceNS is not 0 if these paths make a loop bench's settings late. It is what the schedule must add to the parts' latency.
	AllowanceNS float64
}

// Spatial lays out a netlist that has no delays, and times it: each net gets a delay that is its path on the table.
func Spatial(n *netlist.Netlist, h *parts.Hardware, board result.Breadboard) (*Outcome, error) {
	return spatial(n, h, board, arrange)
}

func spatial(n *netlist.Netlist, h *parts.Hardware, board result.Breadboard, arrange func(*search.Job) (*search.Attempt, error)) (*Outcome, error) {
	n = n.Clone()
	b, err := withPins(&search.Job{Netlist: inline.Flatten(n, nil), Hardware: h, Board: board}, arrange)
	if err != nil {
		return nil, err
	}
	d := description.Of(b)
	times := timing.Times{NetNS: make(map[string]float64, len(b.Links)), EmitNS: map[string]float64{}}
	lines := make(map[string]parts.Line, len(b.Links))
	for _, l := range d.Signals {
		if l.Emission != nil || l.From.SourceID() != "" {
			times.EmitNS[l.Net] = d.EmissionNS(l)
		}
		if !l.FromOpenPort() && !l.IntoDump() {
			times.NetNS[l.Net], lines[l.Net] = l.DelayNS(), d.Lines[l]
		}
	}
	for _, l := range b.Links {
		if l.FromOpenPort() && l.From.SourceID() != "" { // a mode that its source leaves empty is always in time
			times.EmitNS[l.Net] = d.ArrivalNS(l.To)
		}
	}
	for _, v := range b.Nodes {
		v.DelayNS = v.Transit
	}
	d.WriteBack(n)
	timed := timing.Insert(n, times, func(net string, _ float64) parts.Line { return lines[net] })
	ids := make(map[string]string, len(lines))
	for i := range timed.Components {
		if c := &timed.Components[i]; c.Kind == components.Delay {
			ids[c.In[0]] = c.ID
		}
	}
	l := d.Complete(func(l *search.Link) string { return cmp.Or(ids[l.Net], l.To.SourceID()) })
	return &Outcome{Netlist: timed, Layout: l, Findings: d.Findings()}, nil
}
