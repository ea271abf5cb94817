package workbench

import (
	"slices"

	"benchgen/exporters/internal/chart"
	"benchgen/exporters/internal/report"
	"benchgen/exporters/internal/schematic"
	"benchgen/exporters/internal/svg"
	"benchgen/internal/input/textio"
	"benchgen/internal/result"
	"benchgen/netlist/compile"
	"benchgen/netlist/results"
)

// view is all that the page shows. Only the drawings and the report are markup, in which all text has been escaped.
type view struct {
	Revision int    `json:"revision"`
	Name     string `json:"name"`
	Folder   string `json:"folder"`
	Unsaved  bool   `json:"unsaved"`
	// Undo and Redo name the step that each would take, if there is one.
	Undo    string  `json:"undo"`
	Redo    string  `json:"redo"`
	Notice  string  `json:"notice"`
	Outcome outcome `json:"outcome"`

	Verdict string `json:"verdict"`
	// The bench is set beside that of the folder, and beside the draft before it.
	Saved    comparison `json:"saved"`
	Previous comparison `json:"previous"`

	Table   tableView    `json:"table"`
	Fields  []fieldGroup `json:"fields"`
	Circuit *string      `json:"circuit"` // the text of its file
	Report  *reportView  `json:"report"`  // only where it was asked for
}

// comparison is the present bench beside an older one.
type comparison struct {
	Rows []row `json:"rows"`
	// Warnings are those that the older bench did not have.
	Warnings []results.Finding `json:"warnings"`
	// Left are the places that parts have left, and Changed the parts that have moved or are new.
	Left    []results.PlacedPart `json:"left"`
	Changed []string             `json:"changed"`
}

type reportView struct {
	Charts []chartView `json:"charts"`
	Body   string      `json:"body"`
	Fault  string      `json:"fault"` // why there is none
}

type chartView struct {
	Caption string `json:"caption"`
	Drawing string `json:"drawing"`
}

func (s *session) view() *view {
	d := s.history.now()
	v := &view{
		Revision: s.revision, Name: svg.Formula(result.Of(d.bench).Name), Folder: s.dir, Unsaved: d != s.history.saved, Outcome: s.outcome,
		Saved: compareLooks(s.folder.look, d.look), Table: tableOf(d), Fields: besideSaved(d.fields, s.folder.draft.fields),
	}
	v.Previous = v.Saved
	if before := s.history.at(-1); before != nil {
		v.Undo, v.Previous = describe(d.edits), compareLooks(before.look, d.look)
	} else {
		v.Notice = s.folder.differs
	}
	if after := s.history.at(1); after != nil {
		v.Redo = describe(after.edits)
	}
	for _, fact := range d.bench.Answer().Facts {
		if fact.ID == "verdict" {
			v.Verdict = fact.Value
		}
	}
	if d.spec.Circuit != "" {
		v.Circuit = new(circuitText(d.files[s.nameOf(d.spec.Circuit)]))
	}
	return v
}

func circuitText(file []byte) string {
	text, _ := textio.Decode("", file) // it has been built
	return text
}

func compareLooks(old, now look) comparison {
	moves := rearranged(old.layout, now.layout)
	c := comparison{Rows: compare(old.figures, now.figures), Left: slices.Concat(moves.moved, moves.removed), Changed: moves.added}
	for _, p := range slices.Concat(moves.moved, moves.turned) {
		c.Changed = append(c.Changed, p.Label)
	}
	if len(c.Changed) > len(now.layout.Parts)/2 {
		c.Left, c.Changed = nil, nil // it is another table, which marks would only hide
	}
	c.Warnings = newFindings(old.warnings, now.warnings)
	return c
}

// newFindings counts one as old if its rule has named the same parts before, since its figures change with every edit.
func newFindings(old, now []results.Finding) []results.Finding {
	return slices.DeleteFunc(slices.Clone(now), func(f results.Finding) bool {
		return slices.ContainsFunc(old, func(was results.Finding) bool {
			return was.Rule == f.Rule && slices.Equal(was.Components, f.Components)
		})
	})
}

func reportOf(bench *compile.Bench, exporter Exporter) (*reportView, error) {
	body, err := exporter.Report(bench)
	if err != nil {
		return nil, err
	}
	v, r := &reportView{Body: string(body)}, result.Of(bench)
	add := func(caption string, drawing []byte) {
		if drawing != nil {
			v.Charts = append(v.Charts, chartView{caption, string(drawing)})
		}
	}
	if bench.Spec().Circuit != "" {
		add("Schematic", schematic.Draw(r.Netlist, r.Name))
	}
	add(report.WignerCaption(r.Wigner), chart.Wigner(r.Wigner))
	if r.Noise != nil && r.Noise.Circuit == nil {
		add("Noise: each cause alone", chart.NoiseCauses(r.Noise))
	}
	if r.Budget != nil && r.Budget.Worst != 0 {
		add("Loss by kind of device", chart.LossByKind(r.Budget))
	}
	return v, nil
}
