package locks

import (
	"math"
	"math/cmplx"
	"slices"

	"gonum.org/v1/gonum/floats"

	"benchgen/components"
	"benchgen/internal/hardware/parts"
	"benchgen/internal/input/units"
	"benchgen/internal/result"
)

const (
	// powerDrift is the share by which a signal that is held at a level is taken to be off.
	powerDrift = 0.002
	// lostDeg is the error of a lock that has no signal.
	lostDeg = 180
	digits  = 6
	// clearly better is a choice that rounding has not decided.
	clearly = 1 + 1e-6

	nWPerMW = 1e6
	// photonMJNM is a photon's energy times its wavelength.
	photonMJNM = 1.98644586e-13
)

// reading is an error signal: the part of one beat, at one site, that lies along a direction.
type reading struct {
	site      *site
	steps     int
	direction complex128
	levelMW   float64
	errorMW   float64
	// crosstalkMW, which here includes the controller's noise, is 0 unless the plan heeds it.
	crosstalkMW float64
	filterDB    float64   // before the detector
	slopes      []float64 // by each phase that is read together with it
}

// sensing holds the figures that decide how well a phase can be read.
type sensing struct {
	leak, pickOff, oscillatorMW   float64
	darkMW, photonMJ, bandwidthHz float64
	linearMW, leastTrackUS        float64
}

func (p *planner) sensing() sensing {
	s := sensing{
		leak: p.figure(parts.LockDetector, parts.Leak), pickOff: p.figure(parts.PickOff, parts.Leak), oscillatorMW: p.figure(parts.Homodyne, parts.Power),
		darkMW: p.figure(parts.LockDetector, parts.NoiseFloor), photonMJ: photonMJNM / p.bench.Hardware.WavelengthNM, bandwidthHz: 1e6 * p.figure(parts.Piezo, parts.Bandwidth),
	}
	s.linearMW, s.leastTrackUS = p.figure(parts.LockDetector, parts.Saturation), leastTrackUS(p.bench.Hardware.Catalogue)
	if lost := 1 - p.figure(parts.Mirror, parts.Efficiency); lost > 0 { // a mirror passes no more than it loses
		s.leak = min(s.leak, lost)
	}
	return s
}

// share is that of a beam's power which reaches a sensor.
func (s *sensing) share(sensor result.Sensor) float64 {
	switch sensor {
	case result.SenseLeak, result.SenseSource:
		return s.leak
	case result.SensePickOff:
		return s.pickOff
	default:
		return 1
	}
}

// readAll gives each phase its step and its signal.
func (p *planner) readAll(groups [][]*element) {
	s := p.sensing()
	for _, group := range groups {
		step := 0
		var phases []*phase
		for _, e := range group {
			phases = append(phases, e.phases...)
			for _, w := range e.in {
				step = max(step, w.step)
			}
		}
		for i, ph := range phases {
			if i == 0 || !looped(group) && (!group[0].pumped() || phases[i-1].sites[0].sensor.Dithered()) { // a displacement's second axis follows its first, and a pump its cavity
				step++
			}
			ph.Step = step
			if !looped(group) {
				p.read(&s, group, phases[i:i+1])
			}
		}
		if looped(group) && phases != nil {
			p.read(&s, group, phases)
			for _, ph := range phases {
				if ph.Holds == betweenInputs {
					ph.Holds = "round trip, between inputs"
				}
			}
		}
		for _, e := range group {
			for _, w := range e.out {
				w.step = step
			}
		}
	}
}

// read chooses the signals of phases that depend on each other: for each in turn, the one that tells most which those before it do not.
func (p *planner) read(s *sensing, group []*element, phases []*phase) {
	if first := phases[0]; first.sites[0].sensor.Dithered() {
		p.readCavity(s, first)
		return
	}
	responses := p.responses(group, phases)
	var chosen []reading
	var known [][]float64 // an orthonormal basis of what those tell
	news := make([]float64, len(phases))
	tell := func(r *reading) float64 {
		floats.ScaleTo(news, 1/math.Hypot(r.errorMW, r.crosstalkMW), r.slopes)
		for _, row := range known {
			floats.AddScaled(news, -floats.Dot(news, row), row)
		}
		return math.Sqrt(floats.Dot(news, news))
	}
	for i, ph := range phases {
		best, most := reading{site: &ph.sites[0], direction: 1, errorMW: 1, slopes: make([]float64, len(phases))}, 0.0
		for k := range ph.sites {
			p.eachReading(s, &ph.sites[k], responses[i][k], i, func(r *reading) {
				if told := tell(r); told > most*clearly {
					slopes := best.slopes
					best, most = *r, told
					best.slopes = append(slopes[:0], r.slopes...)
				}
			})
		}
		chosen = append(chosen, best)
		if tell(&best) > 0 && i+1 < len(phases) {
			known = append(known, floats.ScaleTo(make([]float64, len(news)), 1/most, news))
		}
	}
	p.enter(phases, chosen)
}

