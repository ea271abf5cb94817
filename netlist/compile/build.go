package compile

import (
	"context"
	"errors"
	"strings"

	"benchgen/internal/diag"
	"benchgen/internal/hardware/partsfile"
	"benchgen/internal/input/tomlio"
	"benchgen/internal/limits"
	"benchgen/internal/result"
	"benchgen/netlist/internal/design"
	"benchgen/netlist/internal/driver"
	"benchgen/netlist/internal/summary"
	"benchgen/netlist/internal/task"
	"benchgen/netlist/results"
)

// Build designs, verifies and costs a bench. It reads the files that the spec names, and writes none.
// A bench that can be built but is not worth building is no error: read its Findings.
func Build(spec Spec) (*Bench, error) { return BuildWith(spec, BuildOptions{}) }

// BuildOptions may be left zero.
type BuildOptions struct {
	// Progress, if set, is told of each step as it starts, in a few words.
	Progress func(step string)
	// Folder is where the bench will be written. If an earlier build is there, its quotes are carried over,
	// and so are the prices, stock and lead times that were typed into its workbook.
	Folder string
	// Explain, if set, is told what the search tried and why the winner won, a line at a time.
	Explain func(line string)
	// Context, if set, ends the build early with its error. The layout or the source's design that is under way is finished first.
	Context context.Context

	ownFiguresOnly bool
}

// BuildWith is Build with options that do not bear on the design.
func BuildWith(spec Spec, opt BuildOptions) (*Bench, error) {
	spec.folder, spec.context = opt.Folder, opt.Context
	if err := spec.keepsCircuit(); err != nil {
		return nil, err
	}
	bench, err := build(spec, opt)
	if opt.Context != nil && opt.Context.Err() != nil {
		return nil, opt.Context.Err()
	}
	if err != nil {
		return nil, diag.Place(err, spec.file, 0)
	}
	if err := driver.Stopping(bench.Findings(), spec.file); err != nil {
		return nil, err
	}
	return bench, nil
}

// build runs all the driver's stages. The bench that it returns may break design rules.
func build(spec Spec, options BuildOptions) (*Bench, error) {
	if options.Progress != nil {
		options.Progress("reading the spec")
	}
	job, err := spec.read()
	if err != nil {
		return nil, err
	}
	job.WithLimit, job.Figures.OwnFiguresOnly = !options.ownFiguresOnly && !limits.Unopposed(), options.ownFiguresOnly
	return run(spec, job, options)
}

// run is build for a spec that has been read.
func run(spec Spec, job driver.Job, options BuildOptions) (*Bench, error) {
	b := job.Start()
	b.Progress, b.Context = options.Progress, spec.context
	err := b.Through(driver.Summarising)
	if options.Explain != nil && b.Found != nil {
		for _, line := range b.Found.Log {
			options.Explain(line)
		}
	}
	if err != nil {
		return nil, spec.blame(err)
	}
	spec.Pins, spec.context = withBeams(spec.Pins, b.Record.Layout), nil
	if b.Record.Inputs, err = inputs(spec, job.Task, b.Found.Chosen.Options, b.Found.Design); err != nil {
		return nil, err
	}
	bench := &Bench{handle: result.NewHandle(b.Record), target: b.Found.Target, recipe: b.Recipe(), job: &job, spec: &spec, reusable: b.Found.Reusable}
	b.Record.Try = bench.simulated().Try
	return bench, nil
}

// Job reads the spec for package explore, which runs only some of a build's stages. It is of no use outside this module.
func (s Spec) Job() (driver.Job, error) {
	job, err := s.read()
	return job, diag.Place(err, s.file, 0)
}

// read settles the spec, and reads the files that it names.
func (s *Spec) read() (job driver.Job, err error) {
	if err := s.readCircuit(); err != nil {
		return job, err
	}
	if err := s.settle(); err != nil {
		return job, err
	}
	var circuits []results.SchemeBench
	if s.Scheme == autoScheme {
		circuits = s.chooseScheme()
	}
	job.Name, job.Asked, job.Edit = s.Name, s.asked(), s.edited
	job.Asked.Circuits = circuits
	if job.Options, job.Figures, err = s.options(); err != nil {
		return job, err
	}
	if job.Task, err = s.task(job.Hardware); err != nil {
		return job, err
	}
	if job.Ancillas, err = s.ancillaRequest(job.Task); err != nil {
		return job, err
	}
	err = s.aim(&job)
	job.Ancillas.Purest = job.Objective.Optimises()
	return job, err
}

// blame ties a failure of the search to the line of the choice that caused it.
func (s *Spec) blame(err error) error {
	choice, ok := errors.AsType[*design.ChoiceError](err)
	if !ok {
		return err
	}
	values := map[string]string{"gate": strings.TrimSpace(s.Gate), "loop.bin": string(s.Loop.Bin)}
	return s.place(choice.Err, values[choice.Key], strings.Split(choice.Key, ".")...)
}

func (s *Spec) asked() summary.Asked {
	return summary.Asked{
		File: s.file, Encoding: s.encoding, Gate: s.Gate, Splitting: s.gateOptions(),
		SVD: s.Coupling == svd, Trotter: s.Trotter != TrotterSpec{}, Bin: s.Loop.Bin != "",
	}
}

// inputs are the files from which a folder is verified and built again. The spec among them names the copies of its files.
func inputs(spec Spec, t *task.Task, opt design.Options, d *design.Design) (files map[string][]byte, err error) {
	files = map[string][]byte{partsFile: spec.withComments(partsFile, partsfile.Marshal(opt.Hardware.Catalogue), spec.Parts)}
	quoted := spec.Quotes
	spec.Parts, spec.Quotes = partsFile, nil
	if quotes := partsfile.MarshalQuotes(opt.Hardware.Catalogue); quotes != nil {
		files[quotesFile], spec.Quotes = spec.withComments(quotesFile, quotes, quoted...), []string{quotesFile}
	}
	if t.Mesh != nil {
		files[matrixFile], spec.Matrix, spec.Mesh.Sheet = t.Mesh.CSV, matrixFile, ""
	}
	if lab := opt.Ancillas.Lab; lab != nil {
		files[lab.CopyName], spec.AncillaState, spec.AncillaStateModes = lab.Copy, lab.CopyName, lab.Modes()
	}
	if spec.kept != nil {
		files[keptFile], spec.Table.Keep = spec.kept, keptFile
	}
	if err := errors.Join(spec.copyInputFiles(files), spec.copyCircuit(t, files)); err != nil {
		return nil, err
	}
	if files[specFile], err = specFormat.Encode(spec); err != nil {
		return nil, err
	}
	files[specFile] = tomlio.KeepComments(files[specFile], spec.text)
	if files[targetFile], err = d.Target.Marshal(); err != nil {
		return nil, err
	}
	files[controllerFile], err = d.Program.Marshal()
	return files, err
}
