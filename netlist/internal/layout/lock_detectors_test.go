package layout

import (
	"testing"

	"gonum.org/v1/gonum/spatial/r2"

	"benchgen/components"
	"benchgen/internal/hardware/parts"
	"benchgen/internal/result"
	"benchgen/netlist"
)

// splitterOnTable has one output's beam go east for three cells, to a mirror at (8, 10), and the other straight into its port.
func splitterOnTable(t *testing.T, blocked ...cell) (*description, *link) {
	catalogue, err := parts.Load(parts.Choice{})
	if err != nil {
		t.Fatal(err)
	}
	n := &netlist.Netlist{Components: []netlist.Component{
		{ID: "IN1", Kind: components.Input, Out: []string{"a"}}, {ID: "IN2", Kind: components.Input, Out: []string{"b"}},
		{ID: "BS1", Kind: components.Beamsplitter, Theta: 1, In: []string{"a", "b"}, Out: []string{"c", "d"}},
		{ID: "OUT1", Kind: components.Output, In: []string{"c"}}, {ID: "OUT2", Kind: components.Output, In: []string{"d"}},
	}}
	d := &description{attempt: newAttempt(&job{netlist: n, hardware: catalogue.Hardware(), board: DefaultBoard}, smallTunings[0], 1)}
	splitter, l := d.stand(d.nodes[2].shape[0], cell{5, 10}), d.links[2]
	l.path.head, _ = d.lay(placedPort{splitter, 2}, []ray{{cell{6, 10}, east}, {cell{7, 10}, east}, {cell{8, 10}, north}}, 0)
	for _, c := range blocked {
		d.set(c, solid)
	}
	d.standDetectors()
	return d, l
}

func TestADetectorStandsBehindAMirrorOrElseOnAPickOff(t *testing.T) {
	d, l := splitterOnTable(t)
	if p := d.lockDetectors[0]; p.corner != (cell{9, 10}) || d.withPickOff(l, 0.01) != 0.01 {
		t.Errorf("with room behind the mirror, the detector is at %v, and %g goes astray", p.corner, d.withPickOff(l, 0.01))
	}
	d, l = splitterOnTable(t, cell{9, 10}, cell{6, 11})
	p := d.lockDetectors[0]
	if window := p.sees.part; p.corner != (cell{6, 9}) || window.kind != result.PartPickOff || window.facing != (r2.Vec{X: -1, Y: -1}) || d.withPickOff(l, 0.01) != 0.01297 {
		t.Errorf("without, it is at %v and sees %+v, and %g goes astray", p.corner, window, d.withPickOff(l, 0.01))
	}
	if d, _ = splitterOnTable(t, cell{9, 10}, cell{6, 11}, cell{6, 9}, cell{7, 11}, cell{7, 9}); len(d.lockDetectors) > 0 || d.lockFindings() == nil {
		t.Error("a detector that has no room is not reported")
	}
}
