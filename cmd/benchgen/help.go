package main

import (
	"cmp"
	"embed"
	"strings"

	"github.com/spf13/cobra"
)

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
