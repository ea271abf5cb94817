package meshfit

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/optimize"
)

// record is the powers at one set of settings, for each input in turn.
type record struct {
	settings []float64
	outputs  [][]int
	powers   [][]float64
}

// record reads the outputs that should be brightest: all of them in a full mesh, and in a sparse one as many as its devices warrant.
func (s *survey) record(name string, settings []float64) error {
	const readingsPerDevice = 2
	most := max(2, (readingsPerDevice*len(s.Devices)+len(s.Inputs)-1)/len(s.Inputs))
	r := record{settings: settings}
	for input, row := range s.newState().set(s.Model, s.anglesAt(settings)).matrix() {
		outputs := make([]int, len(row))
		for i := range outputs {
			outputs[i] = i
		}
		slices.SortStableFunc(outputs, func(a, b int) int { return cmp.Compare(power(row[b]), power(row[a])) })
		outputs = outputs[:min(most, len(outputs))]
		slices.Sort(outputs)
		rows, err := s.lab.Powers(Sweep{Name: name, Input: input, Outputs: outputs, Settings: settings})
		if err != nil {
			return err
		}
		r.outputs, r.powers = append(r.outputs, outputs), append(r.powers, rows[0])
	}
	s.records = append(s.records, r)
	return nil
}

// brightness is the mean reading of some records, and the mean power that the model gives them.
func (m *Model) brightness(records []record) (read, modelled float64) {
	count, at := 0.0, m.newState()
	for _, r := range records {
		at.set(m, m.anglesAt(r.settings))
		for input, outputs := range r.outputs {
			at.send(input)
			for i, output := range outputs {
				read, modelled, count = read+r.powers[input][i], modelled+power(at.light[m.leaving[output]]), count+1
			}
		}
	}
	return read / count, modelled / count
}

// misfits compares a model with records. Each residual is about the error of an amplitude, over the rms amplitude.
type misfits struct {
	records []record
	// unit is the reading for a power of 1 in the model, and mean the mean reading.
	unit, mean float64
	at         *state
	byAngle    []float64
}

func (m *Model) newMisfits(records []record) *misfits {
	read, modelled := m.brightness(records)
	return &misfits{records, read / modelled, read, m.newState(), make([]float64, len(m.Devices))}
}

// cost adds its slopes to a gradient. Beyond a knee it grows only in proportion, so that a spoilt reading does little harm.
func (f *misfits) cost(m, gradient *Model) (cost, rms float64) {
	const knee, floor = 0.03, 0.1
	count := 0.0
	for _, r := range f.records {
		at := f.at.set(m, m.anglesAt(r.settings))
		for input, outputs := range r.outputs {
			at.send(input)
			for i, output := range outputs {
				b, reading := m.leaving[output], r.powers[input][i]
				weight := 1 / (2 * math.Sqrt(f.mean*(max(0, reading)+floor*f.mean)))
				residual := weight * (f.unit*power(at.light[b]) - reading)
				softened := math.Sqrt(1 + residual*residual/(knee*knee))
				cost, rms, count = cost+knee*knee*(softened-1), rms+residual*residual, count+1
				pull := 2 * residual / softened * weight * f.unit
				at.pull[b] = complex(pull*real(at.light[b]), -pull*imag(at.light[b]))
			}
			at.pullBack()
		}
		at.slopes(f.byAngle, gradient)
		for k, slope := range f.byAngle {
			gradient.Offset[k] += slope
			gradient.Scale[k] += slope * r.settings[k]
		}
	}
	return cost, math.Sqrt(rms / count)
}

// misfit is the rms residual of some records.
func (m *Model) misfit(records []record) float64 {
	_, rms := m.newMisfits(records).cost(m, m.view(make([]float64, len(m.all))))
	return rms
}

// doubts are how far each kind of value may lie from that of a start. They settle what the readings leave open.
type doubts struct{ offset, scale, leak, gain, phase float64 }

var (
	atFirst = doubts{offset: 1, scale: 0.1, leak: 0.1, gain: 0.03, phase: 0.03}
	// Only the offsets drift.
	later = doubts{offset: 0.1, scale: 1e-3, leak: 1e-3, gain: 1e-3, phase: 1e-3}
)

// fit adjusts the model to all records.
func (s *survey) fit(start *Model, d doubts, steps int) {
	const noise, terminalGain = 0.004, 0.3 // the probes and the meters need not be alike
	spread := s.view(make([]float64, len(s.all)))
	for k := range s.Devices {
		spread.Offset[k], spread.Scale[k], spread.Bar[k], spread.Cross[k] = d.offset, d.scale, d.leak, d.leak
	}
	for i := range s.beams {
		b := &s.beams[i]
		spread.Gain[i], spread.Phase[i] = d.gain, d.phase
		if b.input != none || b.output != none {
			spread.Gain[i] = terminalGain
		}
	}
	f := s.newMisfits(s.records)
	minimise(s.all, steps, func(values, slopes []float64) float64 {
		clear(slopes)
		gradient := s.view(slopes)
		cost, _ := f.cost(s.view(values), gradient)
		for i, value := range values {
			weight := noise * noise / (spread.all[i] * spread.all[i])
			cost += weight * (value - start.all[i]) * (value - start.all[i]) / 2
			slopes[i] += weight * (value - start.all[i])
		}
		return cost
	})
	for i := range s.beams {
		if shifters := s.beams[i].shifters; shifters != nil {
			s.Offset[shifters[0]], s.Phase[i] = s.Offset[shifters[0]]+s.Phase[i], 0
		}
	}
}

// minimise changes the values in place. The function writes the slopes too.
func minimise(values []float64, steps int, cost func(values, slopes []float64) float64) {
	const remembered, patience, progress = 12, 20, 1e-4
	var at []float64
	slopes, found := make([]float64, len(values)), 0.0
	evaluate := func(x []float64) float64 {
		if !floats.Same(at, x) {
			at, found = append(at[:0], x...), cost(x, slopes)
		}
		return found
	}
	problem := optimize.Problem{Func: evaluate, Grad: func(gradient, x []float64) {
		evaluate(x)
		copy(gradient, slopes)
	}}
	settings := &optimize.Settings{MajorIterations: steps, Converger: &optimize.FunctionConverge{Relative: progress, Iterations: patience}}
	// A search that ends in rounding errors still has its best point.
	best, _ := optimize.Minimize(problem, values, settings, &optimize.LBFGS{Store: remembered})
	if best != nil && best.F < math.Inf(1) {
		copy(values, best.X)
	}
}
