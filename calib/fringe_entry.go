package calib

import (
	"math"

	"benchgen/calib/internal/columns"
	"benchgen/calib/internal/fit"
	"benchgen/components"
	"benchgen/internal/diag"
	"benchgen/internal/hardware/drive"
	"benchgen/internal/input/table"
)

// The outputs of a splitter that is lit at its first input.
const (
	barPort   = "bar"
	crossPort = "cross"
)

// enterFringe writes a fringe into an entry that still holds its earlier values.
func (f *Fit) enterFringe(e *drive.Entry, fringe *fit.Fringe, scale float64, how setup) error {
	port := barPort
	if e.IsBias() { // its zero is a null, as at a splitter's cross port
		port = crossPort
	}
	if e.Kind.Is(components.MachZehnder) {
		var err error
		if port, err = f.port(how); err != nil {
			return err
		}
		if !isPower(fringe) {
			return diag.New("a splitter's signal must be a power, and this goes well below zero").Fix("take off the detector's offset, and undo any inversion")
		}
	}
	if e.Kind.Is(components.Rotates) && how.Bright == "" && !isPower(fringe) {
		f.warn("the signal is no power, and the phase is counted from its greatest reading: if that is the dark fringe, every phase is off by pi; give bright in %s", setupFile)
	}
	effortScale := drive.Effort(scale, drive.Law(f.Model), 0)
	f.enterPhase(e, fringe, port, scale, how)
	if e.Kind.Is(components.MachZehnder) {
		e.BarExtinctionDB, e.CrossExtinctionDB = f.extinctions(fringe, port, effortsInUse(e, effortScale))
	}
	return nil
}

// enterPhase writes the law that turns a setting into a drive.
func (f *Fit) enterPhase(e *drive.Entry, fringe *fit.Fringe, port string, scale float64, how setup) {
	earlier := *e
	e.Curve = curveOf(fringe, scale)
	effortScale := drive.Effort(scale, drive.Law(f.Model), 0)
	e.Law, e.Heating = drive.Law(f.Model), fringe.Heating/effortScale
	e.HalfPeriod, e.HalfPeriodError = fringe.HalfPeriod.Value*effortScale, fringe.HalfPeriod.Error*effortScale
	e.Hysteresis = fringe.Hysteresis.Value * effortScale
	place := func(near float64) {
		zero := fringe.Extreme(port == barPort, near/effortScale).Times(effortScale)
		e.Zero, e.ZeroError = zero.Value, zero.Error
	}
	// Of the fringes' many zeros, take the one that puts the needed settings in the middle of the drive range.
	e.Zero = 0
	low, high := e.Reach()
	offCentre := (low + high) / 2
	if len(e.Needs) == 2 && e.Kind.Is(components.MachZehnder) {
		offCentre -= (e.Needs[0] + e.Needs[1]) / 2
	}
	centre := offCentre * e.PhasePerSetting() * e.HalfPeriod / math.Pi * math.Copysign(1, float64(e.Polarity))
	place(centre)

	// On a splitter the next zero negates both outputs, which the locks were not set for: stay on the same one if it serves.
	// The next null of a bias negates the displacement.
	if !e.Kind.Is(components.MachZehnder) && !e.IsBias() || !earlier.Status.Fitted() && !how.sameFringe || earlier.Law != e.Law || how.earlierUnit != e.Unit {
		return
	}
	centred := *e
	place(earlier.Zero)
	if e.Survey().Unreachable != nil && centred.Survey().Unreachable == nil {
		if int(math.Round((e.Zero-centred.Zero)/(2*e.HalfPeriod)))%2 != 0 {
			f.warn("the zero has drifted too far for the drive range, and moves to the next fringe, which negates both outputs: set the locks around %s again", e.Device)
		}
		*e = centred
	}
}

// port says which output the signal is. One unnamed signal is the bar port, as the checklist asks.
func (f *Fit) port(how setup) (string, error) {
	c := f.choice
	switch {
	case how.Port != "":
		return how.Port, nil
	case columns.Mentions(c.Y.Name, columns.Cross), c.Y2 != nil && columns.Mentions(c.Y2.Name, columns.Bar):
		return crossPort, nil
	case columns.Mentions(c.Y.Name, columns.Bar), c.Y2 != nil && columns.Mentions(c.Y2.Name, columns.Cross):
		return barPort, nil
	case c.Y2 != nil:
		return "", diag.New("it is not clear which of %s is the bar port", table.List([]*table.Column{c.Y, c.Y2})).
			Fix(`put "bar" or "cross" in a heading, or give the first one's port in %s`, setupFile)
	case columns.Mentions(how.File, columns.Cross):
		return crossPort, nil
	}
	return barPort, nil
}
