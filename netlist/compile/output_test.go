package compile

import (
	"math"
	"os"
	"path/filepath"
	"reflect"
	"runtime"
	"strings"
	"testing"

	"benchgen/components"
	"benchgen/internal/result"
	"benchgen/netlist"
	"benchgen/netlist/internal/noise"
	"benchgen/netlist/internal/sim"
)

func simulatedWith(t *testing.T, b *Bench, shots int, input ...string) *Noise {
	t.Helper()
	n, err := b.Simulate(SimulateOptions{Shots: shots, Seed: 11, Input: input})
	if err != nil {
		t.Fatal(err)
	}
	return n
}

func sharpSqueezers(b *Bench) {
	change(b, components.Squeezer, func(s *netlist.Component) { s.SqueezingDB, s.AntisqueezingDB = 60, 60 })
}

// With perfect squeezing, all the noise of g x^3 is the nullifier's: xi times (3/4) (18 g^2)^(1/3).
func TestRealStateGivesItsNonlinearSqueezing(t *testing.T) {
	opposed(t)
	const g, onePhoton = 0.3, 0.7168
	bound := 0.75 * math.Cbrt(18*g*g)
	b := designed(t, Spec{Gate: "0.3*x1^3", Ideal: true, Ancillas: "fock", AncillaPhotons: new(1)})
	sharpSqueezers(b)
	n := simulatedWith(t, b, 20_000)
	requireClose(t, "the noise by signed weights", n.InputNoise, onePhoton*bound, 4*n.InputNoiseSE)
	byMoments := noise.Errors(b.simulated(), sim.Faults{}, sim.Sampling{Shots: 40_000})
	requireClose(t, "the noise by moments", byMoments.InputNoise, onePhoton*bound, 4*byMoments.InputNoiseSE)
	gain := b.Netlist().XGain
	requireClose(t, "the definition", n.InputNoise, n.X[0]/(gain*gain)+n.P[0]*gain*gain, 1e-12)

	// The output has p - 3 g x^2 of variance 1/2 + noise, and x is the vacuum's. Squeezed by s, that gives
	// s^2 (1/2 + noise) + (9/2) g^2 (s - 1/s^2)^2 for the same polynomial.
	least := math.Inf(1)
	for s := 0.3; s < 3; s += 0.001 {
		miss := s - 1/(s*s)
		least = min(least, s*s*(0.5+onePhoton*bound)+4.5*g*g*miss*miss)
	}
	requireClose(t, "the output's nonlinear squeezing", *n.NonlinearSqueezing, least/bound, 4**n.NonlinearSqueezingSE)

	none := n.Benchmarks.NoGate
	requireClose(t, "the noise of no gate", none.InputNoise, 9*g*g*0.75, 4*none.InputNoiseSE)
	var overlap float64
	for x := -6.0; x < 6; x += 0.01 {
		overlap += 0.01 * math.Exp(-x*x) * math.Cos(g*x*x*x) / math.SqrtPi
	}
	requireClose(t, "the fidelity of no gate", *none.Fidelity, overlap*overlap, 4**none.FidelitySE)
}

func TestGaussianAncillasNeverGiveNegativity(t *testing.T) {
	opposed(t)
	b := designed(t, Spec{Gate: "0.5*x1^3", Ancillas: "gaussian"})
	n := simulatedWith(t, b, 5000)
	if *n.WignerMinimum < 0 || n.Negative() || strings.Contains(n.Verdict, "beats") {
		t.Errorf("the minimum is %g: %s", *n.WignerMinimum, n.Verdict)
	}
}

func TestTheGateOnMomentumIsTheSameGate(t *testing.T) {
	onX := simulatedWith(t, designed(t, Spec{Gate: "0.2*x1^3", Ideal: true, Ancillas: "fock"}), 5000, "squeezed:3")
	onP := simulatedWith(t, designed(t, Spec{Gate: "0.2*p1^3", Ideal: true, Ancillas: "fock"}), 5000, "squeezed:-3")
	requireClose(t, "the noise", onP.InputNoise, onX.InputNoise, 6*onX.InputNoiseSE)
	requireClose(t, "the fidelity", *onP.Fidelity, *onX.Fidelity, 6**onX.FidelitySE)
	requireClose(t, "the nonlinear squeezing", *onP.NonlinearSqueezing, *onX.NonlinearSqueezing, 6**onX.NonlinearSqueezingSE)
	if onP.WignerMinimum == nil {
		t.Error(onP.Missing)
	}
}

func TestFiguresThatCannotBeHadSayWhy(t *testing.T) {
	opposed(t)
	n := simulatedWith(t, designed(t, Spec{Gate: "0.1*x1^3; 0.1*p1^3", Ideal: true}), 500)
	if n.Fidelity != nil || n.WignerMinimum != nil || !strings.Contains(n.Missing["fidelity"], "not one gate") {
		t.Errorf("a sequence has fidelity %v: %v", n.Fidelity, n.Missing)
	}
	for _, fact := range n.Answer.Facts {
		if sentence := fact.Value; fact.ID != "caution" && (strings.Contains(sentence, "noise") || strings.Contains(sentence, "Gaussian")) && !strings.Contains(sentence, "assumed") {
			t.Errorf("%q does not say what it assumes", sentence)
		}
	}
}

