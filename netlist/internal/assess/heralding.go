package assess

import (
	"slices"

	"benchgen/internal/result"
	"benchgen/netlist/internal/ancillas"
	"benchgen/netlist/internal/design"
	"benchgen/netlist/internal/latency"
	"benchgen/netlist/internal/rates"
	"benchgen/netlist/internal/sim"
	"benchgen/netlist/results"
)

// RenewHeralding gives a new prediction of a bench's noise its rates, at the clock that the build found.
func RenewHeralding(n, built *result.Noise, bench sim.Setup) {
	if n == nil || built == nil {
		return
	}
	if built.Heralding != nil {
		n.Heralding = rates.Of(bench, built.Heralding.ShotClock, n)
	}
	if n.Heralding != nil {
		n.Heralding.Negativity = built.Heralding.Negativity
	}
}

func clockOf(d *design.Design) results.ShotClock {
	hardware := d.Options().Hardware
	return rates.ClockOf(d.Flow(), d.Schedule, hardware, latency.LogicOf(d.Program, hardware))
}

// GoodRateHz is that of the shots in which all sources herald. It is nil unless the bench is one gate's, with states, and each has a source.
func GoodRateHz(d *design.Design) *float64 {
	if d.Plan == nil || len(d.States) == 0 || slices.ContainsFunc(d.States, func(st *ancillas.State) bool { return st.Source == nil }) {
		return nil
	}
	h := rates.Of(d.Simulated(), clockOf(d), &results.Noise{Accepted: Success(d).Rate})
	if h == nil {
		return nil
	}
	return &h.GoodRateHz
}
