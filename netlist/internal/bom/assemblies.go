package bom

import (
	"fmt"
	"math"

	"benchgen/components"
	"benchgen/internal/ancilla/inline"
	"benchgen/internal/hardware/parts"
	"benchgen/internal/input/units"
	"benchgen/internal/result"
	"benchgen/netlist"
)

// addComponents breaks each physical component down into its parts.
func (t *tally) addComponents() {
	all := inline.Flatten(t.bench.Netlist, t.bench.Unrolled).Components
	for i := range all {
		c := &all[i]
		t.used[parts.RoleOf(c.Kind)] = true
		t.addAssembly(c)
	}
	t.addLocks()
}

// addAssembly counts the parts that the table of kinds lists, and those that depend on c's settings.
func (t *tally) addAssembly(c *netlist.Component) {
	info := c.Kind.Info()
	for role, count := range info.Assembly {
		t.add(c.ID, float64(count), parts.Role(role))
	}
	if info.Feed == string(result.BeamPump) {
		t.addPumps(c)
	}
	switch {
	case c.Kind == components.Delay:
		t.addDelay(c)
	case info.Effect == components.EmitsVacuum:
		t.add(c.ID, 1, openPort)
	case info.Effect == components.EmitsState:
		t.addRated(c.ID, 1, item{parts.Ancilla, specification(c)})
	case info.Effect == components.Mixes && len(info.Drivable) == 0:
		t.addRated(c.ID, 1, item{parts.RoleOf(c.Kind), t.splitterRating(c)})
	case info.Effect == components.Mixes: // one channel drives both arms, in opposite senses
		t.addSetting(c, "theta")
	case info.Effect == components.Rotates:
		t.addSetting(c, "phi")
	case info.Effect == components.Displaces:
		t.addDisplacement(c)
	case info.Effect == components.ReadsQuadrature:
		t.addHomodyne(c)
	case info.Effect == components.CountsPhotons:
		t.addChannel(result.Channel{Kind: result.HeraldChannel, Component: c.ID, Signal: "counts"})
	}
}

// specification tells custom sources apart, and says what to make.
func specification(c *netlist.Component) string {
	const longest = 200
	modes, polynomial := c.StateModes(), c.Terms.Text(6)
	if !result.MadeForGate(c) {
		return fmt.Sprintf("%d-mode state; %s", modes, result.Origin(c))
	}
	if len(polynomial) > longest {
		polynomial = fmt.Sprintf("the %d terms given for %s under Ancillas", len(c.Terms), c.ID)
	}
	return fmt.Sprintf("%d-mode state, f = %s; nullifier variance %.4g, x variance %.4g; %s",
		modes, polynomial, c.NullifierVariance, c.XVariance, result.Origin(c))
}

// ratioTolerance is how far a splitter's reflectance may lie from that by which it is sold.
const ratioTolerance = 0.05 + 1e-9

// stockRating is that of the splitter which the lab's part number, stock and ratio describe.
func (t *tally) stockRating() string {
	if own := t.catalogue.RatioOf(parts.Beamsplitter); math.Abs(own-parts.EvenRatio) > ratioTolerance {
		return ratio(math.Asin(math.Sqrt(own)))
	}
	return ratio(math.Pi / 4)
}

// splitterRating keeps a splitter on its line when its measured ratio differs a little.
func (t *tally) splitterRating(c *netlist.Component) string {
	const same = 1e-9
	theta := c.Theta + c.ThetaError
	off := math.Abs(math.Pow(math.Sin(theta), 2) - t.catalogue.RatioOf(parts.Beamsplitter))
	if _, measured := t.catalogue.MeasuredRatio(c); off < same || measured && c.Role == netlist.RoleTap && off <= ratioTolerance {
		return t.stockRating()
	}
	return ratio(c.Theta)
}

// ratio gives a splitter's reflectance and transmittance in per cent, the smaller to three digits.
func ratio(theta float64) string {
	r := 100 * math.Pow(math.Sin(theta), 2)
	smaller := units.Significant(math.Round(1e4*min(r, 100-r))/1e4, 3)
	if r > 50 {
		r = 100 - smaller
	} else {
		r = smaller
	}
	return fmt.Sprintf("R:T = %.6g:%.6g", r, 100-r)
}

// addPumps gives each port of a source its pump, whose phase sets the angle of the state.
func (t *tally) addPumps(c *netlist.Component) {
	for range c.Out {
		t.pumpsMW = append(t.pumpsMW, t.bench.Hardware.PumpNeedMW(c, inline.Owner(c) != ""))
	}
}

// addDisplacement gives a modulated beam to each quadrature that is ever displaced.
func (t *tally) addDisplacement(c *netlist.Component) {
	for _, axis := range parts.DisplacedAxes(c) {
		power := t.figure(parts.Displacement, parts.Power)
		t.light.DisplacementMW += power
		t.feedMW += power / t.catalogue.DisplacementPasses(c)
		if len(c.Driven) == 0 {
			t.addLevel(c, axis)
			continue
		}
		t.addFeedModulator(c, parts.AmplitudeModulator, axis)
		t.addNullBias(c, axis)
	}
}

// addHomodyne leaves a fixed angle to the lock's set point; one that changes needs a modulator.
func (t *tally) addHomodyne(c *netlist.Component) {
	diodes := t.catalogue.Part(parts.Photodiode).ValueOr(parts.Diodes, 1)
	t.add(c.ID, 2/diodes, parts.Photodiode, parts.Post)
	t.used[parts.DetectorAmplifier] = true // its clearance counts even where it is built in
	if diodes == 1 {
		t.add(c.ID, 1, parts.DetectorAmplifier)
	}
	t.add(c.ID, 1, parts.Filter)
	t.addChannel(result.Channel{Kind: result.ADC, Component: c.ID, Signal: "outcome"})

	power := t.figure(parts.Homodyne, parts.Power)
	t.light.LocalOscillatorMW += power
	if len(c.Driven) > 0 {
		power /= t.addFeedModulator(c, parts.FeedModulator, "theta")
	}
	t.feedMW += power
}

// addFeedModulator drives a modulator, which the layout places. It returns the share of its beam that the modulator passes.
func (t *tally) addFeedModulator(c *netlist.Component, modulator parts.Role, parameter string) float64 {
	t.add(c.ID, 1, parts.FeedDriver)
	t.addSetting(c, parameter)
	return t.figure(modulator, parts.Efficiency)
}