func TestManyNegativeStatesFallBackOnMoments(t *testing.T) {
	opposed(t)
	b := designed(t, Spec{Gate: "0.1*(x1^3 + x2^3 + x3^3 + x4^3 + x5^3)", Ideal: true, Ancillas: "fock", AncillaPhotons: new(6)})
	n := simulatedWith(t, b, 2000)
	if !n.ByMoments || n.Fidelity != nil || !strings.Contains(n.Verdict, "approximated by their moments") {
		t.Errorf("fidelity %v: %s", n.Fidelity, n.Verdict)
	}
}

func TestSignedShotsDoNotDependOnCores(t *testing.T) {
	b := designed(t, Spec{Gate: "x1*x2^2", Ancillas: "fock"})
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	one := simulatedWith(t, b, 2000, "fock:1", "vacuum")
	runtime.GOMAXPROCS(5)
	if five := simulatedWith(t, b, 2000, "fock:1", "vacuum"); !reflect.DeepEqual(one, five) || one.ByMoments || one.WignerMinimum == nil {
		t.Errorf("one core gives %+v, five give %+v", one, five)
	}
}

func TestWeakenedGainsAreComparedAtFullStrength(t *testing.T) {
	opposed(t)
	for _, gains := range []string{"blind", "least-noise"} {
		b, err := Build(Spec{Gate: "0.5*x1^3", Feedforward: gains, Ancillas: "fock"})
		if err != nil {
			t.Fatal(err)
		}
		m := b.Noise().Benchmarks
		if lead, _ := m.Advantage(); m.FullStrength == nil || lead != m.Gaussian.InputNoise-m.FullStrength.InputNoise {
			t.Errorf("%s: %+v", gains, m)
		}
	}
}

func TestInputFromADensityMatrix(t *testing.T) {
	b := designed(t, Spec{Gate: "0.1*x1^3", Ideal: true, Ancillas: "fock"})
	file := func(text string) string {
		path := filepath.Join(t.TempDir(), "rho.csv")
		if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
		return path
	}
	named, read := simulatedWith(t, b, 2000, "fock:1"), simulatedWith(t, b, 2000, file("0,0\n0,1\n"))
	requireClose(t, "the fidelity", *read.Fidelity, *named.Fidelity, 1e-9)
	if mixed := simulatedWith(t, b, 2000, file("0.05,0\n0,0.95\n")); mixed.Fidelity != nil || !mixed.Negative() {
		t.Errorf("a mixed state has fidelity %v and minimum %v", mixed.Fidelity, *mixed.WignerMinimum)
	}
	for _, bad := range [][]string{{"fock:-1"}, {"fock"}, {"coherent:NaN"}, {"squeezed:99"}, {"cat:2"}, {""}, {"vacuum", "vacuum"}, {"none.npy"}, {file("2,0\n0,-1\n")}} {
		if _, err := b.Simulate(SimulateOptions{Shots: 1000, Input: bad}); err == nil {
			t.Errorf("%q is accepted", bad)
		}
	}
}

func TestABenchForUnknownInputsStillShowsItsOutputForVacuum(t *testing.T) {
	b, err := Build(Spec{Gate: "0.3*x^3", Scheme: "postselected"})
	if err != nil {
		t.Fatal(err)
	}
	maps := result.Of(b).Wigner
	if len(maps) != 3 || maps[1].Of != result.OfOutput {
		t.Fatalf("there are %d maps", len(maps))
	}
	m, volume := maps[1], 0.0
	for _, value := range m.Values {
		volume += value * (m.X[1] - m.X[0]) / float64(len(m.Values)/m.Rows-1) * (m.P[1] - m.P[0]) / float64(m.Rows-1)
	}
	requireClose(t, "the volume under the kept shots' output", volume, 1, 0.05)
}

func TestPortraitsAreWignerFunctions(t *testing.T) {
	for _, gate := range []string{"0.2*x1^3", "0.3*x1*x2^2"} {
		b, err := Build(Spec{Gate: gate, Ancillas: "fock"})
		if err != nil {
			t.Fatal(err)
		}
		maps := result.Of(b).Wigner
		if len(maps) != 3 {
			t.Fatalf("%s has %d maps", gate, len(maps))
		}
		for _, m := range maps {
			cell := (m.X[1] - m.X[0]) / float64(len(m.Values)/m.Rows-1) * (m.P[1] - m.P[0]) / float64(m.Rows-1)
			var volume, momentum float64
			for i, value := range m.Values {
				volume += cell * value
				momentum += cell * value * (m.P[0] + (m.P[1]-m.P[0])*float64(i%m.Rows)/float64(m.Rows-1))
			}
			requireClose(t, gate+": the volume under "+string(m.Of), volume, 1, 0.02)
			if m.Of == result.OfIdealOutput {
				requireClose(t, gate+": the mean of p", momentum, 0.15*float64(3-m.Modes), 0.04)
			}
		}
	}
}
