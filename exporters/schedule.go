package exporters

import (
	"benchgen/exporters/internal/csvfile"
	"benchgen/exporters/internal/schedule"
	"benchgen/internal/folder"
	"benchgen/internal/result"
)

func scheduleFiles(b *result.Bench) (folder.Files, error) {
	if b.Schedule == nil {
		return nil, nil
	}
	stored, err := b.Schedule.Marshal(b.Netlist.Design)
	return folder.Files{
		"schedule.toml": stored,
		"schedule.csv":  csvfile.Encode(b.Schedule.EntryTable()),
		"timing.svg":    schedule.Chart(b),
	}, err
}
