package asbuilt_test

import (
	"cmp"
	"flag"
	"math"
	"path/filepath"
	"slices"
	"testing"

	"benchgen/calib"
	"benchgen/components"
	"benchgen/exporters"
	"benchgen/internal/ancilla/herald"
	"benchgen/internal/ancilla/inline"
	"benchgen/internal/builtdir"
	"benchgen/internal/controller/program"
	"benchgen/internal/hardware/drive"
	"benchgen/internal/hardware/station"
	"benchgen/internal/hardware/station/mock"
	"benchgen/internal/hardware/station/mock/mocktest"
	"benchgen/internal/result"
	"benchgen/netlist"
	"benchgen/netlist/compile"
	"benchgen/netlist/internal/noise"
	"benchgen/netlist/internal/sim"
)

var (
	seeds      = flag.Uint64("seeds", 1, "how many sets of hidden faults each bench is calibrated from")
	firstSeed  = flag.Uint64("first-seed", 1, "the first of them")
	probeError = flag.Float64("probe-error", 0, "a share by which all probes' amplitudes are off, beyond their own faults")
	probeRange = flag.Float64("probe-range", 0, "the most by which each probe's amplitude is off, in place of the rehearsal's")
	lossesKept = flag.Bool("design-losses", false, "measure no losses")
	everyBench = flag.Bool("every-bench", false, "calibrate all benches, as .ci/checks does, and not only the cubic one")
	everyDrift = flag.Bool("every-drift", false, "let each of them drift, and check it")
)

// trial is a bench with hidden faults, driven by a calibration. It shares no light model with the procedure or the
// simulated instruments: every setting goes through the calibration to a drive, and through the true law into the gate's own shots.
type trial struct {
	*mock.Faults
	hours   float64
	entries map[string]*drive.Entry
}

// realised is what a device does when it is asked for a setting. One beyond its reach gets the nearest.
func (r trial) realised(key string, setting float64) float64 {
	e := r.entries[key]
	if r.Bench.Held[key] {
		return setting
	}
	command, err := e.Command(setting)
	if low, high := e.Reach(); err != nil {
		command = must(e.Command(max(low, min(high, setting))))
	}
	if !e.IsDisplacement() {
		return r.Law(key, r.hours).Setting(command.Drive)
	}
	var bias drive.Command
	if entry := r.entries[key+drive.BiasSuffix]; entry != nil {
		bias = must(entry.Command(0))
	}
	return r.Displaced(key, r.hours, command.Drive, bias.Drive)
}

// spoil makes one use of a device what it truly is.
func (r trial) spoil(c *netlist.Component, id string) {
	node, known := r.Bench.Index[id]
	if !known {
		return
	}
	truth, designed := r.Elements[node], r.Bench.Designed()[node]
	if !c.Kind.Is(components.Delivers) { // the rest of an output's loss is its homodyne's
		c.Efficiency *= truth.Efficiency / designed.Efficiency
	}
	switch {
	case c.Kind.Is(components.FixedRatio):
		c.ThetaError += truth.Angle - designed.Angle
	case c.Kind.Is(components.CountsPhotons):
		c.Efficiency *= r.Laws[station.Key(id, drive.Counts)].Gain / c.Ungated()
	case c.Kind.Is(components.EmitsSqueezed):
		e := r.entries[station.Key(id, drive.Pump)]
		_, best := e.Reach()
		emitted := r.Law(e.Key(), r.hours).Squeezer()
		emitted.Jitter = 0 // the shots bring their own
		c.SqueezingDB, c.AntisqueezingDB = emitted.DB(must(e.Command(min(best, c.SqueezingDB))).Drive)
	}
	for _, quantity := range c.Kind.Info().Drivable {
		if key := station.Key(id, quantity); r.entries[key] != nil && !slices.Contains(c.Driven, quantity) && !c.Kind.Is(components.MachZehnder) {
			*c.Parameter(quantity) = r.realised(key, *c.Parameter(quantity))
		}
	}
}

