package procedure

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"math"
	"math/cmplx"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"benchgen/components"
	"benchgen/internal/ancilla/inline"
	"benchgen/internal/hardware/drive"
	"benchgen/internal/hardware/station"
	"benchgen/internal/input/units"
	"benchgen/internal/numeric/leastsq"
	"benchgen/internal/words"
)

// lossesKey names the job that has no entry.
const lossesKey = "losses"

// amplitudeError is what a probe's amplitude is taken to be known to. The losses rest on it.
const amplitudeError = 0.005

// passage is a probe's measured amplitude at a homodyne, for a unit one from its source.
type passage struct {
	sight
	amplitude complex128
	error     float64 // relative
}

// losses sends each probe to each homodyne. The phases check the signs of the whole bench, and the sizes give its losses and ratios.
func (s *Session) losses(effort int) (Outcome, string, error) {
	var passages []passage
	for _, p := range s.Bench.Probes {
		for sights := s.sights(p.Port); len(sights) > 0; {
			first := sights[0].route
			shares := func(v sight) bool { return v.tick == first.tick && maps.Equal(v.crossing, first.crossing) }
			group := slices.DeleteFunc(slices.Clone(sights), func(v sight) bool { return !shares(v) })
			sights = slices.DeleteFunc(sights, shares)
			found, err := s.send(p, group, effort)
			if err != nil {
				return "", "", err
			}
			passages = append(passages, found...)
		}
	}
	if passages == nil {
		return "", "", Leave("no probe reaches a wired homodyne by devices that are all calibrated")
	}
	if err := s.checkSigns(passages, effort); err != nil {
		return "", "", err
	}
	figures, worst, err := s.fitLosses(passages)
	if err != nil {
		return "", "", err
	}
	s.EnterFigures(figures)
	return Entered, fmt.Sprintf("%s explain %s within %.2g %%, if the probes' amplitudes are as stated",
		words.Counted(len(figures), "figure"), words.Counted(len(passages), "amplitude"), 100*worst), nil
}

// send reads homodynes that share their route, with the probe along x and then along p.
func (s *Session) send(p station.Probe, group []sight, effort int) ([]passage, error) {
	sweep := station.Sweep{Name: "Losses from " + s.Bench.Nodes[p.Node].ID, Setup: map[string]float64{},
		Vary: []string{p.Phase}, Points: [][]float64{{0}, {math.Pi / 2}}, Samples: 4 * effort * meanSamples}
	alpha := math.Inf(1)
	for _, v := range group {
		setup, err := s.setup(v.route, v.elements, anywhere)
		if err != nil {
			return nil, err
		}
		maps.Copy(sweep.Setup, setup)
		sweep.Read, alpha = append(sweep.Read, v.meter.Key), min(alpha, s.alpha(p, v.detector))
	}
	sweep.Setup[p.Alpha] = alpha
	rows, err := s.Take(sweep)
	if err != nil {
		return nil, err
	}
	var passages []passage
	for i, v := range group {
		outcome := func(row int) float64 { return (rows[row][i] - v.detector.Zero) / v.detector.Slope() }
		mean := complex(outcome(1), outcome(0))
		noise := math.Hypot(math.Sqrt(0.5/float64(sweep.Samples)), v.detector.ZeroError/v.detector.Gain) / cmplx.Abs(mean)
		passages = append(passages, passage{v, mean / complex(math.Sqrt2*alpha, 0), floats.Norm([]float64{noise, v.detector.GainError / v.detector.Gain, amplitudeError}, 2)})
	}
	return passages, nil
}

// checkSigns holds the phases to the design's. If they stay wrong, so may be every angle that was measured through them.
func (s *Session) checkSigns(passages []passage, effort int) error {
	const tolerated, dimmest = 0.2, 0.3 // rad; of the amplitude
	for _, p := range passages {
		ratio := p.amplitude / s.transfer(p.route, p.elements)
		way := fmt.Sprintf("the probe of %s reaches %s", s.Bench.Nodes[p.from.Node].ID, p.detector.Device)
		if cmplx.Abs(ratio) < dimmest {
			return fmt.Errorf("%s with %.2g of the amplitude that it should have: check the probe and the alignment", way, cmplx.Abs(ratio))
		}
		if math.Abs(cmplx.Phase(ratio)) <= tolerated {
			continue
		}
		var ids []string
		for _, node := range slices.Sorted(maps.Keys(p.crossing)) {
			ids = append(ids, s.Bench.Nodes[node].ID)
		}
		if ids != nil {
			way += " through " + strings.Join(ids, ", ")
		}
		wrong := fmt.Errorf("%s %.2g rad out of phase: set the locks on its way as calibration/checklist.md says", way, cmplx.Phase(ratio))
		for node := range s.Bench.Nodes {
			if key := s.angleKey(node); key != "" && effort == LastEffort {
				if err := s.withdraw(key, "withdrawn, as the bench's phases contradict the design"); err != nil {
					return stop{err}
				}
			}
		}
		return wrong
	}
	return nil
}

