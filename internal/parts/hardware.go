// Package parts knows what real hardware does and costs: the embedded catalogue under the lab's own parts.
package parts

import "benchgen/components"

// Hardware is what the chosen parts amount to, in the terms that the passes need.
type Hardware struct {
	WavelengthNM float64
	Devices      map[components.Kind]Device

	// LatencyNS runs from light at a detector to a settled setting: electronics plus the slowest rise time.
	LatencyNS float64

	// MirrorEfficiency is the power that one fold mirror reflects.
	MirrorEfficiency float64
}

// Device is the assembly that realises one kind of component.
type Device struct {
	Efficiency float64
	TransitNS  float64

	// Its footprint on the table, along and across the beam.
	LengthMM, WidthMM float64

	// How it is driven; zero where it is not.
	RiseNS              float64
	MaxRateMHz          float64 // changes of setting
	ReachRad            float64 // its angle can be set within plus and minus this
	HalfWaveV           float64 // for an optical phase of pi
	MinV, MaxV          float64 // at the device
	ExtinctionDB        float64
	DACBits             int
	DisplacementPerVolt float64
}

// Line is a stretch of path with a given delay.
type Line struct {
	Medium     string // free-space or fibre
	LengthM    float64
	Mirrors    int
	Efficiency float64
}
