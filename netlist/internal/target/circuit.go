package target

import (
	"math"
	"math/cmplx"
	"slices"
	"strconv"
	"strings"

	"benchgen/components"
	"benchgen/optics/gate"
	"benchgen/optics/poly"
)

// Circuit is the lab's own, without loss, paths or a controller.
type Circuit struct {
	Inputs  int `toml:"inputs"`
	Outputs int `toml:"outputs"`
	// Outcomes are the homodynes that the settings' terms are powers of.
	Outcomes []string `toml:"outcomes,omitempty"`
	Steps    []Step   `toml:"step,omitempty"` // in the light's order
	Figures  []Figure `toml:"figure,omitempty"`
}

// Step is one component of a circuit. It has a setting for each parameter of its kind.
type Step struct {
	ID       string          `toml:"id"`
	Kind     components.Kind `toml:"kind"`
	In       []string        `toml:"in,omitempty"`
	Out      []string        `toml:"out,omitempty"`
	Mode     int             `toml:"mode,omitzero"`
	Settings []Setting       `toml:"settings,omitempty,inline"`
	Window   float64         `toml:"window,omitzero"`
	// Gate, if set, is all that the step does. Its modes are the ports.
	Gate *gate.Sequence `toml:"gate,omitempty"`
}

// Setting is Value plus a polynomial in the outcomes.
type Setting struct {
	Value float64   `toml:"value"`
	Terms poly.Poly `toml:"terms,omitempty,inline"`
}

// Figure is a nullifier, which has one sum of the outputs' quadratures and of readings, or an entanglement criterion, which has two.
type Figure struct {
	Name     string      `toml:"name"`
	Formulas []string    `toml:"formulas"`
	Weights  [][]float64 `toml:"weights"`            // of x1..xn, p1..pn, and then the readings
	Readings []string    `toml:"readings,omitempty"` // the ids of homodynes; a criterion has none
}

// Names are those of a figure's weights, as formulas write them.
func (f Figure) Names(outputs int) (names []string) {
	for _, quadrature := range []string{"x", "p"} {
		for mode := range outputs {
			names = append(names, quadrature+strconv.Itoa(mode+1))
		}
	}
	for _, id := range f.Readings {
		names = append(names, ReadingName(id))
	}
	return names
}

// ReadingName is a homodyne's id, or for its use in a time bin, such as HD1@3, HD1[3].
func ReadingName(id string) string {
	if device, tick, timed := strings.Cut(id, "@"); timed {
		return device + "[" + tick + "]"
	}
	return id
}

// Readings lists the ids of the homodynes.
func (c *Circuit) Readings() (ids []string) {
	for _, s := range c.Steps {
		if s.Kind.Is(components.ReadsQuadrature) {
			ids = append(ids, s.ID)
		}
	}
	return ids
}

// MostShared is the most modes that a criterion's cuts are searched over.
const MostShared = 16

// Shared lists what each mode adds to the commutator of a criterion's sums, where that is anything.
func (f Figure) Shared() (commutators []float64) {
	u, v, modes := f.Weights[0], f.Weights[1], len(f.Weights[0])/2
	for k := range modes {
		if c := u[k]*v[modes+k] - u[modes+k]*v[k]; c != 0 {
			commutators = append(commutators, c)
		}
	}
	return commutators
}

// SeparableBound is the least sum of the two variances in a state that is separable across some cut of the shared modes
// (van Loock and Furusawa; for two modes, Duan and Simon). It is 0 where there is no cut.
func (f Figure) SeparableBound() float64 {
	const rounding = 1e-12
	shared := f.Shared()
	if len(shared) < 2 {
		return 0
	}
	least := math.Inf(1)
	for cut := 1; cut < 1<<(len(shared)-1); cut++ {
		var sides [2]float64
		for k, c := range shared {
			sides[cut>>k&1] += c
		}
		least = min(least, math.Abs(sides[0])+math.Abs(sides[1]))
	}
	if least < rounding*math.Abs(shared[0]) {
		return 0
	}
	return least
}

// Run carries the points that the sources emit, by id, to the outputs and the homodynes.
func (c *Circuit) Run(emitted map[string][]complex128) (outputs []complex128, readings map[string]float64) {
	outputs, readings = make([]complex128, c.Outputs), map[string]float64{}
	field := map[string]complex128{}
	for _, s := range c.Steps {
		if s.Gate != nil {
			s.passGate(field)
			continue
		}
		var in [2]complex128
		var values [2]float64
		for port, net := range s.In {
			in[port] = field[net]
		}
		for k, setting := range s.Settings {
			values[k] = c.valueOf(setting, readings)
		}
		turn, out := cmplx.Rect(1, values[0]), in[:]
		cos, sin := complex(real(turn), 0), complex(imag(turn), 0)
		switch s.Kind.Effect() {
		case components.Mixes:
			out = []complex128{cos*in[0] - sin*in[1], sin*in[0] + cos*in[1]}
		case components.Rotates:
			out[0] *= turn
		case components.Displaces:
			out[0] += complex(values[0], values[1])
		case components.ReadsQuadrature:
			readings[s.ID] = imag(in[0] * turn)
		case components.Delivers:
			outputs[s.Mode-1] = in[0]
		}
		if len(s.In) == 0 {
			out = emitted[s.ID]
		}
		for port := range min(len(s.Out), len(out)) {
			field[s.Out[port]] = out[port]
		}
	}
	return outputs, readings
}

