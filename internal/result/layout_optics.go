package result

import (
	"fmt"
	"math"
	"strings"
)

// Ends names where one of the beam's stretches starts and ends.
func (b *Beam) Ends(stretch int) (from, to string) {
	from, to = b.From, b.To
	if len(b.Stretches) == 2 && stretch == 0 {
		to = "fibre to " + to
	} else if len(b.Stretches) == 2 {
		from = "fibre from " + from
	}
	return from, to
}

func (l *Layout) modeTable() Table {
	t := Table{
		Title: "Beam sizes",
		Note: "Gaussian beams in air, with radii at 1/e² of the intensity. They rest on the catalogue's waists, and take lenses as thin. " +
			"A beam ends where it meets the part's other beam. The overlap is in power, for perfect steering.",
		Columns: []Column{
			{Name: "Light"}, {Name: "From"}, {Name: "To"}, {Name: "Lenses"}, {Name: "Steering"}, {Name: "Length", Unit: "mm"},
			{Name: "Radius at start", Unit: "mm"}, {Name: "Largest radius", Unit: "mm"}, {Name: "Radius at end", Unit: "mm"},
			{Name: "Last waist", Unit: "mm"}, {Name: "Its distance beyond the end", Unit: "mm"}, {Name: "Overlap", Unit: "%"}, {Name: "Clipped", Unit: "%"},
		},
	}
	for i := range l.Beams {
		b := &l.Beams[i]
		for k, s := range b.Stretches {
			from, to := b.Ends(k)
			end, nm := s.End(), b.WavelengthNM
			t.Rows = append(t.Rows, []any{
				string(b.Kind), from, to, s.lensList(), strings.Join(s.Steering, ", "), tenths(s.LengthMM),
				thousandths(s.Start.RadiusMM(nm)), thousandths(s.WidestMM(nm)), thousandths(end.RadiusMM(nm)),
				thousandths(end.WaistMM(nm)), math.Round(-end.PastWaistMM) + 0, UnlessZero(thousandths(100 * s.Overlap)), thousandths(100 * s.Clipped),
			})
		}
	}
	return t
}

// lensList names a cell once.
func (s *Stretch) lensList() string {
	var each []string
	for i, lens := range s.Lenses {
		if i == 0 || lens.Label != s.Lenses[i-1].Label {
			each = append(each, fmt.Sprintf("%s (f = %.4g mm) at %.1f mm", lens.Label, lens.FocalMM, lens.AtMM))
		}
	}
	return strings.Join(each, ", ")
}

func (l *Layout) cellTable() Table {
	t := Table{
		Title: "Delay cells",
		Note: "Herriott cells. The spots step round a circle, from a hole in the near mirror to one opposite it in the far mirror; " +
			"layout.toml lists each. The curvature has to be ordered. " +
			"An error in it is the same error in the delay, which the trombone behind the cell takes up.",
		Columns: []Column{
			{Name: "Component"}, {Name: "From"}, {Name: "To"}, {Name: "Reflections"}, {Name: "Spacing", Unit: "mm"}, {Name: "Radius of curvature", Unit: "mm"},
			{Name: "Radius of the circle", Unit: "mm"}, {Name: "Step round it", Unit: "deg"}, {Name: "Hole", Unit: "mm"}, {Name: "Spot radius", Unit: "mm"},
			{Name: "Trombone's travel", Unit: "mm"}, {Name: "Error that it covers", Unit: "%"},
		},
	}
	for i := range l.Beams {
		b := &l.Beams[i]
		for k, leg := range b.Legs {
			if c := leg.Cell; c != nil {
				trombone := b.Legs[min(k+1, len(b.Legs)-1)] // older folders have none
				t.Rows = append(t.Rows, []any{
					b.Component, b.From, b.To, leg.Bounces, thousandths(c.SpacingMM), tenths(c.CurvatureMM),
					tenths(c.CircleMM), thousandths(c.StepRad() * 180 / math.Pi), tenths(c.HoleMM()), thousandths(c.Eigenmode().RadiusMM(b.WavelengthNM)),
					UnlessZero(trombone.TravelMM), UnlessZero(thousandths(100 * trombone.Covers(c))),
				})
			}
		}
	}
	return t
}

func (l *Layout) lightTable() Table {
	t := Table{
		Title: "Classical light",
		Note: "Each beam where it starts. A tap reflects its share into the beam and an attenuator passes it; the plate's axis is from the horizontal. " +
			"An attenuator's share is the margin for what the way there loses. The ratios of fibre splitters are under Assemblies.",
		Columns: []Column{
			{Name: "Light"}, {Name: "From"}, {Name: "To"}, {Name: "Medium"}, {Name: "Power", Unit: "mW"}, {Name: "Polarisation"},
			{Name: "Share", Unit: "%"}, {Name: "Half-wave plate", Unit: "deg"},
		},
	}
	setters := map[string]*Placement{}
	for i := range l.Parts {
		if p := &l.Parts[i]; p.Ratio > 0 {
			setters[p.Label] = p
		}
	}
	for i := range l.Beams {
		b := &l.Beams[i]
		if b.PowerMW == 0 {
			continue
		}
		var share, plate any
		medium := "air"
		if p := setters[b.From]; p != nil {
			share, plate = thousandths(100*p.Ratio), tenths(p.PlateDeg)
		} else if b.Legs[0].Fibre {
			medium = "fibre"
		}
		t.Rows = append(t.Rows, []any{string(b.Kind), b.From, b.To, medium, thousandths(b.PowerMW), string(b.Polarisation), share, plate})
	}
	return t
}
