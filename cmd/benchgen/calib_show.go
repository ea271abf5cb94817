package main

import (
	"errors"
	"fmt"
	"io"
	"math"
	"slices"

	"github.com/spf13/cobra"

	"benchgen/calib"
	"benchgen/cmd/benchgen/internal/jsondoc"
	"benchgen/internal/input/sweepfile"
	"benchgen/internal/input/table"
	"benchgen/netlist/results"
)

func calibShowCommand() *cobra.Command {
	var opts calib.Options
	cmd := &cobra.Command{
		Use:     "show FILE[:NAME]",
		Short:   "Print how a table is read",
		Example: "  benchgen calib show scope.csv",
		Args:    cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			tableOpts, err := table.ParseOptions(opts.Sheet, opts.Delimiter, opts.Decimal)
			if err != nil {
				return usageError{err}
			}
			t, _, err := sweepfile.Read(args[0], tableOpts)
			if err != nil {
				return err
			}
			reportOf(cmd).bare = tableJSON(t)
			showTable(cmd.OutOrStdout(), t)
			var errs []error
			for _, c := range t.Columns {
				errs = append(errs, c.Fault)
			}
			return errors.Join(errs...)
		},
	}
	addTableFlags(cmd, &opts)
	return cmd
}

func showTable(w io.Writer, t *table.Table) {
	format := "workbook, sheet " + t.Sheet
	if t.Format != "" {
		format = t.Format
	} else if t.Sheet == "" {
		format = fmt.Sprintf("%s text, %s as delimiter, decimal %s", t.Encoding, table.MarkName(t.Delimiter), decimalName(t))
	}
	if t.Layout != "" {
		format += ", " + t.Layout + " layout"
	}
	facts := []results.Fact{{Name: "Format", Value: format},
		{Name: "Rows", Value: fmt.Sprintf("%d, on lines %d to %d", len(t.Lines), t.Lines[0], t.Lines[len(t.Lines)-1])}}
	if t.Format != "" {
		facts[1].Value = fmt.Sprint(len(t.Lines))
	}
	if t.HeadingLine > 0 {
		facts = append(facts, results.Fact{Name: "Headings", Value: fmt.Sprintf("line %d", t.HeadingLine)})
	}
	for _, note := range t.Notes {
		facts = append(facts, results.Fact{Name: "Note", Value: note})
	}
	printFacts(w, facts)
	rows := [][]string{{"#", "Name", "Unit", "Holds", "First", "Lowest", "Highest", "Missing"}}
	for _, c := range t.Columns {
		row := []string{fmt.Sprint(c.Position), c.Name, c.Unit, string(c.Kind), fmt.Sprintf("%.30s", c.First), "", "", ""}
		if low, high, count := c.Span(); count > 0 {
			first := c.Values[slices.IndexFunc(c.Values, func(v float64) bool { return !math.IsNaN(v) })]
			row = append(row[:4], fmt.Sprintf("%.10g", first), fmt.Sprintf("%.10g", low), fmt.Sprintf("%.10g", high), fmt.Sprint(len(c.Values)-count))
		}
		rows = append(rows, row)
	}
	fmt.Fprintln(w)
	printColumns(w, rows)
}

func decimalName(t *table.Table) string {
	if t.DecimalComma {
		return "comma"
	}
	return "point"
}

func tableJSON(t *table.Table) map[string]any {
	var columns []map[string]any
	for _, c := range t.Columns {
		column := map[string]any{"position": c.Position, "name": c.Name, "unit": c.Unit, "kind": c.Kind}
		if c.Kind == table.Numbers {
			values := make([]*float64, len(c.Values))
			for i, v := range c.Values {
				if jsondoc.Finite(v) != nil {
					values[i] = &c.Values[i]
				}
			}
			column["values"] = values
		}
		columns = append(columns, column)
	}
	out := map[string]any{"rows": len(t.Lines), "first_line": t.Lines[0], "heading_line": t.HeadingLine, "layout": t.Layout,
		"notes": jsondoc.List(t.Notes), "columns": columns}
	if t.Format != "" {
		out["format"] = t.Format
	} else if t.Sheet == "" {
		out["encoding"], out["delimiter"], out["decimal"] = t.Encoding, table.MarkName(t.Delimiter), decimalName(t)
	} else {
		out["sheet"] = t.Sheet
	}
	return out
}
