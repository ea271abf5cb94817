package assess

import (
	"benchgen/internal/result"
	"benchgen/netlist/internal/rates"
	"benchgen/netlist/internal/sim"
)

// RenewHeralding gives a new prediction of a bench's noise its rates, at the clock that the build found.
func RenewHeralding(n, built *result.Noise, bench sim.Setup) {
	if n == nil || built == nil {
		return
	}
	if built.Heralding != nil {
		n.Heralding = rates.Of(bench, built.Heralding.ShotClock, n)
	}
}
