package gauss

import (
	"encoding/binary"
	"math"
)

// Matcher chooses lenses as Stock.Match does, and remembers its answers: a large bench asks the same few questions again and again.
// It rounds each beam first, so an answer depends on neither the order of the questions nor a beam's last digits.
// All questions to one Matcher must have the same focal lengths and pitch. The zero value is ready to use.
type Matcher struct {
	known map[string][]Lens
	key   []byte
}

// modeStep is that of a rounded beam, in Rayleigh ranges. It costs at most 1.3e-5 of an overlap.
const modeStep = 0.01

func (m Mode) rounded() Mode {
	rayleigh := math.Exp(modeStep * math.Round(math.Log(m.RayleighMM)/modeStep))
	return Mode{modeStep*rayleigh*math.Round(m.PastWaistMM/(modeStep*rayleigh)) + 0, rayleigh}
}

// Match returns the lenses, which the caller must not change.
func (m *Matcher) Match(s Stock, start Mode, goal Goal, room []Span) []Lens {
	if len(room) == 0 || goal.Overlap(start.After(goal.AtMM)) >= goal.Enough {
		return nil
	}
	if goal.AnyFocus {
		if lenses := s.resize(start.rounded(), goal, room); lenses != nil {
			return lenses
		}
	}
	start, goal = start.rounded(), Goal{Mode: goal.Mode.After(-goal.AtMM).rounded(), Enough: goal.Enough}
	m.key = m.key[:0]
	m.note(s.Loss, goal.Enough, start.PastWaistMM, start.RayleighMM, goal.Mode.PastWaistMM, goal.Mode.RayleighMM)
	for _, span := range room {
		m.note(span.FromMM, span.ToMM)
	}
	lenses, known := m.known[string(m.key)]
	if !known {
		if m.known == nil {
			m.known = map[string][]Lens{}
		}
		lenses = s.Match(start, goal, room)
		m.known[string(m.key)] = lenses
	}
	return lenses
}

func (m *Matcher) note(figures ...float64) {
	for _, f := range figures {
		m.key = binary.LittleEndian.AppendUint64(m.key, math.Float64bits(f))
	}
}
