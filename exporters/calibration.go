package exporters

import (
	"bytes"
	"errors"
	"fmt"
	"io/fs"
	"path/filepath"
	"slices"

	"benchgen/components"
	"benchgen/exporters/internal/calibfiles"
	"benchgen/exporters/internal/calibplot"
	"benchgen/internal/builtdir"
	"benchgen/internal/diag"
	"benchgen/internal/hardware/drive"
	"benchgen/internal/input/textio"
	"benchgen/internal/limits"
	"benchgen/internal/result"
	"benchgen/netlist"
	"benchgen/netlist/compile"
	"benchgen/netlist/results"
)

func calibrationFiles(b *result.Bench) (builtdir.Files, error) {
	forGate := slices.ContainsFunc(b.Netlist.Components, func(c netlist.Component) bool { return result.MadeForGate(&c) })
	return calibfiles.All(b.Calibration, b.Tolerances, forGate && b.Netlist.CountOf(components.Delivers) > 0)
}

// SweepPlot draws a fitted sweep, from calib.Fit.Plot, as SVG.
func SweepPlot(title string, plot drive.Plot) []byte { return calibplot.Draw(title, plot) }

// calibrated is a bench with the lab's measurements.
type calibrated struct {
	*result.Bench
	history builtdir.Files // the earlier calibrations
	earlier string         // the one that joins them now, if any
}

// withCalibration returns a copy of the bench that has the calibration in text, or else the folder's. Where that replaces a file
// with anything of the user's in it, the file joins the history.
func withCalibration(original *result.Bench, dir string, text []byte) (*calibrated, error) {
	path := filepath.Join(dir, drive.FileName)
	stored, storedText, err := drive.Read(path)
	if errors.Is(err, fs.ErrNotExist) {
		stored, err = &drive.Calibration{}, nil
	}
	if err != nil {
		return nil, fmt.Errorf("%w\nNothing was written, so that no measurement is lost: mend %s, or move it away", err, drive.FileName)
	}
	wanted := stored
	if text != nil {
		if wanted, err = drive.Parse(path, text); err != nil {
			return nil, err
		}
	}
	// A build is about to replace the parts, which are all that says what older entries were measured with.
	if original.Hardware != nil && slices.ContainsFunc(wanted.Entries, func(e drive.Entry) bool { return e.Part == "" }) {
		if catalogue := folderParts(dir); catalogue != nil {
			wanted = &drive.Calibration{Design: wanted.Design, Entries: slices.Clone(wanted.Entries), Figures: wanted.Figures}
			wanted.NameParts(catalogue)
		}
	}
	c := *original.Calibration
	switch {
	case c.Calibration != nil:
		c.Calibration = drive.Merge(c.Calibration, wanted)
	case wanted.Design == original.Netlist.Design:
		c.Calibration = wanted
	default:
		return nil, diag.New("the calibration is missing, or was made for another design").At(path, 0).Fix("build the bench again, which keeps all measurements")
	}
	if c.File, err = c.Marshal(); err != nil {
		return nil, err
	}
	history, err := readHistory(dir)
	if err != nil {
		return nil, err
	}
	earlier := ""
	if storedText != nil {
		plain, err := stored.Marshal()
		switch {
		case err != nil:
			return nil, err
		case bytes.Equal(plain, c.File):
			c.File = storedText // with the user's comments
		case text != nil || !bytes.Equal(plain, storedText) || !stored.AllNominal():
			earlier = drive.NextInHistory(dir)
			history[earlier] = storedText
		}
	}
	bench := *original
	bench.Calibration = &c
	bench.Facts, bench.Findings = slices.Concat(bench.Facts, c.Facts()), slices.Concat(bench.Findings, c.Findings())
	return &calibrated{&bench, history, earlier}, nil
}

// predict adds the bench as built to the results that the report and the workbook show. A calibration that gives
// no prediction is entered all the same.
func (c *calibrated) predict(bench *compile.Bench) {
	if c.Noise == nil || c.Calibration.AllNominal() && len(result.Of(bench).Program.Measured) == 0 {
		return
	}
	built, err := bench.AsBuilt(c.Calibration.File)
	if err != nil {
		c.Findings = append(c.Findings, result.Finding{Severity: result.Warning, Rule: "as-built",
			Message: "the noise and loss are the design's alone, as there is no prediction as built: " + diag.Cause(err)})
	}
	if built != nil {
		noise := *c.Noise
		noise.AsBuilt, c.Noise = built, &noise
		fact := result.Fact{Name: "As built", Value: built.Summary() + " All other figures here are the design's.", Group: results.LeadGroup}
		c.Facts, c.Findings = append(built.Amend(c.Facts), fact), append(c.Findings, built.Findings...)
	}
}

// readHistory returns the earlier calibrations. They are written again with each build, which would else remove them as stale.
func readHistory(dir string) (builtdir.Files, error) {
	files := builtdir.Files{}
	for _, name := range drive.History(dir) {
		var err error
		if files[name], err = textio.ReadFile(filepath.Join(dir, name), limits.StoredBytes); err != nil {
			return nil, err
		}
	}
	return files, nil
}
