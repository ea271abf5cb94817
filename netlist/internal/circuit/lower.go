package circuit

import (
	"fmt"
	"maps"
	"slices"

	"benchgen/components"
	"benchgen/internal/controller/program"
	"benchgen/internal/diag"
	"benchgen/internal/hardware/parts"
	"benchgen/netlist"
	"benchgen/netlist/internal/target"
	"benchgen/netlist/results"
	"benchgen/optics/poly"
)

// The largest circuit. Its figures take the cube of its beams in time.
const mostModes, mostBeams, mostParts, mostBins = 64, 512, 5000, 1000

// Lowered is a circuit as the design takes it.
type Lowered struct {
	// Draft has no paths and no losses, but for those within heralded sources. Unrolled is nil unless it works on a train of pulses.
	Draft, Unrolled *netlist.Netlist
	Program         *program.Program
	Target          *target.Circuit
	Findings        []results.Finding
	// Copies are the Description's, with the files that it names.
	Copies   map[string][]byte
	CopyName string
	// Parameters have the values with which the draft was made.
	Parameters map[string]float64
	// Gates are in the light's order. With any, Draft and Program only hold their places: see Splice.
	Gates []Gate

	wired *wired
}

// Lower checks a circuit, and makes its draft. The hardware is that of its heralded sources.
func (d *Description) Lower(h *parts.Hardware) (*Lowered, error) {
	w, err := d.wire(h.Catalogue.Ideal())
	if err != nil {
		return nil, err
	}
	l := &Lowered{Copies: map[string][]byte{}, CopyName: d.CopyName, Findings: slices.Concat(d.Findings, d.unreadTiming(), w.beyondReach(h), w.builtLosses())}
	l.Parameters = d.Parameters
	maps.Copy(l.Copies, d.Copies)
	l.wired = w
	if l.Gates, err = w.readGates(d.Splitting, d.Timed()); err != nil {
		return nil, err
	}
	if err := w.readStates(l.Copies); err != nil {
		return nil, err
	}
	if err := w.gatherSources(h); err != nil {
		return nil, err
	}
	if d.Timed() {
		if l.Draft, l.Unrolled, err = w.unroll(d.Pulses); err != nil {
			return nil, err
		}
	}
	l.Program = w.control()
	flow := netlistOf(w.pieces)
	if l.Unrolled == nil {
		l.Draft = flow
	}
	if err := checkSize(flow); err != nil {
		return nil, diag.Place(err, d.File, 0)
	}
	l.Target = w.target(flow)
	return l, d.nameFigures(l.Target)
}

// wire returns the pieces in the light's order, with their ids and modes.
func (d *Description) wire(ideal bool) (*wired, error) {
	if len(d.Parts) > mostParts {
		return nil, diag.New("the circuit has %d components, and the limit is %d", len(d.Parts), mostParts).At(d.File, 0).Fix("build it in blocks")
	}
	w := &wired{file: d.File}
	for _, part := range d.Parts {
		if components.Kind(part.Kind).Is(components.ReadsQuadrature) && part.ID != "" {
			if _, clash := d.Parameters[part.ID]; clash {
				return nil, diag.New("%s is both a homodyne and a parameter", part.ID).At(d.File, part.Line).Fix("rename one")
			}
			w.outcomes = append(w.outcomes, part.ID)
		}
	}
	if d.Timed() {
		w.pulsed, w.outcomes = w.outcomes, earlierReadings(d.Parts, w.outcomes)
	}
	if err := w.add(d.Parts, d.Parameters); err != nil {
		return nil, err
	}
	for _, p := range w.pieces {
		switch {
		case p.isPath() && p.Stated.Efficiency > 0 && p.Stated.Efficiency < 1 && !ideal:
			p.ID = ""
			attenuate(p, p.Stated.Efficiency)
		case p.angles != nil && !d.Timed():
			return nil, w.fault(p, "%s has a list of angles, but the circuit has one pulse", p.called()).Fix("give one angle, or give the circuit its pulses")
		}
	}
	w.closePorts()
	for _, step := range []func() error{
		w.checkNets, w.dropPaths, w.name,
		func() error { return w.number(components.Admits) }, func() error { return w.number(components.Delivers) },
		w.sort, w.checkPurpose,
	} {
		if err := step(); err != nil {
			return nil, err
		}
	}
	return w, nil
}

// checkPurpose refuses a circuit with nothing to see, and any part of it that light never reaches.
func (w *wired) checkPurpose() error {
	n := netlistOf(w.pieces)
	if n.CountOf(components.Delivers)+n.CountOf(components.ReadsQuadrature) == 0 {
		return diag.New("the circuit has no output and no homodyne").At(w.file, 0).Fix("end the beams that you want to know about in outputs")
	}
	if n.CountOf(components.Fired)+n.CountOf(components.Displaces) == 0 && !slices.ContainsFunc(w.pieces, func(p *piece) bool { return p.gate != nil }) {
		return diag.New("the circuit has no light").At(w.file, 0).Fix("give it an input, a squeezer or a coherent source")
	}
	return nil
}

func checkSize(flow *netlist.Netlist) error {
	beams := 0
	for i := range flow.Components {
		if c := &flow.Components[i]; len(c.In) == 0 {
			beams += len(c.Out)
		}
	}
	if flow.Modes > mostModes || beams > mostBeams {
		return diag.New("the circuit has %d modes and %d beams, open ports included; the limits are %d and %d", flow.Modes, beams, mostModes, mostBeams).
			Fix("use fewer modes or pulses")
	}
	return nil
}

