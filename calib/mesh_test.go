package calib_test

import (
	"context"
	"encoding/csv"
	"fmt"
	"math"
	"math/cmplx"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"gonum.org/v1/gonum/mat"

	"benchgen/calib"
	"benchgen/components"
	"benchgen/exporters"
	"benchgen/internal/builtdir"
	"benchgen/internal/hardware/drive"
	"benchgen/internal/hardware/station"
	"benchgen/internal/hardware/station/mock"
	"benchgen/internal/hardware/station/mock/mocktest"
	"benchgen/internal/result"
	"benchgen/netlist/compile"
	"benchgen/optics/mesh"
)

// randomMatrix has orthonormal rows or columns, drawn evenly. With no imaginary part, it is real.
func randomMatrix(tb testing.TB, outputs, inputs int, imaginary float64, seed uint64) [][]complex128 {
	random, a := rand.New(rand.NewPCG(seed, 9)), make([][]complex128, outputs)
	for i := range a {
		for range inputs {
			a[i] = append(a[i], complex(random.NormFloat64(), imaginary*random.NormFloat64()))
		}
	}
	a, err := mesh.NearestUnitary(a)
	if err != nil {
		tb.Fatal(err)
	}
	return a
}

// lossyMatrix passes from 45 % to 95 % of the amplitude, by the direction of its input.
func lossyMatrix(tb testing.TB, modes int) [][]complex128 {
	first, second, a := randomMatrix(tb, modes, modes, 1, 1), randomMatrix(tb, modes, modes, 1, 2), make([][]complex128, modes)
	for i := range a {
		a[i] = make([]complex128, modes)
		for j := range modes {
			for k := range modes {
				a[i][j] += first[i][k] * complex(0.95-0.5*float64(k)/float64(modes-1), 0) * second[k][j]
			}
		}
	}
	return a
}

// rehearsedMesh is a rehearsal's copy of a built mesh, with its hidden faults.
type rehearsedMesh struct {
	testing.TB
	*mock.Faults
	dir    string
	matrix [][]complex128
	// inFolder has each run write the whole folder, as the command does. Else it writes the calibration alone, which is far quicker.
	inFolder bool
}

// buildMesh takes a scheme, which may end in "+" for every phase shifter.
func buildMesh(tb testing.TB, a [][]complex128, scheme, dir string) {
	var text strings.Builder
	for _, row := range a {
		for _, z := range row {
			fmt.Fprintf(&text, "%.17g%+.17gj ", real(z), imag(z))
		}
		text.WriteString("\n")
	}
	spec := compile.Spec{Matrix: filepath.Join(tb.TempDir(), "matrix.txt")}
	spec.Mesh.Scheme = strings.TrimSuffix(scheme, "+")
	if spec.Mesh.Scheme != scheme {
		spec.Mesh.Shifters = "all"
	}
	if err := os.WriteFile(spec.Matrix, []byte(text.String()), 0o600); err != nil {
		tb.Fatal(err)
	}
	b, err := compile.Build(spec)
	if err == nil {
		_, err = exporters.Write(context.Background(), dir, b)
	}
	if err != nil {
		tb.Fatal(err)
	}
}

func rehearseMesh(tb testing.TB, a [][]complex128, scheme string, seed uint64) *rehearsedMesh {
	built, m := filepath.Join(tb.TempDir(), "built"), &rehearsedMesh{TB: tb, dir: filepath.Join(tb.TempDir(), "copy"), matrix: a}
	buildMesh(tb, a, scheme, built)
	if err := (calib.Rehearsal{Seed: seed}).Copy(built, m.dir); err != nil {
		tb.Fatal(err)
	}
	m.draw(seed)
	return m
}

func (m *rehearsedMesh) draw(seed uint64) {
	opened, err := compile.Open(m.dir)
	if err != nil {
		m.Fatal(err)
	}
	bench, err := builtdir.Station(m.dir, result.Of(opened))
	if err != nil {
		m.Fatal(err)
	}
	m.Faults = mock.Draw(bench, seed)
}

// operator has the meters of beats only if it is referenced.
func (m *rehearsedMesh) operator(hours float64, referenced bool) *mocktest.Operator {
	op := mocktest.New(m.Instruments(hours))
	for key := range op.Hello.Meters {
		if !strings.HasPrefix(key, "OUT") || !referenced && strings.HasSuffix(key, station.Beat) {
			delete(op.Hello.Meters, key)
		}
	}
	return op
}

