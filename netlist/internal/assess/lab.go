package assess

import (
	"errors"
	"io/fs"
	"path/filepath"
	"slices"

	"benchgen/internal/builtdir"
	"benchgen/internal/hardware/drive"
	"benchgen/netlist/internal/asbuilt"
	"benchgen/netlist/internal/noise"
	"benchgen/netlist/internal/sim"
	"benchgen/netlist/internal/verify"
	"benchgen/netlist/results"
)

// Lab is a bench with what the lab has measured on it.
type Lab struct{ *asbuilt.Bench }

// NewLab takes the text of a calibration, or without one that of the subject's folder, if any.
func NewLab(s verify.Subject, bench sim.Setup, calibration []byte) (Lab, error) {
	subject := asbuilt.Subject{Setup: bench, Physical: s.Netlist, ExtinctionDB: ExtinctionDB(s)}
	if s.Recipe != nil {
		subject.Hardware = s.Recipe.Hardware
	}
	subject.Calibration, subject.Unusable = calibrationOf(s, calibration)
	if subject.Unusable != nil && calibration != nil {
		return Lab{}, subject.Unusable
	}
	b, err := asbuilt.New(subject)
	return Lab{b}, err
}

func calibrationOf(s verify.Subject, text []byte) (c *drive.Calibration, err error) {
	switch {
	case text != nil:
		c, err = drive.Parse(drive.FileName, text)
	case s.Dir != "":
		err = builtdir.Read(s.Dir, func() (err error) {
			c, _, err = drive.Read(filepath.Join(s.Dir, drive.FileName))
			return err
		})
	}
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return nil, nil
	case c == nil || c.AllNominal():
		return nil, err
	}
	return c.For(s.Netlist.Design, s.Calibration.Held())
}

// AsBuilt is nil where nothing has been measured.
func (l Lab) AsBuilt(opt NoiseOptions) (*results.AsBuilt, error) {
	if !l.Known() {
		return nil, nil
	}
	a, err := l.Predict(opt)
	if err != nil || opt.Limit == nil || l.Target.Gate == nil || !slices.ContainsFunc(l.Netlist.Components, nonGaussian) {
		return a, err
	}
	return a, l.judge(a, opt)
}

// BriefAsBuilt is AsBuilt for a report. The limit may be nil.
func (l Lab) BriefAsBuilt(limit *noise.Limit, seed uint64) (*results.AsBuilt, error) {
	opt := NoiseOptions{Shots: VerdictShots(l.Setup), Seed: seed, Jitter: true, Converters: true, ExtinctionDB: l.ExtinctionDB, Limit: limit}
	opt.Brief = limit == nil || !l.judgesByFidelity(limit)
	return l.AsBuilt(opt)
}
