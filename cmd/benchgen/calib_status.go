package main

import (
	"github.com/spf13/cobra"

	"benchgen/calib"
	"benchgen/cmd/benchgen/internal/jsondoc"
	"benchgen/internal/words"
)

func calibStatusCommand() *cobra.Command {
	return &cobra.Command{
		Use:     "status DIR",
		Short:   "List what is measured, and what is still nominal",
		Example: "  benchgen calib status out/toffoli",
		Args:    cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			c, err := calib.Read(args[0])
			if err != nil {
				return err
			}
			reportCalibration(reportOf(cmd), c)
			rows := [][]string{{"Entry", "Status", "Law", "Vπ, gain or pump scale", "Zero", "Source"}}
			for _, e := range c.Entries() {
				row := []string{e.Key, e.Status + " " + e.Flag, "", "", "", e.Source}
				if e.Scale.Value > 0 {
					row[2], row[3] = e.Law, figureText(e.Scale)
					if e.Zero.Name != "" {
						row[4] = figureText(e.Zero)
					}
				}
				rows = append(rows, row)
			}
			printColumns(cmd.OutOrStdout(), rows)
			printCalibrationSummary(cmd.OutOrStdout(), c)
			return nil
		},
	}
}

// reportCalibration gives the keys that calib status and calib update share.
func reportCalibration(r *report, c *calib.Calibration) {
	entries := []*jsondoc.Object{}
	for _, e := range c.Entries() {
		entry := new(jsondoc.Object).Set("key", e.Key).Set("status", e.Status).Set("flag", jsondoc.UnlessZero(e.Flag)).Set("law", e.Law).Set("unit", e.Unit)
		setFigure(entry, "scale", e.Scale, e.Scale.Value > 0)
		setFigure(entry, "zero", e.Zero, e.Scale.Value > 0 && e.Zero.Name != "")
		entries = append(entries, entry.Set("source", jsondoc.UnlessZero(e.Source)))
	}
	r.Set("entries", entries).Set("facts", jsondoc.Facts(c.Facts()))
	r.find(c.Findings()...)
}

// setFigure gives a figure's value, error and unit. An error of 0 is one that nobody has stated.
func setFigure(entry *jsondoc.Object, key string, f calib.Figure, known bool) {
	entry.Set(key, nil).Set(key+"_error", nil).Set(key+"_unit", nil)
	if known {
		entry.Set(key, f.Value).Set(key+"_unit", f.Unit)
	}
	if known && f.Error > 0 {
		entry.Set(key+"_error", f.Error)
	}
}

func figureText(f calib.Figure) string { return words.Bounded(f.Value, f.Error, f.Unit) }
