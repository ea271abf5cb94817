package noise

import (
	"fmt"
	"math"
	"strings"

	"benchgen/internal/result"
)

func verdict(n *result.Noise) string {
	const rough = 0.2 // relative standard error
	full := n.Full
	sentences := []string{fmt.Sprintf("The bench adds %.3g ± %.2g of noise to each mode, where the vacuum has 1.", full.Total, full.TotalSE)}
	say := func(format string, args ...any) { sentences = append(sentences, fmt.Sprintf(format, args...)) }
	if full.TotalSE > rough*full.Total {
		say("Rare shots dominate, so the figures are rough and probably too low.")
	}
	if full.GateEffect > 0 && full.Total > full.GateEffect {
		say("That is more than the gate's own effect on the input, %.2g.", full.GateEffect)
	}
	if full.GateEffect > 0 && full.GateShareSE < rough/2 {
		say("It delivers %.0f ± %.1f %% of the gate's strength.", 100*full.GateShare, 100*full.GateShareSE)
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
