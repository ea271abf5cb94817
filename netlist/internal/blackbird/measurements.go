package blackbird

import (
	"math"

	"benchgen/internal/input/xbb"
)

// selection is the value that is selected for each mode, or nil.
func (c *call) selection() []complex128 {
	if !c.has("select") {
		return nil
	}
	return c.list("select", len(c.Modes))
}

func (c *call) homodyne() { c.readAt(c.formula("phi")) }

func (c *call) homodyneP() { c.readAt(constant(math.Pi / 2)) }

func (c *call) readAt(angle xbb.Poly) {
	selection := c.selection()
	for i, mode := range c.Modes {
		var selected *float64
		if selection != nil {
			if imag(selection[i]) != 0 {
				c.fail("select a real value", "%s reads one quadrature, and select is complex", c.Name)
			}
			selected = new(real(selection[i]) / c.unit)
		}
		reading := c.read(c.release(mode), c.homodyneID(mode, ""), angle, selected)
		c.outcomes = append(c.outcomes, xbb.Outcome(reading.Scaled(complex(c.unit, 0))))
	}
}

// heterodyne reads x and p behind an even splitter. Those are the two parts of the amplitude alpha.
func (c *call) heterodyne() {
	selection := c.selection()
	for i, mode := range c.Modes {
		var selectedX, selectedP *float64
		if selection != nil {
			selectedX, selectedP = new(real(selection[i])), new(imag(selection[i]))
		}
		wire, other := c.release(mode), c.newWire()
		c.split(wire, other, constant(math.Pi/4), nil)
		x := c.read(wire, c.homodyneID(mode, "x"), nil, selectedX)
		p := c.read(other, c.homodyneID(mode, "p"), constant(math.Pi/2), selectedP)
		c.outcomes = append(c.outcomes, xbb.Outcome(x.Plus(p.Scaled(1i))))
	}
}

func (c *call) countPhotons() { c.countUpTo(math.MaxInt32, false) }

func (c *call) countClicks() { c.countUpTo(1, true) }

func (c *call) countUpTo(most int, click bool) {
	selection := c.selection()
	if selection != nil && c.has("dark_counts") {
		c.fail("leave them out, and state those of [part.counter] with --parts", "%s selects a count, so it has the dark counts of its part", c.Name)
	}
	for i, mode := range c.Modes {
		wire := c.release(mode)
		if selection == nil {
			c.counted = append(c.counted, counter{mode, wire, c.Line})
			c.outcomes = append(c.outcomes, xbb.Value{})
			continue
		}
		selected := xbb.Constant(selection[i])
		photons, whole := selected.Whole()
		if !whole || photons < 0 || photons > most {
			c.fail("select a whole number of photons, or of a threshold detector 0 or 1", "%s never reads %g", c.Name, real(selection[i]))
		}
		c.add(step{action: count, number: float64(photons), click: click}, wire)
		c.outcomes = append(c.outcomes, xbb.Outcome(selected))
	}
}

func (c *call) dump() {
	for _, mode := range c.Modes {
		c.drop(mode)
	}
}
