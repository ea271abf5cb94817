package meshbench

import (
	"math"
	"math/cmplx"
	"math/rand/v2"
	"testing"

	"benchgen/components"
	"benchgen/netlist"
	"benchgen/optics/mesh"
)

func wired(t *testing.T, a [][]complex128, scheme mesh.Scheme) (*netlist.Netlist, int) {
	t.Helper()
	network, err := mesh.Factor(a, scheme)
	if err != nil {
		t.Fatal(err)
	}
	n, depth := Wire(network)
	if err := n.Check(); err != nil {
		t.Fatal(err)
	}
	for column := range a[0] {
		field := map[string]complex128{}
		for _, c := range n.Components {
			switch c.Kind {
			case components.Input:
				if c.Mode == column+1 {
					field[c.Out[0]] = 1
				}
			case components.Phase:
				field[c.Out[0]] = field[c.In[0]] * cmplx.Rect(1, c.Phi)
			case components.VBS:
				x, y, cos, sin := field[c.In[0]], field[c.In[1]], complex(math.Cos(c.Theta), 0), complex(math.Sin(c.Theta), 0)
				field[c.Out[0]], field[c.Out[1]] = cos*x-sin*y, sin*x+cos*y
			case components.Output:
				if got, want := field[c.In[0]], a[c.Mode-1][column]; !(cmplx.Abs(got-want) < 1e-12) {
					t.Fatalf("%d by %d: input %d reaches output %d as %v, want %v", len(a), len(a[0]), column+1, c.Mode, got, want)
				}
			}
		}
	}
	if n.Count(components.Input) != len(a[0]) || n.Count(components.Output) != len(a) {
		t.Fatalf("%d by %d: wrong terminals", len(a), len(a[0]))
	}
	return n, depth
}

func TestNetlistPerformsTheMatrix(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	for trial := range 300 {
		a := randomMatrix(rng, 1+rng.IntN(7), 1+rng.IntN(7))
		for _, row := range a {
			for j := range row {
				if rng.IntN(3) < trial%3 {
					row[j] = 0
				}
			}
		}
		a[0][0]++
		f, err := Fit(a, Options{Fill: true})
		if err != nil {
			t.Fatal(err)
		}
		wired(t, f.Matrix, mesh.Scheme(trial%2))
	}
}

func TestDeviceCounts(t *testing.T) {
	unitary, err := mesh.NearestUnitary(randomMatrix(rand.New(rand.NewPCG(3, 3)), 6, 6))
	if err != nil {
		t.Fatal(err)
	}
	for name, c := range map[string]struct {
		a                               [][]complex128
		splitters, depth, vacuum, dumps int
	}{
		"unitary":    {unitary, 15, 6, 0, 0},
		"combiner":   {unitary[:1], 5, 5, 0, 5},
		"attenuator": {[][]complex128{{1, 0}, {0, 0.5}}, 1, 1, 1, 1},
		"blocked":    {[][]complex128{{1, 0}, {0, 0}}, 0, 0, 1, 1},
		"fan":        {[][]complex128{{0.6}, {0.8}, {0}}, 1, 1, 2, 0},
	} {
		n, depth := wired(t, c.a, mesh.Clements)
		got := [4]int{n.Count(components.VBS), depth, n.Count(components.Vacuum), n.Count(components.Dump)}
		if want := [4]int{c.splitters, c.depth, c.vacuum, c.dumps}; got != want {
			t.Errorf("%s: splitters, depth, open ports and dumps are %v, want %v", name, got, want)
		}
	}
}

func TestRatingSeesOnlyUnequalLoss(t *testing.T) {
	n, _ := wired(t, [][]complex128{{0.6, -0.8i}, {0.8, 0.6i}}, mesh.Clements)
	lose := func(kind components.Kind, mode int, efficiency float64, want Rating) {
		for i := range n.Components {
			if c := &n.Components[i]; c.Kind == kind && c.Mode == mode {
				c.Efficiency = efficiency
			}
		}
		if got, err := Rate(n); err != nil || math.Abs(got.Infidelity-want.Infidelity)+math.Abs(got.Transmission-want.Transmission) > 1e-14 {
			t.Errorf("got %+v, %v; want %+v", got, err, want)
		}
	}
	lose(components.VBS, 0, 0.8, Rating{0, 0.8})
	// Amplitudes of 1 and 1/2 on the outputs give a fidelity of 1.5^2 / (2 * 1.25).
	lose(components.Output, 2, 0.25, Rating{0.1, 0.5})
}

func TestEveryShifterLeavesNoSplitterUncorrectable(t *testing.T) {
	network, err := mesh.Factor([][]complex128{{2. / 3, -1. / 3, 2. / 3}, {2. / 3, 2. / 3, -1. / 3}, {-1. / 3, 2. / 3, 2. / 3}}, mesh.Clements)
	if err != nil {
		t.Fatal(err)
	}
	plain, _ := Wire(network)
	shifted, _ := WireShifted(network)
	for n, want := range map[*netlist.Netlist]int{plain: 3, shifted: 0} {
		if count, err := Unshifted(n); err != nil || count != want {
			t.Errorf("%d splitters have no shifter, not %d: %v", count, want, err)
		}
	}
	if count := shifted.CountOf(components.Rotates); count != 6 {
		t.Errorf("three splitters and three outputs get %d shifters", count)
	}
}
