package analysis

import (
	"fmt"
	"math"
	"math/cmplx"

	"benchgen/internal/diag"
	"benchgen/optics/poly"
)

// The noise holds products of the output with the input's own x and p, which nobody can measure beside it. But a coherent
// state is the vacuum moved, so they follow from how the output's mean responds to the input's: see probing.product.

// spareDegrees are added to the gate's own in a second fit, which shows whether the bench responds with higher powers.
const spareDegrees = 2

// response is the mean of one output's x and p, as polynomials in the inputs' x and linear in their p.
type response struct {
	*regression
	terms [][]int // the powers of the inputs' x; their p follow
	scale float64 // of the inputs
}

func (r *record) respond(mode int, terms [][]int) *response {
	s, shots := &response{terms: terms}, make([]int, r.shots)
	for shot := range shots {
		shots[shot] = shot
		for _, readings := range r.modes {
			s.scale = max(s.scale, cmplx.Abs(readings[shot].input)/math.Sqrt2)
		}
	}
	half := len(terms) + len(r.modes)
	s.regression = r.regress(shots, 2*half, func(shot int, features []float64) float64 {
		for i, powers := range terms {
			features[i] = 1
			for k, n := range powers {
				if n > 0 {
					features[i] *= power(real(r.modes[k][shot].input)/s.scale, n)
				}
			}
		}
		for k, readings := range r.modes {
			features[len(terms)+k] = imag(readings[shot].input) / s.scale
		}
		own := &r.modes[mode][shot]
		for i, f := range features[:half] {
			features[i], features[half+i] = f*own.along, f*own.across
		}
		return own.value
	})
	return s
}

// The quadratures of an output.
const (
	outX = iota
	outP
)

// with estimates a mean of one quadrature and a function of the inputs' x, which is given by its own mean response.
// The input's own p of one mode is added to that function, unless inputP is -1.
func (s *response) with(quadrature int, mean func(u, v poly.Poly) float64, f poly.Poly, inputP int) *estimate {
	half := len(s.terms) + len(s.terms[0])
	factors := make([]float64, 2*half)
	for i, powers := range s.terms {
		factors[quadrature*half+i] = mean(poly.Poly{{Coeff: 1 / power(s.scale, sum(powers)), Powers: powers}}, f)
	}
	if inputP >= 0 {
		factors[quadrature*half+len(s.terms)+inputP] = vacuumVariance / s.scale
	}
	return s.combination(factors)
}

// ofShot is a function of one mode's reading, and of all inputs' mean x.
type ofShot func(own *reading, x []float64) float64

// byQuadrature estimates the means of two figures in the rated shots, one for an output's x and one for its p.
// A shot gives that of the quadrature which it read. The figure is linear in the reading, or with the order 2 a square.
func (m *moments) byQuadrature(mode, order int, figure ofShot) (ofX, ofP *estimate) {
	widths, x := m.widths[mode], make([]float64, len(m.modes))
	fit := m.regress(m.rated(), order+1, func(shot int, features []float64) float64 {
		for k, readings := range m.modes {
			x[k] = real(readings[shot].input)
		}
		own := &m.modes[mode][shot]
		along, across := own.along*widths[0], own.across*widths[1]
		size := power(math.Sqrt(along*along+across*across), order)
		for i := range features {
			features[i] = power(along, order-i) * power(across, i) / size
		}
		return figure(own, x) / size
	})
	first, last := make([]float64, order+1), make([]float64, order+1)
	first[0], last[order] = power(widths[0], order), power(widths[1], order)
	return fit.combination(first), fit.combination(last)
}

// rating holds the figures that come from moments. The share is nil for a gate that only displaces.
type rating struct {
	noise, share *estimate
	// fixed are figures that no ancilla changes: each output's noise about the input's mean x, and its gain for that.
	fixed []*estimate
	// following is what the outputs' response to the inputs takes off the noise. It grows with any error of their amplitude.
	following float64
}

