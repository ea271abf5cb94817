// Package station is a bench as the instruments that calibrate it see it: what can be set, what can be read, and where light goes.
// docs/reference/procedure.md says what each control and meter must do.
package station

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"

	"benchgen/components"
	"benchgen/internal/ancilla/inline"
	"benchgen/internal/hardware/drive"
	"benchgen/internal/hardware/parts"
	"benchgen/internal/hardware/pump"
	"benchgen/internal/input/units"
	"benchgen/netlist"
)

// Design is what a build knows of a bench. It holds no measurement.
type Design struct {
	Physical, Unrolled *netlist.Netlist // the second is nil on a spatial bench
	Nominal            *drive.Calibration
	// Held lists the keys of the homodynes' angles that have no modulator.
	Held     map[string]bool
	Hardware *parts.Hardware
}

// Bench is a design with its controls and meters.
type Bench struct {
	Design
	*Optics
	Controls []Control
	Meters   []Meter
	Probes   []Probe
	// Squeezers are the parts' curves by id, where the pump is known.
	Squeezers map[string]drive.Squeezer

	controls map[string]int
}

// The ends of the keys, after a device's id and a point, that are no quantities of a calibration.
const (
	Oscillator = "lo"        // a homodyne's local oscillator
	LockAngle  = "angle"     // of a homodyne that has no modulator
	Beam       = "beam"      // the light that feeds a displacement
	Canceller  = "canceller" // of a displacement modulator's leak
	Shutter    = "shutter"   // before a counter
	Photons    = "photons"   // a counter's own weak probe
	Beat       = "beat"      // a meter at an output that has no homodyne
	Power      = "power"     // a meter, in mW
)

// Tick is the control of a loop bench that says how many bins after the sources fire the meters read.
const Tick = "meters.tick"

// Key names a control or a meter.
func Key(id, what string) string { return id + "." + what }

// Role says when a control may change.
type Role string

// The roles.
const (
	Drives  Role = "drive"
	Lights  Role = "light"   // 0 is dark
	Guards  Role = "shutter" // 0 is shut
	Selects Role = "setting"
)

// Control is something that the procedure sets, through an instrument or by asking for a hand.
type Control struct {
	Key  string  `json:"key"`
	Role Role    `json:"role"`
	Unit string  `json:"unit"`
	Min  float64 `json:"min"`
	Max  float64 `json:"max"`
	Rest float64 `json:"rest"` // where it is safe
	// Stepped controls take whole numbers, and are not ramped.
	Stepped bool `json:"stepped"`
	// Sticky ones stay as they are in a sweep that does not name them, which spares a hand. All others go to rest.
	Sticky bool `json:"-"`
	// Ask is the instruction for a hand, with {} for the value. AskZero, if any, is that for 0.
	Ask     string `json:"ask"`
	AskZero string `json:"ask_zero,omitempty"`
	// Blinding lights must be dark while any counter's shutter is open.
	Blinding bool `json:"blinding,omitempty"`
}

// Meter is something that the procedure reads.
type Meter struct {
	Key  string `json:"key"`
	Unit string `json:"unit"`
	What string `json:"what"`
	Node int    `json:"-"`
	// Quantity is Power, Beat, drive.Reading or drive.Counts.
	Quantity string `json:"quantity"`
}

// Probe is a source's port, from which light can be sent. Its fields are the keys of its controls.
type Probe struct {
	Port
	// Bright switches on a beam for power meters. Alpha and Phase are those of a coherent state, for homodynes.
	Bright, Alpha, Phase string
}

