package parts

import (
	"cmp"
	"math"
	"slices"

	"benchgen/components"
	"benchgen/internal/hardware/pulse"
	"benchgen/internal/input/units"
	"benchgen/netlist"
)

// The roles that size, time and record the light.
const (
	Carver        Role = "carver"
	Attenuator    Role = "attenuator"
	LeakCanceller Role = "leak-canceller"
	Stretcher     Role = "stretcher"
	LevelShifter  Role = "level-shifter"
	LockGate      Role = "lock-gate"
	MasterClock   Role = "master-clock"
	Sequencer     Role = "sequencer"
	Recorder      Role = "recorder"
	BalanceTrim   Role = "balance-trim"
	FanOut        Role = "fan-out"
	Computer      Role = "computer"
)

// PhotonsPerSecond is the flux of a beam at the laser's wavelength. A pump has half as many.
func (h *Hardware) PhotonsPerSecond(mw float64) float64 {
	const photonMJNM = 1.98644586e-13 // a photon's energy times its wavelength
	return mw * h.WavelengthNM / photonMJNM
}

// PhotonsInMode is what a steady beam puts into the pulses' half sine.
func (h *Hardware) PhotonsInMode(mw float64) float64 {
	const secondsPerNS, shareOfWindow = 1e-9, 8 / (math.Pi * math.Pi)
	return h.PhotonsPerSecond(mw) * h.Pulse.WindowNS * secondsPerNS * shareOfWindow
}

// Leak is the share of the power that a role's part passes where it should pass none.
func (c *Catalogue) Leak(role Role) float64 { return units.FromDB(c.Part(role).Value(Extinction)) }

// PairLeak is Leak for a pair of acousto-optic modulators, whose extinction is that of each.
func (c *Catalogue) PairLeak(role Role) float64 { return c.Leak(role) * c.Leak(role) }

// DisplacementShare is what a displacement's splitter sends of its beam into the quantum path.
func (c *Catalogue) DisplacementShare() float64 {
	ratio := c.Part(DisplacementSplitter).ValueOr(Ratio, nominalPickOff)
	return units.Round(min(ratio, 1-ratio))
}

// DisplacementMW is the steady power at its splitter that gives a displacement of some size.
func (h *Hardware) DisplacementMW(size float64) float64 {
	return size * size / 2 / h.PhotonsInMode(h.Catalogue.DisplacementShare())
}

// DisplacementProbeMW is the mean power of a displacement's beam during the locks' turn. That of a fixed one is at most
// 60 dB above what the shots need, which its carver can still set truly; an attenuator takes the rest.
func (h *Hardware) DisplacementProbeMW(c *netlist.Component, axis string) float64 {
	const carverRange, leastMW, digits = 1e6, 1e-3, 2
	mw := min(h.Catalogue.Part(ProbeShifter).Value(Power), h.Catalogue.Part(Displacement).Value(Power))
	if len(c.Driven) > 0 {
		return mw
	}
	return min(mw, max(leastMW, units.Significant(carverRange*h.DisplacementMW(*c.Parameter(axis)), digits)))
}

// StatesPerVolt reports whether the lab has fixed the level of its driven displacements, which are otherwise sized to their need.
func (c *Catalogue) StatesPerVolt() bool { return c.Part(Displacement).Figures[PerVolt].Grade == Lab }

// DisplacementReach is the largest that the light allows, or the lab's stated level if it is driven.
func (h *Hardware) DisplacementReach(driven bool) float64 {
	d, peak := h.Devices[components.Displacement], math.Sqrt(h.Catalogue.Part(Displacement).Value(Power)/h.DisplacementMW(1))
	switch {
	case !driven:
		return peak
	case !h.Catalogue.StatesPerVolt():
		d.DisplacementPerVolt = peak / d.PeakVolts()
	}
	return d.DisplacementReach()
}

// PeakVolts is a displacement's peak over its slope at the null.
func (d Device) PeakVolts() float64 { return d.HalfWaveV * 2 / math.Pi }

// DisplacementModulator sets the level of a displacement's beam in each shot. A fixed one needs only the carver, which every beam has.
func DisplacementModulator(c *netlist.Component) Role {
	if len(c.Driven) > 0 {
		return AmplitudeModulator
	}
	return Carver
}

// DisplacementPasses is what the carver and any modulator pass of a displacement's beam.
func (c *Catalogue) DisplacementPasses(of *netlist.Component) float64 {
	passes := c.Part(Carver).Value(Efficiency)
	if len(of.Driven) > 0 {
		passes *= c.Part(AmplitudeModulator).Value(Efficiency)
	}
	return passes
}

// PumpNeedMW is what each port of a source takes. A carved pump is taken ahead of its carver, at its highest.
func (h *Hardware) PumpNeedMW(c *netlist.Component, carved bool) float64 {
	const digits = 4
	if !carved || c.PumpMW == 0 {
		return cmp.Or(c.PumpMW, h.Catalogue.Part(RoleOf(c.Kind)).Value(Pump))
	}
	mw := max(c.PumpMW*h.HeraldedMode().PeakPump, h.LeastLockPumpMW())
	return units.Significant(mw/h.Catalogue.Part(Carver).Value(Efficiency), digits)
}

// LeastLockPumpMW is what a carver passes during the locks' turn, however weak the shots' pump: its lock needs some gain to see.
func (h *Hardware) LeastLockPumpMW() float64 {
	const shareOfRated = 0.005
	return units.Round(shareOfRated * h.Catalogue.Part(Squeezer).Value(Pump))
}

