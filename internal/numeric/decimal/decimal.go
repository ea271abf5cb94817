// Package decimal writes rounded numbers, of which a large bench's drawings and lists hold millions.
package decimal

import (
	"math"
	"strconv"
)

// exactUpTo bounds the whole numbers whose digits all survive in a float64, wherever their point is put.
const exactUpTo = 1e15

// Append adds v, rounded to a number of places, with no exponent, trailing zeros or -0.
func Append(out []byte, v float64, places int) []byte {
	scale := math.Pow10(places)
	steps := math.Round(v * scale)
	if !(math.Abs(steps) < exactUpTo) {
		return strconv.AppendFloat(out, steps/scale, 'f', -1, 64)
	}
	if steps < 0 {
		out = append(out, '-')
	}
	n := uint64(math.Abs(steps))
	for ; places > 0 && n%10 == 0; places-- {
		n /= 10
	}
	var digits [32]byte
	at := len(digits)
	for ; n > 0 || places >= 0; n, places = n/10, places-1 {
		if places == 0 && at < len(digits) {
			at--
			digits[at] = '.'
		}
		at--
		digits[at] = '0' + byte(n%10)
	}
	return append(out, digits[at:]...)
}
