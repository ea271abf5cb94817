package compile

import (
	"cmp"
	"errors"
	"fmt"

	"benchgen/internal/diag"
	"benchgen/internal/limits"
	"benchgen/internal/result"
	"benchgen/internal/words"
	"benchgen/netlist/internal/noise"
)

// SimulateOptions may be left zero.
type SimulateOptions struct {
	Shots                    int // of each run; 20,000 by default
	Seed                     uint64
	NoJitter, NoQuantisation bool
	// Photons is the mean photon number of each input, a coherent state of random amplitude. 0 is vacuum.
	Photons float64
	// Progress, if set, is told of shots as they finish, and of their total over all runs.
	// It may be called from several goroutines at once.
	Progress func(shots, total int)
}

// Noise is the predicted error of a bench. Its fields are those of simulate --json, which docs/noise.md describes.
type Noise = result.Noise

// Simulate predicts the bench's noise on all cores. The result depends on the seed, not on the number of cores.
func (b *Bench) Simulate(opt SimulateOptions) (*Noise, error) {
	const defaultShots = 20_000
	shots := cmp.Or(opt.Shots, defaultShots)
	if shots < 2 || shots > limits.Shots {
		return nil, diag.New("%d shots cannot be simulated", shots).Fix("give from 2 to %d", limits.Shots)
	}
	if !(opt.Photons >= 0 && opt.Photons <= limits.Photons) {
		return nil, diag.New("inputs of %g photons cannot be simulated", opt.Photons).Fix("give from 0 to %d", limits.Photons)
	}
	bench := b.simulated()
	bench.Photons = opt.Photons
	n, err := noise.Predict(bench, noise.Options{Shots: shots, Seed: opt.Seed,
		Jitter: !opt.NoJitter, Converters: !opt.NoQuantisation, Progress: opt.Progress})
	switch {
	case errors.Is(err, noise.ErrRejected):
		err = diag.New("%v of %d", err, shots).Fix("run more shots, or build with --sign both")
	case errors.Is(err, noise.ErrOverflow):
		err = diag.New("%v", err).Fix("try a weaker gate, a lower order or fewer steps")
	}
	return n, diag.Place(err, b.dir, 0)
}

// hopelessDB leaves a hundredth of the light.
const hopelessDB = 20

const lessLoss = "use fewer steps or ancilla modes, another architecture, or parts that lose less; benchgen compare shows the choices"

// warnIfHopeless speaks up where nothing of the gate could be seen at the output. The noise is nil where it is unknown.
func (b *build) warnIfHopeless(n *Noise) {
	const rule, swamping = "hopeless", 10
	if b.plan == nil {
		return
	}
	path := b.bench.Budget.TypicallyLossiest()
	swamped := n != nil && n.Full.Total > swamping*max(1, n.GateEffect)
	switch {
	case path != nil && path.Typical > hopelessDB:
		b.find(result.Warning, rule, fmt.Sprintf("the bench is hopeless because of loss: the path from %s typically loses %.0f dB", path.Name(), path.Typical.DB()), lessLoss)
	case swamped && len(n.Causes) > 0:
		b.find(result.Warning, rule, fmt.Sprintf("the gate is lost in noise: the bench adds %.3g where the vacuum has 1 and the gate's own effect is about %.2g; the largest cause is %s",
			n.Full.Total, n.GateEffect, n.Causes[0].Name), "weaken the gate, or try another strategy or architecture; benchgen simulate shows what each upgrade would bring")
	}
}

// predictNoise is a short simulation, for the summary and the report.
func (b *build) predictNoise() error {
	shots := affordableShots(b.bench.Flow(), 120_000, 4000)
	n, err := b.public().Simulate(SimulateOptions{Shots: shots, Seed: b.spec.Seed})
	if e, ok := errors.AsType[*diag.Error](err); ok {
		b.find(result.Warning, "no-noise-figure", "no noise is predicted: "+e.Cause, e.Remedy)
		b.warnIfHopeless(nil)
		return nil
	} else if err != nil {
		return err
	}
	b.bench.Noise = n
	b.warnIfHopeless(n)
	b.fact("Noise", "%s added to each mode, where the vacuum has 1", words.WithError(n.Full.Total, n.Full.TotalSE))
	if full := n.Full; full.KnowsGateShare() && !b.spec.Ideal {
		b.fact("Strength", "%.0f ± %.0f %% of the gate reaches the output", 100*full.GateShare, max(1, 100*full.GateShareSE))
	}
	if n.Gaussian != nil {
		b.fact("Mark to beat", "%s, with the best Gaussian ancillas", words.WithError(n.Gaussian.Total, n.Gaussian.TotalSE))
	}
	return nil
}
