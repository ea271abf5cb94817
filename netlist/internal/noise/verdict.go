package noise

import (
	"fmt"
	"math"
	"strings"

	"benchgen/internal/result"
	"benchgen/internal/words"
)

func verdict(n *result.Noise) string {
	const rough = 0.2 // relative standard error
	full := n.Full
	sentences := []string{fmt.Sprintf("The bench adds %s of noise to each mode, where the vacuum has 1.", words.WithError(full.Total, full.TotalSE))}
	say := func(format string, args ...any) { sentences = append(sentences, fmt.Sprintf(format, args...)) }
	if full.TotalSE > rough*full.Total {
		say("Rare shots dominate, so the figures are rough and probably too low.")
	}
	if n.GateEffect > 0 && full.Total > n.GateEffect {
		say("That is more than the gate's own effect on the input, about %.2g.", n.GateEffect)
	}
	if full.KnowsGateShare() {
		say("It delivers %s %% of the gate's strength.", words.WithError(100*full.GateShare, 100*full.GateShareSE))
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
