package blackbird

import (
	"errors"
	"math"
	"math/cmplx"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"benchgen/components"
	"benchgen/internal/diag"
	"benchgen/internal/hardware/parts"
	"benchgen/internal/hardware/partsfile"
	"benchgen/internal/input/xbb"
	"benchgen/internal/numeric/symplectic"
	"benchgen/netlist"
	"benchgen/netlist/internal/circuit"
	"benchgen/netlist/results"
	"benchgen/optics/mesh"
)

var hardware = sync.OnceValue(func() *parts.Hardware {
	catalogue, err := partsfile.Load(parts.Choice{})
	if err != nil {
		panic(err)
	}
	return catalogue.Hardware()
})

func described(file, text string, opt Options) (*circuit.Description, error) {
	p, err := xbb.Parse(file, []byte(text))
	if err != nil {
		return nil, err
	}
	return describe(file, p, opt)
}

// lowered takes a program with semicolons between its lines.
func lowered(text string, opt Options) (*circuit.Lowered, error) {
	d, err := described("p.xbb", strings.ReplaceAll(text, "; ", "\n"), opt)
	if err != nil {
		return nil, err
	}
	return d.Lower(hardware())
}

// momentsOf sends each quadrature of each source through the circuit. An in-line squeezer's helper is perfect.
func momentsOf(l *circuit.Lowered) (mean, covariance []float64) {
	quadratures := func(emitted map[string][]complex128) []float64 {
		outputs, _ := l.Target.Run(emitted)
		q := make([]float64, 2*len(outputs))
		for k, a := range outputs {
			q[k], q[len(outputs)+k] = real(a), imag(a)
		}
		return q
	}
	mean = quadratures(nil)
	covariance = make([]float64, len(mean)*len(mean))
	for _, c := range l.Draft.Components {
		if len(c.In) > 0 {
			continue
		}
		narrow, wide := c.Stated.Levels()
		if c.Role == netlist.RoleTap {
			narrow = math.Inf(1)
		}
		for _, deviation := range []complex128{complex(math.Pow(10, -narrow/20), 0), complex(0, math.Pow(10, wide/20))} {
			moved := quadratures(map[string][]complex128{c.ID: {deviation / math.Sqrt2}})
			floats.Sub(moved, mean)
			for i, x := range moved {
				floats.AddScaled(covariance[i*len(mean):][:len(mean)], x, moved)
			}
		}
	}
	return mean, covariance
}

func TestKnownStates(t *testing.T) {
	cosh, sinh, e := math.Cosh(1)/2, math.Sinh(1)/2, math.E
	for _, c := range []struct {
		text                 string
		inputs               []int
		squeezers, homodynes int
		mean, covariance     []float64
	}{
		{"Coherent(1, pi/2) | 0; Xgate(2) | 0; Sgate(0.5) | 0", nil, 1, 0, []float64{math.Sqrt(2 / e), math.Sqrt(2 * e)}, []float64{0.5 / e, 0, 0, e / 2}},
		{"target t (hbar=1); Zgate(2) | 0", nil, 0, 0, []float64{0, 2}, []float64{0.5, 0, 0, 0.5}},
		{"Thermal(1) | 0", nil, 2, 0, nil, []float64{1.5, 0, 0, 1.5}},
		{"Thermal(0.5) | 0; Sgate(0.5) | 0", nil, 1, 0, nil, []float64{1 / e, 0, 0, e}},
		{"S2gate(0.5) | 0, 1", nil, 2, 0, nil, []float64{cosh, sinh, 0, 0, sinh, cosh, 0, 0, 0, 0, cosh, -sinh, 0, 0, -sinh, cosh}},
		{"CZgate(1) | 0, 1", nil, 2, 0, nil, []float64{0.5, 0, 0, 0.5, 0, 0.5, 0.5, 0, 0, 0.5, 1, 0, 0.5, 0, 0, 1}},
		{"Sgate(0.5) | 0; LossChannel(0.5) | 0; Sgate(-0.5) | 0", nil, 2, 0, nil, []float64{(1 + e) / 4, 0, 0, (1 + 1/e) / 4}},
		{"Coherent(1) | 0; MeasureX | 0; Xgate(q0) | 1; Pgate(1) | 1", nil, 1, 1, []float64{math.Sqrt2, math.Sqrt2}, []float64{1, 1, 1, 1.5}},
		{"Coherent(1j) | 0; MeasureHD | 0; Dgate(q0) | 1", nil, 0, 2, []float64{0, math.Sqrt2}, []float64{1.5, 0, 0, 1.5}},
		{"S2gate(0.5) | 0, 1; MeasureP(select=1) | 0", nil, 2, 1, []float64{0, -sinh / cosh / math.Sqrt2}, []float64{cosh, 0, 0, 0.25 / cosh}},
		{"Zgate(1) | 0; Sgate(0.2, pi/2) | 0; Rgate(pi) | 0; Sgate(-0.2, pi/2) | 0", []int{0}, 0, 0, []float64{0, -1 / math.Sqrt2}, []float64{0.5, 0, 0, 0.5}},
		{"Xgate(1) | 0; Pgate(2) | 0", []int{0}, 1, 1, []float64{1 / math.Sqrt2, math.Sqrt2}, []float64{0.5, 1, 1, 2.5}},
		{"Xgate(1) | 0; CXgate(2) | 0, 1; Del | 0", []int{0, 1}, 2, 2, []float64{math.Sqrt2, 0}, []float64{2.5, 0, 0, 0.5}},
		{"MSgate(-0.5, 0, 0, 0.5) | 0", nil, 0, 1, nil, []float64{e/2 + (e-1)/2, 0, 0, 0.5}},
	} {
		l, err := lowered(c.text, Options{Inputs: c.inputs})
		if err != nil {
			t.Errorf("%s: %v", c.text, err)
			continue
		}
		mean, covariance := momentsOf(l)
		if c.mean == nil {
			c.mean = make([]float64, len(mean))
		}
		if !floats.EqualApprox(mean, c.mean, 1e-12) || !floats.EqualApprox(covariance, c.covariance, 1e-12) {
			t.Errorf("%s gives %.4f and %.4f; want %.4f and %.4f", c.text, mean, covariance, c.mean, c.covariance)
		}
		squeezers, homodynes := l.Draft.CountOf(components.EmitsSqueezed), l.Draft.CountOf(components.ReadsQuadrature)
		if squeezers != c.squeezers || homodynes != c.homodynes {
			t.Errorf("%s takes %d squeezers and %d homodynes; want %d and %d", c.text, squeezers, homodynes, c.squeezers, c.homodynes)
		}
	}
}

