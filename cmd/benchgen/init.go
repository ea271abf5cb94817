package main

import (
	_ "embed"
	"fmt"

	"github.com/spf13/cobra"

	"benchgen/internal/builtdir"
)

//go:embed starter.toml
var starterSpec []byte

func init() { register(initCommand) }

func initCommand() *cobra.Command {
	return &cobra.Command{
		Use:     "init [FILE]",
		Short:   "Write a commented spec to start from (bench.toml by default)",
		Example: "  benchgen init\n  benchgen build bench.toml -o out",
		Args:    cobra.MaximumNArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			path := "bench.toml"
			if len(args) == 1 {
				path = args[0]
			}
			if err := builtdir.WriteFile(path, starterSpec); err != nil {
				return err
			}
			reportOf(cmd).Set("files", []string{path})
			fmt.Fprintf(cmd.OutOrStdout(), "Wrote %s. Edit it, then run: benchgen build %s -o out\n", path, path)
			return nil
		},
	}
}
