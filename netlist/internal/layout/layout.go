package layout

import (
	"cmp"
	"math"

	"benchgen/components"
	"benchgen/internal/ancilla/inline"
	"benchgen/internal/diag"
	"benchgen/internal/hardware/parts"
	"benchgen/internal/limits"
	"benchgen/internal/result"
	"benchgen/netlist"
	"benchgen/netlist/internal/timing"
)

// DefaultBoard is the table that a bench gets unless the user names another.
var DefaultBoard = result.Breadboard{LengthMM: 3000, WidthMM: 1500, PitchMM: 25}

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

func spatial(n *netlist.Netlist, h *parts.Hardware, board result.Breadboard, arrange func(*job) (*attempt, error)) (*Outcome, error) {
	n = n.Clone()
	b, err := arrange(&job{netlist: inline.Flatten(n, nil), hardware: h, board: board})
	if err != nil {
		return nil, err
	}
	d := b.describe()
	times := timing.Times{NetNS: make(map[string]float64, len(b.links)), EmitNS: map[string]float64{}}
	lines := make(map[string]parts.Line, len(b.links))
	for _, l := range d.signals {
		if l.emission != nil || l.from.source() != "" {
			times.EmitNS[l.net] = d.emissionNS(l)
		}
		if !l.fromOpenPort() && !l.intoDump() {
			times.NetNS[l.net], lines[l.net] = l.delayNS(), d.lines[l]
		}
	}
	for _, l := range b.links {
		if l.fromOpenPort() && l.from.source() != "" { // a mode that its source leaves empty is always in time
			times.EmitNS[l.net] = d.arrivalNS(l.to)
		}
	}
	for _, v := range b.nodes {
		v.DelayNS = v.transit
	}
	d.fold(n)
	timed := timing.Insert(n, times, func(net string, _ float64) parts.Line { return lines[net] })
	ids := make(map[string]string, len(lines))
	for i := range timed.Components {
		if c := &timed.Components[i]; c.Kind == components.Delay {
			ids[c.In[0]] = c.ID
		}
	}
	l := d.complete(func(l *link) string { return cmp.Or(ids[l.net], l.to.source()) })
	return &Outcome{Netlist: timed, Layout: l, Findings: d.findings()}, nil
}

// CheckBoard refuses a table that no lab has. Spatial and Loop need one that has passed.
func CheckBoard(board result.Breadboard) error {
	within := func(mm float64) bool { return mm >= limits.LeastTableMM && mm <= limits.TableMM }
	switch {
	case !within(board.LengthMM) || !within(board.WidthMM):
		return diag.New("a table of %s is outside the limits of %g m to %g m a side", board, limits.LeastTableMM/1000.0, limits.TableMM/1000.0).
			Fix(`give the size of one table, such as width = "1.5 m" and length = "3 m"; more are added as needed`)
	case math.Abs(board.PitchMM-25) > 1e-6 && math.Abs(board.PitchMM-25.4) > 1e-6:
		return diag.New("a grid of %g mm is neither metric nor imperial", board.PitchMM).Fix(`write grid = "25 mm" or grid = "1 in"`)
	}
	return nil
}