func (r trial) heraldAgain(flow *netlist.Netlist) {
	for _, source := range inline.Sources(flow) {
		made := source.Uses[0].SourceNetlist.Clone()
		for i := range made.Components {
			c := &made.Components[i]
			r.spoil(c, source.Netlist.Components[i].ID)
			c.Theta, c.ThetaError = c.Theta+c.ThetaError, 0
		}
		density := must(herald.Herald(made)).Density
		for _, use := range source.Uses {
			use.Density = density
		}
	}
}

// misread gives a homodyne the errors of its gain and zero. The zero's enters as a displacement of both quadratures.
func (r trial) misread(flow *netlist.Netlist, p *program.Program) {
	for i, outcome := range p.Outcomes {
		c := &flow.Components[slices.IndexFunc(flow.Components, func(c netlist.Component) bool { return c.ID == outcome.ID })]
		key := station.Key(cmp.Or(c.Device, c.ID), drive.Reading)
		truth, found := r.Law(key, r.hours), r.entries[key]
		p.Outcomes[i].Gain *= truth.Gain / found.Gain
		offset := (truth.Zero - found.Zero) / truth.Gain / math.Sqrt(c.Efficiency)
		putBefore(flow, c, netlist.Component{Kind: components.Displacement, Dx: offset, Dp: offset})
	}
	// An output's phase is that which its homodyne takes for 0.
	for i := range flow.Components {
		c := &flow.Components[i]
		if key := station.Key(cmp.Or(c.Device, c.ID), "theta"); c.Kind.Is(components.Delivers) && r.entries[key] != nil {
			putBefore(flow, c, netlist.Component{Kind: components.Phase, Phi: r.realised(key, 0)})
		}
	}
}

func putBefore(flow *netlist.Netlist, c *netlist.Component, added netlist.Component) {
	added.ID, added.Efficiency = "before "+c.ID, 1
	added.In, added.Out, c.In = c.In, []string{added.ID}, []string{added.ID}
	flow.Components = append(flow.Components, added)
}

// noise is the gate's, on the same shots for every calibration. The controller has the gains for that calibration's losses.
func (r trial) noise(dir string, p *program.Program) float64 {
	b := result.Of(must(compile.Open(dir)))
	setup, splitters := setupOf(dir, b), map[string]sim.SplitterFault{}
	setup.Netlist, setup.Program = b.Flow(), p.Clone()
	r.heraldAgain(setup.Netlist)
	devices := map[string]string{}
	for i := range setup.Netlist.Components {
		c := &setup.Netlist.Components[i]
		devices[c.ID] = cmp.Or(c.Device, c.ID)
		r.spoil(c, devices[c.ID])
		if c.Kind.Is(components.MachZehnder) {
			truth := r.Elements[r.Bench.Index[devices[c.ID]]]
			fault := sim.SplitterFault{Bar: truth.Bar, Cross: truth.Cross}
			if len(c.Driven) == 0 {
				fault.Turn = r.realised(station.Key(devices[c.ID], "theta"), c.Theta) - c.Theta
			}
			splitters[c.ID] = fault
		}
	}
	r.misread(setup.Netlist, setup.Program)
	model := must(sim.NewModel(setup))
	options := noise.Options{Shots: 20_000, Seed: 7, Jitter: true, Judged: true, Brief: true}
	faults := noise.Electronics(model, options)
	faults.Splitters = splitters
	faults.Realise = func(i int, value float64) float64 {
		return r.realised(station.Key(devices[p.Settings[i].ID], p.Settings[i].Parameter), value)
	}
	return must(noise.Portray(model, faults, options)).InputNoise.Value
}

