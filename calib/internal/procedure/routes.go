package procedure

import (
	"cmp"
	"maps"
	"math"
	"math/cmplx"
	"slices"

	"benchgen/internal/hardware/drive"
	"benchgen/internal/hardware/station"
)

// anywhere stands for no device that a route must pass.
const anywhere = -1

// faintest is the least share of a source's power with which a meter is worth reading.
const faintest = 1e-3

// route is a way for light from a source to a meter.
type route struct {
	from  station.Port
	probe station.Probe // if the source has one
	meter *station.Meter
	tick  int
	// crossing says, for each variable splitter on the way, whether the light changes port there.
	crossing map[int]bool
	// cost is minus the log of the power that arrives, and far more for each splitter that is not yet known.
	cost float64
}

// hop is light on a net, with the way that it came.
type hop struct {
	net, tick int
	passed    bool // the device that the route is for
	cost      float64
	splitter  int // the variable one that it has just left, or anywhere
	crossed   bool
	previous  *hop
}

// routesFrom finds the brightest way from a port, once through a device, to each wired meter of a quantity. The best come first.
func (s *Session) routesFrom(from station.Port, through int, quantity string) (routes []route) {
	b, elements := s.Bench, s.model()
	type place struct {
		net    int
		passed bool
	}
	reached := map[place]bool{}
	for front := []*hop{{net: b.Nodes[from.Node].Leaving[from.Index], passed: through == anywhere, splitter: anywhere}}; len(front) > 0; {
		h := slices.MinFunc(front, func(p, q *hop) int { return cmp.Compare(p.cost, q.cost) })
		front = slices.DeleteFunc(front, func(other *hop) bool { return other == h })
		if reached[place{h.net, h.passed}] {
			continue
		}
		reached[place{h.net, h.passed}] = true
		in := b.Reader[h.net]
		front = append(front, s.onward(h, in, through, elements[in.Node])...)
		key := station.Key(b.Nodes[in.Node].ID, quantity)
		if len(b.Nodes[in.Node].Leaving) > 0 || !h.passed || !s.Wired(key) {
			continue
		}
		r := route{from: from, meter: b.Meter(key), tick: h.tick, crossing: map[int]bool{}, cost: h.cost}
		for ; h != nil; h = h.previous {
			if h.splitter != anywhere {
				r.crossing[h.splitter] = h.crossed
			}
		}
		routes = append(routes, r)
	}
	return routes
}

// onward lists where light can go from an input.
func (s *Session) onward(h *hop, in station.Port, through int, e station.Element) (hops []*hop) {
	const unknownCost = 10
	node, key := s.Bench.Nodes[in.Node], s.angleKey(in.Node)
	if in.Node == through && h.passed {
		return nil
	}
	for out, net := range node.Leaving {
		next := &hop{net: net, tick: h.tick + node.Bins, passed: h.passed || in.Node == through, splitter: anywhere, crossed: out != in.Index, previous: h}
		share := e.Efficiency
		switch {
		case len(node.Leaving) == 2 && key != "":
			next.splitter = in.Node
			if !s.known(key) && in.Node != through {
				next.cost = unknownCost
			}
		case len(node.Leaving) == 2 && next.crossed:
			share *= math.Pow(math.Sin(e.Angle), 2)
		case len(node.Leaving) == 2:
			share *= math.Pow(math.Cos(e.Angle), 2)
		}
		next.cost += h.cost - math.Log(share)
		if share > faintest && next.tick <= s.Bench.Ticks && !next.contradicts() {
			hops = append(hops, next)
		}
	}
	return hops
}

// contradicts reports whether, round a loop, a splitter would need two settings at once.
func (h *hop) contradicts() bool {
	for earlier := h.previous; earlier != nil && h.splitter != anywhere; earlier = earlier.previous {
		if earlier.splitter == h.splitter && earlier.crossed != h.crossed {
			return true
		}
	}
	return false
}

