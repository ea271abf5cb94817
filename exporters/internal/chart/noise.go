package chart

import (
	"fmt"
	"strings"

	"benchgen/exporters/internal/svg"
	"benchgen/internal/result"
)

const noiseAxis = "added noise for each mode (the vacuum's own is 1)"

func noiseRow(label string, m result.MeanSquares, colour string) row {
	return row{
		label: label, pieces: []piece{{to: m.Total, colour: colour}}, spread: m.TotalSE,
		notes: []string{digits(m.Total, 3), "± " + digits(m.TotalSE, 2)},
	}
}

// digits keeps trailing zeros, which are significant.
func digits(v float64, count int) string {
	return strings.TrimSuffix(fmt.Sprintf("%#.*g", count, v), ".")
}

// noiseChart starts with the bench as designed, and marks what Gaussian ancillas would give.
func noiseChart(title string, n *result.Noise) bars {
	b := bars{title: title, axis: noiseAxis, noteHeadings: []string{"noise", ""}, rows: []row{noiseRow("this bench", n.Full, svg.Ink)}}
	b.rows[0].bold = true
	if n.Gaussian != nil {
		b.marks = []mark{{n.Gaussian.Total, fmt.Sprintf("Gaussian mark to beat: %.3g", n.Gaussian.Total), svg.Purple}}
	}
	return b
}

// NoiseCauses draws the noise of the bench, and of each cause alone.
func NoiseCauses(n *result.Noise) []byte {
	b := noiseChart("Noise by cause", n)
	for _, cause := range n.Causes {
		b.rows = append(b.rows, noiseRow(cause.Name, cause.MeanSquares, svg.Red))
	}
	return b.draw()
}

// Upgrades draws the noise after each single upgrade. It is nil if there are none.
func Upgrades(n *result.Noise) []byte {
	if len(n.Upgrades) == 0 {
		return nil
	}
	b := noiseChart("Noise after one upgrade", n)
	for i, upgrade := range n.Upgrades {
		r := noiseRow(upgrade.Name, upgrade.MeanSquares, paleGreen)
		if i == 0 && upgrade.Total < n.Full.Total {
			r.bold, r.pieces[0].colour = true, svg.Green
		}
		b.rows = append(b.rows, r)
	}
	if n.LossBlind != nil {
		b.rows = append(b.rows, noiseRow("for comparison: "+n.LossBlind.Name, n.LossBlind.MeanSquares, svg.Rule))
	}
	return b.draw()
}
