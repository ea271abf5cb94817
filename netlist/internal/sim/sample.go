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
	// Progress, if set, is told of shots as they finish. It may be called from several goroutines.
	Progress func(shots int)
}

// Errors runs shots on all cores. It returns the mean square errors of the accepted ones, and their number.
// The result does not depend on the number of cores: each batch has its own stream, and they are summed in order.
func (m *Model) Errors(faults Faults, sampling Sampling) (result.MeanSquares, int) {
	const smallestBatch, mostBatches = 16, 1024
	size := max(smallestBatch, (sampling.Shots+mostBatches-1)/mostBatches)
	batches := make([]moments, (sampling.Shots+size-1)/size)
	var next atomic.Int64
	var workers sync.WaitGroup
	for range min(runtime.GOMAXPROCS(0), len(batches)) {
		workers.Go(func() {
			r := m.NewRunner(faults)
			for i := int(next.Add(1) - 1); i < len(batches); i = int(next.Add(1) - 1) {
				shots := min(size, sampling.Shots-i*size)
				r.Seed(sampling.Seed, i)
				batches[i] = r.batch(shots)
				if sampling.Progress != nil {
					sampling.Progress(shots)
				}
			}
		})
	}
	workers.Wait()
	all := batches[0]
	for _, batch := range batches[1:] {
		all.count += batch.count
		for i, s := range batch.sums {
			all.sums[i] = sums{all.sums[i].values + s.values, all.sums[i].squares + s.squares}
		}
	}
	return all.meanSquares(), all.count
}

// moments sums square errors: in x for each mode, then in p, then the three sums named below.
type moments struct {
	count int
	sums  []sums
}

const (
	totalSum  = iota // the square error per mode
	effectSum        // the square of the ideal gate's change to the input, per mode
	alongSum         // the error times that change, per mode
	lastSums
)

type sums struct{ values, squares float64 }

func (s *sums) add(value float64) { s.values, s.squares = s.values+value, s.squares+value*value }

func (r *Runner) batch(shots int) moments {
	modes := len(r.Got)
	m := moments{sums: make([]sums, 2*modes+lastSums)}
	for range shots {
		if !r.Shoot() {
			continue
		}
		m.count++
		var last [lastSums]float64
		for k, got := range r.Got {
			miss := got - r.Wanted[k]
			x, p := real(miss)*real(miss), imag(miss)*imag(miss)
			m.sums[k].add(x)
			m.sums[modes+k].add(p)
			last[totalSum] += x + p
			if r.Target.Gate != nil {
				change := r.Wanted[k] - target.Remaining(r.Netlist, k, r.inputs[k])
				last[effectSum] += real(change)*real(change) + imag(change)*imag(change)
				last[alongSum] += real(change)*real(miss) + imag(change)*imag(miss)
			}
		}
		for i, value := range last {
			m.sums[2*modes+i].add(value / float64(modes))
		}
	}
	return m
}

func (m moments) meanSquares() result.MeanSquares {
	count, modes := float64(m.count), (len(m.sums)-lastSums)/2
	means, errors := make([]float64, len(m.sums)), make([]float64, len(m.sums))
	for i, s := range m.sums {
		means[i] = s.values / count
		errors[i] = math.Sqrt(max(0, s.squares/count-means[i]*means[i]) / (count - 1))
	}
	last, lastErrors := means[2*modes:], errors[2*modes:]
	squares := result.MeanSquares{X: means[:modes], P: means[modes : 2*modes], Total: last[totalSum],
		XError: errors[:modes], PError: errors[modes : 2*modes], TotalSE: lastErrors[totalSum]}
	effect := last[effectSum]
	if share, se := 1+last[alongSum]/effect, lastErrors[alongSum]/effect; effect+math.Abs(share)+se < math.MaxFloat64 {
		squares.GateShare, squares.GateShareSE = share, se
	}
	return squares
}

// Sample holds accepted shots: for each, the outcomes and the settings as in the program.
type Sample struct {
	Outcomes, Settings [][]float64
}

// Sample runs shots, steering any that post-selection would reject. It drops those whose numbers overflow.
func (m *Model) Sample(shots int, seed uint64) Sample {
	var sample Sample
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
