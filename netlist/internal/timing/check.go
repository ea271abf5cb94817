package timing

import (
	"math"

	"benchgen/components"
	"benchgen/internal/diag"
	"benchgen/netlist"
)

const (
	coincidenceNS = 0.01
	earlinessNS   = 1e-6
	rebuild       = "undo the edit, or build the bench again"
)

// Check reports the first place in a netlist without cycles where pulses miss each other,
// or where light comes before its setting.
func Check(n *netlist.Netlist) error {
	order, err := n.Order()
	if err != nil {
		return err
	}
	onNet := map[string]float64{} // nets that carry only vacuum are absent
	readBy, settled := map[int]float64{}, map[int]float64{}
	for _, i := range order {
		c := &n.Components[i]
		if len(c.In) == 0 {
			emit(c, onNet)
			continue
		}
		at, err := arrival(n, c, onNet)
		if err != nil {
			return err
		}
		if math.IsInf(at, 0) {
			continue
		}
		for _, net := range c.Out {
			onNet[net] = at + c.DelayNS
		}
		if len(c.Driven) > 0 {
			if _, ok := settled[c.AfterStage]; !ok {
				settled[c.AfterStage] = lastRead(readBy, c.AfterStage) + n.LatencyNS
			}
			if early := settled[c.AfterStage] - at; early > earlinessNS {
				return diag.New("light reaches %s %.4g ns before its setting", c.ID, early).Fix(rebuild)
			}
		}
		if c.Kind == components.Homodyne {
			readBy[c.Stage] = max(readBy[c.Stage], at)
		}
	}
	return nil
}

func emit(c *netlist.Component, onNet map[string]float64) {
	for port, net := range c.Out {
		if len(c.EmitNS) > 0 {
			onNet[net] = c.EmitNS[port]
		} else if c.Kind != components.Vacuum {
			onNet[net] = 0
		}
	}
}

// arrival is when light enters c, and infinite if none does.
func arrival(n *netlist.Netlist, c *netlist.Component, onNet map[string]float64) (float64, error) {
	first, last := math.Inf(1), math.Inf(-1)
	if n.TickNS > 0 {
		if len(c.Ticks) > 0 {
			first = float64(c.Ticks[0]) * n.TickNS
		}
		return first, nil
	}
	for _, net := range c.In {
		if at, ok := onNet[net]; ok {
			first, last = min(first, at), max(last, at)
		}
	}
	if last-first > coincidenceNS {
		return 0, diag.New("pulses reach %s %.4g ns apart", c.ID, last-first).Fix(rebuild)
	}
	return first, nil
}
