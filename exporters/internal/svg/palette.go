package svg

import "benchgen/components"

// The palette of all drawings. Yellow is left to the report's highlight.
const (
	Paper = "#ffffff"
	Ink   = "#1c2430"
	Muted = "#5f6b7a" // secondary text and axes
	Rule  = "#d3d9e0" // grids
	Panel = "#f3f5f8" // bands and backgrounds

	Red    = "#c8372d"
	Orange = "#d9822b"
	Green  = "#1f8a62"
	Blue   = "#1f66b3"
	Purple = "#8347ad"

	Beam        = Red // quantum light
	Oscillator  = Orange
	Pump        = Green
	Feedforward = Blue
)

// KindStyle is the outline and fill of a kind of component.
func KindStyle(kind components.Kind) Style {
	switch kind {
	case components.Squeezer:
		return Style{Stroke: Green, Fill: "#dcf1e8"}
	case components.Ancilla:
		return Style{Stroke: Purple, Fill: "#ecdff5"}
	case components.VBS, components.Displacement:
		return Style{Stroke: Blue, Fill: "#dce9f7"}
	case components.Phase:
		return Style{Stroke: Orange, Fill: "#fbebd9"}
	case components.Homodyne, components.Dump:
		return Style{Stroke: Ink, Fill: "#dde2e8"}
	default:
		return Style{Stroke: Ink, Fill: Paper}
	}
}
