package blackbird

import (
	"fmt"
	"math"
	"math/cmplx"
	"slices"
	"strconv"

	"gonum.org/v1/gonum/mat"

	"benchgen/internal/input/xbb"
	"benchgen/internal/limits"
)

// A beam here is x + ip with [x, p] = i, so it is sqrt(2) times the amplitude alpha, whatever the program's hbar.

func (c *call) displace() { c.displaceBy("r", "phi") }

func (c *call) displaceBy(size, phase string) {
	c.shift(c.wire(), c.amplitude(size).Scaled(cmplx.Rect(math.Sqrt2, c.number(phase, 0))))
}

func (c *call) shiftX() { c.shift(c.wire(), c.formula("x").Scaled(complex(1/c.unit, 0))) }

func (c *call) shiftP() { c.shift(c.wire(), c.formula("p").Scaled(complex(0, 1/c.unit))) }

func (c *call) rotate() { c.turn(c.wire(), c.formula("theta")) }

// fourier is saved with its angle.
func (c *call) fourier() { c.turn(c.wire(), constant(c.number("theta", math.Pi/2))) }

// transform records a symplectic matrix, unless it does nothing.
func (c *call) transform(m *mat.Dense) {
	wires := c.allWires()
	c.check(checkStretch(largest(m)))
	if !mat.EqualApprox(m, identity(2*len(wires)), rounding) {
		c.add(step{action: transform, matrix: m}, wires...)
	}
}

func (c *call) squeezeOne() { c.transform(squeezing(c.level("r"), c.number("phi", 0))) }

func (c *call) squeezeTwo() { c.transform(pairing(c.level("r"), c.number("phi", 0))) }

func (c *call) shear() { c.transform(mat.NewDense(2, 2, []float64{1, 0, c.number("s", 0), 1})) }

func (c *call) controlledX() {
	m, s := identity(4), c.number("s", 1)
	m.Set(1, 0, s)
	m.Set(2, 3, -s)
	c.transform(m)
}

func (c *call) controlledZ() {
	m, s := identity(4), c.number("s", 1)
	m.Set(2, 1, s)
	m.Set(3, 0, s)
	c.transform(m)
}

// displacedSqueezed also takes the earlier arguments (alpha, r, phi), which a complex alpha gives away.
func (c *call) displacedSqueezed() {
	level, phase := "r_s", "phi_s"
	if !c.amplitude("r_d").IsReal() && len(c.Keywords) == 0 && !c.has("phi_s") {
		c.values["r"], c.values["phi"] = c.values["phi_d"], c.values["r_s"]
		level, phase = "r", "phi"
		delete(c.values, "phi_d")
	}
	c.transform(squeezing(c.level(level), c.number(phase, 0)))
	c.displaceBy("r_d", "phi_d")
}

func (c *call) heat(wire int, photons float64) {
	if photons > 0 {
		c.add(step{action: heat, number: photons}, wire)
	}
}

func (c *call) thermal() { c.heat(c.wire(), c.within("n", 0, 0, limits.Photons)) }

// fock counts the photons of one half of an entangled pair. The other half has as many.
func (c *call) fock() {
	const weakest, strongest = 1e-3, 1
	photons, whole := constant(c.number("n", 0)).Whole()
	switch {
	case !whole || photons < 0:
		c.fail("give a whole number of photons", "n of Fock is %g", c.number("n", 0))
	case photons == 0:
	case !(c.pairLevel >= weakest && c.pairLevel <= strongest):
		c.fail(fmt.Sprintf("give an r from %g to %d", weakest, strongest), "%s is %g", pairParameter, c.pairLevel)
	default:
		twin := c.newWire()
		c.add(step{action: transform, matrix: pairing(c.pairLevel, 0)}, c.wire(), twin)
		c.add(step{action: count, number: float64(photons)}, twin)
		c.fockLines = append(c.fockLines, c.Line)
	}
}

// squeezeByMeasurement takes the lab's squeezer for its helper, unless a level is stated that one could have.
// Strawberry Fields saves its default, of 87 dB, with every such gate.
func (c *call) squeezeByMeasurement() {
	const leastEfficiency = 1e-6
	r, axis := c.level("r"), c.number("phi", 0)/2
	if r < 0 {
		axis += math.Pi / 2
	}
	wire, helper := c.wire(), c.newWire()
	if level := c.number("r_anc", math.Inf(1)); math.Exp(level) > mostStretch {
		c.add(step{action: sharpen}, helper)
	} else {
		c.squeeze(helper, c.level("r_anc"))
	}
	c.turn(wire, constant(-axis))
	c.tap(wire, helper, math.Abs(r), c.within("eta_anc", 1, leastEfficiency, 1))
	c.turn(wire, constant(axis))
}

func (c *call) splitter() {
	theta := constant(math.Pi / 4)
	if c.has("theta") {
		theta = c.formula("theta")
	}
	wires := c.allWires()
	c.split(wires[0], wires[1], theta, c.formula("phi"))
}

// interfere is a Mach-Zehnder of two even, symmetric splitters with these phases in its arms. It is built as one splitter.
func (c *call) interfere(a, b int, first, second xbb.Poly) {
	mean := first.Plus(second).Scaled(0.5).Plus(constant(math.Pi / 2))
	c.turn(b, constant(math.Pi))
	c.split(a, b, constant(math.Pi/2).Plus(first.Scaled(-0.5)).Plus(second.Scaled(0.5)), nil)
	c.turn(a, mean)
	c.turn(b, mean)
}

func (c *call) machZehnder() {
	wires := c.allWires()
	c.turn(wires[0], c.formula("phi_ex"))
	c.interfere(wires[0], wires[1], c.formula("phi_in"), nil)
}

func (c *call) symmetricMachZehnder() {
	wires, quarter := c.allWires(), constant(-math.Pi/2)
	c.interfere(wires[0], wires[1], c.formula("phi_in").Plus(quarter), c.formula("phi_ex").Plus(quarter))
}

// bend records a gate exp(i strength operator). One that directly follows another on the same wires joins its sequence,
// so that they merge if they commute, and the squeeze that they leave is undone once.
func (c *call) bend(strength float64, operator string) {
	wires := c.allWires()
	if strength == 0 {
		return
	}
	hamiltonian := strconv.FormatFloat(strength, 'g', -1, 64) + "*" + operator
	if last := c.lastOn(wires); last != nil && last.action == bend && slices.Equal(last.wires, wires) {
		last.hamiltonian += "; " + hamiltonian
		c.effort += len(last.hamiltonian) / len(hamiltonian)
		return
	}
	c.add(step{action: bend, hamiltonian: hamiltonian}, wires...)
}

// cubic is exp(i gamma x^3 / (3 hbar)) in the program's x.
func (c *call) cubic() { c.bend(c.number("gamma", 0)*c.unit/3, "x^3") }

func (c *call) kerr() { c.bend(c.number("kappa", 0), "n^2") }

func (c *call) crossKerr() { c.bend(c.number("kappa", 0), "n1*n2") }

func (c *call) loss() { c.lose(c.wire(), c.within("T", 1, 0, 1)) }

func (c *call) thermalLoss() {
	kept, photons := c.within("T", 1, 0, 1), c.within("nbar", 0, 0, limits.Photons)
	if photons == 0 || kept == 1 {
		c.loss()
		return
	}
	wire, bath := c.wire(), c.newWire()
	c.heat(bath, photons)
	c.split(wire, bath, constant(math.Acos(math.Sqrt(kept))), nil)
	c.add(step{action: discard}, bath)
}
