package words

import (
	"fmt"
	"math"
	"strconv"
	"strings"
)

// SNU is the unit of every noise and variance that people read: shot-noise units, in which each quadrature of the vacuum has variance 1.
const SNU = "SNU"

// PerVariance turns the variance of one quadrature into SNU. In files, and in all computing, the vacuum's is 1/2.
// The sum of two quadratures' variances is thus already their mean in SNU.
const PerVariance = 2

// ToSNU turns a bench's noise into SNU. That of light is the sum of two quadratures' variances, but a measurement's result is one quadrature.
func ToSNU(measurement bool) float64 {
	if measurement {
		return PerVariance
	}
	return 1
}

// NoiseNote defines the noise, under any table of it.
const NoiseNote = "Noise is what the bench adds to each mode, averaged over x and p and referred to the input, in shot-noise units (SNU; vacuum = 1)."

// ResultNoiseNote does so for a measurement.
const ResultNoiseNote = "Noise is what the bench adds to each result, in shot-noise units (SNU; one quadrature of the vacuum = 1)."

// ErrorSuffix names a table's column of standard errors after that of their values.
const ErrorSuffix = " s.e."

// Unresolved stands for a figure whose error is as large as itself.
const Unresolved = "not resolved"

// exact reports whether an error is no more than rounding.
func exact(value, standardError float64) bool { return !(standardError > 1e-7*math.Abs(value)) }

// place is the power of ten of an error's last digit. It has two digits if they are below 35.5, and else one, as the Particle Data Group rounds.
func place(standardError float64) int {
	const mostWithTwo = 3.55
	first := int(math.Floor(math.Log10(standardError)))
	if standardError < mostWithTwo*math.Pow10(first) {
		return first - 1
	}
	return first
}

// Round rounds a value and its standard error to the error's last digit.
func Round(value, standardError float64) (rounded, roundedError float64) {
	if exact(value, standardError) || math.IsInf(standardError, 0) {
		return value, standardError
	}
	last := place(standardError)
	round := func(v float64) float64 {
		// By way of text, which gives the number nearest to the decimal. Adding 0 makes -0 plain.
		nearest, _ := strconv.ParseFloat(fmt.Sprintf("%.0fe%d", v/math.Pow10(last), last), 64)
		return nearest + 0
	}
	return round(value), round(standardError)
}

// Resolved reports whether a value, as it would be written, exceeds its standard error.
func Resolved(value, standardError float64) bool {
	if !(math.Abs(value)+standardError < math.MaxFloat64) {
		return false
	} else if exact(value, standardError) {
		return true
	}
	value, standardError = Round(value, standardError)
	return math.Abs(value) > standardError
}

// Rough reports whether a mean square scatters so much that rare shots must dominate it.
func Rough(value, standardError float64) bool {
	const roughFrom = 0.2 // of the value
	return standardError > roughFrom*math.Abs(value)
}

// WithError writes a value to the precision of its standard error, or else Unresolved. It gives no bound, as
// a mean that a few rare shots decide has none.
func WithError(value, standardError float64) string {
	const fewestPlain, mostPlain = -7, 2 // the places of the last digit that need no exponent
	switch {
	case !Resolved(value, standardError):
		return Unresolved
	case exact(value, standardError):
		return fmt.Sprintf("%.6g", value)
	}
	last := place(standardError)
	value, standardError = Round(value, standardError)
	if last >= fewestPlain && last <= mostPlain {
		return fmt.Sprintf("%.[1]*[2]f ± %.[1]*[3]f", max(0, -last), value, standardError)
	}
	power := int(math.Floor(math.Log10(math.Abs(value))))
	return fmt.Sprintf("(%.[1]*[2]f ± %.[1]*[3]f)e%[4]d", max(0, power-last), value/math.Pow10(power), standardError/math.Pow10(power), power)
}

// Quantity is WithError with a unit, which an unresolved figure goes without.
func Quantity(value, standardError float64, unit string) string {
	if !Resolved(value, standardError) {
		return Unresolved
	}
	return strings.TrimSpace(WithError(value, standardError) + " " + unit)
}

// Bounded is Quantity for a figure that may well be zero and scatters normally. Unresolved, it is bounded at two standard errors.
func Bounded(value, standardError float64, unit string) string {
	const errors, rounding = 2, 1e-9
	bound := math.Abs(value) + errors*standardError
	if Resolved(value, standardError) || !(bound < math.MaxFloat64) {
		return Quantity(value, standardError, unit)
	}
	step := math.Pow10(place(bound))
	return strings.TrimSpace(fmt.Sprintf("within %.6g %s", math.Ceil(bound/step-rounding)*step, unit)) + " of 0"
}
