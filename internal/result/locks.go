package result

import "math"

// HoldMS is how long the phases are taken to hold between the locks' turns.
const HoldMS = 1.0

const (
	// ToneQuantumMHz divides every tone, so that any binary synthesiser on the boards' clock of 125 MHz makes it exactly.
	ToneQuantumMHz = 125.0 / (1 << 24)
	// WindowMean is that of the sine squared by which a gate lets a lock's signal through, once in each cycle.
	WindowMean = 0.5
	// FullTimeConstants is the most that a servo is given within one window.
	FullTimeConstants = 3
)

// ServoHz is a servo's bandwidth with its gate fully open: enough for a window, if the piezo allows that.
func ServoHz(windowUS, piezoHz float64) float64 {
	const secondsPerUS = 1e-6
	return min(piezoHz, FullTimeConstants/(2*math.Pi*WindowMean*windowUS*secondsPerUS))
}

// LockPlan says how every phase that matters is measured and held. docs/locks.md describes the scheme.
type LockPlan struct {
	Locks  []Lock     `stored:"Locks"` // in the order of acquisition
	Probes []Probe    `stored:"Probes"`
	Parked []Parking  `stored:"Parked"`
	Parts  []LockPart `stored:"Parts"`
	Crests []Crest    `json:",omitempty" stored:"Crests"`

	// No two beats are closer than SpacingMHz, and all should lie below BandMHz.
	SpacingMHz float64 `stored:"SpacingMHz"`
	BandMHz    float64 `stored:"BandMHz"`
	HighestMHz float64 `stored:"HighestMHz"`

	// Presets is set for a mesh, whose drivers each go back to one voltage for the locks' turn. The locks would undo any other change of a drive.
	Presets bool `json:",omitzero" stored:"Presets"`

	Cycle []CycleStep `stored:"Cycle"`
	// StrayPhotons are those that a shifter which is off still puts into one pulse, unless the probes are Chopped as well.
	StrayPhotons float64 `stored:"StrayPhotons"`
	Chopped      bool    `stored:"Chopped"`
}

// TrackUS is the length of the gates' window.
func (p *LockPlan) TrackUS() float64 {
	for _, s := range p.Cycle {
		if s.Servos != "hold" {
			return s.EndUS - s.StartUS
		}
	}
	return 0
}

// Lock holds one phase.
type Lock struct {
	Component string `stored:"Component"`
	Holds     string `stored:"Holds"`
	// Step counts from 1. A lock's signal depends only on the locks of earlier steps, and on those in its Mix.
	Step int `stored:"Step"`
	// Channel counts from 1. It is 0 in a plan that has no gates in its order, and gives the locks their channels in turn.
	Channel int `json:",omitzero" stored:"Channel"`

	Actuator LockPoint `stored:"Actuator"`
	Detector LockPoint `stored:"Detector"`
	Sensor   Sensor    `stored:"Sensor"`

	// The signal is the amplitude of cos(2 pi BeatMHz t + DemodDeg) in the detected power, or the mean power if BeatMHz is 0.
	// The servo holds it at LevelNW, where it changes by SlopeNW for each radian that the actuator adds.
	BeatMHz  float64 `json:",omitzero" stored:"BeatMHz"`
	DemodDeg float64 `json:",omitzero" stored:"DemodDeg"`
	LevelNW  float64 `json:",omitzero" stored:"LevelNW"`
	SlopeNW  float64 `json:",omitzero" stored:"SlopeNW"`
	// Mix is set within a loop, where the phase's error is a weighted sum of the errors of several signals.
	Mix []LockWeight `json:",omitempty" stored:"Mix"`
	// ErrorDeg is the rms phase error from the noise of the detector and the controller, the other beats and the drift of the probes' power. A filter has none.
	ErrorDeg float64 `json:",omitzero" stored:"ErrorDeg"`
	// BoardDeg is the part of it that the noise at the controller's input causes.
	BoardDeg float64 `json:",omitzero" stored:"BoardDeg"`
	// AttenuatorDB is that of a filter before the lock's own detector. The level and the slope are those ahead of it.
	AttenuatorDB float64 `json:",omitzero" stored:"AttenuatorDB"`
	// DipMHz is how far above the laser's frequency a cavity's dip lies. The servo holds it that far off the dip.
	DipMHz float64 `json:",omitzero" stored:"DipMHz"`
	// LinewidthMHz is that cavity's full width.
	LinewidthMHz float64 `json:",omitzero" stored:"LinewidthMHz"`
	Finesse      float64 `json:",omitzero" stored:"Finesse"`

	// Fringe is that of the lock's own beat. Within a loop it has only its Mean, the value at the lock's point.
	Fringe  Fringe   `json:",omitzero" stored:"Fringe"`
	Witness *Witness `json:",omitempty" stored:"Witness"`
	// CrestNW bounds the detected power while the piezo scans. CrowdingNW sums the other beats in it, each over
	// the square of its distance in steps of SpacingMHz, which bounds what a filter of two stages lets through.
	CrestNW    float64 `json:",omitzero" stored:"CrestNW"`
	CrowdingNW float64 `json:",omitzero" stored:"CrowdingNW"`
}

