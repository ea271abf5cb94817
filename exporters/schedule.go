package exporters

import (
	"benchgen/internal/folder"
	"benchgen/internal/result"
)

func scheduleFiles(*result.Bench) (folder.Files, error) { return nil, nil }