// probeRoutes is routesFrom for all probes.
func (s *Session) probeRoutes(through int, quantity string) (routes []route) {
	for _, p := range s.Bench.Probes {
		for _, r := range s.routesFrom(p.Port, through, quantity) {
			r.probe = p
			routes = append(routes, r)
		}
	}
	slices.SortStableFunc(routes, func(p, q route) int { return cmp.Compare(p.cost, q.cost) })
	return routes
}

// set returns the elements with the route's splitters set.
func (r route) set(elements []station.Element) []station.Element {
	elements = slices.Clone(elements)
	for node, crossed := range r.crossing {
		if crossed {
			elements[node].Angle = math.Pi / 2
		}
	}
	return elements
}

// setAlike reports whether two routes need the same of the splitters and the meters' tick.
func (r route) setAlike(other route) bool {
	return r.tick == other.tick && maps.Equal(r.crossing, other.crossing)
}

// transfer is the amplitude at the route's meter for a unit one from its source, by all ways.
func (s *Session) transfer(r route, elements []station.Element) complex128 {
	return s.Bench.Send(elements, []station.Light{{Port: r.from, Amplitude: 1}}, r.tick)[r.meter.Node]
}

// restsOn lists the angles, but for the device's own, that are not known and would change a figure of the route.
func (s *Session) restsOn(elements []station.Element, own int, figure func([]station.Element) complex128) (keys []string) {
	const nudge, matters = 0.5, 0.02
	expected := figure(elements)
	for node := range elements {
		key := s.angleKey(node)
		if key == "" || node == own || s.known(key) {
			continue
		}
		nudged := slices.Clone(elements)
		nudged[node].Angle += nudge
		if cmplx.Abs(figure(nudged)-expected) > matters*cmplx.Abs(expected) {
			keys = append(keys, key)
		}
	}
	return keys
}

// leakDoubt is the share of a figure that hangs on the sign of a splitter's leak, which no fringe of power shows.
// It is about the leak's amplitude where light enters both of a splitter's inputs.
func leakDoubt(elements []station.Element, figure func([]station.Element) complex128) (worst float64) {
	expected := figure(elements)
	for node, e := range elements {
		if e.Bar == 0 && e.Cross == 0 {
			continue
		}
		turned := slices.Clone(elements)
		turned[node].Bar, turned[node].Cross = -e.Bar, -e.Cross
		worst = max(worst, cmplx.Abs(figure(turned)/expected-1)/2)
	}
	return worst
}

// A route may have this much of it where its phase matters, which lets two leaks in turn pass, as a deep mesh has no other way.
// Where only its size does, the error is about the square.
const mostDoubt, mostDoubtOfSize = 0.02, 0.15

// setup gives every angle but one the drive for its element, and the route's homodyne the oscillator that its meter needs.
// Other homodynes are left at rest.
func (s *Session) setup(r route, elements []station.Element, except int) (map[string]float64, error) {
	setup := map[string]float64{}
	for node := range elements {
		key := s.angleKey(node)
		if key == "" || node == except || len(s.Bench.Nodes[node].Leaving) == 0 && (node != r.meter.Node || r.meter.Quantity != drive.Reading) {
			continue
		}
		level, reached := s.driveFor(s.Entry(key), elements[node].Angle)
		if !reached {
			return nil, Leave("%s does not reach %.3g rad within its limits, to lead light to %s", key, elements[node].Angle, r.meter.Key)
		}
		setup[key] = level
	}
	if oscillator := station.Key(s.Bench.Nodes[r.meter.Node].ID, station.Oscillator); s.Bench.Control(oscillator) != nil {
		setup[oscillator] = 0
		if r.meter.Quantity == drive.Reading {
			setup[oscillator] = 1
		}
	}
	if s.Bench.Ticks > 0 {
		setup[station.Tick] = float64(r.tick)
	}
	return setup, nil
}

// sight is a route to a homodyne that is known, with the amplitude that arrives at its angle 0.
type sight struct {
	route
	elements []station.Element
	transfer complex128
	detector *drive.Entry
	doubt    float64 // from leaks
}