func TestAnglesFollowOutcomes(t *testing.T) {
	l, err := lowered("MeasureX | 1; Rgate(0.1) | 0; Rgate(q1**2) | 0; MZgate(q1, 0) | 0, 2; Del | 2", Options{Inputs: []int{0, 1}})
	if err != nil {
		t.Fatal(err)
	}
	outputs, _ := l.Target.Run(map[string][]complex128{"IN1": {1}, "IN2": {0.3}})
	q := 0.3 * math.Sqrt2
	if want := cmplx.Rect(1, 0.1+q*q) * (cmplx.Rect(1, q) - 1) / 2; cmplx.Abs(outputs[0]-want) > 1e-12 {
		t.Errorf("got %v, want %v", outputs[0], want)
	}
}

func TestGatesHaveTheirStrengths(t *testing.T) {
	l, err := lowered("Vgate(0.1) | 0; Vgate(0.2) | 0; Kgate(0.001) | 1", Options{Inputs: []int{0, 1}})
	if err != nil {
		t.Fatal(err)
	}
	outputs, _ := l.Target.Run(map[string][]complex128{"IN1": {2}, "IN2": {3}})
	// With hbar = 2, p gains gamma x^2. A Kerr gate turns a point by 2 kappa times its photons, which are (x^2 + p^2 - 1)/2.
	x := 2 * math.Sqrt2
	cubic, kerr := complex(2, 0.3*x*x/math.Sqrt2), cmplx.Rect(3, 0.002*4)
	if len(l.Gates) != 2 || cmplx.Abs(outputs[0]-cubic) > 1e-12 || cmplx.Abs(outputs[1]-kerr) > 1e-3 {
		t.Errorf("%d gates give %v; want %v and %v", len(l.Gates), outputs, cubic, kerr)
	}
}

func TestAWindowLiesAboutTheSelectedValue(t *testing.T) {
	l, err := lowered("BSgate | 0, 1; MeasureP(select=2) | 1", Options{Inputs: []int{0}, Parameters: map[string]float64{windowParameter: 0.5}})
	if err != nil {
		t.Fatal(err)
	}
	_, readings := l.Target.Run(map[string][]complex128{"IN1": {2i}})
	if window := l.Program.Laws[0].Window; math.Abs(readings["q1"]) > 1e-12 || math.Abs(window-0.5/math.Sqrt2) > 1e-12 {
		t.Errorf("the selected value reads %v, in a window of %v", readings, window)
	}
}

func TestCounters(t *testing.T) {
	l, err := lowered("S2gate(0.1) | 0, 1; MeasureThreshold(select=1) | 0; Sgate(0.1) | 1; MeasureFock | 1", Options{})
	if err != nil {
		t.Fatal(err)
	}
	withheld := slices.ContainsFunc(l.Findings, func(f results.Finding) bool { return f.WithholdsYes && f.Rule == "program-counters" })
	if l.Draft.CountOf(components.EmitsState) != 1 || l.Draft.CountOf(components.ReadsQuadrature) != 0 || l.Target.Outputs != 1 || !withheld {
		t.Errorf("got %+v with %v", l.Draft.Components, l.Findings)
	}
}

