package budget

import (
	"math"
	"slices"

	"benchgen/components"
	"benchgen/netlist/internal/beams"
)

// maxWork bounds beams times nets times shots. Up to it the typical figures include interference, which takes a
// sweep for each beam; beyond it they add the powers of routes, so that time stays in proportion to size.
const maxWork = 16_000_000

func (g *graph) work(shots int) int {
	emitted := 0
	for k := range g.nodes {
		if g.nodes[k].Emits() {
			emitted += len(g.nodes[k].Leaving)
		}
	}
	return emitted * len(g.Reader) * shots
}

func squared(amplitude complex128) power {
	const ample = 1e-60 // far above where a power needs its exponent
	if square := real(amplitude)*real(amplitude) + imag(amplitude)*imag(amplitude); square > ample {
		return power{fraction: square}
	}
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
	on, emitters, used := make([]beams.Field, len(g.Reader)), []int(nil), []usedNet(nil)
	for k := range g.nodes {
		v := &g.nodes[k]
		if v.Emits() {
			emitters = append(emitters, k)
		}
		if e := slices.Index(ends[:], v.Kind); e >= 0 && len(v.Out) == 0 {
			used = append(used, usedNet{v.Leaving[0], e})
		}
	}
	for _, shot := range shots {
		sweep := g.Sweep(func(k int) float64 { return g.nodes[k].angle(shot) })
		for _, k := range emitters {
			for _, net := range g.nodes[k].Leaving {
				sweep.Send(on, k, net)
				for _, u := range used {
					s.onward[u.end][net] = s.onward[u.end][net].plus(lightOf(on[u.net]))
				}
				s.collect(&g.nodes[k], on)
			}
		}
	}
}

// usedNet holds the light that one of the ends takes in.
type usedNet struct{ net, end int }

func lightOf(f beams.Field) light { return light{squared(f.Actual), squared(f.Lossless)} }

// collect adds what has become of unit amplitude on one net of a source. Nets are numbered in the light's order.
func (s *sample) collect(source *node, on []beams.Field) {
	depth, efficiency, squeezes := source.depth(), source.Efficiency, source.Effect == components.EmitsSqueezed
	for net := source.Leaving[0]; net < len(on); net++ {
		if on[net] == (beams.Field{}) {
			continue
		}
		l := lightOf(on[net]).dimmed(efficiency)
		s.arriving[net] = s.arriving[net].plus(l)
		if squeezes {
			s.squeezed[net] = s.squeezed[net].plus(l.dimmed(depth))
		}
	}
}
