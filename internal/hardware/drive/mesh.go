package drive

import (
	"math"
	"slices"
)

// InMesh is what a mesh's self-calibration has found of one of its devices, beyond its law.
type InMesh struct {
	// Correction is added to the design's setting, so that the whole mesh comes nearest to its matrix.
	// There is none once another matrix has been built.
	Correction *float64 `toml:"correction,omitempty" json:",omitempty" stored:"Correction"`
	// The rest is for a splitter, and lets a quick check take up the fit. Leaks are the signed amplitudes at its bar and cross ports.
	// Gains, the logarithms of amplitudes, and Phases are those of the beams into it, against the design.
	Leaks  []float64 `toml:"leaks,omitempty" json:",omitempty" stored:"Leaks"`
	Gains  []float64 `toml:"gains,omitempty" json:",omitempty" stored:"Gains"`
	Phases []float64 `toml:"phases,omitempty" json:",omitempty" stored:"Phases"`
}

// Corrected is what to set in place of the design's fixed setting. A squeezer that falls short of it gets its best.
func (e *Entry) Corrected(setting float64) float64 {
	if e.Quantity == Pump && e.Drivable() {
		if _, best := e.Reach(); best > 0 {
			return min(setting, best)
		}
	}
	if e.Mesh == nil || e.Mesh.Correction == nil {
		return setting
	}
	return setting + *e.Mesh.Correction
}

func (m *InMesh) whole() bool {
	const largest = 20
	if m == nil {
		return true
	}
	values := slices.Concat(m.Gains, m.Phases)
	if m.Correction != nil {
		values = append(values, *m.Correction)
	}
	return (len(m.Leaks) == 0 || len(m.Leaks) == 2) && len(m.Gains) == len(m.Leaks) && len(m.Phases) == len(m.Leaks) &&
		!slices.ContainsFunc(m.Leaks, func(leak float64) bool { return !(math.Abs(leak) <= 1) }) &&
		!slices.ContainsFunc(values, func(value float64) bool { return !(math.Abs(value) < largest) })
}

// dropCorrections forgets those that were found for another matrix. They suit only all together.
func (c *Calibration) dropCorrections(earlier *Calibration) {
	was, same := earlier.ByKey(), len(earlier.Active()) == len(c.Active())
	for _, e := range c.Active() {
		same = same && was[e.Key()] != nil && slices.Equal(was[e.Key()].Needs, e.Needs)
	}
	for i := range c.Entries {
		if e := &c.Entries[i]; e.Mesh != nil && !same {
			kept := *e.Mesh
			kept.Correction, e.Mesh = nil, &kept
		}
	}
}

// Uncorrected reports whether a mesh has calibrated itself, but for another matrix than the present one.
func (c *Calibration) Uncorrected() bool {
	return slices.ContainsFunc(c.Active(), func(e *Entry) bool { return e.Mesh != nil && e.Mesh.Correction == nil })
}
