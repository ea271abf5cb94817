package result

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
)

// LockName is that of the lock with an index in the plan.
func LockName(index int) string { return "LK" + strconv.Itoa(index+1) }

// Tables are none for a bench that was built without a plan.
func (p *LockPlan) Tables() []Table {
	if p == nil || len(p.Locks) == 0 {
		return nil
	}
	return []Table{p.LockTable(), p.probeTable(), p.cycleTable()}
}

var sensorWords = map[Sensor]string{
	SenseLeak: "behind a mirror", SenseSource: "behind the pump's dichroic", SenseDump: "in a dump port", SensePickOff: "on a pick-off",
	SenseSum: "sum of the diodes", SenseDifference: "difference of the diodes", SenseFilter: "filter's reflection", SenseCavity: "cavity's reflection",
}

func (p LockPoint) String() string { return p.Component + " " + p.Beam }

// LockTable lists the locks in the order of acquisition.
func (p *LockPlan) LockTable() Table {
	t := Table{
		Title: "Locks",
		Note: "Close the locks step by step; those of one step are independent, unless they share a loop and their errors are mixed. " +
			"Demodulate the detector at the beat, and hold the result at the level. The phases leave out the delays of cables and of the probes' fibres, " +
			"which benchgen export pyrpl finds or allows for. Levels, slopes and errors rest on the catalogue's estimates.",
		Columns: []Column{
			{Name: "Lock"}, {Name: "Step"}, {Name: "Component"}, {Name: "Holds"}, {Name: "Piezo at"}, {Name: "Moves"},
			{Name: "Detector at"}, {Name: "Detector"}, {Name: "Sees"}, {Name: "Error signal"}, {Name: "Beat", Unit: "kHz"}, {Name: "Phase", Unit: "deg"},
			{Name: "Level", Unit: "nW"}, {Name: "Slope", Unit: "nW/rad"}, {Name: "Sensing error", Unit: "deg"}, {Name: "Mix", Unit: "rad/nW"},
		},
		Rows: make([][]any, len(p.Locks)),
	}
	for i := range p.Locks {
		l := &p.Locks[i]
		t.Rows[i] = []any{
			LockName(i), l.Step, l.Component, l.Holds, l.Actuator.Label, l.Actuator.String(), l.Detector.Label, l.sensing(), l.Detector.String(),
			l.signal(), kilohertz(l.BeatMHz), l.DemodDeg, l.LevelNW, UnlessZero(l.SlopeNW), UnlessZero(l.ErrorDeg), l.mixture(),
		}
	}
	return t
}

// toneWord is a tone in steps of the boards' synthesisers. It is nil for one that they cannot make, as in an earlier release's plan.
func toneWord(megahertz float64) any {
	const stepsInQuantum = 1 << 8
	if quanta := megahertz / ToneQuantumMHz; quanta == math.Round(quanta) {
		return stepsInQuantum * int(quanta)
	}
	return nil
}

// kilohertz is for reading. A synthesiser is set by the toneWord.
func kilohertz(megahertz float64) int { return int(math.Round(1000 * megahertz)) }

func (l *Lock) sensing() string {
	if l.AttenuatorDB > 0 {
		return fmt.Sprintf("%s, through %g dB", sensorWords[l.Sensor], l.AttenuatorDB)
	}
	return sensorWords[l.Sensor]
}

func (l *Lock) signal() string {
	switch {
	case l.DipMHz != 0:
		return fmt.Sprintf("dither, %+d kHz from the dip", -kilohertz(l.DipMHz))
	case l.Sensor.Dithered():
		return "dither, at the dip"
	case l.SlopeNW == 0 && l.Mix == nil:
		return "none"
	case l.BeatMHz == 0:
		return "power, at a level"
	case l.LevelNW != 0:
		return "beat, at a level"
	}
	return "beat, at a null"
}

func (l *Lock) mixture() string {
	terms := make([]string, len(l.Mix))
	for i, w := range l.Mix {
		terms[i] = fmt.Sprintf("%s: %.4g", LockName(w.Lock), w.RadPerNW)
	}
	return strings.Join(terms, "; ")
}

func (p *LockPlan) probeTable() Table {
	t := Table{
		Title: "Probes",
		Note: fmt.Sprintf("A probe is the laser's light, shifted by its tone. At an input, it must come through the lab's own source, at its phase to that state's x. "+
			"No beat is nearer than %d kHz to another, or to its second or third harmonic. The highest beat is at %.4g MHz, and the detectors reach %.4g MHz. "+
			"The powers are those that leave the sources. Where a tone has a word, its kHz are rounded: set it to exactly that word times 125 MHz / 2^32, or the locks' phases will turn.", kilohertz(p.SpacingMHz), p.HighestMHz, p.BandMHz),
		Columns: []Column{{Name: "Beam"}, {Name: "Part"}, {Name: "Light"}, {Name: "Tone", Unit: "kHz"}, {Name: "Power", Unit: "mW"}, {Name: "Fibre", Unit: "m"}, {Name: "Phase", Unit: "deg"}, {Name: "Word"}},
	}
	for _, probe := range p.Probes {
		light := "seed, through the pumped source"
		switch {
		case probe.OpenPort:
			light = "through an open port"
		case probe.Idler == 0:
			light = "with the input"
		case probe.Idler == 1:
			light = "the displacement's own, modulated by its carver"
		}
		t.Rows = append(t.Rows, []any{probe.At.String(), cmp.Or(probe.At.Label, probe.At.Component), light, kilohertz(probe.ToneMHz), probe.PowerMW, UnlessZero(probe.FibreM), probe.PhaseDeg, toneWord(probe.ToneMHz)})
	}
	return t
}

func (p *LockPlan) cycleTable() Table {
	t := Table{
		Title: "Lock cycle",
		Note:  fmt.Sprintf("Sample and hold. While it is off, a probe's shifter passes %.2g photons in each pulse.", p.StrayPhotons),
		Columns: []Column{
			{Name: "From", Unit: "us"}, {Name: "To", Unit: "us"}, {Name: "Action"}, {Name: "Probes"}, {Name: "Counters' shutters"}, {Name: "Servos"},
		},
	}
	if p.Locks[0].Channel > 0 {
		t.Note = "While the servos track, a gate passes each lock's signal in a window of a sine squared. " + t.Note
	}
	if p.Chopped {
		t.Note += " A chopper before the shifters blocks those."
	}
	if p.Presets {
		t.Note += " To park, give each splitter and phase shifter its nominal drive, whatever the calibration later gives it for the shots."
	}
	if len(p.Parked) > 0 {
		t.Note += fmt.Sprintf(" To park, set each driven splitter to %g degrees, and every other driven angle to 0.", p.Parked[0].Deg)
	}
	if slices.ContainsFunc(p.Probes, func(probe Probe) bool { return probe.Idler == 1 }) {
		t.Note += " Park a driven displacement at the peak of its modulator. In one cycle of a hundred leave it at its null: its beat is then its leak, which the computer trims away."
	}
	for _, s := range p.Cycle {
		t.Rows = append(t.Rows, []any{s.StartUS, s.EndUS, s.Action, s.Probes, s.Counters, s.Servos})
	}
	return t
}