// rate estimates the noise and the share of the gate, for the rated shots' inputs.
func (e *Experiment) rate(m *moments, terms [][]int) (rating, error) {
	modes, over := len(e.images), probing(m.photons)
	r, along, effect := rating{noise: &estimate{}}, &estimate{}, 0.0
	for _, k := range e.active {
		x, force := variable(k, modes), smoothed(e.gate.V.Derivative(k), vacuumVariance)
		miss := func(own *reading, x []float64) float64 {
			return own.value - own.along*x[k] - own.across*(imag(own.input)+valueOf(force, x))
		}
		xx, pp := m.byQuadrature(k, 2, func(own *reading, x []float64) float64 { return square(miss(own, x)) - own.blur })
		s, proper := m.respond(k, terms), over.proper(force, e.gate.V.Degree() > 2)
		xIdeal, pIdeal := s.with(outX, over.covariance, x, -1), s.with(outP, over.covariance, force, k)
		pProper := s.with(outP, over.whole, proper, -1)
		if xx == nil || pp == nil || xIdeal == nil || pIdeal == nil || pProper == nil {
			return r, lacks("the inputs and angles do not fix how output %d responds to the inputs", k+1)
		}
		each := 1 / float64(len(e.active))
		r.noise.add(each, xx)
		r.noise.add(each, pp)
		r.noise.add(-2*each, xIdeal)
		r.noise.add(-2*each, pIdeal)
		r.noise.value += each * (2*vacuumVariance + over.covariance(force, force))
		if m.centred {
			xOffset, pOffset := m.byQuadrature(k, 1, miss)
			r.noise.add(-each, xOffset.squared())
			r.noise.add(-each, pOffset.squared())
		}
		r.following += 2 * each * (xIdeal.value + pIdeal.value)
		r.fixed = append(r.fixed, xx, xIdeal)
		along.add(1, pProper)
		effect += over.whole(proper, proper)
	}
	if effect > 0 {
		r.share = &estimate{}
		r.share.add(1/effect, along)
	}
	return r, nil
}

// rateKept estimates the noise of the shots that post-selection keeps, whose response is no polynomial.
//
// An unknown coherent state's mean, scaled up, is the input's own x + ip plus normal noise that the bench never sees.
// So it can stand for the input in any polynomial, once that noise is taken out, however the shots were chosen.
func (e *Experiment) rateKept(m *moments) (rating, error) {
	r := rating{noise: &estimate{}}
	if m.photons == 0 {
		return r, lacks("the noise of a post-selected bench needs probes that are drawn at random, and a row for every heralded shot")
	}
	scale := 1 + vacuumVariance/m.photons
	unseen, point := vacuumVariance*scale, make([]float64, len(e.images))
	for _, k := range e.active {
		force := e.gate.V.Derivative(k)
		sharp, sharpSquare := smoothed(force, -unseen), smoothed(force.Times(force), -unseen)
		xx, pp := m.byQuadrature(k, 2, func(own *reading, x []float64) float64 {
			for i, mean := range x {
				point[i] = scale * mean
			}
			push := valueOf(sharp, point)
			miss := own.value - own.along*point[k] - own.across*(scale*imag(own.input)+push)
			return miss*miss - own.blur - unseen - square(own.across)*(push*push-valueOf(sharpSquare, point))
		})
		if xx == nil || pp == nil {
			return r, lacks("the angles do not fix both quadratures of output %d", k+1)
		}
		r.noise.add(1/float64(len(e.active)), xx)
		r.noise.add(1/float64(len(e.active)), pp)
	}
	return r, nil
}

func lacks(format string, args ...any) error {
	return diag.New("this record gives no figure: %s", fmt.Sprintf(format, args...)).
		Fix("record more shots, with the inputs and angles that benchgen analyse DIR lists")
}

// sure is the number of standard errors beyond which chance is ruled out.
const sure = 4

// checkUncertainty refuses a record whose outputs for vacuum input are quieter than any state.
func (m *moments) checkUncertainty() error {
	for k := range m.modes {
		none, second := make([]int, len(m.modes)), make([]int, len(m.modes))
		second[k] = 2
		xx, pp := m.of(second, none), m.of(none, second)
		if xx == nil || pp == nil {
			return lacks("the shots with vacuum input do not fix the variances of both quadratures of output %d", k+1)
		}
		if x, p := xx.value+sure*xx.se(), pp.value+sure*pp.se(); min(x, p) <= 0 || x*p < vacuumVariance*vacuumVariance {
			return impossible(fmt.Sprintf("output %d has less noise than the uncertainty relation allows", k+1))
		}
	}
	return nil
}

func impossible(what string) error {
	return diag.New("this record cannot be right: %s", what).
		Fix("readings must have a vacuum variance of 1/2, or that of --shot-noise; check also --efficiency, and that an input's mean x + ip is sqrt(2) alpha")
}
