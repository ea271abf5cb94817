package design

import (
	"crypto/sha256"
	"math"
	"slices"

	"benchgen/internal/hardware/parts"
	"benchgen/internal/synth"
	"benchgen/netlist/internal/gains"
	"benchgen/netlist/internal/noise"
	"benchgen/netlist/internal/sim"
	"benchgen/netlist/results"
)

// Goal asks for the least noise at the gate's full strength, and says which choices are the search's to make.
// The scales and the pump always are.
type Goal struct {
	Input     sim.Input
	InputName string // empty for vacuum
	Seed      uint64

	FreeTap, FreeCoupling bool
	Strategies            []synth.Options
	Media                 []*parts.Hardware // the same parts, with other media for long delays
	// Allowed, if set, rules out a design for reasons that take its parts list to know.
	Allowed func(*Design) bool
}

// Optimum compares the design that was found with the default, on random numbers that the search has not seen.
type Optimum struct {
	// The marks are nil where there is no figure.
	Default, Found *results.Mark
	// Unchanged is set where the default was kept, and DefaultBreaks where that breaks a limit.
	Unchanged, DefaultBreaks bool
	// PumpShare is that of their stated pump at which the taps' squeezers run.
	PumpShare float64
}

// Options are those for which the design was made, with what the search chose.
func (d *Design) Options() Options { return d.made.Options }

// The streams of random numbers: one to tune on, one to choose between tuned designs, and one to report on.
const (
	tuningStream = iota + 1
	choosingStream
	reportingStream
)

func (g *Goal) seed(stream uint64) uint64 { return ^g.Seed - stream }

// faults leave the locks' jitter out of an ideal bench, whose optimum is then that of the closed forms.
func (s search) faults(bench sim.Setup) sim.Faults {
	if s.Ideal {
		return sim.Faults{}
	}
	return Faults(bench, s.Hardware)
}

func (s search) noiseOn(stream uint64) Objective {
	return func(bench sim.Setup, shots int) float64 {
		bench.Input = s.Goal.Input
		return noise.Errors(bench, s.faults(bench), sim.Sampling{Shots: shots, Seed: s.Goal.seed(stream)}).InputNoise
	}
}

// affordable allows for an input whose negative Wigner function makes shots count less.
func (s search) affordable(d *Design, work, most int) int {
	const mostMore = 8
	return int(float64(sim.AffordableShots(d.Flow(), work, most)) * min(mostMore, s.Goal.Input.SignCost(d.Netlist.Modes)))
}

// candidate is a finished design with its standing.
type candidate struct {
	*Design
	rating, excess float64
}

// beats prefers what meets the limits, and then what is less noisy by more than the shots could mistake.
func (c candidate) beats(other candidate, margin float64) bool {
	if c.excess != other.excess {
		return c.excess < other.excess
	}
	return c.rating < margin*other.rating || c.rating < math.MaxFloat64 && math.IsNaN(other.rating)
}

// optimiser holds the best design so far.
type optimiser struct {
	search
	plain, best candidate
	tried       map[[sha256.Size]byte]bool
}

// optimised tunes the default design, and then tries each other strategy, coupling and medium in turn on the best so far.
func (s search) optimised() (*Design, error) {
	plain, err := s.gate()
	if err != nil {
		return nil, err
	}
	s.objective = s.noiseOn(tuningStream)
	o := &optimiser{search: s, tried: map[[sha256.Size]byte]bool{}}
	o.plain = o.rated(plain)
	o.best = o.plain
	o.isNew(plain.Options())
	o.pursue(plain, 1)
	for _, strategy := range s.Goal.Strategies {
		o.vary(func(opt *Options) bool { opt.Synth = strategy; return o.isNew(*opt) })
	}
	if s.Goal.FreeCoupling {
		o.vary(func(opt *Options) bool { opt.Givens = !opt.Givens; return o.isNew(*opt) })
	}
	for _, hardware := range s.Goal.Media {
		o.vary(func(opt *Options) bool { opt.Hardware = hardware; return true })
	}
	return o.report(plain), nil
}

// isNew is false for a strategy and coupling that come to a bench that has been tried.
func (o *optimiser) isNew(opt Options) bool {
	opt.Tap = o.Tap
	digest, err := Digest(o.task, opt)
	fresh := err == nil && !o.tried[digest]
	o.tried[digest] = true
	return fresh
}

// vary designs the best bench with one choice changed. It keeps the tap and the pump, which hardly depend on those.
func (o *optimiser) vary(change func(*Options) bool) {
	const clearly = 0.995
	opt := o.best.Options()
	opt.Ancillas, opt.tuning = o.Ancillas, tuning{pump: opt.tuning.pump}
	if !change(&opt) {
		return
	}
	if d, err := o.with(opt).gate(); err == nil {
		o.pursue(d, clearly)
	}
}

