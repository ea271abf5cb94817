package procedure

import (
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"strings"

	"benchgen/internal/hardware/drive"
	"benchgen/internal/words"
)

// Fitting says how a sweep's file was taken. Its first column is the drive, unless it is a record of noise.
type Fitting struct {
	Path, Dark string // the second is the record without light, for shot noise
	Model      string
	Cross      bool // the signal is a splitter's cross port
	Polarity   int  // 0 leaves it to the fit, or as it was
	// Efficiency is that from the device's output to the reading. SourceEfficiency is a squeezer's own, if it is to be held.
	Efficiency, SourceEfficiency float64
	// Jitter is that of the lock with which squeezing was read, unless the readings show another.
	Jitter float64
}

// Fitter returns an entry as a sweep leaves it, just as for the checklist's files.
type Fitter func(earlier drive.Entry, how Fitting) (drive.Entry, error)

// column is one of a sweep's file.
type column struct {
	name, unit string
	values     []float64
}

// save writes the job's last sweep as the checklist would have it. In a rehearsal the headings of the signals say so.
func (s *Session) save(name string, x *column, signals ...column) (string, error) {
	const digits = 8
	var all []column
	if x != nil {
		all = append(all, *x)
	}
	for _, c := range signals {
		if s.Rehearsal {
			c.name = "Simulated " + strings.ToLower(c.name)
		}
		all = append(all, c)
	}
	var text []byte
	for _, c := range all {
		text = append(text, c.name...)
		if c.unit != "" {
			text = fmt.Appendf(text, " (%s)", c.unit)
		}
		text = append(text, ',')
	}
	text[len(text)-1] = '\n'
	for row := range all[0].values {
		for _, c := range all {
			text = append(strconv.AppendFloat(text, c.values[row], 'g', digits, 64), ',')
		}
		text[len(text)-1] = '\n'
	}
	path := filepath.Join(s.journal.job, fmt.Sprintf("%s_%d.csv", fileName(name), s.journal.sweeps))
	if err := os.WriteFile(path, text, 0o666); err != nil {
		return "", stop{err}
	}
	return path, nil
}

// fit saves a sweep and fits it.
func (s *Session) fit(earlier drive.Entry, how Fitting, x *column, signals ...column) (drive.Entry, error) {
	var err error
	if how.Path, err = s.save(earlier.Key(), x, signals...); err != nil {
		return earlier, err
	}
	return s.Fit(earlier, how)
}

// entered enters a fit, and words it. In a quick check, change says how the entry has moved.
func (s *Session) entered(e drive.Entry, change string) (Outcome, string, error) {
	s.Enter(e)
	if change != "" {
		return Moved, change + "; renewed", nil
	}
	name := "gain"
	switch {
	case e.IsAngle():
		name = "half period"
	case e.Quantity == drive.Pump:
		name = "pump scale"
	case e.Quantity == drive.Counts:
		name = "efficiency"
	}
	scale, scaleError := e.Scale()
	text := name + " " + words.Bounded(scale, scaleError, e.ScaleUnit())
	if e.Quantity != drive.Pump && e.Quantity != drive.Counts {
		text += ", zero " + words.Bounded(e.Zero, e.ZeroError, e.ZeroUnit())
	}
	return Entered, text, nil
}

// asPoints is for a sweep that varies one control, and firsts for one that reads one meter.
func asPoints(values []float64) [][]float64 {
	points := make([][]float64, len(values))
	for i, value := range values {
		points[i] = []float64{value}
	}
	return points
}

func firsts(rows [][]float64) []float64 {
	values := make([]float64, len(rows))
	for i, row := range rows {
		values[i] = row[0]
	}
	return values
}
