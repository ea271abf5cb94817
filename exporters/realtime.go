package exporters

import (
	"benchgen/exporters/internal/c99"
	"benchgen/internal/folder"
)

func init() {
	formats = append(formats, Format{Name: "c", Summary: "The feedforward controller as dependency-free C99", render: renderC})
}

func renderC(job *exportJob) (folder.Files, error) { return c99.Files(job.bench) }
