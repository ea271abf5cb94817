package task

import (
	"math"
	"os"
	"path/filepath"
	"testing"

	"benchgen/components"
	"benchgen/internal/hardware/parts"
	"benchgen/internal/hardware/partsfile"
)

func TestABellMeasurementTakesOneEvenSplitterAndTwoHomodynes(t *testing.T) {
	task, err := Measurement([]string{"x1  +  x2", "p1 - p2"})
	if err != nil {
		t.Fatal(err)
	}
	n := task.Draft
	if task.Title != "measure x1 + x2, p1 - p2" || n.CountOf(components.FixedRatio) != 1 || n.CountOf(components.ReadsQuadrature) != 2 {
		t.Fatalf("%s has %+v", task.Title, n.Components)
	}
	// Each result is one reading of an even splitter's output, which has 1/sqrt 2 of it.
	for _, result := range task.Program.Results {
		if got := math.Hypot(result.Weights[0], result.Weights[1]); math.Abs(got-math.Sqrt2) > 1e-14 {
			t.Errorf("%s has the weights %v", result.Name, result.Weights)
		}
	}
}

func TestANonlinearMeasurementIsLeftForTheSynthesis(t *testing.T) {
	task, err := Measurement([]string{"p + 0.5*x^2"})
	if err != nil {
		t.Fatal(err)
	}
	if v := task.Target.Potential; task.Draft != nil || len(v) != 1 || v.Degree() != 3 || math.Abs(v[0].Coeff-1.0/6) > 1e-15 {
		t.Errorf("its potential is %v", v)
	}
}

func TestAMatrixKeepsItsRowsAndItsImaginaryParts(t *testing.T) {
	file := filepath.Join(t.TempDir(), "m.csv")
	if err := os.WriteFile(file, []byte("0.6,0.8i\n0.8,-0.6i\n"), 0o666); err != nil {
		t.Fatal(err)
	}
	catalogue, err := partsfile.Load(parts.Choice{})
	if err != nil {
		t.Fatal(err)
	}
	task, err := Matrix(MatrixOptions{File: file}, catalogue.Hardware())
	if err != nil {
		t.Fatal(err)
	}
	if math.Abs(task.Target.Imag[0][1]-0.8) > 1e-14 || math.Abs(task.Target.Real[1][0]-0.8) > 1e-14 || task.Draft.CountOf(components.MachZehnder) != 1 {
		t.Errorf("the target is %v + i %v", task.Target.Real, task.Target.Imag)
	}
}
