package layout

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"benchgen/internal/diag"
	"benchgen/internal/hardware/gauss"
	"benchgen/internal/hardware/parts"
	"benchgen/internal/input/textio"
	"benchgen/internal/input/tomlio"
	"benchgen/internal/limits"
	"benchgen/internal/result"
)

var fileFormat = tomlio.Format{Name: "benchgen-layout", Version: 1}

// earlierFile is what keeping a layout needs of its layout.toml.
type earlierFile struct {
	Table struct {
		LengthMM float64 `toml:"length_mm"`
		WidthMM  float64 `toml:"width_mm"`
		GridMM   float64 `toml:"grid_mm"`
		AisleMM  float64 `toml:"aisle_mm"`
	} `toml:"table"`
	Parts []struct {
		Label    string          `toml:"label"`
		Kind     result.PartKind `toml:"kind"`
		CentreMM [2]float64      `toml:"centre_mm"`
		SizeMM   [2]float64      `toml:"size_mm"`
		AngleDeg float64         `toml:"angle_deg"`
		FocalMM  float64         `toml:"focal_mm"`
		PortsMM  [][2]float64    `toml:"ports_mm"`
	} `toml:"part"`
	Beams []struct {
		Legs []struct {
			Medium      string       `toml:"medium"`
			LengthMM    float64      `toml:"length_mm"`
			Reflections int          `toml:"reflections"`
			TravelMM    float64      `toml:"travel_mm"`
			PointsMM    [][2]float64 `toml:"points_mm"`
			Cell        *struct{}    `toml:"cell"`
		} `toml:"leg"`
	} `toml:"beam"`
}

// ReadEarlier reads a layout.toml that a layout on this board is to keep to.
func ReadEarlier(name, text string, board result.Breadboard) (*result.Earlier, error) {
	const again = "name the layout.toml of an earlier build, as it was written"
	var file earlierFile
	if err := fileFormat.Decode(name, text, &file); err != nil {
		return nil, err
	}
	was := result.Breadboard{LengthMM: file.Table.LengthMM, WidthMM: file.Table.WidthMM, PitchMM: file.Table.GridMM}
	switch {
	case len(file.Parts) == 0:
		return nil, diag.New("the layout to keep has no parts").At(name, 0).Fix(again)
	case len(file.Parts) > limits.KeptParts || file.Table.AisleMM > 0:
		return nil, diag.New("a layout of more than %d parts, or on several rows of tables, cannot be kept", limits.KeptParts).At(name, 0).
			Fix("build without it: the regular pattern of a wide bench follows from its wiring")
	case math.Abs(was.LengthMM-board.LengthMM)+math.Abs(was.WidthMM-board.WidthMM)+math.Abs(was.PitchMM-board.PitchMM) > sameMM:
		return nil, diag.New("the layout to keep is for tables of %s with holes every %g mm, and this bench for %s with %g mm", was, was.PitchMM, board, board.PitchMM).
			At(name, tomlio.Line(text, "table", "length_mm")).Fix("give the same width, length and grid under [table]")
	}
	vec := func(mm [2]float64) r2.Vec { return r2.Vec{X: mm[0], Y: mm[1]} }
	off := func(p r2.Vec) bool {
		return !(p.X > -sameMM && p.X <= limits.KeptMM && p.Y > -sameMM && p.Y < board.WidthMM+sameMM)
	}
	earlier, takenMM2 := &result.Earlier{}, 0.0
	for _, p := range file.Parts {
		half := r2.Scale(0.5, vec(p.SizeMM))
		part := result.Placement{Label: p.Label, Kind: p.Kind, AngleDeg: p.AngleDeg, FocalMM: p.FocalMM}
		part.Footprint = r2.Box{Min: r2.Sub(vec(p.CentreMM), half), Max: r2.Add(vec(p.CentreMM), half)}
		bad := p.Label == "" || min(half.X, half.Y) < 1 || off(part.Footprint.Min) || off(part.Footprint.Max)
		for _, at := range p.PortsMM {
			part.Ports, bad = append(part.Ports, result.Port{At: vec(at)}), bad || off(vec(at))
		}
		if bad {
			return nil, diag.New("the part %s of the layout to keep has no label or size, or lies off the first %d m of tables", textio.Quote(p.Label), limits.KeptMM/1000).
				At(name, 0).Fix(again)
		}
		if p.Kind.Name() == "" {
			return nil, diag.New("the part %s of the layout to keep is of the unknown kind %s", textio.Quote(p.Label), textio.Quote(string(p.Kind))).At(name, 0).Fix(again)
		}
		earlier.Parts, takenMM2 = append(earlier.Parts, part), takenMM2+p.SizeMM[0]*p.SizeMM[1]
	}
	for i, b := range file.Beams {
		var beam result.Beam
		for _, stored := range b.Legs {
			leg := result.Leg{Fibre: stored.Medium == string(parts.Fibre), LengthMM: stored.LengthMM, Bounces: stored.Reflections, TravelMM: stored.TravelMM}
			for _, at := range stored.PointsMM {
				leg.Points = append(leg.Points, vec(at))
			}
			if stored.Cell != nil {
				leg.Cell = &gauss.Cell{}
			}
			if slices.ContainsFunc(leg.Points, off) {
				return nil, diag.New("beam %d of the layout to keep lies off the tables", i+1).At(name, 0).Fix(again)
			}
			if beam.Legs = append(beam.Legs, leg); !leg.Fibre {
				takenMM2 += squareLength(leg.Points) * board.PitchMM
			}
		}
		earlier.Beams = append(earlier.Beams, beam)
	}
	if takenMM2 > 2*limits.KeptMM*board.WidthMM {
		return nil, diag.New("the parts and beams of the layout to keep lie on top of each other").At(name, 0).Fix(again)
	}
	return earlier, nil
}
