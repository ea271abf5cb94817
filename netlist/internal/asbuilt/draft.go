package asbuilt

import (
	"maps"
	"reflect"
	"slices"
	"sync"

	"benchgen/components"
	"benchgen/internal/ancilla/herald"
	"benchgen/internal/controller/program"
	"benchgen/internal/diag"
	"benchgen/netlist"
	"benchgen/netlist/internal/noise"
	"benchgen/netlist/internal/sim"
	"benchgen/netlist/results"
)

// draft is a copy of the design that figures change.
type draft struct {
	sim.Setup
	splitters map[string]sim.SplitterFault
	misses    map[string]miss // of driven settings, by key
	// sources holds those that have changed, by the first use of their ancilla.
	sources map[int]changedSource
	heralds *heralds
}

// miss turns a setting into offset + (1 + stretch) times it.
type miss struct{ offset, stretch float64 }

type changedSource struct {
	*netlist.Netlist
	uses []int
}

// heralds keeps the states that changed sources have given. Most drafts differ in a figure of no source, or of only one.
type heralds struct {
	sync.Mutex
	made map[int][]heralded // by the first use of the ancilla
}

type heralded struct {
	parts []netlist.Component
	state *herald.State
}

func (h *heralds) of(first int, source *netlist.Netlist) (*herald.State, error) {
	const mostKept = 8
	h.Lock()
	defer h.Unlock()
	recent := h.made[first]
	if i := slices.IndexFunc(recent, func(earlier heralded) bool { return reflect.DeepEqual(earlier.parts, source.Components) }); i >= 0 {
		found := recent[i]
		h.made[first] = append(slices.Delete(recent, i, i+1), found)
		return found.state, nil
	}
	state, err := herald.Herald(source)
	if err == nil {
		h.made[first] = append(recent[max(0, len(recent)+1-mostKept):], heralded{source.Components, state})
	}
	return state, err
}

// exactly takes every figure at its best estimate.
func exactly() float64 { return 0 }

func (b *Bench) draft(p *program.Program, figures []figure, deviation func() float64) *draft {
	flow := *b.Netlist
	flow.Components = slices.Clone(flow.Components) // which share their states, whose samplers are costly
	d := &draft{Setup: b.Setup, splitters: map[string]sim.SplitterFault{}, misses: map[string]miss{}, sources: map[int]changedSource{}, heralds: b.heralds}
	d.Netlist, d.Program = &flow, p.Clone()
	for _, f := range figures {
		f.apply(d, deviation)
	}
	if b.blocked {
		d.block()
	}
	return d
}

func (d *draft) block() {
	clear(d.sources)
	for i := range d.Netlist.Components {
		if c := &d.Netlist.Components[i]; c.Kind.Is(components.EmitsState) {
			c.Density, c.XScale = &netlist.Density{Modes: len(c.Out), Cutoff: 1, Elements: []complex128{1}}, nil
		}
	}
}

// change acts on every use of a device.
func (d *draft) change(dev *device, act func(*netlist.Component)) {
	if !dev.inSource() {
		for _, i := range dev.uses {
			act(&d.Netlist.Components[i])
		}
		return
	}
	first := dev.uses[0]
	if d.sources[first].Netlist == nil {
		d.sources[first] = changedSource{d.Netlist.Components[first].SourceNetlist.Clone(), dev.uses}
	}
	act(&d.sources[first].Components[dev.part])
}

func (d *draft) scaleEfficiency(dev *device, factor float64) {
	const least = 1e-30
	d.change(dev, func(c *netlist.Component) { c.Efficiency = max(least, min(1, c.Efficiency*factor)) })
}

// leak gives a variable splitter the amplitudes that reach its dark ports.
func (d *draft) leak(dev *device, bar, cross float64) {
	within := func(amplitude float64) float64 { return max(-1, min(1, amplitude)) }
	d.change(dev, func(c *netlist.Component) {
		d.splitters[c.ID] = sim.SplitterFault{Turn: d.splitters[c.ID].Turn, Bar: within(bar), Cross: within(cross)}
	})
}

// missBy makes a device miss every setting of one quantity.
func (d *draft) missBy(dev *device, quantity string, m miss) {
	d.change(dev, func(c *netlist.Component) {
		switch value := c.Parameter(quantity); {
		case slices.Contains(c.Driven, quantity):
			d.misses[c.Key(quantity)] = m
		case c.Kind.Is(components.MachZehnder): // its own angle stays, as that says whether it needs a lock
			fault := d.splitters[c.ID]
			fault.Turn += m.offset + m.stretch**value
			d.splitters[c.ID] = fault
		default:
			*value += m.offset + m.stretch**value
		}
	})
}

// Running is a bench that is ready for shots.
type Running struct {
	*sim.Model
	Faults      sim.Faults
	heraldRatio float64
	// Sampled is the Performance with the errors of its shots alone, and none from the calibration.
	Sampled results.Performance
}

// start heralds the sources that have changed. With moments, those stand in for every real state.
func (d *draft) start(options noise.Options, moments bool) (r Running, err error) {
	r.heraldRatio = 1
	for _, first := range slices.Sorted(maps.Keys(d.sources)) {
		source := d.sources[first]
		made, err := d.heralds.of(first, source.Netlist)
		if err != nil {
			return r, diag.New("with its measured parts, the source of %s gives no state: %s", d.Netlist.Components[first].ID, diag.Cause(err)).
				Fix("check the entries of its squeezers and counters in calibration.toml")
		}
		for _, i := range source.uses {
			c := &d.Netlist.Components[i]
			c.Density = made.Density
			r.heraldRatio *= made.Probability / c.SourceNetlist.Probability
			c.SourceNetlist = source.Netlist
		}
	}
	d.Signed = false
	if !moments {
		d.Setup = noise.Drawn(d.Setup, options.Shots)
	}
	if r.Model, err = sim.NewModel(d.Setup); err != nil {
		return r, err
	}
	r.Faults = noise.Electronics(r.Model, options)
	r.Faults.Splitters = d.splitters
	if len(d.misses) > 0 {
		misses := make([]miss, len(d.Program.Settings))
		for i, setting := range d.Program.Settings {
			misses[i] = d.misses[setting.Key()]
		}
		r.Faults.Realise = func(i int, value float64) float64 { return misses[i].offset + (1+misses[i].stretch)*value }
	}
	return r, nil
}

// Start returns the bench as built, with every figure at its best estimate. With moments, no shot has a negative weight.
func (b *Bench) Start(options noise.Options, moments bool) (Running, error) {
	return b.draft(b.Program, b.figures, exactly).start(options, moments)
}
