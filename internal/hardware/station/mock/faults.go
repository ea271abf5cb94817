// Package mock is a bench with hidden faults, and the instruments that would measure it.
// They answer from the design and those faults. No measured calibration reaches this package.
package mock

import (
	"hash/fnv"
	"math"
	"math/rand/v2"
	"slices"

	"benchgen/components"
	"benchgen/internal/ancilla/inline"
	"benchgen/internal/hardware/drive"
	"benchgen/internal/hardware/station"
)

// Each fault is drawn evenly within plus and minus its size, or from 0 up to it. docs/reference/procedure.md lists them.
const (
	scaleFault    = 0.12  // of a half-wave voltage, a displacement's gain or a pump scale
	splitterZero  = 0.4   // of the half-wave voltage: its locks hold it on the right fringe
	phaseZero     = 0.9   // the same for a phase, a homodyne's angle or a bias
	signalZero    = 0.02  // the same for a carved displacement
	invertedShare = 0.25  // of the drivers of phases and modulated displacements
	ratioFault    = 0.01  // of a fixed splitter's light
	deviceLoss    = 0.04  // of a detector, a fibre, a variable splitter or a phase shifter, beyond the design
	pathLoss      = 0.005 // of anything else
	pathPhase     = 0.02  // rad, of each path in a mesh, as its locks leave it
)

// AmplitudeFault is the most by which a probe is off, against what the procedure asks for.
const AmplitudeFault = 0.005

// The drifts swing by up to this much either way, with periods from one day to three.
const (
	biasDrift  = 0.3  // rad
	angleDrift = 0.04 // rad
	gainDrift  = 0.02 // of a detector or a displacement
)

// Faults is a bench as it truly is.
type Faults struct {
	Bench *station.Bench
	// Laws has the true response of each device, by the key of its entry, before any drift.
	Laws map[string]drive.Entry
	// Elements has the true losses, ratios and leaks. The angle of a device with a drive is not used.
	Elements []station.Element
	// Amplitudes has the factor by which each probe is off, by the key of its Alpha.
	Amplitudes map[string]float64

	seed   uint64
	swings map[string]swing
}

// swing is a slow sine that starts from 0.
type swing struct{ size, hours, phase float64 }

func (s swing) after(hours float64) float64 {
	return s.size * (math.Sin(2*math.Pi*hours/s.hours+s.phase) - math.Sin(s.phase))
}

// dice draws the faults of one thing, which so depend on no other's.
type dice struct{ *rand.Rand }

func newDice(seed uint64, name string) dice {
	hash := fnv.New64a()
	hash.Write([]byte(name))
	return dice{rand.New(rand.NewPCG(seed*0x9e3779b97f4a7c15+1, hash.Sum64()))}
}

func (d dice) within(size float64) float64       { return size * (2*d.Float64() - 1) }
func (d dice) between(low, high float64) float64 { return low + (high-low)*d.Float64() }

// Draw gives a bench the faults of a seed.
func Draw(b *station.Bench, seed uint64) *Faults {
	f := &Faults{Bench: b, Laws: map[string]drive.Entry{}, Elements: b.Designed(), Amplitudes: map[string]float64{}, seed: seed, swings: map[string]swing{}}
	for _, nominal := range b.Nominal.Active() {
		d := newDice(seed, nominal.Key())
		f.swings[nominal.Key()] = swing{d.Float64(), d.between(24, 72), d.within(math.Pi)}
		f.Laws[nominal.Key()] = f.drawLaw(*nominal, d)
	}
	for i := range b.Nodes {
		f.drawElement(i, newDice(seed, b.Nodes[i].ID))
	}
	f.drawPaths()
	for _, p := range b.Probes {
		f.Amplitudes[p.Alpha] = 1 + newDice(seed, p.Alpha).within(AmplitudeFault)
	}
	return f
}

func (f *Faults) drawLaw(e drive.Entry, d dice) drive.Entry {
	b := f.Bench
	e.Status, e.Check, e.MaxAngle = drive.Simulated, "", 0
	e.HalfPeriod *= 1 + d.within(scaleFault)
	inverted := d.Float64() < invertedShare
	switch {
	case e.Quantity == drive.Reading:
		e.Gain, e.Zero = d.between(0.01, 0.02), d.within(0.01)
		if clearance := b.Physical.Electronics.ClearanceDB; clearance > 0 {
			e.ClearanceDB = clearance + d.within(1)
		}
	case e.Quantity == drive.Counts:
		e.Gain, e.Zero = e.Gain*d.between(0.9, 1), e.Zero*d.between(0.5, 2)
	case e.Quantity == drive.Pump:
		if part, known := b.Squeezers[e.Device]; known {
			e.Law, e.Max, e.Jitter = part.Law, b.Control(e.Key()).Max, b.Physical.Electronics.PhaseJitter
			e.Efficiency, e.PumpScale = part.Efficiency*(1-d.Float64()*deviceLoss), part.PumpScale*(1+d.within(scaleFault))
		}
		if e.Law == drive.OPO { // no lab rates a pump above the threshold
			e.PumpScale = max(e.PumpScale, 1.05*e.Max)
		}
	case e.IsDisplacement():
		e.Gain *= 1 + d.within(scaleFault)
		if b.Control(e.Key()+drive.BiasSuffix) == nil { // a modulator's offset is that of its bias
			e.Zero += d.within(signalZero) * e.HalfPeriod
		} else if inverted {
			e.Polarity = -1
		}
	case e.Kind.Is(components.MachZehnder):
		e.Zero += d.within(splitterZero) * e.HalfPeriod
	default:
		e.Zero += d.within(phaseZero) * e.HalfPeriod
		if inverted && !e.IsBias() {
			e.Polarity = -1
		}
	}
	return e
}

