package result

import (
	"slices"
	"strings"

	"benchgen/components"
)

// Errand is something that one reader of a folder has to do, with the files and the workbook's sheets for it.
type Errand struct {
	Task          string
	Files, Sheets []string
}

// Reader is one of those who use a built folder.
type Reader struct {
	Name    string
	Errands []Errand
}

// Guide says which files and sheets each reader needs. It names only those that this bench has.
func (b *Bench) Guide() []Reader {
	when := func(has bool, names ...string) []string {
		if has {
			return names
		}
		return nil
	}
	if b.BOM == nil {
		return nil
	}
	laidOut, driven := b.Layout != nil, b.Program != nil && len(b.Program.Settings) > 0
	locked, looped := b.Locks != nil && len(b.Locks.Locks) > 0, b.Schedule != nil
	delayed, calibrated := b.Netlist.CountOf(components.Transmits) > 0, b.Calibration != nil && len(b.Calibration.Entries) > 0
	readers := []Reader{
		{"Experimentalist", []Errand{
			{"Judge the design", []string{"report.html"}, []string{"Summary"}},
			{"Set it up", when(laidOut, "layout.svg"), slices.Concat(when(laidOut, "Placement", "Alignment"), when(delayed, "Delay cut list"))},
			{"Make it safe", when(b.Safety != nil, "safety.md"), nil},
			{"Calibrate", when(calibrated, "calibration/checklist.md"), nil},
		}},
		{"Buyer", []Errand{
			{"Order", []string{"bom.csv"}, []string{"BOM", "Vendors"}},
			{"Plan the spending", nil, slices.Concat([]string{"Phases"}, when(len(b.BOM.PlanningTable().Rows) > 0, "Planning budget"))},
		}},
		{"Control engineer", []Errand{
			{"Wire", when(b.Wired(), "wiring.svg"), slices.Concat(when(len(b.BOM.Channels) > 0, "Channel map"), when(len(b.BOM.Cues) > 0, "Timing lines"))},
			{"Lock", when(locked, "locks.csv"), when(locked, "Locks")},
			{"Feed forward", when(driven, "controller.toml"), when(driven, "Latency")},
			{"Clock the loops", when(looped, "schedule.csv", "timing.svg"), nil},
		}},
	}
	for i := range readers {
		readers[i].Errands = slices.DeleteFunc(readers[i].Errands, func(e Errand) bool { return len(e.Files)+len(e.Sheets) == 0 })
	}
	return slices.DeleteFunc(readers, func(r Reader) bool { return len(r.Errands) == 0 })
}

// GuideNote says what the guide leaves out.
const GuideNote = "The other files and sheets are for looking things up, or for programs. " +
	"benchgen serve lets you move parts in a browser. benchgen export writes requests for quotation, and code for the instruments."

// GuideTable is the guide, with a row for each errand.
func (b *Bench) GuideTable() Table {
	t := Table{Title: "Guide", Note: GuideNote, Columns: Named("If you are the", "To", "Open these sheets", "And these files")}
	for _, reader := range b.Guide() {
		name := reader.Name
		for _, e := range reader.Errands {
			t.Rows = append(t.Rows, []any{name, e.Task, strings.Join(e.Sheets, ", "), strings.Join(e.Files, ", ")})
			name = ""
		}
	}
	return t
}

// Wired reports whether the bench has cables to draw.
func (b *Bench) Wired() bool {
	return b.BOM != nil && b.Experiment != nil && b.Light != nil && len(b.BOM.Channels)+len(b.BOM.Cues) > 0
}
