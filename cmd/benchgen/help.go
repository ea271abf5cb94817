package main

import (
	"cmp"
	"embed"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
)

// helpColumns is the width at which help is wrapped.
const helpColumns = 120

// details holds what a command's help says beyond its purpose, in a file named after the command, such as export-lut.txt.
//
//go:embed help/*.txt
var details embed.FS

// addDetails extends the help of every command below parent that has such a file.
func addDetails(parent *cobra.Command) {
	for _, command := range parent.Commands() {
		name := strings.Join(strings.Fields(command.CommandPath())[1:], "-")
		if text, err := details.ReadFile("help/" + name + ".txt"); err == nil {
			command.Long = cmp.Or(command.Long, command.Short+".") + "\n\n" + string(text)
		}
		addDetails(command)
	}
}

// groupHelp makes the help list flags in their groups.
func groupHelp(root *cobra.Command) {
	const flatList = "Flags:\n{{.LocalFlags.FlagUsages | trimTrailingWhitespaces}}"
	root.SetUsageTemplate(strings.Replace(root.UsageTemplate(), flatList, "{{groupedFlags .}}", 1))
}

func init() { cobra.AddTemplateFunc("groupedFlags", groupedFlags) }

func groupedFlags(cmd *cobra.Command) string {
	var sections []string
	for _, group := range flagGroups(cmd) {
		sections = append(sections, fmt.Sprintf("%s:\n%s", group.title, strings.TrimRight(group.flags.FlagUsagesWrapped(helpColumns), "\n")))
	}
	return strings.Join(sections, "\n\n")
}

type flagGroup struct {
	title string
	flags *pflag.FlagSet
}

// flagGroups are a command's own flags. Only one that reads a spec has so many that they need several groups.
func flagGroups(cmd *cobra.Command) (groups []flagGroup) {
	all := cmd.LocalFlags()
	if all.Lookup("set") == nil {
		return []flagGroup{{"Flags", all}}
	}
	listed := map[*pflag.Flag]bool{}
	for _, group := range optionGroups {
		flags := pflag.NewFlagSet("", pflag.ContinueOnError)
		flags.SortFlags = false
		for _, o := range group.options {
			if f := all.Lookup(o.flag); f != nil && !listed[f] {
				listed[f] = true
				flags.AddFlag(f)
			}
		}
		groups = append(groups, flagGroup{group.title, flags})
	}
	all.VisitAll(func(f *pflag.Flag) {
		if !listed[f] {
			groups[0].flags.AddFlag(f)
		}
	})
	return slices.DeleteFunc(groups, func(g flagGroup) bool { return !g.flags.HasFlags() })
}
