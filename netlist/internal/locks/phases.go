package locks

import (
	"slices"
	"strconv"

	"benchgen/components"
	"benchgen/internal/hardware/parts"
	"benchgen/internal/result"
)

const betweenInputs = "phase between inputs"

// phase is one that needs a lock.
type phase struct {
	result.Lock
	index    int
	partners []*phase // in the order of the Mix

	// The actuator turns the light on a wire where that ends; only that of one displacement axis, if one is named.
	moves *wire
	axis  string

	// Of the sites, one is read, at a beat of so many steps.
	read  *site
	steps int

	sites  []site
	passed []*element // on the way to them, in the order of the light
}

// site is a place where a detector can read a phase.
type site struct {
	wire   *wire
	sensor result.Sensor
	label  string
	// unlocked are the axes of displacements whose light has joined on the way, and whose locks come later.
	unlocked []string
	unplaced bool // its detector found no room
}

// phases finds what needs a lock, and gives each its actuator and then, from the mirrors that are left, its sites.
func (g *graph) phases(t *table, room Room) (all []*phase) {
	for _, e := range g.elements {
		for _, w := range e.in {
			if w.from != nil && !w.arm {
				w.mirrors = room.Mirrors(w.inlet)
			}
		}
		switch {
		case e.pumped():
			if g.cavities && e.effect == components.EmitsSqueezed && e.out[0].used {
				e.holdCavity("cavity length", "cavity", e.out[0], result.SenseCavity)
			}
			e.holdPumps(t)
		case len(e.in) == 0 || !e.in[0].used && !e.in[len(e.in)-1].used:
		case e.mixes():
			e.holdMeeting(room)
		case e.effect == components.Displaces:
			e.holdDisplacement(t)
		case e.in[0].lit:
			e.holdDetector(t)
		}
		all = append(all, e.phases...)
	}
	for _, e := range g.elements {
		if e.effect == components.Mixes && e.phases != nil {
			e.findSites(e.phases[0], room, t.placed || g.aids.Watched[e.ID])
		}
	}
	return all
}

func (e *element) hold(what string, actuator result.LockPoint, moves *wire, sites ...site) *phase {
	p := &phase{Lock: result.Lock{Component: e.ID, Holds: what, Actuator: actuator}, moves: moves, sites: sites}
	e.phases = append(e.phases, p)
	return p
}

// holdPumps ties each port's pump to its probe. A source of several modes shares one pump beam, so its piezos are within it.
func (e *element) holdPumps(t *table) {
	for port, w := range e.out {
		if !w.used {
			continue
		}
		what, actuator, own := "pump phase", point(e.ID, "pump", port), t.start(w)
		actuator.Label = t.steering(e.ID)
		if len(e.out) > 1 {
			what, actuator.Label = what+" "+strconv.Itoa(port+1), own
		}
		e.hold(what, actuator, w, site{wire: w, sensor: result.SenseSource, label: own})
	}
}

// holdMeeting takes the last mirror of the input that has more. Where neither has one, the splitter itself is moved.
// In a loop it takes the input that closes the round trip, since the other only turns all of the loop's light.
// In a Mach-Zehnder one arm's mirror has the detector behind it, and the other the piezo.
func (e *element) holdMeeting(room Room) {
	if e.out[0].arm {
		e.watchArm(room)
	}
	port := 0
	if len(e.in[1].mirrors) > len(e.in[0].mirrors) {
		port = 1
	}
	if looped := func(w *wire) bool { return !w.arm && w.from.group == e.group }; slices.ContainsFunc(e.in, looped) {
		port = 1 - slices.Index(e.in, e.reached)
	}
	w := e.in[port]
	what, actuator := betweenInputs, point(e.ID, "in", port)
	if w.arm {
		if seen := w.from.watched; seen != nil && seen.wire == w {
			w = e.in[1-port]
		}
		what, actuator = "phase between arms", w.origin
	}
	actuator.Label = e.ID
	if len(w.mirrors) > 0 {
		last := len(w.mirrors) - 1
		actuator.Label, w.mirrors = w.mirrors[last], w.mirrors[:last]
	}
	e.hold(what, actuator, w)
}

func (e *element) watchArm(room Room) {
	e.watched = &site{wire: e.out[1], sensor: result.SenseLeak, label: e.ID, unplaced: true}
	for arm, w := range slices.Backward(e.out) {
		if label, ok := room.BehindArm(e.ID, arm); ok {
			e.watched.wire, e.watched.label, e.watched.unplaced = w, label, false
			return
		}
	}
}

