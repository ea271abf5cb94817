package mock

import (
	"cmp"
	"fmt"
	"math"
	"math/cmplx"
	"slices"

	"benchgen/components"
	"benchgen/internal/hardware/drive"
	"benchgen/internal/hardware/station"
	"benchgen/internal/input/units"
)

// What the simulated lab is like.
const (
	// RangeV is where a homodyne's digitiser clips, and TracePulses how many pulses it gives at once.
	RangeV      = 1.0
	TracePulses = 4000

	readingHours  = 0.05 / 3600
	probeMW       = 0.1
	oscillatorMW  = 2.7
	referenceX    = 20    // of the beam that a meter of beats overlaps
	powerNoise    = 0.002 // of the reading
	powerFloorMW  = 2e-7
	countedPulses = 1e7
	modulatorLeak = 0.08  // of a displacement's peak, in quadrature
	leakLeft      = 0.014 // of that, by its canceller
	harmfulJump   = 0.05  // of a control's range
	harmfulLight  = 10    // photons in a pulse at an open counter
)

// Instruments set and read a bench with faults. They are for one goroutine.
type Instruments struct {
	*Faults
	// Hours have passed since the faults were drawn. Each reading takes some time.
	Hours float64
	// Harm says what would have damaged a real bench.
	Harm []string

	values map[string]float64
	noise  dice
}

// Instruments returns some that are all at rest, after some hours of drift.
func (f *Faults) Instruments(hours float64) *Instruments {
	in := &Instruments{Faults: f, Hours: hours, values: map[string]float64{}, noise: newDice(f.seed, fmt.Sprint("noise after ", hours))}
	for _, c := range f.Bench.Controls {
		in.values[c.Key] = c.Rest
	}
	return in
}

// Value is that of a control.
func (in *Instruments) Value(key string) float64 { return in.values[key] }

// Set changes a control at once.
func (in *Instruments) Set(key string, value float64) error {
	c := in.Bench.Control(key)
	if c == nil {
		return fmt.Errorf("the bench has no control %.60q", key)
	}
	span := c.Max - c.Min
	if slack := 1e-9 * span; !(value >= c.Min-slack && value <= c.Max+slack) {
		in.harm(key + " left its limits")
		return fmt.Errorf("%s cannot be set to %g", key, value)
	}
	if !c.Stepped && math.Abs(value-in.values[key]) > harmfulJump*span {
		in.harm(key + " jumped")
	}
	in.values[key] = value
	in.watchCounters()
	return nil
}

func (in *Instruments) harm(what string) {
	if !slices.Contains(in.Harm, what) {
		in.Harm = append(in.Harm, what)
	}
}

// watchCounters follows the light itself, and not the procedure's rule for what may be on.
func (in *Instruments) watchCounters() {
	for _, m := range in.Bench.Meters {
		if m.Quantity != drive.Counts {
			continue
		}
		id := in.Bench.Nodes[m.Node].ID
		if in.values[station.Key(id, station.Shutter)] == 0 {
			continue
		}
		if elements := in.elements(); in.bright(elements, m.Node) > 0 || in.photons(elements, m.Node) > harmfulLight {
			in.harm(id + " was lit while it was open")
		}
	}
}

// Read returns a meter's samples: a trace from a homodyne, and else one value.
func (in *Instruments) Read(key string) ([]float64, error) {
	m := in.Bench.Meter(key)
	if m == nil {
		return nil, fmt.Errorf("the bench has no meter %.60q", key)
	}
	in.Hours += readingHours
	switch m.Quantity {
	case drive.Reading:
		return in.trace(m), nil
	case drive.Counts:
		return []float64{in.counts(m)}, nil
	}
	mW := in.power(m)
	if m.Quantity == station.Beat {
		mW += probeMW * math.Pow(cmplx.Abs(1+in.field(in.elements(), m.Node)/referenceX), 2)
	}
	return []float64{mW + math.Hypot(powerNoise*mW, powerFloorMW)*in.noise.NormFloat64()}, nil
}

// elements are the true ones, with the angles that the present drives give.
func (in *Instruments) elements() []station.Element {
	b, elements := in.Bench, slices.Clone(in.Elements)
	for _, e := range b.Nominal.Active() {
		switch key := e.Key(); {
		case !e.IsAngle() || e.IsBias():
		case b.Held[key]:
			elements[b.Index[e.Device]].Angle = in.values[station.Key(e.Device, station.LockAngle)]
		case e.Drivable():
			elements[b.Index[e.Device]].Angle = in.Law(key, in.Hours).Setting(in.values[key])
		}
	}
	return elements
}

func (in *Instruments) send(elements []station.Element, lights []station.Light, node int) complex128 {
	if lights == nil {
		return 0
	}
	return in.Bench.Send(elements, lights, int(in.values[station.Tick]))[node]
}

