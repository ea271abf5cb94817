package exact

import (
	"math"
	"math/cmplx"
	"testing"

	"benchgen/internal/limits"
	"benchgen/optics/internal/weyl"
)

func cube(op weyl.Op) weyl.Op { return weyl.Mul(op, op, op) }

func quadrature(t *testing.T, h weyl.Op) Gate {
	t.Helper()
	g, ok := Quadrature(h)
	if !ok {
		t.Fatalf("%v is no quadrature gate", h)
	}
	return g
}

func TestACubeOfXPlusPIsOneGateAt45Degrees(t *testing.T) {
	g := quadrature(t, cube(weyl.X(0).Add(1, weyl.P(0))))
	coeff := g.H.Coeff(weyl.NewMonomial(weyl.Factor{X: 3}))
	if !SameAngle(g.Angles[0], math.Pi/4) || len(g.H) != 1 || cmplx.Abs(coeff-2*math.Sqrt2) > 1e-14 {
		t.Errorf("it is %v at %v", g.H, g.Angles)
	}
}

func TestGatesMergeOnlyPastThoseThatTheyCommuteWith(t *testing.T) {
	x, p, other := quadrature(t, cube(weyl.X(0))), quadrature(t, cube(weyl.P(0))), quadrature(t, cube(weyl.P(1)))
	for _, c := range []struct {
		gates []Gate
		want  int
	}{
		{[]Gate{x, p, x}, 3},
		{[]Gate{x, other, x}, 1},
		{[]Gate{p, x, x.Times(-1), p.Times(-1)}, 0},
	} {
		if got := Count(Merge(c.gates)); got != c.want {
			t.Errorf("%v merge into %d gates, want %d", c.gates, got, c.want)
		}
	}
}

func TestAKerrTermIsLeftOverAndACubicOneIsNot(t *testing.T) {
	budget := weyl.Budget(limits.Products)
	gates, rest := Decompose(weyl.Mul(weyl.N(0), weyl.N(0)).Add(1, cube(weyl.X(1))), &budget)
	if Count(gates) != 1 || rest.Degree() != 4 || len(rest.On([]int{1})) != 0 {
		t.Errorf("the gates are %v, and the rest is %v", gates, rest)
	}
}
