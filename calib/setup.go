package calib

import (
	"cmp"
	"errors"
	"io/fs"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"benchgen/internal/diag"
	"benchgen/internal/hardware/drive"
	"benchgen/internal/input/textio"
	"benchgen/internal/input/tomlio"
	"benchgen/internal/limits"
)

// setupFile, in a folder of sweeps, says what their names and headings leave open.
const setupFile = "sweeps.toml"

var setupFormat = tomlio.Format{Name: "benchgen-sweeps", Version: 1}

// setup is how the sweeps whose names match File were taken.
type setup struct {
	File string `toml:"file"`
	Options
	Skip       bool      `toml:"skip"`
	Device     string    `toml:"device"`
	Quantity   string    `toml:"quantity"`
	Port       string    `toml:"port"`
	Polarity   int       `toml:"polarity"`
	DriveGain  float64   `toml:"drive_gain"`
	Range      []float64 `toml:"range"`
	Detector   string    `toml:"detector"`
	Efficiency float64   `toml:"efficiency"`
	// AcceptMisfit enters a fit whose readings contradict its model.
	AcceptMisfit bool `toml:"accept_misfit"`

	detector    *drive.Entry
	earlierUnit string
	sameFringe  bool // as the earlier entry's zero, even if that is nominal
}

func readSetups(dir string, names []string) ([]setup, error) {
	name := filepath.Join(dir, setupFile)
	data, err := textio.ReadFile(name, limits.SpecBytes)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, nil
	} else if err != nil {
		return nil, err
	}
	return parseSetups(name, data, names)
}

// parseSetups refuses a block that matches none of the names, as a misspelt one would change nothing, silently.
func parseSetups(name string, data []byte, names []string) ([]setup, error) {
	text, err := textio.Decode(name, data)
	if err != nil {
		return nil, err
	}
	var file struct {
		tomlio.Format
		Sweeps []setup `toml:"sweep"`
	}
	if err := setupFormat.DecodeStrict(name, text, &file); err != nil {
		return nil, err
	}
	for i, s := range file.Sweeps {
		err := s.check()
		if err == nil && !slices.ContainsFunc(names, s.matches) && !isPart(s.File, names) {
			err = diag.New("no file here matches %s", textio.Quote(s.File)).Fix(`give a name, or a pattern such as "VBS*"`)
		}
		if err != nil {
			return nil, diag.Place(err, name, append(tomlio.Lines(text, "sweep"), make([]int, i+1)...)[i])
		}
	}
	return file.Sweeps, nil
}

func (s setup) check() error {
	switch {
	case s.Port != "" && s.Port != barPort && s.Port != crossPort:
		return diag.New("unknown port %s", textio.Quote(s.Port)).Fix("use bar or cross")
	case s.Polarity < -1 || s.Polarity > 1:
		return diag.New("polarity must be 1 or -1")
	case s.DriveGain < 0:
		return diag.New("drive_gain must be positive").Fix("for an inverting amplifier, record the drive at the device")
	case s.Range != nil && (len(s.Range) != 2 || s.Range[0] >= s.Range[1]):
		return diag.New("range must be the lowest and the highest drive").Fix("write it like [-5, 5]")
	case s.Efficiency < 0 || s.Efficiency > 1:
		return diag.New("efficiency must lie from 0 to 1")
	}
	return Options{Model: s.Model, Delimiter: s.Delimiter, Decimal: s.Decimal}.Check()
}

func (s setup) matches(name string) bool {
	matched, _ := path.Match(strings.ToLower(s.File), strings.ToLower(name))
	return matched || strings.EqualFold(s.File, name)
}

// setupOf combines the blocks that match a file; a later one overrides an earlier.
func setupOf(name string, setups []setup) setup {
	how := setup{File: name}
	for _, s := range setups {
		if !s.matches(name) {
			continue
		}
		how.Options, how.Skip = s.over(how.Options), s.Skip || how.Skip
		how.Device, how.Quantity, how.Port = cmp.Or(s.Device, how.Device), cmp.Or(s.Quantity, how.Quantity), cmp.Or(s.Port, how.Port)
		how.Polarity, how.DriveGain = cmp.Or(s.Polarity, how.Polarity), cmp.Or(s.DriveGain, how.DriveGain)
		how.Detector, how.Efficiency = cmp.Or(s.Detector, how.Detector), cmp.Or(s.Efficiency, how.Efficiency)
		how.AcceptMisfit = s.AcceptMisfit || how.AcceptMisfit
		if s.Range != nil {
			how.Range = s.Range
		}
	}
	return how
}
