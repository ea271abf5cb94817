package locks

import (
	"cmp"
	"math"
	"math/cmplx"
	"slices"
	"strconv"

	"benchgen/components"
	"benchgen/internal/ancilla/inline"
	"benchgen/internal/hardware/parts"
	"benchgen/internal/result"
	"benchgen/netlist"
)

// Driven splitters rest where both outputs have light and depend on the arms' phase.
const parkedDeg = 30

// In a loop they rest nearer the crossed state, which keeps the loop from being a sharp cavity. The later angles serve where the first leaves a lock too noisy.
var restsInLoopsDeg = []float64{60, 50, 70, 40}

// wire is a beam from one element to the next, with its delays.
type wire struct {
	from, to *element // nil at a displacement's own beam and dump
	origin   result.LockPoint
	inlet    Inlet
	arm      bool // within a Mach-Zehnder
	gain     complex128
	delayNS  float64  // the whole bins; all other lengths are matched
	mirrors  []string // that have no piezo

	lit, used bool // light reaches it; it reaches something other than a dump
	walk      *element
	step      int // the last step of acquisition upstream
	dominant  int // the probe that is brightest in it, from 1

	*probeLight // once the probes are on
}

// probeLight is the probes' light where a wire starts, and its derivative by one phase.
type probeLight struct{ field, response spectrum }

// element is a component other than a delay, or one of the two couplers of a Mach-Zehnder.
type element struct {
	*netlist.Component
	effect  components.Effect
	in, out []*wire
	matrix  [2][2]complex128 // by output and input
	phases  []*phase
	// probedPort is set for an open port that has a probe.
	probedPort bool

	reached *wire // the input by which light first gets here
	watched *site // in a Mach-Zehnder's arm
	depth   int   // the most Mach-Zehnders on any way up to here

	visit, low int // for finding loops
	group      int // from 1
}

// graph is a bench as its probes see it.
type graph struct {
	elements []*element
	aids     Aids
	restDeg  float64
	parked   []result.Parking
	tuned    bool // it has a Mach-Zehnder that is set once
	cavities bool // its squeezers are
}

type outlet struct {
	component string
	port      int
}

// sourceTurns finds what the phases within heralded sources, which are no parts, do to the light that leaves each part.
func sourceTurns(n *netlist.Netlist) map[outlet]float64 {
	turns := map[outlet]float64{}
	for _, s := range inline.Sources(n) {
		next := map[string]*netlist.Component{}
		for i := range s.Netlist.Components {
			if c := &s.Netlist.Components[i]; !inline.Built(c) && len(c.Out) > 0 {
				next[c.In[0]] = c
			}
		}
		for _, part := range s.Netlist.Components {
			for port, net := range part.Out {
				for c := next[net]; c != nil; c = next[c.Out[0]] {
					turns[outlet{part.ID, port}] += c.Phi
				}
			}
		}
	}
	return turns
}

func newGraph(flat *netlist.Netlist, turns map[outlet]float64, h *parts.Hardware, aids Aids, restInLoopsDeg float64) *graph {
	g := &graph{cavities: h.Catalogue.Part(parts.Squeezer).Has(parts.Threshold), aids: aids, restDeg: parkedDeg}
	if flat.TickNS > 0 {
		g.restDeg = restInLoopsDeg
	}
	delays, ends := map[string]*netlist.Component{}, make(map[string]*wire, len(flat.Components))
	for i := range flat.Components {
		if c := &flat.Components[i]; c.Kind.Effect() == components.Transmits {
			delays[c.In[0]] = c
		}
	}
	var entries []*element
	for i := range flat.Components {
		c := &flat.Components[i]
		if c.Kind.Effect() == components.Transmits {
			continue
		}
		first, last := g.add(c)
		entries = append(entries, first)
		for port, net := range c.Out {
			w := &wire{from: last, origin: point(c.ID, "out", port), gain: cmplx.Rect(1, turns[outlet{c.ID, port}])}
			for d := delays[net]; d != nil; d = delays[net] {
				w.gain, w.delayNS, net = w.gain*amplitude(d.Efficiency), w.delayNS+float64(d.Bins)*flat.TickNS, d.Out[0]
			}
			last.out, ends[net] = append(last.out, w), w
		}
	}
	for _, e := range entries {
		for port, net := range e.In {
			w := ends[net]
			w.to, w.inlet, e.in = e, Inlet{e.ID, port}, append(e.in, w)
		}
		if e.effect == components.Displaces {
			e.in = append(e.in, &wire{to: e, gain: 1, lit: len(parts.DisplacedAxes(e.Component)) > 0})
			e.out = append(e.out, &wire{from: e, gain: 1, origin: result.LockPoint{Component: e.ID, Beam: "dump"}})
		}
	}
	g.markLit()
	g.markUsed()
	return g
}

func point(component, beam string, port int) result.LockPoint {
	return result.LockPoint{Component: component, Beam: beam + strconv.Itoa(port+1)}
}

func amplitude(share float64) complex128 { return complex(math.Sqrt(share), 0) }

