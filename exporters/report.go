package exporters

import (
	"benchgen/exporters/internal/lossfile"
	"benchgen/exporters/internal/schematic"
	"benchgen/internal/folder"
	"benchgen/internal/result"
)

func reportFiles(b *result.Bench) (files folder.Files, err error) {
	files = folder.Files{"schematic.svg": schematic.Draw(b.Netlist, b.Name)}
	files["loss.toml"], err = lossfile.Encode(b.Netlist.Design, b.Budget)
	return files, err
}
