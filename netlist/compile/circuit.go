package compile

import (
	"cmp"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"benchgen/internal/builtdir"
	"benchgen/internal/diag"
	"benchgen/internal/hardware/parts"
	"benchgen/internal/input/textio"
	"benchgen/internal/input/tomlio"
	"benchgen/internal/input/units"
	"benchgen/netlist"
	"benchgen/netlist/internal/circuit"
	"benchgen/netlist/internal/driver"
	"benchgen/netlist/internal/task"
	"benchgen/netlist/internal/verify"
)

const editFile, parameterPrefix = "edit.toml", "parameter."

// gateKeys choose how a gate is made into a circuit, and may do so for the gates within one. loneGateKeys may not.
var (
	gateKeys     = []string{"readout", "strategy", "max_block", "coupling", "ancilla_strength", "tap", "ancillas", "ancilla_photons", "ancilla_probability"}
	loneGateKeys = []string{"strength", "scheme", "sign", "restore", "accept", "optimise", "ancilla_state", "ancilla_state_modes"}
)

// readCircuit reads the spec's circuit and edit. A netlist that benchgen wrote makes it the spec of that build, with the user's edit.
func (s *Spec) readCircuit() (err error) {
	if err := s.checkCircuitKeys(); err != nil {
		return err
	}
	if s.Circuit != "" {
		if s.described, err = s.describe(); err != nil {
			return err
		}
		if s.described.Design != "" {
			return s.adopt(s.described)
		}
		if err := s.fitCircuit(); err != nil {
			return err
		}
	}
	if s.Edit != "" {
		s.edited, err = circuit.ReadEdit(s.Edit)
	}
	return err
}

// fitCircuit refuses the choices that a written circuit leaves no room for, and takes its clock.
func (s *Spec) fitCircuit() error {
	for key, field := range tomlio.Fields(s) {
		ofGates := slices.Contains(gateKeys, key) || strings.HasPrefix(key, "trotter.")
		if !field.IsZero() && (ofGates && !s.described.HasGates() || slices.Contains(loneGateKeys, key) || strings.HasPrefix(key, "mesh.")) {
			return s.place(diag.New("a circuit is built as it is written, so %s has nothing to choose", key).Fix("leave it out"), "", strings.Split(key, ".")...)
		}
	}
	arch := spatial
	if s.described.Timed() {
		arch, s.Loop.Bin = loop, cmp.Or(s.Loop.Bin, Quantity(s.described.Bin))
	}
	if asked := strings.ToLower(strings.TrimSpace(s.Arch)); asked != "" && asked != arch {
		return s.place(diag.New("this circuit is written for arch %s", arch).Fix("leave the arch out; pulses and a delay's bins make a circuit a loop bench"), "", "arch")
	}
	if s.described.Timed() {
		s.Arch = loop
	}
	return nil
}

func (s *Spec) circuitTask(hardware *parts.Hardware) (_ *task.Task, err error) {
	if s.described == nil {
		if s.described, err = s.describe(); err != nil {
			return nil, err
		}
	}
	return task.Circuit(s.described, s.Name, hardware)
}

// adopt designs a built netlist's bench again, to see what the user has changed. The user's own choices then replace its build's.
func (s *Spec) adopt(built *circuit.Description) error {
	if s.Gate != "" || s.Measure != nil || s.Matrix != "" || s.Edit != "" {
		return diag.New("a built netlist brings its own gate").At(s.file, 0).Fix("give either the circuit, or a gate, measure or matrix")
	}
	origin, err := s.originOf(built)
	if err != nil {
		return err
	}
	var edit *circuit.Edit
	if dir := filepath.Dir(built.File); !builtdir.Wrote(dir, netlistFile, built.Copies[built.CopyName]) {
		if edit, err = origin.editIn(built); err != nil {
			return err
		}
	}
	own := maps.Collect(tomlio.Fields(s))
	for key, field := range tomlio.Fields(&origin) {
		if key != "circuit" && !own[key].IsZero() {
			field.Set(own[key])
		}
	}
	origin.settings, origin.folder = s.settings, s.folder
	*s = origin
	if err := s.readCircuit(); err != nil {
		return err
	}
	s.edited = cmp.Or(edit, s.edited)
	return nil
}

