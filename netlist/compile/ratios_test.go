package compile

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"testing"
)

// Build verifies each bench by simulation, so a design that did not follow its splitters would fail here.
func builtWithRatios(t *testing.T, spec Spec, rows, finding string) *Bench {
	t.Helper()
	spec.Parts = filepath.Join(t.TempDir(), "lab.csv")
	if err := os.WriteFile(spec.Parts, []byte("Component,Reflectivity (%)\n"+rows), 0o600); err != nil {
		t.Fatal(err)
	}
	b, err := Build(spec)
	if err != nil {
		t.Fatal(err)
	}
	if found := fmt.Sprint(b.Findings()); !regexp.MustCompile(finding).MatchString(found) {
		t.Errorf("%s: findings %s, want %s", rows, found, finding)
	}
	return b
}

func TestTheDesignFollowsMeasuredRatios(t *testing.T) {
	for _, c := range []struct {
		spec  Spec
		rows  string
		xGain float64
		want  map[string]float64
	}{
		{Spec{Gate: "0.1*x^3"}, "beamsplitter,46", math.Sqrt(0.46), map[string]float64{"BS1": 0.46}},
		{Spec{Gate: "0.1*x^3"}, "beamsplitter,46\nBS1,53\nBS2,30", math.Sqrt(0.53), map[string]float64{"BS1": 0.53, "BS2": 0.3}},
		{Spec{Gate: "0.1*x^3", Restore: true}, "beamsplitter,46", 1, map[string]float64{"BS1": 0.46, "BS3": 0.46}},
		{Spec{Gate: "0.1*x1*x2^2"}, "BS1,47\nBS2,52", 0, map[string]float64{"BS1": 0.47, "BS2": 0.52}},
		{Spec{Gate: "0.1*x^3", Arch: "loop"}, "BS1,47", math.Sqrt(0.47), map[string]float64{"BS1": 0.47}},
	} {
		n := builtWithRatios(t, c.spec, c.rows, "made for the lab's splitters").Netlist()
		if math.Abs(n.XGain-c.xGain) > 1e-12 {
			t.Errorf("%q: x_gain %v, want %v", c.rows, n.XGain, c.xGain)
		}
		for _, s := range n.Components {
			if want, ok := c.want[s.ID]; ok && math.Abs(math.Pow(math.Sin(s.Theta), 2)-want) < 1e-9 && s.ThetaError == 0 && s.Efficiency == 0.99 {
				delete(c.want, s.ID)
			}
		}
		if len(c.want) > 0 {
			t.Errorf("%q: the bench lacks %v", c.rows, c.want)
		}
	}
}

func TestARatioThatCannotBeMetShowsInTheNoise(t *testing.T) {
	// The gate is a 50:50 splitter, so a real one that is off by d leaves an error of 2 - 2 cos d on vacuum.
	b := builtWithRatios(t, Spec{Gate: "pi/4*(x1*p2 - p1*x2)"}, "BS1,25", "cannot make up.*BS1 is 25:75 for 50:50")
	n, err := b.Simulate(SimulateOptions{Shots: 4000})
	if err != nil {
		t.Fatal(err)
	}
	want := 2 - 2*math.Cos(math.Pi/12)
	if cause := n.Causes[0]; cause.Name != "splitter ratios" || math.Abs(cause.Total-want) > 4*cause.TotalSE || n.Full.Total < n.Total+want/2 {
		t.Errorf("%+v, want %v; the full noise is %v, and %v without", cause, want, n.Full.Total, n.Total)
	}
}

func TestUnbalancedCouplersAreFound(t *testing.T) {
	builtWithRatios(t, Spec{Gate: "0.1*x1*x2^2"}, "coupler,45\nHD1,40", `40:60 costs a homodyne 4 %.*extinction to 20\.0 dB`)
}