// New lists the controls and meters of a design.
func New(d Design) (*Bench, error) {
	optics, err := newOptics(inline.FlattenWhole(d.Physical, d.Unrolled))
	if err != nil {
		return nil, err
	}
	b := &Bench{Design: d, Optics: optics, Squeezers: map[string]drive.Squeezer{}, controls: map[string]int{}}
	entries := d.Nominal.ByKey()
	for _, e := range d.Nominal.Active() {
		switch {
		case d.Held[e.Key()]:
			b.Nodes[b.Index[e.Device]].Theta = e.Needs[0]
			b.add(Control{Key: Key(e.Device, LockAngle), Role: Selects, Unit: "rad", Min: -2 * math.Pi, Max: 2 * math.Pi, Rest: e.Needs[0],
				Ask: "Lock the local oscillator of " + e.Device + " at {} rad, where 0 reads p and 1.571 reads x."})
		case e.Drivable():
			low, high := SafeRange(e)
			b.add(Control{Key: e.Key(), Role: Drives, Unit: e.Unit, Min: low, Max: high, Rest: max(low, min(high, 0))})
		}
	}
	for i := range b.Nodes {
		b.equip(i, entries)
	}
	if b.Ticks > 0 {
		b.add(Control{Key: Tick, Role: Selects, Max: float64(b.Ticks), Stepped: true, Sticky: true,
			Ask: "Fire the sources in one bin only, and read all meters {} bins after it."})
	}
	return b, nil
}

// SafeRange is an entry's drive range, within the angle that its modulator stands.
func SafeRange(e *drive.Entry) (low, high float64) {
	if e.MaxAngle == 0 {
		return e.Min, e.Max
	}
	from, to := e.Reach()
	first, _ := e.Command(from) // both are in reach
	last, _ := e.Command(to)
	return min(first.Drive, last.Drive), max(first.Drive, last.Drive)
}

// Control is nil where the bench has none under this key.
func (b *Bench) Control(key string) *Control {
	if i, ok := b.controls[key]; ok {
		return &b.Controls[i]
	}
	return nil
}

// Meter is nil where the bench has none under this key.
func (b *Bench) Meter(key string) *Meter {
	if i := slices.IndexFunc(b.Meters, func(m Meter) bool { return m.Key == key }); i >= 0 {
		return &b.Meters[i]
	}
	return nil
}

func (b *Bench) add(c Control) {
	b.controls[c.Key] = len(b.Controls)
	b.Controls = append(b.Controls, c)
}

func (b *Bench) addMeter(node int, quantity, unit, what string) {
	b.Meters = append(b.Meters, Meter{Key(b.Nodes[node].ID, quantity), unit, what, node, quantity})
}

func lightSwitch(key, what string) Control {
	return Control{Key: key, Role: Lights, Max: 1, Stepped: true, Ask: "Unblock " + what + ".", AskZero: "Block " + what + "."}
}

// equip adds the controls and meters of one device.
func (b *Bench) equip(i int, entries map[string]*drive.Entry) {
	node := &b.Nodes[i]
	switch id := node.ID; node.Kind.Effect() {
	case components.Admits, components.EmitsState:
		b.addProbes(i)
	case components.EmitsSqueezed:
		b.addProbes(i)
		b.addPump(node.Component)
	case components.Displaces:
		b.addDisplacement(i, entries)
	case components.ReadsQuadrature:
		b.addMeter(i, Power, "mW", "the sum of its diodes")
		b.addHomodyne(i)
	case components.Delivers:
		b.addMeter(i, Power, "mW", "the power at this output")
		if entries[Key(id, drive.Reading)] != nil {
			b.addHomodyne(i)
			node.Detection = b.Hardware.Devices[components.ReadsQuadrature.Kind()].Efficiency
		} else {
			b.addMeter(i, Beat, "mW", "optional: the power at this output with a reference beam along x overlapped, or any signal that rises with its x")
		}
	case components.Absorbs:
		b.addMeter(i, Power, "mW", "the power in this dump, if a detector stands there")
	case components.CountsPhotons:
		const weakEnough = 0.1
		b.addMeter(i, drive.Counts, "", "its mean count in a pulse, with its pulse gate held open during the shots")
		b.add(Control{Key: Key(id, Shutter), Role: Guards, Max: 1, Stepped: true,
			Ask: "Open the shutter of " + id + " for the shots only: the sequencer must still shut it while the locks' probes are on.", AskZero: "Shut the shutter of " + id + "."})
		b.add(Control{Key: Key(id, Photons), Role: Lights, Max: weakEnough,
			Ask: "Send a weak probe of {} photons in a pulse into the filter of " + id + ".", AskZero: "Block the weak probe of " + id + "."})
	}
}

