// Package meshfit finds a mesh's faults from the powers at its outputs, and the settings that make up for them.
//
// A fit of the whole mesh has false minima, so it starts from rough values: each splitter is first swept on a route of its
// own, and each phase shifter within the smallest interferometer that holds it. docs/reference/mesh-calibration.md has the method.
package meshfit

import (
	"math"

	"benchgen/components"
	"benchgen/internal/hardware/station"
)

// Device is a variable splitter or a phase shifter. Its settings are in radians by its present calibration, which may be far off.
type Device struct {
	Node      int
	Splits    bool
	Design    float64
	Low, High float64 // the settings that can be reached
}

// none stands for a splitter where a beam starts or ends at something else.
const none = -1

// beam runs from one splitter or source to the next splitter or sink.
type beam struct {
	from, fromPort, to, toPort int
	shifters                   []int // devices
	// gain is the logarithm of the design's amplitude, with the loss of the splitter that it leaves. fixed is a phase that nothing drives.
	gain, fixed float64
	// lit is set if an input can reach it, and seen if it can reach an output.
	lit, seen bool
	// input and output number the terminal at either end, or are none.
	input, output int
}

type splitter struct {
	device  int
	in, out [2]int // beams
}

// Mesh is a bench that only mixes its inputs.
type Mesh struct {
	Devices []Device
	// Inputs and Outputs are nodes.
	Inputs, Outputs []int

	splitters         []splitter // in the light's order
	beams             []beam
	entering, leaving []int // the beams of the inputs and of the outputs
}

// New returns nil for a bench that is no such mesh. reach gives the range of a node's settings, and whether it has a drive.
func New(o *station.Optics, reach func(node int) (low, high float64, driven bool)) *Mesh {
	if o.Ticks > 0 {
		return nil
	}
	m, on, designed := &Mesh{}, make([]int, len(o.Reader)), o.Designed()
	for i, node := range o.Nodes {
		low, high, driven := reach(i)
		if driven {
			m.Devices = append(m.Devices, Device{i, node.Kind.Is(components.MachZehnder), node.Theta + node.Phi, low, high})
		}
		switch kind := node.Kind; {
		case len(node.Driven) > 0:
			return nil
		case kind.Is(components.MachZehnder) && driven:
			m.addSplitter(&node, on, designed[i])
		case kind.Is(components.Admits), kind == components.Vacuum:
			on[node.Leaving[0]] = m.addBeam(none, 0, designed[i])
			if kind.Is(components.Admits) {
				b := &m.beams[on[node.Leaving[0]]]
				b.lit, b.input = true, len(m.Inputs)
				m.Inputs, m.entering = append(m.Inputs, i), append(m.entering, on[node.Leaving[0]])
			}
		case kind.Is(components.Transmits), kind.Is(components.Rotates):
			on[node.Leaving[0]] = on[node.Entering[0]]
			m.beams[on[node.Entering[0]]].pass(designed[i], driven, len(m.Devices)-1)
		case kind.Is(components.Delivers) && !driven:
			b := &m.beams[on[node.Entering[0]]]
			b.pass(designed[i], false, 0)
			b.seen, b.output = true, len(m.Outputs)
			m.Outputs, m.leaving = append(m.Outputs, i), append(m.leaving, on[node.Entering[0]])
		case !kind.Is(components.Absorbs):
			return nil
		}
	}
	for k := len(m.splitters) - 1; k >= 0; k-- {
		s := m.splitters[k]
		seen := m.beams[s.out[0]].seen || m.beams[s.out[1]].seen
		m.beams[s.in[0]].seen, m.beams[s.in[1]].seen = seen, seen
	}
	if len(m.Devices) == 0 || len(m.Inputs) == 0 || len(m.Outputs) == 0 {
		return nil
	}
	return m
}

func (m *Mesh) addBeam(from, port int, e station.Element) int {
	m.beams = append(m.beams, beam{from: from, fromPort: port, to: none, input: none, output: none, gain: math.Log(e.Efficiency) / 2})
	return len(m.beams) - 1
}

func (b *beam) pass(e station.Element, driven bool, device int) {
	b.gain += math.Log(e.Efficiency) / 2
	if driven {
		b.shifters = append(b.shifters, device)
	} else {
		b.fixed += e.Angle
	}
}

func (m *Mesh) addSplitter(node *station.Node, on []int, e station.Element) {
	s, lit := splitter{device: len(m.Devices) - 1}, false
	for port, net := range node.Entering {
		b := &m.beams[on[net]]
		s.in[port], b.to, b.toPort, lit = on[net], len(m.splitters), port, lit || b.lit
	}
	for port, net := range node.Leaving {
		s.out[port] = m.addBeam(len(m.splitters), port, e)
		on[net], m.beams[s.out[port]].lit = s.out[port], lit
	}
	m.splitters = append(m.splitters, s)
}

// Entering lists a splitter's two beams, by its device.
func (m *Mesh) Entering() map[int][2]int {
	beams := map[int][2]int{}
	for _, s := range m.splitters {
		beams[s.device] = s.in
	}
	return beams
}

func (d Device) clamp(setting float64) float64 { return max(d.Low, min(d.High, setting)) }

// window returns settings that lie evenly within a width, as nearly about a centre as the range allows.
func (d Device) window(centre, width float64, count int) []float64 {
	width = min(width, d.High-d.Low)
	start := max(d.Low, min(d.High-width, centre-width/2))
	settings := make([]float64, count)
	for i := range settings {
		settings[i] = start + width*float64(i)/float64(count-1)
	}
	return settings
}
