package main

import (
	"fmt"

	"github.com/spf13/cobra"

	"benchgen/calib"
	"benchgen/cmd/benchgen/internal/jsondoc"
	"benchgen/internal/diag"
)

func calibDriftCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "drift (DIR | EARLIER LATER)",
		Short: "Show how the devices have changed between two calibrations",
		Long: `Compare two calibration files or built folders, or one folder's calibration with the last in its history.
Miss is the worst error of a needed setting, were the earlier calibration still used.`,
		Example: `  benchgen calib drift out/toffoli
  benchgen calib drift out/toffoli/calibration-history/002.toml out/toffoli`,
		Args: cobra.RangeArgs(1, 2),
		RunE: func(cmd *cobra.Command, args []string) error {
			later, err := calib.Read(args[len(args)-1])
			if err != nil {
				return err
			}
			earlierPath := args[0]
			if len(args) == 1 {
				history := calib.History(args[0])
				if len(history) == 0 {
					return diag.New("there is no earlier calibration here").At(args[0], 0).Fix("name two calibrations")
				}
				earlierPath = history[len(history)-1]
			}
			earlier, err := calib.Read(earlierPath)
			if err != nil {
				return err
			}
			changes := calib.Drift(earlier, later)
			reportOf(cmd).bare = driftJSON(changes)
			fmt.Fprintln(cmd.OutOrStdout(), "Since", printable(earlierPath))
			printColumns(cmd.OutOrStdout(), driftRows(changes))
			return nil
		},
	}
	return cmd
}

func driftRows(changes []calib.Change) [][]string {
	if len(changes) == 0 {
		return [][]string{{"Neither has a measured or edited entry that the other has too."}}
	}
	rows := [][]string{{"Entry", "Scale before", "Scale after", "Change", "Zero moved by", "Miss", "Verdict"}}
	for _, c := range changes {
		was, is := c.Before, c.After
		row := []string{is.Key, "-", figureText(is.Scale), "-", "-", "-", c.Verdict}
		if was.Scale.Value > 0 {
			row[1] = figureText(was.Scale)
		}
		if was.Scale.Value > 0 && was.Law == is.Law && was.Unit == is.Unit {
			row[3] = fmt.Sprintf("%+.2f %%", 100*(is.Scale.Value/was.Scale.Value-1))
			if is.Zero.Name != "" {
				row[4] = fmt.Sprintf("%+.3g %s", is.Zero.Value-was.Zero.Value, is.Zero.Unit)
			}
		}
		if c.Miss != nil {
			row[5] = fmt.Sprintf("%.2g %s", c.Miss.Value, c.Miss.Unit)
		}
		rows = append(rows, row)
	}
	return rows
}

func driftJSON(changes []calib.Change) map[string]any {
	side := func(e calib.Entry) map[string]any {
		return map[string]any{"status": e.Status, "law": e.Law, "unit": e.Unit, "scale_unit": e.Scale.Unit, "zero_unit": e.Zero.Unit,
			"scale": e.Scale.Value, "scale_error": jsondoc.Finite(e.Scale.Error), "zero": e.Zero.Value, "zero_error": jsondoc.Finite(e.Zero.Error)}
	}
	out := map[string]any{}
	for _, c := range changes {
		entry := map[string]any{"before": side(c.Before), "after": side(c.After), "errors": jsondoc.Finite(c.Errors), "miss": nil, "miss_unit": nil, "verdict": c.Verdict}
		if c.Miss != nil {
			entry["miss"], entry["miss_unit"] = jsondoc.Finite(c.Miss.Value), c.Miss.Unit
		}
		out[c.After.Key] = entry
	}
	return out
}
