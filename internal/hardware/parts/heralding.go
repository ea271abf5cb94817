package parts

import (
	"benchgen/components"
	"benchgen/internal/hardware/pump"
	"benchgen/internal/input/units"
)

// CounterArm is the way across the table to a counter's filter that a source is designed with, before the table is known:
// two steering mirrors, two lenses, and the mismatch that those may leave. The layout names an arm that loses more.
var CounterArm = Path{Mirrors: 2, Lenses: 2, Astray: 0.003}

// Counting is a photon counter with the arm, filter and fibre before it.
type Counting struct {
	Efficiency float64
	DarkCounts float64 // the mean in one pulse's window
	Resolves   int     // the highest count that it tells from all others; 0 if it only clicks
	RecoveryNS float64
}

// Counting adds up the parts that herald a state.
func (h *Hardware) Counting() Counting {
	const secondsPerNS = 1e-9
	c := h.Catalogue
	counter := c.Part(Counter)
	counting := Counting{
		Efficiency: c.unlessIdeal(h.Transmission(CounterArm) * c.Part(HeraldFilter).Value(Efficiency) * c.Part(HeraldCoupling).Value(Efficiency) * counter.Value(Efficiency) * h.keeps(components.Counter)),
		Resolves:   int(counter.Value(Resolves)),
		RecoveryNS: counter.Value(Recovery),
	}
	if !c.choice.Ideal {
		counting.DarkCounts = units.Round(counter.Value(DarkCounts) * counter.ValueOr(Window, h.Pulse.WindowNS) * secondsPerNS)
	}
	return counting
}

// PumpCurve returns the squeezer's curve, and its squeeze at the stated pump. An ideal squeezer is pure.
func (h *Hardware) PumpCurve() (curve pump.Curve, rated float64) {
	curve, rated = h.curveOf(h.Catalogue.Part(Squeezer))
	if h.Catalogue.choice.Ideal {
		curve.Efficiency, curve.Jitter = 1, 0
	}
	return curve, rated
}
