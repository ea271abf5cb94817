package textio

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestAConfinedProcessReadsOnlyItsFolder(t *testing.T) {
	outer := t.TempDir()
	dir := filepath.Join(outer, "bench")
	own, other := filepath.Join(dir, "own"), filepath.Join(outer, "bench-notes")
	if err := errors.Join(os.Mkdir(dir, 0o777), os.WriteFile(own, []byte("own"), 0o666), os.WriteFile(other, []byte("other"), 0o666)); err != nil {
		t.Fatal(err)
	}
	if err := errors.Join(os.Symlink(other, filepath.Join(dir, "out")), os.Symlink(outer, filepath.Join(dir, "up")), os.Symlink(own, filepath.Join(dir, "in"))); err != nil {
		t.Skip("no links here:", err)
	}
	c, err := Confine(dir)
	if err != nil {
		t.Fatal(err)
	}
	defer c.Release()
	read := func(name string) string {
		data, err := ReadFile(filepath.Join(dir, name), 10)
		if err != nil {
			return err.Error()
		}
		return string(data)
	}
	for name, want := range map[string]string{"own": "own", "in": "own", "../bench-notes": "outside", "../missing": "outside", "out": "outside", "up/bench-notes": "outside", "up/new/file": "outside"} {
		if got := read(name); !strings.Contains(got, want) {
			t.Errorf("%s: %s", name, got)
		}
	}
	if _, err := ReadFile(filepath.Join(dir, "new"), 10); !errors.Is(err, fs.ErrNotExist) {
		t.Errorf("a missing file: %v", err)
	}
	c.WithUnsaved(map[string][]byte{"own": []byte("a"), "new": []byte("b"), "long": make([]byte, 11)}, func() {
		if got := read("own") + read("new"); got != "ab" || !strings.Contains(read("long"), "larger than") {
			t.Errorf("unsaved files read as %q and %q", got, read("long"))
		}
	})
	if _, err := Confine(outer); err == nil {
		t.Error("a second confinement replaced the first")
	}
	c.Release()
	if got := read("own") + read("out"); got != "ownother" {
		t.Errorf("after the release: %s", got)
	}
}
