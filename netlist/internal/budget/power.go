package budget

import "math"

// power is a number from 0 up with an exponent of its own. Each step of a sequence halves the
// share of an input that is left, so a float64 would run out after a thousand steps.
type power struct {
	fraction float64
	exponent int
}

const rescaleBits = 256

func (p power) times(factor float64) power {
	p.fraction *= factor
	if p.fraction != 0 && p.fraction < 1.0/(1<<rescaleBits) {
		return power{math.Ldexp(p.fraction, rescaleBits), p.exponent - rescaleBits}
	}
	return p
}

func (p power) plus(q power) power {
	switch {
	case p.exponent == q.exponent:
		return power{p.fraction + q.fraction, p.exponent}
	case p.fraction == 0:
		return q
	case q.fraction == 0:
		return p
	case p.exponent < q.exponent:
		p, q = q, p
	}
	return power{p.fraction + math.Ldexp(q.fraction, q.exponent-p.exponent), p.exponent}
}

func (p power) float() float64 { return math.Ldexp(p.fraction, p.exponent) }

// light is the power in a beam, and what that would be on a bench without loss.
type light struct{ actual, lossless power }

var unit = light{power{fraction: 1}, power{fraction: 1}}

func (l light) plus(m light) light {
	return light{l.actual.plus(m.actual), l.lossless.plus(m.lossless)}
}

func (l light) split(share float64) light {
	return light{l.actual.times(share), l.lossless.times(share)}
}

func (l light) dimmed(efficiency float64) light { return light{l.actual.times(efficiency), l.lossless} }

// lossWithin is the light's loss in dB, kept within its routes' span: at a dark port the ratio means nothing.
// Where no shot sent any light that way, it is the worst.
func (l light) lossWithin(s span) float64 {
	if l.actual.fraction == 0 || l.lossless.fraction == 0 {
		return s.worst
	}
	bits := float64(l.lossless.exponent - l.actual.exponent)
	loss := 10 * (math.Log10(l.lossless.fraction) - math.Log10(l.actual.fraction) + bits*math.Log10(2))
	return min(max(loss, s.best), s.worst)
}
