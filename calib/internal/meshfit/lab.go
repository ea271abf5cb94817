package meshfit

import (
	"math/rand/v2"
	"slices"
)

// Sweep lights one input, and reads some outputs while one device takes its Values in turn. Without any, it reads them once.
type Sweep struct {
	Name     string
	Input    int
	Outputs  []int
	Settings []float64 // by device
	Device   int
	Values   []float64
}

// Lab takes readings.
type Lab interface {
	// Powers has a row for each value, less what the meters read in the dark.
	Powers(Sweep) ([][]float64, error)
	// Field is in proportion to the amplitude at one output, against a reference beam. Only a lab that is Referenced is asked for it.
	Field(name string, input, output int, settings []float64) (complex128, error)
	Referenced() bool
}

// survey is a calibration in the making.
type survey struct {
	*Model
	lab    Lab
	random *rand.Rand
	// resting are the settings of the devices that are off the route.
	resting []float64
	// internal is set for the phase shifters that change some power.
	internal []bool
	// realWithin is set once it is known that there are none.
	realWithin bool
	records    []record
}

// route is a way from an input to an output, or two that part and meet again. It lists its beams.
type route struct {
	input, output int
	beams         []int
}

// upstream extends a route back from a beam to an input, and downstream on to an output. Both cross in each splitter where they can:
// in a mesh that crosses throughout, light that has leaked from a route finds no short way back.
func (m *Mesh) upstream(r *route, b int) {
	for m.beams[b].from != none {
		in, port := m.splitters[m.beams[b].from].in, m.beams[b].fromPort
		b = in[1-port]
		if !m.beams[b].lit {
			b = in[port]
		}
		r.beams = append(r.beams, b)
	}
	r.input = m.beams[b].input
}

func (m *Mesh) downstream(r *route, b int) {
	for m.beams[b].to != none {
		out, port := m.splitters[m.beams[b].to].out, m.beams[b].toPort
		b = out[1-port]
		if !m.beams[b].seen {
			b = out[port]
		}
		r.beams = append(r.beams, b)
	}
	r.output = m.beams[b].output
}

// through is a route that takes in some beams, from the first to the last.
func (m *Mesh) through(beams ...int) *route {
	r := &route{beams: slices.Clone(beams)}
	m.upstream(r, beams[0])
	m.downstream(r, beams[len(beams)-1])
	return r
}

// either is the first of two beams that has a property, starting from a port.
func (m *Mesh) either(pair [2]int, port int, has func(*beam) bool) int {
	if has(&m.beams[pair[port]]) {
		return pair[port]
	}
	return pair[1-port]
}

func isLit(b *beam) bool  { return b.lit }
func isSeen(b *beam) bool { return b.seen }

// sweepOn reads a route's output while one device varies.
func (s *survey) sweepOn(name string, r *route, settings []float64, device int, values []float64) ([]float64, error) {
	rows, err := s.lab.Powers(Sweep{name, r.input, []int{r.output}, settings, device, values})
	powers := make([]float64, len(rows))
	for i, row := range rows {
		powers[i] = row[0]
	}
	return powers, err
}
