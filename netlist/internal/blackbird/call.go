package blackbird

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/mat"

	"benchgen/internal/diag"
	"benchgen/internal/input/textio"
	"benchgen/internal/input/xbb"
	"benchgen/internal/limits"
	"benchgen/internal/words"
	"benchgen/netlist/results"
)

// call is one operation being recorded. After its first error its arguments read as harmless values.
type call struct {
	*recorder
	xbb.Operation
	values   map[string]xbb.Value
	outcomes []xbb.Value
	err      error
}

func (c *call) fail(remedy, cause string, args ...any) {
	c.check(diag.New(cause, args...).Fix("%s", remedy))
}

func (c *call) check(err error) {
	if c.err == nil {
		c.err = err
	}
}

// bind gives the arguments their names.
func (c *call) bind(o operation) {
	names := strings.Fields(o.arguments)
	remedy := "it takes " + cmp.Or(strings.Join(names, ", "), "none")
	if len(c.Arguments) > len(names) {
		c.fail(remedy+"; write decimals with a point", "%s has %s", c.Name, words.Counted(len(c.Arguments), "argument"))
		return
	}
	for i, v := range c.Arguments {
		c.values[names[i]] = v
	}
	for _, key := range slices.Sorted(maps.Keys(c.Keywords)) {
		name := cmp.Or(o.aliases[key], key)
		if _, repeated := c.values[name]; repeated {
			c.fail("leave one out", "%s is given its %s twice", c.Name, name)
		}
		if !slices.Contains(names, name) {
			c.fail(remedy, "%s has no argument %s", c.Name, textio.Quote(key))
		}
		c.values[name] = c.Keywords[key]
	}
	for _, name := range names[:o.needed] {
		if !c.has(name) {
			c.fail(remedy, "%s lacks its argument %s", c.Name, name)
		}
	}
}

func (c *call) has(name string) bool { return c.values[name].Kind != xbb.None }

// amplitude reads a complex number, which may follow outcomes. An absent one is 0.
func (c *call) amplitude(name string) xbb.Poly {
	v := c.values[name]
	if v.Kind == xbb.None {
		return nil
	}
	if len(v.Cells) != 1 {
		c.fail("give one number", "%s of %s is no number", name, c.Name)
		return nil
	}
	return v.Cells[0]
}

// formula reads a real number, which may follow outcomes.
func (c *call) formula(name string) xbb.Poly {
	p := c.amplitude(name)
	if !p.IsReal() {
		c.fail("give a real number; of a heterodyne's outcome, take re() or im()", "%s of %s is complex", name, c.Name)
	}
	return p.Real()
}

func (c *call) checkFixed(name string, p xbb.Poly) {
	if p.Degree() > 0 {
		c.fail("feed forward to a displacement, a phase, a splitter or a homodyne's angle",
			"%s of %s follows an outcome, and no modulator changes that between two pulses", name, c.Name)
	}
}

// number reads a real number that follows no outcome.
func (c *call) number(name string, usual float64) float64 {
	if !c.has(name) {
		return usual
	}
	p := c.formula(name)
	c.checkFixed(name, p)
	return real(p.Offset())
}

func (c *call) within(name string, usual, least, most float64) float64 {
	x := c.number(name, usual)
	if x < least || x > most {
		c.fail(fmt.Sprintf("give a value from %g to %g", least, most), "%s of %s is %g", name, c.Name, x)
		return least
	}
	return x
}

// level reads a squeezing parameter.
func (c *call) level(name string) float64 {
	r := c.number(name, 0)
	if err := checkStretch(math.Exp(math.Abs(r))); err != nil {
		c.check(err)
		return 0
	}
	return r
}

// list reads a number for each of some things.
func (c *call) list(name string, length int) []complex128 {
	numbers := make([]complex128, length)
	cells := c.values[name].Cells
	if c.has(name) && len(cells) != length {
		c.fail("correct it, or the list of modes", "%s of %s has %s, and needs %d", name, c.Name, words.Counted(len(cells), "value"), length)
		return numbers
	}
	for i, cell := range cells {
		c.checkFixed(name, cell)
		numbers[i] = cell.Offset()
	}
	return numbers
}

