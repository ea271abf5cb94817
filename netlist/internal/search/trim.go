package search

import (
	"benchgen/internal/controller/program"
	"benchgen/netlist/internal/gains"
	"benchgen/netlist/internal/sim"
)

// trimmedGains lowers the gains from those that exactly undo loss, while the objective gains by it: full gain also
// amplifies the noise that came in with the loss. It weakens the gate, so it goes no further than 10 %.
func trimmedGains(bench sim.Setup, rate rating) *program.Program {
	const stepsPerUnit, steps = 40, 4
	matched, best := bench.Program, bench.Program
	if len(matched.Units) == 0 || bench.Target.Circuit != nil {
		return matched
	}
	shots := sim.Trial.Shots(bench.Netlist)
	least := rate(bench, shots)
	var trim program.Trim
	for _, share := range []*float64{&trim.Displacements, &trim.Couplings} {
		for k := 1; k <= steps; k++ {
			before := *share
			*share = float64(k) / stepsPerUnit
			bench.Program = gains.Trimmed(matched, trim)
			rating := rate(bench, shots)
			if !(rating < least) {
				*share = before
				break
			}
			least, best = rating, bench.Program
		}
	}
	return best
}
