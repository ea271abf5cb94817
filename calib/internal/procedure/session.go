// Package procedure takes a bench's sweeps through a station, fits them, and gathers the entries.
// It decides what is set and read; the station only carries that out. docs/reference/procedure.md describes both sides.
package procedure

import (
	"bufio"
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"slices"

	"benchgen/internal/diag"
	"benchgen/internal/hardware/drive"
	"benchgen/internal/hardware/station"
)

// Options say what a run is to do.
type Options struct {
	Quick bool // measure only what drifts, and renew what has moved
	// DesignLosses takes the losses as they are known, for a lab whose probes have no known amplitude.
	DesignLosses bool
	Restart      bool // leave an unfinished run as it is
	// Rehearsal is set for a folder that takes simulated instruments, and no others.
	Rehearsal bool
	// ShotSamples is how many samples of shot noise the tolerances call for.
	ShotSamples int
	Fit         Fitter
}

// Session is one run.
type Session struct {
	Options
	Bench *station.Bench
	// Calibration has all that has been entered so far.
	Calibration *drive.Calibration
	Hello       station.Hello
	Report      Report

	from    *bufio.Reader
	to      *json.Encoder
	journal *journal
	entries map[string]*drive.Entry
	before  map[string]drive.Entry // of those that have been entered
	figured bool                   // figures have been entered
	pending map[string]bool
	jobs    int
}

// Report is what a run has done.
type Report struct {
	Jobs []Job
	// Readings counts each meter at each point once, whatever its samples. Resumed of them came from the journal.
	Readings, Resumed int
	// Stopped says why the run ended early, if it did.
	Stopped error
}

// Job is what became of one entry, or of the losses.
type Job struct {
	Key     string
	Outcome Outcome
	Text    string
}

// Outcome is a word for that.
type Outcome string

// The outcomes. Only the first two change the calibration.
const (
	Entered Outcome = "entered"
	Moved   Outcome = "moved"
	Steady  Outcome = "steady"
	Left    Outcome = "left" // the station cannot measure it
	Failed  Outcome = "failed"
)

// attempts is how often a sweep is ordered before the run stops, and how often a job is tried before it fails.
const attempts = 3

// stop is an error after which nothing more can be measured.
type stop struct{ error }

func (s stop) Unwrap() error { return s.error }

var errGone = stop{errors.New("the station has stopped")}

// leave is an error that no repetition would mend.
type leave struct{ error }

// Leave ends a job that this station cannot do.
func Leave(format string, args ...any) error { return leave{fmt.Errorf(format, args...)} }

// Open greets the station, and starts a run in the folder runs or resumes the last one there. Close ends it.
func Open(b *station.Bench, c *drive.Calibration, runs string, from io.Reader, to io.Writer, opt Options) (*Session, error) {
	s := &Session{Options: opt, Bench: b, from: bufio.NewReader(from), to: json.NewEncoder(to), before: map[string]drive.Entry{}, pending: map[string]bool{}}
	s.dropForeign(c)
	s.widen(c)
	if err := s.greet(); err != nil {
		return nil, err
	}
	if opt.Quick && !slices.ContainsFunc(c.Active(), func(e *drive.Entry) bool { return e.Status.Fitted() }) {
		return nil, diag.New("nothing has been measured yet, so there is no drift to check").Fix("run the whole procedure first")
	}
	var err error
	if s.journal, err = openJournal(runs, s.heading(), c, opt.Restart); err != nil {
		return nil, err
	}
	s.Calibration, s.entries = s.journal.start, s.journal.start.ByKey()
	if s.journal.remark != "" {
		s.Note("%s", s.journal.remark)
	}
	return s, nil
}

// Close lets another run start.
func (s *Session) Close() { s.journal.folder.Unlock() }

// Folder holds the run's sweeps.
func (s *Session) Folder() string { return s.journal.dir }

func (s *Session) heading() heading {
	return heading{Design: s.Bench.Nominal.Design, Quick: s.Quick, DesignLosses: s.DesignLosses, Simulated: s.Rehearsal, Wiring: s.Hello.Wiring}
}

// Status is that of all that the run enters.
func (s *Session) Status() drive.Status {
	if s.Rehearsal {
		return drive.Simulated
	}
	return drive.Measured
}

// dropForeign forgets what describes another bench: the real one in a rehearsal, and else a simulated one.
func (s *Session) dropForeign(c *drive.Calibration) {
	nominal := s.Bench.Nominal.ByKey()
	for _, e := range c.Active() {
		if fresh := nominal[e.Key()]; fresh != nil && (e.Status == drive.Simulated) != s.Rehearsal && (s.Rehearsal || e.Status != drive.Nominal) {
			*e = *fresh
		}
	}
	c.Figures = slices.DeleteFunc(c.Figures, func(f drive.Figure) bool { return (f.Status == drive.Simulated) != s.Rehearsal })
}