func (f *Faults) drawElement(i int, d dice) {
	node, e := f.Bench.Nodes[i], &f.Elements[i]
	effect, loss := node.Kind.Effect(), pathLoss
	switch {
	case node.Kind.Is(components.MachZehnder):
		law := f.Laws[station.Key(node.ID, "theta")]
		bar, greatest := law.Transmittances()
		leak := func(power float64) float64 { return math.Copysign(d.between(0.4, 1)*math.Sqrt(power), d.within(1)) }
		e.Bar, e.Cross = leak(bar), leak(1-greatest)
		law.BarExtinctionDB, law.CrossExtinctionDB = extinction(e.Bar), extinction(e.Cross)
		f.Laws[law.Key()], loss = law, deviceLoss
	case node.Kind.Is(components.FixedRatio):
		ratio := math.Pow(math.Sin(e.Angle), 2)
		e.Angle = station.WithRatio(e.Angle, ratio+d.within(min(ratioFault, ratio/10, (1-ratio)/10)))
	case effect == components.ReadsQuadrature, effect == components.Rotates, node.Medium == "fibre", node.Detection < 1:
		loss = deviceLoss
	}
	if len(node.Entering) > 0 && inline.Owner(node.Component) == "" {
		e.Efficiency *= 1 - d.Float64()*loss
	}
}

// drawPaths gives the paths of a mesh their phases. On other benches the homodynes' angles take those up.
func (f *Faults) drawPaths() {
	if slices.ContainsFunc(f.Bench.Meters, func(m station.Meter) bool { return m.Quantity == drive.Reading }) {
		return
	}
	for i, node := range f.Bench.Nodes {
		if node.Kind.Is(components.Transmits) {
			f.Elements[i].Phase = newDice(f.seed, node.ID+" phase").within(pathPhase)
		}
	}
}

func extinction(amplitude float64) float64 {
	if amplitude == 0 {
		return 0
	}
	return -20 * math.Log10(math.Abs(amplitude))
}

// Law is a device's true response after some hours of drift.
func (f *Faults) Law(key string, hours float64) *drive.Entry {
	e, drift := f.Laws[key], f.swings[key].after(hours)
	switch {
	case e.IsBias():
		e.Zero += biasDrift * drift * e.HalfPeriod / math.Pi
	case e.IsAngle():
		e.Zero += angleDrift * drift * e.HalfPeriod / math.Pi
	case e.Quantity == drive.Reading, e.IsDisplacement():
		e.Gain *= 1 + gainDrift*drift
	}
	return &e
}

// Displaced is what a displacement gives after some hours, for the drives at its signal port and at any bias port.
func (f *Faults) Displaced(key string, hours, signal, bias float64) float64 {
	law := f.Law(key, hours)
	if _, biased := f.Laws[key+drive.BiasSuffix]; biased && law.Peak() > 0 {
		return law.Peak() * math.Sin(law.Slope()*(signal-law.Zero)/law.Peak()+f.Law(key+drive.BiasSuffix, hours).Setting(bias)/2)
	}
	return law.Setting(signal)
}

// Perfect is the calibration that knows every fault after some hours.
func (f *Faults) Perfect(hours float64) *drive.Calibration {
	b := f.Bench
	c := &drive.Calibration{Design: b.Nominal.Design, Entries: slices.Clone(b.Nominal.Entries)}
	for _, e := range c.Active() {
		if law := f.Law(e.Key(), hours); !b.Held[e.Key()] && (law.Drivable() || law.Gain > 0) {
			*e = *law
		}
	}
	designed := b.Designed()
	for i, node := range b.Nodes {
		figure := drive.Figure{Device: node.ID, Design: c.Design, Status: drive.Simulated}
		if e := f.Elements[i]; e.Efficiency != designed[i].Efficiency && !node.Kind.Is(components.Delivers) && !node.Kind.Is(components.Absorbs) {
			figure.Name, figure.Value = drive.Efficiency, e.Efficiency
			c.Figures = append(c.Figures, figure)
		}
		if e := f.Elements[i]; e.Angle != designed[i].Angle && node.Kind.Is(components.FixedRatio) {
			figure.Name, figure.Value = drive.Ratio, math.Pow(math.Sin(e.Angle), 2)
			c.Figures = append(c.Figures, figure)
		}
	}
	return c
}
