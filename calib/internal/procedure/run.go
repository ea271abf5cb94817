package procedure

import (
	"slices"

	"benchgen/components"
	"benchgen/internal/hardware/drive"
)

// stage measures the entries of one kind. Each needs only what earlier stages have found.
type stage struct {
	takes  func(e *drive.Entry) bool // nil for the losses, which have no entry
	drifts bool                      // a quick check looks at it
	run    func(s *Session, keys []string) error
}

var stages = []stage{
	{func(e *drive.Entry) bool { return e.Quantity == drive.Reading }, true, inTurn((*Session).detector)},
	{func(e *drive.Entry) bool { return e.Quantity == drive.Counts }, false, inTurn((*Session).counter)},
	{(*drive.Entry).IsBias, true, inTurn((*Session).bias)},
	{func(e *drive.Entry) bool { return e.Kind.Is(components.MachZehnder) }, true, (*Session).splitters},
	{isPhase, true, (*Session).phases},
	{nil, true, func(s *Session, _ []string) error { return s.Do(lossesKey, s.losses) }},
	{(*drive.Entry).IsDisplacement, true, inTurn((*Session).displacement)},
	{func(e *drive.Entry) bool { return e.Quantity == drive.Pump }, false, inTurn((*Session).squeezer)},
}

// isPhase is true of a phase shifter, and of a homodyne's angle.
func isPhase(e *drive.Entry) bool {
	return e.IsAngle() && !e.IsBias() && !e.Kind.Is(components.MachZehnder)
}

func inTurn(job func(s *Session, e *drive.Entry, effort int) (Outcome, string, error)) func(*Session, []string) error {
	return func(s *Session, keys []string) error {
		for _, key := range keys {
			if err := s.Do(key, func(effort int) (Outcome, string, error) { return job(s, s.Entry(key), effort) }); err != nil {
				return err
			}
		}
		return nil
	}
}

// Run measures all that it can. The Report says what became of each entry, and why the run stopped if it did.
func (s *Session) Run() { s.Report.Stopped = s.everyStage() }

func (s *Session) everyStage() error {
	if m := s.asMesh(); m != nil {
		return s.mesh(m)
	}
	keys := make([][]string, len(stages))
	for i, st := range stages {
		keys[i] = s.keysOf(st)
		s.Plan(keys[i]...)
	}
	for i, st := range stages {
		if keys[i] == nil {
			continue
		}
		if err := st.run(s, keys[i]); err != nil {
			return err
		}
	}
	return nil
}

func (s *Session) keysOf(st stage) (keys []string) {
	switch {
	case s.Quick && !st.drifts:
		return nil
	case st.takes == nil && s.takesLosses():
		return []string{lossesKey}
	case st.takes == nil:
		return nil
	}
	for _, e := range s.Calibration.Active() {
		if st.takes(e) && !s.Bench.Held[e.Key()] && (!s.Quick || e.Status.Fitted()) {
			keys = append(keys, e.Key())
		}
	}
	return keys
}

// takesLosses is true of a bench with a homodyne. A quick check looks only at losses that a whole run has measured.
func (s *Session) takesLosses() bool {
	if s.Quick && !slices.ContainsFunc(s.Calibration.Figures, func(f drive.Figure) bool { return f.Status != "" && f.Design == s.Calibration.Design }) {
		return false
	}
	return !s.DesignLosses && slices.ContainsFunc(s.Calibration.Active(), func(e *drive.Entry) bool { return e.Quantity == drive.Reading })
}
