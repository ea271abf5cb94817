package budget

import (
	"math"
	"math/cmplx"
	"slices"

	"benchgen/components"
)

// maxWork bounds beams times nets times shots. Up to it the typical figures include interference, which takes a
// sweep for each beam; beyond it they add the powers of routes, so that time stays in proportion to size.
const maxWork = 16_000_000

func (g *graph) work(shots int) int {
	beams := 0
	for k := range g.nodes {
		if g.nodes[k].emits() {
			beams += len(g.nodes[k].out)
		}
	}
	return beams * len(g.reader) * shots
}

// field is a beam's amplitude, and what that would be on a bench without loss.
type field struct{ actual, lossless complex128 }

func (f field) light() light { return light{squared(f.actual), squared(f.lossless)} }

func squared(amplitude complex128) power {
	re, im, one := math.Abs(real(amplitude)), math.Abs(imag(amplitude)), power{fraction: 1}
	return one.times(re).times(re).plus(one.times(im).times(im))
}

// interfere replaces the sample's arriving and squeezed light, and the onward light of the
// sources' nets, by what amplitudes give. Unlike sources do not interfere.
func (g *graph) interfere(s *sample, shots [][]float64) {
	clear(s.arriving)
	clear(s.squeezed)
	for e := range ends {
		clear(s.onward[e])
	}
	turns, on := make([]complex128, len(g.nodes)), make([]field, len(g.reader))
	for _, shot := range shots {
		for k := range g.nodes {
			turns[k] = cmplx.Rect(1, g.nodes[k].angle(shot))
		}
		for k := range g.nodes {
			for _, net := range g.nodes[k].out {
				if g.nodes[k].emits() {
					clear(on)
					g.send(s, k, net, turns, on)
				}
			}
		}
	}
}

// send adds to the sample what becomes of unit amplitude on one net of a source.
func (g *graph) send(s *sample, from, start int, turns []complex128, on []field) {
	source := &g.nodes[from]
	depth := source.depth()
	on[start] = field{1, 1}
	for k := from; k < len(g.nodes); k++ {
		v := &g.nodes[k]
		v.pass(on, turns[k])
		for _, net := range v.out {
			if on[net] == (field{}) {
				continue
			}
			l := on[net].light()
			if len(v.Out) == 0 {
				if e := slices.Index(ends[:], v.Kind); e >= 0 {
					s.onward[e][start] = s.onward[e][start].plus(l)
				}
			}
			l = l.dimmed(source.Efficiency)
			s.arriving[net] = s.arriving[net].plus(l)
			if source.Kind == components.Squeezer {
				s.squeezed[net] = s.squeezed[net].plus(l.dimmed(depth))
			}
		}
	}
}

// pass carries the fields through a node, whose angle is that of turn.
func (v *node) pass(on []field, turn complex128) {
	left := complex(math.Sqrt(v.Efficiency), 0)
	switch len(v.in) {
	case 1:
		f := on[v.in[0]]
		on[v.out[0]] = field{left * turn * f.actual, turn * f.lossless}
	case 2:
		cos, sin := complex(real(turn), 0), complex(imag(turn), 0)
		if !v.open(0, 0) {
			cos = 0
		} else if !v.open(0, 1) {
			sin = 0
		}
		a, b := on[v.in[0]], on[v.in[1]]
		on[v.out[0]] = field{left * (cos*a.actual - sin*b.actual), cos*a.lossless - sin*b.lossless}
		on[v.out[1]] = field{left * (sin*a.actual + cos*b.actual), sin*a.lossless + cos*b.lossless}
	}
}
