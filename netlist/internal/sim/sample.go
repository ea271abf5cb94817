package sim

import (
	"math"
	"runtime"
	"slices"
	"sync"
	"sync/atomic"

	"benchgen/internal/result"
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

// moments sums square errors: in x for each mode, then in p, then their total per mode.
type moments struct {
	count int
	sums  []sums
}

type sums struct{ values, squares float64 }

func (s *sums) add(value float64) { s.values, s.squares = s.values+value, s.squares+value*value }

func (r *Runner) batch(shots int) moments {
	modes := len(r.Got)
	m := moments{sums: make([]sums, 2*modes+1)}
	for range shots {
		if !r.Shoot() {
			continue
		}
		m.count++
		total := 0.0
		for k, got := range r.Got {
			miss := got - r.Wanted[k]
			x, p := real(miss)*real(miss), imag(miss)*imag(miss)
			m.sums[k].add(x)
			m.sums[modes+k].add(p)
			total += x + p
		}
		m.sums[2*modes].add(total / float64(modes))
	}
	return m
}

func (m moments) meanSquares() result.MeanSquares {
	count, modes := float64(m.count), len(m.sums)/2
	means, errors := make([]float64, len(m.sums)), make([]float64, len(m.sums))
	for i, s := range m.sums {
		means[i] = s.values / count
		errors[i] = math.Sqrt(max(0, s.squares/count-means[i]*means[i]) / (count - 1))
	}
	return result.MeanSquares{X: means[:modes], P: means[modes : 2*modes], Total: means[2*modes],
		XError: errors[:modes], PError: errors[modes : 2*modes], TotalSE: errors[2*modes]}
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
