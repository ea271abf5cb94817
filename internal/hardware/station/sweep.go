package station

import (
	"fmt"
	"slices"
)

// Version is that of the lines between the procedure and a station.
const Version = 1

// Keep says what is wanted of a meter's samples.
type Keep string

// The choices. Samples goes with one point and one meter, whose row then has them all.
const (
	Mean     Keep = "mean"
	Variance Keep = "variance"
	Samples  Keep = "samples"
)

// Sweep is a series of readings. Its answer has a row for each point, with a value for each meter.
type Sweep struct {
	Name string `json:"name"`
	// Setup holds the controls that are not at rest.
	Setup map[string]float64 `json:"-"`
	// Each point has a value for each control that varies. Without any, the meters are read once.
	Vary   []string    `json:"vary"`
	Points [][]float64 `json:"points"`
	Read   []string    `json:"read"`
	// Samples is how many each reading takes at the least; 0 stands for 1. No Keep stands for Mean.
	Samples int  `json:"samples"`
	Keep    Keep `json:"keep"`
}

// Step sets one control.
type Step struct {
	Key   string  `json:"key"`
	Value float64 `json:"value"`
}

// Order is a sweep as a station gets it: the steps lead safely from any state to its first point.
type Order struct {
	Sweep
	Steps []Step `json:"steps"`
}

// Needs is what a station must provide.
type Needs struct {
	Version  int       `json:"version"`
	Design   string    `json:"design"`
	Controls []Control `json:"controls"`
	Meters   []Meter   `json:"meters"`
}

// Needs lists the bench's controls and meters.
func (b *Bench) Needs() *Needs { return &Needs{Version, b.Nominal.Design, b.Controls, b.Meters} }

// Hello answers the needs.
type Hello struct {
	Version   int    `json:"version"`
	Design    string `json:"design"`
	Simulated bool   `json:"simulated"`
	// Wiring changes whenever the same order could set or read something else.
	Wiring string `json:"wiring"`
	// Limits are those of the controls that the station has narrowed.
	Limits map[string][2]float64 `json:"limits"`
	// Meters lists those that are wired.
	Meters map[string]Wired `json:"meters"`
}

// Wired is what the lab has stated of a meter. Zero is not stated.
type Wired struct {
	Limit      float64 `json:"limit"`      // the most that it reads without clipping, either way
	Efficiency float64 `json:"efficiency"` // of an output's homodyne
}

// Line is what the procedure writes. It has one of these. The needs come first, and only they and an order are answered.
type Line struct {
	Needs    *Needs    `json:"needs,omitempty"`
	Order    *Order    `json:"sweep,omitempty"`
	Progress *Progress `json:"progress,omitempty"`
	Note     string    `json:"note,omitempty"`
}

// Progress says what has become of one of a run's jobs.
type Progress struct {
	Done int    `json:"done"`
	Of   int    `json:"of"`
	Key  string `json:"key"`
	Text string `json:"text"`
}

// Reply answers an order with its readings, or says why there are none.
type Reply struct {
	Readings [][]float64 `json:"readings"`
	Error    string      `json:"error,omitempty"`
}

// Order completes a sweep, and refuses one that would light an open counter.
func (b *Bench) Order(s Sweep) (*Order, error) {
	if s.Vary == nil {
		s.Vary, s.Points = []string{}, [][]float64{{}}
	}
	if s.Keep == "" {
		s.Keep = Mean
	}
	s.Samples = max(1, s.Samples)
	order := &Order{Sweep: s}
	open, lit, named := "", "", 0
	for _, c := range b.Controls {
		value, given := s.Setup[c.Key]
		column := slices.Index(s.Vary, c.Key)
		switch {
		case column >= 0:
			value = s.Points[0][column]
			named++
		case !given && c.Sticky:
			continue
		case !given:
			value = c.Rest
		}
		if given {
			named++
		}
		if used := value != 0 || column >= 0; used && c.Role == Guards {
			open = c.Key
		} else if used && c.Blinding {
			lit = c.Key
		}
		order.Steps = append(order.Steps, Step{c.Key, value})
	}
	switch {
	case named != len(s.Setup)+len(s.Vary):
		return nil, fmt.Errorf("the sweep %s names a control that the bench lacks", s.Name)
	case open != "" && lit != "":
		return nil, fmt.Errorf("the sweep %s would have %s on while %s is open", s.Name, lit, open)
	}
	slices.SortStableFunc(order.Steps, func(p, q Step) int { return b.turn(p) - b.turn(q) })
	return order, nil
}

// turn orders the steps: counters are shut and beams blocked before anything moves, and the reverse afterwards.
func (b *Bench) turn(s Step) int {
	distance := map[Role]int{Lights: 1, Guards: 2}[b.Control(s.Key).Role]
	if s.Value == 0 {
		return -distance
	}
	return distance
}