// excess is the noise that the folder's calibration and controller give, over that of a perfect calibration, less 1.
func excess(dir string, in *mock.Instruments) float64 {
	bench, perfect := must(compile.Open(dir)), in.Perfect(in.Hours)
	found := trial{in.Faults, in.Hours, must(builtdir.OwnCalibration(dir)).ByKey()}.noise(dir, result.Of(bench).Program)
	best := result.Of(must(bench.WithRenewedGains(must(perfect.Marshal())))).Program
	return found/trial{in.Faults, in.Hours, perfect.ByKey()}.noise(dir, best) - 1
}

func calibrate(t *testing.T, dir string, in *mock.Instruments, opt calib.RunOptions) *calib.Run {
	t.Helper()
	operator := mocktest.New(in)
	run := must(calib.Measure(dir, operator, operator, opt))
	must(exporters.EnterRun(t.Context(), dir, run.Update))
	must(0, run.Close(true))
	for _, job := range run.Jobs {
		if job.Outcome == "left" || job.Outcome == "failed" {
			t.Errorf("%+v", job)
		}
	}
	for _, change := range drive.Drift(in.Perfect(in.Hours), must(builtdir.OwnCalibration(dir))) {
		if change.After.IsAngle() && change.Miss > 0.01 {
			t.Errorf("%s is off by %.2g rad", change.After.Key(), change.Miss)
		}
	}
	if run.Stopped != nil || in.Harm != nil {
		t.Fatal(run.Stopped, in.Harm)
	}
	return run
}

// spoilProbes makes the probes as bad as the flags say.
func spoilProbes(f *mock.Faults) {
	for key, factor := range f.Amplitudes {
		if *probeRange > 0 {
			factor = 1 + (factor-1)**probeRange/mock.AmplitudeFault
		}
		f.Amplitudes[key] = factor + *probeError
	}
}

func TestTheProcedureComesCloseToAPerfectCalibration(t *testing.T) {
	t.Setenv("BENCHGEN_QUICK", "1")
	t.Setenv("BENCHGEN_UNOPPOSED", "1")
	for name, spec := range map[string]compile.Spec{
		"cubic":         {Gate: "x1^3"},
		"post-selected": {Gate: "x1^3", Scheme: "postselected"},
		"loop":          {Gate: "x1^3", Arch: "loop"},
		"cubic QND":     {Gate: "x1*x2^2"},
		"Toffoli":       {Gate: "x1*x2*x3"},
	} {
		t.Run(name, func(t *testing.T) {
			const tolerated = 0.02
			if name != "cubic" && !*everyBench {
				t.Skip("it takes -every-bench")
			}
			original := built(t, spec)
			bench := must(builtdir.Station(original, result.Of(must(compile.Open(original)))))
			for seed := *firstSeed; seed < *firstSeed+*seeds; seed++ {
				dir, in := filepath.Join(t.TempDir(), "copy"), mock.Draw(bench, seed).Instruments(0)
				spoilProbes(in.Faults)
				must(0, calib.Rehearsal{Seed: seed}.Copy(original, dir))
				run := calibrate(t, dir, in, calib.RunOptions{DesignLosses: *lossesKept})
				fresh := excess(dir, in)
				t.Logf("seed %d: %+.2f %% after %d readings", seed, 100*fresh, run.Readings)
				if math.Abs(fresh) > tolerated {
					t.Error("that is too far from a perfect calibration")
				}
				if name != "cubic" && !*everyDrift {
					continue
				}
				in.Hours += 12
				drifted := excess(dir, in)
				run = calibrate(t, dir, in, calib.RunOptions{Quick: true})
				renewed := excess(dir, in)
				t.Logf("seed %d: %+.2f %% 12 hours later, and %+.2f %% after a quick check of %d readings", seed, 100*drifted, 100*renewed, run.Readings)
				if math.Abs(renewed) > tolerated || !*everyDrift && drifted < tolerated {
					t.Error("the check has not undone the drift, or there was none to speak of")
				}
			}
		})
	}
}
