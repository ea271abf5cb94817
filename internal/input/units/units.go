// Package units reads quantities as people write them: "20 ns", "1.5m", "97 %", "3 dB".
package units

import (
	"math"
	"strconv"
	"strings"

	"benchgen/internal/diag"
	"benchgen/internal/input/textio"
)

// Parse returns the quantity that text states, expressed in the unit want: Parse("1.5 m", "mm") is 1500.
// The text must name its unit, unless want is "", which asks for a plain number. The result is finite.
func Parse(text, want string) (float64, error) {
	value, symbol, err := Split(text)
	if err != nil {
		return 0, err
	}
	if want == "" {
		if symbol != "" {
			return 0, diag.New("%s has a unit", textio.Quote(text)).Fix("write a plain number")
		}
		return value, nil
	}
	to, _ := Lookup(want)
	if symbol == "" {
		return 0, diag.New("%s has no unit", textio.Quote(text)).Fix(`write it with one, as in "%s %s"`, Format(likelyMeant(value, to)), want)
	}
	from, known := Lookup(symbol)
	if !known || from.Dimension != to.Dimension {
		return 0, diag.New("%s is not in a unit of %s", textio.Quote(text), to.Dimension).Fix("use one of: %s", symbols(to.Dimension))
	}
	if Linear(from.Symbol) != "" && from.Dimension != Level {
		value = math.Pow(10, value/10)
	}
	if from.Factor != to.Factor {
		value = Round(value * (from.Factor / to.Factor))
	}
	if math.IsInf(value, 0) {
		return 0, diag.New("%s is too large", textio.Quote(text))
	}
	return value, nil
}

// likelyMeant expresses a bare number in a unit with a prefix. One that is of a usual size only in SI units, such as
// 1.55e-6 for nanometres, is taken to be in those. It serves a remedy, never a reading.
func likelyMeant(value float64, in Unit) float64 {
	decades := func(v float64) float64 { return math.Abs(math.Log10(math.Abs(v))) }
	if fromSI := Round(value / in.Factor); in.Symbol != in.Base && decades(value) >= 3 && decades(fromSI) < decades(value) {
		return fromSI
	}
	return value
}

// Number reads a plain number or a percentage: "20 %" is 0.2.
func Number(text string) (float64, error) {
	if strings.HasSuffix(strings.TrimSpace(text), "%") {
		percent, err := Parse(text, "%")
		return Round(percent / 100), err
	}
	return Parse(text, "")
}

// Efficiency reads a power transmission in (0, 1]: "97 %", "0.97", or the loss in decibels with either sign.
func Efficiency(text string) (float64, error) {
	value, symbol, err := Split(text)
	if err != nil {
		return 0, err
	}
	switch u, _ := Lookup(symbol); {
	case u.Dimension == Level:
		value = FromDB(math.Abs(value))
	case u.Dimension == Share:
		value = Round(value * u.Factor)
	case symbol != "":
		return 0, diag.New("%s is not an efficiency", textio.Quote(text)).Fix(`write it like "97 %%", "0.97" or "0.13 dB"`)
	}
	if value <= 0 || value > 1 {
		return 0, diag.New("an efficiency lies above 0 and at most at 100 %%, and %s does not", textio.Quote(text)).
			Fix(`write it like "97 %%", "0.97" or "0.13 dB"`)
	}
	return value, nil
}

// Loss reads a loss, "3 dB" or "2 %", and returns the power transmission that is left, in (0, 1].
func Loss(text string) (float64, error) {
	value, symbol, err := Split(text)
	if err != nil {
		return 0, err
	}
	var left float64
	switch u, _ := Lookup(symbol); {
	case u.Dimension == Level:
		left = FromDB(math.Abs(value))
	case u.Dimension == Share:
		left = Round(1 - value*u.Factor)
	case symbol == "" && value == 0:
		left = 1
	default:
		return 0, diag.New("the loss %s is in neither dB nor %%", textio.Quote(text)).Fix(`write it like "0.2 dB" or "3 %%"`)
	}
	if left <= 0 || left > 1 {
		return 0, diag.New("a loss lies from 0 to below 100 %%, and %s does not", textio.Quote(text))
	}
	return left, nil
}

// FromDB is the power transmission that a loss in decibels leaves.
func FromDB(lossDB float64) float64 { return math.Pow(10, -lossDB/10) }

// ToDB is the loss in decibels of a power transmission.
func ToDB(efficiency float64) float64 { return 0 - 10*math.Log10(efficiency) }

// Round removes the dust that changing units leaves, by keeping 14 significant digits.
func Round(value float64) float64 { return Significant(value, 14) }

// Significant rounds to a number of significant digits.
func Significant(value float64, digits int) float64 {
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(value, 'g', digits, 64), 64)
	return rounded
}

// Format writes a number so that Split reads it back exactly, without an exponent at usual sizes.
func Format(value float64) string {
	if value == 0 {
		return "0" // never -0
	}
	if size := math.Abs(value); size < 1e-6 || size >= 1e15 {
		return strconv.FormatFloat(value, 'g', -1, 64)
	}
	return strconv.FormatFloat(value, 'f', -1, 64)
}