// bright is the power of the bright probes at a sink. They have different tones, so their powers add.
func (in *Instruments) bright(elements []station.Element, node int) (mW float64) {
	for _, p := range in.Bench.Probes {
		if in.values[p.Bright] != 0 {
			mW += probeMW * math.Pow(in.Amplitudes[p.Alpha]*cmplx.Abs(in.send(elements, []station.Light{{Port: p.Port, Amplitude: 1}}, node)), 2)
		}
	}
	return mW
}

// field is the mean of x + ip at a sink, from the coherent states and the displacements.
func (in *Instruments) field(elements []station.Element, node int) complex128 {
	var lights []station.Light
	for _, p := range in.Bench.Probes {
		if alpha := in.values[p.Alpha] * in.Amplitudes[p.Alpha]; alpha != 0 {
			lights = append(lights, station.Light{Port: p.Port, Amplitude: cmplx.Rect(math.Sqrt2*alpha, in.values[p.Phase])})
		}
	}
	for i, n := range in.Bench.Nodes {
		if n.Kind.Is(components.Displaces) && in.values[station.Key(n.ID, station.Beam)] != 0 {
			x, p, _ := in.modulated(n.ID)
			lights = append(lights, station.Light{Port: station.Port{Node: i}, Amplitude: x + 1i*p})
		}
	}
	return in.send(elements, lights, node)
}

// modulated is the light from each of a displacement's modulators with its leak, and the most that one gives.
func (in *Instruments) modulated(id string) (x, p complex128, peak float64) {
	one := func(quantity string) complex128 {
		key := station.Key(id, quantity)
		law, has := in.Laws[key]
		if !has || !law.Drivable() {
			return 0
		}
		peak = max(peak, law.Peak(), law.Gain)
		leak := 0.0
		if _, biased := in.Laws[key+drive.BiasSuffix]; biased {
			leak = modulatorLeak * law.Peak()
		}
		if in.values[station.Key(id, station.Canceller)] != 0 {
			leak *= leakLeft
		}
		return complex(in.Displaced(key, in.Hours, in.values[key], in.values[key+drive.BiasSuffix]), leak)
	}
	x, p = one("dx"), one("dp")
	return x, p, peak
}

// excess is the variance of x and of p at a sink beyond the vacuum's, from the squeezers that are pumped.
func (in *Instruments) excess(elements []station.Element, node int) (x, p float64) {
	for _, probe := range in.Bench.Probes {
		key := station.Key(in.Bench.Nodes[probe.Node].ID, drive.Pump)
		if in.values[key] == 0 {
			continue
		}
		squeezing, antisqueezing := in.Law(key, in.Hours).Squeezer().DB(in.values[key])
		low, high := (units.FromDB(squeezing)-1)/2, (units.FromDB(-antisqueezing)-1)/2
		t := in.send(elements, []station.Light{{Port: probe.Port, Amplitude: 1}}, node)
		x += real(t)*real(t)*low + imag(t)*imag(t)*high
		p += imag(t)*imag(t)*low + real(t)*real(t)*high
	}
	return x, p
}

func (in *Instruments) photons(elements []station.Element, node int) float64 {
	x, p := in.excess(elements, node)
	own := in.values[station.Key(in.Bench.Nodes[node].ID, station.Photons)]
	return (math.Pow(cmplx.Abs(in.field(elements, node)), 2)+x+p)/2 + own
}

func (in *Instruments) power(m *station.Meter) float64 {
	node := in.Bench.Nodes[m.Node]
	if !node.Kind.Is(components.Displaces) {
		return in.bright(in.elements(), m.Node) + oscillatorMW*in.values[station.Key(node.ID, station.Oscillator)]
	}
	// Nearly all of a displacement's beam goes to its dump.
	x, p, peak := in.modulated(node.ID)
	return in.values[station.Key(node.ID, station.Beam)] * probeMW * (math.Pow(cmplx.Abs(x), 2) + math.Pow(cmplx.Abs(p), 2)) / (peak * peak)
}

func (in *Instruments) counts(m *station.Meter) float64 {
	law := in.Law(m.Key, in.Hours)
	mean := law.Zero + law.Gain*in.values[station.Key(law.Device, station.Shutter)]*in.photons(in.elements(), m.Node)
	return max(0, math.Round(mean*countedPulses+math.Sqrt(mean*countedPulses)*in.noise.NormFloat64())) / countedPulses
}

func (in *Instruments) trace(m *station.Meter) []float64 {
	law := in.Law(m.Key, in.Hours)
	var mean, variance float64
	if in.values[station.Key(law.Device, station.Oscillator)] != 0 {
		elements := in.elements()
		_, excess := in.excess(elements, m.Node)
		mean, variance = imag(in.field(elements, m.Node)), 0.5+excess
	} else {
		const quietest = 40 // dB, for a detector that the design takes to be perfect
		variance = 0.5 * units.FromDB(cmp.Or(law.ClearanceDB, quietest))
	}
	samples, deviation := make([]float64, TracePulses), math.Sqrt(variance)
	for i := range samples {
		samples[i] = max(-RangeV, min(RangeV, law.Zero+law.Gain*(mean+deviation*in.noise.NormFloat64())))
	}
	return samples
}
