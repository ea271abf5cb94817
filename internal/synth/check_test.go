package synth

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"benchgen/internal/controller/tape"
	"benchgen/optics/poly"
)

// mono is a polynomial of one term.
func mono(coeff float64, powers ...int) poly.Poly { return poly.Poly{{Coeff: coeff, Powers: powers}} }

func plus(parts ...poly.Poly) poly.Poly { return poly.New(slices.Concat(parts...)...) }

func allModes(n int) poly.Poly { return mono(1, slices.Repeat([]int{1}, n)...) }

func modesOf(w poly.Poly) int { return len(w[0].Powers) }

func mustPlan(t testing.TB, w poly.Poly, opt Options) *Plan {
	t.Helper()
	plan, err := Synthesise(w, modesOf(w), opt)
	if err != nil {
		t.Fatalf("%v, %+v: %v", w, opt, err)
	}
	return plan
}

func sizeOf(plan *Plan) (modes, largest int) {
	for _, g := range plan.Groups {
		for _, f := range g.Ancillas {
			modes, largest = modes+modesOf(f), max(largest, modesOf(f))
		}
	}
	return modes, largest
}

// mismatch evaluates grad W(u) + sum of K' grad f(K u - sigma) - H u - g from the plan alone,
// relative to the largest of its terms. Each stage sees only the sigmas before it.
func mismatch(t testing.TB, w poly.Poly, g Group, u, sigma []float64) (worst float64, accepted bool) {
	t.Helper()
	values, x := make([]float64, len(g.Tape)), make([][]float64, len(g.Ancillas))
	for b, f := range g.Ancillas {
		x[b] = slices.Repeat([]float64{math.NaN()}, modesOf(f))
	}
	known, from := 0, 0
	accepted = true
	for _, stage := range g.Stages {
		accepted = g.Tape.Eval(values, sigma[:known], from, stage.Ready) && accepted
		from = stage.Ready
		for _, row := range stage.Rows {
			if int(slices.Max(row.K)) >= stage.Ready || !math.IsNaN(x[row.Ancilla][row.Port]) || !(row.Scale > 0) {
				t.Fatalf("%v: row %+v is late, coupled twice or without a scale", w, row)
			}
			x[row.Ancilla][row.Port] = -sigma[known]
			for i, r := range row.K {
				x[row.Ancilla][row.Port] += values[r] * u[g.Modes[i]]
			}
			known++
		}
	}
	accepted = g.Tape.Eval(values, sigma, from, len(g.Tape)) && accepted

	gradient := make([]float64, len(u))
	w.Gradient(gradient, u)
	p := make([][]float64, len(x))
	for b, f := range g.Ancillas {
		p[b] = make([]float64, len(x[b]))
		f.Gradient(p[b], x[b])
	}
	largest := 1e-300
	for i, mode := range g.Modes {
		terms := []float64{gradient[mode], -values[g.G[i]]}
		for j, r := range g.H[i] {
			terms = append(terms, -values[r]*u[g.Modes[j]])
		}
		for _, stage := range g.Stages {
			for _, row := range stage.Rows {
				terms = append(terms, values[row.K[i]]*p[row.Ancilla][row.Port])
			}
		}
		total := 0.0
		for _, term := range terms {
			total, largest = total+term, max(largest, math.Abs(term))
		}
		worst = max(worst, math.Abs(total))
	}
	return worst / largest, accepted
}

func normals(rng *rand.Rand, n int) []float64 {
	values := make([]float64, n)
	for i := range values {
		values[i] = rng.NormFloat64()
	}
	return values
}

func rowsOf(g Group) []Row {
	var rows []Row
	for _, stage := range g.Stages {
		rows = append(rows, stage.Rows...)
	}
	return rows
}

// checkPlan holds the plan to the identity at random points, and at its accepted outcomes.
func checkPlan(t testing.TB, w poly.Poly, plan *Plan) {
	t.Helper()
	rng := rand.New(rand.NewPCG(3, 4))
	for _, g := range plan.Groups {
		if g.uses(tape.Require) != (g.Accepted != nil) {
			t.Fatalf("%v: Accepted is %v", w, g.Accepted)
		}
		for trial := range 6 {
			sigma, sure := normals(rng, len(rowsOf(g))), !g.uses(tape.Require)
			if trial < 2 && g.uses(tape.Require) {
				sigma, sure = g.Accepted, true
			}
			worst, accepted := mismatch(t, w, g, normals(rng, modesOf(w)), sigma)
			if sure && !accepted || accepted && !(worst < 1e-9) {
				t.Fatalf("%v: accepted %v, relative error %g", w, accepted, worst)
			}
		}
	}
}

// randomPoly has up to the given numbers of modes and terms, and exactly the given order.
func randomPoly(rng *rand.Rand, modes, order, terms int) poly.Poly {
	n := 1 + rng.IntN(modes)
	var w poly.Poly
	for i := range 1 + rng.IntN(terms) {
		powers, degree := make([]int, n), order
		if i > 0 {
			degree = 1 + rng.IntN(order)
		}
		for range degree {
			powers[rng.IntN(n)]++
		}
		w = append(w, poly.Term{Coeff: 2*rng.Float64() - 1, Powers: powers})
	}
	return poly.New(w...)
}

// times multiplies polynomials out.
func times(factors ...poly.Poly) poly.Poly {
	product := factors[0]
	for _, factor := range factors[1:] {
		product = product.Times(factor)
	}
	return product
}

// powerOf is a power of the linear form with the given weights.
func powerOf(power int, weights ...float64) poly.Poly {
	var form poly.Poly
	for v, weight := range weights {
		powers := make([]int, len(weights))
		powers[v] = 1
		form = plus(form, mono(weight, powers...))
	}
	return times(slices.Repeat([]poly.Poly{form}, power)...)
}
