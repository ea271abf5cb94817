package builtdir

import (
	"context"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"time"

	"github.com/rogpeppe/go-internal/robustio"

	"benchgen/internal/diag"
	"benchgen/internal/input/textio"
)

// Tests replace these to fill the disk or lock a file.
var (
	writeFile = os.WriteFile
	rename    = robustio.Rename // on Windows it outwaits a reader that has the file open
)

// change is what happens to one file, with what is needed to take it back.
type change struct {
	name          string
	before, after []byte
	sum           string // the digest of after, where that is known already
	existed       bool
	remove        bool
}

func replacing(dir, name string, data []byte) (change, error) {
	c, path := change{name: name, after: data}, filepath.Join(dir, name)
	if err := textio.Reachable(path); err != nil {
		return c, err
	}
	info, err := os.Lstat(path)
	if errors.Is(err, fs.ErrNotExist) {
		return c, nil
	}
	if err == nil && !info.Mode().IsRegular() {
		return c, diag.New("a folder or link stands where a file is to be written").At(path, 0).Fix("move it, or choose another output folder")
	}
	if c.before, err = os.ReadFile(path); err != nil {
		return c, cannotWrite(path, err)
	}
	c.existed = true
	return c, nil
}

// commit writes every new file aside first, so that a full disk or an interrupt strikes before anything has changed.
// What remains is a run of renames, which is not interrupted, is taken back if one fails, and after a kill is finished from the journal.
func commit(ctx context.Context, dir string, changes []change) error {
	if err := stage(ctx, dir, changes); err != nil {
		return errors.Join(err, dropPending(dir))
	}
	for i, c := range changes {
		if err := c.apply(dir, stagedPath(dir, i)); err != nil {
			return errors.Join(cannotWrite(filepath.Join(dir, c.name), err), undo(dir, changes[:i]))
		}
	}
	return dropPending(dir)
}

func stage(ctx context.Context, dir string, changes []change) error {
	if err := os.MkdirAll(filepath.Join(dir, pendingName), 0o777); err != nil {
		return cannotWrite(dir, err)
	}
	for i, c := range changes {
		if err := writeFile(stagedPath(dir, i), c.after, 0o666); err != nil {
			return cannotWrite(filepath.Join(dir, c.name), err)
		}
		if ctx.Err() != nil {
			return diag.New("interrupted; nothing was changed").At(dir, 0)
		}
	}
	if err := writeJournal(dir, changes); err != nil {
		return cannotWrite(dir, err)
	}
	return nil
}

func (c change) apply(dir, staged string) error {
	path := filepath.Join(dir, c.name)
	if c.remove {
		return remove(dir, path)
	}
	return move(staged, path)
}

func move(from, to string) error {
	if err := os.MkdirAll(filepath.Dir(to), 0o777); err != nil {
		return err
	}
	return rename(from, to)
}

// remove deletes a file, and its subfolder of dir if that is left empty.
func remove(dir, path string) error {
	err := os.Remove(path)
	if parent := filepath.Dir(path); parent != filepath.Clean(dir) {
		_ = os.Remove(parent)
	}
	return err
}

// undo stages each new file again before it restores the old, so that the journal stays true if this is cut short too.
func undo(dir string, applied []change) error {
	for i, c := range slices.Backward(applied) {
		path := filepath.Join(dir, c.name)
		err := place(dir, stagedPath(dir, i), c.after)
		if err == nil && c.existed {
			err = place(dir, path, c.before)
		} else if err == nil {
			err = remove(dir, path)
		}
		if err != nil {
			return diag.New("could not restore the earlier file: %v", err).At(path, 0).Fix("once that is mended, the next command on this folder finishes the write")
		}
	}
	// Readers know by the manifest that they may have seen new files.
	_ = os.Chtimes(filepath.Join(dir, manifestName), time.Time{}, time.Now())
	return dropPending(dir)
}

// missingFolders lists dir and those of its parents that do not exist yet, deepest first.
func missingFolders(dir string) []string {
	var missing []string
	for path := filepath.Clean(dir); path != filepath.Dir(path); path = filepath.Dir(path) {
		if _, err := os.Lstat(path); err == nil {
			break
		}
		missing = append(missing, path)
	}
	return missing
}

func cannotWrite(path string, err error) error {
	for errors.Unwrap(err) != nil {
		err = errors.Unwrap(err)
	}
	return diag.New("cannot write: %v", err).At(path, 0).
		Fix("check for free space and permission, and close any program that has the file open")
}
