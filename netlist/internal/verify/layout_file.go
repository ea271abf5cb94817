package verify

import (
	"gonum.org/v1/gonum/spatial/r2"

	"benchgen/internal/hardware/gauss"
	"benchgen/internal/hardware/parts"
	"benchgen/internal/input/tomlio"
	"benchgen/internal/limits"
	"benchgen/internal/result"
)

var layoutFormat = tomlio.Format{Name: "benchgen-layout", Version: 1}

// storedLayout is what the checks need of layout.toml.
type storedLayout struct {
	Parts []struct {
		Label     string          `toml:"label"`
		Component string          `toml:"component"`
		Source    string          `toml:"source"`
		Kind      result.PartKind `toml:"kind"`
		CentreMM  [2]float64      `toml:"centre_mm"`
		ArrivalNS float64         `toml:"arrival_ns"`
		FocalMM   float64         `toml:"focal_mm"`
		Ports     []string        `toml:"ports"`
		PortsMM   [][2]float64    `toml:"ports_mm"`
	} `toml:"part"`
	Beams []struct {
		Kind      result.BeamKind `toml:"kind"`
		Component string          `toml:"component"`
		From      string          `toml:"from"`
		FromPort  string          `toml:"from_port"`
		Via       []string        `toml:"via"`
		To        string          `toml:"to"`
		ToPort    string          `toml:"to_port"`
		DelayNS   float64         `toml:"delay_ns"`
		Astray    float64         `toml:"astray"`
		Stretches []storedStretch `toml:"stretch"`
		Legs      []struct {
			Medium      string       `toml:"medium"`
			LengthMM    float64      `toml:"length_mm"`
			Reflections int          `toml:"reflections"`
			TravelMM    float64      `toml:"travel_mm"`
			PointsMM    [][2]float64 `toml:"points_mm"`
			Cell        *struct {
				HalfTurns   int     `toml:"half_turns"`
				SpacingMM   float64 `toml:"spacing_mm"`
				CurvatureMM float64 `toml:"curvature_mm"`
				CircleMM    float64 `toml:"circle_mm"`
			} `toml:"cell"`
		} `toml:"leg"`
	} `toml:"beam"`
}

// readLayout takes the layout from its file, which is what the lab builds from, and not from the stored results.
func (s *Subject) readLayout() (err error) {
	if s.Dir == "" {
		return nil
	}
	if s.Layout = nil; Has(s.Dir, layoutFile) {
		s.Layout, err = load(s, layoutFile, parseLayout)
	}
	return err
}

func parseLayout(name, text string) (*result.Layout, error) {
	var file storedLayout
	if err := layoutFormat.Decode(name, text, &file); err != nil {
		return nil, err
	}
	l, lenses := &result.Layout{}, map[string]*result.Placement{}
	for _, p := range file.Parts {
		part := result.Placement{Label: p.Label, Component: p.Component, Source: p.Source, Kind: p.Kind, ArrivalNS: p.ArrivalNS, FocalMM: p.FocalMM}
		centre := r2.Vec{X: p.CentreMM[0], Y: p.CentreMM[1]}
		part.Footprint = r2.Box{Min: centre, Max: centre}
		for i, at := range p.PortsMM[:min(len(p.Ports), len(p.PortsMM))] {
			part.Ports = append(part.Ports, result.Port{Name: p.Ports[i], At: r2.Vec{X: at[0], Y: at[1]}})
		}
		if l.Parts = append(l.Parts, part); p.Kind == result.PartLens {
			lenses[p.Label] = &part
		}
	}
	for _, b := range file.Beams {
		beam := result.Beam{Kind: b.Kind, Component: b.Component, From: b.From, FromPort: b.FromPort, Via: b.Via, To: b.To, ToPort: b.ToPort, DelayNS: b.DelayNS, Astray: b.Astray}
		for _, stored := range b.Legs {
			leg := result.Leg{Fibre: stored.Medium == string(parts.Fibre), LengthMM: stored.LengthMM, Bounces: stored.Reflections, TravelMM: stored.TravelMM}
			for _, at := range stored.PointsMM {
				leg.Points = append(leg.Points, r2.Vec{X: at[0], Y: at[1]})
			}
			if c := stored.Cell; c != nil && leg.Bounces > 0 && leg.Bounces <= limits.FoldReflections {
				leg.Cell = &gauss.Cell{Passes: leg.Bounces + 1, HalfTurns: c.HalfTurns, SpacingMM: c.SpacingMM, CurvatureMM: c.CurvatureMM, CircleMM: c.CircleMM}
			}
			beam.Legs = append(beam.Legs, leg)
		}
		if err := checkStretches(&beam, b.Stretches, lenses); err != nil {
			return nil, err
		}
		l.Beams = append(l.Beams, beam)
	}
	return l, nil
}
