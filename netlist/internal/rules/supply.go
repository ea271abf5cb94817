package rules

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"benchgen/components"
	"benchgen/internal/hardware/parts"
	"benchgen/internal/result"
	"benchgen/netlist"
)

func (c *checker) laserPower() {
	const rule = "laser-power"
	power, text := c.bench.BOM.Power, result.PowerText
	laser, amplifier, doubler := c.catalogue.Part(parts.Laser), c.catalogue.Part(parts.Amplifier), c.catalogue.Part(parts.Doubler)
	launched := laser.Value(parts.Power) * c.catalogue.Part(parts.Isolator).Value(parts.Efficiency) * c.catalogue.Part(parts.Feed).Value(parts.Efficiency)
	if most := amplifier.ValueOr(parts.Limit, math.Inf(1)); float64(power.Amplifiers) > most {
		have := max(laser.Value(parts.Power), most*amplifier.Value(parts.Power))
		c.report(result.Warning, rule, nil, "the bench needs %s of light, but the laser and its limit of %g amplifiers give %s", text(power.NeededMW), most, text(have))(
			"raise the amplifier's limit to %d, or use a stronger laser%s", power.Amplifiers, c.orLoop())
	} else if seed := float64(power.Amplifiers) * amplifier.Value(parts.Seed); seed > launched {
		c.report(result.Warning, rule, nil, "%d amplifiers need %s of seed light, but the laser gives %s behind its isolator and fibre launch",
			power.Amplifiers, text(seed), text(launched))(
			"use a stronger laser, or add a preamplifier and state its output as the laser's power")
	}
	if most := doubler.ValueOr(parts.Limit, math.Inf(1)); float64(power.Doublers) > most {
		c.report(result.Warning, rule, nil, "%s of pump light needs %d doublers, but their limit is %g", text(power.PumpMW), power.Doublers, most)(
			"allow more doublers, or use stronger ones%s", c.orLoop())
	}
	for _, source := range []parts.Role{parts.Squeezer, parts.Ancilla} {
		pump := c.catalogue.Part(source).Value(parts.Pump)
		if used, ids := c.usage(source); used && pump > doubler.Value(parts.Power) {
			c.report(result.Warning, rule, ids, "each %s needs %s of pump light, but a doubler gives %s", source, text(pump), text(doubler.Value(parts.Power)))(
				"use a stronger doubler, or state the %s's figures at the pump that you have", source)
		}
	}
}

// fibreLengths finds delays that are longer than the reels in which their fibre is sold.
func (c *checker) fibreLengths() {
	fibre := c.catalogue.Part(parts.Fibre)
	reel := fibre.Value(parts.Pack)
	ids := devices(c.bench.Netlist, components.Delay, func(d *netlist.Component) bool { return d.Medium == string(parts.Fibre) && d.LengthM > reel })
	if reel > 1 && ids != nil {
		c.report(result.Note, "fibre-length", ids, "some delays are longer than a pack of %s of fibre, and the loss of splices is not counted", fibre.Text(parts.Pack))(
			"order those in one piece: the delay cut list has their lengths")
	}
}

// lossLimit goes by typical loss: on an adaptive bench, hardly any light takes the worst route.
func (c *checker) lossLimit(limitDB *float64) {
	budget := c.bench.Budget
	if limitDB == nil || budget == nil {
		return
	}
	path := budget.TypicallyLossiest()
	if path == nil || path.Typical.DB() <= *limitDB+1e-9 {
		return
	}
	var largest []string
	for _, component := range budget.Components[:min(3, len(budget.Components))] {
		largest = append(largest, component.ID)
	}
	c.report(result.Error, "loss-limit", largest, "the path from %s typically loses %v, over the limit of %.2f dB", path.Name(), path.Typical, *limitDB)(
		"improve the largest contributors (%s), try another coupling or architecture, or raise the limit", brief(largest))
}

func (c *checker) cost(limit *parts.Money) {
	const rateRemedy = `give rates of exchange, as in --exchange-rate "1 USD = 0.92 EUR"`
	bom := c.bench.BOM
	c.quotes()
	c.remarks()
	// Published prices come in several currencies; that matters once they are most of an order.
	if spent := bom.Spent(); len(spent) > 1 && (bom.Unpriced == 0 || slices.ContainsFunc(bom.Lines, func(l result.BOMLine) bool { return l.Priced && l.PriceYear == 0 })) {
		c.report(result.Note, "currencies", nil, "prices are in %d currencies, which are totalled apart", len(spent))("for one total, %s", rateRemedy)
	}
	if limit == nil {
		return
	}
	most := result.Total{Currency: limit.Currency, Amount: limit.Amount}
	switch sum, apart := bom.In(limit.Currency); {
	case sum.Amount > limit.Amount+0.005:
		c.report(result.Error, "cost-limit", nil, "the priced parts cost %v, over the limit of %v", sum, most)(
			"state what the lab has in stock, lower the spares, or raise the limit%s", c.orLoop())
	case bom.Unpriced > 0:
		c.report(result.Warning, "cost-limit", nil, "the limit of %v cannot be confirmed: the cost is %s", most, bom.CostText())(
			"get a price for every line; benchgen export rfq writes the requests")
	case apart != nil:
		c.report(result.Warning, "cost-limit", nil, "the limit of %v cannot be confirmed: the cost is %s", most, bom.CostText())("%s", rateRemedy)
	}
}

// quotes reports those that no line of this bench takes.
func (c *checker) quotes() {
	unused, fresh := c.catalogue.Unordered(func(code string) bool {
		return slices.ContainsFunc(c.bench.BOM.Lines, func(l result.BOMLine) bool { return l.Code == code })
	})
	if len(unused) == 0 {
		return
	}
	severity := result.Note
	if fresh {
		severity = result.Warning
	}
	c.report(severity, "unused-quote", nil, "some prices or stock are of a part or specification that this bench does not order: %s", brief(unused))(
		"the folder keeps them; where a specification has changed, ask again")
}

// boardClocks finds boards that cannot follow the master clock, with which the probes' tones and the pulses are timed.
func (c *checker) boardClocks() {
	if clocked, _ := c.usage(parts.MasterClock); !clocked {
		return
	}
	for _, role := range []parts.Role{parts.Controller, parts.Lock} {
		board := c.catalogue.Part(role)
		product, _ := board.Listing(board.Number)
		if used, _ := c.usage(role); used && product.OwnClock {
			c.findings = append(c.findings, result.BrokenRule("board-clock", nil,
				fmt.Sprintf("the %s is a plain %s, which takes no external clock, so it would drift against the master clock", role, board.Number),
				fmt.Sprintf(`order the external-clock model, or convert yours as its maker describes; then state number = "%s external clock" under [part.%s]`, product.Number, role)))
		}
	}
}

// remarks passes on what vendors have said of their offers.
func (c *checker) remarks() {
	for i := range c.bench.BOM.Lines {
		if l := &c.bench.BOM.Lines[i]; l.Remark != "" {
			c.report(result.Warning, "vendor-remark", nil, "%s says of %s (%s): %s", cmp.Or(l.Vendor, "the vendor"), l.Name, l.Code, l.Remark)(
				"the predictions still assume the specification: if the part departs from it, state its figures in the parts file; " +
					"to drop the remark, hand in the quotation without it")
		}
	}
}
