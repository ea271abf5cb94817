package main

import (
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"benchgen/calib"
)

func init() { register(calibCommand) }

func calibCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "calib",
		Short: "Fit measured sweeps, and keep a bench's calibration",
		Example: `  benchgen calib fit VBS1.csv --plot VBS1.svg
  benchgen calib update out/toffoli sweeps`,
	}
	cmd.AddCommand(calibShowCommand(), calibFitCommand(), calibUpdateCommand(), calibStatusCommand(), calibDriftCommand(), calibRunCommand(), calibInstrumentsCommand())
	return cmd
}

func addTableFlags(cmd *cobra.Command, opts *calib.Options) {
	cmd.Flags().StringVar(&opts.Sheet, "sheet", "", "the workbook's `sheet`, where several hold a table")
	cmd.Flags().StringVar(&opts.Delimiter, "delimiter", "", "the `delimiter`, where it is not found: comma, semicolon, tab, space or one character")
	cmd.Flags().StringVar(&opts.Decimal, "decimal", "", "the decimal `mark`, where it is in doubt: point or comma")
}

func printCalibrationSummary(w io.Writer, c *calib.Calibration) {
	fmt.Fprintln(w)
	printFacts(w, c.Facts())
	printFindings(w, c.Findings())
}
