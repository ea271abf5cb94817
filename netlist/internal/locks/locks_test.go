package locks_test

import (
	"fmt"
	"maps"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"

	"benchgen/components"
	"benchgen/internal/hardware/parts"
	"benchgen/internal/hardware/partsfile"
	"benchgen/internal/result"
	"benchgen/netlist"
	"benchgen/netlist/compile"
	"benchgen/netlist/internal/locks"
)

func build(spec compile.Spec) func() (*compile.Bench, error) {
	return sync.OnceValues(func() (*compile.Bench, error) { return compile.Build(spec) })
}

var benches = map[string]func() (*compile.Bench, error){
	"heralded":    build(compile.Spec{Gate: "x1^3"}),
	"toffoli":     build(compile.Spec{Gate: "x1*x2*x3", Ancillas: "assumed"}),
	"loop":        build(compile.Spec{Gate: "x1*x2^2", Ancillas: "assumed", Arch: "loop"}),
	"nested ring": build(compile.Spec{Gate: "x1*x2^2", Ancillas: "assumed", Arch: "nested", Restore: true}),
	"measurement": build(compile.Spec{Measure: []string{"x1 - x2", "p1 + p2"}}),
	"mesh":        build(compile.Spec{Matrix: "../../../fixtures/matrices/tritter.csv"}),
}

func bench(t *testing.T, name string) *result.Bench {
	t.Helper()
	b, err := benches[name]()
	if err != nil {
		t.Fatal(err)
	}
	return result.Of(b)
}

func eachBench(t *testing.T, test func(*testing.T, *result.Bench)) {
	for _, name := range slices.Sorted(maps.Keys(benches)) {
		t.Run(name, func(t *testing.T) { test(t, bench(t, name)) })
	}
}

// restored is how near to the design a locked bench must act; the plan's figures have six digits.
const restored = 1e-3

// Outside loops a lock has one stable point, so the order of acquisition must work from any phases at all.
func TestClosingTheLocksInOrderRestoresTheBench(t *testing.T) {
	eachBench(t, checkRestored)
}

func checkRestored(t *testing.T, b *result.Bench) {
	w, all := newWorld(b), b.Locks.Locks
	design, drift := w.action(), math.Pi
	if b.Schedule != nil {
		drift = 0.05
	}
	w.drift(drift, rand.New(rand.NewPCG(1, 2)))
	if distance(w.action(), design) < 20*restored {
		t.Fatal("the drift does no harm")
	}
	for step := 1; step <= all[len(all)-1].Step; step++ {
		if !w.run(func(i int) bool { return all[i].Step <= step }) {
			t.Fatalf("step %d does not settle: %.3f", step, w.errors())
		}
	}
	if off := distance(w.action(), design); off > restored {
		t.Errorf("locked, the bench is off by %g", off)
	}
}

// The matrix of errors by actuators is triangular with ones on its diagonal: it has full rank, and the servos are stable together.
func TestNoLockFightsAnother(t *testing.T) {
	eachBench(t, func(t *testing.T, b *result.Bench) { checkTriangular(t, newWorld(b)) })
}

func checkTriangular(t *testing.T, w *world) {
	const nudge = 1e-3
	all := w.Locks.Locks
	for j := range all {
		if all[j].Sensor.Dithered() {
			continue
		}
		w.move(j, nudge)
		up := w.errors()
		w.move(j, -2*nudge)
		down := w.errors()
		w.move(j, nudge)
		for i := range all {
			want := 0.0
			if i == j {
				want = 1
			}
			if got := (up[i] - down[i]) / (2 * nudge); all[i].Step <= all[j].Step && !(math.Abs(got-want) < 2e-3) {
				t.Errorf("the piezo of %+v moves the error of %+v by %g", all[j], all[i], got)
			}
		}
	}
}

func TestEveryLockIsNeeded(t *testing.T) {
	for _, name := range []string{"heralded", "mesh", "measurement"} {
		b := bench(t, name)
		design := newWorld(b).action()
		for open, l := range b.Locks.Locks {
			if l.Sensor.Dithered() {
				continue
			}
			w := newWorld(b)
			w.move(open, 0.2)
			if w.run(func(i int) bool { return i != open }) && distance(w.action(), design) < restored {
				t.Errorf("%s does without %+v", name, l)
			}
		}
	}
}

func TestTonesAndTheirBeatsKeepApart(t *testing.T) {
	eachBench(t, func(t *testing.T, b *result.Bench) {
		plan, made := b.Locks, map[[2]float64]float64{} // by the lines that make it, or their mirror images
		lines := []float64{0}
		for _, p := range plan.Probes {
			lines = append(lines, p.ToneMHz, -p.ToneMHz)
		}
		for _, f := range lines {
			for _, g := range lines {
				if f > g && f >= -g {
					made[[2]float64{f, g}] = f - g
				}
			}
		}
		for pair, beat := range made {
			if beat > plan.HighestMHz+1e-9 || beat > plan.BandMHz {
				t.Errorf("a beat at %g MHz", beat)
			}
			for other, second := range made {
				for n := 1.0; n <= 3 && other != pair; n++ {
					if idler := pair[1] == 0 && other == [2]float64{pair[0], -pair[0]}; !idler && math.Abs(n*beat-second) < 0.999*plan.SpacingMHz {
						t.Errorf("%g times the beat of %v meets that of %v", n, pair, other)
					}
				}
			}
		}
	})
}

