// Package beams carries amplitudes through a netlist, for every pass that asks where light goes and how much arrives.
package beams

import (
	"math"
	"math/cmplx"

	"benchgen/components"
	"benchgen/netlist"
)

// A fixed splitter that sends less than this share of the power one way sends none: the rest is rounding.
const closed = 1e-24

// Graph is a netlist in the light's order, with numbered nets.
type Graph struct {
	Nodes  []Node
	Reader []Port // of each net
}

// Port is an input of a node.
type Port struct{ Node, Index int }

// Node is a component. A sink has a leaving net too, which holds the light that it took in.
type Node struct {
	*netlist.Component
	Entering, Leaving []int
	Effect            components.Effect
	Variable          bool    // a splitter whose angle changes from shot to shot
	Cross             float64 // the share of the power that changes port, where that is fixed
}

// New numbers the nets of a checked netlist. It fails where there is a cycle.
func New(n *netlist.Netlist) (*Graph, error) {
	order, err := n.Order()
	if err != nil {
		return nil, err
	}
	g := &Graph{Nodes: make([]Node, len(order))}
	nets := make(map[string]int, 2*len(order))
	for k, i := range order {
		c := &n.Components[i]
		v := Node{Component: c, Effect: c.Kind.Effect()}
		for p, name := range c.In {
			v.Entering = append(v.Entering, nets[name])
			g.Reader[nets[name]] = Port{k, p}
		}
		for p := range max(1, len(c.Out)) {
			if p < len(c.Out) {
				nets[c.Out[p]] = len(g.Reader)
			}
			v.Leaving = append(v.Leaving, len(g.Reader))
			g.Reader = append(g.Reader, Port{Node: -1})
		}
		if v.Effect == components.Mixes {
			v.Variable, v.Cross = len(c.Driven) > 0, Crossing(c.Theta)
		}
		g.Nodes[k] = v
	}
	return g, nil
}

// Crossing is the share of the power that a splitter moves to the other port.
func Crossing(theta float64) float64 {
	sin, cos := math.Sincos(theta)
	switch {
	case sin*sin < closed:
		return 0
	case cos*cos < closed:
		return 1
	}
	return sin * sin
}

// Share is the part of the power on port in that leaves by port out.
func Share(cross float64, in, out int) float64 {
	if in == out {
		return 1 - cross
	}
	return cross
}

// Open reports whether light can ever pass from one port to another.
func (v *Node) Open(in, out int) bool { return v.Variable || Share(v.Cross, in, out) > 0 }

// Emits reports whether the node is a source of light; vacuum is none.
func (v *Node) Emits() bool { return len(v.Entering) == 0 && v.Effect != components.EmitsVacuum }

// Angle is that by which the node mixes or rotates, where that is fixed.
func (v *Node) Angle() float64 {
	switch v.Effect {
	case components.Mixes:
		return v.Theta
	case components.Rotates:
		return v.Phi
	}
	return 0
}

// Field is a beam's amplitude, and what that would be on a bench without loss.
type Field struct{ Actual, Lossless complex128 }

// Sweep is a graph with its angles set, packed tightly since each beam of a mesh passes through all of it.
type Sweep []passage

type passage struct {
	turn        complex128 // for a splitter, its cosine and sine
	left        float64    // of the amplitude
	in          [2]int32
	out, inputs int32 // the leaving nets are consecutive
}

// Sweep takes each node's angle from a function.
func (g *Graph) Sweep(angle func(node int) float64) Sweep {
	sweep := make(Sweep, len(g.Nodes))
	for k := range g.Nodes {
		v := &g.Nodes[k]
		p := passage{turn: cmplx.Rect(1, angle(k)), left: math.Sqrt(v.Efficiency), out: int32(v.Leaving[0]), inputs: int32(len(v.Entering))}
		for port, net := range v.Entering {
			p.in[port] = int32(net)
		}
		if p.inputs == 2 && !v.Open(0, 0) {
			p.turn = complex(0, imag(p.turn))
		} else if p.inputs == 2 && !v.Open(0, 1) {
			p.turn = complex(real(p.turn), 0)
		}
		sweep[k] = p
	}
	return sweep
}

// Send fills on with what becomes, on each net, of unit amplitude on one net that leaves the node from.
func (s Sweep) Send(on []Field, from, net int) {
	clear(on)
	on[net] = Field{1, 1}
	for k := from + 1; k < len(s); k++ {
		switch p := &s[k]; p.inputs {
		case 1:
			f := on[p.in[0]]
			on[p.out] = Field{scaled(p.left, p.turn) * f.Actual, p.turn * f.Lossless}
		case 2:
			cos, sin, a, b := real(p.turn), imag(p.turn), on[p.in[0]], on[p.in[1]]
			on[p.out] = Field{scaled(p.left, scaled(cos, a.Actual)-scaled(sin, b.Actual)), scaled(cos, a.Lossless) - scaled(sin, b.Lossless)}
			on[p.out+1] = Field{scaled(p.left, scaled(sin, a.Actual)+scaled(cos, b.Actual)), scaled(sin, a.Lossless) + scaled(cos, b.Lossless)}
		}
	}
}

func scaled(factor float64, a complex128) complex128 { return complex(factor*real(a), factor*imag(a)) }
