package circuit

import (
	"cmp"
	"errors"
	"path"
	"slices"
	"strconv"
	"strings"

	"benchgen/components"
	"benchgen/internal/controller/program"
	"benchgen/internal/diag"
	"benchgen/internal/input/textio"
	"benchgen/netlist"
	"benchgen/netlist/internal/target"
	"benchgen/optics/gate"
)

// gateKind holds the place of a gate in a draft, until its bench has been designed.
const gateKind = "gate"

// Gate is exp(iH) on some beams of a circuit.
type Gate struct {
	File string
	Line int
	// Text is H, which Strength multiplies.
	Text     string
	Strength float64
	Sequence *gate.Sequence
}

// Block is the lossless bench of a gate, which leaves no squeeze behind, and its controller.
type Block struct {
	Draft   *netlist.Netlist
	Program *program.Program
}

// placeholder is what a piece knows of its gate.
type placeholder struct {
	Gate
	// Its bench takes so many stages, and follows that after which its light is ready.
	stages, afterStage int
}

// Key is the same for gates that one design serves.
func (g Gate) Key() string { return g.Text + " times " + strconv.FormatFloat(g.Strength, 'g', -1, 64) }

// HasGates reports whether some part is for benchgen to design.
func (d *Description) HasGates() bool {
	return slices.ContainsFunc(d.Parts, func(p Part) bool { return p.Kind == gateKind })
}

func (r *reader) gate(p *piece) {
	const strongest = 1e6
	r.checkPorts(max(1, len(r.In)), max(1, len(r.In)))
	text, _ := r.Settings["gate"].(string)
	p.gate = &placeholder{Gate: Gate{Line: r.Line, Text: strings.TrimSpace(text), Strength: 1}}
	if r.has("strength") {
		p.gate.Strength = r.within("strength", -strongest, strongest)
	}
	switch {
	case p.gate.Text == "":
		r.fail(`give its Hamiltonian, as in gate = "0.1*x^3"`, "the gate does not say what it does")
	case p.gate.Strength == 0:
		r.fail("give another, or take the gate out", "the gate's strength is 0")
	case r.has("efficiency") || r.ID != "":
		r.fail("leave it out; the gate's components get ids of their own, by which --parts gives their losses", "a gate has no id and no efficiency")
	}
}

// readGates reads each gate's Hamiltonian, and splits those that need it.
func (w *wired) readGates(splitting gate.Options, timed bool) (gates []Gate, err error) {
	const mostDifferent = 16 // each takes seconds to design
	read, taps := map[string]*gate.Sequence{}, 0
	for _, p := range w.pieces {
		if p.gate == nil {
			continue
		}
		g := &p.gate.Gate
		g.File = w.file
		switch {
		case timed:
			return nil, w.fault(p, "a gate's stages and ancillas are designed for beams of their own, so a circuit of time bins cannot hold one").Fix("write each pulse as a beam of its own")
		case read[g.Key()] == nil && len(read) == mostDifferent:
			return nil, w.fault(p, "the circuit has more than %d different gates, and a shot needs the ancillas of all of them at once", mostDifferent).Fix("build it in blocks")
		case read[g.Key()] == nil:
			splitting.Strength = g.Strength
			sequence, err := gate.Parse(g.Text, splitting)
			if err != nil {
				return nil, w.inGate(p, err)
			}
			read[g.Key()] = &sequence
		}
		g.Sequence = read[g.Key()]
		if g.Sequence.Modes != len(p.In) {
			return nil, w.fault(p, "the gate %s acts on the modes up to %d, and has %d in and out", textio.Quote(g.Text), g.Sequence.Modes, len(p.In)).Fix("give it a beam for each mode")
		}
		taps += (&target.Target{Gate: g.Sequence}).Taps()
		if taps > mostBeams/4 {
			return nil, w.fault(p, "the gates up to %s measure a mode %d times, each time with its own squeezer and ancillas, which is more than any table holds", textio.Quote(g.Text), taps).
				Fix("use fewer or weaker gates; one that must be split, such as Kerr's, takes fewer steps with a larger --trotter-error")
		}
		gates = append(gates, *g)
	}
	return gates, nil
}

