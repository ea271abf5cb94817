package main

import (
	"fmt"
	"io"
	"strconv"
	"strings"
	"text/tabwriter"
	"unicode"

	"benchgen/netlist/results"
)

// printable keeps the user's text from steering the terminal.
func printable(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) {
			return ' '
		}
		return r
	}, text)
}

func printColumns(w io.Writer, rows [][]string) {
	var text strings.Builder
	columns := tabwriter.NewWriter(&text, 0, 0, 2, ' ', 0)
	for _, row := range rows {
		cells := make([]string, len(row))
		for i, cell := range row {
			cells[i] = printable(cell)
		}
		fmt.Fprintln(columns, strings.Join(cells, "\t"))
	}
	_ = columns.Flush() // into memory
	for line := range strings.Lines(text.String()) {
		fmt.Fprintln(w, strings.TrimRight(line, " \n"))
	}
}

func printFacts(w io.Writer, facts []results.Fact) {
	rows := make([][]string, len(facts))
	for i, fact := range facts {
		rows[i] = []string{fact.Name, fact.Value}
	}
	printColumns(w, rows)
}

func printFindings(w io.Writer, findings []results.Finding) {
	for i, f := range findings {
		if i == 0 {
			fmt.Fprintln(w)
		}
		fmt.Fprintf(w, "%s: %s\n", f.Severity, printable(f.Message))
		if f.Remedy != "" {
			fmt.Fprintf(w, "  fix: %s\n", printable(f.Remedy))
		}
	}
}

func printTable(w io.Writer, t results.Table) {
	rows := [][]string{nil}
	for _, column := range t.Columns {
		rows[0] = append(rows[0], column.Heading())
	}
	for _, cells := range t.Rows {
		row := make([]string, len(cells))
		for i, cell := range cells {
			switch value := cell.(type) {
			case nil:
				row[i] = "-"
			case float64:
				row[i] = strconv.FormatFloat(value, 'g', 4, 64)
			default:
				row[i] = fmt.Sprint(value)
			}
		}
		rows = append(rows, row)
	}
	fmt.Fprintln(w, printable(t.Title))
	printColumns(w, rows)
	if t.Note != "" {
		fmt.Fprintln(w, printable(t.Note))
	}
}
