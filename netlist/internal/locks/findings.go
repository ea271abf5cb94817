package locks

import (
	"fmt"
	"math"
	"slices"

	"benchgen/internal/hardware/parts"
	"benchgen/internal/result"
)

// Findings say where a plan falls short of what the bench's noise and rate assume.
func Findings(plan *result.LockPlan, c *parts.Catalogue) (found []result.Finding) {
	warn := func(rule string, ids []string, remedy, format string, args ...any) {
		found = append(found, result.BrokenRule(rule, ids, fmt.Sprintf(format, args...), remedy))
	}
	for _, s := range plan.Cycle {
		if left, needed := s.EndUS-s.StartUS, leastTrackUS(c); s.Servos == tracking && left < needed {
			warn("lock-time", nil, "state a lower duty for the lock in --parts, which lowers the rate, or a faster piezo",
				"the lock cycle leaves the servos %.0f us, and they need %.0f us", left, needed)
		}
	}
	if plan.HighestMHz > plan.BandMHz {
		warn("lock-band", nil, "state faster detectors, or a lower bandwidth for the piezo, in --parts",
			"the probes beat at up to %.3g MHz, but the locks' detectors and controllers reach only %.3g MHz", plan.HighestMHz, plan.BandMHz)
	}
	// A jitter of 0 asks for a bench without any, which no signal could give.
	jitter := c.Part(parts.Lock).Value(parts.Jitter)
	var ids []string
	worst := 0
	for i := range plan.Locks {
		if l := &plan.Locks[i]; l.ErrorDeg > jitter && jitter > 0 || l.ErrorDeg == lostDeg {
			ids = append(ids, l.Component)
			if l.ErrorDeg > plan.Locks[worst].ErrorDeg {
				worst = i
			}
		}
	}
	if count := len(ids); count > 0 {
		slices.Sort(ids)
		why, remedy := "little probe light reaches its detector", "state more power for the probe-shifter, a quieter lock-detector or a larger jitter in --parts"
		if l := &plan.Locks[worst]; l.BoardDeg > l.ErrorDeg/math.Sqrt2 {
			why, remedy = "its gate cannot lift the signal out of the controller's own noise", "state a lower input_noise for the lock, a lower bandwidth for the piezo or a larger jitter in --parts"
		} else if powerDrift*math.Abs(l.LevelNW) > math.Abs(l.SlopeNW)*jitter*math.Pi/180 && l.Mix == nil {
			why, remedy = "its two beams carry nearly the same tones, so that a drift in power looks like one in phase", "stabilise the probes' power, or state a larger jitter in --parts"
		}
		warn("lock-signal", slices.Compact(ids), remedy,
			"%d of the %d locks have too weak a signal for the jitter of %g deg that the noise assumes; the worst is %s, at %s, with %g deg, as %s",
			count, len(plan.Locks), jitter, result.LockName(worst), plan.Locks[worst].Component, plan.Locks[worst].ErrorDeg, why)
	}
	return found
}
