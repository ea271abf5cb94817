package compile

import (
	"maps"

	"benchgen/internal/diag"
	"benchgen/internal/result"
	"benchgen/netlist/internal/assess"
	"benchgen/netlist/internal/sim"
	"benchgen/netlist/results"
)

// lab joins a simulated bench with the text of a calibration, or without one with that of its folder.
func (b *Bench) lab(bench sim.Setup, calibration []byte) (assess.Lab, error) {
	subject, err := b.subject()
	if err != nil {
		subject.Recipe = nil // Verify reports that; the findings say what needed the parts
	}
	lab, err := assess.NewLab(subject, bench, calibration)
	return lab, diag.Place(err, b.dir, 0)
}

// AsBuilt makes the report's short prediction from the text of a calibration.toml, or if that is nil from the folder's own.
// It is for the design's inputs, and nil where nothing has been measured. Simulate takes more shots.
func (b *Bench) AsBuilt(calibration []byte) (*results.AsBuilt, error) {
	bench := b.simulated()
	bench.Photons = b.designPhotons()
	lab, err := b.lab(bench, calibration)
	if err != nil {
		return nil, err
	}
	limit, err := b.storedLimit(bench)
	if err != nil {
		return nil, err
	}
	var seed uint64
	if n := result.Of(b).Noise; n != nil {
		seed = n.Seed
	}
	return lab.BriefAsBuilt(limit, seed)
}

// WithRenewedGains returns the bench with a controller whose gains suit the losses in a calibration, given as for AsBuilt.
// It writes nothing: exporters.RenewGains does that.
func (b *Bench) WithRenewedGains(calibration []byte) (*Bench, error) {
	if err := b.verified("renewed"); err != nil {
		return nil, err
	}
	lab, err := b.lab(b.simulated(), calibration)
	if err != nil {
		return nil, err
	}
	r, renewed := *result.Of(b), *b
	if r.Program, err = lab.Renewed(); err != nil {
		return nil, diag.Place(err, b.dir, 0)
	}
	r.Inputs = maps.Clone(r.Inputs)
	if r.Inputs[controllerFile], err = r.Program.Marshal(); err != nil {
		return nil, err
	}
	renewed.handle = result.NewHandle(&r)
	r.Try = renewed.simulated().Try
	return &renewed, nil
}
