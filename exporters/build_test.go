package exporters

import (
	"fmt"
	"path/filepath"
	"strings"
	"testing"

	"benchgen/netlist/compile"
)

// BenchmarkBuild times whole builds, files included, for a usual bench and for ones ten and a hundred times its size.
func BenchmarkBuild(b *testing.B) {
	toffolis := func(count int) string {
		return strings.TrimSuffix(strings.Repeat("0.01*x1*x2*x3; 0.01*p1*p2*p3; ", count/2), "; ")
	}
	for _, c := range []struct{ name, gate string }{{"toffoli", "x1*x2*x3"}, {"10-toffolis", toffolis(10)}, {"100-toffolis", toffolis(100)}} {
		b.Run(c.name, func(b *testing.B) {
			b.ReportAllocs()
			dir, components := b.TempDir(), 0
			for i := 0; b.Loop(); i++ {
				bench, err := compile.Build(compile.Spec{Gate: c.gate})
				if err != nil {
					b.Fatal(err)
				}
				if _, err := Write(b.Context(), filepath.Join(dir, fmt.Sprint(i)), bench); err != nil {
					b.Fatal(err)
				}
				components = len(bench.Netlist().Components)
			}
			b.ReportMetric(float64(components), "components")
		})
	}
}