// inGate moves an error from a gate's text to its line.
func (w *wired) inGate(p *piece, err error) error {
	fault := w.fault(p, "in the gate %s, %s", textio.Quote(p.gate.Text), diag.Cause(err))
	if e, ok := errors.AsType[*diag.Error](err); ok {
		fault.Remedy = e.Remedy
	}
	return fault
}

// passGate returns the stage after which a piece's light goes on, given that after which it arrives.
func (p *piece) passGate(stage int) int {
	if p.gate == nil {
		return stage
	}
	p.gate.afterStage = stage
	return stage + p.gate.stages
}

// Splice returns the draft and the controller with a block in place of each of the Gates. It uses the blocks up.
// The controller's rows are those of the blocks, in their order.
func (l *Lowered) Splice(blocks []Block) (*netlist.Netlist, *program.Program, error) {
	w := *l.wired
	w.pieces = nil
	next := 0
	for _, p := range l.wired.pieces {
		p = new(*p)
		if p.gate != nil {
			p.gate = &placeholder{Gate: p.gate.Gate, stages: blocks[next].Program.Stages()}
			next++
		}
		w.pieces = append(w.pieces, p)
	}
	s := splicer{controller: w.control(), taken: map[string]bool{}, counts: map[string]int{}, aliases: map[string]string{}}
	for _, p := range w.pieces {
		for _, name := range append(slices.Clone(p.Out), strings.ToUpper(p.ID)) {
			s.taken[name] = true
		}
	}
	for _, p := range w.pieces {
		p.In = slices.Clone(p.In)
		for port, net := range p.In {
			p.In[port] = cmp.Or(s.aliases[net], net)
		}
		if p.gate == nil {
			s.pieces = append(s.pieces, p)
			continue
		}
		s.insert(p, blocks[0])
		blocks = blocks[1:]
	}
	draft := netlistOf(s.pieces)
	return draft, s.controller, diag.Place(checkSize(draft), w.file, 0)
}

// splicer gathers the pieces of a circuit with its gates written out.
type splicer struct {
	pieces     []*piece
	controller *program.Program
	// taken holds the nets, and the ids in upper case. counts has the last number that was tried for each prefix.
	taken  map[string]bool
	counts map[string]int
	// aliases give the net of a block for each that leaves a placeholder.
	aliases map[string]string
}

func (s *splicer) fresh(prefix string) string {
	for {
		s.counts[prefix]++
		if name := prefix + strconv.Itoa(s.counts[prefix]); !s.taken[name] {
			return name
		}
	}
}

// insert adds a block's components, under new names and in later stages.
func (s *splicer) insert(at *piece, b Block) {
	nets, bindings := map[string]string{}, map[string]program.Binding{}
	for _, c := range b.Draft.Components {
		if c.Kind.Is(components.Admits) {
			nets[c.Out[0]] = at.In[c.Mode-1]
			continue
		}
		if c.Kind.Is(components.Delivers) {
			s.aliases[at.Out[c.Mode-1]] = nets[c.In[0]]
			continue
		}
		bindings[c.ID] = program.Binding{ID: s.fresh(c.Kind.Info().Prefix), Sign: 1}
		c.ID = bindings[c.ID].ID
		for port, net := range c.In {
			c.In[port] = nets[net]
		}
		for port, net := range c.Out {
			nets[net] = s.fresh("n")
			c.Out[port] = nets[net]
		}
		postpone(&c, at.gate.afterStage)
		for _, file := range []*string{&c.State, &c.Source} {
			if *file != "" {
				*file = "sources/" + c.ID + path.Ext(*file)
			}
		}
		s.pieces = append(s.pieces, &piece{Component: c, line: at.line})
	}
	b.Program.Rebind(bindings)
	s.controller.Append(b.Program, at.gate.afterStage)
}

// postpone moves a component that has stages to later ones.
func postpone(c *netlist.Component, by int) {
	stages := []*int{&c.Stage, &c.AfterStage}
	for port := range c.PortStages {
		stages = append(stages, &c.PortStages[port])
	}
	for _, stage := range stages {
		if *stage > 0 {
			*stage += by
		}
	}
}
