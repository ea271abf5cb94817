package locks

import (
	"math"
	"math/cmplx"

	"benchgen/internal/input/units"
	"benchgen/internal/result"
)

// fringe is a beat's complex amplitude, in mW, while one piezo adds a phase x: mean + forward exp(ix) + backward exp(-ix).
type fringe struct {
	steps                   int
	mean, forward, backward complex128
	// wanders is set where the beat has light whose lock comes later.
	wanders bool
}

func (f *fringe) locked() complex128 { return f.mean + f.forward + f.backward }

func (f *fringe) reach() float64 {
	return math.Sqrt(power(f.mean)) + math.Sqrt(power(f.forward)) + math.Sqrt(power(f.backward))
}

func (f *fringe) published() result.Fringe {
	const dust = 1e-6
	least := dust * f.reach()
	phasor := func(mw complex128) result.Phasor {
		part := func(value float64) float64 {
			if math.Abs(value) <= least {
				return 0
			}
			return units.Significant(nWPerMW*value, digits)
		}
		return result.Phasor{Re: part(real(mw)), Im: part(imag(mw))}
	}
	return result.Fringe{Mean: phasor(f.mean), Forward: phasor(f.forward), Backward: phasor(f.backward)}
}

// describeFringes gives each lock what its controller needs to know of the other beats at its detector.
func (p *planner) describeFringes(groups [][]*element) {
	s := p.sensing()
	var seen []fringe
	for _, group := range groups {
		for _, e := range group {
			for _, ph := range e.phases {
				if ph.read == nil {
					continue
				}
				var response spectrum // a loop's light goes round, and traces no simple fringe
				if !looped(group) {
					response = p.responses(group, []*phase{ph})[0][ph.siteIndex()][0]
				}
				seen = p.fringesAt(&s, ph.read, response, seen[:0])
				p.describe(&s, ph, seen)
			}
		}
	}
}

func (ph *phase) siteIndex() int {
	for k := range ph.sites {
		if ph.read == &ph.sites[k] {
			return k
		}
	}
	return 0
}

// fringesAt appends every beat at a site. The response is the light's change for a radian of the piezo.
func (p *planner) fringesAt(s *sensing, at *site, response spectrum, all []fringe) []fringe {
	field, share := at.wire.field, s.share(at.sensor)
	if at.sensor.TakesAll() {
		field, response = p.arriving(at.wire, field), p.arriving(at.wire, response)
	}
	if at.sensor == result.SenseDifference {
		oscillator := amplitude(s.oscillatorMW) * at.wire.to.quadrature()
		for tone, steps := range p.steps {
			all = append(all, fringe{steps: steps, forward: 2 * cmplx.Conj(field[2*tone+1]) * oscillator, backward: 2 * field[2*tone] * cmplx.Conj(oscillator)})
		}
		return all
	}
	var moved, still spectrum
	for line := range p.lines() {
		moved[line] = -1i * response[line]
		still[line] = field[line] - moved[line]
	}
	for i := range p.beats {
		b := &p.beats[i]
		f := fringe{
			steps: b.steps, wanders: p.involves(b, at.unlocked), mean: b.between(&still, &still, share) + b.between(&moved, &moved, share),
			forward: b.between(&moved, &still, share), backward: b.between(&still, &moved, share),
		}
		if b.steps == 0 && at.sensor == result.SenseSum {
			f.mean += complex(s.oscillatorMW, 0)
		}
		all = append(all, f)
	}
	return all
}

func (p *planner) describe(s *sensing, ph *phase, seen []fringe) {
	slopeMW := math.Abs(ph.SlopeNW) / nWPerMW
	crestMW, crowdingMW := crestOf(seen), 0.0
	for i := range seen {
		f := &seen[i]
		apart := max(f.steps-ph.steps, ph.steps-f.steps)
		if apart == 0 {
			ph.Fringe = f.published()
			continue
		}
		crowdingMW += f.weight() * f.reach() / float64(apart*apart)
	}
	ph.CrestNW, ph.CrowdingNW = units.Significant(nWPerMW*crestMW, 3), units.Significant(nWPerMW*crowdingMW, 3)
	if slopeMW == 0 {
		return
	}
	crosstalkDeg, wasNoisy := p.crosstalkMW(s, seen, ph.steps)/slopeMW*180/math.Pi, p.noisy(ph, 1)
	boardDeg := p.boardMW(ph.Sensor, crestMW, ph.AttenuatorDB) / slopeMW * 180 / math.Pi
	ph.BoardDeg = units.Significant(min(boardDeg, lostDeg), 2)
	ph.ErrorDeg = units.Significant(min(math.Hypot(ph.ErrorDeg, math.Hypot(crosstalkDeg, boardDeg)), lostDeg), 2)
	p.crowded = p.crowded || !wasNoisy && p.noisy(ph, rehearsedShare)
	if ph.steps > 0 {
		ph.Witness = p.witness(seen, slopeMW)
	}
}

// weight is 2 for a steady power, which a demodulator takes for a beat of twice its size.
func (f *fringe) weight() float64 {
	if f.steps == 0 {
		return 2
	}
	return 1
}

// crosstalkMW is what the other beats at a detector leave in the servo of one.
func (p *planner) crosstalkMW(s *sensing, seen []fringe, steps int) float64 {
	kicks := 0.0
	for i := range seen {
		f := &seen[i]
		if apart := max(f.steps-steps, steps-f.steps); apart > 0 {
			left := f.weight() * leftByWindow(float64(apart)*p.stepMHz*max(p.trackUS, s.leastTrackUS))
			kicks += power(f.locked()) * left * left / 2
		}
	}
	return math.Sqrt(kicks)
}

// leftByWindow is the phase, in radians, that another beat as large as a lock's slope leaves in its servo when the gate has closed.
// That beat slips by so many periods during the window. Only the curvature of the window's end lets it through.
func leftByWindow(periods float64) float64 {
	return result.FullTimeConstants / (2 * math.Pi * periods * (periods*periods - 1))
}

// witness finds the beat whose size, which no delay changes, best shows where the lock's point lies. It is nil if none does.
func (p *planner) witness(seen []fringe, slopeMW float64) *result.Witness {
	const (
		leastOfSlope = 0.02
		// A fringe must stand out from a drift of the probes' power.
		leastContrast = 0.1
		// The second harmonic leaves half a turn open, so it has to be this much stronger than a first.
		handicap = 4
	)
	var best *fringe
	most, chosen := 0.0, 0
	for i := range seen {
		f := &seen[i]
		mean := power(f.mean) + power(f.forward) + power(f.backward)
		harmonics := [...]complex128{f.forward*cmplx.Conj(f.mean) + f.mean*cmplx.Conj(f.backward), f.forward * cmplx.Conj(f.backward)}
		for k, harmonic := range harmonics {
			swing := 2 * math.Sqrt(power(harmonic)) // of the size squared
			if f.wanders || swing <= leastContrast*mean {
				continue
			}
			worth := swing / (2 * math.Sqrt(mean))
			if worth < leastOfSlope*slopeMW {
				continue
			}
			if k == 1 {
				worth /= handicap
			}
			if worth > most*clearly {
				best, most, chosen = f, worth, k+1
			}
		}
	}
	if best == nil {
		return nil
	}
	return &result.Witness{BeatMHz: p.megahertz(best.steps), Harmonic: chosen, Fringe: best.published()}
}
