// Package basis builds orthonormal bases of complex vectors.
//
// With a linear quadrature written as the vector (p weights) + i (x weights), the imaginary part of
// an inner product is a commutator, so orthonormal vectors are commuting quadratures of separate beams.
package basis

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/cmplxs"
)

// Basis is a list of orthonormal vectors.
type Basis [][]complex128

// Unit returns v scaled to length 1, or a copy of v if it is zero.
func Unit(v []complex128) []complex128 {
	unit := slices.Clone(v)
	if length := cmplxs.Norm(v, 2); length > 0 {
		for k, z := range v {
			unit[k] = complex(real(z)/length, imag(z)/length)
		}
	}
	return unit
}

// Add appends the part of v that is new, if its share of v's length is above threshold.
func (b *Basis) Add(v []complex128, threshold float64) bool {
	rest := Unit(v)
	// The second pass removes what rounding left after the first.
	for range 2 {
		for _, u := range *b {
			cmplxs.AddScaled(rest, -cmplxs.Dot(u, rest), u)
		}
	}
	if cmplxs.Norm(rest, 2) <= threshold {
		return false
	}
	*b = append(*b, Unit(rest))
	return true
}

// Fill appends a well-conditioned choice of the candidates, in their order, until the basis is complete.
// The candidates must be orthonormal over the real or the complex numbers, and span the space.
func (b *Basis) Fill(candidates [][]complex128) {
	for _, v := range candidates {
		// The candidates that this threshold rejects cannot between them hide a whole direction.
		b.Add(v, math.Sqrt(0.5/float64(len(candidates))))
	}
}

// Axes returns the unit vectors of n dimensions.
func Axes(n int) Basis {
	axes := make(Basis, n)
	for k := range axes {
		axes[k] = make([]complex128, n)
		axes[k][k] = 1
	}
	return axes
}

// Commutator is [u, v]/i for two quadratures written as vectors.
func Commutator(u, v []complex128) float64 { return -imag(cmplxs.Dot(u, v)) }

// Angle returns the angle in (-pi/2, pi/2] of the line through (cos, sin).
// One that is a multiple of 15 degrees but for rounding comes out exactly the same each time.
func Angle(cos, sin float64) float64 {
	const step = math.Pi / 12
	if cos < 0 {
		cos, sin = -cos, -sin
	}
	angle := math.Atan2(sin, cos)
	switch k := math.Round(angle / step); {
	case math.Abs(angle-k*step) > 1e-14:
		return angle
	case k == 0:
		return 0
	case math.Abs(k) == 6:
		return math.Pi / 2
	default:
		return k * step
	}
}

// Sincos is math.Sincos, but exact at a right angle.
func Sincos(angle float64) (sin, cos float64) {
	if angle == math.Pi/2 {
		return 1, 0
	}
	return math.Sincos(angle)
}
