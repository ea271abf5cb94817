package calib_test

import (
	"math"
	"os"
	"path/filepath"
	"testing"

	"benchgen/calib"
	"benchgen/components"
	"benchgen/internal/hardware/drive"
	"benchgen/internal/hardware/station/mock"
	"benchgen/internal/hardware/station/mock/mocktest"
)

// heater is an angle's entry as a lab would edit it for a device that takes up to 30 mA, and gives about two fringes.
func heater(e drive.Entry) drive.Entry {
	e.Law, e.Unit, e.Min, e.Max, e.HalfPeriod, e.Zero, e.Polarity, e.MaxAngle = drive.Thermal, "mA", 0, 30, 200, 400, 1, 0
	return e
}

// piezo is that for a stack of up to 100 V, whose phase grows faster than its drive by a share.
func piezo(e drive.Entry, bend float64) drive.Entry {
	e.Law, e.Min, e.Max, e.HalfPeriod, e.Zero, e.Polarity, e.MaxAngle = drive.Curved, 0, 100, 22, 50, 1, 0
	e.Curve = &drive.Curve{}
	for volts := 0.0; volts <= e.Max; volts++ {
		e.Curve.Drive, e.Curve.Effort = append(e.Curve.Drive, volts), append(e.Curve.Effort, math.Round(1e4*volts*(1-bend+bend*volts/e.Max))/1e4)
	}
	return e
}

// refit gives the chosen devices of a rehearsal another law. The folder then stands for a lab's, whose entries have only a guess at it.
func refit(tb testing.TB, dir string, faults *mock.Faults, law drive.Law, chosen func(*drive.Entry) bool) {
	surely(0, os.Remove(filepath.Join(dir, "REHEARSAL.txt")))
	path := filepath.Join(dir, calib.FileName)
	c, _, err := drive.Read(path)
	if err != nil {
		tb.Fatal(err)
	}
	for _, e := range c.Active() {
		control, drawn := faults.Bench.Control(e.Key()), faults.Laws[e.Key()]
		if control == nil || !chosen(e) {
			continue
		}
		guess, truth := heater(*e), heater(drawn)
		truth.Heating = 1e-4
		if law == drive.Curved {
			guess, truth = piezo(*e, 0), piezo(drawn, 0.15)
		}
		truth.Zero += (drawn.Zero - e.Zero) / drawn.HalfPeriod * truth.HalfPeriod / 2
		truth.HalfPeriod *= drawn.HalfPeriod / e.HalfPeriod
		guess.Status, guess.Check = drive.Edited, ""
		*e, faults.Laws[e.Key()] = guess, truth
		control.Min, control.Max = guess.Min, guess.Max
	}
	surely(0, os.WriteFile(path, surely(c.Marshal()), 0o666))
}

func withLaw(law drive.Law) func(*stage) {
	return func(s *stage) {
		refit(s, s.dir, s.faults, law, func(e *drive.Entry) bool { return e.IsAngle() && !e.IsBias() })
		o := s.operator()
		o.Hello.Simulated = false
		run, entries, outcomes := s.run(o, calib.RunOptions{})
		if len(having(outcomes, "entered")) != len(outcomes) || entries["VBS1.theta"].Law != law {
			s.Errorf("%+v", run.Jobs)
		}
		shifted := s.faults.Laws["HD3.theta"]
		shifted.Zero += 0.02 * shifted.HalfPeriod
		s.faults.Laws["HD3.theta"] = shifted
		o = mocktest.New(s.faults.Instruments(0.01))
		o.Hello.Simulated = false
		_, _, outcomes = s.run(o, calib.RunOptions{Quick: true})
		s.require(outcomes, "moved", "HD3.theta")
	}
}

func TestAMeshOfOtherLaws(t *testing.T) {
	for _, law := range []drive.Law{drive.Thermal, drive.Curved} {
		m := rehearseMesh(t, randomMatrix(t, 3, 3, 1, 1), "clements", 1)
		refit(t, m.dir, m.Faults, law, func(e *drive.Entry) bool { return e.Kind.Is(components.Rotates) })
		op := m.operator(0, true)
		op.Hello.Simulated = false
		run := m.run(op, calib.RunOptions{})
		m.expect(run, "entered")
		if got := m.fidelity(op.Hours, true); got < 0.999 || math.Abs(got-stated(run)) > 2e-4 {
			t.Errorf("with the law %s the fidelity is %.5f: %s", law, got, run.Jobs[0].Text)
		}
	}
}
