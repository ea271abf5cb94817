package design

import (
	"errors"
	"math"

	"benchgen/components"
	"benchgen/internal/controller/program"
	"benchgen/internal/diag"
	"benchgen/internal/synth"
	"benchgen/netlist"
	"benchgen/netlist/internal/ancillas"
	"benchgen/netlist/internal/classical"
	"benchgen/netlist/internal/gains"
	"benchgen/netlist/internal/layout"
	"benchgen/netlist/internal/lower"
	"benchgen/netlist/internal/tdm"
	"benchgen/netlist/internal/timing"
)

// placer turns a draft, the spatial netlist with its parts but without delays, into a timed design.
type placer func(draft *netlist.Netlist, p *program.Program) (*Design, error)

// drafted lowers a plan, which it first fits to any real states.
func (m maker) drafted(plan *lower.Plan, options lower.Options) (fitted *lower.Plan, draft *netlist.Netlist, p *program.Program, err error) {
	if m.supply != nil {
		if plan, err = m.supply.Plan(options); err != nil {
			return nil, nil, nil, err
		}
	}
	draft, p, err = plan.Lower(options)
	return plan, draft, p, err
}

func (m maker) lowered(plan *lower.Plan, options lower.Options, place placer) (*Design, error) {
	plan, draft, p, err := m.drafted(plan, options)
	if err != nil {
		return nil, err
	}
	d, err := m.realise(draft, p, place)
	if err != nil {
		return nil, err
	}
	d.Plan = plan
	return d, nil
}

// realise uses up a lossless draft, and returns a timed bench whose controller knows its losses.
func (m maker) realise(draft *netlist.Netlist, p *program.Program, place placer) (*Design, error) {
	if err := m.Cancelled(); err != nil {
		return nil, err
	}
	draft.Gate = m.task.Title
	m.Hardware.ApplyTo(draft)
	m.supply.Attach(draft)
	d, err := place(draft, p)
	if err != nil {
		return nil, err
	}
	d.Target, d.made = new(m.task.Target), m
	if d.Layout != nil && d.Unrolled == nil && m.task.Target.Gate != nil {
		d.paths = d.Netlist.Clone()
	}
	if m.Tuning.Pump != 0 {
		m.Hardware.LowerPumps(d.Netlist, m.Tuning.Pump)
	}
	m.Hardware.Measure(d.Netlist)
	ancillas.Squeeze(d.Netlist, m.Hardware.Catalogue, m.AncillaStrength)
	if d.Unrolled != nil {
		copyFigures(d.Unrolled, d.Netlist)
	}
	if err := classical.Dress(d.Netlist, d.Unrolled, m.Hardware); err != nil {
		return nil, err
	}
	matched := d.Program
	if m.Feedforward == Blind {
		matched = matched.Clone()
	}
	if d.losses.Amplitudes, err = gains.Match(d.Flow(), matched); err != nil {
		return nil, err
	}
	d.losses.Efficiencies = gains.Efficiencies(matched, d.losses.Amplitudes)
	if m.Feedforward == Blind {
		d.losses.Amplitudes = nil
	}
	return d, nil
}

// copyFigures gives each use of a device what has been settled about that since it was scheduled.
func copyFigures(unrolled, physical *netlist.Netlist) {
	devices := map[string]*netlist.Component{}
	for i := range physical.Components {
		devices[physical.Components[i].ID] = &physical.Components[i]
	}
	for i := range unrolled.Components {
		c := &unrolled.Components[i]
		if device := devices[c.Device]; device != nil {
			c.Efficiency, c.ThetaError = device.Efficiency, device.ThetaError
			c.Medium, c.LengthM, c.Mirrors = device.Medium, device.LengthM, device.Mirrors
			c.SqueezingDB, c.AntisqueezingDB, c.PumpMW = device.SqueezingDB, device.AntisqueezingDB, device.PumpMW
			c.XVariance, c.NullifierVariance = device.XVariance, device.NullifierVariance
		}
	}
}

