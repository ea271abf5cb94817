package state

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"benchgen/optics/poly"
)

// Nullifiers measures states against a polynomial f. The state's own quadratures y and q stand for x = scale y + shift
// and p = q / scale, and the noise is the sum over the modes of the variance of p - grad f(x), less the part that
// the gradient of a quadratic in x explains. Those freedoms are Gaussian, and cost a bench nothing.
//
// A frame holds the scales' logarithms and then, if f is more than cubic, the shifts over the scales; in a cubic,
// a shift only adds a quadratic. A Nullifiers must not be used from several goroutines.
type Nullifiers struct {
	// Monomials are those whose means the noise depends on.
	Monomials []Monomial

	f        poly.Poly
	modes    int
	shifts   bool
	features []Monomial // of which each nullifier is a combination: 1, each y, each q, then the higher powers of y
	products [][]int    // the place in Monomials of each product of two features
	parts    []nullifierPart
	rows     [][]float64 // each nullifier's coefficients, as last set
	support  [][]int     // the features that each nullifier can hold, in order: few of all, with many modes
}

// nullifierPart is one term of the binomial expansion of a term of a derivative of f.
type nullifierPart struct {
	mode, feature int
	coeff         float64
	powers        []int // of the derivative's term
}

// maxShiftedTerms is the size of a shifted polynomial above which shifts are left out: the time goes with its square.
const maxShiftedTerms = 400

// NewNullifiers prepares for f, which has at least one term.
func NewNullifiers(f poly.Poly) *Nullifiers {
	m := len(f[0].Powers)
	n := &Nullifiers{f: f, modes: m, shifts: f.Degree() > 3 && expansionSize(f) <= maxShiftedTerms}
	var features, monomials monomialSet
	none := make([]int, m)
	features.place(Monomial{none, none})
	for k := range m {
		features.place(Monomial{unit(m, k), none})
	}
	for k := range m {
		features.place(Monomial{none, unit(m, k)})
	}
	for k := range m {
		first := len(n.parts)
		for _, term := range f.Derivative(k) {
			lower := [][]int{term.Powers}
			if n.shifts {
				lower = divisors(term.Powers)
			}
			for _, powers := range lower {
				n.parts = append(n.parts, nullifierPart{k, features.place(Monomial{powers, none}), term.Coeff * binomials(term.Powers, powers), term.Powers})
			}
		}
		n.rows, n.support = append(n.rows, nil), append(n.support, supportOf(k, m, n.parts[first:]))
	}
	n.features = features.list
	for i, a := range n.features {
		n.products = append(n.products, make([]int, len(n.features)))
		for j, b := range n.features[:i+1] {
			place := monomials.placeProduct(a, b)
			n.products[i][j], n.products[j][i] = place, place
		}
	}
	for k := range n.rows {
		n.rows[k] = make([]float64, len(n.features))
	}
	n.Monomials = monomials.list
	return n
}

// supportOf lists 1, each y, a mode's own q and the features of its parts.
func supportOf(mode, modes int, parts []nullifierPart) []int {
	support := []int{1 + modes + mode}
	for feature := range 1 + modes {
		support = append(support, feature)
	}
	for _, part := range parts {
		support = append(support, part.feature)
	}
	slices.Sort(support)
	return slices.Compact(support)
}

// FrameSize is the length of a frame.
func (n *Nullifiers) FrameSize() int {
	if n.shifts {
		return 2 * n.modes
	}
	return n.modes
}

// Noise returns the noise of a state with the given means of the Monomials. Unless nil, byFrame and byMoment
// receive its derivatives. The noise is the sum of the means times byMoment.
func (n *Nullifiers) Noise(moments, frame, byFrame, byMoment []float64) float64 {
	scale := make([]float64, n.modes)
	for k := range scale {
		scale[k] = math.Exp(frame[k])
	}
	for k, row := range n.rows {
		clear(row)
		row[1+n.modes+k] = 1 / scale[k]
	}
	for _, part := range n.parts {
		n.rows[part.mode][part.feature] -= n.value(part, scale, frame, -1)
	}
	n.removeQuadratic(moments, scale)

	noise, overlaps := 0.0, make([][]float64, n.modes) // of each nullifier with each feature
	clear(byMoment)
	for k, row := range n.rows {
		overlaps[k] = make([]float64, len(row))
		for _, i := range n.support[k] {
			overlaps[k][i] = n.overlap(moments, k, i)
			noise += row[i] * overlaps[k][i]
			if byMoment != nil && row[i] != 0 {
				for _, j := range n.support[k] {
					byMoment[n.products[i][j]] += row[i] * row[j]
				}
			}
		}
	}
	if byFrame != nil {
		n.slopes(byFrame, frame, scale, overlaps)
	}
	return noise
}

