package exporters

import (
	"benchgen/internal/folder"
	"benchgen/internal/result"
)

func purchaseFiles(*result.Bench) (folder.Files, error) { return nil, nil }