func TestTheCycleIsTheOneThatTheRatesAssume(t *testing.T) {
	eachBench(t, func(t *testing.T, b *result.Bench) {
		cycle := b.Locks.Cycle
		shots := cycle[len(cycle)-1]
		if duty := (shots.EndUS - shots.StartUS) / shots.EndUS; math.Abs(duty-0.588) > 5e-4 || b.Schedule != nil && shots.EndUS != 1000*b.Schedule.Duty.CycleMS {
			t.Errorf("shots take %g of %g us", duty, shots.EndUS)
		}
		counted := slices.ContainsFunc(b.Locks.Locks, func(l result.Lock) bool { return l.Sensor == result.SenseFilter })
		for i, s := range cycle[:len(cycle)-1] {
			next := cycle[i+1]
			if lit := s.Probes != "off"; s.EndUS != next.StartUS || lit && (next == shots || counted && (s.Counters != "shut" || next.Counters != "shut")) {
				t.Errorf("%+v, then %+v", s, next)
			}
		}
		if found := locks.Findings(b.Locks, b.Hardware.Catalogue); found != nil {
			t.Errorf("%+v", found)
		}
	})
}

func TestPartsAreOnTheTableAndInTheOrder(t *testing.T) {
	eachBench(t, func(t *testing.T, b *result.Bench) {
		held := map[[2]string]int{}
		for _, p := range b.Layout.Parts {
			for _, it := range p.Contents {
				held[[2]string{p.Label, it.Role}] += it.Count
			}
			if p.Kind == result.PartMirror && held[[2]string{p.Label, "piezo"}]+held[[2]string{p.Label, "lock-detector"}] > 1 {
				t.Errorf("%s holds %v", p.Label, p.Contents)
			}
		}
		for _, l := range b.Locks.Locks {
			homodyne := l.Sensor == result.SenseSum || l.Sensor == result.SenseDifference
			if held[[2]string{l.Actuator.Label, "piezo"}] == 0 || !homodyne && held[[2]string{l.Detector.Label, "lock-detector"}] == 0 {
				t.Errorf("%+v is not on the table", l)
			}
		}
		for i, l := range b.Locks.Locks {
			step := b.Layout.Alignment[len(b.Layout.Alignment)-len(b.Locks.Locks)+i]
			if text := step.Action + step.Watch; !strings.Contains(text, result.LockName(i)+" ") || !strings.Contains(text, l.Actuator.Label) || !strings.Contains(text, l.Detector.Label) {
				t.Errorf("%+v does not close %+v", step, l)
			}
		}
		if slices.ContainsFunc(b.Findings, func(f result.Finding) bool { return f.Rule == "lock-room" }) {
			t.Error("a detector has no room")
		}
		bought := map[string]float64{}
		for _, line := range b.BOM.Lines {
			bought[line.Roles[0]] += line.Qty
		}
		if count := len(b.Locks.Locks); b.BOM.Locks != count || bought["piezo"] != float64(count) || bought["piezo-driver"] != float64(count)+bought["stretcher"] || bought["probe-shifter"] == 0 {
			t.Errorf("%d locks, and the BOM has %d and %v", count, b.BOM.Locks, bought)
		}
	})
}

// mesh is a rectangle of Mach-Zehnders at random angles, without a layout.
func mesh(t testing.TB, modes, columns int, lab string) *result.Bench {
	path := filepath.Join(t.TempDir(), "lab.toml")
	if err := os.WriteFile(path, []byte(lab), 0o600); err != nil {
		t.Fatal(err)
	}
	catalogue, err := partsfile.Load(parts.Choice{File: path})
	if err != nil {
		t.Fatal(err)
	}
	n, nets, random := &netlist.Netlist{}, make([]string, modes), rand.New(rand.NewPCG(3, 4))
	add := func(c netlist.Component, first, ins, outs int) {
		c.ID, c.Efficiency, c.In = fmt.Sprint(c.Kind.Info().Prefix, len(n.Components)), 1, slices.Clone(nets[first:first+ins])
		for k := range outs {
			nets[first+k] = fmt.Sprint(c.ID, "/", k)
		}
		c.Out = slices.Clone(nets[first : first+outs])
		n.Components = append(n.Components, c)
	}
	for mode := range modes {
		add(netlist.Component{Kind: components.Input}, mode, 0, 1)
	}
	for column := range columns {
		for mode := column % 2; mode+1 < modes; mode += 2 {
			add(netlist.Component{Kind: components.Phase, Phi: 6 * random.Float64()}, mode, 1, 1)
			add(netlist.Component{Kind: components.VBS, Theta: 1.5 * random.Float64()}, mode, 2, 2)
		}
	}
	for mode := range modes {
		add(netlist.Component{Kind: components.Output}, mode, 1, 0)
	}
	return &result.Bench{Netlist: n, Hardware: catalogue.Hardware()}
}

