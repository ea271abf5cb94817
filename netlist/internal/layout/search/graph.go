package search

import (
	"slices"
	"strconv"

	"benchgen/components"
	"benchgen/internal/ancilla/inline"
	"benchgen/netlist"
	"benchgen/netlist/internal/layout/floor"
	"benchgen/netlist/internal/timing"
)

// Node is a component other than a delay, or a section of an ancilla that has too many ports for one block.
type Node struct {
	*netlist.Component
	Label             string
	InLinks, OutLinks []*Link
	Skipped           int // outputs of its component in earlier sections
	Shape             floor.Shape
	Transit           float64 // ns

	// Probed marks an open port that has a probe's collimator. Its beam is steered and matched like a source's.
	Probed bool

	Supply *Supply    // if it needs LO or pump
	pin    *floor.Pin // if the lab has fixed its place

	Part    *floor.Part
	Arrival Moment
}

// Link is the path from one node to the next. The netlist's delays on it become its length.
type Link struct {
	Net              string // at its source
	From, To         *Node
	FromPort, ToPort int
	Delays           []*netlist.Component
	nominalNS        float64 // the whole bins of its delays
	// Emission is shared by the ports of a source that emit together, and has no clock until one is placed.
	Emission *Moment

	Path Path
}

// Source is the port that the link leaves.
func (l *Link) Source() floor.PlacedPort {
	return floor.PlacedPort{Part: l.From.Part, Index: len(l.From.InLinks) + l.FromPort}
}
func (l *Link) sink() floor.PlacedPort { return floor.PlacedPort{Part: l.To.Part, Index: l.ToPort} }

// Departure is when light enters the link.
func (l *Link) Departure() Moment {
	if l.Emission != nil {
		return *l.Emission
	}
	return l.From.Arrival.plus(l.From.Transit)
}

// FromOpenPort and intoDump links need no timing and no room: their small part stands right at the port.
func (l *Link) FromOpenPort() bool {
	return !l.Lit() && len(l.Delays) == 0 && !l.To.Kind.Is(components.Absorbs)
}

// IntoDump reports whether the link ends in a dump right at its port.
func (l *Link) IntoDump() bool { return l.To.Kind.Is(components.Absorbs) && len(l.Delays) == 0 }

// Graph is a netlist's nodes and links, in its order.
type Graph struct {
	Nodes []*Node
	Links []*Link
	// Detectors are the homodynes, by stage.
	Detectors []*Node
}

// newGraph cuts ancillas into sections of at most widest ports.
func newGraph(n *netlist.Netlist, widest int) Graph {
	var g Graph
	type inlet struct {
		node *Node
		port int
	}
	sinks, delays := make(map[string]inlet, len(n.Components)), map[string]*netlist.Component{}
	for i := range n.Components {
		c := &n.Components[i]
		if c.Kind == components.Delay {
			delays[c.In[0]] = c
			continue
		}
		for _, v := range sections(c, widest) {
			g.Nodes, g.Links = append(g.Nodes, v), append(g.Links, v.OutLinks...)
			for port, net := range c.In {
				sinks[net] = inlet{v, port}
			}
		}
	}
	for _, l := range g.Links {
		net := l.Net
		for d := delays[net]; d != nil; d = delays[net] {
			l.Delays, l.nominalNS, net = append(l.Delays, d), l.nominalNS+float64(d.Bins)*n.TickNS, d.Out[0]
		}
		l.To, l.ToPort = sinks[net].node, sinks[net].port
		l.To.InLinks[l.ToPort] = l
	}
	g.Detectors = slices.DeleteFunc(slices.Clone(g.Nodes), func(v *Node) bool { return !timing.Reads(v.Component) })
	slices.SortStableFunc(g.Detectors, func(a, b *Node) int { return a.Stage - b.Stage })
	return g
}

// OfKind lists the nodes with a trait.
func (g *Graph) OfKind(trait components.Trait) []*Node {
	return slices.DeleteFunc(slices.Clone(g.Nodes), func(v *Node) bool { return !v.Kind.Is(trait) })
}

// sections returns c's nodes with their outgoing links. The ports of a source that serve one stage emit together.
func sections(c *netlist.Component, widest int) []*Node {
	stage := func(port int) int { return timing.Emission(c, port) }
	v := &Node{Component: c, Label: c.ID, InLinks: make([]*Link, len(c.In))}
	nodes, emissions := []*Node{v}, map[int]*Moment{}
	cut := len(c.Out) > widest && c.Kind.Is(components.EmitsState)
	for port, net := range c.Out {
		if cut && port > 0 && (len(v.OutLinks) == min(widest, sectionPorts) || stage(port) != stage(port-1)) {
			v = &Node{Component: c, Label: c.ID + "/" + strconv.Itoa(len(nodes)+1), Skipped: port}
			nodes[0].Label = c.ID + "/1"
			nodes = append(nodes, v)
		}
		l := &Link{Net: net, From: v, FromPort: len(v.OutLinks)}
		if len(c.In) == 0 {
			if emissions[stage(port)] == nil {
				emissions[stage(port)] = &Moment{}
			}
			l.Emission = emissions[stage(port)]
		}
		v.OutLinks = append(v.OutLinks, l)
	}
	return nodes
}

// sectionPorts keeps the sections of a large ancilla near the splitters that they serve.
const sectionPorts = 3

// SourceID names the heralded source that the node is part of, if any.
func (v *Node) SourceID() string { return inline.Owner(v.Component) }

// Inner reports whether a link lies within a source.
func (l *Link) Inner() bool { return l.To.SourceID() != "" }
