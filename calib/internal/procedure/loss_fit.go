package procedure

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"math/cmplx"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"benchgen/components"
	"benchgen/internal/ancilla/inline"
	"benchgen/internal/hardware/drive"
	"benchgen/internal/hardware/station"
	"benchgen/internal/input/units"
	"benchgen/internal/numeric/leastsq"
)

// unknown is a figure that the probes may show.
type unknown struct {
	node int
	name string
}

// unknowns lists the likeliest to be off first, as what could be any of several devices' doing is put down to the first of them:
// the efficiencies from the lowest up, with the ratios before those that lose next to nothing. An output's homodyne, which is
// no part of the bench, comes last.
func (s *Session) unknowns(elements []station.Element) []unknown {
	const closed, lossy = 1e-3, 0.985
	var ratios, efficiencies, outputs []unknown
	own := s.Calibration.Figures
	for i, node := range s.Bench.Nodes {
		if ratio := math.Pow(math.Sin(elements[i].Angle), 2); node.Kind.Is(components.FixedRatio) && min(ratio, 1-ratio) > closed && !typedIn(own, node.ID, drive.Ratio) {
			ratios = append(ratios, unknown{i, drive.Ratio})
		}
		switch {
		case len(node.Entering) == 0, inline.Owner(node.Component) != "", typedIn(own, node.ID, drive.Efficiency), typedIn(own, node.ID, drive.Visibility):
		case node.Kind.Is(components.Delivers) && s.Hello.Meters[station.Key(node.ID, drive.Reading)].Efficiency > 0:
		case node.Kind.Is(components.Delivers):
			outputs = append(outputs, unknown{i, drive.Efficiency})
		default:
			efficiencies = append(efficiencies, unknown{i, drive.Efficiency})
		}
	}
	slices.SortStableFunc(efficiencies, func(p, q unknown) int { return cmp.Compare(elements[p.node].Efficiency, elements[q.node].Efficiency) })
	slight := slices.IndexFunc(efficiencies, func(u unknown) bool { return elements[u.node].Efficiency > lossy })
	if slight < 0 {
		slight = len(efficiencies)
	}
	return slices.Concat(efficiencies[:slight], ratios, efficiencies[slight:], outputs)
}

// changed returns the elements with a parameter for each unknown: the turn of a ratio's angle, or the log of an efficiency's factor.
func changed(elements []station.Element, unknowns []unknown, p []float64) []station.Element {
	elements = slices.Clone(elements)
	for k, u := range unknowns {
		if u.name == drive.Ratio {
			elements[u.node].Angle += p[k]
		} else {
			elements[u.node].Efficiency *= math.Exp(p[k])
		}
	}
	return elements
}

func (s *Session) lossProblem(passages []passage, elements []station.Element, unknowns []unknown) leastsq.Problem {
	problem := leastsq.Problem{Model: func(p, out []float64) {
		trial := changed(elements, unknowns, p)
		for i, seen := range passages {
			out[i] = math.Log(cmplx.Abs(s.transfer(seen.route, seen.set(trial))))
		}
	}}
	for _, seen := range passages {
		problem.Target, problem.Weights = append(problem.Target, math.Log(cmplx.Abs(seen.amplitude))), append(problem.Weights, 1/seen.noise)
	}
	return problem
}

// toldApart keeps each unknown that changes the amplitudes in a way that those before it cannot.
func (s *Session) toldApart(passages []passage, elements []station.Element, unknowns []unknown) (kept []unknown) {
	// With less new effect on the amplitudes' logs, the probes' errors would move a figure further than its part is likely to be off.
	leastNew := map[string]float64{drive.Efficiency: 0.15, drive.Ratio: 0.4}
	problem, p, values := s.lossProblem(passages, elements, unknowns), make([]float64, len(unknowns)), make([]float64, len(passages))
	problem.Weights = nil
	problem.Model(p, values)
	slopes := problem.Jacobian(p, values)
	var basis [][]float64
	for k, u := range unknowns {
		effect := mat.Col(nil, k, slopes)
		for _, earlier := range basis {
			floats.AddScaled(effect, -floats.Dot(effect, earlier), earlier)
		}
		if size := floats.Norm(effect, 2); size > leastNew[u.name] {
			floats.Scale(1/size, effect)
			basis, kept = append(basis, effect), append(kept, u)
		}
	}
	return kept
}

