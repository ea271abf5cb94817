// Package builtdir keeps a built folder: one writer at a time puts a set of files into it, all or none,
// without losing anything of the user's, and readers see whole sets only.
package builtdir

import (
	"bytes"
	"context"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"benchgen/internal/diag"
	"benchgen/internal/numeric/parallel"
)

// Files holds contents by name. Names use forward slashes.
type Files map[string][]byte

// Options say how Write treats what the folder already holds.
type Options struct {
	// Partial keeps our earlier files that are not among the new ones, instead of removing them as stale.
	Partial bool
	// Outdated says, of those earlier files, which are removed all the same.
	Outdated func(name string) bool
	// Merged names files whose new contents take in the old, so that changed ones need no copy.
	Merged []string
	// Spared names earlier files that stay as they are, whatever else goes. They must not be among the new ones.
	Spared []string
}

func (o Options) keeps(name string) bool {
	return slices.Contains(o.Spared, name) || o.Partial && (o.Outdated == nil || !o.Outdated(name))
}

// Write locks dir for one Folder.Write. It suits files that do not depend on what the folder holds.
func Write(ctx context.Context, dir string, files Files, opt Options) (kept []string, err error) {
	f, err := Lock(ctx, dir)
	if err != nil {
		return nil, err
	}
	defer f.Unlock()
	return f.Write(ctx, files, opt)
}

// Write puts files into the folder and lists them in its manifest. Other files stay. A file of ours that the user has
// changed is first copied to a free name; those names are returned. A file of the user's that is in the way is
// an error. After an error, or when ctx is cancelled, the folder is as it was.
func (f *Folder) Write(ctx context.Context, files Files, opt Options) (kept []string, err error) {
	dir := f.dir
	if !sameVersion(f.seen, manifestInfo(dir)) {
		return nil, diag.New("another program has written to the folder meanwhile; nothing was changed").At(dir, 0).Fix("run the command again")
	}
	defer func() { f.seen = manifestInfo(dir) }()
	old, err := readManifest(dir)
	if err != nil {
		return nil, err
	}
	next := manifest{SHA256: map[string]string{}}
	for name, sum := range old.SHA256 {
		if opt.keeps(name) {
			next.SHA256[name] = sum
		}
	}
	names := slices.Collect(maps.Keys(files))
	for i, sum := range parallel.Map(len(names), func(i int) string { return digest(files[names[i]]) }) {
		next.SHA256[names[i]] = sum
	}
	changes, kept, err := plan(dir, files, old, opt)
	if err != nil {
		return nil, err
	}
	for i, c := range changes {
		if _, wanted := files[c.name]; wanted && i >= len(kept) { // the copies come first
			changes[i].sum = next.SHA256[c.name]
		}
	}
	listing, err := manifestFormat.Encode(next)
	if err != nil {
		return nil, err
	}
	last, err := replacing(dir, manifestName, listing)
	if err != nil {
		return nil, err
	}
	return kept, commit(ctx, dir, append(changes, last))
}

// plan lists the changes, copies of edited files first.
func plan(dir string, files Files, old manifest, opt Options) (changes []change, kept []string, err error) {
	names := slices.Collect(maps.Keys(files))
	names = append(names, slices.DeleteFunc(slices.Collect(maps.Keys(old.SHA256)), opt.keeps)...)
	slices.Sort(names)
	var copies []change
	for _, name := range slices.Compact(names) {
		data, wanted := files[name]
		c, err := replacing(dir, name, data)
		if err != nil {
			return nil, nil, err
		}
		c.remove = !wanted
		sum, ours := old.SHA256[name]
		switch {
		case c.existed && wanted && bytes.Equal(c.before, data), !c.existed && !wanted:
			continue
		case !c.existed, hasDigest(c.before, sum), slices.Contains(opt.Merged, name):
		case ours:
			copies = append(copies, change{name: freeName(dir, name), after: c.before})
			kept = append(kept, copies[len(copies)-1].name)
		default:
			return nil, nil, diag.New("benchgen did not write this file and will not replace it").At(filepath.Join(dir, name), 0).
				Fix("move it, or choose another output folder")
		}
		changes = append(changes, c)
	}
	return append(copies, changes...), kept, nil
}

// freeName turns bench.xlsx into bench.edited-1.xlsx, or the next that is free.
func freeName(dir, name string) string {
	extension := filepath.Ext(name)
	for i := 1; ; i++ {
		candidate := fmt.Sprintf("%s.edited-%d%s", strings.TrimSuffix(name, extension), i, extension)
		if _, err := os.Lstat(filepath.Join(dir, candidate)); err != nil {
			return candidate
		}
	}
}

// WriteFile writes one file outside any manifest, whole or not at all. It refuses to replace different contents.
func WriteFile(path string, data []byte) error {
	dir, name := filepath.Dir(path), filepath.Base(path)
	c, err := replacing(dir, name, data)
	switch {
	case err != nil:
		return err
	case c.existed && bytes.Equal(c.before, data):
		return nil
	case c.existed:
		return diag.New("the file exists, and benchgen will not replace it").At(path, 0).Fix("move it, or choose another name")
	}
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return cannotWrite(dir, err)
	}
	staging, err := os.MkdirTemp(dir, stagingPrefix)
	if err != nil {
		return cannotWrite(dir, err)
	}
	defer func() { _ = os.RemoveAll(staging) }()
	staged := filepath.Join(staging, name)
	err = writeFile(staged, data, 0o666)
	if err == nil {
		err = rename(staged, path)
	}
	if err != nil {
		return cannotWrite(path, err)
	}
	return nil
}
