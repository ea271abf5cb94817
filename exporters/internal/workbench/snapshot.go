package workbench

import (
	"crypto/sha256"
	"errors"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"

	"benchgen/internal/builtdir"
	"benchgen/internal/input/textio"
	"benchgen/internal/limits"
)

// snapshot remembers the files that a save would read or replace, by their names in the folder.
type snapshot struct {
	dir   string
	files map[string]fileState
}

// fileState is zero for a file that is missing.
type fileState struct {
	info   fs.FileInfo
	digest [sha256.Size]byte
}

// takeSnapshot looks at benchgen's files, and refuses any that is a link out of the folder.
func takeSnapshot(dir string) (*snapshot, error) {
	names, err := builtdir.Names(dir)
	if err != nil {
		return nil, err
	}
	s := &snapshot{dir: dir, files: map[string]fileState{}}
	for _, name := range names {
		if err := s.watch(name); err != nil {
			return nil, err
		}
	}
	return s, nil
}

func (s *snapshot) watch(name string) error {
	state, err := stateOf(filepath.Join(s.dir, name))
	if err == nil {
		s.files[name] = state
	}
	return err
}

func stateOf(path string) (fileState, error) {
	// The time is taken first, so that a change while the file is read shows later.
	info, _ := os.Stat(path)
	data, err := textio.ReadFile(path, limits.StoredBytes)
	if errors.Is(err, fs.ErrNotExist) {
		return fileState{}, nil
	}
	return fileState{info, sha256.Sum256(data)}, err
}

// changed lists the files that have other contents now. Unless thorough, it trusts a file's size and time.
func (s *snapshot) changed(thorough bool) (names []string) {
	for _, name := range slices.Sorted(maps.Keys(s.files)) {
		was, path := s.files[name], filepath.Join(s.dir, name)
		info, err := os.Stat(path)
		if !thorough && err == nil && was.info != nil && info.Size() == was.info.Size() && info.ModTime().Equal(was.info.ModTime()) {
			continue
		}
		if now, err := stateOf(path); err != nil || now.digest != was.digest {
			names = append(names, name)
		}
	}
	return names
}

// holds reports whether the folder had these very files.
func (s *snapshot) holds(files map[string][]byte) bool {
	for name, data := range files {
		if s.files[name].digest != sha256.Sum256(data) {
			return false
		}
	}
	return true
}
