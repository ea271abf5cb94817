package exporters

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"benchgen/internal/hardware/drive"
	"benchgen/netlist/compile"
)

func TestAWiredStationOutlivesExportsUpdatesAndBuilds(t *testing.T) {
	dir := t.TempDir()
	require := func(_ any, err error) {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
	}
	read := func(name string) string {
		data, _ := os.ReadFile(filepath.Join(dir, name)) // some must be missing
		return string(data)
	}
	bench, err := compile.Build(compile.Spec{Gate: "x1^3", Ancillas: "assumed"})
	require(nil, err)
	require(Write(t.Context(), dir, bench))
	require(Export(t.Context(), "qcodes", dir, ExportOptions{}))
	wired := read("qcodes/station.yaml") + "# wired\n"
	require(nil, os.WriteFile(filepath.Join(dir, "qcodes/station.yaml"), []byte(wired), 0o666))
	stays := func(after string, withScript bool) {
		t.Helper()
		if read("qcodes/station.yaml") != wired || read("qcodes/station.edited-1.yaml") != "" || (read("qcodes/calibrate.py") != "") != withScript {
			t.Errorf("after %s the station has changed, or the script is not as it should be", after)
		}
	}

	c, _, err := drive.Read(filepath.Join(dir, drive.FileName))
	require(nil, err)
	e := c.ByKey()["HD2.theta"]
	e.Status, e.Check, e.Zero = drive.Simulated, "", 0.4321
	text, err := c.Marshal()
	require(nil, err)
	require(Recalibrate(t.Context(), dir, text))
	stays("an update", true)
	if !strings.Contains(read("qcodes/calibration.json"), "0.4321") {
		t.Error("the station keeps the earlier calibration")
	}
	require(Export(t.Context(), "c", dir, ExportOptions{}))
	if first, _, _ := strings.Cut(read("c/bench_drives.h"), "\n"); !strings.Contains(first, "SIMULATED") {
		t.Errorf("a rehearsal's export begins with %q", first)
	}

	require(Write(t.Context(), dir, bench))
	stays("a build", false)
	require(Export(t.Context(), "qcodes", dir, ExportOptions{Values: map[string]string{"gain": "7"}}))
	stays("an export", true)
	if !strings.Contains(read("qcodes/station.new.yaml"), "gain: 7") {
		t.Error("the export's own station is missing")
	}
}
