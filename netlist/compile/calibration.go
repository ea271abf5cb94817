package compile

import (
	"benchgen/internal/drive"
	"benchgen/internal/result"
	"benchgen/internal/units"
)

// calibrate gives the bench its nominal calibration. Writing the folder takes in what has been measured.
func (b *build) calibrate() error {
	bench := b.bench
	seen := map[string][2]float64{}
	for k, setting := range bench.Program.Settings {
		var low, high float64
		for _, shot := range b.sample.Settings {
			low, high = min(low, shot[k]), max(high, shot[k])
		}
		seen[setting.Key()] = [2]float64{units.Significant(low, 3), units.Significant(high, 3)}
	}
	uses := drive.Uses(bench.Flow())
	for i, use := range uses {
		uses[i].Seen = seen[use.Component+"."+use.Quantity]
	}
	bench.Calibration = &result.Calibration{Calibration: drive.NewNominal(bench.Netlist, uses, bench.Program, bench.Hardware), Uses: uses}
	return nil
}
