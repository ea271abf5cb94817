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
