package workbench

import (
	"context"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"benchgen/internal/builtdir"
	"benchgen/internal/diag"
	"benchgen/internal/input/tomlio"
	"benchgen/internal/result"
	"benchgen/netlist/compile"
)

// Exporter is what the workbench needs of the package that writes folders.
type Exporter struct {
	// Report is the body of the report that a bench would have in the folder.
	Report func(bench *compile.Bench) ([]byte, error)
	// Write replaces the folder's bench, unless unchanged fails once no one else can write there. It makes no copies
	// of the edited files that merged names.
	Write func(ctx context.Context, bench *compile.Bench, unchanged func() error, merged ...string) (Written, error)
}

// opened is the folder as it was read or last saved.
type opened struct {
	snapshot *snapshot
	look     look   // of the bench that it stores
	draft    *draft // that its spec gives
	// differs says why those two are not the same, if they are not.
	differs string
	// merged are the files of which the draft has all that the user wrote.
	merged []string
}

func (b builder) open(ctx context.Context, progress func(step string)) (*opened, error) {
	snapshot, err := takeSnapshot(b.dir)
	if err != nil {
		return nil, err
	}
	stored, err := compile.Open(b.dir)
	if err != nil {
		return nil, err
	}
	spec, err := compile.ReadSpec(filepath.Join(b.dir, specFile))
	if err != nil {
		return nil, err
	}
	d, err := b.buildFolder(ctx, spec, snapshot, progress)
	if err != nil {
		return nil, err
	}
	o := &opened{snapshot: snapshot, look: lookOf(stored), draft: d, merged: b.mergedInto(d, spec)}
	sameDesign := result.Of(stored).Netlist.Design == result.Of(d.bench).Netlist.Design
	if sameDesign && slices.Equal(o.look.figures, d.look.figures) && rearranged(o.look.layout, d.look.layout).none() {
		return o, nil
	}
	if builtdir.Edited(b.dir, specFile) {
		o.differs = "The folder's spec has been edited since it was built. This is the bench that it gives now."
		return o, nil
	}
	o.differs = "The folder's files have been edited, or another version of benchgen built it. This is the bench that its spec gives now."
	// No one has asked for another table, and this one may be bolted down.
	if file, unread := builtdir.ReadText(filepath.Join(b.dir, "layout.toml")); unread == nil {
		o.draft, err = b.inPlace(ctx, d, o.look.layout, []byte(file))
	}
	if o.draft != d {
		o.differs += " All that still fits of its table is kept in place."
	}
	return o, err
}

// buildFolder builds the spec on the disk, with the prices in the workbook, into a draft that needs neither.
func (b builder) buildFolder(ctx context.Context, spec compile.Spec, snapshot *snapshot, progress func(step string)) (*draft, error) {
	for _, path := range append([]string{spec.Parts, spec.Matrix, spec.Circuit, spec.Edit, spec.AncillaState, spec.Table.Keep}, spec.Quotes...) {
		if name := b.nameOf(path); name != "" {
			_ = snapshot.watch(name) // it may be a folder, and the build tells of any fault
		}
	}
	bench, err := compile.BuildWith(spec, compile.BuildOptions{Context: ctx, Folder: b.dir, Progress: progress})
	if err != nil {
		return nil, err
	}
	files := result.Of(bench).Inputs
	if !snapshot.holds(files) {
		return b.buildFiles(ctx, files)
	}
	return wholeDraft(bench, files), nil
}

// mergedInto leaves out a parts file with keys that a build does not write again, such as notes.
func (b builder) mergedInto(d *draft, spec compile.Spec) []string {
	merged := []string{specFile}
	for _, path := range append([]string{spec.Parts}, spec.Quotes...) {
		name := b.nameOf(path)
		if d.files[name] == nil {
			continue
		}
		if text, err := builtdir.ReadText(path); err == nil && tomlio.KeepsKeys(d.files[name], text) {
			merged = append(merged, name)
		}
	}
	return merged
}

// save builds the files that the folder is to hold, as the command would, and writes that bench.
func (b builder) save(ctx context.Context, d *draft, was *opened, exporter Exporter) (_ *opened, written Written, err error) {
	unchanged := func() error {
		if names := was.snapshot.changed(true); len(names) > 0 {
			return diag.New("the folder has changed meanwhile (%s), so nothing was written", someOf(names)).
				Fix("take in its changes, which repeats yours on top of them, and save again")
		}
		return nil
	}
	if err := unchanged(); err != nil {
		return nil, written, err
	}
	built, err := b.buildFiles(ctx, d.inputs())
	if err != nil {
		return nil, written, err
	}
	if written, err = exporter.Write(ctx, built.bench, unchanged, was.merged...); err != nil {
		return nil, written, err
	}
	built.edits = d.edits
	snapshot, err := takeSnapshot(b.dir)
	return &opened{snapshot: snapshot, look: built.look, draft: built}, written, err
}

func someOf(names []string) string {
	const most = 4
	if len(names) > most {
		return fmt.Sprintf("%s and %d more", strings.Join(names[:most], ", "), len(names)-most)
	}
	return strings.Join(names, ", ")
}
