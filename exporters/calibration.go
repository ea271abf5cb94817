package exporters

import (
	"benchgen/internal/folder"
	"benchgen/internal/result"
)

func calibrationFiles(*result.Bench) (folder.Files, error) { return nil, nil }

// withStoredCalibration returns a copy of b with the measurements that dir already holds, and the files that take them in.
func withStoredCalibration(b *result.Bench, _ string) (*result.Bench, []string, error) {
	return b, nil, nil
}
