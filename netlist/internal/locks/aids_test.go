package locks_test

import (
	"os"
	"path/filepath"
	"slices"
	"testing"

	"benchgen/internal/result"
	"benchgen/netlist/compile"
	"benchgen/netlist/internal/locks"
)

// Each of these has a lock that the usual plan cannot hold. They are listed with the open ports that get a probe.
var dimCircuits = map[string]struct {
	text  string
	ports int
}{
	"a beam that meets itself in phase": {`component = [
		{ kind = "squeezer", out = "s", squeezing_db = 6 },
		{ kind = "beamsplitter", in = ["s", "vacuum"], out = ["a", "b"] },
		{ kind = "beamsplitter", in = ["a", "b"], out = ["c", "d"], ratio = "70:30" },
		{ kind = "output", in = "c" }, { kind = "homodyne", in = "d" }]`, 1},
	"a coherent state in a mesh": {`component = [
		{ kind = "coherent", out = "s", alpha = 0.5 },
		{ kind = "beamsplitter", in = ["s", "vacuum"], out = ["a", "b"] },
		{ kind = "beamsplitter", in = ["b", "vacuum"], out = ["c", "d"] },
		{ kind = "phase", in = "a", out = "turned", phi = 1 },
		{ kind = "beamsplitter", in = ["turned", "c"], out = ["e", "f"] },
		{ kind = "output", in = "d" }, { kind = "output", in = "e" }, { kind = "output", in = "f" }]`, 1},
	"two squeezers in phase, ahead of a displacement": {`component = [
		{ kind = "input", out = "in" }, { kind = "squeezer", out = "a" }, { kind = "squeezer", out = "b" },
		{ kind = "beamsplitter", in = ["a", "b"], out = ["c", "d"] },
		{ kind = "beamsplitter", in = ["in", "c"], out = ["e", "f"] },
		{ kind = "homodyne", id = "u", in = "e", reads = "x" }, { kind = "homodyne", id = "v", in = "f" },
		{ kind = "displacement", in = "d", out = "out", dx = "u", dp = "v" }, { kind = "output", in = "out" }]`, 0},
	"swapping, whose displacement sees four tones": {`component = [
		{ kind = "squeezer", out = "a", squeezing_db = 6 }, { kind = "squeezer", out = "b", squeezing_db = 6, phi = "90 deg" },
		{ kind = "squeezer", out = "c", squeezing_db = 6 }, { kind = "squeezer", out = "d", squeezing_db = 6, phi = "90 deg" },
		{ kind = "beamsplitter", in = ["a", "b"], out = ["1", "2"] }, { kind = "beamsplitter", in = ["c", "d"], out = ["3", "4"] },
		{ kind = "beamsplitter", in = ["2", "3"], out = ["minus", "plus"] },
		{ kind = "homodyne", id = "u", in = "plus", reads = "x" }, { kind = "homodyne", id = "v", in = "minus" },
		{ kind = "displacement", in = "4", out = "out", dx = "sqrt(2)*u", dp = "sqrt(2)*v" },
		{ kind = "output", in = "1" }, { kind = "output", in = "out" }]`, 0},
	"a loop of one bin": {`pulses = 4
		component = [
		{ kind = "squeezer", out = "s" },
		{ kind = "vbs", in = ["s", "back"], out = ["out", "ring"], theta = ["90 deg", "45 deg", "45 deg", "45 deg"] },
		{ kind = "phase", in = "ring", out = "turned", phi = "90 deg" },
		{ kind = "delay", in = "turned", out = "back", bins = 1 }, { kind = "output", in = "out" }]`, 0},
}

func TestPlainCircuitsGetLocksThatHold(t *testing.T) {
	for name, c := range dimCircuits {
		t.Run(name, func(t *testing.T) {
			file := filepath.Join(t.TempDir(), "circuit.toml")
			if err := os.WriteFile(file, []byte(c.text), 0o600); err != nil {
				t.Fatal(err)
			}
			built, err := compile.Build(compile.Spec{Circuit: file})
			if err != nil {
				t.Fatal(err)
			}
			b := result.Of(built)
			if found := locks.Findings(b.Locks, b.Hardware.Catalogue); found != nil {
				t.Errorf("%+v", found)
			}
			ports := slices.DeleteFunc(slices.Clone(b.Locks.Probes), func(p result.Probe) bool { return !p.OpenPort })
			if len(ports) != c.ports {
				t.Errorf("the open ports have the probes %+v, want %d", ports, c.ports)
			}
			for _, probe := range ports {
				checkLaunched(t, b, probe.At.Label)
			}
			checkRestored(t, b)
			checkTriangular(t, newWorld(b))
		})
	}
}

// checkLaunched wants an open port's collimator in the order, and its beam on the table.
func checkLaunched(t *testing.T, b *result.Bench, label string) {
	ordered := func(line result.BOMLine) bool {
		return line.Roles[0] == "probe-launch" && slices.Contains(line.Designators, label)
	}
	if !slices.ContainsFunc(b.BOM.Lines, ordered) {
		t.Errorf("no collimator is ordered for %s", label)
	}
	i := slices.IndexFunc(b.Layout.Beams, func(beam result.Beam) bool { return beam.From == label })
	if i < 0 || len(b.Layout.Beams[i].Stretches) == 0 {
		t.Errorf("the beam of %s is not traced", label)
	}
}