func (m *rehearsedMesh) run(op *mocktest.Operator, opt calib.RunOptions) *calib.Run {
	run, err := calib.Measure(m.dir, op, op, opt)
	if err != nil {
		m.Fatal(err)
	}
	switch {
	case !run.Changed():
	case m.inFolder:
		_, err = exporters.EnterRun(context.Background(), m.dir, run.Update)
	default:
		err = os.WriteFile(filepath.Join(m.dir, calib.FileName), surely(run.Update()), 0o666)
	}
	if closing := run.Close(true); err != nil || closing != nil || op.Harm != nil {
		m.Fatal(err, closing, op.Harm)
	}
	return run
}

// fixedDrives are the rows of calibration/fixed.csv, as it is or as it would be written.
func (m *rehearsedMesh) fixedDrives() (rows [][]string) {
	if m.inFolder {
		text := surely(os.ReadFile(filepath.Join(m.dir, "calibration", "fixed.csv")))
		return surely(csv.NewReader(strings.NewReader(string(text))).ReadAll())[1:]
	}
	c := result.Calibration{Calibration: surely(builtdir.OwnCalibration(m.dir)), Uses: drive.Uses(m.Bench.Physical)}
	for _, row := range c.FixedTable().Rows {
		var cells []string
		for _, cell := range row {
			cells = append(cells, fmt.Sprint(cell))
		}
		rows = append(rows, cells)
	}
	return rows
}

// truth is the matrix that the faulty mesh performs, with those drives.
func (m *rehearsedMesh) truth(hours float64) [][]complex128 {
	elements, b := slices.Clone(m.Elements), m.Bench
	for _, row := range m.fixedDrives() {
		volts, err := strconv.ParseFloat(row[5], 64)
		if err != nil {
			m.Fatal(row)
		}
		elements[b.Index[row[0]]].Angle = m.Law(station.Key(row[0], row[3]), hours).Setting(volts)
	}
	got := make([][]complex128, len(m.matrix))
	for i := range got {
		got[i] = make([]complex128, len(m.matrix[0]))
	}
	for _, probe := range b.Probes {
		for node, a := range b.Send(elements, []station.Light{{Port: probe.Port, Amplitude: 1}}, 0) {
			if b.Nodes[node].Kind.Is(components.Delivers) {
				got[b.Nodes[node].Mode-1][b.Nodes[probe.Node].Mode-1] = a
			}
		}
	}
	return got
}

// fidelity is the true one. Unless it is referenced, the phases of the inputs and outputs are taken as they suit best.
func (m *rehearsedMesh) fidelity(hours float64, referenced bool) float64 {
	got, products, wanted, passed := m.truth(hours), [][]complex128{}, 0.0, 0.0
	for i, row := range m.matrix {
		products = append(products, make([]complex128, len(row)))
		for j, a := range row {
			products[i][j] = cmplx.Conj(a) * got[i][j]
			wanted, passed = wanted+math.Pow(cmplx.Abs(a), 2), passed+math.Pow(cmplx.Abs(got[i][j]), 2)
		}
	}
	var overlap complex128
	for round := 0; round == 0 || round < 200 && !referenced; round++ {
		overlap = 0
		turned := make([][]complex128, len(products[0]))
		for _, row := range products {
			var sum complex128
			for _, z := range row {
				sum += z
			}
			turn := complex128(1)
			if !referenced {
				turn = cmplx.Rect(1, -cmplx.Phase(sum))
			}
			for j, z := range row {
				turned[j] = append(turned[j], turn*z)
			}
			overlap += turn * sum
		}
		products = turned
	}
	return math.Pow(cmplx.Abs(overlap), 2) / (wanted * passed)
}

// lossLimit is the most that any unitary could overlap the true matrix, by its singular values.
func (m *rehearsedMesh) lossLimit() float64 {
	got := m.truth(0)
	n, sum, squares := len(got), 0.0, 0.0
	doubled := mat.NewDense(2*n, 2*n, nil) // a real matrix that has each of them twice
	for i, row := range got {
		for j, z := range row {
			doubled.Set(i, j, real(z))
			doubled.Set(n+i, n+j, real(z))
			doubled.Set(n+i, j, imag(z))
			doubled.Set(i, n+j, -imag(z))
		}
	}
	var svd mat.SVD
	if !svd.Factorize(doubled, mat.SVDNone) {
		m.Fatal("no singular values")
	}
	for _, value := range svd.Values(nil) {
		sum, squares = sum+value, squares+value*value
	}
	return sum * sum / (float64(2*n) * squares)
}

