package workbench

import (
	"context"
	"path/filepath"

	"benchgen/internal/input/textio"
	"benchgen/internal/result"
	"benchgen/netlist/compile"
	"benchgen/netlist/results"
)

const specFile = "spec.toml"

// draft is one state of the bench, to which undo can return.
type draft struct {
	edits []edit // that made it from the draft before
	// spec is built with files in place of the folder's, which may have changed since.
	spec  compile.Spec
	files map[string][]byte
	// bench is nil once the draft is far from the present one. Unless whole, it is the quick answer to a move.
	bench  *compile.Bench
	whole  bool
	look   look
	fields []fieldGroup
	trial  *trial // nil unless a part has just been moved
}

func wholeDraft(bench *compile.Bench, files map[string][]byte) *draft {
	return &draft{spec: bench.Spec(), files: files, bench: bench, whole: true, look: lookOf(bench), fields: fieldsOf(bench)}
}

// builder makes drafts, one at a time.
type builder struct {
	dir         string
	confinement *textio.Confinement
}

// nameOf is the name in the folder of a file that a spec names, or empty.
func (b builder) nameOf(path string) string {
	name, err := filepath.Rel(b.dir, path)
	if path == "" || err != nil {
		return ""
	}
	return filepath.ToSlash(name)
}

func (b builder) build(ctx context.Context, spec compile.Spec, files map[string][]byte) (*draft, error) {
	var bench *compile.Bench
	var err error
	b.confinement.WithUnsaved(files, func() { bench, err = compile.BuildWith(spec, compile.BuildOptions{Context: ctx}) })
	if err != nil {
		return nil, err
	}
	return wholeDraft(bench, files), nil
}

// buildFiles does what the command does with a folder that holds these files.
func (b builder) buildFiles(ctx context.Context, files map[string][]byte) (*draft, error) {
	var spec compile.Spec
	var err error
	b.confinement.WithUnsaved(files, func() { spec, err = compile.ReadSpec(filepath.Join(b.dir, specFile)) })
	if err != nil {
		return nil, err
	}
	return b.build(ctx, spec, files)
}

// complete gives a draft its whole bench.
func (b builder) complete(ctx context.Context, d *draft) error {
	if d.bench != nil && d.whole {
		return nil
	}
	built, err := b.build(ctx, d.spec, d.files)
	if err == nil {
		built.edits, built.trial = d.edits, d.trial
		*d = *built
	}
	return err
}

// inPlace builds a draft again, and keeps all that fit of an earlier layout, unless its parts stand there already.
// was is nil if only the layout's file is known. Where that cannot be kept, the draft stays as it is.
func (b builder) inPlace(ctx context.Context, d *draft, was *results.Layout, file []byte) (*draft, error) {
	if was != nil && rearranged(was, d.look.layout).none() {
		return d, nil
	}
	spec := d.spec
	spec.KeepLayout(file)
	if kept, err := b.build(ctx, spec, d.files); err == nil {
		return kept, nil
	}
	return d, ctx.Err()
}

// inputs are the files from which a draft's folder would be built again.
func (d *draft) inputs() map[string][]byte { return result.Of(d.bench).Inputs }