// responses finds how the light at each site of each phase changes with every one of the phases.
func (p *planner) responses(group []*element, phases []*phase) [][][]spectrum {
	all := make([][][]spectrum, len(phases))
	var beyond []*element
	for i, ph := range phases {
		all[i], beyond = make([][]spectrum, len(ph.sites)), append(beyond, ph.passed...)
	}
	of := func(w *wire) *spectrum { return &w.response }
	for _, moved := range phases {
		p.settle(group, of, moved)
		for _, e := range beyond {
			p.pass(e, of, moved)
		}
		for i, ph := range phases {
			for k := range ph.sites {
				all[i][k] = append(all[i][k], ph.sites[k].response())
			}
		}
		for _, e := range slices.Concat(group, beyond) {
			for _, w := range e.out {
				w.response = spectrum{}
			}
		}
	}
	return all
}

func (s *site) response() (change spectrum) {
	switch s.sensor {
	case result.SenseSource: // the idler follows the pump
		for line := 1; line < len(change); line += 2 {
			change[line] = 1i * s.wire.field[line]
		}
	case result.SenseDifference: // to advance the oscillator is to retard the light
		for line, a := range s.wire.field {
			change[line] = -1i * a
		}
	default:
		change = s.wire.response
	}
	return change
}

// eachReading offers two signals for each beat at a site: its phase, which no change of power moves, and the direction in which
// it changes most with the own phase. The reading is reused.
func (p *planner) eachReading(s *sensing, at *site, responses []spectrum, own int, offer func(*reading)) {
	field, share, oscillatorMW := at.wire.field, s.share(at.sensor), 0.0
	if at.sensor == result.SenseSum || at.sensor == result.SenseDifference {
		oscillatorMW = s.oscillatorMW
	}
	if at.sensor.TakesAll() {
		field = p.arriving(at.wire, field)
		for j := range responses {
			responses[j] = p.arriving(at.wire, responses[j])
		}
	}
	filterDB, passed := 0.0, 1.0
	if oscillatorMW == 0 && share*field.power()*float64(p.lines()) > s.linearMW { // else no crest can reach it
		filterDB = s.attenuationDB(share * field.crest())
		passed = units.FromDB(filterDB)
	}
	noise := (s.darkMW*s.darkMW/(passed*passed) + 2*s.photonMJ*(share*field.power()+oscillatorMW)/passed) * s.bandwidthHz
	r, changes := reading{site: at, filterDB: filterDB, slopes: make([]float64, len(responses))}, make([]complex128, len(responses))
	along := func(value, direction complex128, variance float64) {
		if direction == 0 {
			return
		}
		r.direction = direction * complex(1/math.Sqrt(power(direction)), 0)
		for j, change := range changes {
			r.slopes[j] = real(change * cmplx.Conj(r.direction))
		}
		r.levelMW = real(value * cmplx.Conj(r.direction))
		r.errorMW = math.Sqrt(variance + powerDrift*powerDrift*r.levelMW*r.levelMW)
		offer(&r)
	}
	var seen []fringe
	boardMW := 0.0
	if p.heedsCrosstalk {
		seen = p.fringesAt(s, at, spectrum{}, nil)
		boardMW = p.boardMW(at.sensor, crestOf(seen), filterDB)
	}
	both := func(steps int, value complex128) {
		r.steps, r.crosstalkMW = steps, math.Hypot(p.crosstalkMW(s, seen, steps), boardMW)
		if steps == 0 {
			along(value, 1, noise)
			return
		}
		along(value, 1i*value, 2*noise)
		along(value, changes[own], 2*noise)
	}
	if at.sensor == result.SenseDifference {
		oscillator := amplitude(oscillatorMW) * at.wire.to.quadrature()
		for tone, steps := range p.steps {
			changes[own] = heterodyne(&responses[own], tone, oscillator)
			both(steps, heterodyne(&field, tone, oscillator))
		}
		return
	}
	for i := range p.beats {
		b := &p.beats[i]
		if p.involves(b, at.unlocked) || b.steps == 0 && oscillatorMW > 0 {
			continue
		}
		for j := range responses {
			changes[j] = b.between(&responses[j], &field, share) + b.between(&field, &responses[j], share)
		}
		both(b.steps, b.between(&field, &field, share))
	}
}

// quadrature is the phase of a parked homodyne's oscillator. An output's check reads p.
func (e *element) quadrature() complex128 {
	if e.effect != components.ReadsQuadrature || len(e.Driven) > 0 {
		return 1i
	}
	return cmplx.Rect(1, math.Pi/2-e.Theta)
}

// heterodyne is the complex amplitude of a tone in the difference of a homodyne's two powers.
func heterodyne(s *spectrum, tone int, oscillator complex128) complex128 {
	return 2 * (s[2*tone]*cmplx.Conj(oscillator) + cmplx.Conj(s[2*tone+1])*oscillator)
}

// between is the beat's complex amplitude, with its upper lines from one spectrum and its lower ones from another.
func (b *beat) between(upper, lower *spectrum, share float64) (sum complex128) {
	for _, pair := range b.pairs {
		sum += upper[pair[0]] * cmplx.Conj(lower[pair[1]])
	}
	if b.steps > 0 {
		share *= 2
	}
	return sum * complex(share, 0)
}
