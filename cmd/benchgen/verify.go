package main

import (
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"benchgen/netlist/compile"
)

func init() { register(verifyCommand) }

func verifyCommand() *cobra.Command {
	var options compile.VerifyOptions
	cmd := &cobra.Command{
		Use:     "verify DIR",
		Short:   "Simulate a folder's netlist with its controller, and compare it with the gate",
		Example: "  benchgen verify out/toffoli --shots 1000",
		Args:    cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			if options.Shots < 1 {
				return usage("--shots must be 1 or more")
			}
			bench, err := compile.Open(args[0])
			if err != nil {
				return err
			}
			verification, err := bench.Verify(options)
			if err == nil {
				reportOf(cmd).Set("shots", verification.Shots).Set("seed", options.Seed).Set("worst_error", verification.WorstError).Set("steered", verification.Steered)
				fmt.Fprintf(cmd.OutOrStdout(), "Verified: %s\n", verification)
			}
			return err
		},
	}
	cmd.Flags().IntVar(&options.Shots, "shots", 50, "how many shots to simulate")
	cmd.Flags().Uint64Var(&options.Seed, "seed", 0, "the seed of the shots")
	return cmd
}

// warnOfErrata tells what is now known to be wrong in each argument that the command's usage calls DIR.
func warnOfErrata(cmd *cobra.Command, args []string) {
	for i, name := range strings.Fields(cmd.Use)[1:] {
		if name != "DIR" || i >= len(args) || cmd.Annotations[confined] != "" {
			continue
		}
		for _, f := range compile.Errata(args[i]) {
			f.Message = fmt.Sprintf("an earlier benchgen built %s: %s", args[i], f.Message)
			reportOf(cmd).find(f)
			fmt.Fprintf(cmd.ErrOrStderr(), "warning: %s\n  fix: %s\n", printable(f.Message), f.Remedy)
		}
	}
}
