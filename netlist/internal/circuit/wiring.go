package circuit

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"benchgen/components"
	"benchgen/internal/diag"
	"benchgen/internal/input/textio"
	"benchgen/netlist"
)

// These nets need no component at their other end.
const vacuumNet, dumpNet = "vacuum", "dump"

// wired is a circuit on its way to a netlist.
type wired struct {
	file   string
	pieces []*piece
	// outcomes are the ids that formulas may use, in the order of their variables.
	outcomes []string
	// pulsed are the named homodynes of a circuit of time bins, whose outcomes are their earlier readings.
	pulsed []string
}

func (w *wired) fault(p *piece, cause string, args ...any) *diag.Error {
	return diag.New(cause, args...).At(w.file, p.line)
}

// called names a piece before it is sure to have an id.
func (p *piece) called() string {
	if p.ID != "" {
		return p.ID
	}
	return "this " + cmp.Or(p.Kind.Info().Name, gateKind)
}

// add reads parts, and reports the faults of all.
func (w *wired) add(parts []Part, numbers map[string]float64) error {
	var faults []error
	for _, part := range parts {
		r := reader{Part: part, scope: w.scope(numbers)}
		w.pieces = append(w.pieces, r.pieces(innerNet(len(w.pieces)))...)
		if r.err != nil {
			faults = append(faults, r.err.At(w.file, part.Line))
		}
	}
	return firstFew(faults)
}

func (w *wired) scope(numbers map[string]float64) scope {
	s := scope{numbers: numbers, variables: w.outcomes, remedies: map[string]string{}}
	for _, id := range w.pulsed {
		s.remedies[id] = fmt.Sprintf("say which reading: %s[-1] is that of one bin earlier; hold the light back for as many bins", id)
	}
	return s
}

// innerNet has a name that no file can give.
func innerNet(k int) string { return "\x00" + strconv.Itoa(k) }

func firstFew(faults []error) error {
	const mostShown = 10
	if more := len(faults) - mostShown; more > 0 {
		faults = append(faults[:mostShown], fmt.Errorf("and %d more faults", more))
	}
	return errors.Join(faults...)
}

// closePorts gives the nets vacuum and dump their components, unless the circuit has nets of those names.
func (w *wired) closePorts() {
	sources, sinks := w.ends()
	var closed []*piece
	for _, p := range w.pieces {
		end := func(kind components.Kind) (*piece, []string) {
			return &piece{Component: netlist.Component{Kind: kind, Efficiency: 1}, line: p.line}, []string{innerNet(-1 - len(closed))}
		}
		for port, net := range p.In {
			if net == vacuumNet && sources[net] == nil {
				open, inner := end(components.Vacuum)
				open.Out, p.In[port], closed = inner, inner[0], append(closed, open)
			}
		}
		closed = append(closed, p)
		for port, net := range p.Out {
			if net == dumpNet && sinks[net] == nil {
				dump, inner := end(components.Dump)
				dump.In, p.Out[port], closed = inner, inner[0], append(closed, dump)
			}
		}
	}
	w.pieces = closed
}

// ends finds the first source and sink of each net.
func (w *wired) ends() (sources, sinks map[string]*piece) {
	sources, sinks = map[string]*piece{}, map[string]*piece{}
	for _, p := range slices.Backward(w.pieces) {
		for _, net := range p.Out {
			sources[net] = p
		}
		for _, net := range p.In {
			sinks[net] = p
		}
	}
	return sources, sinks
}

