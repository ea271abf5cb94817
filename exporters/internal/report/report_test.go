package report

import (
	"bytes"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"testing"

	"benchgen/exporters/internal/schematic"
	"benchgen/internal/benchtest"
	"benchgen/internal/hardware/drive"
	"benchgen/internal/result"
	"benchgen/netlist"
	"benchgen/netlist/compile"
)

func build(t testing.TB, spec compile.Spec) *result.Bench {
	t.Helper()
	benchtest.Opposed(t)
	bench, err := compile.Build(spec)
	if err != nil {
		t.Fatal(err)
	}
	return result.Of(bench)
}

func render(t *testing.T, b *result.Bench) string {
	t.Helper()
	page, err := Page(b, schematic.Draw(b.Netlist, b.Name))
	if err != nil {
		t.Fatal(err)
	}
	return string(page)
}

func TestSectionsAreThoseThatApply(t *testing.T) {
	for _, c := range []struct {
		spec          compile.Spec
		want, without []string
	}{
		{compile.Spec{Gate: "x1^3"}, strings.Fields("schematic layout loss noise strategies ancillas timing calibration parts sources"), nil},
		{compile.Spec{Gate: "x1^3", Arch: "loop"}, strings.Fields("schematic layout loss timing"), nil},
		{compile.Spec{Gate: "n1", Ideal: true}, []string{"schematic"}, strings.Fields("loss ancillas timing strategies")},
	} {
		page := render(t, build(t, c.spec))
		for _, anchor := range slices.Concat(c.want, c.without) {
			if has := strings.Contains(page, `<section id="`+anchor+`"`); has != slices.Contains(c.want, anchor) {
				t.Errorf("%+v: section %s is there: %v", c.spec, anchor, has)
			}
		}
		if fault := regexp.MustCompile(`NaN|\bInf\b|%!|ZgotmplZ|<nil>`).FindString(page); fault != "" {
			t.Errorf("%+v: the page holds %s", c.spec, fault)
		}
		if page != render(t, build(t, c.spec)) {
			t.Errorf("%+v: two builds differ", c.spec)
		}
	}
}

func TestUsersTextStaysText(t *testing.T) {
	const hostile = `</title></text></svg><script>alert(1)</script>"'`
	b := build(t, compile.Spec{Gate: "x1^3", Name: hostile})
	b.Facts = append(b.Facts, result.Fact{Name: hostile, Value: hostile})
	b.Findings = append(b.Findings, result.Finding{Severity: hostile, Rule: hostile, Message: hostile, Remedy: hostile, Components: []string{hostile}})
	b.BOM.Lines[0].Name, b.BOM.Figures[0].Source = hostile, hostile
	if page := render(t, b); strings.Count(page, "<script") != 1 || strings.Count(page, "&lt;script&gt;alert(1)") < 10 {
		t.Error("the text became markup, or went missing")
	}
}

func TestFittedSweepsArePlottedUpToALimit(t *testing.T) {
	b := build(t, compile.Spec{Gate: "x1^3"})
	entry := b.Calibration.Entries[0]
	entry.Source, b.Calibration.Entries = &drive.Source{}, nil
	for range maxPlots + 2 {
		b.Calibration.Entries = append(b.Calibration.Entries, entry)
	}
	page := render(t, b)
	if plots := strings.Count(page, `<figure class="plot">`); plots != maxPlots || !strings.Contains(page, "first 24 of 26 fitted sweeps") {
		t.Errorf("%d plots, or no word of the rest", plots)
	}
}

func TestLongListsAreCutAndSaySo(t *testing.T) {
	b := &result.Bench{Netlist: &netlist.Netlist{}, Budget: &result.Budget{}}
	var ids []string
	for i := range 50_000 {
		id := fmt.Sprint("DL", i)
		ids, b.Netlist.Components = append(ids, id), append(b.Netlist.Components, netlist.Component{ID: id})
	}
	long := result.Table{Columns: result.Named("Component", "Text")}
	for _, id := range ids {
		long.Rows = append(long.Rows, []any{id, strings.Repeat("é", 1000)})
	}
	long.Rows[0][0] = strings.Join(ids, ", ")
	var page bytes.Buffer
	if err := pageTemplate.ExecuteTemplate(&page, "table", newWriter(b).open(long, "all.csv").Table); err != nil {
		t.Fatal(err)
	}
	for _, want := range []string{"first 200 of 50000 rows; all.csv has them all", "and 49976 more", "é…"} {
		if !strings.Contains(page.String(), want) {
			t.Errorf("no %q", want)
		}
	}
	if tooLarge := picture("drawing", make([]byte, maxFigureBytes+1), "").Figure; page.Len() > 250_000 || tooLarge.SVG != "" {
		t.Errorf("%d bytes of table, %d of drawing", page.Len(), len(tooLarge.SVG))
	}
}

func TestNumbersLineUpAndNeverVanish(t *testing.T) {
	in := result.Table{
		Columns: []result.Column{{Name: "Loss", Unit: "dB"}, {Name: "Length", Unit: "m"}, {Name: "Value"}, {Name: "Empty"}},
		Rows:    [][]any{{1.23456, 3.0, 1234.56, nil}, {-0.5, 40.0, 0.012346, ""}, {0.00123, 0.0, 100.0, nil}, {2e-7, nil, 0.0, nil}},
	}
	var got []string
	for _, row := range (&writer{}).open(in, "").Table.Rows {
		for _, c := range row {
			got = append(got, c.Text)
		}
	}
	if want := "1.23|3|1234.56|−0.50|40|0.01235|0.0012|0|100|2e-07||0"; strings.Join(got, "|") != want {
		t.Errorf("got  %s\nwant %s", strings.Join(got, "|"), want)
	}
}