// passGate carries the points on a gate's nets through it.
func (s Step) passGate(field map[string]complex128) {
	beams := make([]complex128, len(s.In))
	for port, net := range s.In {
		beams[port] = field[net]
	}
	sequenceMap(s.Gate)(beams, beams)
	for port, net := range s.Out {
		field[net] = beams[port]
	}
}

// gateAlike reports whether two steps have no gate, or the same.
func (s Step) gateAlike(other Step) bool {
	const point, same = 0.4 + 0.3i, 1e-9
	if s.Gate == nil || other.Gate == nil {
		return s.Gate == other.Gate
	}
	own, others := map[string]complex128{}, map[string]complex128{}
	for port, net := range s.In {
		own[net] = cmplx.Pow(point, complex(1/float64(port+1), 0))
		others[net] = own[net]
	}
	s.passGate(own)
	other.passGate(others)
	return !slices.ContainsFunc(s.Out, func(net string) bool { return cmplx.Abs(own[net]-others[net]) > same*(1+cmplx.Abs(own[net])) })
}

func (c *Circuit) valueOf(s Setting, readings map[string]float64) float64 {
	value := s.Value
	for _, term := range s.Terms {
		product := term.Coeff
		for k, power := range term.Powers {
			product *= math.Pow(readings[c.Outcomes[k]], float64(power))
		}
		value += product
	}
	return value
}

// Alike reports whether two circuits differ by no more than two machines' arithmetic.
func (c *Circuit) Alike(other *Circuit) bool {
	near := func(a, b float64) bool { return math.Abs(a-b) <= 1e-9*max(1, math.Abs(b)) }
	sameSetting := func(a, b Setting) bool {
		return near(a.Value, b.Value) && slices.EqualFunc(a.Terms, b.Terms, func(s, t poly.Term) bool { return near(s.Coeff, t.Coeff) && slices.Equal(s.Powers, t.Powers) })
	}
	sameStep := func(a, b Step) bool {
		return a.ID == b.ID && a.Kind == b.Kind && a.Mode == b.Mode && slices.Equal(a.In, b.In) && slices.Equal(a.Out, b.Out) &&
			near(a.Window, b.Window) && slices.EqualFunc(a.Settings, b.Settings, sameSetting) && a.gateAlike(b)
	}
	sameFigure := func(a, b Figure) bool {
		return a.Name == b.Name && slices.Equal(a.Readings, b.Readings) && slices.EqualFunc(slices.Concat(a.Weights...), slices.Concat(b.Weights...), near)
	}
	return slices.Equal(c.Outcomes, other.Outcomes) && slices.EqualFunc(c.Steps, other.Steps, sameStep) && slices.EqualFunc(c.Figures, other.Figures, sameFigure)
}

func (c *Circuit) whole() bool {
	misshapenSetting := func(s Setting) bool {
		return slices.ContainsFunc(s.Terms, func(t poly.Term) bool { return len(t.Powers) != len(c.Outcomes) })
	}
	misshapenStep := func(s Step) bool {
		if s.Gate != nil {
			return len(s.In) != s.Gate.Modes || len(s.Out) != s.Gate.Modes || !(&Target{Gate: s.Gate}).whole()
		}
		info := s.Kind.Info()
		return len(s.In) != info.In || len(s.Settings) != len(info.Parameters) || slices.ContainsFunc(s.Settings, misshapenSetting) ||
			info.Effect == components.Delivers && (s.Mode < 1 || s.Mode > c.Outputs)
	}
	readings := c.Readings()
	unread := func(id string) bool { return !slices.Contains(readings, id) }
	misshapenFigure := func(f Figure) bool {
		return slices.ContainsFunc(f.Readings, unread) || len(f.Weights) < 1 || len(f.Weights) > 2 || len(f.Formulas) != len(f.Weights) || !sameShape(f.Weights, f.Weights) ||
			len(f.Weights[0]) != 2*c.Outputs+len(f.Readings) || len(f.Weights) == 2 && (len(f.Readings) > 0 || len(f.Shared()) > MostShared || f.SeparableBound() == 0)
	}
	return min(c.Inputs, c.Outputs) >= 0 && max(c.Inputs, c.Outputs) <= len(c.Steps) &&
		!slices.ContainsFunc(c.Steps, misshapenStep) && !slices.ContainsFunc(c.Figures, misshapenFigure)
}
