// Package target is what a bench is meant to do, as a map of phase-space points. It is stored as target.toml.
package target

import (
	"math"
	"slices"

	"benchgen/internal/diag"
	"benchgen/internal/input/tomlio"
	"benchgen/internal/limits"
	"benchgen/netlist"
	"benchgen/optics/gate"
	"benchgen/optics/poly"
)

var format = tomlio.Format{Name: "benchgen-target", Version: 2}

// Target is a gate, a matrix, a measurement or a circuit.
type Target struct {
	Design string `toml:"design"`
	// Edited is set where the user has changed the netlist, which then need not perform the target exactly.
	Edited bool `toml:"edited,omitempty"`

	// Real and Imag are a matrix whose row k gives output k.
	Real [][]float64 `toml:"real,omitempty"`
	Imag [][]float64 `toml:"imag,omitempty"`

	// Result k of a measurement is row k of OfX times x, plus row k of OfP times p.
	OfX [][]float64 `toml:"of_x,omitempty"`
	OfP [][]float64 `toml:"of_p,omitempty"`
	// Potential makes a measurement nonlinear: each p stands for p + grad Potential(x).
	Potential poly.Poly `toml:"potential,omitempty"`

	Gate *gate.Sequence `toml:"gate,omitempty"`

	Circuit *Circuit `toml:"circuit,omitempty"`
}

// RoughError costs about a tenth of the fidelity. Beyond it the order no longer tells how the error grows.
const RoughError = 0.3

// Size is the number of inputs, and of outputs or results.
func (t *Target) Size() (in, out int) {
	switch {
	case t.Circuit != nil:
		return t.Circuit.Inputs, t.Circuit.Outputs
	case t.Gate != nil:
		return t.Gate.Modes, t.Gate.Modes
	case t.Real != nil:
		return len(t.Real[0]), len(t.Real)
	}
	return len(t.OfX[0]), len(t.OfX)
}

// Sequence is the gate, or that whose outputs' p a nonlinear measurement reads. It is nil for any other target.
func (t *Target) Sequence() *gate.Sequence {
	if t.Potential == nil {
		return t.Gate
	}
	return &gate.Sequence{Modes: len(t.OfX[0]), Steps: []gate.Step{{V: t.Potential}}}
}

// NonGaussian reports whether the target is a gate with a term above the second order.
func (t *Target) NonGaussian() bool {
	return t.Gate != nil && slices.ContainsFunc(t.Gate.Steps, func(s gate.Step) bool { return s.V.Degree() > 2 })
}

// Taps counts the modes that each step of a gate acts on, which any bench has to measure.
func (t *Target) Taps() (taps int) {
	for _, step := range t.Gate.Steps {
		for mode := range t.Gate.Modes {
			if usesMode(step.V, mode) {
				taps++
			}
		}
	}
	return taps
}

// Idle lists the modes, from 0, that a gate leaves alone. A gate that leaves all alone has none.
func (t *Target) Idle() (modes []int) {
	if t.Gate == nil {
		return nil
	}
	for mode := range t.Gate.Modes {
		acts := func(s gate.Step) bool {
			return usesMode(s.V, mode) || s.Local != nil && s.Local.Mode == mode || s.Splitter != nil && slices.Contains(s.Splitter.Modes[:], mode)
		}
		if !slices.ContainsFunc(t.Gate.Steps, acts) {
			modes = append(modes, mode)
		}
	}
	if len(modes) == t.Gate.Modes {
		return nil
	}
	return modes
}

func usesMode(v poly.Poly, mode int) bool {
	return slices.ContainsFunc(v, func(t poly.Term) bool { return t.Powers[mode] > 0 })
}

// Map returns a function, for one goroutine, that writes the ideal outputs for some inputs. A result is real.
// A circuit's outputs depend on its sources too, and are left alone: see Circuit.Run.
func (t *Target) Map() func(out, in []complex128) {
	if t.Circuit != nil {
		return func(_, _ []complex128) {}
	}
	if t.Gate != nil {
		return sequenceMap(t.Gate)
	}
	if t.Potential == nil {
		return t.linearMap()
	}
	before, after, shifted := sequenceMap(t.Sequence()), t.linearMap(), make([]complex128, len(t.OfX[0]))
	return func(out, in []complex128) {
		before(shifted, in)
		after(out, shifted)
	}
}

