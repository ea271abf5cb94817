package gate

import (
	"errors"
	"math"
	"math/cmplx"
	"slices"

	"gonum.org/v1/gonum/mat"

	"benchgen/internal/diag"
	"benchgen/internal/limits"
	"benchgen/optics/internal/basis"
	"benchgen/optics/internal/weyl"
	"benchgen/optics/mesh"
)

// gaussianSteps returns the Local and Splitter steps of a quadratic Hamiltonian, and the linear Hamiltonian
// of the displacement that follows them.
func gaussianSteps(h weyl.Op) (steps []Step, displacement weyl.Op, err error) {
	displacement = weyl.Op{}
	for _, modes := range weyl.Groups(h) {
		n := len(modes)
		flow, err := flowOf(h.On(modes), modes)
		if err != nil {
			return nil, nil, err
		}
		for k, mode := range modes {
			displacement.Add(complex(flow.At(n+k, 2*n), 0), weyl.X(mode)).Add(complex(-flow.At(k, 2*n), 0), weyl.P(mode))
		}
		found, err := blochMessiah(flow.Slice(0, 2*n, 0, 2*n), modes)
		if err != nil {
			return nil, nil, err
		}
		steps = append(steps, found...)
	}
	return steps, displacement, nil
}

// flowOf solves dx/dt = -dH/dp, dp/dt = dH/dx for unit time. The map acts on (all x, all p, 1).
func flowOf(h weyl.Op, modes []int) (*mat.Dense, error) {
	n := len(modes)
	rates := mat.NewDense(2*n+1, 2*n+1, nil)
	for k, mode := range modes {
		for half, rate := range []weyl.Op{h.Derivative(mode, true).Times(-1), h.Derivative(mode, false)} {
			for _, t := range rate.Terms() {
				column := 2 * n
				for _, f := range t.Monomial.Factors() {
					column = f.P*n + slices.Index(modes, f.Mode)
				}
				rates.Set(half*n+k, column, real(t.Coeff))
			}
		}
	}
	// The exponential loses a digit for each factor of ten in the rates.
	const fastest = 1e6
	if mat.Norm(rates, 1) > fastest {
		return nil, diag.New("a quadratic Hamiltonian with coefficients above %g cannot be solved accurately", fastest).
			Fix("use a weaker gate")
	}
	var flow mat.Dense
	flow.Exp(rates)
	if within := mat.Norm(flow.Slice(0, 2*n, 0, 2*n), 2) <= limits.Gain+float64(2*n); !within {
		return nil, diag.New("a quadratic Hamiltonian here squeezes by more than %.0f dB", 20*math.Log10(limits.Gain)).
			Fix("use a weaker gate")
	}
	return &flow, nil
}

// blochMessiah writes the symplectic map s as a passive network, a squeeze of each mode, and another network.
func blochMessiah(s mat.Matrix, modes []int) ([]Step, error) {
	n := len(modes)
	if n == 1 {
		return []Step{local(modes[0], s.At(0, 0), s.At(0, 1), s.At(1, 0), s.At(1, 1))}, nil
	}
	var svd mat.SVD
	if !svd.Factorize(s, mat.SVDFull) {
		return nil, errors.New("a quadratic Hamiltonian could not be factored")
	}
	// Singular vectors come in pairs v, iv with gains g, 1/g. The stretched one of each pair becomes a mode's x.
	passive := svd.Values(nil)[0] < 1+1e-10
	before := basis.Axes(n)
	if !passive {
		var right mat.Dense
		svd.VTo(&right)
		directions := make([][]complex128, 2*n)
		for k := range directions {
			directions[k] = beamsOf(right.ColView(k))
		}
		before = nil
		before.Fill(directions)
	}
	var after basis.Basis
	var squeezes []Step
	for k, direction := range before {
		in := mat.NewVecDense(2*n, nil)
		for j, z := range direction {
			in.SetVec(j, real(z))
			in.SetVec(n+j, imag(z))
		}
		var out mat.VecDense
		out.MulVec(s, in)
		after.Add(beamsOf(&out), 0)
		squeezes = append(squeezes, local(modes[k], out.Norm(2), 0, 0, 1/out.Norm(2)))
	}
	if passive {
		return networkSteps(modes, func(i, k int) complex128 { return after[k][i] })
	}
	// A network ends in a phase on each mode. Building the second backwards lets both sets join the squeezes.
	first, errFirst := networkSteps(modes, func(i, k int) complex128 { return cmplx.Conj(before[i][k]) })
	second, errSecond := networkSteps(modes, func(i, k int) complex128 { return cmplx.Conj(after[i][k]) })
	return slices.Concat(first, squeezes, backwards(second)), errors.Join(errFirst, errSecond)
}

// backwards turns the steps of a network into those of its inverse.
func backwards(network []Step) []Step {
	slices.Reverse(network)
	for _, step := range network {
		if l := step.Local; l != nil {
			l.Matrix[0][1], l.Matrix[1][0] = l.Matrix[1][0], l.Matrix[0][1]
		} else {
			step.Splitter.Theta = -step.Splitter.Theta
		}
	}
	return network
}

// beamsOf writes the point (all x, all p) as x + ip of each mode.
func beamsOf(point mat.Vector) []complex128 {
	beams := make([]complex128, point.Len()/2)
	for k := range beams {
		beams[k] = complex(point.AtVec(k), point.AtVec(len(beams)+k))
	}
	return beams
}

// networkSteps returns the rotations and splitters of the unitary with the given entries.
func networkSteps(modes []int, entry func(row, column int) complex128) ([]Step, error) {
	u := basis.Axes(len(modes))
	for i := range u {
		for k := range u[i] {
			u[i][k] = entry(i, k)
		}
	}
	network, err := mesh.Decompose(u, mesh.Clements)
	if err != nil {
		return nil, err
	}
	network.AbsorbSigns()
	var steps []Step
	for _, s := range network.Splitters {
		steps = append(steps, rotation(modes[s.Mode], s.Phi),
			Step{Splitter: &Splitter{[2]int{modes[s.Mode], modes[s.Mode+1]}, s.Theta}})
	}
	for k, phi := range network.Phases {
		steps = append(steps, rotation(modes[k], phi))
	}
	return steps, nil
}

func local(mode int, xx, xp, px, pp float64) Step {
	return Step{Local: &Local{mode, [2][2]float64{{xx, xp}, {px, pp}}}}
}

func rotation(mode int, phi float64) Step {
	sin, cos := math.Sincos(phi)
	return local(mode, cos, -sin, sin, cos)
}
