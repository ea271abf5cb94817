package exporters

import (
	"path/filepath"

	"benchgen/exporters/internal/pyrpl"
	"benchgen/exporters/internal/rig"
	"benchgen/internal/builtdir"
	"benchgen/internal/diag"
	"benchgen/internal/result"
)

func init() {
	formats = append(formats, Format{Name: "pyrpl", Summary: "The locks on Red Pitaya boards, and a script that closes and watches them", render: renderPyRPL})
}

func renderPyRPL(job *exportJob) (files builtdir.Files, err error) {
	b := job.bench
	switch {
	case b.Locks == nil || b.BOM == nil:
		return nil, diag.New("this folder has no plan for its locks").At(job.dir, 0).Fix("build its spec.toml again")
	case len(b.Locks.Locks) == 0:
		return nil, diag.New("this bench needs no locks, as no two of its beams interfere").At(job.dir, 0)
	}
	catalogue := job.parts()
	if catalogue == nil {
		return nil, diag.New("the parts cannot be read").At(filepath.Join(job.dir, "parts.toml"), 0).Fix("restore the file, or build the bench again")
	}
	lab, err := labChannels(job.dir, b.BOM.Channels)
	if err != nil {
		return nil, err
	}
	var channels []int
	for _, c := range rig.Renumber(b.BOM.Channels, lab) {
		if c.Kind == result.LockChannel {
			channels = append(channels, c.Index)
		}
	}
	files, job.notes, err = pyrpl.Files(b, catalogue.Hardware(), channels)
	return files, diag.Place(err, job.dir, 0)
}
