package main

import (
	"encoding/json"
	"maps"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"
	"github.com/spf13/cobra"
)

// documentedKeys reads docs/json.md: the quoted words of each item of its lists, by the commands that head the item.
func documentedKeys(t *testing.T) map[string][]string {
	page, err := os.ReadFile("../../docs/json.md")
	if err != nil {
		t.Fatal(err)
	}
	keys, quoted := map[string][]string{}, regexp.MustCompile("`([^`]+)`")
	for _, item := range regexp.MustCompile("(?m)^- ([^:]+):(.*)").FindAllStringSubmatch(string(page), -1) {
		for _, command := range quoted.FindAllStringSubmatch(item[1], -1) {
			for _, key := range quoted.FindAllStringSubmatch(item[2], -1) {
				keys[command[1]] = append(keys[command[1]], key[1])
			}
		}
	}
	return keys
}

// documentedAs is a command's name on that page. One function serves all formats of export.
func documentedAs(cmd *cobra.Command) string {
	if cmd.HasParent() && cmd.Parent().Name() == "export" {
		return "export"
	}
	return strings.TrimPrefix(cmd.CommandPath(), "benchgen ")
}

func TestEveryCommandIsTriedWithJSON(t *testing.T) {
	script, err := os.ReadFile("testdata/json.txtar")
	if err != nil {
		t.Fatal(err)
	}
	keys := documentedKeys(t)
	var visit func(*cobra.Command)
	visit = func(cmd *cobra.Command) {
		name := documentedAs(cmd)
		// serve runs until it is interrupted, in the workbench's checks. The procedure's two hold conversations, in calib_run.txtar.
		tried := strings.Contains(string(script), "\njson 0 "+name) || slices.Contains([]string{"serve", "calib run", "calib instruments"}, name)
		if !cmd.HasSubCommands() && cmd.Runnable() && (keys[name] == nil || !tried) {
			t.Errorf("%s needs an item in docs/json.md, and a line in testdata/json.txtar", name)
		}
		for _, child := range cmd.Commands() {
			visit(child)
		}
	}
	visit(rootCommand())
}

// explainedKeys are the words before the colon of each entry in the help on JSON.
func explainedKeys() (keys []string) {
	var help strings.Builder
	run([]string{"help", "json"}, nil, &help, &help)
	for _, entry := range regexp.MustCompile(`(?m)^  (\w[\w, ]*):`).FindAllStringSubmatch(help.String(), -1) {
		keys = append(keys, strings.Split(entry[1], ", ")...)
	}
	return keys
}

// unexplained finds the keys, at any depth, that the help lacks.
func unexplained(value any, explained []string) (lacking []string) {
	// The keys within these are data, such as currencies, or are explained elsewhere.
	data := []string{"table_titles", "components", "priced_cost", "settings", "values", "units"}
	switch value := value.(type) {
	case []any:
		for _, item := range value {
			lacking = append(lacking, unexplained(item, explained)...)
		}
	case map[string]any:
		fitted, _ := value["units"].(map[string]any)
		_, areFigures := value["optical_tables"]
		for key, item := range value {
			figure := strings.TrimSuffix(strings.TrimSuffix(key, "_se"), "_error")
			if fitted[figure] == nil && !slices.Contains(explained, key) && !slices.Contains(explained, figure) {
				lacking = append(lacking, key)
			}
			if tables, byID := item.(map[string]any); byID && key == "tables" {
				item = slices.Collect(maps.Values(tables))
			}
			if !slices.Contains(data, key) && (!areFigures || key != "devices" && key != "cost") {
				lacking = append(lacking, unexplained(item, explained)...)
			}
		}
	}
	return lacking
}

// jsonCommand gives scripts "json N ARGS...". It runs benchgen with --json, and requires exit status N and one JSON value whose keys are documented.
func jsonCommand(documented map[string][]string) func(*testscript.TestScript, bool, []string) {
	return func(ts *testscript.TestScript, _ bool, args []string) {
		status(ts, false, append(slices.Clone(args), "--json"))
		var printed any
		ts.Check(json.Unmarshal([]byte(ts.ReadFile("stdout")), &printed))
		cmd, _, _ := rootCommand().Find(args[1:])
		name := documentedAs(cmd)
		known, records := slices.Clone(documented[name]), []any{printed}
		switch object, _ := printed.(map[string]any); {
		case args[0] != "0":
			known = append(known, "format", "version", "findings", "status", "message", "errors")
			if errors, _ := object["errors"].([]any); len(errors) == 0 || ts.ReadFile("stderr") == "" {
				ts.Fatalf("the failure is not told on both outputs")
			}
		case name == "parts list":
			records = printed.([]any)
		case name == "calib drift":
			records = slices.Collect(maps.Values(object))
		case name != "calib show" && name != "control":
			known = append(known, "format", "version", "findings")
			if object["format"] != strings.ReplaceAll(cmd.CommandPath(), " ", "-") || object["version"] != 1.0 || object["findings"] == nil {
				ts.Fatalf("the format, version or findings are missing")
			}
			units, _ := object["units"].(map[string]any)
			known = slices.AppendSeq(known, maps.Keys(units))
		}
		if lacking := unexplained(records, explainedKeys()); len(lacking) > 0 {
			ts.Fatalf("help/json.txt does not explain %v", slices.Compact(slices.Sorted(slices.Values(lacking))))
		}
		if len(records) == 0 {
			ts.Fatalf("there is nothing to check")
		}
		for _, record := range records {
			for key := range record.(map[string]any) {
				if figure := strings.TrimSuffix(strings.TrimSuffix(key, "_se"), "_error"); !slices.Contains(known, key) && !slices.Contains(known, figure) {
					ts.Fatalf("docs/json.md lacks the key %s of %s", key, name)
				}
			}
		}
	}
}
