package main

import (
	"context"
	"fmt"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"benchgen/cmd/benchgen/internal/jsondoc"
	"benchgen/exporters"
)

func init() { register(exportCommand) }

func exportCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "export FORMAT DIR",
		Short: "Write a built bench for other software and hardware",
		Example: `  benchgen export c out/toffoli
  benchgen export blackbird out/toffoli -o programs`,
	}
	for _, format := range exporters.Formats() {
		cmd.AddCommand(formatCommand(format))
	}
	return cmd
}

func formatCommand(format exporters.Format) *cobra.Command {
	opt := exporters.ExportOptions{Values: map[string]string{}}
	cmd := &cobra.Command{
		Use:     format.Name + " DIR",
		Short:   format.Summary,
		Example: strings.TrimRight(fmt.Sprintf("  benchgen export %s out/bench %s", format.Name, format.Example), " "),
		Args:    cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			for _, option := range format.Options {
				if flag := cmd.Flags().Lookup(option.Name); flag.Changed {
					opt.Values[option.Name] = flag.Value.String()
				}
			}
			var done exporters.Exported
			if err := interruptible(func(ctx context.Context) (err error) {
				done, err = exporters.Export(ctx, format.Name, args[0], opt)
				return err
			}); err != nil {
				return err
			}
			printExported(cmd, done)
			return nil
		},
	}
	cmd.Flags().StringVarP(&opt.Out, "out", "o", "", "the `folder` to write (default DIR/"+format.Name+")")
	for _, option := range format.Options {
		cmd.Flags().String(option.Name, "", option.Help)
	}
	return cmd
}

func printExported(cmd *cobra.Command, done exporters.Exported) {
	const mostListed = 6
	out := cmd.OutOrStdout()
	reportOf(cmd).Set("files", jsondoc.List(done.Files)).Set("kept", jsondoc.List(done.Kept)).Set("notes", jsondoc.List(done.Notes))
	for _, note := range done.Notes {
		fmt.Fprintln(out, printable(note))
	}
	for _, path := range done.Kept {
		fmt.Fprintf(out, "Your edited file is kept as %s\n", path)
	}
	if len(done.Files) > mostListed {
		fmt.Fprintf(out, "Wrote %d files to %s\n", len(done.Files), filepath.Dir(done.Files[0]))
		return
	}
	for _, path := range done.Files {
		fmt.Fprintf(out, "Wrote %s\n", path)
	}
}