// originOf is the spec of the folder in which a built netlist lies. One that lies elsewhere needs the choices of its build again.
func (s *Spec) originOf(built *circuit.Description) (Spec, error) {
	dir := filepath.Dir(built.File)
	if verify.Has(dir, specFile) && verify.Has(dir, controllerFile) {
		origin, err := ReadSpec(filepath.Join(dir, specFile))
		if err == nil && origin.Circuit != "" && sameFile(origin.Circuit, built.File) {
			err = diag.New("a circuit that is written by hand has no design").At(built.File, 0).Fix("take that line out")
		}
		return origin, err
	}
	origin := *s
	origin.Circuit, origin.Gate, origin.described = "", built.Gate, nil
	if _, err := origin.gateTask(); err != nil {
		return origin, diag.New("benchgen wrote this netlist, and its folder's spec.toml is not beside it").At(built.File, 0).Fix("keep it in its folder, under any name")
	}
	return origin, nil
}

// editIn is nil where the netlist is as this spec builds it.
func (s Spec) editIn(built *circuit.Description) (*circuit.Edit, error) {
	job, err := s.read()
	if err != nil {
		return nil, err
	}
	b := job.Start()
	if err := b.Through(driver.Designing); err != nil {
		return nil, err
	}
	edit, err := editTo(b.Found.Netlist, built)
	if err != nil || edit.Empty() {
		return nil, err
	}
	return edit.Following(job.Edit)
}

// editTo finds the user's edit of a design. If the netlist is of another design, it is compared with itself as it was written.
func editTo(design *netlist.Netlist, built *circuit.Description) (*circuit.Edit, error) {
	if design.Design == built.Design {
		return built.EditOf(design)
	}
	original := asWritten(design, built)
	if original == nil {
		return nil, diag.New("the spec no longer gives the bench of this netlist, and the netlist as it was written is gone, so a changed setting or a missing component cannot be told").At(built.File, 0).
			Fix("give your file another name, and put the unedited %s back beside it; or build the spec into another folder, and edit the netlist there", netlistFile)
	}
	return built.CarriedTo(design, original)
}

// asWritten is the netlist whose digest a folder has kept: the folder's own, or the user's without its new components and nets. It is nil if neither is.
func asWritten(design *netlist.Netlist, built *circuit.Description) *circuit.Description {
	dir := filepath.Dir(built.File)
	original, err := circuit.Read(filepath.Join(dir, netlistFile), nil)
	if err == nil && original.Design == built.Design && builtdir.Wrote(dir, netlistFile, original.Copies[original.CopyName]) {
		return original
	}
	text, err := built.Unwired(design)
	if err != nil || !builtdir.Wrote(dir, netlistFile, text) {
		return nil
	}
	original, _ = circuit.Parse(built.File, text) // nil if it cannot be read
	return original
}

func sameFile(a, b string) bool {
	first, err := os.Stat(a)
	if err != nil {
		return false
	}
	second, err := os.Stat(b)
	return err == nil && os.SameFile(first, second)
}

// keepsCircuit refuses a build that would replace the file that it is made from.
func (s *Spec) keepsCircuit() error {
	name := filepath.Base(s.Circuit)
	if s.Circuit == "" || s.folder == "" || !sameFile(filepath.Dir(s.Circuit), s.folder) || name != netlistFile && name != unrolledFile {
		return nil
	}
	return diag.New("the build would write over this file").At(s.Circuit, 0).Fix("choose another folder with -o, or give the file another name")
}

// copyCircuit adds the circuit and the edit to a folder's files, and names the copies in the spec.
func (s *Spec) copyCircuit(t *task.Task, files map[string][]byte) (err error) {
	if c := t.Circuit; c != nil {
		maps.Copy(files, c.Copies)
		s.Circuit, s.Name = c.CopyName, t.Title
	}
	if s.edited != nil {
		s.Edit = editFile
		files[editFile], err = s.edited.Marshal()
	}
	return err
}

// setParameter is Set for a key that names one of a circuit's parameters.
func (s *Spec) setParameter(name, text string) error {
	value, err := units.Number(text)
	if err != nil {
		return diag.New("the parameter %s is %s", name, textio.Quote(text)).Fix("give a plain number; the circuit's formula gives it its unit")
	}
	s.Parameters = withEntry(s.Parameters, name, value)
	return nil
}

// Parameters are those of the circuit from which a bench has just been built, with the values that it was built with.
func (b *Bench) Parameters() map[string]float64 {
	if b.job == nil || b.job.Task.Circuit == nil {
		return nil
	}
	return maps.Clone(b.job.Task.Circuit.Parameters)
}
