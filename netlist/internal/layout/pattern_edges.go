package layout

import (
	"slices"

	"benchgen/components"
)

// standInputs lines the inputs up along the left edge, two to a band. Those of a mesh lie beside the band of their
// first splitter; if that is behind the laser or a free area, they enter in another and come over.
func (p *pattern) standInputs() bool {
	inputs := p.ofKind(components.Input)
	slices.SortStableFunc(inputs, func(v, w *node) int { return v.Mode - w.Mode })
	seats := make([]int, len(p.bands))
	wanted := func(i int) int {
		if !p.mesh {
			return i/2*2 + 1
		}
		l := inputs[i].out[0]
		for len(l.to.in) == 1 && len(l.to.out) == 1 {
			l = l.to.out[0]
		}
		return i + l.toPort
	}
	open := func(band int) bool {
		return band < len(p.bands) && p.bands[band].end == 0 && seats[band] < p.seats(inputs[0])
	}
	var displaced []int
	for i, v := range inputs {
		if band := wanted(i); !open(band) {
			displaced = append(displaced, i)
		} else if !p.standInput(v, i, band, &seats[band]) {
			return false
		}
	}
	for _, i := range displaced {
		band, least := -1, 0
		for k := range p.bands {
			if cost := max(k-wanted(i), wanted(i)-k) + p.bands[k].end*len(p.bands); seats[k] < p.seats(inputs[i]) && (band < 0 || cost < least) {
				band, least = k, cost
			}
		}
		if p.full = band < 0; p.full || !p.standInput(inputs[i], i, band, &seats[band]) {
			return false
		}
	}
	for _, v := range inputs { // only now, so that the two of a band stand side by side
		band, _ := slices.BinarySearchFunc(p.bands, v.part.corner.y+1, func(b band, row int) int { return b.bottom - row })
		p.occupyBand(band-1, 0, v.part.corner.x+v.part.cells.x+1)
	}
	for _, i := range displaced {
		band, l := wanted(i), inputs[i].out[0]
		if w, lit := p.resting[l]; p.mesh && lit && w.band != band && seats[band] < p.seats(inputs[i]) {
			own := p.takeSeat(inputs[i], band, &seats[band])
			p.shift(&w, band, own.low, false)
			w.own = own
			p.resting[l] = w
		}
	}
	return true
}

// seats is the number of inputs that a band holds.
func (p *pattern) seats(input *node) int {
	rows, _ := input.shape.height()
	return min(2, p.height/rows)
}

// takeSeat returns the rows of the next input in a band.
func (p *pattern) takeSeat(input *node, band int, taken *int) strip {
	rows := p.height / p.seats(input)
	low := p.bands[band].bottom + *taken*rows
	*taken++
	return strip{low, low + rows - 1}
}

func (p *pattern) standInput(v *node, number, band int, taken *int) bool {
	w := wire{band: band, own: p.takeSeat(v, band, taken), home: float64(number) + 0.5}
	_, rise := v.shape.height()
	q := v.shape.within(w.own, w.own.low+rise)
	if p.stuck = v.label; q.cells.x > p.columns {
		return false
	}
	corner := cell{p.bands[band].end, w.own.low + rise - q.ports[0].at.y}
	for !p.fits(q, corner, 0) {
		corner.x++
	}
	p.occupyBand(band, 1, 0)
	return p.install(v, p.stand(q, corner), w)
}

// standOutputsAtEdge brings the outputs to the right edge of the first table that leaves room for their folds.
func (p *pattern) standOutputsAtEdge() bool {
	const mostTables = 8 // beyond those in use
	before := p.checkpoint()
	for tables := p.tables(); tables < p.tables()+mostTables && p.lacking == 0; tables++ {
		p.edge, p.full = tables*p.columns-1, false
		if p.standOutputs(p.settle) {
			return true
		}
		p.restore(before)
	}
	return false
}
