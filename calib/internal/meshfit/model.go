package meshfit

import (
	"math"
	"math/cmplx"
	"slices"
)

// Model is what is known of a mesh's faults. Its slices are parts of one, which a fit varies.
type Model struct {
	*Mesh
	// By device. Its true angle is Scale times its setting, plus Offset.
	Offset, Scale []float64
	// The sines of these are a splitter's leaks, as in station.Element.
	Bar, Cross []float64
	// By beam: the logarithm of its amplitude over the design's, and a phase that no shifter on it accounts for.
	Gain, Phase []float64

	all []float64
}

// NewModel returns that of a mesh without faults.
func (m *Mesh) NewModel() *Model {
	model := m.view(make([]float64, 4*len(m.Devices)+2*len(m.beams)))
	for k := range model.Scale {
		model.Scale[k] = 1
	}
	return model
}

func (m *Mesh) view(all []float64) *Model {
	rest := all
	next := func(count int) (part []float64) {
		part, rest = rest[:count], rest[count:]
		return part
	}
	n, beams := len(m.Devices), len(m.beams)
	return &Model{Mesh: m, all: all, Offset: next(n), Scale: next(n), Bar: next(n), Cross: next(n), Gain: next(beams), Phase: next(beams)}
}

func (m *Model) clone() *Model { return m.view(slices.Clone(m.all)) }

// Angle is the true one of a device at a setting.
func (m *Model) Angle(device int, setting float64) float64 {
	return m.Scale[device]*setting + m.Offset[device]
}

// settingFor gives an angle, or one that is whole periods away and in range, or else the nearest to either.
func (m *Model) settingFor(device int, angle, period float64) float64 {
	d, best, least := m.Devices[device], 0.0, math.Inf(1)
	for _, turns := range []float64{0, -1, 1, -2, 2} {
		setting := (angle + turns*period - m.Offset[device]) / m.Scale[device]
		if miss := math.Abs(d.clamp(setting) - setting); miss < least {
			best, least = d.clamp(setting), miss
		}
	}
	return best
}

// wrap takes whole turns out of the offsets.
func (m *Model) wrap() {
	for k, offset := range m.Offset {
		m.Offset[k] = math.Remainder(offset, 2*math.Pi)
	}
}

func (m *Model) anglesAt(settings []float64) []float64 {
	angles := make([]float64, len(settings))
	for k, setting := range settings {
		angles[k] = m.Angle(k, setting)
	}
	return angles
}

func (m *Mesh) designed() []float64 {
	angles := make([]float64, len(m.Devices))
	for k, d := range m.Devices {
		angles[k] = d.Design
	}
	return angles
}

// state is a model at given angles. It carries light forwards, and the slopes of a cost backwards.
type state struct {
	*Model
	angles     []float64
	passes     []complex128 // by beam
	bar, cross []complex128 // by splitter
	// light is the amplitude at the end of each beam. The cost changes by the real part of pull times a change of that.
	light, pull []complex128
	// These add up the cost's slopes, in the same sense, by the logarithm of passes, and by bar and cross.
	byPass, byBar, byCross []complex128
}

func (m *Mesh) newState() *state {
	beams := func() []complex128 { return make([]complex128, len(m.beams)) }
	splitters := func() []complex128 { return make([]complex128, len(m.splitters)) }
	return &state{passes: beams(), light: beams(), pull: beams(), byPass: beams(), bar: splitters(), cross: splitters(), byBar: splitters(), byCross: splitters()}
}

func (s *state) set(m *Model, angles []float64) *state {
	s.Model, s.angles = m, angles
	for i := range m.beams {
		b := &m.beams[i]
		phase := b.fixed + m.Phase[i]
		for _, k := range b.shifters {
			phase += angles[k]
		}
		s.passes[i] = cmplx.Rect(math.Exp(b.gain+m.Gain[i]), phase)
	}
	for i, each := range m.splitters {
		s.bar[i], s.cross[i] = m.amplitudes(each.device, angles[each.device])
	}
	clear(s.byPass)
	clear(s.byBar)
	clear(s.byCross)
	return s
}

// amplitudes are those with which a splitter's first input reaches its two outputs.
func (m *Model) amplitudes(device int, angle float64) (bar, cross complex128) {
	sin, cos := math.Sincos(angle)
	barLeak, barRest := math.Sincos(m.Bar[device])
	crossLeak, crossRest := math.Sincos(m.Cross[device])
	return complex(cos*crossRest, -sin*barLeak), complex(sin*barRest, cos*crossLeak)
}

// send lights one input.
func (s *state) send(input int) {
	clear(s.light)
	clear(s.pull)
	s.light[s.entering[input]] = s.passes[s.entering[input]]
	for i := range s.splitters {
		each := &s.splitters[i]
		a, b := s.light[each.in[0]], s.light[each.in[1]]
		if a == 0 && b == 0 {
			continue
		}
		s.light[each.out[0]] = s.passes[each.out[0]] * (s.bar[i]*a - cmplx.Conj(s.cross[i])*b)
		s.light[each.out[1]] = s.passes[each.out[1]] * (s.cross[i]*a + cmplx.Conj(s.bar[i])*b)
	}
}

// pullBack follows send, once the outputs' beams have their pull.
func (s *state) pullBack() {
	for i := len(s.splitters) - 1; i >= 0; i-- {
		each := &s.splitters[i]
		a, b := s.light[each.in[0]], s.light[each.in[1]]
		if a == 0 && b == 0 {
			continue
		}
		first, second := s.pull[each.out[0]]*s.passes[each.out[0]], s.pull[each.out[1]]*s.passes[each.out[1]]
		s.byBar[i] += first*a + cmplx.Conj(second*b)
		s.byCross[i] += second*a - cmplx.Conj(first*b)
		s.pull[each.in[0]] = first*s.bar[i] + second*s.cross[i]
		s.pull[each.in[1]] = second*cmplx.Conj(s.bar[i]) - first*cmplx.Conj(s.cross[i])
	}
	for i, a := range s.light {
		s.byPass[i] += s.pull[i] * a
	}
}

// slopes writes the cost's slopes by the angles, and adds those by the leaks, gains and phases to a gradient.
func (s *state) slopes(byAngle []float64, gradient *Model) {
	for i := range s.beams {
		gradient.Gain[i] += real(s.byPass[i])
		gradient.Phase[i] -= imag(s.byPass[i])
		for _, k := range s.beams[i].shifters {
			byAngle[k] = -imag(s.byPass[i])
		}
	}
	for i, each := range s.splitters {
		k, byBar, byCross := each.device, s.byBar[i], s.byCross[i]
		sin, cos := math.Sincos(s.angles[k])
		barLeak, barRest := math.Sincos(s.Bar[k])
		crossLeak, crossRest := math.Sincos(s.Cross[k])
		byAngle[k] = real(byBar*complex(-sin*crossRest, -cos*barLeak) + byCross*complex(cos*barRest, -sin*crossLeak))
		gradient.Bar[k] += sin * (imag(byBar)*barRest - real(byCross)*barLeak)
		gradient.Cross[k] -= cos * (real(byBar)*crossLeak + imag(byCross)*crossRest)
	}
}

// matrix has a row for each input.
func (s *state) matrix() [][]complex128 {
	rows := make([][]complex128, len(s.entering))
	for input := range rows {
		s.send(input)
		for _, b := range s.leaving {
			rows[input] = append(rows[input], s.light[b])
		}
	}
	return rows
}

func power(a complex128) float64 { return real(a)*real(a) + imag(a)*imag(a) }