// estimate is the placer for trials: it times the bench without a table.
func (m maker) estimate(draft *netlist.Netlist, p *program.Program) (*Design, error) {
	m.guessAllowance(draft, p)
	if m.Loop != nil {
		return m.schedule(draft, p, 0)
	}
	draft.SetLatency(m.allowedLatency(0))
	timed, err := timing.Align(draft, m.Hardware)
	return &Design{Netlist: timed, Program: p.Clone()}, err
}

// placeOnce puts the bench on its tables, whose paths then set the timing.
func (m maker) placeOnce(draft *netlist.Netlist, p *program.Program) (*Design, error) {
	if m.Loop != nil {
		return m.layOutLoops(draft, p)
	}
	draft.SetLatency(m.allowedLatency(0))
	placed, err := layout.Spatial(draft, m.Hardware, m.Board)
	if err != nil {
		return nil, &ChoiceError{"table", err}
	}
	return &Design{Netlist: placed.Netlist, Program: p.Clone(), Layout: placed.Layout, LayoutFindings: placed.Findings}, nil
}

// layOutLoops schedules again until the settings are in time with the paths on the table, which the ticks do not count.
func (m maker) layOutLoops(draft *netlist.Netlist, p *program.Program) (*Design, error) {
	const rounds = 8
	allowanceNS := 0.0
	for range rounds {
		d, err := m.schedule(draft, p, allowanceNS)
		if err != nil {
			return nil, err
		}
		placed, err := layout.Loop(d.Netlist, d.Unrolled, m.Hardware, m.Board)
		if _, short := errors.AsType[*layout.ShortBinError](err); short {
			return nil, &ChoiceError{"loop.bin", errors.Unwrap(err)}
		} else if err != nil {
			return nil, &ChoiceError{"table", err}
		}
		if placed.AllowanceNS == 0 {
			d.Netlist, d.Layout, d.LayoutFindings = placed.Netlist, placed.Layout, placed.Findings
			tdm.SetLags(d.Schedule, d.Layout)
			return d, nil
		}
		allowanceNS = math.Ceil(max(placed.AllowanceNS, allowanceNS+1))
	}
	remedy := "give a wider table, or use --arch spatial"
	if m.task.Circuit != nil {
		remedy = "give a wider table"
	}
	return nil, &ChoiceError{"table", diag.New("the paths on a table of %s keep making the feedforward late", m.Board).Fix("%s", remedy)}
}

// schedule turns a draft into a loop bench, with this much more latency than the parts alone have.
func (m maker) schedule(draft *netlist.Netlist, p *program.Program, allowanceNS float64) (*Design, error) {
	options := tdm.Options{Nested: m.Loop.Nested, BinNS: m.Loop.BinNS, Lossy: m.Loop.Lossy, AllowanceNS: allowanceNS, Latency: m.allowedLatency}
	options.CycleNS = m.allowance.logic.CycleNS(m.Hardware)
	p = p.Clone()
	if c := m.task.Circuit; c != nil {
		built, err := tdm.Given(draft, c.Unrolled, m.Hardware, options)
		if err != nil {
			return nil, &ChoiceError{"loop.bin", err}
		}
		return &Design{Netlist: built.Physical, Unrolled: built.Unrolled, Schedule: built.Schedule, Program: p}, nil
	}
	built, err := tdm.Build(draft, p, m.Hardware, options)
	// Joint promises n + 2 VBSs. It splits a state that factors, which is easier to make but takes more switches.
	// Real states stay split: each is found and stored on its own.
	if err == nil && m.Ancillas.Kind == ancillas.Assumed && m.Synth.Strategy == synth.Joint && m.Synth.MaxBlock == 0 &&
		built.Physical.CountOf(components.MachZehnder) > draft.Modes+2 {
		draft, p = tdm.JoinStates(draft, p)
		built, err = tdm.Build(draft, p, m.Hardware, options)
	}
	if err != nil {
		return nil, &ChoiceError{"loop.bin", err}
	}
	built.Adapt(p)
	m.supply.Attach(built.Physical, built.Unrolled) // again, so that the files take the devices' names
	return &Design{Netlist: built.Physical, Unrolled: built.Unrolled, Schedule: built.Schedule, Program: p}, nil
}
