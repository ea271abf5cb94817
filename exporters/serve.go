package exporters

import (
	"context"

	"benchgen/exporters/internal/report"
	"benchgen/exporters/internal/schematic"
	"benchgen/exporters/internal/workbench"
	"benchgen/internal/result"
	"benchgen/netlist/compile"
)

// ServeOptions say where Serve listens, and whom it tells. Ready is needed.
type ServeOptions struct {
	Port int // on the loopback interface; 0 takes any that is free
	// Progress, if set, is told of each step of the first build.
	Progress func(step string)
	// Ready is given the page's address, with the token that every request needs.
	Ready func(address string)
}

// Serve opens a built folder as a workbench in the browser, until ctx ends. It reports whether changes were left unsaved.
// Meanwhile no part of benchgen in this process reads a file outside that folder, so give Serve a process of its own.
func Serve(ctx context.Context, dir string, opt ServeOptions) (unsaved bool, err error) {
	exporter := workbench.Exporter{
		Report: func(bench *compile.Bench) ([]byte, error) { return reportBody(dir, bench) },
		Write: func(ctx context.Context, bench *compile.Bench, unchanged func() error, merged ...string) (workbench.Written, error) {
			return save(ctx, dir, bench, unchanged, merged)
		},
	}
	return workbench.Serve(ctx, dir, exporter, workbench.Options(opt))
}

// save is write, and also tells what has become of the lab's exports, gains and calibration.
func save(ctx context.Context, dir string, bench *compile.Bench, unchanged func() error, merged []string) (w workbench.Written, err error) {
	before := exported(dir)
	if was, unread := compile.Open(dir); unread == nil {
		controller := result.Of(was).Program
		w.GainsReset = controller != nil && len(controller.Measured) > 0
	}
	if w.Kept, err = write(ctx, dir, bench, unchanged, merged...); err != nil {
		return w, err
	}
	w.Removed = removedSince(before, dir)
	if calibrated, unread := withCalibration(result.Of(bench), dir, nil); unread == nil {
		w.Calibration = calibrated.Calibration
	}
	return w, nil
}

// reportBody is that of the report which Write would put into dir.
func reportBody(dir string, bench *compile.Bench) ([]byte, error) {
	calibrated, err := withCalibration(result.Of(bench), dir, nil)
	if err != nil {
		return nil, err
	}
	calibrated.predict(bench)
	b := calibrated.Bench
	if _, err := withCabling(b, dir); err != nil {
		return nil, err
	}
	return report.Body(b, schematic.Draw(b.Netlist, b.Name))
}
