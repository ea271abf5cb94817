package gate

import (
	"math"
	"math/cmplx"
	"slices"

	"gonum.org/v1/gonum/cmplxs"
	"gonum.org/v1/gonum/dsp/fourier"
)

// line is a grid in x on which the tests run steps as wave functions. It shares nothing with package fock.
type line struct {
	x, p []float64
	fft  *fourier.CmplxFFT
}

func newLine(points int) line {
	l := line{fft: fourier.NewCmplxFFT(points)}
	spacing := math.Sqrt(2 * math.Pi / float64(points))
	for k := range points {
		l.x = append(l.x, spacing*float64(k-points/2))
		l.p = append(l.p, spacing*float64((k+points/2)%points-points/2))
	}
	return l
}

// wave is a function of one or two modes; the first varies fastest.
type wave []complex128

func (l line) fock(photons []int) wave {
	w := wave{1}
	for _, n := range photons {
		var next wave
		for _, x := range l.x {
			last, value := 0.0, math.Exp(-x*x/2)
			for k := range n {
				last, value = value, (math.Sqrt2*x*value-math.Sqrt(float64(k))*last)/math.Sqrt(float64(k+1))
			}
			for _, z := range w {
				next = append(next, z*complex(value, 0))
			}
		}
		w = next
	}
	cmplxs.Scale(complex(1/cmplxs.Norm(w, 2), 0), w)
	return w
}

// rotate applies exp(i angle n) to a mode of each wave, up to a global phase, as three shears.
func (l line) rotate(waves []wave, mode int, angle float64) {
	if angle == 0 {
		return
	}
	if math.Abs(angle) > math.Pi/2 {
		l.rotate(waves, mode, angle/2)
		l.rotate(waves, mode, angle/2)
		return
	}
	n := len(l.x)
	inX, inP, row := make(wave, n), make(wave, n), make(wave, n)
	for k := range n {
		inX[k], inP[k] = cmplx.Rect(1, math.Tan(angle/2)*l.x[k]*l.x[k]/2), cmplx.Rect(1/float64(n), math.Sin(angle)*l.p[k]*l.p[k]/2)
	}
	along, across := []int{1, n}[mode], []int{n, 1}[mode]
	for _, w := range waves {
		for other := range len(w) / n {
			for k := range row {
				row[k] = w[other*across+k*along] * inX[k]
			}
			cmplxs.Mul(l.fft.Coefficients(row, row), inP)
			for k, z := range l.fft.Sequence(row, row) {
				w[other*across+k*along] = z * inX[k]
			}
		}
	}
}

// run applies quadrature gates and rotations.
func (l line) run(waves []wave, seq Sequence) {
	frame := make([]float64, seq.Modes) // the waves are turned back by this
	for _, step := range seq.Steps {
		if step.Local != nil {
			frame[step.Local.Mode] += math.Atan2(step.Local.Matrix[1][0], step.Local.Matrix[0][0])
			continue
		}
		angles := make([]float64, seq.Modes)
		copy(angles, step.Angles)
		for mode, angle := range angles {
			l.rotate(waves, mode, frame[mode]-angle)
		}
		frame = angles
		for index := range waves[0] {
			phase := 0.0
			for _, t := range step.V {
				for mode, power := range t.Powers {
					t.Coeff *= math.Pow(l.x[[]int{index % len(l.x), index / len(l.x)}[mode]], float64(power))
				}
				phase += t.Coeff
			}
			factor := cmplx.Rect(1, phase)
			for _, w := range waves {
				w[index] *= factor
			}
		}
	}
	for mode, angle := range frame {
		l.rotate(waves, mode, angle)
	}
}

// distance returns the largest error of seq on states of at most cutoff photons, against a gate that gives
// each Fock state a phase.
func (l line) distance(seq Sequence, cutoff int, phase func(photons []int) float64) float64 {
	var got, want []wave
	for first := 0; first <= cutoff; first++ {
		for second := 0; second <= (cutoff-first)*(seq.Modes-1); second++ {
			photons := []int{first, second}[:seq.Modes]
			w := l.fock(photons)
			got, want = append(got, slices.Clone(w)), append(want, w)
			cmplxs.Scale(cmplx.Rect(1, phase(photons)), w)
		}
	}
	l.run(got, seq)
	global := cmplx.Rect(1, cmplx.Phase(cmplxs.Dot(slices.Concat(want...), slices.Concat(got...))))
	for k := range got {
		cmplxs.AddScaled(got[k], -global, want[k])
	}
	// The power method finds the worst combination.
	mix, norm := slices.Repeat(wave{1 + 0.3i}, len(got)), 0.0
	for range 60 {
		miss := make(wave, len(got[0]))
		for k, weight := range mix {
			cmplxs.AddScaled(miss, weight, got[k])
		}
		norm = cmplxs.Norm(miss, 2) / cmplxs.Norm(mix, 2)
		for k := range mix {
			mix[k] = cmplxs.Dot(got[k], miss)
		}
		cmplxs.Scale(complex(1/cmplxs.Norm(mix, 2), 0), mix)
	}
	return norm
}