// widen gives each drive the range and unit of its entry, which the lab may have corrected, but keeps what the parts forbid.
func (s *Session) widen(c *drive.Calibration) {
	nominal := s.Bench.Nominal.ByKey()
	for _, e := range c.Active() {
		control := s.Bench.Control(e.Key())
		if control == nil || control.Role != station.Drives || !e.Drivable() {
			continue
		}
		low, high := station.SafeRange(e)
		if e.Unit == control.Unit && (nominal[e.Key()].MaxAngle > 0 || e.Flag == drive.Redriven) {
			low, high = max(low, control.Min), min(high, control.Max)
		}
		if e.Law == drive.Thermal {
			low = max(low, 0)
		}
		control.Unit, control.Min, control.Max, control.Rest = e.Unit, low, high, max(low, min(high, 0))
	}
}

func (s *Session) greet() error {
	line, err := s.ask(station.Line{Needs: s.Bench.Needs()})
	if err != nil {
		return diag.New("no station has answered").Fix("run calibrate.py of benchgen export qcodes, which starts this command")
	}
	h := &s.Hello
	switch {
	case json.Unmarshal(line, h) != nil || h.Version != station.Version:
		return diag.New("the station does not speak version %d of the procedure's lines", station.Version).Fix("export qcodes again with this benchgen")
	case h.Design != s.Bench.Nominal.Design:
		return diag.New("the station was exported for another design").Fix("export qcodes again, and copy your wiring over")
	case h.Simulated && !s.Rehearsal:
		return diag.New("simulated instruments cannot calibrate a real bench's folder").Fix("rehearse on a copy, with --rehearse SEED -o COPY")
	case !h.Simulated && s.Rehearsal:
		return diag.New("this folder is a rehearsal's copy, and takes no measurements").Fix("run the procedure on the folder that was copied")
	}
	for i := range s.Bench.Controls {
		c := &s.Bench.Controls[i]
		if limits, narrowed := h.Limits[c.Key]; narrowed {
			c.Min, c.Max = max(c.Min, limits[0]), min(c.Max, limits[1])
			c.Rest = max(c.Min, min(c.Max, c.Rest))
		}
		if !(c.Min < c.Max) || c.Rest != 0 && (c.Role == station.Lights || c.Role == station.Guards) {
			return diag.New("the station's limits leave %s no range, or do not let it go to 0", c.Key).Fix("correct its limits or its gain in station.yaml")
		}
	}
	return nil
}

func (s *Session) ask(line station.Line) ([]byte, error) {
	if err := s.to.Encode(line); err != nil {
		return nil, errGone
	}
	reply, err := s.from.ReadBytes('\n')
	if err != nil {
		return nil, errGone
	}
	return reply, nil
}

// Note tells the user something.
func (s *Session) Note(format string, args ...any) {
	_ = s.to.Encode(station.Line{Note: fmt.Sprintf(format, args...)}) // the next order finds that the station is gone
}

// Wired reports whether the station can read a meter.
func (s *Session) Wired(meter string) bool {
	_, wired := s.Hello.Meters[meter]
	return wired && s.Bench.Meter(meter) != nil
}

// Take returns a sweep's readings, with a row for each point. It may be called only within Do.
// A run that is resumed gets the stored readings for as long as it orders the same sweeps, so a job must depend on nothing else.
func (s *Session) Take(sweep station.Sweep) ([][]float64, error) {
	order, err := s.Bench.Order(sweep)
	if err != nil {
		return nil, leave{err}
	}
	page := s.journal.next(order)
	count := len(order.Points) * len(order.Read)
	if readings := page.read(); suits(order, readings) {
		s.Report.Readings, s.Report.Resumed = s.Report.Readings+count, s.Report.Resumed+count
		return readings, nil
	}
	for attempt := 1; ; attempt++ {
		line, err := s.ask(station.Line{Order: order})
		if err != nil {
			return nil, err
		}
		var reply station.Reply
		// A null would be read as 0.
		if json.Unmarshal(line, &reply) != nil || reply.Error == "" && (bytes.Contains(line, []byte("null")) || !suits(order, reply.Readings)) {
			reply.Error = "the station's reply lacks readings"
		}
		switch {
		case reply.Error == "":
			s.Report.Readings += count
			if err := page.write(reply.Readings); err != nil {
				return nil, stop{err}
			}
			return reply.Readings, nil
		case attempt == attempts:
			return nil, stop{fmt.Errorf("%s could not be taken in %d attempts: %s", order.Name, attempts, reply.Error)}
		}
		s.Note("%s is taken again: %s", order.Name, reply.Error)
	}
}

