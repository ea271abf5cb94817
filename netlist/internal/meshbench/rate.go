package meshbench

import (
	"math"
	"math/cmplx"

	"benchgen/components"
	"benchgen/netlist"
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
	order, err := n.Order()
	if err != nil {
		return Rating{}, err
	}
	// A beam holds its amplitude from each input without loss, and then from each input with loss.
	beams := map[string][]complex128{}
	var asked, got float64
	var overlap complex128
	for _, i := range order {
		c := &n.Components[i]
		var ports [2][]complex128
		for port, net := range c.In {
			ports[port] = beams[net]
			delete(beams, net)
		}
		if len(c.In) == 0 {
			ports[0] = make([]complex128, 2*n.Modes)
		}
		act(c, ports[0], ports[1])
		for port, net := range c.Out {
			beams[net] = ports[port]
		}
		if c.Kind != components.Output {
			continue
		}
		for j, a := range ports[0][:n.Modes] {
			b := ports[0][n.Modes+j]
			asked, got, overlap = asked+real(a*cmplx.Conj(a)), got+real(b*cmplx.Conj(b)), overlap+cmplx.Conj(a)*b
		}
	}
	if asked == 0 || got == 0 {
		return Rating{}, nil
	}
	return Rating{max(0, 1-real(overlap*cmplx.Conj(overlap))/asked/got), got / asked}, nil
}

func act(c *netlist.Component, first, second []complex128) {
	modes := len(first) / 2
	switch c.Kind {
	case components.Input:
		first[c.Mode-1], first[modes+c.Mode-1] = 1, 1
	case components.Phase:
		multiply(first, cmplx.Rect(1, c.Phi))
	case components.VBS:
		sin, cos := complex(math.Sin(c.Theta), 0), complex(math.Cos(c.Theta), 0)
		for j, a := range first {
			first[j], second[j] = cos*a-sin*second[j], sin*a+cos*second[j]
		}
		multiply(second[modes:], complex(math.Sqrt(c.Efficiency), 0))
	}
	multiply(first[modes:], complex(math.Sqrt(c.Efficiency), 0))
}

func multiply(beam []complex128, by complex128) {
	for j := range beam {
		beam[j] *= by
	}
}
