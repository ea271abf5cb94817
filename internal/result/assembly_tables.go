package result

import (
	"fmt"
	"math"
	"strings"
)

// inside names a part's assembly, and says how it lies.
func (l *Layout) inside(p *Placement) string {
	if p.Sees != nil {
		return "sees " + p.Sees.Label
	}
	if p.Inside == nil {
		return ""
	}
	words := []string{"as " + l.Assemblies[p.Inside.Assembly].Name}
	if p.Inside.Mirrored {
		words = append(words, "mirrored")
	}
	if p.Inside.TurnDeg != 0 {
		words = append(words, fmt.Sprintf("turned %g°", p.Inside.TurnDeg))
	}
	return strings.Join(words, ", ")
}

func (l *Layout) assemblyTable() Table {
	t := Table{
		Title: "Assemblies",
		Note: "What stands within the parts, in the order of the light. Places are from the centre of the footprint, before the part is mirrored (y reversed) " +
			"and turned as Placement says. The sizes are estimates, with mounts; pieces with one number under Base stand too close for pedestals, and share a base plate. " +
			"The plates of an attenuator are under Classical light.",
		Columns: []Column{
			{Name: "Assembly"}, {Name: "Piece"}, {Name: "Part"}, {Name: "x", Unit: "mm"}, {Name: "y", Unit: "mm"}, {Name: "Angle", Unit: "deg"},
			{Name: "Size in x", Unit: "mm"}, {Name: "Size in y", Unit: "mm"}, {Name: "Passes", Unit: "%"}, {Name: "Half-wave plate", Unit: "deg"}, {Name: "Base"},
		},
	}
	for _, a := range l.Assemblies {
		baseOf := map[*Piece]any{}
		for k, base := range a.Bases() {
			for _, p := range base {
				baseOf[p] = k + 1
			}
		}
		for i := range a.Pieces {
			p := &a.Pieces[i]
			centre, size, name := p.Footprint.Center(), p.Footprint.Size(), p.Name
			if p.Piezo {
				name += ", with a lock's piezo"
			}
			item := p.Item.String()
			if p.Count == 0 {
				item = "with its plate"
			}
			t.Rows = append(t.Rows, []any{
				a.Name, name, item, tenths(centre.X) + 0, tenths(centre.Y) + 0, math.Round(p.AngleDeg), tenths(size.X), tenths(size.Y),
				UnlessZero(thousandths(100 * p.Ratio)), UnlessZero(tenths(p.PlateDeg)), baseOf[p],
			})
		}
	}
	return t
}
