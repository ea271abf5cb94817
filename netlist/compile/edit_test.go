package compile

import (
	"bytes"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"benchgen/netlist/internal/circuit"
)

// withTap puts a splitter ahead of the component that takes a net.
func withTap(t *testing.T, netlist []byte, id, net string) []byte {
	t.Helper()
	taken := []byte(`in = ["` + net + `"]`)
	if !bytes.Contains(netlist, taken) {
		t.Fatalf("nothing takes %s", net)
	}
	tap := "\n[[component]]\nid = '" + id + "'\nkind = 'beamsplitter'\nin = ['" + net + "', 'vacuum']\nout = ['kept', 'dump']\nratio = '99:1'\n"
	return append(bytes.Replace(netlist, taken, []byte(`in = "kept" # mine`), 1), tap...)
}

func TestAnEditedNetlistIsEditedAgain(t *testing.T) {
	spec := Spec{Gate: "0.1*x^3", Ancillas: "assumed"}
	file := filepath.Join(t.TempDir(), editFile)
	for _, tap := range [][2]string{{"FIRST", "n3d"}, {"SECOND", "n6d"}} {
		text, err := buildCircuit(t, spec).Netlist().Marshal()
		if err != nil {
			t.Fatal(err)
		}
		built, err := circuit.Parse(netlistFile, withTap(t, text, tap[0], tap[1]))
		if err != nil {
			t.Fatal(err)
		}
		edit, err := spec.editIn(built)
		if err != nil {
			t.Fatal(err)
		}
		stored, _ := edit.Marshal()
		if err := os.WriteFile(file, stored, 0o600); err != nil {
			t.Fatal(err)
		}
		spec.Edit = file
	}
	text, _ := buildCircuit(t, spec).Netlist().Marshal()
	if got := strings.Count(string(text), `role = "monitor"`); got != 2 {
		t.Errorf("the bench has %d taps, want 2", got)
	}
}

// The sample is a folder of an earlier release, whose spec now gives other paths.
func TestAnEarlierNetlistIsRecoveredFromItsEdit(t *testing.T) {
	const sample = "../../cmd/benchgen/testdata/version1/qnd"
	dir := t.TempDir()
	if err := os.CopyFS(dir, os.DirFS(sample)); err != nil {
		t.Fatal(err)
	}
	file := filepath.Join(dir, netlistFile)
	written, err := os.ReadFile(file)
	if err != nil {
		t.Fatal(err)
	}
	build := func(text []byte) (*Bench, error) {
		if err := os.WriteFile(file, text, 0o600); err != nil {
			t.Fatal(err)
		}
		return Build(Spec{Circuit: file})
	}
	tapped := withTap(t, written, "TAP", "n4d")
	b, err := build(tapped)
	if err != nil || b.job.Edit.Summary() != "adds TAP" || !b.job.Edit.Carried {
		t.Fatalf("a tap gives %v", err)
	}
	if _, err := build(bytes.Replace(tapped, []byte("efficiency = 0.9"), []byte("efficiency = 0.8"), 1)); err == nil || !strings.Contains(err.Error(), "cannot be told") {
		t.Errorf("a setting that is changed too gives %v", err)
	}
}