func rotation(theta float64, gain complex128) [2][2]complex128 {
	sin, cos := math.Sincos(theta)
	s, c := gain*complex(sin, 0), gain*complex(cos, 0)
	return [2][2]complex128{{c, -s}, {s, c}}
}

// add returns the elements that hold a component's inputs and its outputs.
func (g *graph) add(c *netlist.Component) (first, last *element) {
	e := &element{Component: c, effect: c.Kind.Effect(), probedPort: g.aids.Ports[c.ID]}
	g.elements = append(g.elements, e)
	gain, driven := amplitude(c.Efficiency), len(c.Driven) > 0
	switch {
	case e.effect == components.Rotates && driven:
		e.matrix[0][0] = gain
	case e.effect == components.Rotates:
		e.matrix[0][0] = gain * cmplx.Rect(1, c.Phi)
	case e.effect == components.Mixes && len(c.Kind.Info().Drivable) == 0:
		e.matrix = rotation(c.Theta+c.ThetaError, gain)
	case e.effect == components.Mixes:
		theta := c.Theta
		g.tuned = g.tuned || !driven
		if driven {
			parking := result.Parking{Component: c.ID, Deg: g.restDeg}
			theta, g.parked = parking.Deg*math.Pi/180, append(g.parked, parking)
		}
		return e, g.addArms(e, theta, gain)
	}
	return e, e
}

// addArms makes entry the first coupler of a Mach-Zehnder, whose arms carry a1 + i a2 and a1 - i a2. It returns the second.
func (g *graph) addArms(entry *element, theta float64, gain complex128) *element {
	const h = complex(math.Sqrt2/2, 0)
	exit := &element{Component: entry.Component, effect: entry.effect, matrix: [2][2]complex128{{h, h}, {-1i * h, 1i * h}}}
	entry.matrix = [2][2]complex128{{h, 1i * h}, {h, -1i * h}}
	for k, turn := range []float64{theta, -theta} {
		w := &wire{from: entry, to: exit, arm: true, origin: point(entry.ID, "arm", k), gain: gain * cmplx.Rect(1, turn), mirrors: []string{entry.ID}}
		entry.out, exit.in = append(entry.out, w), append(exit.in, w)
	}
	g.elements = append(g.elements, exit)
	return exit
}

// joins reports whether light passes from an input to an output. A fixed splitter at a multiple of 90 degrees is two beams.
func (e *element) joins(in, out int) bool {
	const none = 1e-9
	if e.effect != components.Mixes || e.in[0].arm || e.out[0].arm {
		return true
	}
	if in == out {
		return math.Abs(math.Cos(e.Theta)) > none
	}
	return math.Abs(math.Sin(e.Theta)) > none
}

// mixes reports whether two lit beams interfere in a splitter.
func (e *element) mixes() bool {
	return e.effect == components.Mixes && e.in[0].lit && e.in[1].lit && e.joins(0, 0) && e.joins(1, 0)
}

func (e *element) emits() bool {
	return e.effect == components.Admits || e.pumped() || e.probedPort
}

func (e *element) pumped() bool {
	return e.effect == components.EmitsSqueezed || e.effect == components.EmitsState
}

func (g *graph) markLit() {
	for queue := slices.Clone(g.elements); len(queue) > 0; queue = queue[1:] {
		e := queue[0]
		for k, w := range e.out {
			lit := e.emits()
			for port, in := range e.in {
				lit = lit || in.lit && e.joins(port, k)
			}
			if lit && !w.lit {
				w.lit = true
				if w.to != nil {
					w.to.reached, queue = cmp.Or(w.to.reached, w), append(queue, w.to)
				}
			}
		}
	}
}

func (g *graph) markUsed() {
	for queue := slices.Clone(g.elements); len(queue) > 0; queue = queue[1:] {
		e := queue[0]
		for port, w := range e.in {
			used := len(e.out) == 0 && e.effect != components.Absorbs
			for k, out := range e.out {
				used = used || out.used && e.joins(port, k)
			}
			if used && !w.used {
				w.used = true
				if w.from != nil {
					queue = append(queue, w.from)
				}
			}
		}
	}
}

// groups puts the elements in the order of the light. Those of one loop form a group, and every other is alone.
// This is Tarjan's search, against the light.
func (g *graph) groups() [][]*element {
	var groups [][]*element
	var stack []*element
	var visit func(e *element)
	count := 0
	visit = func(e *element) {
		count++
		e.visit, e.low = count, count
		start := len(stack)
		stack = append(stack, e)
		for _, w := range e.in {
			if w.from != nil && w.from.visit == 0 {
				visit(w.from)
			}
			if w.from != nil && w.from.group == 0 {
				e.low = min(e.low, w.from.low)
			}
		}
		if e.low == e.visit {
			group := slices.Clone(stack[start:])
			slices.Reverse(group)
			for _, member := range group {
				member.group = len(groups) + 1
			}
			groups, stack = append(groups, group), stack[:start]
		}
	}
	for _, e := range g.elements {
		if e.visit == 0 {
			visit(e)
		}
	}
	return groups
}
