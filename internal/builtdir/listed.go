package builtdir

import (
	"maps"
	"path/filepath"
	"slices"

	"benchgen/internal/input/textio"
)

// Listed reports whether the folder's manifest has a digest of a file.
func Listed(dir, name string) bool {
	m, err := readManifest(dir)
	return err == nil && m.SHA256[name] != ""
}

// Names lists the files that benchgen has written into a folder, the manifest among them.
// In a confined process it also refuses a lock or a journal that is a link out of the folder.
func Names(dir string) ([]string, error) {
	for _, path := range []string{filepath.Join(dir, lockName), journalPath(dir)} {
		if err := textio.Reachable(path); err != nil {
			return nil, err
		}
	}
	m, err := readManifest(dir)
	return append(slices.Sorted(maps.Keys(m.SHA256)), manifestName), err
}
