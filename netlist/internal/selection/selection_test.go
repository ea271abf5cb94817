package selection

import (
	"math"
	"testing"

	"benchgen/components"
	"benchgen/internal/synth"
	"benchgen/netlist"
	"benchgen/netlist/internal/sim/simtest"
)

func TestEachLossIsChargedToItsOwnArmAndTheSplittersToBothInputs(t *testing.T) {
	part := func(kind components.Kind, efficiency float64, in, out []string) netlist.Component {
		return netlist.Component{Kind: kind, Efficiency: efficiency, In: in, Out: out, Mode: 1}
	}
	n := &netlist.Netlist{Components: []netlist.Component{
		part(components.Input, 0.99, nil, []string{"in"}),
		part(components.Delay, 0.9, []string{"in"}, []string{"late"}),
		part(components.Ancilla, 0.8, nil, []string{"state"}),
		part(components.Beamsplitter, 0.5, []string{"state", "late"}, []string{"kept", "read"}),
		part(components.Delay, 0.7, []string{"kept"}, []string{"out"}),
		part(components.Output, 1, []string{"out"}, nil),
		part(components.Homodyne, 0.6, []string{"read"}, nil),
	}}
	losses := Losses(n)
	if len(losses) != 1 {
		t.Fatalf("%+v", losses)
	}
	l := losses[0]
	if math.Abs(l.Input-0.99*0.9*0.5)+math.Abs(l.Ancilla-0.8*0.5)+math.Abs(l.Output-0.7)+math.Abs(l.Detector-0.6) > 1e-15 {
		t.Errorf("%+v", l)
	}
}

func TestAFeedforwardBenchHasNoExactFigures(t *testing.T) {
	if b := Of(simtest.Bench(t, "0.1*x^3", synth.Options{})); b != nil {
		t.Errorf("%+v", b)
	}
}
