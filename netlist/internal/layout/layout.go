// Package layout puts a bench on optical tables, and makes its netlist true to that geometry.
//
// Beams run along the rows of holes, on a lattice whose cells each hold one mirror mount. Parts are placed in the
// order in which light meets them, each where its beams cost least, and are timed as they are placed: a beam that
// comes early gets a folded path or a fibre, which can take up any excess. Every port reserves the cell before it for a
// fibre coupler, and more tables can always be added, so there is a way on from any state. The work for a part does
// not grow with the bench. docs/layout.md describes the result.
package layout

import (
	"fmt"
	"math"
	"slices"

	"benchgen/components"
	"benchgen/internal/diag"
	"benchgen/internal/limits"
	"benchgen/internal/parts"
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
	n = n.Clone()
	b, err := best(&job{netlist: n, hardware: h, board: board})
	if err != nil {
		return nil, err
	}
	d := b.describe()
	times := timing.Times{NetNS: make(map[string]float64, len(b.links)), EmitNS: map[string]float64{}}
	lines := make(map[string]parts.Line, len(b.links))
	for _, l := range d.signals {
		if l.emission != nil {
			times.EmitNS[l.net] = d.emissionNS(l)
		}
		if !l.fromOpenPort() && !l.intoDump() {
			times.NetNS[l.net], lines[l.net] = l.delayNS(), d.lines[l]
		}
	}
	for _, v := range b.nodes {
		v.DelayNS = v.transit
	}
	timed := timing.Insert(n, times, func(net string, _ float64) parts.Line { return lines[net] })
	ids := make(map[string]string, len(lines))
	for i := range timed.Components {
		if c := &timed.Components[i]; c.Kind == components.Delay {
			ids[c.In[0]] = c.ID
		}
	}
	l := d.complete(func(l *link) string { return ids[l.net] })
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

func (d *description) findings() []result.Finding {
	var found []result.Finding
	note := func(rule string, ids []string, remedy, format string, args ...any) {
		found = append(found, result.Finding{Severity: result.Note, Rule: rule, Components: ids, Message: fmt.Sprintf(format, args...), Remedy: remedy})
	}
	l := d.layout
	if l.TableCount > 1 {
		remedy := "give a larger table under [table], or try --arch loop"
		if d.looped() {
			remedy = "give a larger table under [table], or try --delay-medium fibre"
		}
		note("table-count", nil, remedy, "the bench is %.1f m long on a width of %g m, so it takes %d tables joined end to end",
			math.Ceil(l.UsedMM/100)/10, l.Board.WidthMM/1000, l.TableCount)
	}
	var detours, loose, cut, inland []string
	for i, link := range d.signals {
		if link.path.detour {
			detours = append(detours, l.Beams[i].Component)
		}
		if link.path.spool == nil && d.needsSpool(link) {
			loose = append(loose, l.Beams[i].Component)
		}
	}
	for _, v := range d.nodes {
		if v.label != v.ID {
			cut = append(cut, v.ID)
		}
		if d.inland(v, v.part.pose, v.part.corner) {
			inland = append(inland, v.ID)
		}
	}
	if len(detours) > 0 {
		note("fibre-detour", detours, "a wider table leaves more ways for beams",
			"%d of the signal paths found no way in air and go by fibre; the loss budget includes their couplings", len(detours))
	}
	if len(loose) > 0 {
		note("spool-room", loose, "keep those spools on a shelf above the table", "%d of the long fibres have no room for a spool within their reach", len(loose))
	}
	if len(inland) > 0 {
		note("port-access", inland, "reach them by periscope or fibre, whose loss is not in the budget",
			"%d of the inputs and outputs found no room at an edge of the table", len(inland))
	}
	if cut = slices.Compact(cut); len(cut) > 0 {
		note("source-sections", cut, "--max-block limits the size of a state",
			"%d of the ancilla sources have too many ports for one block and are drawn in sections; the paths between sections are not laid out", len(cut))
	}
	return found
}
