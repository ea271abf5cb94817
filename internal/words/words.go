// Package words writes numbers for people.
package words

import (
	"fmt"
	"strconv"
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

// Duration writes a time to two digits, in the unit that suits it.
func Duration(seconds float64) string {
	name, size := "ms", 1e-3
	for _, unit := range []struct {
		name string
		size float64
	}{{"s", 1}, {"minutes", 60}, {"hours", 3600}, {"days", 86400}, {"years", 365.25 * 86400}} {
		if seconds >= 2*unit.size {
			name, size = unit.name, unit.size
		}
	}
	rounded, _ := strconv.ParseFloat(fmt.Sprintf("%.2g", seconds/size), 64)
	return fmt.Sprintf("%g %s", rounded, name)
}