// shrinkLosses leaves each hidden loss a share of its size, in decibels.
func (m *rehearsedMesh) shrinkLosses(share float64) {
	for i, designed := range m.Bench.Designed() {
		m.Elements[i].Efficiency = designed.Efficiency * math.Pow(m.Elements[i].Efficiency/designed.Efficiency, share)
	}
}

func (m *rehearsedMesh) expect(run *calib.Run, outcome string) {
	m.Helper()
	if len(run.Jobs) != 1 || run.Jobs[0].Outcome != outcome || run.Stopped != nil {
		m.Fatalf("%+v, %v; want %s", run.Jobs, run.Stopped, outcome)
	}
}

// With up to 1 % of hidden loss in each device, the mesh must reach 0.999. With the rehearsal's 4 % no setting does, and it must reach what they allow.
func TestARandomMeshOfEightModesCalibratesItself(t *testing.T) {
	m := rehearseMesh(t, randomMatrix(t, 8, 8, 1, 1), "clements", 1)
	if before := m.fidelity(0, true); before > 0.5 {
		t.Fatalf("the faults leave a fidelity of %g", before)
	}
	op := m.operator(0, true)
	m.expect(m.run(op, calib.RunOptions{}), "entered")
	if got, limit := m.fidelity(op.Hours, true), m.lossLimit(); got < limit-2e-4 {
		t.Errorf("the fidelity is %.5f, where the losses allow %.5f", got, limit)
	}

	m.draw(2)
	m.shrinkLosses(0.25)
	surely(0, os.WriteFile(filepath.Join(m.dir, calib.FileName), surely(m.Bench.Nominal.Marshal()), 0o666))
	op = m.operator(0, true)
	run := m.run(op, calib.RunOptions{})
	got := m.fidelity(op.Hours, true)
	t.Logf("fidelity %.5f, from %d readings of %d devices", got, run.Readings, len(m.Laws))
	if got < 0.999 || run.Readings > 40*len(m.Laws) {
		t.Errorf("the fidelity is %.5f, after %d readings", got, run.Readings)
	}
}

// stated is the fidelity that a run's text gives first.
func stated(run *calib.Run) (fidelity float64) {
	_, rest, _ := strings.Cut(run.Jobs[0].Text, "fidelity of ")
	_, _ = fmt.Sscanf(rest, "%f", &fidelity) // 0 fails the test
	return fidelity
}

// requirePredicted holds a unitary mesh's noise as built to that of its true matrix, with the design's losses.
// Without the corrections, it would lie about 0.02 SNU higher.
func (m *rehearsedMesh) requirePredicted(hours float64) {
	const jitter = 0.0015 // adds about this, and the prediction has it
	m.shrinkLosses(0)
	got, noise := m.truth(hours), 0.0
	for i, row := range m.matrix {
		for j, a := range row {
			noise += 2 * real(cmplx.Conj(a)*(a-got[i][j])) / float64(len(row))
		}
	}
	if built := surely(surely(compile.Open(m.dir)).AsBuilt(nil)).Built.InputNoise.Value; math.Abs(built-jitter-noise) > 0.002 {
		m.Errorf("the noise as built is %.4f SNU, and truly %.4f", built, noise)
	}
}

func TestEveryKindOfMeshCalibratesItself(t *testing.T) {
	for name, c := range map[string]struct {
		matrix     [][]complex128
		scheme     string
		referenced bool
		least      float64
	}{
		"powers alone":  {randomMatrix(t, 5, 5, 1, 2), "clements", false, 0.998},
		"triangle":      {randomMatrix(t, 4, 4, 1, 1), "reck", true, 0.995},
		"few rows":      {randomMatrix(t, 2, 4, 1, 1), "clements", true, 0.999},
		"few columns":   {randomMatrix(t, 4, 2, 1, 1), "clements", true, 0.999},
		"lossy":         {lossyMatrix(t, 3), "clements", true, 0.9998},
		"real":          {randomMatrix(t, 4, 4, 0, 1), "clements", true, 0.97}, // it has no shifters to correct with
		"real, shifted": {randomMatrix(t, 4, 4, 0, 1), "clements+", true, 0.999},
	} {
		t.Run(name, func(t *testing.T) {
			m := rehearseMesh(t, c.matrix, c.scheme, 3)
			op := m.operator(0, c.referenced)
			run := m.run(op, calib.RunOptions{})
			m.expect(run, "entered")
			if got := m.fidelity(op.Hours, c.referenced); got < c.least || math.Abs(got-stated(run)) > 2e-4 {
				t.Errorf("the fidelity is %.5f: %s", got, run.Jobs[0].Text)
			}
			if said := strings.Join(op.Notes, "\n"); strings.Contains(said, "complex conjugate") == c.referenced || strings.Contains(said, "leaves out the phase shifters") != (name == "real") {
				t.Error(said)
			}
			if name == "triangle" || strings.HasPrefix(name, "real") {
				m.requirePredicted(op.Hours)
			}
		})
	}
}

