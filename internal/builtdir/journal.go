package builtdir

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"strconv"
	"strings"

	"benchgen/internal/diag"
	"benchgen/internal/input/textio"
	"benchgen/internal/input/tomlio"
)

const (
	// pendingName is the folder in which new files wait, each under the number of its change.
	pendingName = ".benchgen-pending"
	// journalName, within it, is there from when they are all written until they are all in place.
	journalName = "journal.toml"
	// stagingPrefix begins the name of a folder in which files wait without a journal.
	stagingPrefix = ".benchgen-staging-"
)

var journalFormat = tomlio.Format{Name: "benchgen-journal", Version: 1}

// journal lets the next command finish a write that was killed.
type journal struct {
	Steps []step `toml:"step,omitzero"`
}

// step is a change with the digests of its contents. One without After removes the file.
type step struct {
	Name   string `toml:"name"`
	Before string `toml:"before,omitempty"`
	After  string `toml:"after,omitempty"`
}

func journalPath(dir string) string       { return filepath.Join(dir, pendingName, journalName) }
func stagedPath(dir string, i int) string { return filepath.Join(dir, pendingName, strconv.Itoa(i)) }

func isPending(dir string) bool {
	_, err := os.Stat(journalPath(dir))
	return err == nil
}

func writeJournal(dir string, changes []change) error {
	j := journal{Steps: make([]step, len(changes))}
	for i, c := range changes {
		j.Steps[i].Name = c.name
		if c.existed {
			j.Steps[i].Before = digest(c.before)
		}
		j.Steps[i].After = c.sum
		if c.sum == "" && !c.remove {
			j.Steps[i].After = digest(c.after)
		}
	}
	data, err := journalFormat.Encode(j)
	if err != nil {
		return err
	}
	return place(dir, journalPath(dir), data)
}

// place writes a file whole or not at all, by way of dir's pending folder.
func place(dir, path string, data []byte) error {
	aside := filepath.Join(dir, pendingName, "aside")
	if err := writeFile(aside, data, 0o666); err != nil {
		return err
	}
	return move(aside, path)
}

// dropPending removes the journal first: without it the staged files mean nothing.
func dropPending(dir string) error {
	if err := os.Remove(journalPath(dir)); err != nil && !errors.Is(err, fs.ErrNotExist) {
		return cannotWrite(journalPath(dir), err)
	}
	_ = os.RemoveAll(filepath.Join(dir, pendingName)) // the next write tries again
	return nil
}

// finishPending completes a write that was killed after its journal was written, and drops one that was killed before.
func finishPending(dir string) error {
	if !isPending(dir) {
		return dropPending(dir)
	}
	var j journal
	text, err := ReadText(journalPath(dir))
	if err == nil {
		err = journalFormat.Decode(journalPath(dir), text, &j)
	}
	for i := 0; i < len(j.Steps) && err == nil; i++ {
		err = j.Steps[i].finish(dir, stagedPath(dir, i))
	}
	if err != nil {
		return errors.Join(err, diag.New("the last write is unfinished").At(dir, 0).Fix("if that cannot be mended, delete %s in the folder, and build the bench again", pendingName))
	}
	return dropPending(dir)
}

// finish may be repeated. A file that the user has changed since the kill is kept as an edited copy.
func (s step) finish(dir, staged string) error {
	if !filepath.IsLocal(s.Name) {
		return diag.New("%q lies outside the folder", s.Name).At(journalPath(dir), 0)
	}
	path, removes := filepath.Join(dir, s.Name), s.After == ""
	data, err := readReachable(staged)
	if _, placedErr := os.Lstat(path); !removes && errors.Is(err, fs.ErrNotExist) && placedErr == nil {
		return nil // it was renamed before the kill
	}
	if !removes && (err != nil || !hasDigest(data, s.After)) {
		return diag.New("the new %s is lost or damaged", s.Name).At(staged, 0)
	}
	c, err := replacing(dir, s.Name, data)
	if err != nil {
		return err
	}
	c.remove = removes
	if c.existed && !hasDigest(c.before, s.Before) && !hasDigest(c.before, s.After) {
		err = place(dir, filepath.Join(dir, freeName(dir, s.Name)), c.before)
	}
	if err == nil {
		err = c.apply(dir, staged)
	}
	if err != nil && (c.existed || !removes) {
		return cannotWrite(path, err)
	}
	return nil
}

// readReachable reads a file of any size, but keeps to the folder to which the process is confined.
func readReachable(path string) ([]byte, error) {
	if err := textio.Reachable(path); err != nil {
		return nil, err
	}
	return os.ReadFile(path)
}

// checkAbandoned refuses a folder in which a benchgen that kept no journal was killed among its renames.
// The last file that it staged is its manifest, by which its new files can be told from the old.
func checkAbandoned(dir string) error {
	listing, _ := os.ReadDir(dir) // the reader says what is wrong with the folder itself
	for _, entry := range listing {
		if !strings.HasPrefix(entry.Name(), stagingPrefix) {
			continue
		}
		staged, _ := os.ReadDir(filepath.Join(dir, entry.Name()))
		last := 0
		for _, file := range staged {
			number, _ := strconv.Atoi(file.Name())
			last = max(last, number)
		}
		next, _ := readManifestFile(filepath.Join(dir, entry.Name(), strconv.Itoa(last))) // none, if it was killed sooner
		current, _ := readManifest(dir)
		for name, sum := range next.SHA256 {
			if data, err := readReachable(filepath.Join(dir, name)); err == nil && sum != current.SHA256[name] && hasDigest(data, sum) {
				return diag.New("a write was cut short here, so that old and new files are mixed").At(dir, 0).
					Fix("build the bench again into this folder, which keeps the measurements, and then delete %s", entry.Name())
			}
		}
	}
	return nil
}
