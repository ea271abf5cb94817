package outputs

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"benchgen/internal/ancilla/state"
	"benchgen/internal/hardware/parts"
	"benchgen/internal/hardware/partsfile"
	"benchgen/netlist/internal/circuit"
	"benchgen/netlist/internal/gains"
	"benchgen/netlist/internal/sim"
	"benchgen/netlist/internal/target"
	"benchgen/netlist/results"
)

func benchOf(t *testing.T, text string, ideal bool) sim.Setup {
	t.Helper()
	catalogue, err := partsfile.Load(parts.Choice{Ideal: ideal})
	if err != nil {
		t.Fatal(err)
	}
	d, err := circuit.Parse("c.toml", []byte(text))
	if err != nil {
		t.Fatal(err)
	}
	l, err := d.Lower(catalogue.Hardware())
	if err != nil {
		t.Fatal(err)
	}
	catalogue.Hardware().ApplyTo(l.Draft)
	if _, err := gains.Match(l.Draft, l.Program); err != nil {
		t.Fatal(err)
	}
	return sim.Setup{Netlist: l.Draft, Program: l.Program, Target: &target.Target{Circuit: l.Target}}
}

func figuresOf(t *testing.T, b sim.Setup) *results.Circuit {
	t.Helper()
	n, err := Predict(b, Options{Shots: 40_000})
	if err != nil {
		t.Fatal(err)
	}
	return n.Circuit
}

func expect(t *testing.T, c *results.Circuit, id string, want, tolerance float64) {
	t.Helper()
	if f := c.Figure(id); f == nil || !(math.Abs(f.Value-want) <= tolerance+4*f.SE) {
		t.Errorf("%s is %+v, want %.10g", id, f, want)
	}
}

const pair = `{kind="squeezer", out="a", squeezing_db=6}, {kind="squeezer", out="b", squeezing_db=6, phi="90 deg"},
	{kind="beamsplitter", in=["a","b"], out=["alice","bob"]},`

func teleporter(source, splitter string) string {
	return `component = [` + pair + source + `, {kind="` + splitter + `", in=["in","alice"], out=["minus","plus"]},
	{kind="homodyne", id="u", in="plus", reads="x"}, {kind="homodyne", id="v", in="minus"},
	{kind="displacement", in="bob", out="out", dx="sqrt(2)*u", dp="sqrt(2)*v"}, {kind="output", in="out"}]`
}

var squeezed = math.Pow(10, -0.6)

func TestAnEntangledPair(t *testing.T) {
	c := figuresOf(t, benchOf(t, `component = [`+pair+`{kind="output", in="alice"}, {kind="output", in="bob"}]
		nullifier = {sum = "x1 + x2"}
		criterion = {duan = ["x1 + x2", "p1 - p2"]}`, true))
	for id, want := range map[string]float64{
		"sum": -6, "duan": squeezed, "log_negativity": -math.Log2(squeezed), "purity": 1, "purity_1": 2 / (squeezed + 1/squeezed), "fidelity": 1,
	} {
		expect(t, c, id, want, 1e-9)
	}
}

func TestTeleportationHasTheKnownFidelityForAnyCoherentState(t *testing.T) {
	b := benchOf(t, teleporter(`{kind="input", out="in"}`, "beamsplitter"), true)
	unknown, bright := b, b
	unknown.Photons, bright.Input = 5, sim.Input{sim.Coherent(3 + 1i)}
	for _, b := range []sim.Setup{b, unknown, bright} {
		c := figuresOf(t, b)
		expect(t, c, "input_fidelity", 1/(1+squeezed), 1e-9)
		expect(t, c, "gain_p_1", 1, 1e-9)
		if cause := c.Figure("input_fidelity").LimitedBy; cause != "finite squeezing" {
			t.Errorf("it is limited by %q", cause)
		}
	}
}

const subtracted = `{kind="squeezer", out="s", squeezing_db=3}, {kind="beamsplitter", in=["s","vacuum"], out=["in","tap"], ratio="90:10"}, {kind="counter", in="tap"}`

// The sampler shares no arithmetic with the exact moments, and takes a heralded state from its density matrix.
func TestExactMomentsAreThoseOfShots(t *testing.T) {
	coarse := []float64{0.8, 0.8}
	for source, faults := range map[string]sim.Faults{
		`{kind="coherent", out="in", alpha="1-2i"}`: {Jitter: 0.15, Leak: 0.2, OutcomeSteps: coarse},
		subtracted: {Jitter: 0.15, SettingSteps: coarse},
	} {
		b := benchOf(t, teleporter(source, "vbs"), false)
		exact, err := look(b, Options{Faults: faults})
		if err != nil || exact.light == nil {
			t.Fatal("no exact moments", err)
		}
		shots := &view{goal: b.Target.Circuit}
		if err := shots.sample(b, Options{Faults: faults, Shots: 100_000}); err != nil {
			t.Fatal(err)
		}
		meanSE, covarianceSE := shots.errors()
		for i := range 2 {
			for j := range 2 {
				if math.Abs(exact.mean[i]-shots.mean[i]) > 4*meanSE[i] || math.Abs(exact.covariance[i][j]-shots.covariance[i][j]) > 4*covarianceSE[i][j] || covarianceSE[i][j] > 0.03 {
					t.Fatalf("%s: exact %v, sampled %v within %v", source, exact.outputs(), shots.outputs(), covarianceSE)
				}
			}
		}
	}
}

