package compile

import (
	"path/filepath"
	"strings"

	"benchgen/internal/diag"
	"benchgen/internal/result"
	"benchgen/netlist/internal/assess"
	"benchgen/netlist/internal/driver"
	"benchgen/netlist/internal/noise"
	"benchgen/netlist/internal/sim"
)

// gaussianLimit is the best Gaussian bench for the inputs of a simulated one, which have these names. The build has stored
// that for its own inputs. For others, and in a folder whose stored limit is too kind, it is searched for now. It is nil
// where there is none: a stored one that does not fit would pass for a limit, and be none.
func (b *Bench) gaussianLimit(bench sim.Setup, inputs ...string) (*noise.Limit, error) {
	if limit, err := b.storedLimit(bench); limit != nil || err != nil {
		return limit, err
	}
	if !b.target.NonGaussian() {
		return nil, nil
	}
	job, known := b.builtFrom()
	if !known {
		return nil, nil
	}
	return job.LimitFor(bench, strings.Join(inputs, ", ")).ForPrediction(), nil
}

// storedLimit is the build's own. It is nil where that is for other inputs than the simulated bench's, or too kind.
func (b *Bench) storedLimit(bench sim.Setup) (*noise.Limit, error) {
	stored := result.Of(b).Benchmark
	if stored == nil || stored.Flags == "" {
		return nil, nil
	}
	forAnyInput := b.target.Potential != nil // a measurement's twin is not tuned to its input
	if !forAnyInput && (stored.Photons != bench.Photons || bench.Input != nil) {
		return nil, nil
	}
	limit, err := assess.StoredLimit(stored, *b.target)
	return limit, diag.Place(err, b.dir, 0)
}

// builtFrom is the job of the bench's build. It is unknown for a folder whose spec or parts cannot be read.
func (b *Bench) builtFrom() (job driver.Job, known bool) {
	if b.job != nil {
		return *b.job, true
	}
	if b.dir == "" {
		return job, false
	}
	spec, err := ReadSpec(filepath.Join(b.dir, specFile))
	if err != nil {
		return job, false
	}
	spec.Parts, spec.Quotes = filepath.Join(b.dir, partsFile), nil
	if job, err = spec.read(); err != nil {
		return job, false
	}
	job.Task.Target = *b.target // an earlier benchgen may have read or split the gate otherwise
	return job, true
}
