package compile

import (
	"path/filepath"
	"slices"

	"benchgen/internal/builtdir"
	"benchgen/internal/input/tomlio"
)

// withComments gives a folder's new file the comments of its old one, if that lies beside the spec and is among the files that were read.
// Any other parts file stays the user's own, with its comments.
func (s *Spec) withComments(name string, written []byte, read ...string) []byte {
	path := filepath.Join(filepath.Dir(s.file), name)
	if s.file == "" || !slices.Contains(read, path) {
		return written
	}
	text, err := builtdir.ReadText(path)
	if err != nil {
		return written
	}
	return tomlio.KeepComments(written, text)
}
