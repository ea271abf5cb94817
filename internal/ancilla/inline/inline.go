// Package inline makes the parts of heralded sources parts of their bench, for everything that places, buys or drives them.
//
// The parts are numbered by their source, as on the sheets of a circuit diagram: NG2's first squeezer is SQ201.
package inline

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"benchgen/components"
	"benchgen/netlist"
)

// Source is one heralded source on the table.
type Source struct {
	ID string // of its ancilla in the physical netlist
	// Netlist is the source's own, with ids and nets that are unique on the bench.
	Netlist *netlist.Netlist
	// Uses are the ancillas that it emits. There is one, except in an unrolled netlist.
	Uses []*netlist.Component

	looped bool
	base   int // of its parts' numbers
}

const rolePrefix = "source "

// Owner is the id of the source that c is a part of, if it is one.
func Owner(c *netlist.Component) string {
	if id, inner := strings.CutPrefix(string(c.Role), rolePrefix); inner {
		return id
	}
	return ""
}

// Sources lists those of a spatial, physical or unrolled netlist. The last two give a bench's parts the same ids.
func Sources(n *netlist.Netlist) []*Source {
	var sources []*Source
	byID, highest := map[string]*Source{}, 0
	for i := range n.Components {
		c := &n.Components[i]
		id := cmp.Or(c.Device, c.ID)
		// Delays and open ports differ between the netlists of one bench. A gate has at most twice as many as other devices.
		if effect := c.Kind.Effect(); effect != components.Transmits && effect != components.Absorbs && effect != components.EmitsVacuum {
			highest = max(highest, number(id))
		}
		if c.SourceNetlist == nil {
			continue
		}
		if byID[id] == nil {
			byID[id] = &Source{ID: id, looped: n.TickNS > 0}
			sources, highest = append(sources, byID[id]), max(highest, len(c.SourceNetlist.Components)/2)
		}
		byID[id].Uses = append(byID[id].Uses, c)
	}
	slices.SortStableFunc(sources, func(a, b *Source) int { return number(a.ID) - number(b.ID) })
	block := 100
	for block <= 2*highest+2 {
		block *= 10
	}
	last := 0
	for _, s := range sources {
		last = max(last+1, number(s.ID))
		s.base = block * last
		s.rename()
	}
	return sources
}

// number is the one at the end of an id, or 0.
func number(id string) int {
	const longest = 7
	digits := id[len(strings.TrimRight(id, "0123456789")):]
	if len(digits) > longest {
		return 0
	}
	n, _ := strconv.Atoi(digits) // no digits give 0
	return n
}

func (s *Source) rename() {
	s.Netlist = s.Uses[0].SourceNetlist.Clone()
	counts := map[components.Kind]int{}
	for i := range s.Netlist.Components {
		c := &s.Netlist.Components[i]
		counts[c.Kind]++
		c.ID, c.Role = s.id(c.Kind.Info().Prefix, counts[c.Kind]), s.role()
		c.Stage, c.Step, c.Device = 0, 0, ""
		for _, nets := range [][]string{c.In, c.Out} {
			for k := range nets {
				nets[k] = s.net(nets[k])
			}
		}
	}
}

func (s *Source) id(prefix string, k int) string { return prefix + strconv.Itoa(s.base+k) }
func (s *Source) net(name string) string         { return s.ID + "/" + name }
func (s *Source) role() netlist.Role             { return netlist.Role(rolePrefix + s.ID) }

// Built reports whether a component of a source is a thing on the table. A phase is the set point of the next lock,
// and a delay or an output is a stretch of beam.
func Built(c *netlist.Component) bool {
	effect := c.Kind.Effect()
	return effect != components.Rotates && effect != components.Transmits && effect != components.Delivers
}

// parts returns the built components, wired up, and the net on which each mode leaves them.
func (s *Source) parts() (parts []netlist.Component, leaving []string) {
	before := map[string]string{}
	for i := range s.Netlist.Components {
		if c := &s.Netlist.Components[i]; !Built(c) && len(c.Out) > 0 {
			before[c.Out[0]] = c.In[0]
		}
	}
	origin := func(net string) string {
		for before[net] != "" {
			net = before[net]
		}
		return net
	}
	leaving = make([]string, s.Netlist.CountOf(components.Delivers))
	for _, c := range s.Netlist.Clone().Components {
		for port, net := range c.In {
			c.In[port] = origin(net)
		}
		if Built(&c) {
			parts = append(parts, c)
		} else if c.Kind.Is(components.Delivers) {
			leaving[c.Mode-1] = c.In[0]
		}
	}
	return parts, leaving
}

// stretches is parts with nothing left out: each output is a stretch of beam, with the loss of the ancilla too.
func (s *Source) stretches() (parts []netlist.Component, leaving []string) {
	parts, leaving = s.Netlist.Clone().Components, make([]string, s.Netlist.CountOf(components.Delivers))
	for i := range parts {
		if c := &parts[i]; c.Kind.Is(components.Delivers) {
			leaving[c.Mode-1] = s.net(c.ID)
			c.Kind, c.Out = components.Transmits.Kind(), []string{s.net(c.ID)}
			c.Efficiency *= s.Uses[0].Efficiency
		}
	}
	return parts, leaving
}

// Flatten returns the physical netlist with each heralded ancilla replaced by its parts; n itself if it has none.
// The other components keep their ids and nets. unrolled gives a loop bench's sources their delays; it may be nil.
func Flatten(n, unrolled *netlist.Netlist) *netlist.Netlist {
	return flatten(n, unrolled, (*Source).parts)
}

// FlattenWhole is Flatten for following light: it keeps the sources' phases and losses that are no things on the table.
func FlattenWhole(n, unrolled *netlist.Netlist) *netlist.Netlist {
	return flatten(n, unrolled, (*Source).stretches)
}

func flatten(n, unrolled *netlist.Netlist, partsOf func(*Source) ([]netlist.Component, []string)) *netlist.Netlist {
	sources := Sources(n)
	if len(sources) == 0 {
		return n
	}
	if unrolled != nil {
		sources = Sources(unrolled)
	}
	byID := map[string]*Source{}
	for _, s := range sources {
		byID[s.ID] = s
	}
	flat := *n
	flat.Components = nil
	for _, c := range n.Components {
		s := byID[c.ID]
		if s == nil {
			flat.Components = append(flat.Components, c)
			continue
		}
		parts, leaving := partsOf(s)
		if s.Serial() {
			parts, leaving = s.serialise(parts, leaving, n.TickNS)
		}
		for _, part := range parts {
			for k, net := range part.Out {
				if port := slices.Index(leaving, net); port >= 0 {
					part.Out[k] = c.Out[port]
				}
			}
		}
		flat.Components = append(flat.Components, parts...)
	}
	return &flat
}
