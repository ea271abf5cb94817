package main

import (
	"fmt"

	"github.com/spf13/cobra"

	"benchgen/netlist/explore"
)

func init() { register(diffCommand) }

// briefRows is the most rows of a table that diff prints unasked.
const briefRows = 20

func diffCommand() *cobra.Command {
	var options explore.Options
	var all bool
	cmd := &cobra.Command{
		Use:   "diff DIR DIR",
		Short: "Tell what changes from one built folder to another, and what must be bought or moved",
		Example: `  benchgen diff out/today out/better
  benchgen diff out/spatial out/loop --shots 200000 --json`,
		Args: cobra.ExactArgs(2),
		RunE: func(cmd *cobra.Command, args []string) error {
			if err := checkShots(cmd, options); err != nil {
				return err
			}
			d, err := explore.Diff(args[0], args[1], options)
			if err != nil {
				return err
			}
			out := cmd.OutOrStdout()
			reportOf(cmd).Spread(d).Set("verdict", d.Verdict())
			reportOf(cmd).setTables(d.Tables()...)
			for _, table := range d.Tables() {
				if more := len(table.Rows) - briefRows; more > 0 && !all {
					table.Rows, table.Note = table.Rows[:briefRows], fmt.Sprintf("And %d more, which --all lists. %s", more, table.Note)
				}
				printTable(out, table)
				fmt.Fprintln(out)
			}
			fmt.Fprintln(out, printable(d.Verdict()))
			printNotes(out, d.Notes)
			return nil
		},
	}
	flags := cmd.Flags()
	flags.IntVar(&options.Shots, "shots", 0, "simulate both benches with this many shots, in place of their stored results")
	flags.StringArrayVar(&options.Input, "input", nil, "simulate both for this input `state`, as simulate does")
	flags.BoolVar(&all, "all", false, "print every row of long tables")
	return cmd
}