// value is a part's coefficient in a frame, or its derivative by one mode's shift unless that is -1.
func (n *Nullifiers) value(part nullifierPart, scale, frame []float64, byShift int) float64 {
	v := part.coeff
	for k, whole := range part.powers {
		for range whole {
			v *= scale[k]
		}
		shifted := whole - n.features[part.feature].X[k]
		if k == byShift {
			v *= float64(shifted)
			shifted--
		}
		for range shifted {
			v *= frame[n.modes+k]
		}
	}
	return v
}

// slopes differentiates at a fixed quadratic in x, which is allowed because that is at its best.
func (n *Nullifiers) slopes(byFrame, frame, scale []float64, overlaps [][]float64) {
	clear(byFrame)
	m := n.modes
	for k, row := range n.rows {
		byFrame[k] -= 2 * row[1+m+k] * overlaps[k][1+m+k]
		for j := range m {
			byFrame[j] += 2 * row[1+j] * overlaps[k][1+j]
		}
	}
	for _, part := range n.parts {
		if part.feature <= m { // constant or linear: the row's own entry has covered it
			continue
		}
		overlap := 2 * overlaps[part.mode][part.feature]
		v := n.value(part, scale, frame, -1)
		for k, whole := range part.powers {
			byFrame[k] -= overlap * v * float64(whole)
			if n.shifts {
				byFrame[m+k] -= overlap * n.value(part, scale, frame, k)
			}
		}
	}
}

func (n *Nullifiers) overlap(moments []float64, mode, feature int) (sum float64) {
	row, products := n.rows[mode], n.products[feature]
	for _, j := range n.support[mode] {
		if row[j] != 0 {
			sum += row[j] * moments[products[j]]
		}
	}
	return sum
}

// removeQuadratic takes from the nullifiers their means and the best H x with a symmetric H, which solves
// H C + C H = B + B^T for the covariances C of x and B of the nullifiers with x.
func (n *Nullifiers) removeQuadratic(moments, scale []float64) {
	m := n.modes
	mean := func(k int) float64 { return moments[n.products[0][1+k]] }
	covariance, cross := mat.NewSymDense(m, nil), mat.NewDense(m, m, nil)
	for k := range n.rows {
		offset := n.overlap(moments, k, 0)
		for j := range m {
			covariance.SetSym(k, j, scale[k]*scale[j]*(moments[n.products[1+k][1+j]]-mean(k)*mean(j)))
			cross.Set(k, j, scale[j]*(n.overlap(moments, k, 1+j)-offset*mean(j)))
		}
	}
	hessian := solveLyapunov(covariance, cross)
	for k, row := range n.rows {
		for j := range m {
			row[1+j] -= hessian.At(k, j) * scale[j]
		}
		row[0] -= n.overlap(moments, k, 0)
	}
}

// solveLyapunov overwrites b with the H for which H c + c H = b + b^T.
func solveLyapunov(c *mat.SymDense, b *mat.Dense) *mat.Dense {
	if c.SymmetricDim() == 1 {
		b.Set(0, 0, b.At(0, 0)/c.At(0, 0))
		return b
	}
	var eigen mat.EigenSym
	if sum := mat.Sum(c); math.IsNaN(sum) || math.IsInf(sum, 0) || !eigen.Factorize(c, true) {
		b.Zero()
		return b
	}
	var axes, half, turned mat.Dense
	eigen.VectorsTo(&axes)
	values := eigen.RawValues()
	half.Mul(axes.T(), b)
	turned.Mul(&half, &axes)
	b.Apply(func(i, j int, _ float64) float64 {
		return (turned.At(i, j) + turned.At(j, i)) / (values[i] + values[j])
	}, b)
	half.Mul(&axes, b)
	b.Mul(&half, axes.T())
	return b
}
