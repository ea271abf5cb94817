package design

import (
	"benchgen/netlist/internal/ancillas"
	"benchgen/netlist/internal/circuit"
	"benchgen/netlist/internal/task"
)

// PlaceWithGates is Place for a circuit that has gates. Each has been designed alone, with no squeeze left behind, and keeps its states
// and couplings. As for a gate's own bench, a first layout finds the losses that the ancillas must match.
func PlaceWithGates(t *task.Task, opt Options, gates []*Design) (*Design, error) {
	m := newMaker(t, opt)
	first, err := m.unpinned().spliced(gates, nil)
	if err != nil {
		return nil, err
	}
	return m.spliced(gates, &first.losses)
}

// spliced lays the circuit out with its ancillas matched to some losses, or else to those of each gate alone.
func (m maker) spliced(gates []*Design, losses *ancillas.Losses) (*Design, error) {
	var blocks []circuit.Block
	var states []*ancillas.State
	row := 0
	for _, g := range gates {
		own, amplitudes := g.made, g.amplitudes()
		if losses != nil {
			share := ancillas.Losses{Efficiencies: losses.Efficiencies[row:][:len(amplitudes)]}
			if losses.Amplitudes != nil {
				share.Amplitudes = losses.Amplitudes[row:][:len(amplitudes)]
			}
			row += len(amplitudes)
			if own.supply.Real() {
				own.supply = own.supply.Clone()
			}
			if !own.supply.Real() || own.supply.Refit(share) {
				amplitudes = share.Amplitudes
			}
		}
		_, draft, p, err := own.drafted(g.Plan, own.lowering(amplitudes))
		if err != nil {
			return nil, err
		}
		own.supply.Attach(draft)
		blocks = append(blocks, circuit.Block{Draft: draft, Program: p})
		if own.supply != nil {
			states = append(states, own.supply.States...)
		}
	}
	draft, p, err := m.task.Circuit.Splice(blocks)
	if err != nil {
		return nil, err
	}
	d, err := m.realise(draft, p, m.layOut)
	if err == nil {
		d.States = states
	}
	return d, err
}

// amplitudes are those at which the ancillas are made.
func (d *Design) amplitudes() (list []float64) {
	for row := range d.Program.Rows() {
		list = append(list, row.Amplitude)
	}
	return list
}