// square reads a matrix of this many rows and columns.
func (c *call) square(name string, size int) [][]complex128 {
	const largestEntry = mostStretch * mostStretch
	if v := c.values[name]; v.Rows() != size || v.Columns != size {
		c.fail("correct it, or the list of modes", "on %s %s needs a matrix of %d by %d, and this is %d by %d",
			words.Counted(len(c.Modes), "mode"), c.Name, size, size, v.Rows(), v.Columns)
	}
	if slices.ContainsFunc(c.values[name].Cells, func(cell xbb.Poly) bool { return cell.Size() > largestEntry }) {
		c.fail("check its scale", "the matrix of %s has an entry above %g", c.Name, largestEntry)
	}
	c.effort += size * size
	return slices.Collect(slices.Chunk(c.list(name, size*size), size))
}

// phaseSpace reads a real matrix on the x and p of the modes.
func (c *call) phaseSpace(name string) *mat.Dense {
	size := 2 * len(c.Modes)
	m := mat.NewDense(size, size, nil)
	for i, row := range c.square(name, size) {
		for j, z := range row {
			if imag(z) != 0 {
				c.fail("give the real matrix on x1..xn, p1..pn", "the matrix of %s is complex", c.Name)
			}
			m.Set(i, j, real(z))
		}
	}
	return m
}

// mostMiss is what rounding to four decimals may do to a property of a matrix.
const mostMiss = 1e-3

// mends accepts a matrix that misses a property by no more than that, and says so unless it is far nearer.
func (c *call) mends(miss float64, property, remedy string) bool {
	const silent = 1e-6
	switch {
	case c.err != nil:
	case !(miss <= mostMiss):
		c.fail(remedy, "the matrix of %s is not %s: it misses by %.2g", c.Name, property, miss)
	case miss > silent:
		c.findings = append(c.findings, results.Finding{Severity: results.Warning, Rule: "program-rounded", Remedy: "give its entries more digits",
			Message: fmt.Sprintf("the matrix of %s on line %d misses being %s by %.2g, so one near it is built", c.Name, c.Line, property, miss)})
	}
	return c.err == nil
}

// wire is that of the operation's first mode, and allWires those of all.
func (c *call) wire() int { return c.wireOf(c.Modes[0]) }

func (c *call) allWires() (wires []int) {
	for _, mode := range c.Modes {
		wires = append(wires, c.wireOf(mode))
	}
	return wires
}

// checkModes takes any number for 0.
func (c *call) checkModes(count int) {
	if count > 0 && len(c.Modes) != count {
		c.fail("list that many after the bar; a loop repeats it for several", "%s acts on %s, and is given %d", c.Name, words.Counted(count, "mode"), len(c.Modes))
	}
}

// run records an operation.
func (c *call) run() {
	o, known := operations[c.Name]
	switch {
	case !known:
		c.check(refusal(c.Name, operationNames()))
	case len(c.Modes) > limits.Modes:
		c.fail("use fewer", "%s acts on %d modes, and the limit is %d", c.Name, len(c.Modes), limits.Modes)
	default:
		c.checkModes(o.modes)
		c.bind(o)
	}
	if c.err == nil && o.prepares {
		c.renew()
	}
	if c.err == nil {
		o.record(c)
	}
}

// renew gives the modes vacuum. What they held is thrown away.
func (c *call) renew() {
	for _, mode := range c.Modes {
		if wire, held := c.held[mode]; held && slices.Contains(c.untouched, wire) {
			c.fail("take this line out, or leave the mode out of input_modes", "mode %d is an input, and %s would replace its light", mode, c.Name)
		}
		c.drop(mode)
		c.wireOf(mode)
	}
}