func (t *Target) linearMap() func(out, in []complex128) {
	return func(out, in []complex128) {
		clear(out)
		for k := range out {
			for i, a := range in {
				if t.Real != nil {
					out[k] += complex(t.Real[k][i], t.Imag[k][i]) * a
				} else {
					out[k] += complex(t.OfX[k][i]*real(a)+t.OfP[k][i]*imag(a), 0)
				}
			}
		}
	}
}

func sequenceMap(s *gate.Sequence) func(out, in []complex128) {
	q, force := make([]float64, s.Modes), make([]float64, s.Modes)
	axes := make([][]complex128, len(s.Steps))
	for i, step := range s.Steps {
		axes[i] = slices.Repeat([]complex128{1}, s.Modes)
		for k, angle := range step.Angles {
			axes[i][k] = complex(math.Cos(angle), math.Sin(angle))
			if angle == math.Pi/2 {
				axes[i][k] = 1i // exactly p, however large x is
			}
		}
	}
	return func(a, in []complex128) {
		copy(a, in)
		for i, step := range s.Steps {
			switch {
			case step.Local != nil:
				a[step.Local.Mode] = transform(step.Local.Matrix, a[step.Local.Mode])
			case step.Splitter != nil:
				j, k := step.Splitter.Modes[0], step.Splitter.Modes[1]
				sin, cos := complex(math.Sin(step.Splitter.Theta), 0), complex(math.Cos(step.Splitter.Theta), 0)
				a[j], a[k] = cos*a[j]-sin*a[k], sin*a[j]+cos*a[k]
			default:
				for k, axis := range axes[i] {
					q[k] = real(a[k])*real(axis) + imag(a[k])*imag(axis)
				}
				step.V.Gradient(force, q)
				for k, axis := range axes[i] {
					a[k] += complex(0, force[k]) * axis
				}
			}
		}
	}
}

// Remaining applies the squeeze and the shift that a netlist says remain on a mode after its gate.
func Remaining(n *netlist.Netlist, mode int, a complex128) complex128 {
	var offset complex128
	if len(n.POffset) > 0 {
		offset = complex(0, n.POffset[mode])
	}
	if len(n.Residual) > 0 {
		return transform(n.Residual[mode], a) + offset
	}
	return complex(real(a)*n.XGain, imag(a)/n.XGain) + offset
}

// transform applies a matrix on (x, p) to x + ip.
func transform(m [2][2]float64, a complex128) complex128 {
	return complex(m[0][0]*real(a)+m[0][1]*imag(a), m[1][0]*real(a)+m[1][1]*imag(a))
}

// Marshal returns t as a TOML file. Only a potential needs version 2: a reader of version 1 would skip it.
func (t *Target) Marshal() ([]byte, error) {
	written := format
	if t.Potential == nil {
		written.Version = 1
	}
	return written.Encode(t)
}

// Parse reads the text of the target file called name.
func Parse(name, text string) (*Target, error) {
	var t Target
	if err := format.Decode(name, text, &t); err != nil {
		return nil, err
	}
	if !t.whole() {
		return nil, diag.New("the gate, matrix or measurement is missing or damaged").At(name, 0).Fix("build the bench again")
	}
	return &t, nil
}

func (t *Target) whole() bool {
	switch {
	case t.Circuit != nil:
		return t.Circuit.whole() && t.Gate == nil && t.Real == nil && t.OfX == nil
	case t.Gate != nil:
		modes := t.Gate.Modes
		return modes >= 1 && modes <= limits.Modes && !slices.ContainsFunc(t.Gate.Steps, func(s gate.Step) bool { return !fits(s, modes) })
	case t.Real != nil:
		return sameShape(t.Real, t.Imag)
	}
	return sameShape(t.OfX, t.OfP) && fits(gate.Step{V: t.Potential}, len(t.OfX[0]))
}

func fits(s gate.Step, modes int) bool {
	isMode := func(k int) bool { return k >= 0 && k < modes }
	misshapen := func(t poly.Term) bool {
		return len(t.Powers) != modes || slices.Min(t.Powers) < 0 || slices.Max(t.Powers) > 2*limits.Order
	}
	return (s.Local == nil || isMode(s.Local.Mode)) && (s.Splitter == nil || isMode(s.Splitter.Modes[0]) && isMode(s.Splitter.Modes[1])) &&
		len(s.Angles) <= modes && !slices.ContainsFunc(s.V, misshapen)
}

func sameShape(a, b [][]float64) bool {
	return len(a) > 0 && len(a) == len(b) && !slices.ContainsFunc(slices.Concat(a, b), func(row []float64) bool { return len(row) != len(a[0]) })
}