// checkNets holds each net to one source and one sink.
func (w *wired) checkNets() error {
	sources, sinks := w.ends()
	var unfed, unused []string
	for _, p := range w.pieces {
		unfed = append(unfed, slices.DeleteFunc(slices.Clone(p.In), func(net string) bool { return sources[net] != nil })...)
		unused = append(unused, slices.DeleteFunc(slices.Clone(p.Out), func(net string) bool { return sinks[net] != nil })...)
	}
	var faults []error
	for _, p := range w.pieces {
		for port, net := range p.In {
			switch name := textio.Quote(net); {
			case sources[net] == nil:
				faults = append(faults, w.fault(p, "%s takes the net %s, which no component gives out", p.called(), name).
					Fix("%s", orElse(net, unused, `give it a source, or write "vacuum" to leave the port open`)))
			case sinks[net] != p || slices.Index(p.In, net) != port:
				faults = append(faults, w.fault(p, "%s takes the net %s, which is already taken%s", p.called(), name, onLine(sinks[net])).
					Fix("a beam goes to one port only: name another net, or share it with a beamsplitter"))
			}
		}
		for port, net := range p.Out {
			switch name := textio.Quote(net); {
			case sources[net] != p || slices.Index(p.Out, net) != port:
				faults = append(faults, w.fault(p, "%s gives out the net %s, which already has a source%s", p.called(), name, onLine(sources[net])).
					Fix("give the beam a new name after each component, or join two beams on a beamsplitter"))
			case sinks[net] == nil:
				faults = append(faults, w.fault(p, "%s gives out the net %s, which goes nowhere", p.called(), name).
					Fix("%s", orElse(net, unfed, `end it in an output or a detector, or write "dump" to block it`)))
			}
		}
	}
	return firstFew(faults)
}

func onLine(p *piece) string {
	if p.line == 0 {
		return " in " + p.called()
	}
	return fmt.Sprintf(" on line %d", p.line)
}

// orElse offers the loose end that a net was probably meant to meet.
func orElse(net string, loose []string, remedy string) string {
	if suggestion := diag.Suggest(net, loose); len(loose) > 0 && strings.HasPrefix(suggestion, "did you mean") {
		return suggestion + " Otherwise " + remedy
	}
	return remedy
}

// dropPaths takes out the delays that have no bins: the table decides how long each path is.
func (w *wired) dropPaths() error {
	_, sinks := w.ends()
	for _, p := range w.pieces {
		if !p.isPath() {
			continue
		}
		next := sinks[p.Out[0]]
		if next == p {
			return w.fault(p, "%s feeds only itself", p.called()).Fix("take it out")
		}
		next.In[slices.Index(next.In, p.Out[0])], sinks[p.In[0]] = p.In[0], next
	}
	w.pieces = slices.DeleteFunc(w.pieces, (*piece).isPath)
	return nil
}

func (p *piece) isPath() bool { return p.Kind.Is(components.Transmits) && p.Bins == 0 }

var (
	validID = regexp.MustCompile(`^[A-Za-z][A-Za-z0-9_]{0,23}$`)
	// tableLabel matches what the layout and the locks call their own parts.
	tableLabel = regexp.MustCompile(`^((AMP|AT|CHK|DL|EOM|FC|FM|FP|L|LK|LO|M|MW|P|PD|PO|PRB|SHG|SP|T)\d+|(?i:laser|locks))$`)
	plainNet   = regexp.MustCompile(`^n\d{1,9}$`)
)