func TestProbesThatShareTonesLockAMesh(t *testing.T) {
	b := mesh(t, 7, 7, "")
	b.Locks = locks.Of(b)
	if got, want := len(b.Locks.Locks), 2*b.Netlist.Count(components.VBS); got != want {
		t.Errorf("%d locks, want %d", got, want)
	}
	checkTriangular(t, newWorld(b))
}

// A piezo on the beam that enters a loop cannot hold its round trip, however many mirrors that beam has.
func TestALoopIsHeldWithinItself(t *testing.T) {
	for port, in := range [][]string{{"new", "back"}, {"back", "new"}} {
		b := mesh(t, 2, 1, "")
		b.Netlist = &netlist.Netlist{TickNS: 100, Components: []netlist.Component{
			{ID: "SQ1", Kind: components.Squeezer, Out: []string{"new"}},
			{ID: "VBS1", Kind: components.VBS, Driven: []string{"theta"}, In: in, Out: [][]string{{"round", "out"}, {"out", "round"}}[port], Efficiency: 0.96},
			{ID: "DL1", Kind: components.Delay, Bins: 2, In: []string{"round"}, Out: []string{"back"}, Efficiency: 0.9},
			{ID: "HD1", Kind: components.Homodyne, In: []string{"out"}},
		}}
		b.Locks = locks.Of(b)
		if found := locks.Findings(b.Locks, b.Hardware.Catalogue); found != nil {
			t.Errorf("%+v", found)
		}
		checkTriangular(t, newWorld(b))
	}
}

// bare is a table without mirrors, which has room for a pick-off on every beam.
type bare struct{}

func (bare) Mirrors(locks.Inlet) []string           { return nil }
func (bare) Behind(locks.Inlet, int) (string, bool) { return "", false }
func (bare) BehindArm(string, int) (string, bool)   { return "", true }
func (bare) PickOff(locks.Inlet) (string, bool)     { return "", true }

// On a table without mirrors, light must be picked off behind every splitter that has no free port.
func TestTheLayoutIsToldOfEveryPickOff(t *testing.T) {
	b := mesh(t, 3, 3, "")
	for i := range b.Netlist.Components {
		if c := &b.Netlist.Components[i]; c.Kind == components.VBS {
			c.Kind = components.Beamsplitter
		}
	}
	b.Netlist.Components[len(b.Netlist.Components)-2].Kind = components.Dump
	b.Layout = &result.Layout{}
	b.Locks = locks.Of(b)
	w, told, picked := newWorld(b), map[string]bool{}, map[string]bool{}
	for in := range locks.NewSurvey(b.Netlist, b.Hardware, locks.Aids{}).Fit(bare{}).PickOffs {
		told[w.byID[in.Component].In[in.Port]] = true
	}
	for _, l := range b.Locks.Locks {
		if l.Sensor == result.SensePickOff {
			picked[w.byID[l.Detector.Component].Out[slices.Index([]string{"out1", "out2"}, l.Detector.Beam)]] = true
		}
	}
	if len(picked) != 2 || !maps.Equal(told, picked) {
		t.Errorf("the layout charges %v, and the plan uses %v", told, picked)
	}
	checkTriangular(t, w)
}

func TestVacuumAndSplittersThatDoNotMixNeedNoLock(t *testing.T) {
	b := mesh(t, 2, 1, "")
	splitter := &b.Netlist.Components[3]
	splitter.Kind, splitter.Theta = components.Beamsplitter, math.Pi/2
	if len(locks.Of(b).Locks) != 0 {
		t.Error("crossed beams are locked")
	}
	splitter.Theta = 1
	if len(locks.Of(b).Locks) != 1 {
		t.Error("mixed beams are not locked")
	}
	b.Netlist.Components[0].Kind = components.Vacuum
	if len(locks.Of(b).Locks) != 0 {
		t.Error("vacuum is locked")
	}
}

func TestPartsThatCannotServeAreReported(t *testing.T) {
	for lab, rule := range map[string]string{
		"[part.lock]\nduty = '100 %'":                  "lock-time",
		"[part.lock-detector]\nbandwidth = '100 kHz'":  "lock-band",
		"[part.lock-detector]\nnoise_floor = '100 pW'": "lock-signal",
	} {
		b := mesh(t, 3, 3, lab)
		found := locks.Findings(locks.Of(b), b.Hardware.Catalogue)
		if len(found) != 1 || found[0].Rule != rule {
			t.Errorf("%s: %+v", lab, found)
		}
	}
}

func BenchmarkPlan(b *testing.B) {
	for _, modes := range []int{40, 128} {
		b.Run(fmt.Sprint(modes, "-modes"), func(b *testing.B) {
			bench := mesh(b, modes, modes, "")
			for b.Loop() {
				locks.Of(bench)
			}
			b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N*len(bench.Netlist.Components)), "ns/component")
		})
	}
}
