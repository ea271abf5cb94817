package fit

import "math"

// beatsWander is twice the log of how much likelier the readings are as the fit plus a wandering level than
// as a wandering level alone. A random walk can look like a fringe or two, but that foretells none of its steps.
func (t *Trace) beatsWander(params int) float64 {
	var readings, residuals []float64
	for _, p := range t.Points {
		if !p.Outlier {
			readings, residuals = append(readings, p.Y), append(residuals, p.Y-p.Fit)
		}
	}
	return float64(len(readings)-params) * math.Log(surprise(readings)/surprise(residuals))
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
