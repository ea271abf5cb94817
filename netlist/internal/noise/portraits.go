package noise

import (
	"math"
	"math/cmplx"
	"math/rand/v2"

	"gonum.org/v1/gonum/floats"

	"benchgen/internal/result"
	"benchgen/netlist/internal/sim"
	"benchgen/netlist/results"
)

// Portraits are the Wigner functions of the first real ancilla, and of the output and the ideal output for vacuum input.
// Each is of one mode. Those that cannot be had, or not quickly, are left out.
func Portraits(b sim.Setup, n *results.Noise, seed uint64) []result.WignerMap {
	const work, mostDraws, fewestDraws, pilotShots = 1_500_000, 600, 100, 400
	if b.Target.Gate == nil || n.RealStates == 0 {
		return nil
	}
	b.Photons, b.Input = 0, nil // whatever the bench is designed for
	maps := ancillaPortrait(b)
	draws := min(mostDraws, work/len(b.Netlist.Components)/(2*surveyColumns))
	if draws < fewestDraws {
		return maps
	}
	const dearestSigns = 6 // beyond this, so few draws give no picture
	b.Signed = b.SignCost(dearestSigns) <= dearestSigns
	gate, err := b.Quadrature()
	model, modelErr := sim.NewModel(b)
	if err != nil || modelErr != nil {
		return maps
	}
	_, modes := NonlinearPart(gate)
	outputs := model.Tally(sim.Faults{}, sim.Sampling{Shots: pilotShots, Seed: seed, Keep: pilotShots}).Outputs
	if len(modes) == 0 || len(outputs) == 0 {
		return maps
	}
	grid := frame(gate, modes[0], outputs)
	portrait := func(of result.WignerSubject, grid sim.Grid, values []float64) {
		if len(values) > 0 && math.Abs(floats.Sum(values)) < math.MaxFloat64 {
			m := wignerMap(of, grid, values)
			m.Modes, m.Turn = len(gate.Axes), cmplx.Phase(gate.Axes[grid.Mode])
			maps = append(maps, m)
		}
	}
	if _, err := wignerGate(b, n); err == nil {
		means, _ := wignerOn(model, gate, grid, sim.Sampling{Shots: draws, Seed: seed})
		portrait(result.OfOutput, grid, sureValues(means))
	}
	portrait(result.OfIdealOutput, grid, idealWigner(gate, grid))
	return maps
}

// sureValues leaves out negativity that chance could explain at one of so many points.
func sureValues(means []sim.Mean) []float64 {
	const sure = 4 // standard errors
	values := make([]float64, len(means))
	for i := range means {
		if value := means[i].Value(); value > 0 || value < -sure*means[i].SE() {
			values[i] = value
		}
	}
	return values
}

func wignerMap(of result.WignerSubject, grid sim.Grid, values []float64) result.WignerMap {
	const steps = 1e4
	for i, value := range values {
		values[i] = math.Round(steps*value) / steps
	}
	return result.WignerMap{Of: of, Mode: grid.Mode + 1, Rows: len(grid.P), Values: values,
		X: [2]float64{grid.X[0], grid.X[len(grid.X)-1]}, P: [2]float64{grid.P[0], grid.P[len(grid.P)-1]}}
}

func ancillaPortrait(b sim.Setup) []result.WignerMap {
	const points, margin = 45, 2.5
	for i := range b.Netlist.Components {
		c := &b.Netlist.Components[i]
		if c.Density == nil {
			continue
		}
		s := sim.StateOf(c).Reduced(0)
		wigner, reach := s.Wigner(), margin+math.Sqrt(2*s.MeanPhotons())
		span := floats.Span(make([]float64, points), -reach, reach)
		var values []float64
		for _, x := range span {
			for _, p := range span {
				values = append(values, wigner.At(complex(x, p)))
			}
		}
		m := wignerMap(result.OfAncilla, sim.Grid{X: span, P: span}, values)
		m.ID, m.Modes = c.ID, c.Density.Modes
		return []result.WignerMap{m}
	}
	return nil
}

// idealWigner is that of one mode of the gate's output for vacuum input: Wigner's integral over the separation y,
// averaged over the other modes' positions. It is nil for a gate that is too strong or too large.
func idealWigner(gate *sim.QuadratureGate, grid sim.Grid) []float64 {
	const (
		reach, fewestSteps = 3.5, 24 // in y, beyond which the integrand is below 5e-6
		otherDraws, work   = 200, 3_000_000
	)
	modes := len(gate.Axes)
	rng, others := rand.New(rand.NewPCG(1, 1)), [][]float64{make([]float64, modes)}
	if modes > 1 {
		others = make([][]float64, otherDraws)
		for i := range others {
			for range modes {
				others[i] = append(others[i], rng.NormFloat64()/math.Sqrt2)
			}
		}
	}
	// The sum repeats in p every pi / step, which must exceed the distance from any point to any force.
	steepest, force := 0.0, make([]float64, modes)
	for _, q := range others {
		for _, q[grid.Mode] = range []float64{grid.X[0] - reach/2, 0, grid.X[len(grid.X)-1] + reach/2} {
			gate.V.Gradient(force, q)
			steepest = max(steepest, math.Abs(force[grid.Mode]))
		}
	}
	count := max(fewestSteps, math.Ceil(reach/math.Pi*(steepest+max(-grid.P[0], grid.P[len(grid.P)-1])+reach)))
	if !(count*float64(len(grid.X)*(len(others)*len(gate.V)+len(grid.P))) < work) {
		return nil
	}
	step, values := reach/count, make([]float64, len(grid.X)*len(grid.P))
	for column, x := range grid.X {
		for i := range int(count) {
			y := (float64(i) + 0.5) * step
			var mean complex128
			for _, q := range others {
				q[grid.Mode] = x + y
				ahead := gate.Phase(q)
				q[grid.Mode] = x - y
				mean += cmplx.Rect(1/float64(len(others)), ahead-gate.Phase(q))
			}
			size := 2 * step * math.Exp(-x*x-y*y) / (math.Pi * math.SqrtPi)
			for row, p := range grid.P {
				values[column*len(grid.P)+row] += real(mean * cmplx.Rect(size, -2*p*y))
			}
		}
	}
	return values
}
