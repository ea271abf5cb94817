package exporters

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"benchgen/internal/builtdir"
	"benchgen/internal/diag"
	"benchgen/internal/hardware/drive"
	"benchgen/internal/hardware/parts"
	"benchgen/internal/hardware/partsfile"
	"benchgen/internal/result"
	"benchgen/netlist/compile"
)

// Recalibration is what Recalibrate did.
type Recalibration struct {
	Earlier string   // the name under which the earlier calibration is kept; empty if nothing changed
	Kept    []string // as Write returns
	Removed []string // formats whose exports are gone, as after any build, so that they cannot mislead
	// Stale says why the workbook and the report still hold the earlier calibration. It is nil where they were written again.
	Stale error
	// GainsKept says why EnterRun has not renewed the gains of a controller that has some.
	GainsKept error
}

// Recalibrate makes text the calibration of a built folder, and writes again all that follows from it, or nothing.
// Without a text it takes the folder's own, as after an edit. It works from the folder's stored results: nothing is designed again.
// A QCoDeS export that the lab has wired stays, with the new calibration.
// For a text that is made from the folder's present calibration, use UpdateCalibration.
func Recalibrate(ctx context.Context, dir string, text []byte) (Recalibration, error) {
	return UpdateCalibration(ctx, dir, func() ([]byte, error) { return text, nil })
}

// UpdateCalibration is Recalibrate with the text that update returns, as from calib.Update. It holds the folder
// meanwhile, so that what another process or goroutine enters at the same time is not lost.
func UpdateCalibration(ctx context.Context, dir string, update func() ([]byte, error)) (Recalibration, error) {
	return updateCalibration(ctx, dir, update, keepGains)
}

// RenewGains is UpdateCalibration, and also gives the folder's controller the gains that suit the measured losses.
// The folder still verifies. A build brings the design's gains back.
func RenewGains(ctx context.Context, dir string, update func() ([]byte, error)) (Recalibration, error) {
	return updateCalibration(ctx, dir, update, renewGains)
}

// EnterRun is RenewGains for the text of calib.Run.Update. A controller that has no gains to renew stays as it is.
// So does the QCoDeS export, wired or not, as it may be running: only its calibration is renewed.
func EnterRun(ctx context.Context, dir string, update func() ([]byte, error)) (Recalibration, error) {
	return updateCalibration(ctx, dir, update, afterRun)
}

type updateMode int

const (
	keepGains updateMode = iota
	renewGains
	afterRun
)

func updateCalibration(ctx context.Context, dir string, update func() ([]byte, error), mode updateMode) (done Recalibration, err error) {
	folder, opened, err := hold(ctx, dir)
	if err != nil {
		return done, err
	}
	defer folder.Unlock()
	text, err := update()
	if err != nil {
		return done, err
	}
	b, makers := result.Of(opened), []maker{calibrationFiles}
	done.Stale = resultsHold(dir, b)
	if done.Stale == nil {
		makers = append(makers, pageFiles, retypedWorkbook(dir))
	} else {
		b.Calibration = nominalFromParts(dir, b)
	}
	calibrated, err := withCalibration(b, dir, text)
	if err != nil {
		return done, err
	}
	if mode != keepGains {
		renewed, err := opened.WithRenewedGains(calibrated.Calibration.File)
		switch {
		case err == nil:
			opened, calibrated.Program, makers = renewed, result.Of(renewed).Program, append(makers, controllerFiles)
		case mode == renewGains:
			return done, err
		case len(b.Program.Outcomes) > 0:
			done.GainsKept = err
		}
	}
	// An export from before the procedure has a module that may not read today's calibration.
	wired := wiredStation(dir, stationFormat+"/")
	keepsStation := (mode == afterRun || wired != nil) && builtdir.Listed(dir, stationFormat+"/calibrate.py")
	if keepsStation {
		makers = append(makers, stationCalibration)
	}
	if done.Stale == nil {
		calibrated.predict(opened)
	}
	var cabling builtdir.Files
	if done.Stale == nil { // else the workbook stays, with its channel map
		if cabling, err = withCabling(calibrated.Bench, dir); err != nil {
			return done, err
		}
	}
	outdated := func(name string) bool {
		if keepsStation && strings.HasPrefix(name, stationFormat+"/") {
			return false
		}
		return done.Stale == nil && name == cablingName || followsCalibration(name)
	}
	files, err := render(calibrated.Bench, makers...)
	if err != nil {
		return done, err
	}
	maps.Copy(files, calibrated.history)
	maps.Copy(files, cabling)
	before := exported(dir)
	done.Earlier = calibrated.earlier
	done.Kept, err = folder.Write(ctx, files, builtdir.Options{Partial: true, Outdated: outdated, Spared: wired, Merged: []string{drive.FileName, cablingName}})
	done.Removed = removedSince(before, dir)
	return done, err
}

