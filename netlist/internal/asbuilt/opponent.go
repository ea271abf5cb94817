package asbuilt

import (
	"math"
	"slices"

	"benchgen/components"
	"benchgen/internal/input/units"
	"benchgen/netlist"
	"benchgen/netlist/internal/gains"
	"benchgen/netlist/internal/sim"
)

// Lent returns another bench, made of this one's parts as they were measured. Each of its devices changes as the best
// of this one's devices of that kind did, and one that was not measured counts as designed. So the opponent gains from
// every good surprise, and suffers only from those that all devices of a kind share. Its gains follow its new losses.
// The extinction is that of its variable splitters.
func (b *Bench) Lent(opponent sim.Setup) (_ sim.Setup, extinctionDB float64, err error) {
	extinctionDB = b.ExtinctionDB
	if len(b.figures) == 0 {
		return opponent, extinctionDB, nil
	}
	for _, f := range b.figures {
		if f.name == extinction && extinctionDB > 0 {
			extinctionDB = max(extinctionDB, f.value)
		}
	}
	built := b.draft(b.Program, b.figures, exactly).Netlist
	lent := *opponent.Netlist
	lent.Components, lent.Electronics.PhaseJitter = slices.Clone(lent.Components), built.Electronics.PhaseJitter
	for i := range lent.Components {
		b.lend(&lent.Components[i], built)
	}
	if opponent.Program, err = gains.Renewed(opponent.Netlist, &lent, opponent.Program); err != nil {
		return opponent, 0, err
	}
	opponent.Netlist = &lent
	return opponent, extinctionDB, nil
}

// alike tells a long delay from a short path, as they are built differently.
func alike(a, b *netlist.Component) bool {
	return a.Kind == b.Kind && (a.Role == netlist.RoleWait) == (b.Role == netlist.RoleWait)
}

func (b *Bench) lend(c *netlist.Component, built *netlist.Netlist) {
	efficiency, squeezed, widened := 0.0, math.Inf(1), math.Inf(1)
	for i := range built.Components {
		designed, measured := &b.Netlist.Components[i], &built.Components[i]
		if !alike(c, designed) {
			continue
		}
		efficiency = max(efficiency, c.Efficiency*measured.Efficiency/designed.Efficiency)
		if designed.Efficiency < 1 { // the loss may also go with the length
			efficiency = max(efficiency, math.Pow(c.Efficiency, math.Log(measured.Efficiency)/math.Log(designed.Efficiency)))
		}
		if c.Kind.Is(components.EmitsSqueezed) && min(designed.SqueezingDB, designed.AntisqueezingDB) > 0 {
			squeezed = min(squeezed, likewise(c.SqueezingDB, designed.SqueezingDB, measured.SqueezingDB))
			widened = min(widened, likewise(-c.AntisqueezingDB, -designed.AntisqueezingDB, -measured.AntisqueezingDB))
		}
	}
	if efficiency > 0 {
		c.Efficiency = min(1, efficiency)
	}
	if widened < math.MaxFloat64 {
		c.AntisqueezingDB = -units.ToDB(widened)
		c.SqueezingDB = units.ToDB(max(squeezed, 1/widened))
	}
}

// likewise is the variance of a level below the shot noise, when its distance from the vacuum's changes as another's did.
func likewise(levelDB, fromDB, toDB float64) float64 {
	return 1 + (units.FromDB(levelDB)-1)*(units.FromDB(toDB)-1)/(units.FromDB(fromDB)-1)
}
