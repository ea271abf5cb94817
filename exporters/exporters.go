// Package exporters writes a bench's files. The packages below it read results and do no physics.
package exporters

import (
	"context"
	"errors"
	"maps"

	"benchgen/internal/builtdir"
	"benchgen/internal/diag"
	"benchgen/internal/hardware/drive"
	"benchgen/internal/numeric/parallel"
	"benchgen/internal/result"
	"benchgen/netlist/compile"
)

// Write puts all files of a bench from compile.Build into dir, or none: after an error, or when ctx is cancelled,
// dir is as it was. Measured calibrations, renumbered channels and the user's own files stay. Where the user has changed
// a file that is now replaced, their version is first copied; the copies' names are returned.
// It waits while another process or goroutine is changing the folder.
func Write(ctx context.Context, dir string, bench *compile.Bench) (kept []string, err error) {
	return write(ctx, dir, bench, func() error { return nil })
}

// write calls check once it holds the folder. The bench has taken in the folder's files that merged names, so that edited ones need no copy.
func write(ctx context.Context, dir string, bench *compile.Bench, check func() error, merged ...string) (kept []string, err error) {
	b := result.Of(bench)
	if b.Hardware == nil {
		return nil, diag.New("an opened bench cannot be written").Fix("build its folder's spec.toml instead")
	}
	if b.Brief {
		return nil, diag.New("a moved bench lacks the figures for its files").Fix("build its Spec, and write that")
	}
	folder, err := builtdir.Lock(ctx, dir)
	if err != nil {
		return nil, err
	}
	defer folder.Unlock()
	if err := check(); err != nil {
		return nil, err
	}
	calibrated, err := withCalibration(b, dir, nil)
	if err != nil {
		return nil, err
	}
	calibrated.predict(bench)
	cabling, err := withCabling(calibrated.Bench, dir)
	if err != nil {
		return nil, err
	}
	// The results are stored without the lab's measurements and cabling, which change from day to day.
	resultFiles := func(*result.Bench) (builtdir.Files, error) {
		data, err := builtdir.EncodeResults(b)
		return builtdir.Files{builtdir.ResultsName: data}, err
	}
	files, err := render(calibrated.SharingTables(), workbookFiles, reportFiles, resultFiles, layoutFiles, drawingFiles, orderFiles, netlistFiles, scheduleFiles, calibrationFiles)
	if err != nil {
		return nil, err
	}
	maps.Copy(files, b.Inputs)
	maps.Copy(files, calibrated.history)
	maps.Copy(files, cabling)
	return folder.Write(ctx, files, builtdir.Options{Merged: append(merged, drive.FileName, cablingName), Spared: wiredStation(dir, stationFormat+"/")})
}

// A maker renders some of a bench's files.
type maker func(*result.Bench) (builtdir.Files, error)

func render(b *result.Bench, makers ...maker) (builtdir.Files, error) {
	made := make([]builtdir.Files, len(makers))
	errs := parallel.Map(len(makers), func(i int) (err error) {
		made[i], err = makers[i](b)
		return err
	})
	if err := errors.Join(errs...); err != nil {
		return nil, err
	}
	files := builtdir.Files{}
	for _, some := range made {
		maps.Copy(files, some)
	}
	return files, nil
}

func netlistFiles(b *result.Bench) (files builtdir.Files, err error) {
	if files, err = builtdir.SourceFiles(b.Netlist); err != nil {
		return nil, err
	}
	files["netlist.toml"], err = b.Netlist.Marshal()
	if err == nil && b.Unrolled != nil {
		files["unrolled.toml"], err = b.Unrolled.Marshal()
	}
	return files, err
}