// removedSince names the formats that have fewer files than exported once counted.
func removedSince(before map[string]int, dir string) (names []string) {
	after := exported(dir)
	for _, format := range Formats() {
		if after[format.Name] < before[format.Name] {
			names = append(names, format.Name)
		}
	}
	return names
}

func controllerFiles(b *result.Bench) (builtdir.Files, error) {
	data, err := b.Program.Marshal()
	files := builtdir.Files{"controller.toml": data}
	if b.Calibration.Rehearsed() != nil {
		markSimulated(files)
	}
	return files, err
}

// hold locks a built folder, and opens it.
func hold(ctx context.Context, dir string) (*builtdir.Folder, *compile.Bench, error) {
	if info, err := os.Stat(dir); err != nil || !info.IsDir() { // locking would make it
		return nil, nil, diag.New("there is no such folder").At(dir, 0).Fix("name a folder that benchgen build or benchgen mesh has written")
	}
	folder, err := builtdir.Lock(ctx, dir)
	if err != nil {
		return nil, nil, err
	}
	bench, err := compile.Open(dir)
	if err != nil {
		folder.Unlock()
		return nil, nil, err
	}
	return folder, bench, nil
}

// resultsHold says why the workbook and the report cannot be written from the stored results, if that is so.
func resultsHold(dir string, b *result.Bench) error {
	if b.Calibration == nil {
		return errors.New("the folder has no stored results, as an earlier benchgen wrote it")
	}
	if builtdir.Edited(dir, builtdir.ResultsName) {
		return fmt.Errorf("%s is not as it was written", builtdir.ResultsName)
	}
	asRead, err := netlistFiles(b)
	for _, name := range slices.Sorted(maps.Keys(asRead)) {
		// A comment or another layout of the text is no change of the bench.
		if builtdir.Edited(dir, name) && !builtdir.Wrote(dir, name, asRead[name]) {
			return fmt.Errorf("%s was edited after the build", name)
		}
	}
	return err
}

// nominalFromParts stands in for the stored nominal calibration. The folder's own nominal entries stay as they are,
// and its parts give any that are missing. Without the parts it has only the uses.
func nominalFromParts(dir string, b *result.Bench) *result.Calibration {
	c := &result.Calibration{Uses: drive.Uses(b.Flow())}
	catalogue := folderParts(dir)
	if catalogue == nil {
		return c
	}
	c.Calibration = drive.NewNominal(b.Netlist, c.Uses, b.Program, catalogue.Hardware())
	if own, _, err := drive.Read(filepath.Join(dir, drive.FileName)); err == nil && own.Design == c.Design {
		c.AsBuilt(own)
	}
	return c
}

// folderParts are those that the folder was built with; nil if they cannot be read.
func folderParts(dir string) *parts.Catalogue {
	catalogue, _ := partsfile.Load(parts.Choice{File: filepath.Join(dir, "parts.toml")})
	return catalogue
}

// followsCalibration reports whether a file goes once the calibration changes, unless it is written again.
func followsCalibration(name string) bool {
	folder, _, _ := strings.Cut(name, "/")
	return folder == "calibration" || slices.ContainsFunc(formats, func(f Format) bool { return f.Name == folder })
}

// exported counts the files in each format's folder.
func exported(dir string) map[string]int {
	counts := map[string]int{}
	for _, format := range Formats() {
		listing, _ := os.ReadDir(filepath.Join(dir, format.Name)) // most are not there
		counts[format.Name] = len(listing)
	}
	return counts
}
