package textio

import (
	"io/fs"
	"os"
	"path/filepath"
	"sync/atomic"

	"benchgen/internal/diag"
)

// Confinement keeps every reader of users' files in this process to one folder, whatever a spec, a circuit or a link names.
// It holds for the whole process so that no reader, now or later, can forget it.
type Confinement struct {
	root    *os.Root
	dir     string // absolute, with its links followed
	unsaved atomic.Pointer[map[string][]byte]
}

var confinement atomic.Pointer[Confinement]

// Confine holds until Release. A process has one confinement at a time.
func Confine(dir string) (*Confinement, error) {
	root, err := os.OpenRoot(dir)
	if err != nil {
		return nil, diag.New("there is no such folder, or it cannot be read").At(dir, 0).Fix("name a folder that benchgen build or benchgen mesh has written")
	}
	c := &Confinement{root: root, dir: followed(dir)}
	if !confinement.CompareAndSwap(nil, c) {
		_ = root.Close()
		return nil, diag.New("this process already keeps to another folder").At(dir, 0).Fix("start one process for each folder")
	}
	return c, nil
}

// Release lets the process read any file again.
func (c *Confinement) Release() {
	confinement.CompareAndSwap(c, nil)
	_ = c.root.Close()
}

// WithUnsaved runs read while ReadFile gives these contents in place of the folder's files of the same names.
// Calls must not overlap.
func (c *Confinement) WithUnsaved(files map[string][]byte, read func()) {
	c.unsaved.Store(&files)
	defer c.unsaved.Store(nil)
	read()
}

// Reachable refuses a path that leads out of the folder to which the process is confined, if there is one.
func Reachable(path string) error {
	_, err := locate(path)
	return err
}

// location is how a path is read.
type location struct {
	name    string
	stat    func(name string) (fs.FileInfo, error)
	open    func(name string) (*os.File, error)
	unsaved []byte // the contents, if they are not on the disk
}

func locate(path string) (location, error) {
	c := confinement.Load()
	if c == nil {
		return location{name: path, stat: os.Stat, open: os.Open}, nil
	}
	name, err := filepath.Rel(c.dir, followed(path))
	if err != nil || !filepath.IsLocal(name) {
		return location{}, diag.New("this lies outside the folder, or is a link that leads out of it, and only the folder is read").At(path, 0).
			Fix("put a copy in the folder, or build the spec with benchgen build, which copies its files there")
	}
	// The root also refuses a link that is made after this check.
	at := location{name: name, stat: c.root.Stat, open: c.root.Open}
	if files := c.unsaved.Load(); files != nil {
		at.unsaved = (*files)[filepath.ToSlash(name)]
	}
	return at, nil
}

// followed is the absolute path with the links followed in as much of it as exists.
func followed(path string) string {
	if absolute, err := filepath.Abs(path); err == nil {
		path = absolute
	}
	for existing, rest := path, ""; existing != filepath.Dir(existing); existing = filepath.Dir(existing) {
		if target, err := filepath.EvalSymlinks(existing); err == nil {
			return filepath.Join(target, rest)
		}
		rest = filepath.Join(filepath.Base(existing), rest)
	}
	return path
}