// name gives every piece an id, and every net a name that later passes can build on.
func (w *wired) name() error {
	taken, nets := map[string]*piece{}, map[string]string{}
	for _, p := range w.pieces {
		for _, net := range p.Out {
			if plainNet.MatchString(net) {
				nets[net] = net
			}
		}
		switch earlier := taken[strings.ToUpper(p.ID)]; {
		case p.ID == "":
			continue
		case !validID.MatchString(p.ID):
			return w.fault(p, "%s cannot be an id", textio.Quote(p.ID)).Fix("start with a letter, and use at most 24 letters, digits and _")
		case tableLabel.MatchString(p.ID) && !p.Kind.Is(components.Transmits):
			return w.fault(p, "the id %s is of the kind that labels mirrors, lenses and paths on the table", p.ID).Fix("choose another, such as %s1", p.Kind.Info().Prefix)
		case earlier != nil:
			return w.fault(p, "the id %s is already used%s", p.ID, onLine(earlier)).Fix("choose another; ids must differ by more than their case")
		}
		taken[strings.ToUpper(p.ID)] = p
	}
	counts := map[string]int{}
	fresh := func(prefix string, used func(string) bool) (name string) {
		for name == "" || used(name) {
			counts[prefix]++
			name = prefix + strconv.Itoa(counts[prefix])
		}
		return name
	}
	for _, p := range w.pieces {
		if p.ID == "" {
			p.ID = fresh(cmp.Or(p.Kind.Info().Prefix, "GATE"), func(id string) bool { return taken[id] != nil })
		}
		for _, net := range p.Out {
			if nets[net] == "" {
				nets[net] = fresh("n", func(name string) bool { return nets[name] != "" })
			}
		}
	}
	for _, p := range w.pieces {
		for _, side := range [][]string{p.In, p.Out} {
			for port, net := range side {
				side[port] = nets[net]
			}
		}
	}
	return nil
}

// sort puts each piece after those whose light, or whose outcome, it needs. A delay's light is that of an earlier bin, and so is any outcome in a circuit of time bins.
func (w *wired) sort() error {
	sources, _ := w.ends()
	byID := w.byID()
	const visiting, placed = 1, 2
	state := map[*piece]int{}
	var sorted []*piece
	var visit func(p *piece) error
	visit = func(p *piece) error {
		switch state[p] {
		case visiting:
			return w.fault(p, "%s needs its own light, or an outcome that can only come after it", p.ID).
				Fix("close a loop with a delay that has bins, and feed forward only to light that has not been measured")
		case placed:
			return nil
		}
		state[p] = visiting
		var needed []*piece
		for _, net := range p.In {
			if sources[net].Bins == 0 {
				needed = append(needed, sources[net])
			}
		}
		for _, k := range p.uses() {
			if w.pulsed == nil {
				needed = append(needed, byID[w.outcomes[k]])
			}
		}
		for _, before := range needed {
			if err := visit(before); err != nil {
				return err
			}
		}
		state[p], sorted = placed, append(sorted, p)
		return nil
	}
	for _, p := range w.pieces {
		if err := visit(p); err != nil {
			return err
		}
	}
	w.pieces = sorted
	return nil
}

func (w *wired) byID() map[string]*piece {
	index := make(map[string]*piece, len(w.pieces))
	for _, p := range w.pieces {
		index[p.ID] = p
	}
	return index
}

// uses lists the outcomes that a piece's formulas depend on.
func (p *piece) uses() (outcomes []int) {
	for _, formula := range p.formulas {
		for _, term := range formula {
			for k, power := range term.Powers {
				if power > 0 {
					outcomes = append(outcomes, k)
				}
			}
		}
	}
	slices.Sort(outcomes)
	return slices.Compact(outcomes)
}

// number gives the inputs or the outputs their modes: those that they state, and the others in the order of the file.
func (w *wired) number(effect components.Effect) error {
	terminals := slices.DeleteFunc(slices.Clone(w.pieces), func(p *piece) bool { return !p.Kind.Is(effect) })
	taken := map[int]bool{}
	for _, p := range terminals {
		if p.Mode > len(terminals) || p.Mode > 0 && taken[p.Mode] {
			return w.fault(p, "mode = %d is repeated, or leaves a gap", p.Mode).Fix("number the %ss from 1 to %d, or leave mode out", p.Kind, len(terminals))
		}
		taken[p.Mode] = true
	}
	next := 0
	for _, p := range terminals {
		for p.Mode == 0 {
			next++
			if !taken[next] {
				p.Mode = next
			}
		}
	}
	return nil
}

func netlistOf(pieces []*piece) *netlist.Netlist {
	n := &netlist.Netlist{XGain: 1}
	for _, p := range pieces {
		n.Components = append(n.Components, p.Component)
	}
	n.Modes = max(1, n.CountOf(components.Admits), n.CountOf(components.Delivers))
	return n
}