func (v sight) efficiency() float64 { return math.Pow(cmplx.Abs(v.transfer), 2) }

// sights lists the homodynes that can read what leaves a port and passes a device, with no more than some doubt from leaks.
func (s *Session) sights(from station.Port, through int, doubt float64) (sights []sight) {
	model := s.model()
	for _, r := range s.routesFrom(from, through, drive.Reading) {
		v := sight{route: r, elements: r.set(model), detector: s.Entry(r.meter.Key)}
		v.transfer = s.transfer(r, v.elements) * cmplx.Rect(1, -v.elements[r.meter.Node].Angle)
		transfer := func(e []station.Element) complex128 { return s.transfer(r, e) }
		v.doubt = leakDoubt(v.elements, transfer)
		if s.known(r.meter.Key) && v.detector.Gain > 0 && v.efficiency() > faintest && v.doubt <= doubt && s.restsOn(v.elements, anywhere, transfer) == nil {
			sights = append(sights, v)
		}
	}
	return sights
}

// bestSight is the brightest, but prefers a homodyne that has a drive to one whose lock must be moved.
func (s *Session) bestSight(from station.Port, doubt float64) (sight, error) {
	const heldWorth = 0.2
	sights := s.sights(from, anywhere, doubt)
	if sights == nil {
		return sight{}, Leave("its light reaches no wired homodyne by a clean way whose devices are all calibrated")
	}
	if job := s.job(lossesKey); job != nil && job.Outcome == Failed {
		return sight{}, Leave("the loss on its way to a homodyne is not known")
	}
	worth := func(v sight) float64 {
		if s.angleKey(v.meter.Node) == "" {
			return heldWorth * v.efficiency()
		}
		return v.efficiency()
	}
	return slices.MaxFunc(sights, func(p, q sight) int { return cmp.Compare(worth(p), worth(q)) }), nil
}

// aim returns the control and its value with which a homodyne reads, as it left its source, the quadrature at an angle from x.
// The sign is -1 where only the opposite one is in reach.
func (s *Session) aim(v sight, angle float64) (step station.Step, sign float64, err error) {
	leakless := slices.Clone(v.elements) // as a leak's sign is not known
	for node := range leakless {
		leakless[node].Bar, leakless[node].Cross = 0, 0
	}
	leakless[v.meter.Node].Angle = 0
	theta := math.Pi/2 - angle - cmplx.Phase(s.transfer(v.route, leakless))
	key := s.angleKey(v.meter.Node)
	if key == "" {
		lock := s.Bench.Control(station.Key(v.detector.Device, station.LockAngle))
		const rounding = 1e6
		turned := math.Round(math.Remainder(theta-lock.Rest, math.Pi)*rounding) / rounding
		return station.Step{Key: lock.Key, Value: lock.Rest + turned}, math.Round(math.Cos(theta - lock.Rest - turned)), nil
	}
	for _, turn := range []float64{0, math.Pi} {
		if level, reached := s.driveFor(s.Entry(key), math.Remainder(theta+turn, 2*math.Pi)); reached {
			return station.Step{Key: key, Value: level}, math.Cos(turn), nil
		}
	}
	return step, 0, Leave("%s does not reach the angle that it needs within its limits", key)
}

// headroom is the greatest mean quadrature that a homodyne reads without clipping, or +Inf if the station does not say.
func (s *Session) headroom(detector *drive.Entry) float64 {
	const share, noise = 0.9, 4
	limit := s.Hello.Meters[detector.Key()].Limit
	if limit == 0 {
		return math.Inf(1)
	}
	return max(1, (share*limit-math.Abs(detector.Zero))/detector.Gain-noise)
}

// alpha is the amplitude of a probe that does not clip a homodyne, at two digits for a hand's sake.
func (s *Session) alpha(p station.Probe, detector *drive.Entry) float64 {
	return math.Floor(10*min(s.Bench.Control(p.Alpha).Max, s.headroom(detector)/math.Sqrt2)) / 10
}
