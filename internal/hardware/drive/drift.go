package drive

import (
	"math"
)

// Change is how far one entry has moved between two calibrations.
type Change struct {
	Before, After *Entry
	// Miss is the worst error in the setting, over those that the design needs, if the earlier values were still used.
	// For a detector it is the error of an outcome of 1, and for a counter that of its efficiency.
	Miss float64
	// Errors is the greatest change of a fitted value, in its standard errors; 0 where none is stated.
	Errors float64
	// Comparable is false where the two share no setting, or differ in their unit.
	Comparable bool
}

// Drift compares the entries that both calibrations have, and that are not nominal in both.
func Drift(before, after *Calibration) []Change {
	earlier := before.ByKey()
	var changes []Change
	for _, e := range after.Active() {
		old := earlier[e.Key()]
		if old == nil || old.Kind != e.Kind || old.Status == Nominal && e.Status == Nominal {
			continue
		}
		change := Change{Before: old, After: e}
		if old.Unit == e.Unit {
			change.Miss, change.Comparable = miss(old, e)
		}
		if change.Comparable && old.Law == e.Law && old.Status.Fitted() && e.Status == old.Status {
			was, wasError := old.Scale()
			is, isError := e.Scale()
			change.Errors = max(inErrors(is-was, wasError, isError), inErrors(e.Zero-old.Zero, old.ZeroError, e.ZeroError))
		}
		changes = append(changes, change)
	}
	return changes
}

func inErrors(change, first, second float64) float64 {
	if ratio := math.Abs(change) / math.Hypot(first, second); ratio < math.MaxFloat64 {
		return ratio
	}
	return 0
}

func miss(old, e *Entry) (worst float64, compared bool) {
	if e.Quantity == Counts {
		return math.Abs(e.Gain - old.Gain), true
	}
	if e.Quantity == Reading {
		for _, outcome := range []float64{-1, 1} {
			read, err := old.Outcome(e.Zero + e.Slope()*outcome)
			if err != nil || e.Gain == 0 {
				return 0, false
			}
			worst = max(worst, math.Abs(read-outcome))
		}
		return worst, true
	}
	for _, setting := range e.needed() {
		command, err := old.Command(setting)
		if err != nil || !e.Drivable() {
			continue
		}
		off := e.Setting(command.Drive) - setting
		if e.IsAngle() {
			off = math.Remainder(off, 2*math.Pi)
		}
		if !math.IsNaN(off) && !math.IsInf(off, 0) {
			worst, compared = max(worst, math.Abs(off)), true
		}
	}
	return worst, compared
}
