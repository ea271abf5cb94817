package blackbird

import (
	"cmp"
	"maps"
	"math"
	"slices"
	"strconv"

	"benchgen/internal/diag"
	"benchgen/internal/input/xbb"
	"benchgen/netlist/internal/circuit"
	"benchgen/netlist/results"
)

// register builds a program of type tdm, which states one time bin. Between two bins, the light of each mode moves to the mode below.
// A measured mode hands on only vacuum, so it is the first of a band.
type register struct {
	*recorder
	bins int
	// measured has each mode that the program acts on, and whether it measures it.
	measured map[int]bool
	// nets has the beam that each mode holds, or "" for vacuum.
	nets  map[int]string
	parts []circuit.Part
	// switched lists the lines of the splitters that close a loop.
	switched []int
}

var timedOperations = map[string]func(*register, *call){
	"Sgate": (*register).squeeze, "Squeezed": (*register).squeeze, "Coherent": (*register).coherent,
	"Rgate": (*register).rotate, "BSgate": (*register).mix, "LossChannel": (*register).lose,
	"MeasureHomodyne": (*register).measure, "MeasureX": (*register).measure, "MeasureP": (*register).measure,
}

const orUnroll = "write it as a circuit with time bins (docs/circuits.md), or unroll it in Python"

// timedParts returns the devices of a program of type tdm, and the parameters that it uses.
func (r *recorder) timedParts(file string, p *xbb.Program, opt Options) (parts []circuit.Part, used []string, err error) {
	if opt.Inputs != nil {
		return nil, nil, diag.New("a program of type tdm takes no input_modes").Fix(orUnroll)
	}
	t := &register{recorder: r, bins: p.Bins, measured: map[int]bool{}, nets: map[int]string{}}
	var calls []*call
	used, err = p.Run(opt.Parameters, func(op xbb.Operation) ([]xbb.Value, error) {
		c := t.survey(op)
		calls = append(calls, c)
		if len(calls) > mostSteps {
			return nil, errTooLarge()
		}
		return slices.Repeat([]xbb.Value{xbb.Outcome(xbb.Variable(0))}, len(op.Modes)), c.err
	})
	if err != nil {
		return nil, nil, err
	}
	modes := slices.Sorted(maps.Keys(t.measured))
	if len(modes) == 0 || !t.measured[modes[0]] {
		return nil, nil, diag.New("the lowest mode of this program is not measured, so its light never leaves the loops").Fix("measure it, or %s", orUnroll)
	}
	for i, mode := range modes[1:] {
		if !t.measured[mode] {
			t.nets[modes[i]] = heldNet(mode)
		}
	}
	for _, c := range calls {
		r.line = c.Line
		timedOperations[c.Name](t, c)
		if c.err != nil {
			return nil, nil, diag.Place(c.err, file, c.Line)
		}
	}
	for i, mode := range modes[1:] {
		if !t.measured[mode] {
			t.parts = append(t.parts, circuit.Part{Kind: "delay", Settings: map[string]any{"bins": mode - modes[i]},
				In: []string{cmp.Or(t.nets[mode], "vacuum")}, Out: []string{heldNet(mode)}})
		}
	}
	t.noteBands(modes)
	return t.parts, used, nil
}

// heldNet is the light that a mode held some bins ago.
func heldNet(mode int) string { return "held" + strconv.Itoa(mode) }

// survey binds an operation's arguments, and notes its modes.
func (t *register) survey(op xbb.Operation) *call {
	c := &call{recorder: t.recorder, Operation: op, values: map[string]xbb.Value{}}
	if timedOperations[op.Name] == nil {
		c.fail(orUnroll, "%s is not built in a program of type tdm", op.Name)
		return c
	}
	o := operations[op.Name]
	c.checkModes(max(1, o.modes))
	c.bind(o)
	if c.has("select") {
		c.fail(orUnroll, "select is not built in a program of type tdm")
	}
	for _, mode := range op.Modes {
		if t.measured[mode] {
			c.fail("use the last mode of its band, which holds that vacuum in the next bin", "mode %d has been measured in this time bin", mode)
		}
		t.measured[mode], t.highest = slices.Contains([]string{"MeasureHomodyne", "MeasureX", "MeasureP"}, op.Name), max(t.highest, mode)
	}
	return c
}

// byBin reads a number, or an array with one for each bin.
func (t *register) byBin(c *call, name string, usual float64) []float64 {
	if c.values[name].Kind != xbb.Array {
		return slices.Repeat([]float64{c.number(name, usual)}, t.bins)
	}
	var values []float64
	for _, z := range c.list(name, t.bins) {
		if imag(z) != 0 {
			c.fail("give real numbers", "%s of %s is complex", name, c.Name)
		}
		values = append(values, real(z))
	}
	return values
}

