package main

import (
	"context"
	"encoding/json"
	"io"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"benchgen/cmd/benchgen/internal/jsondoc"
	"benchgen/netlist/results"
)

// reportVersion is that of every command's JSON. It rises when a key changes its meaning.
const reportVersion = 1

// streams annotates a command that answers line by line, and has no report.
const streams = "streams"

func init() { register(jsonTopic) }

// jsonTopic has no work to do: its help is the reference of the keys.
func jsonTopic() *cobra.Command {
	return &cobra.Command{Use: "json", Short: "Explain every key that --json prints, with its unit"}
}

// A report is what a command has found. The command fills it in beside its text, and --json prints it in place of that text.
type report struct {
	jsondoc.Object
	findings []results.Finding
	// bare, if set, is printed without a format and version, for the commands whose released JSON has none.
	bare any
}

type reportKey struct{}

func withReport(r *report) context.Context {
	return context.WithValue(context.Background(), reportKey{}, r)
}

func reportOf(cmd *cobra.Command) *report { return cmd.Context().Value(reportKey{}).(*report) }

func (r *report) find(findings ...results.Finding) {
	r.findings = append(jsondoc.List(r.findings), findings...)
}

func (r *report) setTables(tables ...results.Table) { r.Set("tables", jsondoc.Tables(tables...)) }

// wantsJSON is for a command whose flags have been read.
func wantsJSON(cmd *cobra.Command) bool {
	wanted, _ := cmd.Flags().GetBool("json")
	return wanted
}

// mentionsJSON is for a command line that could not be read to its end.
func mentionsJSON(args []string) bool {
	if end := slices.Index(args, "--"); end >= 0 {
		args = args[:end]
	}
	return slices.Contains(args, "--json") || slices.Contains(args, "--json=true")
}

// failure is how a command ended that did not succeed.
type failure struct {
	Status  int                  `json:"status"`
	Message string               `json:"message"`
	Errors  []jsondoc.Diagnostic `json:"errors"`
}

// print writes one JSON value: the report, the failure, or both where the command got part of the way.
func (r *report) print(w io.Writer, cmd *cobra.Command, failed *failure) error {
	encoder := json.NewEncoder(w)
	encoder.SetEscapeHTML(false)
	if cmd.Annotations[streams] == "" {
		encoder.SetIndent("", "  ")
	}
	document := new(jsondoc.Object)
	switch {
	case r.bare != nil && failed == nil:
		return encoder.Encode(r.bare)
	case r.bare != nil:
		document.Spread(r.bare)
	case !r.Empty():
		document.Set("format", strings.ReplaceAll(cmd.CommandPath(), " ", "-")).Set("version", reportVersion).Spread(&r.Object)
		document.Set("findings", jsondoc.List(r.findings))
	case failed != nil:
		document.Set("format", "benchgen-error").Set("version", reportVersion)
	default:
		return nil
	}
	if failed != nil {
		document.Spread(failed)
	}
	return encoder.Encode(document)
}
