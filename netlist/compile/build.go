package compile

import (
	"cmp"
	"errors"
	"strings"
	"sync"

	"benchgen/internal/diag"
	"benchgen/internal/result"
	"benchgen/netlist/internal/assess"
	"benchgen/netlist/internal/design"
	"benchgen/netlist/internal/summary"
	"benchgen/netlist/internal/task"
	"benchgen/netlist/internal/verify"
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

	noBenchmark bool
}

// BuildWith is Build with options that do not bear on the design.
func BuildWith(spec Spec, opt BuildOptions) (*Bench, error) {
	spec.folder = opt.Folder
	bench, err := build(spec, opt)
	if err != nil {
		return nil, diag.Place(err, spec.file, 0)
	}
	var broken []error
	for _, f := range bench.Findings() {
		if f.Severity == results.Error {
			broken = append(broken, diag.New("%s (rule %s)", f.Message, f.Rule).At(spec.file, 0).Fix("%s", f.Remedy))
		}
	}
	if broken != nil {
		return nil, errors.Join(broken...)
	}
	return bench, nil
}

// build is the driver. The bench that it returns may break design rules.
func build(spec Spec, options BuildOptions) (*Bench, error) {
	options.start("reading the spec")
	t, opt, err := spec.read()
	if err != nil {
		return nil, err
	}
	options.start("designing and laying out")
	opt.NoBenchmark = options.noBenchmark
	opt.StartBenchmark(t)
	chosen, opt, err := assess.Search(t, opt)
	if err == nil {
		err = opt.Bounds.Check(chosen)
	}
	if err != nil {
		return nil, spec.blame(err)
	}
	options.start("verifying")
	unassessed := bare(chosen)
	unassessed.recipe = &verify.Recipe{Hardware: opt.Hardware, AncillaStrength: opt.AncillaStrength}
	assessed := sync.OnceValues(func() (*assess.Assessment, error) { return assess.Of(t, chosen, opt) })
	if t.Mesh != nil { // a gate may fail to verify, by its numbers' size, and is then not fit to assess
		go func() { _, _ = assessed() }()
	}
	verification, err := unassessed.Verify(VerifyOptions{Seed: spec.Seed})
	if err != nil {
		return nil, spec.asked().Advise(err, chosen.Target.Gate)
	}
	options.start("working out loss, noise and parts")
	assessment, err := assessed()
	if err != nil {
		return nil, err
	}
	record := assessment.Bench
	record.Name = cmp.Or(spec.Name, t.Title)
	record.Facts, record.Findings = summary.Of(summary.Subject{
		Task: t, Options: opt.Options, Design: chosen, Assessment: assessment, Verification: verification, Asked: spec.asked(),
	})
	if record.Inputs, err = inputs(spec, t, opt.Options, chosen); err != nil {
		return nil, err
	}
	bench := &Bench{handle: result.NewHandle(record), target: chosen.Target, recipe: unassessed.recipe}
	record.Try = bench.simulated().Try
	return bench, nil
}

func (o BuildOptions) start(step string) {
	if o.Progress != nil {
		o.Progress(step)
	}
}

// read settles the spec, and reads the files that it names.
func (s *Spec) read() (t *task.Task, opt assess.Options, err error) {
	if err := s.settle(); err != nil {
		return nil, opt, err
	}
	if opt, err = s.options(); err != nil {
		return nil, opt, err
	}
	if t, err = s.task(opt.Hardware); err != nil {
		return nil, opt, err
	}
	if opt.Ancillas, err = s.ancillaRequest(t); err != nil {
		return nil, opt, err
	}
	err = s.aim(t, &opt)
	return t, opt, err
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

// bare is a design as a bench that can be verified and simulated.
func bare(d *design.Design) *Bench {
	return &Bench{handle: result.NewHandle(&result.Bench{Netlist: d.Netlist, Unrolled: d.Unrolled, Schedule: d.Schedule, Layout: d.Layout, Program: d.Program}), target: d.Target}
}

// inputs are the files from which a folder is verified and built again. The spec among them names the copies of its files.
func inputs(spec Spec, t *task.Task, opt design.Options, d *design.Design) (files map[string][]byte, err error) {
	files = map[string][]byte{partsFile: opt.Hardware.Catalogue.Marshal()}
	spec.Parts, spec.Quotes = partsFile, nil
	if quotes := opt.Hardware.Catalogue.MarshalQuotes(); quotes != nil {
		files[quotesFile], spec.Quotes = quotes, []string{quotesFile}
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
	if err := spec.copyInputFiles(files); err != nil {
		return nil, err
	}
	if files[specFile], err = specFormat.Encode(spec); err != nil {
		return nil, err
	}
	if files[targetFile], err = d.Target.Marshal(); err != nil {
		return nil, err
	}
	files[controllerFile], err = d.Program.Marshal()
	return files, err
}
