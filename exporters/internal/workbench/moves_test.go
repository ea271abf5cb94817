package workbench_test

import (
	"slices"
	"strings"
	"testing"

	"benchgen/exporters"
	"benchgen/internal/benchtest"
	"benchgen/netlist/compile"
)

func moveTo(label string, x, y float64) object {
	return object{"kind": "move", "part": label, "x": x, "y": y}
}

// accept takes the offer that comes with a refusal.
func (u *user) accept(refused view, text string) view {
	u.t.Helper()
	for _, refusal := range refused.Outcome.Refusals {
		for _, offer := range refusal.Offers {
			if offer.Text == text {
				return u.do("/edit", offer.Edit)
			}
		}
	}
	u.t.Fatalf("%q is not offered in %+v", text, refused.Outcome)
	return view{}
}

func (v view) notes() string { return strings.Join(v.Outcome.Notes, "\n") }

func TestAPartThatIsMovedAboutAndBackRestoresTheTable(t *testing.T) {
	u := serve(t, built(t, cubic))
	start := u.do("/stop", nil)
	detector := start.part("HD2")
	turn := moveTo("HD2", detector.X+800, detector.Y)
	turn["angle"] = detector.Angle + 90
	turned := u.do("/edit", turn).part("HD2")
	if dragged := u.do("/edit", moveTo("HD2", detector.X+900, detector.Y-100)).part("HD2"); dragged.Angle != turned.Angle || turned.Angle == detector.Angle {
		t.Errorf("%v was turned to %v, and dragged to %v", detector, turned, dragged)
	}
	back := moveTo("HD2", detector.X, detector.Y)
	back["angle"] = detector.Angle
	samePlace := func(a, b part) bool { return a.Label == b.Label && a.X == b.X && a.Y == b.Y }
	if end := u.do("/edit", back); !slices.EqualFunc(start.Table.Parts, end.Table.Parts, samePlace) {
		t.Errorf("the table was\n%v\nand is\n%v", start.Table.Parts, end.Table.Parts)
	}
}

func TestARefusalOffersAWayOutThatWorks(t *testing.T) {
	u := serve(t, built(t, cubic))
	probes := u.do("/stop", nil).part("PRB1")
	amplifier := u.accept(u.try("/edit", moveTo("AMP1", probes.X, probes.Y)), "Move what is in the way").part("AMP1")
	refused := u.try("/edit", moveTo("PRB1", amplifier.X, amplifier.Y))
	shown := u.accept(refused, "Unpin AMP1 and try again")
	if shown.part("AMP1").Pinned || !shown.part("PRB1").Pinned {
		t.Errorf("they are %v and %v", shown.part("AMP1"), shown.part("PRB1"))
	}
	if saved := u.do("/save", nil); !slices.Equal(saved.Table.Parts, shown.Table.Parts) {
		t.Error("what was saved is not what was shown")
	}
}

func TestAnotherCircuitOnAKeptTableSaysSo(t *testing.T) {
	u := serve(t, built(t, cubic))
	u.do("/edit", object{"kind": "keep-free", "x": 2600, "y": 400, "length": 200, "width": 200})
	if notes := u.do("/edit", set("gate", "0.12*x^3")).notes(); notes != "" {
		t.Errorf("the same circuit has the note %q", notes)
	}
	if notes := u.do("/edit", set("gate", "0.1*x^4")).notes(); !strings.Contains(notes, "fitted around the table") {
		t.Errorf("another circuit has the note %q", notes)
	}
}

func TestAMoveShowsItsOwnNotes(t *testing.T) {
	u := serve(t, built(t, cubic))
	start := u.do("/stop", nil)
	detector, laser := start.part("HD2"), start.part("LASER1")
	if notes := u.do("/edit", moveTo("HD2", detector.X+800, detector.Y)).notes(); notes != "" {
		t.Errorf("a plain move has the notes %q", notes)
	}
	if notes := u.do("/edit", moveTo("LASER1", laser.X, laser.Y-100)).notes(); !strings.Contains(notes, "margin") {
		t.Errorf("a pin at the very edge has the notes %q", notes)
	}
}

func TestASaveSaysWhatItHasRemovedOrReset(t *testing.T) {
	dir := built(t, cubic)
	measured := contents(dir)["calibration.toml"] + "\n[[figure]]\ndevice = \"HD1\"\nname = \"efficiency\"\nvalue = 0.7\n"
	must(exporters.RenewGains(t.Context(), dir, func() ([]byte, error) { return []byte(measured), nil }))
	must(exporters.Export(t.Context(), "rfq", dir, exporters.ExportOptions{}))
	u := serve(t, dir)
	u.do("/edit", set("tap", "0.4"))
	if notes := u.do("/save", nil).notes(); !strings.Contains(notes, "removed (rfq)") || !strings.Contains(notes, "the design's gains again") {
		t.Errorf("the notes are %q", notes)
	}
}

func TestTheFidelityToBeatIsShownWhereTheVerdictGoesByIt(t *testing.T) {
	benchtest.Opposed(t)
	u := serve(t, built(t, compile.Spec{Gate: "0.3*x^3", Scheme: "postselected"}))
	v := u.do("/stop", nil)
	if !slices.Contains(v.Saved.Rows, struct{ Name, Trend string }{"Best Gaussian fidelity", ""}) {
		t.Errorf("the rows are %v", v.Saved.Rows)
	}
}
