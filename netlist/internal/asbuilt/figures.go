package asbuilt

import (
	"cmp"
	"math"
	"strings"

	"benchgen/components"
	"benchgen/internal/hardware/drive"
	"benchgen/internal/hardware/parts"
	"benchgen/netlist"
	"benchgen/netlist/results"
)

// typed is the source of a figure that no sweep gave.
const typed = "calibration.toml"

func (b *Bench) add(f figure) {
	b.figures, b.measured[[2]string{f.device.ID, f.name}] = append(b.figures, f), true
}

func (b *Bench) has(dev *device, name string) bool { return b.measured[[2]string{dev.ID, name}] }

// inParts reports whether the design already has the lab's own figure for one device.
func (b *Bench) inParts(dev *device, key parts.Key) bool {
	if b.Hardware == nil || b.Hardware.Catalogue.Ideal() {
		return false
	}
	_, stated := b.Hardware.Catalogue.MeasuredOn(dev.ID)[key]
	return stated
}

// knownWhole reports whether a device's efficiency is measured as a whole, which holds the losses of all its parts.
func (b *Bench) knownWhole(dev *device) bool {
	return b.has(dev, drive.Efficiency) || b.inParts(dev, parts.Efficiency)
}

// withinWhole is knownWhole for a measurement of one of a homodyne's losses, and says that this is left out.
func (b *Bench) withinWhole(dev *device, name string) bool {
	whole := b.knownWhole(dev) || b.Hardware != nil && !b.Hardware.Catalogue.Ideal() && b.Hardware.Catalogue.Part(parts.Homodyne).Has(parts.Efficiency)
	if whole {
		b.find(results.Note, "as-built-included", dev.ID, "the "+name+" is not counted again, as the efficiency of the whole detector is given", "")
	}
	return whole
}

// readFigures takes in the figures that were typed in; efficiencies first, as they hold others.
func (b *Bench) readFigures() {
	for _, wholes := range []bool{true, false} {
		for _, f := range b.Calibration.Figures {
			if (f.Name == drive.Efficiency) == wholes {
				b.readFigure(f)
			}
		}
	}
}

func (b *Bench) readFigure(f drive.Figure) {
	dev := cmp.Or(b.byID[f.Device], b.byID[strings.ToUpper(f.Device)])
	switch {
	case f.Design != "" && f.Design != b.Netlist.Design:
		b.find(results.Warning, "as-built-stale", f.Device, "a figure is stale and left out, as it was taken on another design",
			"measure again; or, if the id still names the same device, delete the figure's design")
		return
	case dev == nil || !takes(dev, f.Name):
		b.find(results.Warning, "as-built-device", f.Device, "the "+f.Name+" is left out, as the bench has no such device that takes one",
			"correct the id; a visibility is a homodyne's and a ratio a fixed splitter's, and a squeezer's or counter's efficiency comes from its sweep")
		return
	}
	const least = 1e-9
	drawn := func(deviation func() float64) float64 { return max(least, min(1, f.Value+f.Error*deviation())) }
	own := figure{device: dev, name: f.Name, value: f.Value, source: marked(typed, f.Status)}
	switch f.Name {
	case drive.Efficiency:
		own.designed = &dev.Efficiency
		own.apply = func(d *draft, deviation func() float64) { d.scaleEfficiency(dev, drawn(deviation)/dev.Efficiency) }
	case drive.Visibility:
		if b.withinWhole(dev, f.Name) {
			return
		} else if b.Hardware == nil {
			b.find(results.Warning, "as-built-parts", dev.ID, "the visibility is left out, as the design's own is not known", "restore the folder's spec.toml and parts.toml")
			return
		}
		designed := 1.0
		if c := b.Hardware.Catalogue; !c.Ideal() {
			designed = c.Part(parts.Homodyne).Value(parts.Visibility)
		}
		own.designed = &designed
		own.apply = func(d *draft, deviation func() float64) { d.scaleEfficiency(dev, square(drawn(deviation)/designed)) }
	case drive.Ratio:
		own.designed = new(ratioOf(dev.Component))
		own.apply = func(d *draft, deviation func() float64) { d.setRatio(dev, drawn(deviation)) }
	case drive.Jitter:
		own.designed = &b.Netlist.Electronics.PhaseJitter
		own.apply = func(d *draft, deviation func() float64) { d.Netlist.Electronics.PhaseJitter = drawn(deviation) }
	}
	b.add(own)
}

func takes(dev *device, name string) bool {
	switch name {
	case drive.Visibility:
		return dev.Kind.Is(components.ReadsQuadrature)
	case drive.Ratio:
		return dev.Kind.Is(components.FixedRatio)
	case drive.Efficiency:
		effect := dev.Kind.Effect()
		return !dev.Kind.Is(components.EmitsSqueezed) && !dev.Kind.Is(components.CountsPhotons) && effect != components.Absorbs && effect != components.EmitsVacuum
	}
	return true
}

func square(x float64) float64 { return x * x }

func ratioOf(c *netlist.Component) float64 { return square(math.Sin(c.Theta + c.ThetaError)) }

func (d *draft) setRatio(dev *device, ratio float64) {
	d.change(dev, func(c *netlist.Component) {
		sin, cos := math.Sincos(c.Theta)
		built := math.Atan2(math.Copysign(math.Sqrt(ratio), sin), math.Copysign(math.Sqrt(1-ratio), cos))
		if dev.inSource() {
			c.Theta = built
		} else { // the controller still counts on Theta
			c.ThetaError = math.Remainder(built-c.Theta, 2*math.Pi)
		}
	})
}
