package calib_test

import (
	"maps"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"benchgen/calib"
	"benchgen/exporters"
	"benchgen/internal/builtdir"
	"benchgen/internal/hardware/drive"
	"benchgen/internal/hardware/station"
	"benchgen/internal/hardware/station/mock"
	"benchgen/internal/hardware/station/mock/mocktest"
	"benchgen/internal/result"
	"benchgen/netlist/compile"
)

func surely[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// stage is a built folder, and a copy in which the procedure meets hidden faults.
type stage struct {
	*testing.T
	original, dir string
	faults        *mock.Faults
}

func builtFor(t *testing.T, spec compile.Spec) string {
	t.Setenv("BENCHGEN_UNOPPOSED", "1")
	dir := t.TempDir()
	surely(exporters.Write(t.Context(), dir, surely(compile.Build(spec))))
	return dir
}

func newStage(t *testing.T, original string) *stage {
	s := &stage{T: t, original: original, dir: filepath.Join(t.TempDir(), "copy")}
	surely(0, calib.Rehearsal{Seed: 3}.Copy(original, s.dir))
	s.faults = mock.Draw(surely(builtdir.Station(original, result.Of(surely(compile.Open(original))))), 3)
	return s
}

func (s *stage) operator() *mocktest.Operator { return mocktest.New(s.faults.Instruments(0)) }

// run writes the calibration alone, and returns it with each job's outcome.
func (s *stage) run(o *mocktest.Operator, opt calib.RunOptions) (*calib.Run, map[string]*drive.Entry, map[string]string) {
	run := surely(calib.Measure(s.dir, o, o, opt))
	text, outcomes := surely(run.Update()), map[string]string{}
	surely(0, os.WriteFile(filepath.Join(s.dir, calib.FileName), text, 0o666))
	surely(0, run.Close(true))
	for _, job := range run.Jobs {
		outcomes[job.Key] = job.Outcome
	}
	if o.Harm != nil {
		s.Error(o.Harm)
	}
	entries := surely(drive.Parse("", text)).ByKey()
	s.requireRight(entries, o.Hours)
	return run, entries, outcomes
}

// requireRight holds every angle and detector that is entered to its hidden law.
func (s *stage) requireRight(entries map[string]*drive.Entry, hours float64) {
	for key, e := range entries {
		truth := s.faults.Law(key, hours)
		switch {
		case e.Status == drive.Nominal:
		case e.IsAngle():
			for _, setting := range []float64{-1, 0, 1} {
				if miss := math.Remainder(truth.Setting(surely(e.Command(setting)).Drive)-setting, math.Pi*2); math.Abs(miss) > 0.01 {
					s.Errorf("%s misses %v by %v", key, setting, miss)
				}
			}
		case e.Gain > 0 && math.Abs(e.Slope()/truth.Slope()-1) > 0.03:
			s.Errorf("%s has the gain %v, not %v", key, e.Slope(), truth.Slope())
		}
	}
}

func having(outcomes map[string]string, outcome string) []string {
	return slices.DeleteFunc(slices.Sorted(maps.Keys(outcomes)), func(key string) bool { return outcomes[key] != outcome })
}

func (s *stage) require(outcomes map[string]string, outcome string, keys ...string) {
	s.Helper()
	if got := having(outcomes, outcome); !slices.Equal(got, keys) {
		s.Errorf("%s are %v, not %v", outcome, got, keys)
	}
}

func TestTheProcedure(t *testing.T) {
	original := builtFor(t, compile.Spec{Gate: "0.3*x1*x2^2", Ancillas: "assumed"})
	for name, test := range map[string]func(*stage){
		"resumes where it was cut off":            resumes,
		"takes lost and spoilt sweeps again":      repeats,
		"enters nothing of a dead device":         deadDevice,
		"keeps to the station's limits and wires": narrowStation,
		"finds a lock on the wrong fringe":        wrongFringe,
		"renews only what has moved":              checksQuickly,
		"keeps rehearsals and measurements apart": keepsApart,
		"keeps a lab's own figures and notes":     measures,
		"measures heaters":                        withLaw(drive.Thermal),
		"measures piezos":                         withLaw(drive.Curved),
	} {
		t.Run(name, func(t *testing.T) { test(newStage(t, original)) })
	}
}

func resumes(s *stage) {
	first := s.operator()
	first.Meddle = func(order *station.Order, _ *station.Reply) bool { return order.Name != "Fringe of HD4.theta" }
	run, entries, _ := s.run(first, calib.RunOptions{})
	if run.Stopped == nil || entries["VBS1.theta"].Status != drive.Simulated || entries["HD4.theta"].Status != drive.Nominal {
		s.Fatalf("%v: %+v", run.Stopped, run.Jobs)
	}
	second := s.operator()
	resumed, _, outcomes := s.run(second, calib.RunOptions{})
	if resumed.Resumed != run.Readings || second.Orders[0].Name != "Fringe of HD4.theta" || len(having(outcomes, "entered")) != len(outcomes) {
		s.Errorf("of %d readings %d are kept, and it goes on with %s: %v", run.Readings, resumed.Resumed, second.Orders[0].Name, outcomes)
	}
}

func repeats(s *stage) {
	o, seen := s.operator(), map[string]int{}
	o.Meddle = func(order *station.Order, reply *station.Reply) bool {
		seen[order.Name]++
		switch rows := reply.Readings; {
		case seen[order.Name] > 1:
		case order.Name == "Fringe of VBS1.theta": // a lock is lost halfway
			for i := len(rows) / 2; i < len(rows); i++ {
				rows[i] = rows[len(rows)/2+(i*7)%(len(rows)/2)]
			}
		case order.Name == "Shot noise's variance of HD2": // a spike
			rows[3][0] *= 1.3
		case order.Name == "Displacement of DSP1.dp":
			reply.Readings = rows[1:]
		case strings.HasPrefix(order.Name, "Squeezing"):
			reply.Error = "timed out"
		}
		return true
	}
	_, _, outcomes := s.run(o, calib.RunOptions{})
	if len(having(outcomes, "entered")) != len(outcomes) {
		s.Error(outcomes)
	}
	for _, name := range []string{"Fringe of VBS1.theta", "Shot noise's variance of HD2", "Displacement of DSP1.dp", "Squeezing of SQ2"} {
		if seen[name] != 2 {
			s.Errorf("%s was taken %d times", name, seen[name])
		}
	}
}

func deadDevice(s *stage) {
	o := s.operator()
	o.Meddle = func(order *station.Order, reply *station.Reply) bool {
		for i := 0; order.Read[0] == "DSP1.power" && i < len(reply.Readings); i++ {
			reply.Readings[i][0] = 1e-3 * (1 + 0.01*math.Sin(float64(i*i)))
		}
		return true
	}
	_, entries, outcomes := s.run(o, calib.RunOptions{})
	s.require(outcomes, "failed", "DSP1.dp_bias")
	s.require(outcomes, "left", "DSP1.dp")
	if entries["DSP1.dp_bias"].Status != drive.Nominal || entries["DSP1.dp"].Status != drive.Nominal {
		s.Error("it is entered")
	}
	mended := s.operator()
	_, _, outcomes = s.run(mended, calib.RunOptions{})
	s.require(outcomes, "failed")
	for _, order := range mended.Orders {
		if !strings.Contains(order.Name, "DSP1") {
			s.Errorf("%s is taken again", order.Name)
		}
	}
}

func narrowStation(s *stage) {
	o := s.operator()
	o.Hello.Limits = map[string][2]float64{"VBS1.theta": {-160, 170}, "SQ1.pump": {0, 300}}
	delete(o.Hello.Meters, "DSP2.power")
	_, _, outcomes := s.run(o, calib.RunOptions{})
	s.require(outcomes, "left", "DSP2.dp", "DSP2.dp_bias")
	s.require(outcomes, "failed")
	for _, order := range o.Orders {
		steps := slices.Clone(order.Steps)
		for _, point := range order.Points {
			for i, value := range point {
				steps = append(steps, station.Step{Key: order.Vary[i], Value: value})
			}
		}
		for _, step := range steps {
			if limits, narrowed := o.Hello.Limits[step.Key]; narrowed && (step.Value < limits[0] || step.Value > limits[1]) {
				s.Fatalf("%s has %+v", order.Name, step)
			}
		}
	}
}

// wrongFringe inverts a splitter's drive, which no fringe of power shows.
func wrongFringe(s *stage) {
	law := s.faults.Laws["VBS1.theta"]
	law.Polarity = -1
	s.faults.Laws["VBS1.theta"] = law
	run, entries, outcomes := s.run(s.operator(), calib.RunOptions{})
	losses := run.Jobs[slices.IndexFunc(run.Jobs, func(j calib.RunJob) bool { return j.Key == "losses" })]
	if outcomes["VBS1.theta"] != "failed" || entries["VBS1.theta"].Status != drive.Nominal || !strings.Contains(losses.Text, "through VBS1") {
		s.Errorf("%+v", run.Jobs)
	}
}

func checksQuickly(s *stage) {
	o := s.operator()
	if _, err := calib.Measure(s.dir, o, o, calib.RunOptions{Quick: true}); err == nil {
		s.Error("a check starts before anything is measured")
	}
	whole, before, _ := s.run(s.operator(), calib.RunOptions{})
	for key, change := range map[string]func(*drive.Entry){
		"HD3.theta": func(e *drive.Entry) { e.Zero += 0.1 }, "VBS1.theta": func(e *drive.Entry) { e.Zero -= 3 },
		"HD1.reading": func(e *drive.Entry) { e.Gain *= 1.02 }, "DSP2.dp": func(e *drive.Entry) { e.Gain *= 0.95 },
	} {
		law := s.faults.Laws[key]
		change(&law)
		s.faults.Laws[key] = law
	}
	s.faults.Elements[s.faults.Bench.Index["HD2"]].Efficiency *= 0.96
	quick, after, outcomes := s.run(mocktest.New(s.faults.Instruments(0.01)), calib.RunOptions{Quick: true})
	s.require(outcomes, "moved", "DSP2.dp", "HD1.reading", "HD3.theta", "VBS1.theta", "losses")
	if _, checked := outcomes["SQ1.pump"]; checked || after["HD4.theta"].Zero != before["HD4.theta"].Zero || quick.Readings > whole.Readings*2/3 {
		s.Errorf("%d readings, after %d: %v", quick.Readings, whole.Readings, outcomes)
	}
}

func keepsApart(s *stage) {
	simulated, actual := s.operator(), s.operator()
	actual.Hello.Simulated = false
	for dir, o := range map[string]*mocktest.Operator{s.original: simulated, s.dir: actual} {
		if _, err := calib.Measure(dir, o, o, calib.RunOptions{}); err == nil || o.Orders != nil {
			s.Errorf("%s takes the wrong instruments", dir)
		}
	}
	if (calib.Rehearsal{Seed: 3}).Copy(s.dir, s.original) == nil || (calib.Rehearsal{Seed: 4}).Copy(s.original, s.dir) == nil {
		s.Error("a rehearsal takes over a folder that is not its own")
	}
	run, _, _ := s.run(s.operator(), calib.RunOptions{})
	// A rehearsal's sweep stays simulated when it is entered by hand in the real folder.
	sweeps := s.TempDir()
	surely(0, os.WriteFile(filepath.Join(sweeps, "HD3_phase.csv"), surely(os.ReadFile(filepath.Join(run.Folder, "HD3_theta", "HD3_theta_3.csv"))), 0o666))
	text, _, err := calib.Update(filepath.Join(s.original, calib.FileName), sweeps)
	if c := surely(drive.Parse("", surely(text, err))); !slices.Equal(c.Rehearsed(), []string{"HD3.theta"}) {
		s.Errorf("simulated are %v", c.Rehearsed())
	}
}

// measures passes the simulated instruments off as a lab's.
func measures(s *stage) {
	surely(0, os.Remove(filepath.Join(s.dir, "REHEARSAL.txt")))
	path := filepath.Join(s.dir, calib.FileName)
	c, _, err := drive.Read(path)
	surely(0, err)
	own := drive.Figure{Device: "HD1", Name: drive.Visibility, Value: 0.98, Design: c.Design}
	c.Figures, c.ByKey()["VBS1.theta"].Note = []drive.Figure{own}, "the one with the scratch"
	surely(0, os.WriteFile(path, surely(c.Marshal()), 0o666))
	for _, opt := range []calib.RunOptions{{DesignLosses: true}, {}} {
		o := s.operator()
		o.Hello.Simulated = false
		_, entries, outcomes := s.run(o, opt)
		c = surely(drive.Parse(path, surely(os.ReadFile(path))))
		if e := entries["VBS1.theta"]; e.Status != drive.Measured || e.Note == "" || c.Rehearsed() != nil || len(having(outcomes, "entered")) != len(outcomes) {
			s.Errorf("%+v, %v", e, outcomes)
		}
		ofHD1 := slices.DeleteFunc(slices.Clone(c.Figures), func(f drive.Figure) bool { return f.Device != "HD1" })
		if !slices.Equal(ofHD1, []drive.Figure{own}) || (len(c.Figures) == 1) != opt.DesignLosses {
			s.Errorf("%+v gives %+v", opt, c.Figures)
		}
	}
}

func TestTheSimulatedInstrumentsNoticeHarm(t *testing.T) {
	dir := builtFor(t, compile.Spec{Gate: "x1^3"})
	in := newStage(t, dir).faults.Instruments(0)
	for _, step := range []station.Step{{Key: "IN1.probe", Value: 1}, {Key: "CNT101.shutter", Value: 1}, {Key: "OUT1.theta", Value: 0.1}} {
		surely(0, in.Set(step.Key, step.Value))
	}
	if in.Harm != nil {
		t.Fatal("the input's probe reaches no counter:", in.Harm)
	}
	surely(0, in.Set("SQ101.probe", 1))
	surely(0, in.Set("OUT1.theta", 3))
	if in.Set("OUT1.theta", 5.1) == nil || !slices.Equal(in.Harm, []string{"CNT101 was lit while it was open", "OUT1.theta jumped", "OUT1.theta left its limits"}) {
		t.Error(in.Harm)
	}
}

// No probe tells the shifter from the output's homodyne, and the displacement between them must still act along x.
func TestAnAngleIsReferredToADisplacement(t *testing.T) {
	circuit := filepath.Join(t.TempDir(), "circuit.toml")
	surely(0, os.WriteFile(circuit, []byte(`
component = [
  {id = "signal", kind = "input", mode = 1, out = ["a"]},
  {id = "turn", kind = "phase", phi = 0.5, in = ["a"], out = ["b"]},
  {id = "kick", kind = "displacement", dx = 3.0, in = ["b"], out = ["c"]},
  {id = "result", kind = "output", mode = 1, in = ["c"]},
]`), 0o666))
	s := newStage(t, builtFor(t, compile.Spec{Circuit: circuit}))
	law := s.faults.Laws["turn.phi"]
	law.Zero = 0.3 * law.HalfPeriod
	s.faults.Laws["turn.phi"] = law
	if _, entries, outcomes := s.run(s.operator(), calib.RunOptions{}); len(having(outcomes, "entered")) != len(outcomes) || entries["kick.dx"].Status != drive.Simulated {
		t.Error(outcomes)
	}
}
