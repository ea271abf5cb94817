package main

import (
	"flag"
	"fmt"
	"os"
	"strings"
	"testing"

	"github.com/spf13/cobra"
)

var update = flag.Bool("update", false, "rewrite docs/commands.md")

const referenceIntro = `# Commands

Flags may follow arguments. The exit status is 0 when done, 1 for bad input or a failed check, and 2 for bad usage.
` + "`benchgen --version` prints the version, and `benchgen completion --help` explains shell completion." + `
This page is the commands' own help; ` + "`go test ./cmd/benchgen -run Reference -update`" + ` rewrites it.
`

func TestReferencePageIsCurrent(t *testing.T) {
	var page strings.Builder
	page.WriteString(referenceIntro)
	shown := map[string]bool{}
	var describe func(*cobra.Command)
	describe = func(cmd *cobra.Command) {
		if cmd.Example == "" {
			t.Errorf("%s has no example", cmd.CommandPath())
		}
		if cmd.HasParent() && !cmd.HasSubCommands() {
			fmt.Fprintf(&page, "\n## %s\n\n%s.\n\n```text\n%s\n", strings.TrimPrefix(cmd.CommandPath(), "benchgen "), cmd.Short, strings.TrimSuffix(cmd.UseLine(), " [flags]"))
			// The spec's flags are listed once, under build.
			var shared bool
			for line := range strings.Lines(cmd.Flags().FlagUsages()) {
				key := strings.Join(strings.Fields(line), " ")
				if specFlag := cmd.Flags().Lookup("preset") != nil && cmd.Flags().Lookup("ideal") != nil; specFlag && shown[key] {
					shared = true
					continue
				}
				shown[key] = true
				page.WriteString(line)
			}
			if shared {
				page.WriteString("      and those flags of build that apply\n")
			}
			fmt.Fprintf(&page, "\n%s\n```\n", cmd.Example)
		}
		for _, child := range cmd.Commands() {
			describe(child)
		}
	}
	describe(rootCommand())
	const path = "../../docs/commands.md"
	if *update {
		if err := os.WriteFile(path, []byte(page.String()), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	if stored, err := os.ReadFile(path); err != nil || string(stored) != page.String() {
		t.Errorf("%s is out of date; run this test with -update (%v)", path, err)
	}
}