// with starts a search afresh, but for the objective.
func (s search) with(opt Options) search { return newSearch(s.task, opt, s.objective) }

// pursue spends the photons and the rate on a design, and tunes it if it then comes near the best.
func (o *optimiser) pursue(d *Design, margin float64) {
	const near = 1.1 // tuning gains one design on another by less than this
	offer := func(d *Design) candidate {
		c := o.rated(o.corrected(d))
		if c.beats(o.best, margin) {
			o.best = c
		}
		return c
	}
	first := d == o.plain.Design
	if request, changed := o.resumed(d).spend(d); changed {
		opt := d.Options()
		opt.Ancillas, opt.tuning.stages = request, nil
		if spent, err := o.with(opt).gate(); err == nil {
			offer(d)
			d = spent
		}
	}
	if c := offer(d); !first && c.Design != o.best.Design && !c.beats(o.best, near) {
		return
	}
	if tuned, err := o.with(o.resumed(d).tune(d)).gate(); err == nil {
		offer(tuned)
	}
}

// resumed is the search that made a design, with its states, under the optimiser's objective.
func (o *optimiser) resumed(d *Design) search {
	s := d.made
	s.objective = o.objective
	return s
}

func (o *optimiser) rated(d *Design) candidate {
	const work, mostShots = 600_000, 20_000
	c := candidate{d, o.noiseOn(choosingStream)(d.Simulated(), o.affordable(d, work, mostShots)), o.Bounds.worst(d).excess}
	if o.Goal.Allowed != nil && !o.Goal.Allowed(d) {
		c.excess++
	}
	// A state that nobody can make would win too easily, and so might a bench whose noise lies in shots too rare to be seen.
	if plain := o.plain.Design; plain != nil && (d.unrealism() > plain.unrealism() || d.divides() && !plain.divides()) {
		c.excess = math.Inf(1)
	}
	return c
}

func (d *Design) divides() bool { return slices.ContainsFunc(d.Plan.Groups(), (*synth.Group).Divides) }

// corrected returns a copy of the design with fitted gains and its mean shift taken out, where each lowers the noise.
// An ideal bench gets neither, so that it stays exact for perfect squeezers.
func (o *optimiser) corrected(d *Design) *Design {
	const work, mostShots = 200_000, 8000
	better := *d
	if o.Ideal {
		return &better
	}
	bench, shots, rate := d.Simulated(), o.affordable(d, work, mostShots), o.noiseOn(choosingStream)
	bench.Input = o.Goal.Input
	if bench.Program = gains.Fit(bench, o.Goal.seed(tuningStream)); bench.Program != d.Program && !(rate(bench, shots) < rate(d.Simulated(), shots)) {
		bench.Program = d.Program
	}
	better.Program = gains.Centre(bench, o.Goal.seed(tuningStream))
	return &better
}

// report returns the best design, or the default if fresh shots do not bear the choice out.
func (o *optimiser) report(plain *Design) *Design {
	optimum := &Optimum{Default: o.mark(plain), DefaultBreaks: o.plain.excess > 0, PumpShare: 1}
	d := o.best.Design
	optimum.Found = o.mark(d)
	worse := optimum.Default != nil && (optimum.Found == nil || optimum.Found.InputNoise >= optimum.Default.InputNoise)
	if d == plain || worse && o.plain.excess <= o.best.excess {
		d, optimum.Found, optimum.Unchanged = plain, optimum.Default, true
	}
	if share := d.made.tuning.pump; share != 0 {
		optimum.PumpShare = share
	}
	d.Optimum, d.AssumedBecause = optimum, plain.AssumedBecause
	return d
}

// mark draws the true states, unless their moments give the same noise with less scatter.
func (o *optimiser) mark(d *Design) *results.Mark {
	const work, mostShots, cubic = 2_000_000, 60_000, 3
	bench, shots := d.Simulated(), o.affordable(d, work, mostShots)
	bench.Input = o.Goal.Input
	if steps := d.Target.Gate.Steps; len(steps) > 1 || len(steps) == 1 && steps[0].V.Degree() > cubic {
		bench = noise.Drawn(bench, shots)
	}
	errs := noise.Errors(bench, o.faults(bench), sim.Sampling{Shots: shots, Seed: o.Goal.seed(reportingStream)})
	if !(errs.InputNoise+errs.InputNoiseSE < math.MaxFloat64) {
		return nil
	}
	return &results.Mark{InputNoise: errs.InputNoise, InputNoiseSE: errs.InputNoiseSE, Shots: shots, ByMoments: !bench.Signed}
}
