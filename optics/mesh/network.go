package mesh

import (
	"fmt"
	"math/cmplx"
	"slices"
)

// Network performs any matrix without gain. Light passes In; the beam k is scaled by Amplitudes[k] and enters Out.
// Further beams that leave In are dumped, and further beams that enter Out are vacuum.
type Network struct {
	In         *Mesh     // a mode for each column; its Phases are 0
	Amplitudes []float64 // the singular values, in [0, 1]
	Out        *Mesh     // a mode for each row
}

// Factor returns the network of a, which may be rectangular, lossy or singular. It fails if a is empty, ragged
// or not finite, or has a singular value above 1. A unitary, with or without loss on its inputs or on its outputs,
// leaves one of the two meshes without splitters. Angles have the ranges that Decompose gives them.
func Factor(a [][]complex128, scheme Scheme) (*Network, error) {
	const rounding = 1e-13
	f, err := factorise(a)
	if err != nil {
		return nil, err
	}
	if largest := slices.Max(f.values); largest > 1+rounding {
		return nil, fmt.Errorf("the matrix has gain: its largest singular value is %.15g, and must be at most 1", largest)
	}
	for k, value := range f.values {
		if value > 1-rounding {
			f.values[k] = 1
		}
	}
	in, err := eliminate(complete(f.right), scheme)
	if err != nil {
		return nil, err
	}
	n := &Network{In: in.mesh(), Amplitudes: f.values}
	// Phases commute with attenuation, so Out can take over those of In.
	for k, column := range f.left {
		scale(column, cmplx.Rect(1, n.In.Phases[k]))
	}
	clear(n.In.Phases)
	out, err := eliminate(complete(f.left), scheme)
	if err != nil {
		return nil, err
	}
	out.transpose()
	n.Out = out.mesh()
	return n, nil
}

// complete extends k orthonormal rows to a unitary with only k diagonals below the main one.
// Elimination passes over the others, so that k rows of n take kn - k(k+1)/2 splitters.
func complete(rows [][]complex128) [][]complex128 {
	k, n := len(rows), len(rows[0])
	added := zeros(n-k, n)
	u := slices.Concat(rows, added)
	fillZeroRows(u)
	for j, pivot := range added {
		for _, row := range added[j+1:] {
			r := nulling(pivot[j], row[j])
			r.undoRows(pivot[j:], row[j:])
			row[j] = 0
		}
	}
	return u
}

// transpose makes c the circuit of the transposed matrix.
func (c *circuit) transpose() {
	slices.Reverse(c.rotations)
	c.split = len(c.rotations) - c.split
	for i := range c.rotations {
		c.rotations[i].s = -conj(c.rotations[i].s)
	}
}
