package tdm

// runNested keeps the carriers circling in the storage loop. One pulse at a time waits in the inner loop,
// where it meets the carriers as they come by. The inner loop's switch is the only way in and out.
func (r *round) runNested() {
	door, splitter := station{place: atLoopSwitch}, station{place: atLoop}
	free := 0 // the first tick at which the inner loop can take a pulse
	for mode, tick := range r.arrival {
		p := r.carriers[mode]
		if p == nil {
			continue
		}
		free = max(free, tick+1)
		if p.rests() {
			r.swap(door, tick, -swapAngle)
			r.swap(splitter, tick, -p.sign*swapAngle)
		} else {
			r.read(tick, p)
		}
	}
	lastOut := -1
	for _, p := range r.pulses {
		if p.ancilla == nil && !p.rests() {
			continue
		}
		in, meetings, out := r.stay(p, free)
		switch {
		case p.ancilla == nil:
			r.swap(splitter, in, swapAngle)
		case in == lastOut:
			// The swap that lets the last pulse out lets this one in, negated.
			r.emit(in, p, -p.sign)
		default:
			r.emit(in, p, p.sign)
			r.swap(door, in, -swapAngle)
		}
		for i, x := range p.visits {
			r.cross(splitter, meetings[i], x)
		}
		r.swap(door, out, swapAngle)
		r.read(out, p)
		free, lastOut = out, out
	}
}

// stay gives the ticks at which p enters the inner loop, meets its hosts, and leaves.
// It enters as late as it can, since the inner loop loses most.
func (r *round) stay(p *pulse, free int) (in int, meetings []int, out int) {
	passing := func(carrier *pulse, earliest int) int { return align(earliest, r.arrival[carrier.mode], r.loopBins) }
	in, out = free, free+1
	switch {
	case p.ancilla == nil:
		in = passing(p, free)
		out = in + 1
	case len(p.visits) > 0:
		in = passing(p.visits[0].host, free)
		out = in
	}
	early := 0
	for _, x := range p.visits {
		tick := passing(x.host, out)
		meetings, out = append(meetings, tick), tick+1
		early = max(early, r.ready(x.c, p)-tick)
	}
	wait := align(max(early, r.ready(p.reader, p)-out), 0, r.loopBins)
	for i := range meetings {
		meetings[i] += wait
	}
	return in + wait, meetings, out + wait
}
