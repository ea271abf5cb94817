package station

import (
	"math"
	"math/cmplx"
	"slices"

	"benchgen/components"
	"benchgen/internal/diag"
	"benchgen/netlist"
)

// Optics carries amplitudes through a bench whose settings are held. Unlike the passes of a build, it takes the
// physical netlist with its loops and the parts of its sources: a pulse is followed from bin to bin.
type Optics struct {
	// Nodes are in the light's order within one bin.
	Nodes []Node
	Index map[string]int // by id
	// Reader is the input that each net leads to.
	Reader []Port
	// Ticks is how many bins a pulse takes to pass every delay once.
	Ticks int
}

// Node is a component with numbered nets.
type Node struct {
	*netlist.Component
	Entering, Leaving []int
	// Detection is the efficiency of an output's homodyne, and 1 for all else.
	Detection float64
}

// Port is an input or an output of a node, from 0.
type Port struct{ Node, Index int }

// Element is the state of a node.
type Element struct {
	// Angle is a splitter's or homodyne's theta, or a phase shifter's phi.
	Angle float64
	// Efficiency is that of the power. An output's includes its homodyne. A counter's is 1, as its law has the rest.
	Efficiency float64
	// Bar and Cross are the amplitudes that reach each port of a variable splitter when it should be dark, in quadrature with the wanted beam.
	Bar, Cross float64
	// Phase is added to all light that passes, where no lock holds it.
	Phase float64
}

// Light is a pulse that leaves a node's port in bin 0. That of a source then suffers the source's loss.
type Light struct {
	Port
	Amplitude complex128 // x + ip
}

func newOptics(flat *netlist.Netlist) (*Optics, error) {
	o := &Optics{Index: map[string]int{}}
	nets, list := map[string]int{}, flat.Clone().Components
	for _, c := range list {
		for _, name := range c.Out {
			nets[name] = len(nets)
		}
	}
	o.Reader = make([]Port, len(nets))
	// What leaves a delay of whole bins entered it in an earlier one, so it waits for nothing.
	lit := make([]bool, len(nets))
	for _, c := range list {
		if c.Bins > 0 {
			lit[nets[c.Out[0]]] = true
			o.Ticks += c.Bins
		}
	}
	for len(list) > 0 {
		var waiting []netlist.Component
		for _, c := range list {
			if slices.ContainsFunc(c.In, func(name string) bool { return !lit[nets[name]] }) {
				waiting = append(waiting, c)
				continue
			}
			node := Node{Component: &c, Detection: 1}
			for port, name := range c.In {
				node.Entering, o.Reader[nets[name]] = append(node.Entering, nets[name]), Port{len(o.Nodes), port}
			}
			for _, name := range c.Out {
				node.Leaving, lit[nets[name]] = append(node.Leaving, nets[name]), true
			}
			o.Index[c.ID], o.Nodes = len(o.Nodes), append(o.Nodes, node)
		}
		if len(waiting) == len(list) {
			return nil, diag.New("%s lies in a loop that has no delay", list[0].ID).Fix("undo the edit, or build the bench again")
		}
		list = waiting
	}
	return o, nil
}

// Designed returns the elements as the netlist has them, with no leaks, and 0 for every driven angle.
func (o *Optics) Designed() []Element {
	elements := make([]Element, len(o.Nodes))
	for i, node := range o.Nodes {
		elements[i] = Element{Angle: node.Theta + node.ThetaError + node.Phi, Efficiency: node.Efficiency * node.Detection}
		if node.Kind.Is(components.CountsPhotons) {
			elements[i].Efficiency = 1
		}
	}
	return elements
}

// Send returns the amplitude that each sink takes in, after its loss, in the bin tick. Other nodes have 0.
// At a homodyne it is turned by the angle, so that its imaginary part is the mean outcome.
func (o *Optics) Send(elements []Element, lights []Light, tick int) []complex128 {
	arrived, bins := make([]complex128, len(o.Nodes)), make([][]complex128, tick+1)
	for bin := range bins {
		bins[bin] = make([]complex128, len(o.Reader))
	}
	for _, light := range lights {
		node := &o.Nodes[light.Node]
		if len(node.Entering) == 0 {
			light.Amplitude *= complex(math.Sqrt(elements[light.Node].Efficiency), 0)
		}
		bins[0][node.Leaving[light.Index]] += light.Amplitude
	}
	for bin, on := range bins {
		for i := range o.Nodes {
			node, e := &o.Nodes[i], &elements[i]
			switch {
			case len(node.Entering) == 2:
				first, second := e.mix(on[node.Entering[0]], on[node.Entering[1]])
				on[node.Leaving[0]], on[node.Leaving[1]] = first, second
			case len(node.Entering) == 0:
			case len(node.Leaving) == 0:
				arrived[i] = e.pass(on[node.Entering[0]])
			case bin+node.Bins <= tick:
				bins[bin+node.Bins][node.Leaving[0]] += e.pass(on[node.Entering[0]])
			}
		}
	}
	return arrived
}

func (e *Element) pass(a complex128) complex128 {
	if a == 0 {
		return 0
	}
	return a * cmplx.Rect(math.Sqrt(e.Efficiency), e.Angle+e.Phase)
}

func (e *Element) mix(a, b complex128) (first, second complex128) {
	if a == 0 && b == 0 {
		return 0, 0
	}
	sin, cos := math.Sincos(e.Angle)
	bar := complex(cos*math.Sqrt(1-e.Cross*e.Cross), -sin*e.Bar)
	cross := complex(sin*math.Sqrt(1-e.Bar*e.Bar), cos*e.Cross)
	kept := cmplx.Rect(math.Sqrt(e.Efficiency), e.Phase)
	return kept * (bar*a - cmplx.Conj(cross)*b), kept * (cross*a + cmplx.Conj(bar)*b)
}

// WithRatio returns the angle of a fixed splitter in the same quadrant, where this share of the power changes port.
func WithRatio(angle, ratio float64) float64 {
	sin, cos := math.Sincos(angle)
	return math.Atan2(math.Copysign(math.Sqrt(ratio), sin), math.Copysign(math.Sqrt(1-ratio), cos))
}
