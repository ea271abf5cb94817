package drive

import (
	"math"

	"benchgen/internal/input/units"
)

// Step is one row of a table: a setting and, if it is in range, its command.
type Step struct {
	Setting float64
	InRange bool
	Command
}

// Step converts a setting for a table, with ten digits, which is finer than any DAC.
func (e *Entry) Step(setting float64) Step {
	command, err := e.Command(setting)
	command.Drive = units.Significant(command.Drive, 10)
	return Step{units.Significant(setting, 10), err == nil, command}
}

// EachCurve runs through the settings of each device that can be driven, in 64 steps. A bench of many devices gets fewer, down to 4.
func (c *Calibration) EachCurve(visit func(e *Entry, steps []Step)) {
	const mostRows, mostSteps, fewestSteps = 30_000, 64, 4
	active, count := c.Active(), mostSteps
	for count > fewestSteps && count*len(active) > mostRows {
		count /= 2
	}
	for _, e := range active {
		if !e.Drivable() {
			continue
		}
		var steps []Step
		for _, setting := range e.settings(count + 1) {
			steps = append(steps, e.Step(setting))
		}
		visit(e, steps)
	}
}

// settings are evenly spaced over a whole turn of phase, or all that a
// displacement or pump reaches, and beyond that whatever the design needs.
func (e *Entry) settings(count int) []float64 {
	if !e.IsAngle() {
		low, high := e.Reach()
		return Spaced(low, high, count)
	}
	half := math.Pi / e.PhasePerSetting()
	low, high := -half, half
	if len(e.Needs) == 2 {
		low, high = min(low, e.Needs[0]), max(high, e.Needs[1])
	}
	return Spaced(low, high, count)
}

// needed samples the settings that the design asks for.
func (e *Entry) needed() []float64 {
	const count = 33
	switch {
	case len(e.Needs) == 2 && e.Needs[0] == e.Needs[1]:
		return e.Needs[:1]
	case len(e.Needs) == 2:
		return Spaced(e.Needs[0], e.Needs[1], count)
	case e.Drivable():
		return e.settings(count)
	}
	return nil
}

// Spaced lists so many values in even steps, from just low to just high.
func Spaced(low, high float64, count int) []float64 {
	values := make([]float64, count)
	for i := range values {
		share := float64(i) / float64(count-1)
		values[i] = low*(1-share) + high*share
	}
	return values
}

// Survey is how well a device serves the settings that the design needs.
type Survey struct {
	// Unreachable says why the first setting that is out of range is so; nil if all are in range.
	Unreachable error
	Leaks       bool
	// Extrapolated is set where a drive lies beyond the sweep by over a quarter of the sweep's span.
	Extrapolated bool
}

// Survey tries the needed settings.
func (e *Entry) Survey() Survey {
	var s Survey
	if !e.Drivable() || len(e.Needs) == 0 {
		return s
	}
	for _, setting := range e.needed() {
		command, err := e.Command(setting)
		if err != nil {
			if s.Unreachable == nil {
				s.Unreachable = err
			}
			continue
		}
		s.Leaks = s.Leaks || command.Leaks
		if e.Source != nil && len(e.Source.Swept) == 2 {
			low, high := e.Source.Swept[0], e.Source.Swept[1]
			s.Extrapolated = s.Extrapolated || max(low-command.Drive, command.Drive-high) > (high-low)/4
		}
	}
	return s
}
