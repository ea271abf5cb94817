package calib

import (
	"math"
	"slices"

	"benchgen/calib/internal/fit"
	"benchgen/internal/hardware/drive"
	"benchgen/internal/input/units"
)

// Plot is a sweep and its fit as a drawing needs them: labels, and for each branch its points and its curve.
type Plot = drive.Plot

// Plot keeps at most so many readings, and divides any drift of the source out of them.
func (f *Fit) Plot(readings int) Plot {
	plot := Plot{XLabel: f.xLabel, YLabel: f.yLabel}
	if f.simulated() && !saysSimulated(plot.XLabel+" "+plot.YLabel) {
		plot.YLabel = "Simulated: " + plot.YLabel
	}
	points := fit.Thin(f.trace.Points, readings)
	for branch, name := range f.trace.Branches {
		s := drive.Series{Name: name}
		for _, p := range points {
			if p.Branch != branch || p.Gain <= 0 {
				continue
			}
			if p.Outlier {
				s.Outliers = append(s.Outliers, len(s.X))
			}
			s.X, s.Y, s.Fit = append(s.X, rounded(p.X)), append(s.Y, rounded(p.Y/p.Gain)), append(s.Fit, rounded(p.Fit/p.Gain))
		}
		if len(s.X) < 2 {
			continue
		}
		low, high, steps := slices.Min(s.X), slices.Max(s.X), 48
		steps = min(16*readings, max(steps, f.plotSteps))
		for i := range steps + 1 {
			x := low + (high-low)*float64(i)/float64(steps)
			if y := f.trace.Curve(x, branch); !math.IsNaN(y) && !math.IsInf(y, 0) {
				s.CurveX, s.CurveY = append(s.CurveX, rounded(x)), append(s.CurveY, rounded(y))
			}
		}
		plot.Series = append(plot.Series, s)
	}
	return plot
}

// rounded keeps a stored plot short.
func rounded(value float64) float64 { return units.Significant(value, 6) }
