package main

import (
	"flag"
	"fmt"
	"os"
	"reflect"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"benchgen/internal/hardware/parts"
	"benchgen/internal/input/tomlio"
	"benchgen/netlist/compile"
)

var update = flag.Bool("update", false, "rewrite the reference pages that come from the help")

const generated = "<!-- Generated from the help by: go test ./cmd/benchgen -run Reference -update -->\n"

const commandsIntro = "# Commands\n\n" + generated + `
This page holds what each command's ` + "`--help`" + ` prints. Flags may follow the arguments, and every command takes ` + "[`--json`](json.md)" + `.
The exit status is 0 on success, 1 for bad input or a failed check, and 2 for a wrong command line.
The keys of a [spec](reference/spec-keys.md), of a [parts file](reference/parts-keys.md) and of the [JSON](reference/json-keys.md) have pages of their own.

| Command | Purpose |
|---|---|
`

func helpOn(words ...string) string {
	var help strings.Builder
	run(append(words, "--help"), nil, &help, &help)
	return help.String()
}

func TestReferencePagesAreCurrent(t *testing.T) {
	for path, page := range map[string]string{
		"commands.md":             commandsPage(t),
		"reference/spec-keys.md":  topicPage("Keys of a spec", "spec"),
		"reference/parts-keys.md": topicPage("Roles and keys of a parts file", "partsfile"),
		"reference/json-keys.md":  topicPage("Keys of the JSON", "json"),
	} {
		path = "../../docs/" + path
		if *update {
			if err := os.WriteFile(path, []byte(page), 0o666); err != nil {
				t.Fatal(err)
			}
		}
		if stored, err := os.ReadFile(path); err != nil || string(stored) != page {
			t.Errorf("%s is out of date; run this test with -update (%v)", path, err)
		}
	}
}

