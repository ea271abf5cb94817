package workbench

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/spatial/r2"

	"benchgen/internal/result"
	"benchgen/netlist/results"
)

// outcome is what the last job has to say.
type outcome struct {
	Done   string `json:"done"`
	Detail string `json:"detail"`
	// Changes are the main figures that have changed.
	Changes []row `json:"changes"`
	// Notes need the user's attention.
	Notes    []string  `json:"notes"`
	Refusals []refusal `json:"refusals"`
}

// step tells of the edits that have made a draft.
func (o *outcome) step(before, now *draft) {
	done, moves := describe(now.edits), rearranged(before.look.layout, now.look.layout)
	o.Done, o.Detail = strings.ToUpper(done[:1])+done[1:]+".", moves.String()
	last := now.edits[len(now.edits)-1]
	isMoved := func(p results.PlacedPart) bool { return p.Label == last.Part && last.Kind != unpinPart }
	if i := slices.IndexFunc(now.look.layout.Parts, isMoved); i >= 0 {
		// It may have snapped to another place than the one asked for.
		p := now.look.layout.Parts[i]
		column, row := result.Of(now.bench).Layout.Board.Hole(r2.Vec{X: p.XMM, Y: p.YMM})
		o.Done = fmt.Sprintf("%s is pinned at hole (%d, %d).", p.Label, column, row)
		moves.moved, moves.turned = slices.DeleteFunc(moves.moved, isMoved), slices.DeleteFunc(moves.turned, isMoved)
		o.Detail = strings.NewReplacer("Moved", "Also moved", "Every part", "Every other part").Replace(moves.String())
	}
	o.compare(before.look, now.look)
	o.Notes = nil
	// A move's note about some parts may tell of a loss that the figures leave out.
	for _, f := range newFindings(before.look.notes, now.look.notes) {
		if last.isMove() && len(f.Components) > 0 {
			o.Notes = append(o.Notes, sentences(f))
		}
	}
	if arranged(now.spec) && !slices.Equal(componentsOf(before.look.layout), componentsOf(now.look.layout)) {
		o.Notes = append(o.Notes, "This is another circuit, fitted around the table that you had. Lay out afresh may give it less loss, and a better verdict.")
	}
}

func sentences(f results.Finding) string {
	if f.Remedy == "" {
		return fmt.Sprintf("Note: %s.", f.Message)
	}
	return fmt.Sprintf("Note: %s. Remedy: %s.", f.Message, f.Remedy)
}

// componentsOf names the parts that do not just serve a beam.
func componentsOf(l *results.Layout) (labels []string) {
	for _, p := range l.Parts {
		if !result.PartKind(p.Kind).GivesWay() {
			labels = append(labels, p.Label)
		}
	}
	slices.Sort(labels)
	return labels
}

func (o *outcome) undone(left, reached *draft) {
	o.Done, o.Detail = "Undone: "+describe(left.edits)+".", rearranged(left.look.layout, reached.look.layout).String()
	o.compare(left.look, reached.look)
}

func (o *outcome) compare(before, now look) {
	const most = 4
	changes := slices.DeleteFunc(compare(before.figures, now.figures), func(r row) bool { return r.Trend == same })
	changes = append(changes, rematched(before.layout, now.layout)...)
	o.Changes = changes[:min(most, len(changes))]
	if len(changes) == 0 {
		o.Detail += " Verdict, loss and mode matching are as before."
	}
}

// rematched lists the beams whose mode matching has changed, the greatest change first.
func rematched(before, now *results.Layout) []row {
	const least = 1e-4
	nameOf := func(b results.Beam) string { return fmt.Sprintf("Mode matching, %s to %s", b.From, b.To) }
	was, change := map[string]float64{}, map[string]float64{}
	for _, b := range before.Beams {
		was[nameOf(b)] = b.Overlap
	}
	var rows []row
	for _, b := range now.Beams {
		name := nameOf(b)
		change[name] = math.Abs(b.Overlap - was[name])
		if was[name] > 0 && b.Overlap > 0 && change[name] >= least {
			rows = append(rows, compare([]figure{overlap(name, was[name])}, []figure{overlap(name, b.Overlap)})...)
		}
	}
	slices.SortStableFunc(rows, func(a, b row) int { return cmp.Compare(change[b.Name], change[a.Name]) })
	return rows
}
