package exporters

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/tealeg/xlsx/v3"

	"benchgen/internal/result"
	"benchgen/netlist/compile"
)

func TestTheGuideNamesOnlyWhatTheFolderHas(t *testing.T) {
	t.Setenv("BENCHGEN_UNOPPOSED", "1")
	for want, spec := range map[string]compile.Spec{
		"schedule.csv": {Gate: "x^3", Arch: "loop", Ancillas: "assumed"},
		"Alignment":    {Matrix: "../fixtures/matrices/tritter.csv"},
		"BOM":          {Gate: "0.3*x^2"},
	} {
		dir := filepath.Join(t.TempDir(), "out")
		bench, err := compile.Build(spec)
		if err == nil {
			_, err = Write(t.Context(), dir, bench)
		}
		if err != nil {
			t.Fatal(err)
		}
		book, err := xlsx.OpenFile(filepath.Join(dir, "bench.xlsx"))
		if err != nil || book.Sheets[0].Name != "Guide" {
			t.Fatalf("the workbook does not open with its guide: %v", err)
		}
		page, _ := os.ReadFile(filepath.Join(dir, "report.html"))
		_, guide, _ := strings.Cut(string(page), `<div class="guide">`)
		guide, _, _ = strings.Cut(guide, "<h3>")
		if !strings.Contains(guide, want) {
			t.Errorf("the report's guide lacks %s:\n%s", want, guide)
		}
		for _, reader := range result.Of(bench).Guide() {
			for _, errand := range reader.Errands {
				for _, name := range errand.Files {
					if _, err := os.Stat(filepath.Join(dir, name)); err != nil {
						t.Error(err)
					}
				}
				for _, name := range errand.Sheets {
					if book.Sheet[name] == nil {
						t.Errorf("%s: there is no sheet %s", want, name)
					}
				}
			}
		}
	}
}