var markup = strings.NewReplacer(`\`, `\\`, "*", `\*`, "<", `\<`, "|", `\|`, "$", `\$`, "](", `] (`, "`", "\\`")

func commandsPage(t *testing.T) string {
	var index, sections strings.Builder
	described := map[string]string{} // the command under which a group of flags stands
	var describe func(*cobra.Command)
	describe = func(cmd *cobra.Command) {
		if cmd.Example == "" && !cmd.IsAdditionalHelpTopicCommand() {
			t.Errorf("%s has no example", cmd.CommandPath())
		}
		if cmd.HasParent() && cmd.Runnable() && !cmd.Hidden {
			name := strings.TrimPrefix(cmd.CommandPath(), "benchgen ")
			fmt.Fprintf(&index, "| [`%s`](#%s) | %s. |\n", name, strings.ReplaceAll(name, " ", "-"), markup.Replace(cmd.Short))
			fmt.Fprintf(&sections, "\n## %s\n\n%s", name, commandSection(cmd, name, described))
		}
		for _, child := range cmd.Commands() {
			describe(child)
		}
	}
	root := rootCommand()
	build, _, _ := root.Find([]string{"build"})
	commandSection(build, "build", described) // the others refer to its flags
	describe(root)
	return commandsIntro + index.String() + sections.String()
}

func commandSection(cmd *cobra.Command, name string, described map[string]string) string {
	var section strings.Builder
	lead, rest, _ := strings.Cut(cmd.Long, "\n\n")
	if lead == "" {
		lead = cmd.Short + "."
	}
	fmt.Fprintf(&section, "%s\n\n```text\n%s\n\n%s\n```\n", markup.Replace(lead), cmd.UseLine(), regexp.MustCompile(`(?m)^  `).ReplaceAllString(cmd.Example, ""))
	var shared []string
	for _, group := range flagGroups(cmd) {
		table := flagTable(group)
		if first, known := described[table]; known && first == "build" && name != first {
			shared = append(shared, strings.ToLower(group.title))
		} else if table != "" {
			section.WriteString(table)
			described[table] = name
		}
	}
	if shared != nil {
		fmt.Fprintf(&section, "\nIt also takes these groups of the flags of [`build`](#build): %s.\n", strings.Join(shared, "; "))
	}
	for paragraph := range strings.SplitSeq(strings.TrimSpace(rest), "\n\n") {
		section.WriteString(asMarkdown(paragraph))
	}
	return section.String()
}

func flagTable(group flagGroup) string {
	var rows strings.Builder
	group.flags.VisitAll(func(f *pflag.Flag) {
		if f.Hidden {
			return
		}
		value, usage := pflag.UnquoteUsage(f)
		name := strings.TrimSpace("--" + f.Name + " " + value)
		if f.Shorthand != "" {
			name = "-" + f.Shorthand + "`, `" + name
		}
		if !slices.Contains([]string{"", "0", "0s", "false", "[]"}, f.DefValue) {
			usage += " (default " + f.DefValue + ")"
		}
		fmt.Fprintf(&rows, "| `%s` | %s |\n", strings.ReplaceAll(name, "|", `\|`), markup.Replace(strings.Join(strings.Fields(usage), " ")))
	})
	if rows.Len() == 0 {
		return ""
	}
	return fmt.Sprintf("\n| %s | |\n|---|---|\n%s", group.title, rows.String())
}

// asMarkdown makes a heading of a first line that the others are indented under, and keeps columns as they are.
func asMarkdown(paragraph string) string {
	if paragraph == "" {
		return ""
	}
	heading := ""
	if first, rest, _ := strings.Cut(paragraph, "\n"); !strings.HasPrefix(first, " ") && strings.HasPrefix(rest, "  ") {
		heading, paragraph = "\n**"+markup.Replace(first)+"**\n", rest
	}
	if strings.HasPrefix(paragraph, "  ") {
		paragraph = regexp.MustCompile(`(?m)^  `).ReplaceAllString(paragraph, "")
	}
	if regexp.MustCompile(`(?m)^ |\S  +\S`).MatchString(paragraph) {
		return heading + "\n```text\n" + paragraph + "\n```\n"
	}
	return heading + "\n" + markup.Replace(paragraph) + "\n"
}

// topicPage makes a table of each heading's entries.
func topicPage(title, topic string) string {
	var page strings.Builder
	fmt.Fprintf(&page, "# %s\n\n%s\n`benchgen help %s` prints this page.\n", title, generated, topic)
	paragraphs := strings.Split(strings.TrimSpace(helpOn(topic)), "\n\n")
	for _, paragraph := range paragraphs[1:] {
		entries := strings.Split(regexp.MustCompile(`\n    +`).ReplaceAllString(paragraph, " "), "\n  ")
		if len(entries) == 1 {
			page.WriteString(asMarkdown(paragraph))
			continue
		}
		heading, remark, _ := strings.Cut(entries[0], ". ")
		fmt.Fprintf(&page, "\n## %s\n", markup.Replace(heading))
		if remark != "" {
			page.WriteString(asMarkdown(remark + "."))
		}
		page.WriteString("\n| Key | Meaning |\n|---|---|\n")
		for _, entry := range entries[1:] {
			keys, meaning, _ := strings.Cut(entry, ": ")
			fmt.Fprintf(&page, "| `%s` | %s |\n", strings.ReplaceAll(keys, ", ", "`, `"), markup.Replace(meaning))
		}
	}
	return page.String()
}

func TestEveryFileOfDetailsReachesItsCommand(t *testing.T) {
	files, err := details.ReadDir("help")
	if err != nil {
		t.Fatal(err)
	}
	for _, file := range files {
		text, _ := details.ReadFile("help/" + file.Name())
		if !strings.Contains(helpOn(strings.Split(strings.TrimSuffix(file.Name(), ".txt"), "-")...), strings.TrimSpace(string(text))) {
			t.Errorf("no command shows %s", file.Name())
		}
	}
}

func TestTheReferenceHasEveryKeyBesideItsFlag(t *testing.T) {
	flagOf := map[string]string{}
	for _, group := range optionGroups {
		for _, o := range group.options {
			flagOf[o.key] = o.flag
		}
	}
	for key := range tomlio.Fields(new(compile.Spec)) {
		name, listed := flagOf[key]
		if !listed {
			t.Errorf("the key %s needs a row in options.go", key)
		}
		if name == "" || name == "parts" {
			continue
		}
		var byFlag compile.Spec
		if err := specFlagsOf(key, &byFlag).Set(name, "1"); err != nil {
			t.Fatal(err)
		}
		for changed, field := range tomlio.Fields(&byFlag) {
			if field.IsZero() == (changed == key) {
				t.Errorf("--%s is listed with %s, and %s is %v", name, key, changed, field)
			}
		}
	}
	for _, role := range parts.RoleTable {
		for _, key := range role.Figures {
			if parts.Meanings[key] == "" && !strings.Contains(helpOn("partsfile"), "\n  "+string(key)+":") {
				t.Errorf("%s of %s needs a line in parts.Meanings", key, role.Role)
			}
		}
	}
}

func TestTheHelpLeadsWithAFewFlagsAndListsEachOnce(t *testing.T) {
	for _, name := range []string{"build", "mesh", "compare", "sweep", "require"} {
		help := helpOn(name)
		_, first, _ := strings.Cut(help, "\nMost used:\n")
		first, _, _ = strings.Cut(first, "\n\n")
		flags := regexp.MustCompile(`(?m)^  (?:-\w,|   ) --([\w-]+)`)
		if count := len(flags.FindAllString(first, -1)); count < 3 || count > 14 {
			t.Errorf("%s leads with %d flags", name, count)
		}
		var listed, all []string
		for _, found := range flags.FindAllStringSubmatch(help, -1) {
			listed = append(listed, found[1])
		}
		cmd, _, _ := rootCommand().Find([]string{name})
		cmd.InitDefaultHelpFlag()
		cmd.Flags().VisitAll(func(f *pflag.Flag) { all = append(all, f.Name) })
		slices.Sort(listed)
		if !reflect.DeepEqual(listed, all) {
			t.Errorf("%s lists %v, and has %v", name, listed, all)
		}
	}
}

func TestBothNamesOfAnExchangeRateReplaceBothKeys(t *testing.T) {
	for _, words := range [][]string{{"--rate", "new"}, {"--exchange-rate=new"}, {"--set", "rates=new"}, {"--set", "exchange_rates=new"}} {
		cmd, spec := buildCommand(), compile.Spec{Rates: []string{"old"}, ExchangeRates: []string{"older"}}
		if err := cmd.ParseFlags(words); err != nil {
			t.Fatal(err)
		}
		if err := applyFlags(cmd, gateFlags, &spec); err != nil || !slices.Equal(slices.Concat(spec.Rates, spec.ExchangeRates), []string{"new"}) {
			t.Errorf("%v gives %v and %v: %v", words, spec.Rates, spec.ExchangeRates, err)
		}
	}
}