func TestARefusalHasItsLineAndARemedy(t *testing.T) {
	for text, cause := range map[string]string{
		"GKP([0, 0]) | 1": "grid state", "Fock(1.5) | 1": "n of Fock is 1.5", "Sgat(1) | 1": "no operation", "Sgate(q2) | 1": "follows an outcome",
		"Sgate(8) | 1": "60 dB", "Sgate(1, 2, 3) | 1": "3 arguments", "Sgate(s=1) | 1": "no argument", "Sgate | 1": "lacks", "BSgate | 1": "2 modes",
		"Rgate(1j) | 1": "complex", "LossChannel(1.1) | 1": "T of", "Coherent(1) | 0": "is an input", "Interferometer([[1, 1], [0, 1]]) | 0, 1": "not unitary",
		"Interferometer([[1]]) | 0, 1": "2 by 2", "GaussianTransform([[2, 0], [0, 2]]) | 1": "not symplectic", "Gaussian([[0.5, 0], [0, 0.5]]) | 1": "uncertainty",
		"PassiveChannel([[2]]) | 1": "not passive", "GraphEmbed([[1]]) | 0": "hold light", "MeasureFock(select=1) | 0": "can be counted", "MeasureFock(select=0.5) | 1": "never reads",
	} {
		_, err := lowered("MeasureX | 2; "+text, Options{Inputs: []int{0}})
		e, ok := errors.AsType[*diag.Error](err)
		if !ok || e.Line != 2 && !strings.Contains(e.Cause, "on line 2") || !strings.Contains(e.Cause, cause) || e.Remedy == "" {
			t.Errorf("%s gives %v; want line 2 and %q, with a remedy", text, err, cause)
		}
	}
}

// randomSymplectic squeezes by levels that repeat, between random meshes.
func randomSymplectic(rng *rand.Rand, modes int) *mat.Dense {
	s := sheet{wires: modes}
	wires := rng.Perm(modes)
	for layer := range 2 {
		for range modes * modes {
			if a, b := rng.IntN(modes), rng.IntN(modes); a != b {
				s.split(a, b, constant(rng.NormFloat64()), constant(rng.NormFloat64()))
			}
		}
		for _, wire := range wires[:modes*(1-layer)] {
			s.squeeze(wire, []float64{0, 0, 1e-9, 0.5, 0.5, -0.5, 2}[rng.IntN(7)])
		}
	}
	return matrixOf(s.steps, modes)
}

func matrixOf(steps []step, modes int) *mat.Dense {
	l, wires := newLight(nil), make([]int, modes)
	for k := range wires {
		wires[k] = k
	}
	l.touch(wires...)
	for _, st := range steps {
		l.follow(st)
	}
	return l.matrix(wires)
}

func TestDecompositionsWithEqualValues(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for trial := range 200 {
		modes := 1 + trial%6
		want, wires := randomSymplectic(rng, modes), []int{0, 1, 2, 3, 4, 5}[:modes]
		after, levels, before := blochMessiah(want)
		var s sheet
		err := s.unitary(before, wires, mesh.Clements)
		for k, level := range levels {
			s.squeeze(k, level)
		}
		if err := errors.Join(err, s.unitary(after, wires, mesh.Clements)); err != nil || !mat.EqualApprox(matrixOf(s.steps, modes), want, 1e-10) {
			t.Fatalf("trial %d: Bloch-Messiah misses, with levels %v: %v", trial, levels, err)
		}

		thermal := func(variances []float64) *mat.DiagDense {
			return mat.NewDiagDense(2*modes, slices.Concat(variances, variances))
		}
		var covariance, again mat.Dense
		covariance.Product(want, thermal([]float64{1, 1, 3, 3, 1, 2}[:modes]), want.T())
		found, variances := williamson(&covariance)
		again.Product(found, thermal(variances), found.T())
		if !mat.EqualApprox(&again, &covariance, 1e-10) || departure(found, symplectic.Form(modes)) > 1e-10 {
			t.Fatalf("trial %d: Williamson misses, with variances %v", trial, variances)
		}
	}
}

func FuzzDescribe(f *testing.F) {
	f.Add("S2gate(0.5, 1) | 0, 1\nLossChannel(0.9) | 1\nCZgate(2) | 1, 2\nMeasureHomodyne(1, select=2) | 1\nMeasureHD | 2\nDgate(q2) | 0\n", false)
	f.Add("Gaussian([[2, 1], [1, 3]], [1, 2]) | 1\nGaussianTransform([[1, 0], [2, 1]]) | 0\nMeasureX | 1\nMZgate(q1, 1) | 0, 2\nMSgate(1) | 2\n", true)
	f.Add("GraphEmbed([[0, 1], [1, 0]], 2) | 1, 2\nPassiveChannel([[0.5, 0], [0, 1j]]) | 1, 2\nThermal(3) | 3\nInterferometer([[0, 1], [1, 0]]) | 0, 3\n", true)
	file := filepath.Join(f.TempDir(), "p.xbb")
	f.Fuzz(func(t *testing.T, text string, hasInput bool) {
		var opt Options
		if hasInput {
			opt.Inputs = []int{0}
		}
		d, err := described(file, text, opt)
		if err != nil {
			return
		}
		for _, part := range d.Parts {
			for key, value := range part.Settings {
				if x, isNumber := value.(float64); isNumber && (math.IsNaN(x) || math.IsInf(x, 0)) {
					t.Fatalf("%s of a %s is %v", key, part.Kind, x)
				}
			}
		}
	})
}
