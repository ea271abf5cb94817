package compile

import (
	"cmp"
	"slices"

	"benchgen/internal/diag"
	"benchgen/internal/limits"
	"benchgen/internal/result"
	"benchgen/netlist/internal/assess"
	"benchgen/netlist/results"
)

// States are the density matrices of the ancillas that one shot uses. An assumed ancilla has none.
func (b *Bench) States() (states []results.State) {
	flow := result.Of(b).Flow()
	for i := range flow.Components {
		c := &flow.Components[i]
		if c.Density == nil {
			continue
		}
		s, size := results.State{ID: c.ID, File: c.State, Modes: c.Density.Modes, Cutoff: c.Density.Cutoff, XScale: slices.Clone(c.XScale)}, 1
		for range s.Modes {
			size *= s.Cutoff
		}
		for row := range slices.Chunk(c.Density.Elements, size) {
			re, im := make([]float64, size), make([]float64, size)
			for k, element := range row {
				re[k], im[k] = real(element), imag(element)
			}
			s.Real, s.Imag = append(s.Real, re), append(s.Imag, im)
		}
		states = append(states, s)
	}
	return states
}

// WignerOptions may be left zero.
type WignerOptions struct {
	Of     string  // "output" by default; "ideal" for the gate's ideal output; or an ancilla's id
	Mode   int     // from 1; the first by default
	Points int     // along each side of the grid; 61 by default
	Reach  float64 // the greatest x and p; by default enough to hold the state
	// The rest is for the output, and as in SimulateOptions, but for 4,000 shots by default.
	Input []string
	Shots int
	Seed  uint64
}

// Wigner gives one mode's Wigner function on a grid. The output and the ideal output share their grid if they share their other options.
func (b *Bench) Wigner(opt WignerOptions) (*results.Wigner, error) {
	const defaultPoints, defaultShots = 61, 4000
	grid := assess.GridOptions{Mode: cmp.Or(opt.Mode, 1) - 1, Points: cmp.Or(opt.Points, defaultPoints), Reach: opt.Reach, Shots: cmp.Or(opt.Shots, defaultShots), Seed: opt.Seed}
	switch {
	case grid.Points < 2 || grid.Points > limits.WignerPoints:
		return nil, diag.New("a grid cannot have %d points along a side", grid.Points).Fix("give from 2 to %d", limits.WignerPoints)
	case !(grid.Reach >= 0 && grid.Reach <= limits.WignerReach):
		return nil, diag.New("a grid cannot reach to %g", grid.Reach).Fix("give a positive number up to %d", limits.WignerReach)
	case grid.Shots < 2 || grid.Shots > limits.Shots:
		return nil, diag.New("%d shots cannot be simulated", grid.Shots).Fix("give from 2 to %d", limits.Shots)
	}
	if err := b.verified("simulated"); err != nil {
		return nil, err
	}
	bench := b.simulated()
	modes, _ := b.target.Size()
	var err error
	if bench.Input, err = assess.ReadInput(opt.Input, modes); err != nil {
		return nil, err
	}
	lab, err := b.lab(bench, nil)
	if err != nil {
		return nil, err
	}
	w, err := assess.Wigner(lab.Design, cmp.Or(opt.Of, assess.OfOutput), grid)
	return w, diag.Place(err, b.dir, 0)
}
