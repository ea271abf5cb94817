package locks

import (
	"math"
	"math/rand/v2"
	"slices"

	"benchgen/components"
)

// findSignals shines the probes and reads every phase. Probes of one tone that are all in phase cancel in a symmetric mesh, so
// where inputs share tones, theirs get scattered angles. Some are drawn again, for a bounded time, while any lock is too noisy.
func (p *planner) findSignals(probes []Launch, groups [][]*element, phases []*phase) {
	const (
		mostTries, effort = 24, 30_000 // the effort counts locks, over all tries
		stepDeg           = 5
		redrawnOneIn      = 4
	)
	try := func(anglesDeg []float64) float64 {
		p.shine(probes, anglesDeg, groups)
		p.readAll(groups)
		return p.excess(1)
	}
	best := make([]float64, len(probes))
	if p.bench.Netlist.CountOf(components.Admits)+len(p.aids.Ports) <= p.probeTones || slices.ContainsFunc(groups, looped) {
		try(best)
		return
	}
	random, least, current := rand.NewPCG(1, 0), math.Inf(1), false
	for round := 0; round < max(1, min(mostTries, effort/len(phases))) && least > 0; round++ {
		angles := slices.Clone(best)
		for i := range angles {
			if round == 0 || random.Uint64()%redrawnOneIn == 0 {
				angles[i] = stepDeg * float64(random.Uint64()%(360/stepDeg))
			}
		}
		excess := try(angles)
		current = excess < least
		if current {
			best, least = angles, excess
		}
	}
	if !current {
		try(best)
	}
}