func TestAQuickCheckFollowsAMesh(t *testing.T) {
	const hours = 20
	m := rehearseMesh(t, randomMatrix(t, 4, 4, 1, 1), "clements", 1)
	m.inFolder = true
	whole := m.run(m.operator(0, true), calib.RunOptions{})
	fresh := m.fidelity(0, true)
	m.expect(m.run(m.operator(0.05, true), calib.RunOptions{Quick: true}), "steady")
	drifted := m.fidelity(hours, true)
	quick := m.run(m.operator(hours, true), calib.RunOptions{Quick: true})
	m.expect(quick, "moved")
	if renewed := m.fidelity(hours, true); drifted > fresh-3e-4 || renewed < fresh-1e-4 || quick.Readings > whole.Readings/2 {
		t.Errorf("the fidelity went from %.5f to %.5f, and %d readings made it %.5f", fresh, drifted, quick.Readings, renewed)
	}

	// The same mesh then takes another matrix.
	m.matrix = randomMatrix(t, 4, 4, 1, 5)
	buildMesh(t, m.matrix, "clements", m.dir)
	m.draw(1)
	text, err := os.ReadFile(filepath.Join(m.dir, calib.FileName))
	if err != nil || strings.Contains(string(text), "correction") || !strings.Contains(string(text), "leaks") {
		t.Fatalf("the corrections must go, and the fit stay: %v", err)
	}
	m.expect(m.run(m.operator(hours, true), calib.RunOptions{Quick: true}), "moved")
	if got, limit := m.fidelity(hours, true), m.lossLimit(); got < limit-2e-4 {
		t.Errorf("the new matrix has a fidelity of %.5f, where the losses allow %.5f", got, limit)
	}
}

func TestAMeshEntersNothingFromWrongReadings(t *testing.T) {
	m := rehearseMesh(t, randomMatrix(t, 3, 3, 1, 1), "clements", 1)
	for name, spoil := range map[string]func(row []float64){
		"swapped meters": func(row []float64) { slices.Reverse(row) },
		"no light":       func(row []float64) { clear(row) },
	} {
		op := m.operator(0, true)
		op.Meddle = func(_ *station.Order, reply *station.Reply) bool {
			for _, row := range reply.Readings {
				spoil(row)
			}
			return true
		}
		if run := m.run(op, calib.RunOptions{Restart: true}); run.Changed() || run.Jobs[0].Outcome != "failed" {
			t.Errorf("%s: %+v", name, run.Jobs)
		}
	}
}

func TestAMeshResumes(t *testing.T) {
	m := rehearseMesh(t, randomMatrix(t, 3, 3, 1, 1), "clements", 1)
	op := m.operator(0, true)
	op.Meddle = func(*station.Order, *station.Reply) bool { return len(op.Orders) < 60 }
	stopped := m.run(op, calib.RunOptions{})
	resumed := m.run(m.operator(op.Hours, true), calib.RunOptions{})
	if stopped.Stopped == nil || stopped.Changed() || resumed.Resumed != stopped.Readings || m.fidelity(op.Hours, true) < 0.999 {
		t.Errorf("%+v, then %+v", stopped, resumed)
	}
}

// BenchmarkMesh gives the manual's table. Run it with -benchtime 1x.
func BenchmarkMesh(b *testing.B) {
	for _, modes := range []int{4, 8, 12, 16, 24} {
		b.Run(fmt.Sprint(modes, "-modes"), func(b *testing.B) {
			for b.Loop() {
				m := rehearseMesh(b, randomMatrix(b, modes, modes, 1, 1), "clements", 1)
				op := m.operator(0, true)
				run := m.run(op, calib.RunOptions{})
				m.expect(run, "entered")
				b.ReportMetric(float64(run.Readings), "readings")
				b.ReportMetric(float64(run.Readings)/float64(len(m.Laws)), "readings/device")
				b.ReportMetric(1e6*(1-m.fidelity(op.Hours, true)), "infidelity-ppm")
				b.ReportMetric(1e6*(1-m.lossLimit()), "of-losses-ppm")
			}
		})
	}
}
