package exporters

import (
	"benchgen/internal/folder"
	"benchgen/internal/result"
)

func reportFiles(*result.Bench) (folder.Files, error) { return nil, nil }
