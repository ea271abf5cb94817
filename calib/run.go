package calib

import (
	"errors"
	"io"
	"path/filepath"

	"benchgen/calib/internal/procedure"
	"benchgen/internal/builtdir"
	"benchgen/internal/diag"
	"benchgen/internal/hardware/drive"
	"benchgen/internal/result"
	"benchgen/netlist/compile"
)

// runsFolder, in a built folder, holds the sweeps of each run.
const runsFolder = "calibration-runs"

// RunOptions may be left zero.
type RunOptions struct {
	// Quick measures only what drifts, and renews what has moved.
	Quick bool
	// Restart begins anew, where a run that was not finished would be resumed.
	Restart bool
	// DesignLosses measures no losses, for a lab whose probes have no known amplitude.
	DesignLosses bool
}

// Run is what the procedure has measured. Nothing is entered until the text of Update is written. Close must follow.
type Run struct {
	Jobs []RunJob
	// Readings counts each meter at each point once. Resumed of them were taken before an interruption.
	Readings, Resumed int
	Simulated         bool
	// Bench is the built folder, and Folder the one within it that holds the sweeps.
	Bench, Folder string
	// Stopped says why the run ended early, if it did.
	Stopped error

	session *procedure.Session
}

// RunJob is what became of one entry, or of the losses.
type RunJob struct {
	Key string
	// Outcome is entered, or in a quick check moved or steady; left, where the station cannot measure it; or failed.
	Outcome string
	Text    string
}

// Measure calibrates the bench in a built folder through a station, with which it exchanges the JSON lines of
// docs/reference/procedure.md. It returns an error only where no run could start.
func Measure(dir string, from io.Reader, to io.Writer, opt RunOptions) (*Run, error) {
	opened, err := compile.Open(dir)
	if err != nil {
		return nil, err
	}
	if _, err := opened.Verify(compile.VerifyOptions{}); err != nil {
		return nil, errors.Join(err, diag.New("nothing was measured, as the folder fails verification"))
	}
	b := result.Of(opened)
	bench, err := builtdir.Station(dir, b)
	if err != nil {
		return nil, err
	}
	c, err := builtdir.ReadCalibration(filepath.Join(dir, FileName), b)
	if err != nil {
		return nil, err
	}
	_, rehearsal := rehearsedSeed(dir)
	s, err := procedure.Open(bench, drive.Merge(bench.Nominal, c), filepath.Join(dir, runsFolder), from, to, procedure.Options{Quick: opt.Quick, Restart: opt.Restart,
		DesignLosses: opt.DesignLosses, Rehearsal: rehearsal, ShotSamples: b.Calibration.ShotSamples(b.Tolerances), Fit: fitForRun})
	if err != nil {
		return nil, diag.Place(err, dir, 0)
	}
	s.Run()
	run := &Run{Readings: s.Report.Readings, Resumed: s.Report.Resumed, Simulated: rehearsal, Folder: s.Folder(), Stopped: s.Report.Stopped, Bench: dir, session: s}
	for _, job := range s.Report.Jobs {
		run.Jobs = append(run.Jobs, RunJob{job.Key, string(job.Outcome), job.Text})
	}
	return run, nil
}

// Changed reports whether there is anything to enter.
func (r *Run) Changed() bool { return r.session.Changed() }

// Update returns the text of the folder's calibration with the run entered, for exporters.EnterRun.
func (r *Run) Update() ([]byte, error) {
	path, nominal := filepath.Join(r.Bench, FileName), r.session.Bench.Nominal
	c, _, err := drive.Read(path)
	if err != nil {
		return nil, err
	}
	if c.Design != nominal.Design {
		return nil, diag.New("another bench was built here during the run").At(path, 0).Fix("build the earlier one again, and resume the run")
	}
	c = drive.Merge(nominal, c)
	r.session.Into(c)
	return c.Marshal()
}

// Close ends the run. One whose results are written, with nothing left to repeat, will not be resumed.
func (r *Run) Close(written bool) error {
	defer r.session.Close()
	if !written {
		return nil
	}
	return r.session.Finish()
}

// fitForRun is the fit of a checklist's file, whose columns are known.
func fitForRun(earlier drive.Entry, how procedure.Fitting) (drive.Entry, error) {
	s := setup{Options: Options{Model: how.Model, Dark: how.Dark, heldEfficiency: how.SourceEfficiency * how.Efficiency, lockJitter: how.Jitter, forSettings: true},
		Port: barPort, Polarity: how.Polarity, Efficiency: how.Efficiency, sameFringe: true}
	if how.Cross {
		s.Port = crossPort
	}
	if earlier.Quantity != drive.Reading {
		s.X, s.Y = "#1", "#2"
	}
	if earlier.Quantity == drive.Pump {
		s.Y2 = "#3"
	}
	if earlier.IsAngle() {
		s.Bright = brightHigh
	}
	f, err := fitFile(how.Path, s.Options, "")
	if err != nil {
		return earlier, err
	}
	return f.measured(earlier, s)
}