// A squeezed photon has odd parity. Teleportation blurs a photon with the variance that it adds.
func TestNegativityOfASubtractedState(t *testing.T) {
	c := figuresOf(t, benchOf(t, `component = [`+subtracted+`, {kind="output", in="in"}]`, true))
	expect(t, c, "wigner_1", -1/math.Pi, 1e-6)
	expect(t, c, "purity_1", 1, 1e-6)
	weak := `{kind="squeezer", out="s", squeezing_db=0.01}, {kind="beamsplitter", in=["s","vacuum"], out=["in","tap"]}, {kind="counter", in="tap"}`
	c = figuresOf(t, benchOf(t, teleporter(weak, "beamsplitter"), true))
	expect(t, c, "wigner_1", (2*squeezed-1)/(math.Pi*(1+2*squeezed)*(1+2*squeezed)), 1e-5)
}

func TestAWindowAndASquareAreSampled(t *testing.T) {
	c := figuresOf(t, benchOf(t, `component = [{kind="input", out="a"}, {kind="input", out="b"}, {kind="input", out="w"},
		{kind="homodyne", id="m", in="a"}, {kind="homodyne", in="w", window=0.5}, {kind="displacement", in="b", out="c", dx="m^2"}, {kind="output", in="c"}]
		nullifier = {x = "x1"}`, true))
	expect(t, c, "accepted", math.Erf(0.5), 0)
	expect(t, c, "x", 10*math.Log10(2), 0)
	if c.Exact || c.Figure("purity_1") != nil || c.Missing == "" || c.Figure("x").SE == 0 {
		t.Errorf("%+v", c)
	}
}

func TestACircuitThatEndsInHomodynesHasItsFiguresInTheirReadings(t *testing.T) {
	c := figuresOf(t, benchOf(t, `component = [`+pair+`{kind="homodyne", id="A", in="alice", reads="x"}, {kind="homodyne", id="B", in="bob", reads="x"}]
		nullifier = {sum = "A + B"}`, true))
	expect(t, c, "sum", -6, 1e-9)
	expect(t, c, "reading_B", 10*math.Log10((squeezed+1/squeezed)/2), 1e-9)
}

func TestWrongSignsAreDoubted(t *testing.T) {
	right := strings.ReplaceAll(teleporter(`{kind="input", out="in"}`, "beamsplitter"), "squeezing_db=6", "squeezing_db=12")
	for text, want := range map[string]string{
		right: "",
		strings.Replace(right, `dx="sqrt`, `dx="-sqrt`, 1):                                                               "x1 has a variance of +15.1 dB, and -0.0 dB with 2.66*u added",
		`component = [` + pair + `{kind="output", in="alice"}, {kind="output", in="bob"}]` + "\nnullifier.n = 'x1 - x2'": "x1 - x2 is +6.0 dB, and x1 + x2 is -6.0 dB",
	} {
		got := strings.Join(figuresOf(t, benchOf(t, text, true)).Doubts, " ")
		if !strings.Contains(got, want) || (got == "") != (want == "") {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

// Half of a weak photon is read. A reading of 0 leaves the photon in the other half, and any reading leaves it there half of the time.
func TestAWindowLeavesTheMixtureOfItsReadings(t *testing.T) {
	for _, reach := range []float64{0.05, 0.7, 5} {
		c := figuresOf(t, benchOf(t, fmt.Sprintf(`component = [{kind="squeezer", out="s", squeezing_db=0.001},
			{kind="beamsplitter", in=["s","vacuum"], out=["photon","tap"]}, {kind="counter", in="tap"},
			{kind="beamsplitter", in=["photon","vacuum"], out=["kept","read"]}, {kind="homodyne", in="read", window=%g}, {kind="output", in="kept"}]`, reach), true))
		here, there := math.Erf(reach), math.Erf(reach)-2*reach*math.Exp(-reach*reach)/math.SqrtPi
		share := here / (here + there)
		expect(t, c, "purity_1", share*share+(1-share)*(1-share), 2e-4)
		expect(t, c, "wigner_1", (1-2*share)/math.Pi, 2e-4)
	}
}

func TestFidelitiesOfMixedStates(t *testing.T) {
	const levels = 60
	thermal := func(photons float64) (moments, *state.State) {
		rho := make([]complex128, levels*levels)
		for n := range levels {
			rho[n*levels+n] = complex(math.Pow(photons/(1+photons), float64(n))/(1+photons), 0)
		}
		return moments{[]float64{0, 0}, [][]float64{{photons + 0.5, 0}, {0, photons + 0.5}}}, state.Trusted(1, rho)
	}
	a, rhoA := thermal(0.3)
	b, rhoB := thermal(1.2)
	want := math.Pow(math.Sqrt(1.3*2.2)-math.Sqrt(0.3*1.2), -2)
	if got := fmt.Sprintf("%.8f %.8f", a.fidelity(b), stateFidelity(rhoA, rhoB)); got != fmt.Sprintf("%.8f %.8f", want, want) {
		t.Errorf("got %s, want %.8f", got, want)
	}
	even, odd := state.Pure([][]int{{0}, {1}}, []complex128{1, 1i}), state.Pure([][]int{{0}, {1}}, []complex128{1, 1 + 1i})
	if got := stateFidelity(even, odd); math.Abs(got-5.0/6) > 1e-7 {
		t.Errorf("complex states give %g", got)
	}
}
