package exporters

import (
	"slices"

	"benchgen/exporters/internal/workbook"
	"benchgen/internal/diag"
	"benchgen/internal/result"
	"benchgen/netlist/compile"
	"benchgen/netlist/results"
)

// Overview is what a folder's report and workbook say of its bench.
type Overview struct {
	Name, Gate string
	Facts      []results.Fact
	Findings   []results.Finding
	Noise      *results.Noise // nil where the build predicted none
	Tables     []results.Table
}

// Describe joins a bench's results with the calibration and cabling in its folder, dir. It designs and writes nothing.
// What cannot be read is left out, and a finding says so.
func Describe(dir string, bench *compile.Bench) Overview {
	b := new(*result.Of(bench))
	var missing []results.Finding
	miss := func(what string, err error, remedy string) {
		missing = append(missing, results.Finding{Severity: results.Warning, Rule: "folder", Message: what + ": " + diag.Cause(err), Remedy: remedy})
	}
	if b.Hardware == nil { // opened, and not just built
		if err := resultsHold(dir, b); err != nil {
			miss("the results may be missing or out of date", err, "build the folder's spec.toml again")
		}
	}
	if b.Calibration != nil {
		if calibrated, err := withCalibration(b, dir, nil); err != nil {
			miss("the calibration is left out", err, "benchgen calib status shows the fault")
			b.Calibration = nil
		} else {
			calibrated.predict(bench)
			b = calibrated.Bench
		}
	}
	var tables []results.Table
	if b.BOM != nil {
		if _, err := withCabling(b, dir); err != nil {
			miss("the channels are numbered as designed", err, "")
		}
		tables = workbook.Tables(b)
	}
	return Overview{Name: b.Name, Gate: b.Netlist.Gate, Facts: b.Facts, Findings: slices.Concat(b.Findings, missing), Noise: b.Noise, Tables: tables}
}
