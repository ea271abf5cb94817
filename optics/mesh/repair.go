package mesh

import "slices"

// SingularValues are the factors by which a scales the amplitudes of its independent channels, largest first.
// It fails if a is empty, ragged or not finite, as do NearestUnitary and NearestPassive.
func SingularValues(a [][]complex128) ([]float64, error) {
	f, err := factorise(a)
	if err != nil {
		return nil, err
	}
	slices.Sort(f.values)
	slices.Reverse(f.values)
	return f.values, nil
}

// NearestUnitary returns a with every singular value set to 1. No unitary is nearer, in the spectral or the
// Frobenius norm. A rectangular a gives the nearest matrix with orthonormal rows or columns; a real a stays real.
func NearestUnitary(a [][]complex128) ([][]complex128, error) {
	return withValues(a, func(float64) float64 { return 1 })
}

// NearestPassive returns the nearest matrix without gain: a with its singular values cut off at 1.
func NearestPassive(a [][]complex128) ([][]complex128, error) {
	return withValues(a, func(value float64) float64 { return min(value, 1) })
}

func withValues(a [][]complex128, change func(float64) float64) ([][]complex128, error) {
	f, err := factorise(a)
	if err != nil {
		return nil, err
	}
	b := zeros(len(a), len(a[0]))
	for k, value := range f.values {
		for i, row := range b {
			addScaled(row, times(change(value), f.left[k][i]), f.right[k])
		}
	}
	return b, nil
}
