package tdm

// runChain stores each carrier in a loop of its own. A pulse runs down the whole chain within one tick, and
// meets the carriers that it visits on the way. Each leaves at the first tick that its hosts and settings allow.
func (r *round) runChain() {
	loop := map[*pulse]station{}
	free := map[*pulse]int{} // the next tick at which a stored carrier is at its splitter, with nothing else to do
	taken := map[int]bool{}  // ticks at which the line holds a pulse
	filled := make([]int, r.loopBins)
	for mode, p := range r.carriers {
		if p == nil {
			continue
		}
		tick := r.arrival[mode]
		taken[tick] = true
		if !p.rests() {
			r.read(tick, p)
			continue
		}
		lane := tick % r.loopBins
		loop[p], free[p] = station{atLoop, filled[lane]}, tick+r.loopBins
		filled[lane]++
		r.swap(loop[p], tick, -p.sign*swapAngle)
	}
	for _, p := range r.pulses {
		if p.ancilla == nil && !p.rests() {
			continue
		}
		tick, stride := r.departure(p, free)
		for taken[tick] {
			tick += stride
		}
		taken[tick] = true
		if p.ancilla != nil {
			r.emit(tick, p, p.sign)
		} else {
			r.swap(loop[p], tick, swapAngle)
		}
		for _, x := range p.visits {
			r.cross(loop[x.host], tick, x)
			free[x.host] = tick + r.loopBins
		}
		r.read(tick, p)
	}
}

// departure is the first tick at which p could run down the chain, and the spacing of its later chances.
func (r *round) departure(p *pulse, free map[*pulse]int) (tick, stride int) {
	earliest := r.ready(p.reader, p)
	stored, isStored := free[p]
	for _, x := range p.visits {
		earliest = max(earliest, r.ready(x.c, p))
		stored, isStored = max(stored, free[x.host]), true
	}
	if !isStored {
		return earliest, 1
	}
	return align(max(earliest, stored), stored, r.loopBins), r.loopBins
}
