// Package words writes numbers for people.
package words

import (
	"fmt"
	"math"
	"strings"
)

// Counted writes a count with its noun, as in "1 mode" and "3 modes".
func Counted(count int, noun string) string {
	switch {
	case count == 1:
	case strings.HasSuffix(noun, "ch"):
		noun += "es"
	default:
		noun += "s"
	}
	return fmt.Sprintf("%d %s", count, noun)
}

// WithError writes a value to the precision of its standard error, which gets two digits.
func WithError(value, standardError float64) string {
	if !(standardError > 1e-7*math.Abs(value)) {
		return fmt.Sprintf("%.6g", value)
	}
	decimals := 1 - int(math.Floor(math.Log10(standardError)))
	switch {
	case decimals > 7:
		return fmt.Sprintf("%.6g ± %.2g", value, standardError)
	case decimals < -3:
		return fmt.Sprintf("%.3g ± %.2g", value, standardError)
	}
	return fmt.Sprintf("%.[1]*[2]f ± %.[1]*[3]f", max(0, decimals), value, standardError)
}
