package exporters

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"benchgen/exporters/internal/calibfiles"
	"benchgen/internal/builtdir"
	"benchgen/internal/diag"
	"benchgen/internal/hardware/drive"
	"benchgen/internal/input/textio"
	"benchgen/internal/result"
	"benchgen/netlist/compile"
)

// Format is something that Export can make of a built folder.
type Format struct {
	Name, Summary string
	// Example holds the options of a typical call, as they are typed on the command line.
	Example string
	Options []Option

	render func(*exportJob) (builtdir.Files, error)
}

// Option is a setting of one format.
type Option struct {
	Name, Help string
}

// statusName is that of the file which says what an export's drives rest on.
const statusName = "calibration-status.txt"

// formats is filled by each file that adds some.
var formats []Format

// Formats lists the formats by name.
func Formats() []Format {
	return slices.SortedFunc(slices.Values(formats), func(a, b Format) int { return strings.Compare(a.Name, b.Name) })
}

// exportJob is what a format has to work from.
type exportJob struct {
	dir     string
	bench   *result.Bench     // as compile.Open gives it
	options map[string]string // only those that were given
	notes   []string          // for the format to add to
	// calibration is set once the format has read it.
	calibration *drive.Calibration
}

// ExportOptions may be left zero.
type ExportOptions struct {
	// Out is the folder to write to. By default it is one named after the format, within the built folder.
	Out string
	// Values holds the format's Options by name.
	Values map[string]string
}

// Exported says what Export did.
type Exported struct {
	Files []string // their paths
	Kept  []string // copies of files that the user had changed
	Notes []string
}

// Export writes the bench in the built folder dir in one of the Formats, with all files or none.
// An earlier export that the user has changed is first copied, but a station that they have wired stays in its place.
// Any other file of theirs that is in the way is an error.
// So is a bench that fails compile.Bench.Verify.
func Export(ctx context.Context, format, dir string, opt ExportOptions) (Exported, error) {
	f, err := findFormat(format, opt.Values)
	if err != nil {
		return Exported{}, err
	}
	// Within the built folder the files join its manifest, so that the next build removes them before they mislead.
	out, within := cmp.Or(opt.Out, dir), ""
	var folder *builtdir.Folder
	var bench *compile.Bench
	if opt.Out == "" {
		within = f.Name + "/"
		if folder, bench, err = hold(ctx, dir); err != nil {
			return Exported{}, err
		}
		defer folder.Unlock()
	}
	var rendered builtdir.Files
	var done Exported
	if err := builtdir.Read(dir, func() (err error) {
		rendered, done.Notes, err = f.renderFolder(dir, bench, opt.Values)
		return err
	}); err != nil {
		return Exported{}, err
	}
	if folder == nil {
		if folder, err = builtdir.Lock(ctx, out); err != nil {
			return Exported{}, err
		}
		defer folder.Unlock()
	}
	if f.Name == stationFormat && wiredStation(out, within) != nil {
		done.Notes = besideWiredStation(rendered, done.Notes)
	}
	files := builtdir.Files{}
	for _, name := range slices.Sorted(maps.Keys(rendered)) {
		files[within+name] = rendered[name]
		done.Files = append(done.Files, filepath.Join(out, within+name))
	}
	kept, err := folder.Write(ctx, files, builtdir.Options{Partial: true})
	if err != nil {
		return Exported{}, err
	}
	for _, name := range kept {
		done.Kept = append(done.Kept, filepath.Join(out, name))
	}
	return done, nil
}

// renderFolder opens the bench unless it is given. One that fails verification must not reach an instrument.
func (f Format) renderFolder(dir string, bench *compile.Bench, options map[string]string) (files builtdir.Files, notes []string, err error) {
	if bench == nil {
		if bench, err = compile.Open(dir); err != nil {
			return nil, nil, err
		}
	}
	if _, err := bench.Verify(compile.VerifyOptions{}); err != nil {
		return nil, nil, fmt.Errorf("%w\nNothing was exported, as the folder fails verification", err)
	}
	job := &exportJob{dir: dir, bench: result.Of(bench), options: options}
	files, err = f.render(job)
	if err != nil {
		return files, job.notes, err
	}
	c := job.calibration
	if c == nil && len(job.bench.Program.Measured) > 0 { // the controller's gains rest on it
		if own, _, err := drive.Read(filepath.Join(dir, drive.FileName)); err == nil && own.Rehearsed() != nil {
			c = own
		}
	}
	if c != nil {
		files[statusName] = calibfiles.Status(c)
		if c.Rehearsed() != nil {
			job.notes = slices.Insert(job.notes, 0, "warning: the calibration is "+drive.SimulatedWarning+".")
			markSimulated(files)
		}
	}
	return files, job.notes, nil
}

// commentMarks start a comment, by the extension of a file that an instrument or a compiler reads.
var commentMarks = map[string]string{".c": "//", ".h": "//", ".v": "//", ".mem": "//", ".seqc": "//", ".coe": ";", ".toml": "#", ".xbb": "#"}

// markSimulated heads those files with a warning, since they may be copied without the rest.
func markSimulated(files builtdir.Files) {
	for name, data := range files {
		if mark := commentMarks[filepath.Ext(name)]; mark != "" {
			files[name] = append([]byte(mark+" The bench's calibration is "+drive.SimulatedWarning+".\n"), data...)
		}
	}
}

func findFormat(name string, values map[string]string) (Format, error) {
	var names []string
	for _, f := range Formats() {
		names = append(names, f.Name)
		if f.Name != name {
			continue
		}
		for _, key := range slices.Sorted(maps.Keys(values)) {
			if !slices.ContainsFunc(f.Options, func(o Option) bool { return o.Name == key }) {
				return f, diag.New("the format %s has no option %s", name, textio.Quote(key)).Fix("leave it out")
			}
		}
		return f, nil
	}
	return Format{}, diag.New("unknown format %s", textio.Quote(name)).Fix("%s", diag.Suggest(name, names))
}
