package analysis

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"benchgen/netlist/results"
)

// blocks is the number of runs of neighbouring shots that count as independent, which allows for noise that lasts some shots.
const blocks = 1000

// estimate is a figure with what each block of shots adds to its error. Sums of estimates thus keep their correlations.
type estimate struct {
	value float64
	pulls [blocks]float64
}

func (e *estimate) add(factor float64, other *estimate) {
	e.value += factor * other.value
	floats.AddScaled(e.pulls[:], factor, other.pulls[:])
}

// squared is 0 for nil.
func (e *estimate) squared() *estimate {
	square := &estimate{}
	if e != nil {
		square.add(2*e.value, e)
		square.value /= 2
	}
	return square
}

func (e *estimate) se() float64 { return floats.Norm(e.pulls[:], 2) }

// public is nil for nil.
func (e *estimate) public() *results.Estimate {
	if e == nil {
		return nil
	}
	return &results.Estimate{Value: e.value, SE: e.se()}
}

// regression fits some shots' values as linear in their features, which need not fix every coefficient.
type regression struct {
	shots      []int
	total      int // of the record
	valuesOnly bool
	// row writes a shot's features, which are of the order of 1, and returns its value.
	row func(shot int, features []float64) float64

	axes         mat.Dense // of the features' products
	weights      []float64 // of each axis; 0 where the shots say nothing along it
	coefficients []float64
}

func (r *record) regress(shots []int, size int, row func(shot int, features []float64) float64) *regression {
	const negligible = 1e-10
	g := &regression{shots: shots, total: r.shots, valuesOnly: r.valuesOnly, row: row}
	products, right, features := make([]float64, size*size), make([]float64, size), make([]float64, size)
	for _, shot := range shots {
		floats.AddScaled(right, row(shot, features), features)
		for i, f := range features {
			if f != 0 {
				floats.AddScaled(products[i*size+i:(i+1)*size], f, features[i:])
			}
		}
	}
	var eigen mat.EigenSym
	if sum := floats.Norm(products, 1); !(sum < math.MaxFloat64) || !eigen.Factorize(mat.NewSymDense(size, products), true) {
		return g
	}
	eigen.VectorsTo(&g.axes)
	g.weights = eigen.Values(nil)
	largest := floats.Max(g.weights)
	for i, value := range g.weights {
		g.weights[i] = 0
		if value > negligible*largest {
			g.weights[i] = 1 / value
		}
	}
	g.coefficients, _ = g.solve(right)
	return g
}

// solve applies the pseudo-inverse, and returns the length of what lies beyond its reach.
func (g *regression) solve(v []float64) (solution []float64, beyond float64) {
	solution, axis := make([]float64, len(v)), make([]float64, len(v))
	for i, weight := range g.weights {
		along := floats.Dot(mat.Col(axis, i, &g.axes), v)
		floats.AddScaled(solution, weight*along, axis)
		if weight == 0 {
			beyond = math.Hypot(beyond, along)
		}
	}
	return solution, beyond
}

// combination estimates a sum of the coefficients. It is nil where the shots' settings do not fix that, or too few shots do.
func (g *regression) combination(factors []float64) *estimate {
	const roundedAngles, fewestShots = 5e-3, 30
	if g.weights == nil {
		return nil
	}
	direction, beyond := g.solve(factors)
	if beyond > roundedAngles*floats.Norm(factors, 2) {
		return nil
	}
	e, features := &estimate{value: floats.Dot(factors, g.coefficients)}, make([]float64, len(factors))
	if g.valuesOnly {
		return e
	}
	var squares, fourths float64
	for _, shot := range g.shots {
		value := g.row(shot, features)
		weight := floats.Dot(direction, features)
		e.pulls[shot*blocks/g.total] += weight * (value - floats.Dot(g.coefficients, features))
		squares, fourths = squares+weight*weight, fourths+weight*weight*weight*weight
	}
	if squares*squares < fewestShots*fourths || !(math.Abs(e.value)+e.se() < math.MaxFloat64) {
		return nil
	}
	return e
}