// Responsivity is that of a homodyne's diodes, in A/W.
func (h *Hardware) Responsivity() float64 {
	const nanometreVolts = 1239.841984
	return h.Catalogue.Part(Photodiode).Value(Efficiency) * h.WavelengthNM / nanometreVolts
}

// DiodeBalance is how nearly a homodyne's diodes must agree, with the oscillator alone.
type DiodeBalance struct {
	// CurrentMA is that of both diodes together. Their difference may be Share of it, which gives MostV at the shots' gain.
	CurrentMA, Share, MostV float64
	// UntrimmedV is what the tolerance of the splitter would give.
	UntrimmedV float64
	// TrimUA is the reach of the trim in either direction. It also covers diodes that differ.
	TrimUA float64
}

// DiodeBalance leaves nine tenths of the amplifier's range to the signal.
func (h *Hardware) DiodeBalance() DiodeBalance {
	const (
		ofRange = 0.1
		// splitWithin is the tolerance to which a homodyne's splitter is ordered.
		splitWithin = 0.005
		milli       = 1e-3
	)
	untrimmed := 2 * (splitWithin + math.Abs(h.Catalogue.RatioOf(Homodyne)-EvenRatio))
	amplifier, currentMA := h.Rating(DetectorAmplifier), h.Catalogue.Part(Homodyne).Value(Power)*h.Responsivity()
	sumV, mostV := amplifier.Gain*currentMA*milli, ofRange*amplifier.RangeV
	return DiodeBalance{
		CurrentMA: units.Significant(currentMA, 3), Share: units.Significant(mostV/max(mostV, sumV), 2), MostV: units.Round(mostV),
		UntrimmedV: units.Significant(untrimmed*sumV, 2), TrimUA: units.Significant(2*untrimmed*currentMA/milli, 2),
	}
}

// CancelledLeak is the share of a leak's amplitude that its canceller leaves: the locks' jitter, and some however good they are.
func (h *Hardware) CancelledLeak() float64 {
	const least = 0.002
	return max(least, h.Electronics.PhaseJitter)
}

// CancellerDB is the suppression that the noise counts on, to a tenth.
func (h *Hardware) CancellerDB() float64 {
	return math.Round(10*units.ToDB(h.CancelledLeak()*h.CancelledLeak())) / 10
}

// PiezoStrokeMM is the change of path that a lock's own mirror can follow: a few fringes.
func (h *Hardware) PiezoStrokeMM() float64 {
	const waves, nmPerUM, umPerMM = 2, 1e3, 1e3
	return math.Ceil(waves*h.WavelengthNM/nmPerUM) / umPerMM
}

// LockDetectorVolts is what a lock's own detector is ordered to give at its saturation.
const LockDetectorVolts = 10

// A lock's gate has gains from a tenth to GateMostGain, in steps of 2 dB. Unless it runs out of gain, it brings a signal's crest to at least GateLeastCrestV.
const (
	GateMostGain    = 100
	GateLeastCrestV = 0.7
)

// GateGain is the highest of the gate's gains that keeps a crest within the controller's range.
func GateGain(crestV float64) float64 {
	const mostV, leastGain = 0.9, 0.1
	for _, divisor := range []float64{100, 1000, 10_000} {
		for _, percent := range []float64{100, 80, 63, 50, 40, 32, 25, 20, 16, 12.5} {
			gain := GateMostGain * percent / divisor
			if gain*crestV <= mostV {
				return gain
			}
		}
	}
	return leastGain
}

// InputCarvers stand in series before each input: its pulses are 80 dB weaker than its probe, and its vacuum far weaker still.
const InputCarvers = 2

// InputPasses is the share of an input's feed that becomes its probe, with the margin for the distribution. The carvers' level trims that away.
func (c *Catalogue) InputPasses() float64 {
	return math.Pow(c.Part(Carver).Value(Efficiency), InputCarvers) * c.Part(Feed).Value(Efficiency)
}

// InputLeak is the share of an input's probe that its carvers pass while they are off.
func (c *Catalogue) InputLeak() float64 { return math.Pow(c.PairLeak(Carver), InputCarvers) }

// Read reports whether a bench is an experiment, whose inputs are prepared and whose outputs are read. One that only mixes light is a part of the lab's own.
func Read(n *netlist.Netlist) bool {
	return slices.ContainsFunc(n.Components, func(c netlist.Component) bool {
		return c.Kind.Info().Feed != "" || c.Kind.Is(components.CountsPhotons)
	})
}

// RecordingReceiver is the electronics from a homodyne's diodes to the recorder's samples.
func (c *Catalogue) RecordingReceiver() pulse.Receiver {
	return c.receiver(c.Part(Recorder), c.Part(Recorder).Value(Rate))
}

// CableNS is the delay of a cable between two instruments.
func (h *Hardware) CableNS() float64 {
	return h.CableM(0) * h.Catalogue.Part(Cable).Value(GroupIndex) / LightMPerNS
}

// HeraldNS runs from the leading edge of a pulse at its source until its herald is at the controller: along the table,
// to the end of the gate, and through the counter and the sequencer with a cable behind each.
func (h *Hardware) HeraldNS() float64 {
	const armNS, cables = 10, 2
	c := h.Catalogue
	return wholeNS(armNS + h.HeraldedMode().ClosesNS + c.Part(Counter).Value(Transit) + c.Part(Sequencer).Value(Transit) + cables*h.CableNS())
}
