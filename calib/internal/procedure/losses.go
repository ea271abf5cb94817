package procedure

import (
	"fmt"
	"maps"
	"math"
	"math/cmplx"
	"slices"
	"strings"

	"benchgen/internal/hardware/station"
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
	noise     float64 // its relative error, from the readings and the leaks
}

// sharedError is the relative covariance of two amplitudes, from a probe or a detector that they have in common.
func (p passage) sharedError(q passage) (covariance float64) {
	if p.from == q.from {
		covariance += amplitudeError * amplitudeError
	}
	if p.detector == q.detector {
		gain := p.detector.GainError / p.detector.Gain
		covariance += gain * gain
	}
	return covariance
}

// losses sends each probe to each homodyne. The phases check the signs of the whole bench, and the sizes give its losses and ratios.
func (s *Session) losses(effort int) (Outcome, string, error) {
	var passages []passage
	for _, p := range s.Bench.Probes {
		for sights := s.everySight(p.Port); len(sights) > 0; {
			first := sights[0].route
			shares := func(v sight) bool { return v.setAlike(first) }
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
	moved, shows := s.lossChange(passages)
	if s.Quick && !shows {
		return Steady, moved, nil
	}
	figures, worst, err := s.fitLosses(passages)
	if err != nil {
		return "", "", err
	}
	s.EnterFigures(figures)
	s.doubtOutputs(passages)
	if s.Quick {
		return Moved, moved + "; renewed", nil
	}
	return Entered, fmt.Sprintf("%s explain %s within %.2g %%, if the probes' amplitudes are as stated",
		words.Counted(len(figures), "figure"), words.Counted(len(passages), "amplitude"), 100*worst), nil
}

// doubtOutputs says what rests on an efficiency that no probe can tell from the loss before it.
func (s *Session) doubtOutputs(passages []passage) {
	var meters []string
	for _, p := range passages {
		if p.detector.OfOutput() && s.Hello.Meters[p.meter.Key].Efficiency == 0 && !slices.Contains(meters, p.meter.Key) {
			meters = append(meters, p.meter.Key)
		}
	}
	if meters != nil {
		s.Note("The station states no efficiency for %s, so the design's is taken. Any more loss there counts as the bench's: "+
			"the noise as built then comes out too high, and the displacements' gains too low, by more than their errors show.", strings.Join(meters, ", "))
	}
}

// lossChange words the amplitude that the calibration's losses explain least.
func (s *Session) lossChange(passages []passage) (text string, shows bool) {
	const least = 0.3 // per cent
	worst := -1.0
	for _, p := range passages {
		// The earlier measurement had the same errors.
		c := change{100 * (cmplx.Abs(p.amplitude/p.transfer) - 1), 100 * math.Sqrt2 * math.Hypot(p.noise, p.detector.GainError/p.detector.Gain/2)}
		if excess := math.Abs(c.value) / max(least, significant*c.error); excess > worst {
			worst, shows = excess, c.shows(least)
			text = fmt.Sprintf("amplitude from %s at %s by %s", s.Bench.Nodes[p.from.Node].ID, p.detector.Device, c.text("%"))
		}
	}
	return text, shows
}

// everySight adds to the brightest ways those round each loop, which light takes only if it is sent there.
func (s *Session) everySight(from station.Port) []sight {
	sights := s.sights(from, anywhere, mostDoubtOfSize)
	for i, node := range s.Bench.Nodes {
		if node.Bins == 0 {
			continue
		}
		for _, v := range s.sights(from, i, mostDoubtOfSize) {
			if !slices.ContainsFunc(sights, func(seen sight) bool { return seen.meter == v.meter && seen.setAlike(v.route) }) {
				sights = append(sights, v)
			}
		}
	}
	return sights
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
		passages = append(passages, passage{v, mean / complex(math.Sqrt2*alpha, 0), math.Hypot(noise, v.doubt*v.doubt/2)})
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
		if math.Abs(cmplx.Phase(ratio)) <= tolerated+3*p.doubt {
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
