package result

import (
	"fmt"
	"math"
	"path"
	"strings"

	"benchgen/components"
	"benchgen/internal/ancilla/inline"
	"benchgen/internal/words"
	"benchgen/netlist"
)

// Origin says where an ancilla's state comes from.
func Origin(c *netlist.Component) string {
	switch {
	case c.Source != "":
		return "heralded by " + c.Source
	case c.State != "":
		return "no source is designed; the state is " + c.State
	}
	return "no source is designed; the state is assumed"
}

// MadeForGate reports whether a component emits a state with p = grad f(x). A state of the lab's own circuit has no f.
func MadeForGate(c *netlist.Component) bool {
	return c.Kind.Is(components.EmitsState) && (len(c.Terms) > 0 || c.State == "")
}

// SourceTable has a row for each component of each heralded source, in the order of its netlist.
func (b *Bench) SourceTable() Table {
	t := Table{
		ID: "source_parts", Title: "Heralded sources",
		Note: "A source's parts are numbered by it: SQ1 in the netlist of NG2 is SQ201. A phase is no part, but the set point of the next lock on its beam. " +
			"A counter's efficiency includes its filter and fibre. The pump follows from the catalogue's figures; calibrate each squeezer for the true one.",
		Columns: append(Named("Component", "Source", "In its netlist", "Kind", "In", "Out", "Setting"), Column{Name: "Pump", Unit: "mW"}, Column{Name: "Efficiency", Unit: "%"}),
	}
	for _, s := range inline.Sources(b.Netlist) {
		for i, own := range s.Uses[0].SourceNetlist.Components {
			t.Rows = append(t.Rows, []any{s.Netlist.Components[i].ID, s.ID, path.Base(s.Uses[0].Source) + ": " + own.ID, own.Kind.Info().Name,
				strings.Join(own.In, ", "), strings.Join(own.Out, ", "), setting(&own), UnlessZero(own.PumpMW), thousandths(100 * own.Efficiency)})
		}
	}
	return t
}

func setting(c *netlist.Component) string {
	const degrees = 180 / math.Pi
	switch c.Kind.Effect() {
	case components.EmitsSqueezed:
		return fmt.Sprintf("%.3f dB of squeezing, %.3f dB of antisqueezing", c.SqueezingDB, c.AntisqueezingDB)
	case components.Mixes:
		return fmt.Sprintf("theta = %.5g rad; %.4g %% changes port", c.Theta, 100*math.Pow(math.Sin(c.Theta), 2))
	case components.Rotates:
		return fmt.Sprintf("%.2f degrees", degrees*c.Phi)
	case components.Displaces:
		return fmt.Sprintf("dx = %.5g, dp = %.5g", c.Dx, c.Dp)
	case components.CountsPhotons:
		return "heralds on " + Herald(c)
	case components.Delivers:
		return fmt.Sprint("port ", c.Mode)
	}
	return ""
}

// Herald says what a counter must show.
func Herald(c *netlist.Component) string {
	switch {
	case !c.Click:
		return words.Counted(c.Photons, "photon")
	case c.Photons == 0:
		return "no click"
	}
	return "a click"
}

// SourceArm is the way from a heralded source's squeezers to one of its outputs or counters.
// Its loss is already in the source's state, and in no Path.
type SourceArm struct {
	Source  string          `stored:"Source"`
	End     string          `stored:"End"`
	Kind    components.Kind `stored:"Kind"` // output or counter
	Typical Loss            `stored:"Typical"`
	Worst   Loss            `stored:"Worst"`
	Last    Loss            `stored:"Last"` // the part of it that the end itself causes
}

// Name is signal or herald.
func (a SourceArm) Name() string {
	if a.Kind.Is(components.Delivers) {
		return "signal"
	}
	return "herald"
}

// SourceTable has a row for each of SourceArms.
func (b *Budget) SourceTable() Table {
	t := Table{
		Title: "Loss in sources",
		Note: "From a source's squeezers, whose own loss is counted, to each of its outputs and counters. The source's state already has this loss. " +
			"The source's row under Loss by component is what the table adds.",
		Columns: append(Named("Component", "Arm", "Ends at"), Column{Name: "Typical", Unit: "dB"}, Column{Name: "Typical", Unit: "%"},
			Column{Name: "Worst", Unit: "dB"}, Column{Name: "Worst", Unit: "%"}, Column{Name: "Filter, fibre and counter", Unit: "dB"}),
	}
	for _, a := range b.SourceArms {
		t.Rows = append(t.Rows, []any{a.Source, a.Name(), a.End, a.Typical.DB(), a.Typical.Percent(), a.Worst.DB(), a.Worst.Percent(), UnlessZero(a.Last.DB())})
	}
	return t
}
