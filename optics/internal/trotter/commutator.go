package trotter

import (
	"maps"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat/combin"

	"benchgen/optics/internal/exact"
	"benchgen/optics/internal/weyl"
)

// bracket is the Hamiltonian Coeff i[X, P], where X is a monomial in x alone and P one in p alone.
type bracket struct {
	Coeff float64
	X, P  weyl.Monomial
}

// brackets writes h as a sum of commutators and a rest, of which each term is quadratic or itself a quadrature gate.
// It returns false if they would be too many.
//
// Let j be the first mode on which x^M p^N has both x and p, and M' and N' be M and N with one more there. Then
//
//	i[x^M', p^N'] = -M'_j N'_j x^M p^N - (sum over k > j of M_k N_k x^(M'-e_k) p^(N'-e_k)) + lower degrees.
//
// Subtracting it replaces the term by some of lower degree, and some with more of their degree on mode j, so this ends.
// The commutators are those of appendix A of the paper. Its double commutators are the lower degrees here.
func brackets(h weyl.Op, budget *weyl.Budget) (found []bracket, rest weyl.Op, ok bool) {
	rest = maps.Clone(h)
	for {
		m, j := nextMixed(rest)
		if j < 0 {
			return found, rest.Above(0), true
		}
		xs, ps := m.Factors(), m.Factors()
		xs[j].X++
		ps[j].P++
		coeff := -real(rest.Coeff(m)) / float64(xs[j].X*ps[j].P)
		for k := range xs {
			xs[k].P, ps[k].X = 0, 0
		}
		*budget -= weyl.Budget(len(rest))
		// For Hermitian operators i[X, P] is i(XP - h.c.).
		product, ok := budget.Mul(weyl.Single(complex(0, coeff), xs...), weyl.Single(1, ps...))
		if !ok || len(found) == mostParts {
			return nil, nil, false
		}
		rest.Add(-1, product.Adjoint().Add(1, product))
		delete(rest, m)
		found = append(found, bracket{coeff, weyl.NewMonomial(xs...), weyl.NewMonomial(ps...)})
	}
}

// nextMixed returns a term above degree 2 that has x and p of one mode, and the index of that factor, or -1.
// It chooses the term that no later subtraction can bring back.
func nextMixed(h weyl.Op) (next weyl.Monomial, factor int) {
	var best []int
	factor = -1
	for m := range h {
		factors := m.Factors()
		j := slices.IndexFunc(factors, func(f weyl.Factor) bool { return f.X > 0 && f.P > 0 })
		if j < 0 || m.Degree() <= 2 {
			continue
		}
		rank := []int{-m.Degree(), factors[j].Mode, factors[j].X + factors[j].P}
		if order := slices.Compare(rank, best); factor < 0 || order < 0 || order == 0 && m < next {
			best, next, factor = rank, m, j
		}
	}
	return next, factor
}

// parts writes the commutator as a sum of Hamiltonians that can each be performed exactly.
//
// Between the gates exp(isA) and exp(-isA), B becomes B(s) = B - is[A, B] + ..., a polynomial in s because A and B
// are quadrature gates. So a central difference of B(s) gives i[A, B] with no remainder, and the product formulas
// keep their order, which a group commutator exp(A)exp(B)exp(-A)exp(-B) would halve at best.
func (b bracket) parts() []part {
	outer, inner, coeff := b.X, b.P, b.Coeff
	if sharedDegree(outer, inner) < sharedDegree(inner, outer) {
		outer, inner, coeff = inner, outer, -coeff
	}
	frame, _ := exact.Quadrature(weyl.Single(1, outer.Factors()...))
	core, _ := exact.Quadrature(weyl.Single(1, inner.Factors()...))
	half := (sharedDegree(inner, outer) + 1) / 2
	spacing := spread(coeff, outer.Degree(), inner.Degree()) / float64(half)
	var parts []part
	for k := -half; k <= half; k++ {
		if k == 0 {
			continue
		}
		weight := math.Pow(-1, float64(k+1)) / float64(k) * float64(combin.Binomial(2*half, half+k)) / float64(combin.Binomial(2*half, half))
		parts = append(parts, part{core: core.Times(-coeff * weight / spacing), frame: frame.Times(float64(k) * spacing)})
	}
	return parts
}

// sharedDegree is the degree of m in the modes that other uses too.
func sharedDegree(m, other weyl.Monomial) int {
	degree := 0
	for _, f := range m.Factors() {
		if slices.ContainsFunc(other.Factors(), func(g weyl.Factor) bool { return g.Mode == f.Mode }) {
			degree += f.X + f.P
		}
	}
	return degree
}

// spread is the largest s. It keeps the outer gates a little weaker than the inner ones on states of a few photons.
// It must not shrink with the Trotter step, or the order would be lost.
func spread(coeff float64, outerDegree, innerDegree int) float64 {
	const amplitude = 2
	return math.Sqrt(math.Abs(coeff)*math.Pow(amplitude, float64(innerDegree-outerDegree))) / 2
}
