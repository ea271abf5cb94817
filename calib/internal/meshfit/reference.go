package meshfit

import (
	"cmp"
	"errors"
	"math"
	"math/cmplx"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
)

// referencedRate is the true phase that a shifter on a beam adds for each radian of its setting.
func (s *survey) referencedRate(b, device int) (float64, error) {
	const points, width, leastRate = 5, 4.8, 0.5
	r := s.through(b)
	settings, values := s.steer(r), s.Devices[device].window(0, width, points)
	phases := make([]float64, points)
	for i, value := range values {
		settings[device] = value
		field, err := s.lab.Field("Referenced phase", r.input, r.output, settings)
		if err != nil {
			return 0, err
		}
		phases[i] = cmplx.Phase(field)
		if i > 0 {
			phases[i] = phases[i-1] + math.Remainder(phases[i]-phases[i-1], 2*math.Pi)
		}
	}
	_, rate := stat.LinearRegression(values, phases, nil, false)
	if !(math.Abs(rate) > leastRate) {
		return 0, errors.New("a phase shifter does not turn its light against the reference beam")
	}
	return rate, nil
}

// findTerminals measures the phases of the inputs and outputs, and returns the rms by which the others miss the model, in radians.
// Where no shifter within the mesh has told it from its complex conjugate, the first round tries both.
func (s *survey) findTerminals(settings []float64, first bool) (float64, error) {
	fields := map[[2]int]complex128{}
	measure := func(input, output int) (field complex128, err error) {
		field, taken := fields[[2]int{input, output}]
		if !taken {
			field, err = s.lab.Field("Outer phase", input, output, settings)
			fields[[2]int{input, output}] = field
		}
		return field, err
	}
	mirrored := s.clone()
	misfit, err := s.matchTerminals(settings, measure)
	if err != nil || !first || !s.realWithin {
		return misfit, err
	}
	for _, values := range [][]float64{mirrored.Bar, mirrored.Cross, mirrored.Phase} {
		floats.Scale(-1, values)
	}
	other, err := mirrored.matchTerminals(settings, measure)
	if other < misfit {
		copy(s.all, mirrored.all)
	}
	return min(misfit, other), err
}

// matchTerminals takes the brightest elements of the matrix that join all inputs and outputs, and some more as a check.
func (m *Model) matchTerminals(settings []float64, measure func(input, output int) (complex128, error)) (float64, error) {
	const faintest = 1e-3 // of the brightest
	type element struct {
		input, output int
		value         complex128
	}
	var elements []element
	for input, row := range m.newState().set(m, m.anglesAt(settings)).matrix() {
		for output, value := range row {
			elements = append(elements, element{input, output, value})
		}
	}
	slices.SortStableFunc(elements, func(a, b element) int { return cmp.Compare(power(b.value), power(a.value)) })
	// An element's phase is that of its output less that of its input, and the outputs come after the inputs.
	inputs := len(m.Inputs)
	phases, joined := make([]float64, inputs+len(m.Outputs)), newFamilies(inputs+len(m.Outputs))
	checks, squares := 0, 0.0
	for _, e := range elements {
		closes := joined.head[e.input] == joined.head[inputs+e.output]
		if power(e.value) <= faintest*power(elements[0].value) || closes && checks == inputs {
			continue
		}
		field, err := measure(e.input, e.output)
		if err != nil {
			return 0, err
		}
		miss := math.Remainder(cmplx.Phase(field*cmplx.Conj(e.value))-phases[inputs+e.output]+phases[e.input], 2*math.Pi)
		if closes {
			checks, squares = checks+1, squares+miss*miss
			continue
		}
		for k, head := range joined.head {
			if head == joined.head[inputs+e.output] {
				phases[k] += miss
			}
		}
		joined.join(e.input, inputs+e.output, 1)
	}
	for input, b := range m.entering {
		m.Phase[b] -= phases[input]
	}
	for output, b := range m.leaving {
		m.Phase[b] += phases[inputs+output]
	}
	m.regauge()
	return math.Sqrt(squares / float64(max(1, checks))), nil
}

// regauge moves the beams' phases into the offsets of the phase shifters, and changes no element of the matrix.
// A splitter hands on a phase that both of its inputs have, so each beam without a shifter can be cleared by one at its far end.
func (m *Model) regauge() {
	handed, known := make([]float64, len(m.splitters)), make([]bool, len(m.splitters))
	at := func(k int) float64 {
		if k == none {
			return 0
		}
		return handed[k]
	}
	for changed := true; changed; {
		changed = false
		for i := range m.beams {
			b := &m.beams[i]
			fromKnown, toKnown := b.from == none || known[b.from], b.to == none || known[b.to]
			if b.shifters != nil || !b.lit || !b.seen || fromKnown == toKnown {
				continue
			}
			changed = true
			if fromKnown {
				handed[b.to], known[b.to] = at(b.from)+m.Phase[i], true
			} else {
				handed[b.from], known[b.from] = at(b.to)-m.Phase[i], true
			}
		}
	}
	for i := range m.beams {
		b := &m.beams[i]
		m.Phase[i] = math.Remainder(m.Phase[i]+at(b.from)-at(b.to), 2*math.Pi)
		if b.shifters != nil {
			m.Offset[b.shifters[0]] += m.Phase[i]
		}
		if b.shifters != nil || !b.lit || !b.seen {
			m.Phase[i] = 0
		}
	}
}
