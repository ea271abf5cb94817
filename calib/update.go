package calib

import (
	"cmp"
	"errors"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"benchgen/calib/internal/columns"
	"benchgen/components"
	"benchgen/internal/diag"
	"benchgen/internal/hardware/drive"
	"benchgen/internal/numeric/parallel"
)

// Sweep is what became of one file in a folder of sweeps.
type Sweep struct {
	File string // its name in the folder
	Key  string // what it measures, such as VBS3.theta; empty where its name holds no id
	Fit  *Fit   // nil unless it was fitted and entered
	Err  error
	// Skipped says why a file that has neither a Fit nor an Err was passed over.
	Skipped string
}

// Update fits the sweeps in a folder, and returns the text of the calibration file with them entered.
// It writes nothing. A sweep that fails leaves its entry as it was, and has an Err.
func Update(calibrationFile, sweepDir string) (updated []byte, sweeps []Sweep, err error) {
	c, _, err := drive.Read(calibrationFile)
	if err != nil {
		return nil, nil, err
	}
	jobs, err := matchFolder(sweepDir, c)
	if err != nil {
		return nil, nil, err
	}
	for _, j := range jobs {
		if j.entry != nil && j.entry.Quantity == drive.Pump {
			j.how.lockJitter = c.LockJitter(benchNetlist(filepath.Dir(calibrationFile)).Electronics.PhaseJitter)
		}
	}
	// Detectors come first, as a displacement may be read with one.
	for _, detectors := range []bool{true, false} {
		due := slices.DeleteFunc(slices.Clone(jobs), func(j *job) bool {
			return j.entry == nil || j.Err != nil || (j.entry.Quantity == drive.Reading) != detectors
		})
		for i, err := range parallel.Map(len(due), func(i int) error { return due[i].run(sweepDir, filepath.Dir(calibrationFile)) }) {
			due[i].Err = err
		}
	}
	for _, j := range jobs {
		j.Err = diag.Place(j.Err, filepath.Join(sweepDir, j.File), 0)
		sweeps = append(sweeps, j.Sweep)
	}
	if !slices.ContainsFunc(sweeps, func(s Sweep) bool { return s.Key != "" || s.Err != nil }) {
		return nil, nil, diag.New("no file here has a device's id in its name").At(sweepDir, 0).Fix("name the sweeps as calibration/checklist.md does, like VBS1.csv")
	}
	updated, err = c.Marshal()
	return updated, sweeps, err
}

func (j *job) run(dir, benchDir string) error {
	opts, models := j.how.Options, []string{displacement}
	switch e := j.entry; {
	case e.Quantity == drive.Reading:
		models = []string{shotNoise}
	case e.Quantity == drive.Counts:
		models = []string{counter}
	case e.Quantity == drive.Pump:
		models = []string{squeezing, opo, opa}
	case e.IsAngle() && (e.Law == drive.Thermal || columns.Mentions(j.stem(), []string{thermal, "heater"})):
		models = []string{thermal, voltage, curve}
	case e.Law == drive.Curved:
		models = []string{curve, voltage, thermal}
	case e.IsAngle():
		models = []string{"", voltage, thermal, curve}
	}
	if opts.Model == "" {
		opts.Model = models[0]
	} else if !slices.Contains(models, opts.Model) {
		return diag.New("the model %s does not suit %s", opts.Model, j.Key).Fix("use one of: %s", strings.TrimPrefix(strings.Join(models, ", "), ", "))
	}
	// A homodyne's mean is no power: one that is negative throughout has an offset.
	if j.entry.Kind.Is(components.ReadsQuadrature) && j.entry.IsAngle() {
		opts.Bright = cmp.Or(opts.Bright, brightHigh)
	}
	for _, companion := range []*string{&opts.IV, &opts.Dark, &opts.Shot} {
		if path := filepath.Join(dir, *companion); *companion != "" && (companion == &opts.IV || namesFile(path)) {
			*companion = path
		}
	}
	f, err := fitFile(filepath.Join(dir, j.File), opts, benchDir)
	if err != nil {
		return asSetupKeys(err)
	}
	entry, err := f.measured(*j.entry, j.how)
	if err == nil {
		*j.entry, j.Fit = entry, f
	}
	return asSetupKeys(err)
}

var flagInRemedy = regexp.MustCompile(`--[a-z-]+`)

// asSetupKeys rewrites a remedy's flags as the keys that do the same for a folder.
func asSetupKeys(err error) error {
	if e, ok := errors.AsType[*diag.Error](err); ok && flagInRemedy.MatchString(e.Remedy) {
		e.Remedy = flagInRemedy.ReplaceAllStringFunc(e.Remedy, func(flag string) string { return strings.ReplaceAll(flag[2:], "-", "_") }) + " (in " + setupFile + ")"
	}
	return err
}
