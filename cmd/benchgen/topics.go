package main

import (
	"cmp"
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"benchgen/internal/hardware/parts"
	"benchgen/internal/hardware/partsfile"
	"benchgen/netlist/compile"
)

// A topic of the help lists keys: under each heading an entry for each, as "  key: meaning", continued by deeper lines.

func init() {
	register(func() *cobra.Command { return topic("spec", "Explain every key of a spec file", writeSpecKeys) })
	register(func() *cobra.Command {
		return topic("partsfile", "Explain every role and key of a parts file", writePartsKeys)
	})
}

// topic puts off writing its entries until it is asked for.
func topic(name, purpose string, write func(io.Writer) error) *cobra.Command {
	cmd := &cobra.Command{Use: name, Short: purpose}
	cmd.SetHelpFunc(func(cmd *cobra.Command, _ []string) {
		fmt.Fprint(cmd.OutOrStdout(), cmd.Long)
		if err := write(cmd.OutOrStdout()); err != nil {
			fmt.Fprintln(cmd.ErrOrStderr(), "benchgen:", err)
		}
	})
	return cmd
}

func writeEntry(w io.Writer, keys, meaning string) {
	line := "  " + keys + ":"
	for word := range strings.FieldsSeq(meaning) {
		if len(line)+1+len(word) > helpColumns {
			fmt.Fprintln(w, line)
			line = "   "
		}
		line += " " + word
	}
	fmt.Fprintln(w, line)
}

// specFlagsOf are the flags among which a key's own is.
func specFlagsOf(key string, spec *compile.Spec) *pflag.FlagSet {
	flags := pflag.NewFlagSet("", pflag.ContinueOnError)
	if strings.HasPrefix(key, "mesh.") {
		meshFlags(flags, spec)
	} else {
		gateFlags(flags, spec)
	}
	return flags
}

func writeSpecKeys(w io.Writer) error {
	for _, group := range optionGroups {
		fmt.Fprintf(w, "\n%s\n", group.title)
		for _, o := range group.options {
			switch {
			case o.key == "":
			case o.flag == "":
				writeEntry(w, o.key, o.meaning)
			default:
				_, usage := pflag.UnquoteUsage(specFlagsOf(o.key, new(compile.Spec)).Lookup(o.flag))
				usage, _, _ = strings.Cut(usage, repeatable)
				writeEntry(w, o.key+", --"+o.flag, usage)
			}
		}
	}
	return nil
}

func writePartsKeys(w io.Writer) error {
	catalogue, err := partsfile.Load(parts.Choice{})
	if err != nil {
		return err
	}
	fmt.Fprint(w, "\nFigures, with the range that is accepted\n")
	for _, key := range slices.Sorted(maps.Keys(parts.Meanings)) {
		writeEntry(w, string(key), fmt.Sprintf("%s (%s)", parts.Meanings[key], parts.Bounds(key)))
	}
	fmt.Fprint(w, "\nRoles, each with its figures and their values in the catalogue for 1550 nm\n")
	for _, info := range parts.RoleTable {
		part := catalogue.Part(info.Role)
		var figures []string
		for _, key := range info.Figures {
			text := string(key)
			if figure, stated := part.Figures[key]; stated {
				text += " = " + figure.Shown(key)
			}
			figures = append(figures, text)
		}
		text := info.Purpose + ". Figures: " + cmp.Or(strings.Join(figures, ", "), "none")
		if options := partsfile.Options(info.Role); len(options) > 0 {
			text += ". For use: " + strings.Join(options, ", ")
		}
		writeEntry(w, string(info.Role), text)
	}
	return nil
}
