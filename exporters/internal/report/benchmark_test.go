package report

import (
	"fmt"
	"testing"

	"benchgen/exporters/internal/schematic"
	"benchgen/netlist/compile"
)

func BenchmarkPage(b *testing.B) {
	for _, gate := range []string{"x1*x2*x3", "x1*x2*x3*x4*x5", "x1*x2*x3*x4*x5*x6*x7*x8"} {
		bench := build(b, compile.Spec{Gate: gate, Strategy: "chow"})
		b.Run(fmt.Sprint(len(bench.Netlist.Components), " components"), func(b *testing.B) {
			var page []byte
			for b.Loop() {
				var err error
				if page, err = Page(bench, schematic.Draw(bench.Netlist, gate)); err != nil {
					b.Fatal(err)
				}
			}
			b.ReportMetric(float64(len(page))/1e6, "MB")
		})
	}
}
