package blackbird

import (
	"math"
	"math/cmplx"

	"gonum.org/v1/gonum/mat"

	"benchgen/internal/input/xbb"
)

// light follows Gaussian steps on wires that start as vacuum. Wire k starts as variable 2k plus i times variable 2k + 1.
type light struct {
	// noise is each wire's x + ip in those variables, and shifts the rest of it, in the readings.
	noise, shifts map[int]xbb.Poly
	// newWire gives one for the light that is lost, or that a thermal state is entangled with.
	newWire func() int
}

func newLight(newWire func() int) *light {
	return &light{noise: map[int]xbb.Poly{}, shifts: map[int]xbb.Poly{}, newWire: newWire}
}

// touch makes sure that some wires are followed.
func (l *light) touch(wires ...int) {
	for _, wire := range wires {
		if _, followed := l.noise[wire]; !followed {
			l.noise[wire] = xbb.Variable(2 * wire).Plus(xbb.Variable(2*wire + 1).Scaled(1i))
		}
	}
}

// follow lets a step act, unless it ends its wire.
func (l *light) follow(s step) {
	switch s.action {
	case heat:
		s = step{action: transform, matrix: pairing(math.Asinh(math.Sqrt(s.number)), 0), wires: []int{s.wires[0], l.newWire()}}
	case lose:
		s = step{action: split, formula: constant(math.Acos(math.Sqrt(s.number))), wires: []int{s.wires[0], l.newWire()}}
	case shift:
		l.shifts[s.wires[0]] = l.shifts[s.wires[0]].Plus(s.formula)
	default:
	}
	l.touch(s.wires...)
	s.act(l.noise)
	s.act(l.shifts)
}

// act is a step's linear action on some amplitudes.
func (s *step) act(amplitudes map[int]xbb.Poly) {
	switch first := s.wires[0]; s.action {
	case turn:
		amplitudes[first] = amplitudes[first].Scaled(cmplx.Rect(1, s.angle()))
	case split:
		sin, cos := math.Sincos(s.angle())
		a, b := amplitudes[first], amplitudes[s.wires[1]]
		amplitudes[first] = a.Scaled(complex(cos, 0)).Plus(b.Scaled(complex(-sin, 0)))
		amplitudes[s.wires[1]] = a.Scaled(complex(sin, 0)).Plus(b.Scaled(complex(cos, 0)))
	case transform:
		n := len(s.wires)
		quadratures := make([]xbb.Poly, 2*n)
		for k, wire := range s.wires {
			quadratures[k], quadratures[n+k] = amplitudes[wire].Real(), amplitudes[wire].Imag()
		}
		for i, wire := range s.wires {
			var sum xbb.Poly
			for j, quadrature := range quadratures {
				sum = sum.Plus(quadrature.Scaled(complex(s.matrix.At(i, j), s.matrix.At(n+i, j))))
			}
			amplitudes[wire] = sum
		}
	default:
	}
}

// matrix is that of all the steps so far, on wires that have met no others.
func (l *light) matrix(wires []int) *mat.Dense {
	n, place := len(wires), map[int]int{}
	for k, wire := range wires {
		place[2*wire], place[2*wire+1] = k, n+k
	}
	m := mat.NewDense(2*n, 2*n, nil)
	for i, wire := range wires {
		for _, term := range l.noise[wire] {
			j := place[term.Variables[0]]
			m.Set(i, j, real(term.Coeff))
			m.Set(n+i, j, imag(term.Coeff))
		}
	}
	return m
}
