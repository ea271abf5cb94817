package blackbird

import (
	"math"
	"math/cmplx"
	"slices"
	"strings"

	"gonum.org/v1/gonum/mat"

	"benchgen/internal/limits"
	"benchgen/internal/numeric/symplectic"
	"benchgen/optics/mesh"
)

// gains are the least and the largest singular value.
func (c *call) gains(matrix [][]complex128) (least, most float64) {
	values, err := mesh.SingularValues(matrix)
	if err != nil {
		c.check(err)
		return 1, 1
	}
	return slices.Min(values), slices.Max(values)
}

func (c *call) interferometer() {
	u := c.square("U", len(c.Modes))
	scheme := mesh.Clements
	if strings.HasPrefix(c.values["mesh"].Text, "triangular") {
		scheme = mesh.Reck
	}
	least, most := c.gains(u)
	if c.mends(max(1-least, most-1), "unitary", "splitters and phases keep the number of photons; check its entries, or use PassiveChannel for a matrix with loss") {
		c.check(c.unitary(u, c.allWires(), scheme))
	}
}

func (c *call) passive() {
	t := c.square("T", len(c.Modes))
	_, most := c.gains(t)
	if !c.mends(most-1, "passive", "an amplifier adds noise; scale the matrix down, or write the amplifier as an S2gate") {
		return
	}
	t, err := mesh.NearestPassive(t)
	c.check(err)
	if err == nil {
		c.check(c.network(t, c.allWires(), mesh.Clements))
	}
}

func (c *call) gaussianTransform() {
	s, n := c.phaseSpace("S"), len(c.Modes)
	c.check(checkStretch(largest(s)))
	miss := departure(s, symplectic.Form(n))
	if !c.mends(miss, "symplectic", "no optics changes [x, p]; check its entries, and that it acts on x1..xn, p1..pn in that order") {
		return
	}
	// Rounded entries must not cost a squeezer.
	after, levels, before := blochMessiah(s)
	wires := c.allWires()
	leastLevel := 2 * float64(n) * miss
	if levels[0] <= leastLevel {
		var product [][]complex128
		for i := range n {
			product = append(product, make([]complex128, n))
			for j := range n {
				product[i][j] = complex(s.At(i, j), s.At(n+i, j))
			}
		}
		c.check(c.unitary(product, wires, mesh.Clements))
		return
	}
	if miss < rounding*largest(s)*largest(s) {
		c.transform(s)
		return
	}
	c.check(c.unitary(before, wires, mesh.Clements))
	for k, level := range levels {
		if level > leastLevel {
			c.squeeze(wires[k], level)
		}
	}
	c.check(c.unitary(after, wires, mesh.Clements))
}

func (c *call) gaussian() {
	const remedy = "give the covariance of x1..xn, p1..pn, in which the vacuum has hbar/2"
	n, v := len(c.Modes), c.phaseSpace("V")
	v.Scale(2/(c.unit*c.unit), v)
	var skew mat.Dense
	skew.Sub(v, v.T())
	if !c.mends(largest(&skew), "symmetric", remedy) {
		return
	}
	s, variances := williamson(v)
	if s == nil || !(slices.Min(variances) > 1-mostMiss) {
		c.fail(remedy, "the covariance of %s breaks the uncertainty relation", c.Name)
		return
	}
	shortfall := 1 - slices.Min(variances)
	c.mends(shortfall, "a state's", remedy)
	wires := c.allWires()
	for k, variance := range variances {
		// What lies no further above the vacuum than rounding puts others below it is pure.
		if variance-1 > max(2*shortfall, rounding*largest(v)*largest(v)) {
			c.heat(wires[k], (variance-1)/2)
		}
	}
	c.transform(s)
	means := c.list("r", 2*n)
	for k, wire := range wires {
		if imag(means[k]) != 0 || imag(means[n+k]) != 0 {
			c.fail("give the real means of x1..xn, p1..pn", "r of %s is complex", c.Name)
		}
		c.shift(wire, constant(1/c.unit).Scaled(means[k]+1i*means[n+k]))
	}
}

func (c *call) graph() {
	a := c.square("A", len(c.Modes))
	if c.number("make_traceless", 0) != 0 {
		var mean complex128
		for i := range a {
			mean += a[i][i] / complex(float64(len(a)), 0)
		}
		for i := range a {
			a[i][i] -= mean
		}
	}
	c.embed(a)
}

// bipartiteGraph takes the whole matrix, or the block that joins the two halves of the modes, which is how it is saved.
func (c *call) bipartiteGraph() {
	n, half := len(c.Modes), len(c.Modes)/2
	if 2*c.values["A"].Rows() != n {
		c.embed(c.square("A", n))
		return
	}
	a := make([][]complex128, n)
	for i := range a {
		a[i] = make([]complex128, n)
	}
	for i, row := range c.square("A", half) {
		for j, z := range row {
			a[i][half+j], a[half+j][i] = z, z
		}
	}
	c.embed(a)
}

func (c *call) embed(adjacency [][]complex128) {
	skew := 0.0
	for i, row := range adjacency {
		for j, z := range row {
			skew = math.Max(skew, cmplx.Abs(z-adjacency[j][i]))
		}
	}
	photons := c.within("mean_photon_per_mode", 1, 0, limits.Photons) * float64(len(adjacency))
	if !c.mends(skew, "symmetric", "squeezers make photons in pairs, so a graph's edges have no direction") {
		return
	}
	wires := c.allWires()
	if c.lastOn(wires) != nil {
		c.fail("put it first on its modes", "%s is defined only by the state that it makes of vacuum, and these modes hold light", c.Name)
	}
	s := embedding(adjacency, photons)
	if s == nil {
		c.fail("give it an edge", "the graph of %s is empty, so it can hold no photons", c.Name)
		return
	}
	c.transform(s)
}
