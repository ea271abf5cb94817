package main

import (
	"fmt"
	"io"
	"slices"

	"github.com/spf13/cobra"

	"benchgen/internal/builtdir"
	"benchgen/netlist/compile"
	"benchgen/netlist/results"
)

func init() { register(simulateCommand) }

func simulateCommand() *cobra.Command {
	var options compile.SimulateOptions
	var record string
	var rehearsal compile.RehearseOptions
	cmd := &cobra.Command{
		Use:   "simulate DIR",
		Short: "Predict a bench's noise and fidelity, their causes and the best upgrade",
		Example: `  benchgen simulate out/toffoli
  benchgen simulate out/cubic --input fock:1
  benchgen simulate out/toffoli --shots 100000 --no-jitter --json
  benchgen simulate out/cubic --shots 200000 --record rehearsal.csv`,
		Args: cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			if options.Shots < 2 {
				return usage("--shots must be 2 or more")
			}
			if err := checkRehearsal(cmd, record, rehearsal); err != nil {
				return err
			}
			bench, err := compile.Open(args[0])
			if err != nil {
				return err
			}
			if record != "" {
				rehearsal.SimulateOptions = options
				return writeRecord(cmd, bench, record, rehearsal)
			}
			var finish func()
			options.Progress, finish = progress(cmd.ErrOrStderr(), "simulating")
			noise, err := bench.Simulate(options)
			finish()
			if err != nil {
				return err
			}
			reportNoise(reportOf(cmd), noise)
			printNoise(cmd.OutOrStdout(), noise)
			return nil
		},
	}
	flags := cmd.Flags()
	flags.IntVar(&options.Shots, "shots", 20_000, "shots of each run")
	flags.Uint64Var(&options.Seed, "seed", 0, "the seed of the shots")
	flags.Float64Var(&options.Photons, "photons", 0, "the mean photon number of each input (default vacuum)")
	flags.StringArrayVar(&options.Input, "input", nil, "the inputs' `state`: vacuum, coherent:ALPHA, squeezed:DB, fock:N or a density matrix file; once for all modes, or once for each")
	flags.BoolVar(&options.NoJitter, "no-jitter", false, "leave out phase jitter")
	flags.BoolVar(&options.NoQuantisation, "no-quantisation", false, "leave out the resolution of the ADCs and DACs")
	flags.BoolVar(&options.NoLeakage, "no-leakage", false, "leave out the leakage of variable splitters")
	flags.StringVar(&record, "record", "", "instead, write the shots to a CSV `file` as a lab would record them for analyse")
	flags.BoolVar(&rehearsal.Blocked, "blocked", false, "record the control run, with the ancillas blocked")
	flags.StringVar(&rehearsal.Of, "of", "", "record a tomography of this `state`: output, for vacuum input; or ancilla, or an ancilla's id")
	flags.Float64Var(&rehearsal.Efficiency, "efficiency", 0, "that of the detectors that take the record (default 1)")
	flags.Float64Var(&rehearsal.Window, "window", 0, "record only the shots of a post-selected bench whose outcomes lie within this `distance` of 0 (default all)")
	return cmd
}

func checkRehearsal(cmd *cobra.Command, record string, rehearsal compile.RehearseOptions) error {
	changed := cmd.Flags().Changed
	switch {
	case record == "" && slices.ContainsFunc([]string{"blocked", "of", "efficiency", "window"}, changed):
		return usage("--blocked, --of, --efficiency and --window need --record")
	case changed("efficiency") && rehearsal.Efficiency <= 0, changed("window") && rehearsal.Window <= 0:
		return usage("--efficiency and --window must be positive")
	}
	return nil
}

func writeRecord(cmd *cobra.Command, bench *compile.Bench, path string, options compile.RehearseOptions) error {
	record, findings, err := bench.Rehearse(options)
	if err != nil {
		return err
	}
	if err := builtdir.WriteFile(path, record); err != nil {
		return err
	}
	reportOf(cmd).Set("file", path).Set("shots", options.Shots)
	reportOf(cmd).find(findings...)
	w := cmd.OutOrStdout()
	fmt.Fprintf(w, "Wrote %d simulated shots to %s\n", options.Shots, printable(path))
	printFindings(w, findings)
	return nil
}

func reportNoise(r *report, noise *compile.Noise) {
	r.Spread(noise)
	tables := noise.Tables()
	if built := noise.AsBuilt; built != nil {
		tables = append(tables, built.Tables()...)
		r.find(built.Findings...)
	}
	r.setTables(tables...)
}

func printTables(w io.Writer, tables []results.Table) {
	for _, table := range tables {
		printTable(w, table)
		fmt.Fprintln(w)
	}
}

func printNoise(w io.Writer, noise *compile.Noise) {
	if noise.AsBuilt != nil {
		fmt.Fprint(w, "The design comes first, and then the bench as its calibration describes it.\n\n")
	}
	printFacts(w, noise.AsBuilt.Amend(noise.Answer.Facts))
	fmt.Fprintln(w)
	printTables(w, noise.Tables())
	if built := noise.AsBuilt; built != nil {
		printTables(w, built.Tables())
		fmt.Fprintln(w, printable(built.Summary()))
		printFindings(w, built.Findings)
	}
}
