package locks

import (
	"math"

	"benchgen/internal/hardware/parts"
	"benchgen/internal/input/units"
	"benchgen/internal/result"
)

// boardMW is the signal that equals a servo's wander at the end of the shots. No gate shuts out the noise of the controller's
// own input, so the servo integrates that for a whole cycle. The gate's gain is held down by the crest at the detector.
func (p *planner) boardMW(sensor result.Sensor, crestMW, filterDB float64) float64 {
	const secondsPerUS, hzPerMHz, wattsPerMW = 1e-6, 1e6, 1e-3
	h := p.bench.Hardware
	detectorVoltsPerMW := units.FromDB(filterDB) * parts.LockDetectorVolts / p.figure(parts.LockDetector, parts.Saturation)
	if sensor == result.SenseSum || sensor == result.SenseDifference {
		// A gain that is not stated is fitted to the light later, and is then high enough for the gate.
		gain := h.Catalogue.Part(parts.DetectorAmplifier).ValueOr(parts.LockGain, h.Rating(parts.DetectorAmplifier).Gain)
		detectorVoltsPerMW = gain * h.Responsivity() * wattsPerMW
	}
	mwPerVolt := max(crestMW/parts.GateLeastCrestV, 1/(parts.GateMostGain*detectorVoltsPerMW))
	servoHz := result.ServoHz(max(p.trackUS, 1), hzPerMHz*p.figure(parts.Piezo, parts.Bandwidth))
	cycleSeconds := secondsPerUS * p.plan.Cycle[len(p.plan.Cycle)-1].EndUS
	return 2 * math.Pi * servoHz * p.figure(parts.Lock, parts.InputNoise) * math.Sqrt(cycleSeconds) * mwPerVolt
}

// crestOf bounds the power at a detector that sees some beats.
func crestOf(seen []fringe) (mw float64) {
	for i := range seen {
		mw += seen[i].reach()
	}
	return mw
}
