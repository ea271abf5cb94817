package main

import (
	"fmt"

	"github.com/spf13/cobra"

	"benchgen/netlist/compile"
)

func init() { register(analyseCommand) }

func analyseCommand() *cobra.Command {
	var options compile.AnalyseOptions
	cmd := &cobra.Command{
		Use:   "analyse DIR [DATA]",
		Short: "Estimate a gate's noise, strength and nonlinear squeezing from an experiment's record",
		Long: `Estimate a gate's noise, strength and nonlinear squeezing from a record of coherent inputs and output homodyne readings,
beside the prediction and the Gaussian limit. Without DATA, list the inputs, angles and columns to record.`,
		Example: `  benchgen analyse out/cubic
  benchgen analyse out/cubic run7.npz --efficiency 0.96 --json`,
		Args: cobra.RangeArgs(1, 2),
		RunE: func(cmd *cobra.Command, args []string) error {
			for name, value := range map[string]float64{"efficiency": options.Efficiency, "shot-noise": options.ShotNoise, "shots": float64(options.Shots)} {
				if cmd.Flags().Changed(name) && value <= 0 {
					return usage("--efficiency, --shot-noise and --shots must be positive")
				}
			}
			out, found := cmd.OutOrStdout(), reportOf(cmd)
			bench, err := compile.Open(args[0])
			if err != nil {
				return err
			}
			protocol, err := bench.Protocol()
			switch {
			case err != nil:
				return err
			case len(args) == 1:
				found.Spread(protocol)
				found.setTables(protocol.Table())
				printTable(out, protocol.Table())
				return nil
			}
			analysis, err := bench.Analyse(args[1], options)
			if err != nil {
				return err
			}
			found.Spread(analysis)
			found.setTables(analysis.Tables()...)
			found.find(analysis.Findings...)
			printTables(out, analysis.Tables())
			fmt.Fprintln(out, analysis.Verdict)
			printFindings(out, analysis.Findings)
			return nil
		},
	}
	flags := cmd.Flags()
	flags.Float64Var(&options.Efficiency, "efficiency", 0, "that of the outputs' detectors, to be taken out of the figures (default 1)")
	flags.Float64Var(&options.ShotNoise, "shot-noise", 0, "the `variance` with which those detectors read the vacuum, in the record's unit (default 0.5)")
	flags.IntVar(&options.Shots, "shots", 100_000, "shots of the prediction")
	flags.Uint64Var(&options.Seed, "seed", 0, "the seed of those shots")
	return cmd
}
