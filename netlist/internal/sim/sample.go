package sim

import (
	"math"
	"runtime"
	"slices"
	"sync"
	"sync/atomic"

	"benchgen/internal/result"
	"benchgen/netlist/internal/target"
)

// Sampling says how many shots to run.
type Sampling struct {
	Shots int
	Seed  uint64
	Keep  int // about so many outputs
	// Progress, if set, is told of shots as they finish. It may be called from several goroutines.
	Progress func(shots int)
}

// inBatches runs the shots on all cores, and returns what work makes of each batch. The result does not depend
// on the number of cores: each batch has its own stream.
func inBatches[T any](m *Model, faults Faults, sampling Sampling, work func(r *Runner, shots int) T) []T {
	const smallestBatch, mostBatches = 16, 1024
	size := max(smallestBatch, (sampling.Shots+mostBatches-1)/mostBatches)
	batches := make([]T, (sampling.Shots+size-1)/size)
	var next atomic.Int64
	var workers sync.WaitGroup
	for range min(runtime.GOMAXPROCS(0), len(batches)) {
		workers.Go(func() {
			r := m.NewRunner(faults)
			for i := int(next.Add(1) - 1); i < len(batches); i = int(next.Add(1) - 1) {
				shots := min(size, sampling.Shots-i*size)
				r.Seed(sampling.Seed, i)
				batches[i] = work(r, shots)
				if sampling.Progress != nil {
					sampling.Progress(shots)
				}
			}
		})
	}
	workers.Wait()
	return batches
}

// Tally is what some shots show.
type Tally struct {
	result.MeanSquares
	Count    int     // of the accepted shots
	Accepted float64 // their share of the weight
	// Outputs are those of the first accepted shots, as many as the sampling keeps.
	Outputs []Output
}

// Output is one shot's output and the ideal one, both referred to the input.
type Output struct {
	Got, Wanted []complex128
	Weight      float64
}

// Errors runs shots on all cores. It returns the mean square errors of the accepted ones, and their number.
func (m *Model) Errors(faults Faults, sampling Sampling) (result.MeanSquares, int) {
	t := m.Tally(faults, sampling)
	return t.MeanSquares, t.Count
}

// Tally runs shots on all cores.
func (m *Model) Tally(faults Faults, sampling Sampling) Tally {
	kept := float64(sampling.Keep) / float64(sampling.Shots)
	batches := inBatches(m, faults, sampling, func(r *Runner, shots int) batch {
		return r.batch(shots, int(math.Ceil(kept*float64(shots))))
	})
	all := batches[0]
	for _, b := range batches[1:] {
		all.accepted.Merge(b.accepted)
		all.outputs = append(all.outputs, b.outputs...)
		for i, mean := range b.means {
			all.means[i].Merge(mean)
		}
		for k, d := range b.drifts {
			all.drifts[k] = drift{all.drifts[k].change + d.change, all.drifts[k].miss + d.miss}
		}
	}
	return Tally{all.meanSquares(), all.means[0].Count, min(1, max(0, all.accepted.Value())), all.outputs}
}

// batch has the means of square errors: in x for each mode, then in p, then the means named below.
type batch struct {
	means    []Mean
	drifts   []drift // of each mode
	accepted Mean
	outputs  []Output
}

// drift sums the gate's change to a mode, and the error, with the shots' weights.
type drift struct{ change, miss complex128 }

const (
	totalMean    = iota // the square error per mode
	referredMean        // the same, referred to the input
	effectMean          // the square of the ideal gate's change to the input, per mode
	alongMean           // the error times that change, per mode
	lastMeans
)

func dot(a, b complex128) float64 { return real(a)*real(b) + imag(a)*imag(b) }

func (r *Runner) batch(shots, keep int) batch {
	modes := len(r.Got)
	b := batch{means: make([]Mean, 2*modes+lastMeans), drifts: make([]drift, modes)}
	for range shots {
		if !r.Shoot() {
			b.accepted.Add(0, r.Weight)
			continue
		}
		b.accepted.Add(1, r.Weight)
		var last [lastMeans]float64
		for k, got := range r.Got {
			miss := got - r.Wanted[k]
			b.means[k].Add(real(miss)*real(miss), r.Weight)
			b.means[modes+k].Add(imag(miss)*imag(miss), r.Weight)
			referred := r.Undone(k, miss)
			last[totalMean] += dot(miss, miss)
			last[referredMean] += dot(referred, referred)
			if r.Target.Gate != nil {
				change := r.Wanted[k] - target.Remaining(r.Netlist, k, r.inputs[k])
				last[effectMean] += dot(change, change)
				last[alongMean] += dot(change, miss)
				b.drifts[k].change += complex(r.Weight, 0) * change
				b.drifts[k].miss += complex(r.Weight, 0) * miss
			}
		}
		for i, value := range last {
			b.means[2*modes+i].Add(value/float64(modes), r.Weight)
		}
		if len(b.outputs) < keep {
			b.outputs = append(b.outputs, r.output())
		}
	}
	return b
}

func (r *Runner) output() Output {
	modes := len(r.Got)
	both := slices.Concat(r.Got, r.Wanted)
	for i, a := range both {
		both[i] = r.Undone(i%modes, a)
	}
	return Output{both[:modes], both[modes:], r.Weight}
}

func (b batch) meanSquares() result.MeanSquares {
	modes := (len(b.means) - lastMeans) / 2
	means, errors := make([]float64, len(b.means)), make([]float64, len(b.means))
	for i, mean := range b.means {
		means[i], errors[i] = mean.Value(), mean.SE()
	}
	last, lastErrors := means[2*modes:], errors[2*modes:]
	squares := result.MeanSquares{X: means[:modes], P: means[modes : 2*modes], Total: last[totalMean],
		XError: errors[:modes], PError: errors[modes : 2*modes], TotalSE: lastErrors[totalMean],
		InputNoise: last[referredMean], InputNoiseSE: lastErrors[referredMean]}
	// A constant offset is no part of the gate's strength, unless the gate is nothing but one.
	const constant = 1e-9
	effect, along, weight := last[effectMean], last[alongMean], b.means[0].plain[0]
	for _, d := range b.drifts {
		effect -= dot(d.change, d.change) / (weight * weight * float64(modes))
		along -= dot(d.change, d.miss) / (weight * weight * float64(modes))
	}
	if effect < constant*last[effectMean] {
		effect, along = last[effectMean], last[alongMean]
	}
	if share, se := 1+along/effect, lastErrors[alongMean]/effect; effect > 0 && effect+math.Abs(share)+se < math.MaxFloat64 {
		squares.GateShare, squares.GateShareSE = share, se
	}
	return squares
}

// Sample holds accepted shots: for each, the outcomes and the settings as in the program.
type Sample struct {
	Outcomes, Settings [][]float64
}

// Sample runs shots, steering any that post-selection would reject. It drops those whose numbers overflow,
// and runs none where nothing is measured or set.
func (m *Model) Sample(shots int, seed uint64) Sample {
	var sample Sample
	if len(m.Program.Outcomes)+len(m.Program.Settings) == 0 {
		return sample
	}
	r := m.NewRunner(Faults{})
	r.Seed(seed, 0)
	overflows := func(value float64) bool { return !(math.Abs(value) < math.MaxFloat32) }
	for range shots {
		if accepted, _ := r.ShootAccepted(); accepted && !slices.ContainsFunc(r.Settings(), overflows) {
			sample.Outcomes = append(sample.Outcomes, slices.Clone(r.Outcomes()))
			sample.Settings = append(sample.Settings, slices.Clone(r.Settings()))
		}
	}
	return sample
}
