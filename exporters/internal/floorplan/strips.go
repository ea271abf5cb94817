package floorplan

import "benchgen/exporters/internal/svg"

// strips holds boxes by the upright strips of a panel that they touch, so that a label looks only at its neighbours.
type strips [][]svg.Box

const stripMM = 200

func newStrips(panel svg.Box) strips { return make(strips, 1+int(panel.W/stripMM)) }

// span is the first and last strip that a box touches. Those at the ends also take what lies beyond.
func (s strips) span(b svg.Box) (first, last int) {
	at := func(x float64) int { return max(0, min(int(x/stripMM), len(s)-1)) }
	return at(b.X), at(b.X + b.W)
}

func (s strips) add(b svg.Box) {
	for i, last := s.span(b); i <= last; i++ {
		s[i] = append(s[i], b)
	}
}

// near appends the boxes within reach, but for a part's own body. Some may come twice.
func (s strips) near(found []svg.Box, reach, own svg.Box) []svg.Box {
	for i, last := s.span(reach); i <= last; i++ {
		for _, b := range s[i] {
			if b.Overlaps(reach) && b != own {
				found = append(found, b)
			}
		}
	}
	return found
}
