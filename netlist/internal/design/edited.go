package design

import (
	"slices"

	"benchgen/internal/diag"
	"benchgen/internal/result"
	"benchgen/netlist/internal/circuit"
	"benchgen/netlist/internal/gains"
)

// Edited returns the sealed design with the user's edit. It keeps the states, the controller's formulas and as much of
// the table as it can, and matches the gains to the new losses.
func (d *Design) Edited(e *circuit.Edit) (*Design, error) {
	if d.Unrolled != nil {
		return nil, diag.New("a loop bench cannot take an edit").At(e.File, 0).Fix("leave out the arch")
	}
	beyondLoss := func(p circuit.Part) bool { return len(p.Settings) != 1 || p.Settings["efficiency"] == nil }
	if d.Plan != nil && d.Program.Windowed() && (len(e.Added)+len(e.Removed) > 0 || slices.ContainsFunc(e.Changed, beyondLoss)) {
		return nil, diag.New("a post-selected gate is rated by the form of its bench, so only its components' efficiencies can be edited").At(e.File, 0).
			Fix("enter a tap as a lower efficiency of the component behind it")
	}
	draft, p, err := e.Apply(d.Netlist, d.Program)
	if err != nil {
		return nil, err
	}
	m := d.made
	m.supply, m.Tuning.Pump, m.allowance = nil, 0, new(*m.allowance)
	if m.Board.Earlier == nil || m.Board.Site == nil { // the layout that pins refer to also has the parts that the edit adds
		m.Board.Earlier = &result.Earlier{MarginMM: m.Board.MarginMM, Parts: d.Layout.Parts, Beams: d.Layout.Beams}
	}
	edited, err := m.realise(draft, p, m.layOut)
	if err != nil {
		return nil, err
	}
	if m.Feedforward != Blind {
		edited.Program = gains.Trimmed(edited.Program, d.Program.Trim)
	}
	edited.Plan, edited.States, edited.AssumedBecause, edited.Target.Edited = d.Plan, d.States, d.AssumedBecause, true
	return edited, edited.Seal()
}
