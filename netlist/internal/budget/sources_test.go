package budget

import (
	"math"
	"testing"

	"benchgen/components"
	"benchgen/internal/ancilla/inline/inlinetest"
	"benchgen/netlist"
)

func TestASourcesArmsCountItsSqueezersOwnLoss(t *testing.T) {
	const escaped, squeezed = 0.9, 0.25
	var b netlist.Builder
	var net string
	b.Add(netlist.Component{Kind: components.Ancilla}, &net)
	b.Add(netlist.Component{Kind: components.Output, Mode: 1}, &net)
	inlinetest.Attach(&b.Netlist)
	for i := range 2 {
		c := &b.Netlist.Components[0].SourceNetlist.Components[i]
		c.SqueezingDB, c.AntisqueezingDB = -10*math.Log10(1-escaped+escaped*squeezed), 10*math.Log10(1-escaped+escaped/squeezed)
	}
	budget, err := Of(&b.Netlist, nil, nil)
	if err != nil || len(budget.SourceArms) != 2 || budget.Worst != 0 {
		t.Fatalf("%+v, %v", budget, err)
	}
	signal := escaped * inlinetest.SplitterEfficiency
	want := map[string]float64{"OUT101": signal, "CNT101": signal * inlinetest.CounterEfficiency}
	for _, arm := range budget.SourceArms {
		if math.Abs(arm.Typical.Efficiency()-want[arm.End])+math.Abs(arm.Worst.Efficiency()-want[arm.End]) > 1e-12 {
			t.Errorf("%+v passes %g, not %g", arm, arm.Typical.Efficiency(), want[arm.End])
		}
	}
}

// The displacement's own loss acts on the vacuum before it. A second one, in lit light, is no source.
func TestDisplacedVacuumIsASource(t *testing.T) {
	var b bench
	displace := func(in string, efficiency float64) string {
		return b.add(netlist.Component{Kind: components.Displacement, Dx: 1, Efficiency: efficiency}, 1, in)[0]
	}
	coherent := displace(b.delay(b.source(components.Vacuum, 1), 0.5, ""), 0.9)
	b.add(netlist.Component{Kind: components.Output, Mode: 1, Efficiency: 1}, 0, displace(b.delay(coherent, 0.8, ""), 0.75))
	got, err := Of(&b.Netlist, nil, nil)
	if err != nil || len(got.Paths) != 1 {
		t.Fatal(err, got)
	}
	p := got.Paths[0]
	if p.Source != b.Components[2].ID || len(p.Route) != 4 || math.Abs(p.Typical.Efficiency()-0.6)+math.Abs(p.Worst.Efficiency()-0.6) > 1e-12 {
		t.Errorf("%+v", p)
	}
}