func suits(order *station.Order, readings [][]float64) bool {
	return len(readings) == len(order.Points) && !slices.ContainsFunc(readings, func(row []float64) bool {
		if order.Keep == station.Samples {
			return len(row) < order.Samples
		}
		return len(row) != len(order.Read)
	})
}

// Plan announces jobs, whose devices count as unknown until they are done.
func (s *Session) Plan(keys ...string) {
	for _, key := range keys {
		s.pending[key] = true
	}
	s.jobs += len(keys)
}

// Do tries a job that has been planned until it succeeds. Its effort is 1, then 4, then 16: a factor for its samples.
// The error is nil unless the run must stop.
func (s *Session) Do(key string, job func(effort int) (Outcome, string, error)) error {
	s.journal.begin(key)
	for attempt, effort := 1, 1; ; attempt, effort = attempt+1, 4*effort {
		outcome, text, err := job(effort)
		switch {
		case errors.As(err, new(stop)):
			return err
		case errors.As(err, new(leave)):
			outcome, text = Left, diag.Cause(err)
		case err != nil && attempt < attempts:
			s.Note("%s is measured again: %s", key, diag.Cause(err))
			continue
		case err != nil:
			outcome, text = Failed, diag.Cause(err)
			if err := s.journal.reject(key); err != nil {
				return err
			}
		}
		delete(s.pending, key)
		s.Report.Jobs = append(s.Report.Jobs, Job{key, outcome, text})
		_ = s.to.Encode(station.Line{Progress: &station.Progress{Done: len(s.Report.Jobs), Of: s.jobs, Key: key, Text: string(outcome) + ": " + text}})
		return nil
	}
}

// LastEffort is that of a job's last attempt.
const LastEffort = 1 << (2 * (attempts - 1))

// Entry is the present one, or nil.
func (s *Session) Entry(key string) *drive.Entry { return s.entries[key] }

// Enter replaces an entry, and marks it as measured or simulated.
func (s *Session) Enter(e drive.Entry) {
	present := s.entries[e.Key()]
	if _, again := s.before[e.Key()]; !again {
		s.before[e.Key()] = *present
	}
	e.Status, e.Check = s.Status(), ""
	*present = e
}

// EnterFigures replaces all figures that earlier runs have found. The user's own stay, and go before these.
func (s *Session) EnterFigures(figures []drive.Figure) {
	for i := range figures {
		figures[i].Status, figures[i].Design = s.Status(), s.Bench.Nominal.Design
	}
	s.Calibration.Figures, s.figured = withFigures(s.Calibration.Figures, figures), true
}

func withFigures(present, found []drive.Figure) []drive.Figure {
	own := slices.DeleteFunc(slices.Clone(present), func(f drive.Figure) bool { return f.Status != "" })
	return append(own, slices.DeleteFunc(slices.Clone(found), func(f drive.Figure) bool {
		return f.Status == "" || typedIn(own, f.Device, f.Name)
	})...)
}

// withdraw takes back an entry that later readings contradict.
func (s *Session) withdraw(key, why string) error {
	earlier, entered := s.before[key]
	if !entered {
		return nil
	}
	*s.entries[key] = earlier
	delete(s.before, key)
	if job := s.job(key); job != nil {
		job.Outcome, job.Text = Failed, why
	}
	return s.journal.reject(key)
}

func (s *Session) job(key string) *Job {
	if i := slices.IndexFunc(s.Report.Jobs, func(j Job) bool { return j.Key == key }); i >= 0 {
		return &s.Report.Jobs[i]
	}
	return nil
}

// known reports whether an entry can be relied on now. One that was left is, if it has been measured by hand.
func (s *Session) known(key string) bool {
	e, job := s.entries[key], s.job(key)
	return e != nil && !s.pending[key] && e.Status != drive.Nominal && e.Flag != drive.Moved && e.Flag != drive.Replaced && (job == nil || job.Outcome != Failed)
}

// Changed reports whether anything has been entered.
func (s *Session) Changed() bool { return len(s.before) > 0 || s.figured }

// Into enters the run's results in a calibration, which may have been changed since the run began.
func (s *Session) Into(c *drive.Calibration) {
	s.dropForeign(c)
	for _, e := range c.Active() {
		if _, entered := s.before[e.Key()]; entered {
			note := e.Note
			*e = *s.entries[e.Key()]
			e.Note = note
		}
	}
	if s.figured {
		c.Figures = withFigures(c.Figures, s.Calibration.Figures)
	}
}

// Finish marks the run as one that is not to be resumed, unless something is left to repeat. It follows the entering of the results.
func (s *Session) Finish() error {
	if s.Report.Stopped == nil && !slices.ContainsFunc(s.Report.Jobs, func(j Job) bool { return j.Outcome == Failed }) {
		return s.journal.finish()
	}
	return nil
}