// unknown is a figure that the probes may show.
type unknown struct {
	node int
	name string
}

// unknowns lists the ratios, and then the efficiencies from the lowest up: a loss that could be any of several devices' is
// put down to the one that loses most by design. An output's homodyne, which is no part of the bench, comes last.
func (s *Session) unknowns(elements []station.Element) []unknown {
	const closed = 1e-3
	var ratios, efficiencies, outputs []unknown
	own := s.Calibration.Figures
	for i, node := range s.Bench.Nodes {
		if ratio := math.Pow(math.Sin(elements[i].Angle), 2); node.Kind.Is(components.FixedRatio) && min(ratio, 1-ratio) > closed && !typedIn(own, node.ID, drive.Ratio) {
			ratios = append(ratios, unknown{i, drive.Ratio})
		}
		switch {
		case len(node.Entering) == 0, inline.Owner(node.Component) != "", typedIn(own, node.ID, drive.Efficiency), typedIn(own, node.ID, drive.Visibility):
		case node.Kind.Is(components.Delivers):
			outputs = append(outputs, unknown{i, drive.Efficiency})
		default:
			efficiencies = append(efficiencies, unknown{i, drive.Efficiency})
		}
	}
	slices.SortStableFunc(efficiencies, func(p, q unknown) int { return cmp.Compare(elements[p.node].Efficiency, elements[q.node].Efficiency) })
	return slices.Concat(ratios, efficiencies, outputs)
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
		problem.Target, problem.Weights = append(problem.Target, math.Log(cmplx.Abs(seen.amplitude))), append(problem.Weights, 1/seen.error)
	}
	return problem
}

// toldApart keeps each unknown that changes the amplitudes in a way that those before it cannot.
func (s *Session) toldApart(passages []passage, elements []station.Element, unknowns []unknown) (kept []unknown) {
	const leastNew = 0.1 // of an amplitude's log, for a unit of the parameter; leaks give less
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
		if size := floats.Norm(effect, 2); size > leastNew {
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
			if !(miss <= max(tolerated, errorsAllowed*seen.error)) {
				return nil, 0, fmt.Errorf("no losses and ratios explain the amplitude from %s at %s, by %.2g %%: check the probes' amplitudes",
					s.Bench.Nodes[seen.from.Node].ID, seen.detector.Device, 100*miss)
			}
			worst = max(worst, miss)
		}
		figures, err = s.figuresOf(fitted, unknowns, problem.Jacobian(p, values))
		return figures, worst, err
	}
	return nil, 0, errors.New("more light arrives than any losses allow: check the probes' amplitudes")
}

func (s *Session) figuresOf(fitted []station.Element, unknowns []unknown, slopes mat.Matrix) (figures []drive.Figure, err error) {
	const digits = 5
	var normal, covariance mat.Dense
	normal.Mul(slopes.T(), slopes)
	if covariance.Inverse(&normal) != nil {
		return nil, errors.New("the probes do not fix the losses")
	}
	for k, u := range unknowns {
		node, e, spread := s.Bench.Nodes[u.node], fitted[u.node], math.Sqrt(covariance.At(k, k))
		f := drive.Figure{Device: node.ID, Name: u.name, Value: e.Efficiency, Error: spread * e.Efficiency,
			Note: "from probes of known amplitude; it holds every loss that they cannot tell from this one"}
		if u.name == drive.Ratio {
			f.Value, f.Error, f.Note = math.Pow(math.Sin(e.Angle), 2), spread*math.Abs(math.Sin(2*e.Angle)), "from probes"
		}
		f.Value, f.Error = units.Significant(f.Value, digits), units.Significant(min(f.Error, f.Value/2), 2)
		if node.Kind.Is(components.Delivers) {
			s.Note("The homodyne of %s seems to have an efficiency of %.3g: state it for its meter in station.yaml.", node.ID, f.Value/node.Efficiency)
			s.Hello.Meters[station.Key(node.ID, drive.Reading)] = station.Wired{Limit: s.Hello.Meters[station.Key(node.ID, drive.Reading)].Limit, Efficiency: f.Value / node.Efficiency}
			continue
		}
		figures = append(figures, f)
	}
	return figures, nil
}