// AtLevel reports whether the servo's set point is other than zero.
func (l *Lock) AtLevel() bool {
	return l.LevelNW != 0 || l.DipMHz != 0 || l.BeatMHz == 0 && l.SlopeNW != 0
}

// Fringe is a beat's complex amplitude while a lock's piezo adds a phase x to that of its point: Mean + Forward exp(ix) + Backward exp(-ix).
type Fringe struct {
	Mean     Phasor `json:",omitzero" stored:"Mean"`
	Forward  Phasor `json:",omitzero" stored:"Forward"`
	Backward Phasor `json:",omitzero" stored:"Backward"`
}

// Phasor is a complex amplitude in nW.
type Phasor struct {
	Re float64 `json:",omitzero" stored:"Re"`
	Im float64 `json:",omitzero" stored:"Im"`
}

// Complex is the phasor as a number.
func (p Phasor) Complex() complex128 { return complex(p.Re, p.Im) }

// Witness is a beat at a lock's detector whose size changes with the lock's phase. No delay of a cable changes a size, so it
// shows where the lock's point lies, and with that the phase at which to demodulate. A BeatMHz of 0 is the mean power.
type Witness struct {
	BeatMHz float64 `json:",omitzero" stored:"BeatMHz"`
	// Harmonic is the one of the phase, 1 or 2, to look for in the size squared.
	Harmonic int    `stored:"Harmonic"`
	Fringe   Fringe `stored:"Fringe"`
}

// Crest is the highest power of the probes at a detector or an output.
type Crest struct {
	Component string  `stored:"Component"`
	MW        float64 `stored:"MW"`
}

// LockWeight is a term of a Mix.
type LockWeight struct {
	Lock     int     `stored:"Lock"` // index in the plan
	RadPerNW float64 `stored:"RadPerNW"`
}

// LockPoint is a beam of a component, and the part on the table at which a lock meets it.
type LockPoint struct {
	Component string `stored:"Component"`
	Beam      string `stored:"Beam"`                    // in1, out2, arm1, lo, pump1, dx, dump, filter and so on
	Label     string `json:",omitempty" stored:"Label"` // empty without a layout
}

// Sensor says how light reaches a lock's detector.
type Sensor string

// Only a pick-off adds loss, and the homodynes need no detector of their own.
const (
	SenseLeak       Sensor = "leak"
	SenseSource     Sensor = "source"
	SenseDump       Sensor = "dump"
	SensePickOff    Sensor = "pick-off"
	SenseSum        Sensor = "sum"
	SenseDifference Sensor = "difference"
	SenseFilter     Sensor = "filter" // the reflection of a counter's first cavity
	SenseCavity     Sensor = "cavity" // that of any other
)

// Dithered reports whether the lock holds the length of a cavity, and not a phase.
func (s Sensor) Dithered() bool { return s == SenseFilter || s == SenseCavity }

// TakesAll reports whether the beam ends on the sensor.
func (s Sensor) TakesAll() bool { return s == SenseSum || s == SenseDifference || s == SenseDump }

// Probe is light that is on only during the locks' turn.
type Probe struct {
	// At is the port of a source, which the probe leaves along x, or one beam of a displacement.
	At      LockPoint `stored:"At"`
	ToneMHz float64   `stored:"ToneMHz"`
	PowerMW float64   `stored:"PowerMW"`
	// PhaseDeg is its angle to the x axis of an input's state. Angles that differ keep probes of one tone from cancelling in a mesh.
	PhaseDeg float64 `json:",omitzero" stored:"PhaseDeg"`
	// Idler is the amplitude at minus the tone over that at the tone: 0 at an input, negative behind a pump, and 1 for a modulated beam.
	Idler  float64 `json:",omitzero" stored:"Idler"`
	FibreM float64 `json:",omitzero" stored:"FibreM"` // from its shifter
	// OpenPort is set where it enters through a port that takes only vacuum during the shots.
	OpenPort bool `json:",omitzero" stored:"OpenPort"`
}

// Parking is the angle at which a driven splitter rests during the locks' turn.
type Parking struct {
	Component string  `stored:"Component"`
	Deg       float64 `stored:"Deg"`
}

// LockPart is something that the locks need on the table.
type LockPart struct {
	Component string `json:",omitempty" stored:"Component"`
	Label     string `json:",omitempty" stored:"Label"`
	Item      `stored:"Item"`
}

// CycleStep is one stretch of the lock cycle.
type CycleStep struct {
	StartUS  float64 `stored:"StartUS"`
	EndUS    float64 `stored:"EndUS"`
	Action   string  `stored:"Action"`
	Probes   string  `stored:"Probes"`
	Counters string  `stored:"Counters"`
	Servos   string  `stored:"Servos"`
}
