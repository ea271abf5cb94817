package exporters

import (
	"benchgen/internal/folder"
	"benchgen/internal/result"
)

func layoutFiles(*result.Bench) (folder.Files, error) { return nil, nil }
