package main

import (
	"fmt"
	"io"
	"math"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"benchgen/calib"
	"benchgen/internal/drive"
	"benchgen/internal/result"
)

func init() { register(calibCommand) }

func calibCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "calib",
		Short: "Fit measured sweeps, and keep a bench's calibration",
		Example: `  benchgen calib fit VBS1.csv --plot VBS1.svg
  benchgen calib update out/toffoli sweeps`,
	}
	cmd.AddCommand(calibShowCommand(), calibFitCommand(), calibUpdateCommand(), calibStatusCommand(), calibDriftCommand())
	return cmd
}

func addTableFlags(cmd *cobra.Command, opts *calib.Options) {
	cmd.Flags().StringVar(&opts.Sheet, "sheet", "", "the workbook's `sheet`, where several hold a table")
	cmd.Flags().StringVar(&opts.Delimiter, "delimiter", "", "the `delimiter`, where it is not found: comma, semicolon, tab, space or one character")
	cmd.Flags().StringVar(&opts.Decimal, "decimal", "", "the decimal `mark`, where it is in doubt: point or comma")
}

// printCalibration says how much of a folder's calibration is measured, and what is amiss with it.
func printCalibration(w io.Writer, dir string) error {
	stored, _, err := drive.Read(filepath.Join(dir, drive.FileName))
	if err != nil {
		return err
	}
	printCalibrationSummary(w, &result.Calibration{Calibration: stored})
	return nil
}

func printCalibrationSummary(w io.Writer, c *result.Calibration) {
	fmt.Fprintln(w)
	printFacts(w, c.Facts())
	printFindings(w, c.Findings())
}

// withError writes a value to the precision of its error, which gets two digits.
func withError(value, standardError float64, unit string) string {
	text := fmt.Sprintf("%.6g", value)
	if standardError > 1e-7*math.Abs(value) {
		decimals := 1 - int(math.Floor(math.Log10(standardError)))
		text = fmt.Sprintf("%.[1]*[2]f ± %.[1]*[3]f", max(0, decimals), value, standardError)
		if decimals > 7 {
			text = fmt.Sprintf("%.6g ± %.2g", value, standardError)
		}
	}
	return strings.TrimSpace(text + " " + unit)
}
