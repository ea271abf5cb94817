package noise

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strings"

	"benchgen/internal/result"
	"benchgen/netlist/internal/sim"
	"benchgen/netlist/internal/target"
)

// gateEffect is the error of a perfect bench that leaves the gate out and only squeezes, or 0 where there is no gate.
func gateEffect(b sim.Bench, seed uint64) float64 {
	if b.Target.Gate == nil {
		return 0
	}
	n := b.Netlist
	shots := max(100, 8000/max(1, len(b.Target.Gate.Steps)))
	rng, ideal := rand.New(rand.NewPCG(seed, 1)), b.Target.Map()
	in, out := make([]complex128, n.Modes), make([]complex128, n.Modes)
	sum := 0.0
	for range shots {
		for k := range in {
			in[k] = complex(rng.NormFloat64()/math.Sqrt2, rng.NormFloat64()/math.Sqrt2)
		}
		ideal(out, in)
		for k := range in {
			change := target.Remaining(n, k, out[k]-in[k])
			sum += real(change)*real(change) + imag(change)*imag(change)
		}
	}
	if effect := sum / float64(shots*n.Modes); effect < math.MaxFloat64 {
		return effect
	}
	return 0
}

func verdict(n *result.Noise) string {
	const rough = 0.2 // relative standard error
	full := n.Full
	sentences := []string{fmt.Sprintf("The bench adds %.3g ± %.2g of noise to each mode, where the vacuum has 1.", full.Total, full.TotalSE)}
	say := func(format string, args ...any) { sentences = append(sentences, fmt.Sprintf(format, args...)) }
	if full.TotalSE > rough*full.Total {
		say("Rare shots dominate, so the figures are rough and probably too low.")
	}
	if n.GateEffect > 0 && full.Total > n.GateEffect {
		say("That is more than the gate's own effect on vacuum, %.2g.", n.GateEffect)
	}
	if g := n.Gaussian; g != nil {
		switch margin := 2 * math.Hypot(full.TotalSE, g.TotalSE); {
		case full.Total < g.Total-margin:
			say("It beats the best Gaussian ancillas, which give %.3g.", g.Total)
		case full.Total > g.Total+margin:
			say("The best Gaussian ancillas give less, %.3g, so with these parts the non-Gaussian ones do not pay.", g.Total)
		default:
			say("These shots cannot tell it from the best Gaussian ancillas, which give %.3g.", g.Total)
		}
	}
	if len(n.Upgrades) > 0 && n.Upgrades[0].Total < full.Total {
		say("The best upgrade is %s, which gives %.3g.", n.Upgrades[0].Name, n.Upgrades[0].Total)
	}
	return strings.Join(sentences, " ")
}
