package meshbench

import (
	"cmp"
	"math"
	"slices"

	"benchgen/components"
	"benchgen/netlist"
	"benchgen/optics/mesh"
)

// The roles of a mesh bench's components.
const (
	RoleMesh       netlist.Role = "mesh"
	RoleAttenuator netlist.Role = "attenuator"
)

// element is a phase on beam a, followed by a splitter between a and b unless they are the same.
type element struct {
	a, b       int
	phi, theta float64
	role       netlist.Role
	column     int
	// shifted elements have a phase shifter, even where phi is 0.
	shifted bool
}

// diagram is a network as elements on numbered beams. The first beams are the inputs; the others start as vacuum.
type diagram struct {
	inputs, beams int
	outputs       []int // the beam of each
	elements      []element
	everyShifter  bool
}

// Wire returns the untimed netlist of a network, and the most splitters that light passes.
func Wire(n *mesh.Network) (bench *netlist.Netlist, depth int) { return draw(n, false).wire() }

// WireShifted is Wire with a phase shifter before every splitter and at every output, so that a calibration can correct their phases.
func WireShifted(n *mesh.Network) (bench *netlist.Netlist, depth int) { return draw(n, true).wire() }

func (d *diagram) wire() (bench *netlist.Netlist, depth int) {
	d.prune()
	depth = d.arrange()
	return d.netlist(), depth
}

func draw(n *mesh.Network, everyShifter bool) *diagram {
	d := &diagram{inputs: len(n.In.Phases), everyShifter: everyShifter}
	var in []int
	for range d.inputs {
		in = append(in, d.newBeam())
	}
	d.add(n.In, in, false)
	for k := range n.Out.Phases {
		if k >= len(n.Amplitudes) || n.Amplitudes[k] == 0 {
			d.outputs = append(d.outputs, d.newBeam())
			continue
		}
		d.outputs = append(d.outputs, k)
		if n.Amplitudes[k] < 1 {
			d.elements = append(d.elements, element{a: k, b: d.newBeam(), theta: math.Acos(n.Amplitudes[k]), role: RoleAttenuator})
		}
	}
	d.add(n.Out, d.outputs, everyShifter)
	return d
}

func (d *diagram) newBeam() int {
	d.beams++
	return d.beams - 1
}

func (d *diagram) add(m *mesh.Mesh, beams []int, everyOutput bool) {
	for _, s := range m.Splitters {
		d.elements = append(d.elements, element{a: beams[s.Mode], b: beams[s.Mode+1], phi: s.Phi, theta: s.Theta, role: RoleMesh, shifted: s.Phi != 0 || d.everyShifter})
	}
	for k, phi := range m.Phases {
		if phi != 0 || everyOutput {
			d.elements = append(d.elements, element{a: beams[k], b: beams[k], phi: phi, role: RoleMesh, shifted: true})
		}
	}
}

// prune removes what acts on vacuum alone, or on light that is all dumped.
func (d *diagram) prune() {
	lit, wanted := make([]bool, d.beams), make([]bool, d.beams)
	for beam := range d.inputs {
		lit[beam] = true
	}
	for _, beam := range d.outputs {
		wanted[beam] = true
	}
	// Forwards from the inputs, then backwards from the outputs.
	for pass, reached := range [][]bool{lit, wanted} {
		kept := d.elements[:0]
		for _, e := range d.elements {
			if pass == 0 && !lit[e.a] {
				e.shifted = false
			}
			if reached[e.a] || reached[e.b] {
				reached[e.a], reached[e.b] = true, true
				kept = append(kept, e)
			}
		}
		slices.Reverse(kept)
		d.elements = kept
	}
}

// arrange orders the elements by column, so that ids count along the mesh as it is drawn, and returns the depth.
func (d *diagram) arrange() (depth int) {
	reached := make([]int, d.beams)
	for i := range d.elements {
		e := &d.elements[i]
		e.column = math.MaxInt
		if e.a != e.b {
			e.column = max(reached[e.a], reached[e.b]) + 1
			reached[e.a], reached[e.b], depth = e.column, e.column, max(depth, e.column)
		}
	}
	slices.SortStableFunc(d.elements, func(x, y element) int { return cmp.Or(cmp.Compare(x.column, y.column), x.a-y.a) })
	return depth
}

func (d *diagram) netlist() *netlist.Netlist {
	var b netlist.Builder
	nets := make([]string, d.beams)
	for k := range d.inputs {
		b.Add(netlist.Component{Kind: components.Input, Role: netlist.RoleTerminal, Mode: k + 1}, &nets[k])
	}
	net := func(beam int, role netlist.Role) *string {
		if nets[beam] == "" {
			b.Add(netlist.Component{Kind: components.Vacuum, Role: role}, &nets[beam])
		}
		return &nets[beam]
	}
	dumpRoles := slices.Repeat([]netlist.Role{RoleMesh}, d.beams)
	for _, e := range d.elements {
		if e.shifted {
			b.Add(netlist.Component{Kind: components.Phase, Role: e.role, Phi: e.phi}, net(e.a, e.role))
		}
		if e.a != e.b {
			b.Add(netlist.Component{Kind: components.VBS, Role: e.role, Theta: e.theta}, net(e.a, e.role), net(e.b, e.role))
			dumpRoles[e.b] = e.role
		}
	}
	for k, beam := range d.outputs {
		b.Add(netlist.Component{Kind: components.Output, Role: netlist.RoleTerminal, Mode: k + 1}, net(beam, RoleMesh))
		nets[beam] = ""
	}
	for beam := range nets {
		if nets[beam] != "" {
			b.Add(netlist.Component{Kind: components.Dump, Role: dumpRoles[beam]}, &nets[beam])
		}
	}
	b.Netlist.Modes, b.Netlist.XGain = max(d.inputs, len(d.outputs)), 1
	return &b.Netlist
}