func (b *Bench) addProbes(node int) {
	const mostAlpha = 10
	c := b.Nodes[node].Component
	for port := range c.Out {
		number, place := "", c.ID
		if len(c.Out) > 1 {
			number = strconv.Itoa(port + 1)
			place = fmt.Sprintf("port %s of %s", number, c.ID)
		}
		p := Probe{Port{node, port}, Key(c.ID, "probe"+number), Key(c.ID, "alpha"+number), Key(c.ID, "phase"+number)}
		bright := lightSwitch(p.Bright, "the bright probe of "+place)
		bright.Blinding = true
		b.add(bright)
		b.add(Control{Key: p.Alpha, Role: Lights, Max: mostAlpha, Blinding: true,
			Ask: "Send a coherent state of amplitude {} from " + place + ".", AskZero: "Block the coherent state from " + place + "."})
		b.add(Control{Key: p.Phase, Role: Selects, Unit: "rad", Min: -math.Pi, Max: math.Pi, Sticky: true,
			Ask: "Set the phase of the coherent state from " + place + " to {} rad, where 0 is along +x and 1.571 along +p."})
		b.Probes = append(b.Probes, p)
	}
}

// addPump allows a squeezer that runs below its rated pump some more than the design gives it, as it may be weaker than its part.
func (b *Bench) addPump(c *netlist.Component) {
	const headroom = 1.5
	part := b.Hardware.Catalogue.Part(parts.RoleOf(c.Kind))
	rated := part.Value(parts.Pump)
	designed := cmp.Or(c.PumpMW, rated)
	curve, r := pump.Through(pump.Point{SqueezingDB: c.SqueezingDB, AntisqueezingDB: c.AntisqueezingDB, PumpMW: designed})
	if rated == 0 || r == 0 {
		return
	}
	squeezer := drive.Squeezer{Law: drive.OPA, Efficiency: curve.Efficiency, PumpScale: curve.ScaleMW}
	if part.Value(parts.Threshold) > 0 {
		squeezer.Law, squeezer.PumpScale = drive.OPO, designed/math.Pow(math.Tanh(r/2), 2)
	}
	b.Squeezers[c.ID] = squeezer
	b.add(Control{Key: Key(c.ID, drive.Pump), Role: Lights, Unit: "mW", Blinding: true,
		Max: min(rated, units.Significant(max(headroom*designed, b.Hardware.LeastLockPumpMW()), 3)),
		Ask: "Set the pump of " + c.ID + " to {} mW.", AskZero: "Block the pump of " + c.ID + "."})
}

func (b *Bench) addDisplacement(node int, entries map[string]*drive.Entry) {
	id := b.Nodes[node].ID
	has := func(suffix string) bool {
		return entries[Key(id, "dx"+suffix)] != nil || entries[Key(id, "dp"+suffix)] != nil
	}
	if !has("") {
		return
	}
	// A source's carved beam is what its counter is built to see.
	beam := lightSwitch(Key(id, Beam), "the beam that feeds "+id)
	beam.Blinding = inline.Owner(b.Nodes[node].Component) == "" || has(drive.BiasSuffix)
	b.add(beam)
	if has(drive.BiasSuffix) {
		b.addMeter(node, Power, "mW", "the power in its dump port")
		b.add(Control{Key: Key(id, Canceller), Role: Selects, Max: 1, Rest: 1, Stepped: true,
			Ask: "Open the leak canceller of " + id + ", and set it for the least light.", AskZero: "Shut the leak canceller of " + id + "."})
	}
}

func (b *Bench) addHomodyne(node int) {
	id := b.Nodes[node].ID
	b.addMeter(node, drive.Reading, "V", "an array with the reading of each pulse, integrated as the outcomes are")
	oscillator := lightSwitch(Key(id, Oscillator), "the local oscillator of "+id)
	oscillator.Sticky = true
	b.add(oscillator)
}
