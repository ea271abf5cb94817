package calib

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"benchgen/internal/builtdir"
	"benchgen/internal/diag"
	"benchgen/internal/hardware/station/mock"
	"benchgen/internal/result"
	"benchgen/netlist/compile"
)

// A rehearsal's copy has a file of this name, without which no folder takes simulated instruments, and with which none takes others.
const rehearsalName = "REHEARSAL.txt"

const rehearsalText = `Seed %d

This folder is a copy in which the calibration was rehearsed on simulated instruments. Nothing in it was measured.
` + perfectName + ` holds the hidden faults as they were at first. The procedure never reads it.
`

const perfectName = "hidden-faults.toml"

// Rehearsal is a bench with hidden faults.
type Rehearsal struct {
	Seed uint64
	// Hours is how long it has drifted since the faults were drawn.
	Hours float64
}

// Copy makes a copy of a built folder that takes only simulated instruments. An earlier copy with the same seed is used again.
func (r Rehearsal) Copy(dir, copied string) error {
	faults, err := r.faults(dir)
	if err != nil {
		return err
	}
	if _, err := os.Lstat(copied); err == nil {
		if seed, rehearsal := rehearsedSeed(copied); rehearsal && seed == r.Seed {
			if earlier, err := r.faults(copied); err != nil || earlier.Bench.Nominal.Design == faults.Bench.Nominal.Design {
				return err
			}
		}
		return diag.New("this exists, and is no rehearsal of the same bench and seed").At(copied, 0).Fix("name a new folder")
	}
	perfect, err := faults.Perfect(0).Marshal()
	if err != nil {
		return err
	}
	return builtdir.Read(dir, func() error {
		return copyFolder(dir, copied, builtdir.Files{rehearsalName: fmt.Appendf(nil, rehearsalText, r.Seed), perfectName: perfect})
	})
}

// Serve answers for the instruments of the bench in a built folder, in the JSON lines of docs/reference/procedure.md.
func (r Rehearsal) Serve(dir string, from io.Reader, to io.Writer) error {
	faults, err := r.faults(dir)
	if err != nil {
		return err
	}
	return faults.Instruments(r.Hours).Serve(from, to)
}

func (r Rehearsal) faults(dir string) (*mock.Faults, error) {
	const longest = 1e6
	if !(r.Hours >= 0 && r.Hours <= longest) {
		return nil, diag.New("%g hours of drift cannot be simulated", r.Hours).Fix("give from 0 to %g", longest)
	}
	opened, err := compile.Open(dir)
	if err != nil {
		return nil, err
	}
	bench, err := builtdir.Station(dir, result.Of(opened))
	if err != nil {
		return nil, err
	}
	return mock.Draw(bench, r.Seed), nil
}

func rehearsedSeed(dir string) (seed uint64, rehearsal bool) {
	text, err := builtdir.ReadText(filepath.Join(dir, rehearsalName))
	_, _ = fmt.Sscanf(text, "Seed %d", &seed) // a file that has been edited still marks the folder
	return seed, !errors.Is(err, fs.ErrNotExist)
}

// copyFolder leaves out the runs and hidden files, and adds some. The copy takes its name only when it is whole.
func copyFolder(dir, copied string, more builtdir.Files) error {
	from, errFrom := filepath.Abs(dir)
	to, errTo := filepath.Abs(copied)
	if err := errors.Join(errFrom, errTo); err != nil {
		return err
	}
	if within, err := filepath.Rel(from, to); err == nil && filepath.IsLocal(within) {
		return diag.New("the copy would lie within the bench's own folder").At(copied, 0).Fix("name a folder beside it")
	}
	if err := os.MkdirAll(filepath.Dir(to), 0o777); err != nil {
		return err
	}
	aside, err := os.MkdirTemp(filepath.Dir(to), ".benchgen-")
	if err != nil {
		return err
	}
	defer func() { _ = os.RemoveAll(aside) }()
	staged, source := filepath.Join(aside, "bench"), os.DirFS(from)
	err = fs.WalkDir(source, ".", func(name string, file fs.DirEntry, err error) error {
		skipped := name == runsFolder || name != "." && strings.HasPrefix(filepath.Base(name), ".")
		switch {
		case err != nil:
			return err
		case file.IsDir() && skipped:
			return fs.SkipDir
		case file.IsDir():
			return os.Mkdir(filepath.Join(staged, name), 0o777)
		case skipped || !file.Type().IsRegular():
			return nil
		}
		data, err := fs.ReadFile(source, name)
		if err != nil {
			return err
		}
		return os.WriteFile(filepath.Join(staged, name), data, 0o666)
	})
	for name, data := range more {
		err = errors.Join(err, os.WriteFile(filepath.Join(staged, name), data, 0o666))
	}
	if err != nil {
		return err
	}
	return os.Rename(staged, to)
}
