package meshfit

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
)

// Result is a calibrated mesh.
type Result struct {
	*Model
	Settings []float64
	// Known is set for the devices that were measured. Without a reference beam, those that only turn an input or an output are not.
	Known []bool
	// Misfit is how far the amplitudes at those settings, which no fit has seen, lie from the model's: in rms, over their own rms.
	Misfit float64
	// Unsure counts the phase shifters that turn against their stated polarity, where no reference beam confirms it.
	Unsure int
}

const (
	// mostMisfit is several times what good meters leave, and below what one wrong direction or fringe does.
	mostMisfit = 0.03
	// mostPhaseMisfit, in radians, is the same for the phases against a reference beam.
	mostPhaseMisfit   = 0.15
	roughSteps, steps = 300, 1500
)

func (m *Model) newSurvey(lab Lab, seed uint64) *survey {
	return &survey{Model: m, lab: lab, random: rand.New(rand.NewPCG(seed, 0)), internal: make([]bool, len(m.Devices))}
}

// Calibrate measures a mesh of which only the splitters' zeros are known, to within an eighth of a turn.
func (m *Mesh) Calibrate(lab Lab, seed uint64) (*Result, error) {
	s := m.NewModel().newSurvey(lab, seed)
	if err := s.findSplitters(); err != nil {
		return nil, err
	}
	unsure, err := s.findShifters()
	if err != nil {
		return nil, err
	}
	start, known := s.clone(), s.known()
	s.realWithin = !slices.Contains(s.internal, true)
	// Weak mixing comes first: its light has few ways to interfere, so the errors of the start do not add up.
	weak := 1 / math.Sqrt(float64(len(m.Inputs)+len(m.Outputs)))
	for _, stage := range []struct {
		around func(Device) float64
		spread float64
		count  int
	}{
		{func(Device) float64 { return 0 }, 2 * weak, 4},
		{func(Device) float64 { return 0 }, math.Pi / 2, 4},
		{func(d Device) float64 { return d.Design }, 0.4, 4},
		{func(Device) float64 { return 0 }, 2.4, 4},
	} {
		for range stage.count {
			if err := s.record("Mixture", s.scattered(stage.around, stage.spread)); err != nil {
				return nil, err
			}
		}
		if err := s.fitRecords(start, atFirst, roughSteps); err != nil {
			return nil, err
		}
	}
	if m.Uncorrectable() > 0 {
		s.tryLeaks(start)
	}
	r, err := s.finish(start, atFirst, known)
	if err == nil {
		r.Unsure = unsure
	}
	return r, err
}

// Renew measures what has drifted since a model was found. It leaves that model as it is.
func (m *Model) Renew(lab Lab, seed uint64, known []bool) (*Result, error) {
	const records = 3
	s := m.clone().newSurvey(lab, seed)
	for range records {
		if err := s.record("Mixture", s.scattered(func(d Device) float64 { return d.Design }, 0.4)); err != nil {
			return nil, err
		}
	}
	if err := s.fitRecords(m, later, roughSteps); err != nil {
		return nil, err
	}
	return s.finish(m, later, known)
}

func (s *survey) known() []bool {
	known := slices.Clone(s.internal)
	for k, d := range s.Devices {
		known[k] = known[k] || d.Splits || s.lab.Referenced()
	}
	return known
}

// scattered has each splitter within a spread of an angle, and each phase anywhere.
func (s *survey) scattered(around func(Device) float64, spread float64) []float64 {
	settings := make([]float64, len(s.Devices))
	for k, d := range s.Devices {
		draw := 2*s.random.Float64() - 1
		if d.Splits {
			settings[k] = s.settingFor(k, around(d)+spread*draw, math.Pi)
		} else {
			settings[k] = d.clamp(1.1 * math.Pi * draw)
		}
	}
	return settings
}

func (s *survey) fitRecords(start *Model, d doubts, steps int) error {
	if read, _ := s.brightness(s.records); !(read > 0) {
		return errors.New("no light reaches the outputs' meters")
	}
	s.fit(start, d, steps)
	return nil
}

// tryLeaks fits again with other signs of some leaks, for as long as that helps. Where no shifter turns a leak's phase,
// the powers follow only its square and its products with others, and so have a minimum for many choices of the signs.
func (s *survey) tryLeaks(start *Model) {
	const patience, mostTries, changed, usualLeak, clearly = 12, 60, 4, 0.07, 0.98
	best, least := s.clone(), s.misfit(s.records)
	for try, idle := 0, 0; try < mostTries && idle < patience; try++ {
		for range changed + len(s.splitters)*(try%2) {
			k := s.splitters[s.random.IntN(len(s.splitters))].device
			s.Bar[k], s.Cross[k] = usualLeak*s.random.NormFloat64(), usualLeak*s.random.NormFloat64()
		}
		s.fit(start, atFirst, roughSteps)
		idle++
		if misfit := s.misfit(s.records); misfit < clearly*least {
			best, least, idle = s.clone(), misfit, 0
		}
		copy(s.all, best.all)
	}
}

// finish fits once more with the powers at the corrected settings, and then checks the final ones against new readings.
func (s *survey) finish(start *Model, d doubts, known []bool) (*Result, error) {
	free := !s.lab.Referenced()
	if err := s.record("Corrected", s.correct(known, true)); err != nil {
		return nil, err
	}
	s.fit(start, d, steps)
	s.wrap()
	settings := s.correct(known, free)
	// The first round moves the outer shifters far, so the second takes up the errors of their scales.
	for round := 0; round < 2 && !free; round++ {
		misfit, err := s.findTerminals(settings, round == 0)
		if err != nil {
			return nil, err
		}
		if !(misfit < mostPhaseMisfit) {
			return nil, fmt.Errorf("the phases against the reference beam miss the fitted mesh by %.2g rad", misfit)
		}
		s.wrap()
		settings = s.correct(known, free)
	}
	fitted := s.misfit(s.records)
	if err := s.record("Check", settings); err != nil {
		return nil, err
	}
	r := &Result{Model: s.Model, Settings: settings, Known: known, Misfit: s.misfit(s.records[len(s.records)-1:])}
	if worst := max(fitted, r.Misfit); !(worst < mostMisfit) {
		return nil, fmt.Errorf("no mesh fits the powers: their amplitudes miss the best by %.2g %%", 100*worst)
	}
	return r, nil
}