// steady makes an argument that is the same in every bin a number.
func (t *register) steady(c *call, name string) {
	if c.values[name].Kind != xbb.Array {
		return
	}
	values := t.byBin(c, name, 0)
	if slices.Min(values) != slices.Max(values) {
		c.fail(orUnroll, "%s of %s changes from bin to bin, and only angles are switched", name, c.Name)
	}
	c.values[name] = xbb.Outcome(constant(values[0]))
}

// angles writes offset + factor * value as a setting: one angle if it never changes.
func angles(values []float64, offset, factor float64) any {
	var list []any
	for _, value := range values {
		list = append(list, math.Remainder(offset+factor*value, 2*math.Pi))
	}
	if slices.Min(values) == slices.Max(values) {
		return list[0]
	}
	return list
}

// through adds a part that takes the light of some modes, and gives them that of its outputs.
func (t *register) through(kind string, settings map[string]any, in, out []int) *circuit.Part {
	p := circuit.Part{Line: t.line, Kind: kind, Settings: settings}
	for _, mode := range in {
		p.In = append(p.In, cmp.Or(t.nets[mode], "vacuum"))
	}
	for _, mode := range out {
		t.nets[mode] = "n" + strconv.Itoa(t.newWire()+1)
		p.Out = append(p.Out, t.nets[mode])
	}
	t.parts = append(t.parts, p)
	return &t.parts[len(t.parts)-1]
}

func (t *register) emit(c *call, kind string, settings map[string]any) {
	if t.nets[c.Modes[0]] != "" {
		c.fail("apply it to the last mode of a band, before anything else; or "+orUnroll, "in a program of type tdm %s is a source, and mode %d already holds light", c.Name, c.Modes[0])
	}
	t.through(kind, settings, nil, c.Modes)
}

func (t *register) squeeze(c *call) {
	t.steady(c, "r")
	r, axis := c.level("r"), 0.0
	if r < 0 {
		axis = math.Pi / 2
	}
	if r != 0 {
		t.emit(c, "squeezer", map[string]any{"squeezing_db": 20 / math.Ln10 * math.Abs(r), "phi": angles(t.byBin(c, "phi", 0), axis, 0.5)})
	}
}

func (t *register) coherent(c *call) {
	t.steady(c, "r")
	t.emit(c, "coherent", map[string]any{"alpha": c.number("r", 0)})
	t.turn(c.Modes[0], t.byBin(c, "phi", 0), 1)
}

func (t *register) turn(mode int, values []float64, sign float64) {
	if phi := angles(values, 0, sign); phi != 0.0 && t.nets[mode] != "" {
		t.through("phase", map[string]any{"phi": phi}, []int{mode}, []int{mode})
	}
}

func (t *register) rotate(c *call) { t.turn(c.Modes[0], t.byBin(c, "theta", 0), 1) }

func (t *register) lose(c *call) {
	t.steady(c, "T")
	if kept := c.within("T", 1, 0, 1); kept < 1 && t.nets[c.Modes[0]] != "" {
		t.through("loss", map[string]any{"loss": 1 - kept}, c.Modes, c.Modes)
	}
}

// mix opens a splitter within one band after the last bin, since it closes a loop, which has to empty.
func (t *register) mix(c *call) {
	theta, phi := t.byBin(c, "theta", math.Pi/4), t.byBin(c, "phi", 0)
	if t.nets[c.Modes[0]] == "" && t.nets[c.Modes[1]] == "" {
		return
	}
	if t.bandOf(c.Modes[0]) == t.bandOf(c.Modes[1]) {
		theta, t.switched = append(theta, make([]float64, t.highest+1)...), append(t.switched, c.Line)
	}
	t.turn(c.Modes[0], phi, 1)
	t.through("beamsplitter", map[string]any{"theta": angles(theta, 0, 1)}, c.Modes, c.Modes)
	t.turn(c.Modes[0], phi, -1)
}

// bandOf is the measured mode that a mode's light moves down to.
func (t *register) bandOf(mode int) int {
	for !t.measured[mode] {
		mode--
	}
	return mode
}

func (t *register) measure(c *call) {
	usual := 0.0
	if c.Name == "MeasureP" {
		usual = math.Pi / 2
	}
	theta := angles(t.byBin(c, "phi", usual), math.Pi/2, -1)
	t.through("homodyne", map[string]any{"theta": theta}, c.Modes, nil).ID = t.homodyneID(c.Modes[0], "")
}

func (t *register) noteBands(modes []int) {
	firsts := slices.DeleteFunc(slices.Clone(modes), func(mode int) bool { return !t.measured[mode] })
	t.note(results.Note, "program-bands", "if your program shifts otherwise, "+orUnroll,
		"the file does not say how its modes shift, so each moves down by one in every bin, to the measured %s; a reading here is the program's over %.4g",
		numbered("mode", firsts), t.unit)
	if t.switched != nil {
		t.note(results.Note, "program-loops", "", "each splitter %s closes a loop, so it is a variable one, which opens from bin %d on; every shot starts with empty loops",
			onLines(t.switched), t.bins)
	}
}
