package calib

import (
	"os"
	"path/filepath"

	"benchgen/internal/builtdir"
	"benchgen/internal/hardware/drive"
	"benchgen/internal/result"
	"benchgen/netlist/results"
)

// FileName is the name of the calibration in a built folder.
const FileName = drive.FileName

// Calibration is a calibration file, as it was when it was read.
type Calibration struct {
	stored result.Calibration
}

// Entry is the main values of one quantity of one device. docs/calibration.md states the laws.
type Entry struct {
	Key    string // such as VBS3.theta
	Status string // nominal, measured, edited, simulated in a rehearsal, or stale where the bench has changed since
	Flag   string // why it is stale: moved, replaced or redriven; or absent, where the device is gone
	Law    string
	Unit   string // of the drive
	// Scale is the half period, gain or pump scale, with a Value of 0 where it is unknown. Zero has no Name for a pump, which has none.
	Scale, Zero Figure
	Source      string // the sweeps that it was fitted to
}

// Read reads a calibration file, or that of a built folder. In a folder it must belong to the bench there.
func Read(path string) (*Calibration, error) {
	if info, err := os.Stat(path); err == nil && info.IsDir() {
		path = filepath.Join(path, FileName)
	}
	var c *drive.Calibration
	var err error
	if filepath.Base(path) == FileName {
		c, err = builtdir.OwnCalibration(filepath.Dir(path))
	} else {
		c, _, err = drive.Read(path)
	}
	if err != nil {
		return nil, err
	}
	return &Calibration{result.Calibration{Calibration: c}}, nil
}

// History lists the paths of a built folder's earlier calibrations, oldest first.
func History(dir string) []string {
	paths := drive.History(dir)
	for i, name := range paths {
		paths[i] = filepath.Join(dir, name)
	}
	return paths
}

// Entries lists all entries, with those of devices that are gone.
func (c *Calibration) Entries() []Entry {
	entries := make([]Entry, len(c.stored.Entries))
	for i := range entries {
		entries[i] = publicEntry(&c.stored.Entries[i])
	}
	return entries
}

// Facts say how much is measured.
func (c *Calibration) Facts() []results.Fact { return c.stored.Facts() }

// Findings say what is amiss with the entries.
func (c *Calibration) Findings() []results.Finding { return c.stored.Findings() }

func publicEntry(e *drive.Entry) Entry {
	entry := Entry{Key: e.Key(), Status: e.State(), Flag: string(e.Flag), Law: string(e.Law), Unit: e.Unit, Source: e.SourceNames(),
		Scale: Figure{Name: "scale", Unit: e.ScaleUnit()}}
	entry.Scale.Value, entry.Scale.Error = e.Scale()
	if e.Quantity != drive.Pump {
		entry.Zero = Figure{Name: "zero", Value: e.Zero, Error: e.ZeroError, Unit: e.ZeroUnit()}
	}
	return entry
}