// unreadTiming says that the table, and not the file, sets the length of each path.
func (d *Description) unreadTiming() []results.Finding {
	for _, part := range d.Parts {
		if part.Settings["delay_ns"] != nil || part.Settings["emit_ns"] != nil || part.Settings["length_m"] != nil {
			return []results.Finding{{Severity: results.Note, Rule: "circuit-timing",
				Message: fmt.Sprintf("the times and lengths from line %d on are not used: each path is as long as it must be for pulses to meet", part.Line),
				Remedy:  "to hold a pulse back until a later one comes, give the delay its bins"}}
		}
	}
	return nil
}

// beyondReach names the squeezers that are asked for more than their part gives.
func (w *wired) beyondReach(h *parts.Hardware) []results.Finding {
	const noticeableDB = 0.005
	n := netlistOf(w.pieces)
	h.ApplyTo(n)
	f := results.Finding{Severity: results.Warning, Rule: "circuit-squeezing", WithholdsYes: true,
		Remedy: "ask for less, give your own squeezer with --parts, or state both of its measured levels"}
	for i := range n.Components {
		c := &n.Components[i]
		if asked := c.Stated.SqueezingDB; asked > c.SqueezingDB+noticeableDB {
			f.Components = append(f.Components, c.ID)
			f.Message = fmt.Sprintf("%s is asked for %.3g dB of squeezing, but its part gives %.3g dB, which the figures use", c.ID, asked, c.SqueezingDB)
		}
	}
	if f.Components == nil {
		return nil
	}
	return []results.Finding{f}
}

// builtLosses says that a stated loss is bought and placed, which a lab that has it anyway may not expect.
func (w *wired) builtLosses() []results.Finding {
	f := results.Finding{Severity: results.Note, Rule: "circuit-loss", Message: "each component of kind loss is on the table and in the order, as a splitter and a dump",
		Remedy: "for a loss that your set-up has anyway, state the efficiency of the component that has it"}
	for _, p := range w.pieces {
		if p.Role == netlist.RoleLoss {
			f.Components = append(f.Components, p.ID)
		}
	}
	if f.Components == nil {
		return nil
	}
	return []results.Finding{f}
}

// control numbers the stages of sorted pieces, and writes a law for each driven one and each window.
// A homodyne reads in the first stage that the settings before it allow, unless its time bin has given it a later one.
func (w *wired) control() *program.Program {
	p, byID := &program.Program{}, w.byID()
	after, outcomeOf := map[string]int{}, map[string]int{}
	for _, c := range w.pieces {
		var law program.Law
		used := c.uses()
		for _, k := range used {
			c.AfterStage = max(c.AfterStage, byID[w.outcomes[k]].Stage)
			law.Outcomes = append(law.Outcomes, outcomeOf[w.outcomes[k]])
		}
		for _, name := range c.Driven {
			law.Formulas = append(law.Formulas, program.Formula{Setting: len(p.Settings), Terms: restricted(c.formulas[name], used)})
			p.Settings = append(p.Settings, program.Setting{ID: c.ID, Parameter: name, AfterStage: c.AfterStage, Gain: 1, Sign: 1})
		}
		if used != nil {
			law.Stage = c.AfterStage
			p.Laws = append(p.Laws, law)
		}
		stage := c.AfterStage
		for _, net := range c.In {
			stage = max(stage, after[net])
		}
		stage = c.passGate(stage)
		for _, net := range c.Out {
			after[net] = stage
		}
		if !c.Kind.Is(components.ReadsQuadrature) {
			continue
		}
		c.Stage, outcomeOf[c.ID] = max(c.Stage, stage+1), len(p.Outcomes)
		p.Outcomes = append(p.Outcomes, program.Outcome{ID: c.ID, Stage: c.Stage, Gain: 1})
		if c.window != 0 {
			p.Laws = append(p.Laws, program.Law{Stage: c.Stage, Outcomes: []int{outcomeOf[c.ID]}, Window: c.window})
		}
	}
	return p
}

// restricted keeps only some variables, which are all that occur.
func restricted(formula poly.Poly, variables []int) poly.Poly {
	terms := make([]poly.Term, len(formula))
	for i, term := range formula {
		terms[i].Coeff = term.Coeff
		for _, k := range variables {
			terms[i].Powers = append(terms[i].Powers, term.Powers[k])
		}
	}
	return poly.New(terms...)
}

// target is the circuit as written, which the bench is later compared with.
func (w *wired) target(flow *netlist.Netlist) *target.Circuit {
	t := &target.Circuit{Inputs: flow.CountOf(components.Admits), Outputs: flow.CountOf(components.Delivers), Outcomes: w.outcomes}
	for _, p := range w.pieces {
		step := target.Step{ID: p.ID, Kind: p.Kind, In: slices.Clone(p.In), Out: slices.Clone(p.Out), Mode: p.Mode, Window: p.window}
		if p.gate != nil {
			step.Gate = p.gate.Sequence
		}
		for _, name := range p.Kind.Info().Parameters {
			step.Settings = append(step.Settings, target.Setting{Value: *p.Parameter(name), Terms: p.formulas[name]})
		}
		t.Steps = append(t.Steps, step)
	}
	return t
}
