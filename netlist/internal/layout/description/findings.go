package description

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/spatial/r2"

	"benchgen/internal/result"
)

// Findings tell the user what the layout asks of them, and where it had to give way.
func (d *Description) Findings() []result.Finding {
	var found []result.Finding
	note := func(rule string, ids []string, remedy, format string, args ...any) {
		found = append(found, result.Finding{Severity: result.Note, Rule: rule, Components: ids, Message: fmt.Sprintf(format, args...), Remedy: remedy})
	}
	l := d.layout
	if l.Board.Rows() > 1 {
		found = append(found, d.roomFinding())
	} else if l.TableCount > 1 {
		remedy := "give a larger table under [table], or try --arch loop"
		if d.Looped() {
			remedy = "give a larger table under [table], or try --delay-medium fibre"
		}
		note("table-count", nil, remedy, "the bench is %.1f m long on a width of %g m, so it takes %d tables joined end to end",
			math.Ceil(l.UsedMM/100)/10, l.Board.WidthMM/1000, l.TableCount)
	}
	if d.Looped() {
		lag := 0.0
		for _, v := range d.Nodes {
			if len(v.Driven) > 0 {
				lag = max(lag, d.ArrivalNS(v))
			}
		}
		if lag > 0 {
			note("drive-lag", nil, "add no delay of your own: light_ns in schedule.csv, the exported waveforms and programs, and the latency all include it; "+
				"only the column time_ns is the bare tick",
				"along the table, light reaches the driven devices up to %.1f ns after its tick", lag)
		}
	}
	var detours, loose, cut, inland, strained []string
	for i, link := range d.Signals {
		if link.Path.Detour {
			detours = append(detours, l.Beams[i].Component)
		}
		if link.Path.InFibre() && link.Inner() && len(link.Delays) == 0 {
			strained = append(strained, link.To.SourceID())
		}
		if link.Path.Spool == nil && d.NeedsSpool(link) {
			loose = append(loose, l.Beams[i].Component)
		}
	}
	for _, v := range d.Nodes {
		if v.Label != v.ID {
			cut = append(cut, v.ID)
		}
		if d.AwayFromEdge(v, v.Part.Pose, v.Part.Corner) {
			inland = append(inland, v.ID)
		}
	}
	if len(detours) > 0 {
		note("fibre-detour", detours, d.detourRemedy(),
			"%d of the signal paths found no way in air and go by fibre; the loss budget includes their couplings", len(detours))
		found[len(found)-1].Severity = result.Warning
	}
	slices.Sort(strained)
	if len(strained) > 0 {
		note("source-fibre", slices.Compact(strained), "a wider table leaves more ways for beams, but does not help a delay that is too long for a cell",
			"%d of the paths within heralded sources go by fibre, whose loss their states and probabilities leave out", len(strained))
		found[len(found)-1].Severity, found[len(found)-1].WithholdsYes = result.Warning, true
	}
	if len(loose) > 0 {
		note("spool-room", loose, "keep those spools on a shelf above the table", "%d of the long fibres have no room for a spool within their reach", len(loose))
	}
	if len(inland) > 0 {
		note("port-access", inland, "reach them by periscope or fibre, whose loss is not in the budget",
			"%d of the inputs and outputs found no room at an edge of the table", len(inland))
	}
	cut = slices.Compact(cut)
	if len(cut) > 0 {
		note("source-sections", cut, "--max-block limits the size of a state",
			"%d of the ancilla sources have too many ports for one block and are drawn in sections; the paths between sections are not laid out", len(cut))
	}
	var unchecked []string
	for _, c := range d.Checks {
		if c.Part == nil {
			unchecked = append(unchecked, c.Output.ID)
		}
	}
	if len(unchecked) > 0 {
		note("check-room", unchecked, "check those on a table of their own", "%d of the outputs have no room for a homodyne to check them", len(unchecked))
	}
	return slices.Concat(found, d.opticalFindings(), d.armFindings(), d.keptFindings(), d.pinFindings(), d.marginFindings(), d.lockFindings())
}

// roomFinding says what several rows of tables ask of a lab, and when no lab should try.
func (d *Description) roomFinding() result.Finding {
	const mostFloorM2 = 140 // about 24 tables of the usual size
	l := d.layout
	room := l.Board.Top(l.TableCount).Max
	f := result.Finding{
		Severity: result.Note, Rule: "table-count", Remedy: "a wider table needs fewer aisles, but nobody reaches further than 0.75 m in from its edge",
		Message: fmt.Sprintf("the bench takes %d tables in %d rows, on %.1f m by %.1f m of floor; beams cross the aisles of %g m between the rows, "+
			"so they need tubes there, and all tables one rigid frame, neither of which is in the parts list", l.TableCount, l.Board.Rows(), room.Y/1000, room.X/1000, l.Board.AisleMM/1000),
	}
	if room.X/1000*room.Y/1000 > mostFloorM2 {
		f.Severity, f.Remedy = result.Warning, "few labs have such a room: try --arch loop, which uses the same few parts again and again"
		if len(d.Detectors) == 0 {
			f.Remedy = "few labs have such a room: a mesh of this size is better made as a photonic chip, with the angles and phases in netlist.toml"
		}
	}
	return f
}

func (d *Description) detourRemedy() string {
	if d.HasPins() && d.Crowded() && !d.Looped() {
		return "leave out the pins: the bench can then take its regular pattern, in which every beam has a way"
	}
	return "a wider table leaves more ways for beams, but does not help a delay that is too long for a cell"
}

// marginFindings name the parts that are pinned so near an edge that the margin has moved them.
func (d *Description) marginFindings() []result.Finding {
	margin := d.Board.MarginMM
	if !d.HasPins() || margin == 0 {
		return nil
	}
	var moved []string
	for _, pin := range d.Pins {
		top, half := d.Board.Top(d.Board.Table(pin.At)), r2.Scale(0.5, pin.Footprint.Size())
		room := min(pin.At.X-half.X-top.Min.X, top.Max.X-pin.At.X-half.X, pin.At.Y-half.Y-top.Min.Y, top.Max.Y-pin.At.Y-half.Y)
		if room < margin-d.CellMM/2 {
			moved = append(moved, pin.Label)
		}
	}
	if moved == nil {
		return nil
	}
	return []result.Finding{{
		Severity: result.Note, Rule: "pin-margin", Components: moved,
		Message: fmt.Sprintf("%s had to move in from the pin, out of the table's margin of %g mm", strings.Join(moved, ", "), margin),
		Remedy:  `layout.toml has the place; margin = "0 mm" under [table] lets a part stand at the very edge`,
	}}
}
