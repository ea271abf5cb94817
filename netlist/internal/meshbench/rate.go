package meshbench

import (
	"math"
	"math/cmplx"

	"benchgen/components"
	"benchgen/netlist"
	"benchgen/netlist/internal/beams"
)

// Rating compares the matrix B that lossy parts give with the matrix A that was asked for.
type Rating struct {
	// Infidelity is 1 - |tr A*B|^2 / (tr A*A tr B*B), which is 0 where all paths lose alike.
	Infidelity float64
	// Transmission is tr B*B / tr A*A.
	Transmission float64
}

// Rate follows every input through a mesh bench, with and without its losses. A zero matrix gets the zero Rating.
func Rate(n *netlist.Netlist) (Rating, error) {
	g, err := beams.New(n)
	if err != nil {
		return Rating{}, err
	}
	sweep, on := g.Sweep(func(k int) float64 { return g.Nodes[k].Angle() }), make([]beams.Field, len(g.Reader))
	var outputs []int
	for k := range g.Nodes {
		if v := &g.Nodes[k]; v.Effect == components.Delivers {
			outputs = append(outputs, v.Leaving[0])
		}
	}
	var asked, got float64
	var overlap complex128
	for k := range g.Nodes {
		v := &g.Nodes[k]
		if v.Effect != components.Admits {
			continue
		}
		sweep.Send(on, k, v.Leaving[0])
		for _, net := range outputs {
			a, b := on[net].Lossless, on[net].Actual*complex(math.Sqrt(v.Efficiency), 0)
			asked, got, overlap = asked+real(a*cmplx.Conj(a)), got+real(b*cmplx.Conj(b)), overlap+cmplx.Conj(a)*b
		}
	}
	if asked == 0 || got == 0 {
		return Rating{}, nil
	}
	return Rating{max(0, 1-real(overlap*cmplx.Conj(overlap))/asked/got), got / asked}, nil
}

// Unshifted counts the splitters that mix two lit beams, neither of which has passed a phase shifter since its last splitter.
// No setting corrects the phase of their leaks.
func Unshifted(n *netlist.Netlist) (count int, err error) {
	g, err := beams.New(n)
	if err != nil {
		return 0, err
	}
	lit, shifted := make([]bool, len(g.Reader)), make([]bool, len(g.Reader))
	for k := range g.Nodes {
		v := &g.Nodes[k]
		litInputs, afterShifter := 0, v.Effect == components.Rotates
		for _, net := range v.Entering {
			if lit[net] {
				litInputs++
			}
			afterShifter = afterShifter || shifted[net]
		}
		if litInputs == 2 && !afterShifter {
			count++
		}
		for _, net := range v.Leaving {
			lit[net], shifted[net] = litInputs > 0 || v.Effect == components.Admits, afterShifter && len(v.Entering) == 1
		}
	}
	return count, nil
}

// LeakyFidelity is the matrix fidelity to expect of a unitary mesh whose splitters all leak this share of the power, with
// unknown signs. To first order each puts twice that share of one mode's light in the wrong place. It is 0 for other meshes.
func LeakyFidelity(n *netlist.Netlist, leak float64) float64 {
	if n.CountOf(components.Admits) != n.Modes || n.CountOf(components.Absorbs) > 0 {
		return 0
	}
	return math.Exp(-2 * leak * float64(n.CountOf(components.MachZehnder)) / float64(n.Modes))
}