// holdDisplacement reads in the splitter's dump port. The first piezo steers all of the displacement's light, and the second,
// at the modulators, one axis of it. With no light to displace, the first axis is itself the reference.
func (e *element) holdDisplacement(t *table) {
	axes := parts.DisplacedAxes(e.Component)
	for k, axis := range axes {
		if k == 0 && !e.in[0].lit {
			continue
		}
		actuator := result.LockPoint{Component: e.ID, Beam: axis, Label: t.head(e.ID)}
		if k == 0 {
			actuator.Beam, actuator.Label = "lo", t.steering(e.ID)
		}
		p := e.hold("phase of the "+axis+" beam", actuator, e.in[1], site{wire: e.out[1], sensor: result.SenseDump, label: e.ID, unlocked: axes[k+1:]})
		if k > 0 {
			p.axis = axis
		}
	}
}

func (e *element) holdDetector(t *table) {
	w := e.in[0]
	oscillator := func(what, homodyne string) {
		e.hold(what, result.LockPoint{Component: e.ID, Beam: "lo", Label: t.steering(homodyne)}, w, site{wire: w, sensor: result.SenseDifference, label: homodyne})
	}
	switch {
	case e.effect == components.ReadsQuadrature:
		oscillator("local oscillator phase", e.ID)
	case e.effect == components.Delivers && t.checks[e.ID] != "":
		oscillator("local oscillator phase of the check", t.checks[e.ID])
	case e.effect == components.CountsPhotons:
		e.holdCavity("filter cavity", "filter", w, result.SenseFilter)
		e.holdCavity("second filter cavity", "filter2", w, result.SenseCavity)
	}
}

// holdCavity keeps a cavity within a part resonant with the light on a wire.
func (e *element) holdCavity(what, beam string, w *wire, sensor result.Sensor) {
	e.hold(what, result.LockPoint{Component: e.ID, Beam: beam, Label: e.ID}, w, site{wire: w, sensor: sensor, label: e.ID})
}

// findSites takes a dump port or a homodyne that a splitter's light reaches before it meets other light, since those get all of it.
// Next best is what leaks through a mirror. Only where no light is to be had for free is some picked off.
// A splitter that is to have its own detector takes that first, if there is room.
func (e *element) findSites(p *phase, room Room, own bool) {
	if e.watched != nil {
		p.sites = []site{*e.watched}
		return
	}
	ways := e.followOutputs(p)
	if p.sites != nil && !own {
		return
	}
	take := func(at site, sensor result.Sensor, label string, unplaced bool) {
		at.sensor, at.label, at.unplaced = sensor, label, unplaced
		p.sites = []site{at}
	}
	for _, at := range ways {
		for mirror := range at.wire.mirrors {
			if label, ok := room.Behind(at.wire.inlet, mirror); ok {
				take(at, result.SenseLeak, label, false)
				return
			}
		}
	}
	for _, at := range ways {
		if label, ok := room.PickOff(at.wire.inlet); ok {
			take(at, result.SensePickOff, label, false)
			return
		}
	}
	if p.sites != nil {
		return
	}
	if i := slices.IndexFunc(ways, func(at site) bool { return len(at.wire.mirrors) > 0 }); i >= 0 {
		take(ways[i], result.SenseLeak, ways[i].wire.mirrors[0], true)
	} else {
		take(ways[0], result.SensePickOff, e.ID, true)
	}
}

// followOutputs gives a splitter's phase the sites that need no room of their own, and returns the beams between parts that have its light.
func (e *element) followOutputs(p *phase) (ways []site) {
	var follow func(w *wire, unlocked []string)
	follow = func(w *wire, unlocked []string) {
		if w.walk == e {
			return
		}
		w.walk = e
		offer := func(sensor result.Sensor, label string) {
			p.sites = append(p.sites, site{wire: w, sensor: sensor, label: label, unlocked: unlocked})
		}
		if w.to != nil && !w.arm {
			ways = append(ways, site{wire: w, unlocked: unlocked})
		}
		switch next := w.to; {
		case next == nil && w.from.phases != nil:
			offer(result.SenseDump, w.from.ID)
		case next == nil:
		case next.effect == components.Absorbs:
			offer(result.SenseDump, next.ID)
		case next.effect == components.ReadsQuadrature:
			offer(result.SenseSum, next.ID)
		case len(next.out) > 0 && !next.mixes():
			p.passed = append(p.passed, next)
			if next.effect == components.Displaces {
				unlocked = slices.Concat(unlocked, parts.DisplacedAxes(next.Component))
			}
			for k, out := range next.out {
				if next.joins(slices.Index(next.in, w), k) {
					follow(out, unlocked)
				}
			}
		}
	}
	for _, w := range e.out {
		follow(w, nil)
	}
	return ways
}
