package fit

import "math"

// beatsWander is twice the log of how much likelier the readings are as the fit plus a wandering level than
// as a wandering level alone. A random walk can look like a fringe or two, but that foretells none of its steps.
func (t *Trace) beatsWander(params int) float64 {
	const fewest = 40
	best := math.Inf(-1)
	// In a dense record, noise on the drive can outweigh each step, but not a longer stride.
	for stride := 1; stride == 1 || len(t.Points) >= fewest*stride; stride *= 3 {
		var readings, residuals []float64
		for i := 0; i < len(t.Points); i += stride {
			if p := t.Points[i]; !p.Outlier {
				readings, residuals = append(readings, p.Y), append(residuals, p.Y-p.Fit)
			}
		}
		if len(readings) > params {
			best = max(best, float64(len(readings)-params)*math.Log(surprise(readings)/surprise(residuals)))
		}
	}
	return best
}

// surprise is the least sum of squares by which a running mean, of any memory, misses each next value.
func surprise(series []float64) float64 {
	least := math.Inf(1)
	for gain := 1.0; gain*float64(len(series)) > 0.5; gain *= 0.7 {
		level, sum := series[0], 0.0
		for i, v := range series[1:] {
			miss := v - level
			sum += miss * miss
			level += max(gain, 1/float64(i+2)) * miss
		}
		least = min(least, sum)
	}
	return least
}
