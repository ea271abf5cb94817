package workbench

import (
	"benchgen/exporters/internal/floorplan"
	"benchgen/internal/limits"
	"benchgen/internal/result"
	"benchgen/netlist/compile"
	"benchgen/netlist/results"
)

// tableView is the layout's drawing, and what the page needs to point at things in it.
type tableView struct {
	Drawing string            `json:"drawing"`
	Panels  []floorplan.Panel `json:"panels"`
	Parts   []partView        `json:"parts"`
	Areas   []area            `json:"areas"`
	// Holes are GridMM apart, and parts move in steps of StepMM.
	GridMM float64 `json:"grid_mm"`
	StepMM float64 `json:"step_mm"`
	// Arranged is set where pins or a kept layout hold the parts in place. Fixed says why none can be moved, if so.
	Arranged bool   `json:"arranged"`
	Fixed    string `json:"fixed"`
}

type partView struct {
	results.PlacedPart
	Name   string `json:"name"`
	Pinned bool   `json:"pinned"`
	// Slides is set for a part that moves along its beam, by any distance.
	Slides bool `json:"slides"`
}

// area is a rectangle from its front left corner, in millimetres.
type area struct {
	X      float64 `json:"x"`
	Y      float64 `json:"y"`
	Length float64 `json:"length"`
	Width  float64 `json:"width"`
}

func tableOf(d *draft) tableView {
	r, layout := result.Of(d.bench), d.look.layout
	if r.Layout.Board.Rows() > 1 || len(layout.Parts) > limits.KeptParts {
		return tableView{Drawing: string(floorplan.Draw(r)), Fixed: "The parts of so wide a bench follow a regular pattern, and cannot be moved one by one."}
	}
	drawing, panels := floorplan.Tables(r)
	v := tableView{Drawing: string(drawing), Panels: panels, Areas: freeAreas(d.bench), GridMM: layout.GridMM, StepMM: layout.StepMM, Arranged: arranged(d.spec)}
	for _, p := range layout.Parts {
		kind := result.PartKind(p.Kind)
		v.Parts = append(v.Parts, partView{PlacedPart: p, Name: kind.Name(), Pinned: isPinned(d.spec, p.Label), Slides: kind == result.PartLens})
	}
	return v
}

// freeAreas are in the order of the spec's.
func freeAreas(bench *compile.Bench) (areas []area) {
	for _, box := range result.Of(bench).Layout.Board.FreeAreas() {
		areas = append(areas, area{X: box.Min.X, Y: box.Min.Y, Length: box.Size().X, Width: box.Size().Y})
	}
	return areas
}