// fitLosses returns the figures, and the worst share by which they miss an amplitude.
func (s *Session) fitLosses(passages []passage) (figures []drive.Figure, worst float64, err error) {
	const tolerated, errorsAllowed = 0.02, 4
	elements := s.modelWith(withFigures(s.Calibration.Figures, nil))
	for candidates := s.unknowns(elements); len(candidates) > 0; {
		unknowns := s.toldApart(passages, elements, candidates)
		if unknowns == nil {
			break
		}
		problem, p := s.lossProblem(passages, elements, unknowns), make([]float64, len(unknowns))
		values := leastsq.Fit(problem, p)
		fitted := changed(elements, unknowns, p)
		// No device gains light: one that would stays as designed, and others take its part.
		if i := slices.IndexFunc(unknowns, func(u unknown) bool { return u.name == drive.Efficiency && fitted[u.node].Efficiency > 1 }); i >= 0 {
			candidates = slices.DeleteFunc(candidates, func(u unknown) bool { return u == unknowns[i] })
			continue
		}
		for i, seen := range passages {
			miss := math.Abs(values[i] - problem.Target[i])
			if !(miss <= max(tolerated, errorsAllowed*seen.noise)) {
				return nil, 0, fmt.Errorf("no losses and ratios explain the amplitude from %s at %s, by %.2g %%: check the probes' amplitudes",
					s.Bench.Nodes[seen.from.Node].ID, seen.detector.Device, 100*miss)
			}
			worst = max(worst, miss)
		}
		covariance, err := covarianceOf(passages, problem.Jacobian(p, values))
		if err != nil {
			return nil, 0, err
		}
		return s.figuresOf(fitted, unknowns, covariance), worst, nil
	}
	return nil, 0, errors.New("more light arrives than any losses allow: check the probes' amplitudes")
}

// covarianceOf is that of the parameters, from the weighted slopes of the amplitudes.
func covarianceOf(passages []passage, slopes mat.Matrix) (*mat.Dense, error) {
	var normal, response, covariance mat.Dense
	normal.Mul(slopes.T(), slopes)
	if response.Solve(&normal, slopes.T()) != nil {
		return nil, errors.New("the probes do not fix the losses")
	}
	weighted := mat.NewDense(len(passages), len(passages), nil)
	for i, p := range passages {
		for k, q := range passages {
			weighted.Set(i, k, p.sharedError(q)/(p.noise*q.noise))
		}
		weighted.Set(i, i, weighted.At(i, i)+1)
	}
	covariance.Product(&response, weighted, response.T())
	return &covariance, nil
}

func (s *Session) figuresOf(fitted []station.Element, unknowns []unknown, covariance *mat.Dense) (figures []drive.Figure) {
	const digits = 5
	for k, u := range unknowns {
		node, e, spread := s.Bench.Nodes[u.node], fitted[u.node], math.Sqrt(covariance.At(k, k))
		f := drive.Figure{Device: node.ID, Name: u.name, Value: e.Efficiency, Error: spread * e.Efficiency,
			Note: "from probes of known amplitude; it holds every loss that they cannot tell from this one"}
		if u.name == drive.Ratio {
			f.Value, f.Error, f.Note = math.Pow(math.Sin(e.Angle), 2), spread*math.Abs(math.Sin(2*e.Angle)), "from probes"
		}
		f.Value, f.Error = units.Significant(f.Value, digits), units.Significant(min(f.Error, f.Value/2), 2)
		if node.Kind.Is(components.Delivers) {
			reading := *s.Entry(station.Key(node.ID, drive.Reading))
			reading.Efficiency = units.Significant(min(1, f.Value/node.Efficiency), digits)
			s.Enter(reading)
			s.Note("More light arrives at %s than its way can pass, so its homodyne is taken to have an efficiency of %.3g.", node.ID, reading.Efficiency)
			continue
		}
		figures = append(figures, f)
	}
	return figures
}
