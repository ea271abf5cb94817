package wiring

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"benchgen/components"
	"benchgen/internal/hardware/drive"
	"benchgen/internal/hardware/parts"
	"benchgen/internal/result"
)

// lead is one cable at an instrument's port: to or from a device, through at most one amplifier or filter.
type lead struct {
	port      string
	via       string
	device    string
	component string // that the report highlights; may be empty
	signal    string
}

// block is one instrument, with its inputs on the left and its outputs on the right.
type block struct {
	role    parts.Role
	unit    int
	note    string
	in, out []lead
	// timing are the lines from the sequencer and the clock.
	timing []string
}

func (b *block) name() string { return fmt.Sprint(b.role, " ", b.unit) }

// order is that in which a shot meets the instruments.
var order = []parts.Role{parts.Controller, parts.Cryostat, parts.Sequencer, parts.Recorder, parts.BiasSource, parts.Lock, parts.MasterClock}

var notes = map[parts.Role]string{
	parts.Controller: "feedforward", parts.Recorder: "to the computer's file", parts.BiasSource: "set by the computer", parts.Lock: "demodulate, hold",
}

type gatherer struct {
	*result.Bench
	blocks map[string]*block
	kinds  map[string]components.Kind
}

func (g *gatherer) block(role parts.Role, unit int) *block {
	fresh := &block{role: role, unit: unit, note: notes[role]}
	if g.blocks[fresh.name()] == nil {
		g.blocks[fresh.name()] = fresh
	}
	return g.blocks[fresh.name()]
}

// blocksOf gathers a bench's channels and timing lines by instrument.
func blocksOf(b *result.Bench) []*block {
	g := &gatherer{Bench: b, blocks: map[string]*block{}, kinds: map[string]components.Kind{}}
	for i := range b.Netlist.Components {
		g.kinds[b.Netlist.Components[i].ID] = b.Netlist.Components[i].Kind
	}
	locks := 0
	for _, c := range b.BOM.Channels {
		if c.Kind != result.LockChannel {
			g.addChannel(c)
			continue
		}
		if locks < len(b.Locks.Locks) { // they are listed in the plan's order, whatever their numbers
			g.addLock(c, locks)
		}
		locks++
	}
	for i := range b.BOM.Cues {
		g.addCue(&b.BOM.Cues[i])
	}
	for i := range b.BOM.Cues {
		g.noteCue(&b.BOM.Cues[i])
	}
	var blocks []*block
	for _, block := range g.blocks {
		if block.role == parts.Controller && block.unit > 1 {
			block.timing = append(block.timing, "link, to and from controller 1")
		}
		blocks = append(blocks, block)
	}
	slices.SortFunc(blocks, func(a, b *block) int {
		return cmp.Or(slices.Index(order, a.role)-slices.Index(order, b.role), a.unit-b.unit)
	})
	return blocks
}

// detector names the homodyne of a component, which for an output has a label of its own.
func (g *gatherer) detector(id string) string {
	for _, out := range g.Experiment.Outputs {
		if out.Component == id && out.Label != "" {
			return id + " (" + out.Label + ")"
		}
	}
	return id
}

func (g *gatherer) addChannel(c result.Channel) {
	b := g.block(c.Kind.Instrument(), c.Unit)
	in, out := fmt.Sprint("in ", c.Port), fmt.Sprint("out ", c.Port)
	switch c.Kind {
	case result.ADC, result.RecordChannel:
		b.in = append(b.in, lead{port: in, via: "filter", device: g.detector(c.Component) + " difference", component: c.Component})
	case result.HeraldChannel:
		b.in = append(b.in, lead{port: in, via: "fibre", device: c.Component + " filter", component: c.Component})
		for i := range g.BOM.Cues {
			if cue := &g.BOM.Cues[i]; cue.Input && cue.Others[0] == c.Component {
				b.out = append(b.out, lead{port: out, device: fmt.Sprint(cue.Instrument, " ", cue.Unit, ", ", cue.PortName()), component: c.Component, signal: "right count"})
			}
		}
	default:
		via, device := g.actuator(c)
		b.out = append(b.out, lead{port: out, via: via, device: device, component: c.Component})
	}
}

// actuator names what a DAC or a bias drives, and the amplifier between them.
func (g *gatherer) actuator(c result.Channel) (via, device string) {
	id, kind := c.Component, g.kinds[c.Component]
	axis, rest, _ := strings.Cut(c.Signal, "_")
	carved := slices.ContainsFunc(g.Light.Beams, func(b result.SizedBeam) bool { return b.Component == id && !b.Driven })
	switch {
	case c.Signal == result.Stretcher:
		if kind.Is(components.Transmits) || kind == "" {
			return "piezo amp", "stretcher in " + id
		}
		return "piezo amp", "stretcher in the feed of " + id
	case "_"+rest == drive.BiasSuffix:
		return "", id + " " + axis + " modulator's null"
	case "_"+rest == result.LeakLevel:
		return "", id + " " + axis + " canceller's level"
	case "_"+rest == result.LeakPhase:
		return "", id + " " + axis + " canceller's phase"
	case carved:
		return "", id + " " + axis + " carver's level"
	case kind.Is(components.Displaces):
		return "amplifier", id + " " + axis + " modulator"
	case kind.Is(components.ReadsQuadrature), kind.Is(components.Delivers):
		return "amplifier", g.detector(id) + " LO modulator"
	case kind.Is(components.Rotates):
		return "HV driver", id + " modulator"
	}
	return "2 HV drivers", id + " modulators"
}

var sensed = map[result.Sensor]string{
	result.SenseSum: " sum", result.SenseDifference: " difference", result.SenseDump: " dump detector", result.SenseSource: " probe detector",
}

func (g *gatherer) addLock(c result.Channel, index int) {
	l, b := &g.Locks.Locks[index], g.block(parts.Lock, c.Unit)
	detector, moved := cmp.Or(l.Detector.Label, l.Detector.Component)+sensed[l.Sensor], cmp.Or(l.Actuator.Label, l.Component)
	if l.Sensor.Dithered() {
		detector, moved = l.Detector.String()+" detector", l.Actuator.String()
	} else if moved != l.Component {
		moved += " at " + l.Component
	}
	name, gate := result.LockName(index), "gate"
	if l.Channel == 0 { // an earlier release ordered none
		gate = ""
	}
	if l.Mix != nil {
		name += ", mixed"
	}
	b.in = append(b.in, lead{port: fmt.Sprint("in ", c.Port), via: gate, device: detector, component: l.Detector.Component, signal: name})
	b.out = append(b.out, lead{port: fmt.Sprint("out ", c.Port), via: "shifter, amp", device: "piezo in " + moved, component: l.Component})
}

func (g *gatherer) addCue(c *result.Cue) {
	b := g.block(c.Instrument, c.Unit)
	if c.Input {
		b.in = append(b.in, lead{port: c.PortName(), device: c.Others[0] + ", from its cryostat", component: c.Others[0], signal: c.Signal})
		return
	}
	loads := strings.Join(c.Others, ", ")
	if len(c.Others) > 1 {
		loads = "fan-out to " + loads
	}
	b.out = append(b.out, lead{port: c.PortName(), device: loads, signal: c.Signal})
}

// noteCue also shows a line at the instruments that it ends at.
func (g *gatherer) noteCue(c *result.Cue) {
	for _, load := range c.Others {
		if b := g.blocks[load]; b != nil && !c.Input {
			b.timing = append(b.timing, fmt.Sprintf("%s, from %s %d %s", c.Signal, c.Instrument, c.Unit, c.PortName()))
		}
	}
}
