package qua

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"benchgen/exporters/internal/rig"
	"benchgen/internal/hardware/drive"
	"benchgen/internal/hardware/pulse"
	"benchgen/internal/result"
	"benchgen/netlist"
)

// shot is the class Shot of the module: everything that happens after one trigger.
type shot struct {
	LeadNS   int       `json:"lead_ns"` // from the trigger to time 0 of the light
	Events   []event   `json:"events"`  // in the order of time
	Formulas []formula `json:"formulas"`
}

// event is one pulse of an element: a reading, a setting that is fed forward, or else a fixed operation.
type event struct {
	AtNS      int    `json:"at_ns"`
	LengthNS  int    `json:"length_ns"`
	Element   string `json:"element"`
	Operation string `json:"operation"`
	Key       string `json:"key"`
	Reading   string `json:"reading"`
	// A reading is FullScale times (Gain times the integral, less Zero).
	Gain      float64 `json:"gain"`
	Zero      float64 `json:"zero"`
	FullScale float64 `json:"full_scale"`
	// Window, if not 0, is the share of FullScale beyond which a reading rejects the shot.
	Window float64 `json:"window,omitzero"`
}

// assumedFullScale is the reading that fills the ADC until a detector's shot noise has been measured:
// five standard deviations of a beam with 19 dB of anti-squeezing.
const assumedFullScale = 32

// widestWindow is beyond any reading, and within QUA's numbers.
const widestWindow = 2

// shotPlanner adds what a shot needs to a configuration.
type shotPlanner struct {
	*config
	*rig.Rig
	bench *result.Bench
	shot
	// The light is at a detector this long before its signal is at the instrument, and at a device this long after its drive has left.
	inNS, outNS float64
	assumed     []string
}

// planShot returns the whole program, or why there is none.
func planShot(c *config, r *rig.Rig, b *result.Bench, outputs []rig.Output, described map[string]output) (*shot, []string, error) {
	l := b.Netlist.Latency
	switch {
	case l.Window == 0 || r.Schedule == nil && b.ArrivalNS == nil:
		return nil, nil, errors.New("the folder does not hold the times of its pulses; build it again")
	case l.Window+l.Rise > float64(c.lengthNS):
		return nil, nil, fmt.Errorf("a setting takes %g ns to settle and see its pulse out, but is played for only %d ns", l.Window+l.Rise, c.lengthNS)
	}
	p := &shotPlanner{config: c, Rig: r, bench: b, outNS: b.Netlist.DriveLeadNS()}
	p.inNS = l.Detector + l.Cables + l.Driver + l.Rise - p.outNS
	p.LeadNS = cycleNS * int(math.Ceil((p.outNS+timeOfFlightNS+shortestNS)/cycleNS))
	fullScales := p.readings()
	var err error
	if p.Formulas, err = formulasOf(b.Program, fullScales); err != nil {
		return nil, nil, err
	}
	for _, out := range outputs {
		if err := p.settings(out, described[out.Name]); err != nil {
			return nil, nil, err
		}
	}
	slices.SortStableFunc(p.Events, func(a, b event) int { return cmp.Compare(a.AtNS, b.AtNS) })
	p.modeWeights(l.Window)
	notes := []string{fmt.Sprintf("bench.program() runs a shot on each trigger, which must come %d ns before the light's time 0. No OPX has run it.", p.LeadNS)}
	lengthNS := 0
	for _, e := range p.Events {
		lengthNS = max(lengthNS, e.AtNS+e.LengthNS)
	}
	notes = append(notes, fmt.Sprintf("Its shots do not overlap, so triggers must be more than %d ns apart. The bench's heralding rate may count on faster ones.", lengthNS))
	if p.assumed != nil {
		notes = append(notes, fmt.Sprintf("Assumed, not measured: that a reading of %d gives %g V on %s. Measure the shot noise and export again.",
			assumedFullScale, inputV, strings.Join(slices.Compact(slices.Sorted(slices.Values(p.assumed))), ", ")))
	}
	return &p.shot, notes, nil
}

// lightNS is when a pulse's leading edge enters a component.
func (p *shotPlanner) lightNS(c *netlist.Component) float64 {
	if p.Schedule == nil {
		return p.bench.ArrivalNS[c.ID]
	}
	return float64(c.Ticks[0])*p.Schedule.TickNS + p.Schedule.LagNS(c.Device)
}

func (p *shotPlanner) component(id string) *netlist.Component {
	list := p.bench.Flow().Components
	return &list[slices.IndexFunc(list, func(c netlist.Component) bool { return c.ID == id })]
}

// readings measures each outcome, to the nearest clock cycle, and returns their full scales.
func (p *shotPlanner) readings() (fullScales []float64) {
	lines := p.ByKey()
	for i, outcome := range p.bench.Program.Outcomes {
		c := p.component(outcome.ID)
		line := lines[cmp.Or(c.Device, c.ID)+"."+drive.Reading]
		volts, zero := inputV/assumedFullScale, 0.0
		if line.Gain != 0 {
			volts, zero = line.Slope(), line.Zero
		} else {
			p.assumed = append(p.assumed, line.Device)
		}
		window := p.bench.Netlist.Latency.Window
		span := math.Copysign(inputV+math.Abs(zero), volts)
		p.Events = append(p.Events, event{
			AtNS:     p.LeadNS + cycleNS*int(math.Round((p.lightNS(c)+p.inNS-timeOfFlightNS)/cycleNS)),
			LengthNS: p.readingNS(), Element: line.Name, Operation: "read_pulse", Reading: outcome.ID,
			Gain: resultScale / (weightFor(window) * window * span), Zero: zero / span, FullScale: span / volts,
			Window: min(widestWindow, p.bench.Program.WindowOf(i)*volts/span),
		})
		fullScales = append(fullScales, span/volts)
	}
	return fullScales
}

// settings starts each of an output's pulses on the last clock cycle from which it settles in time.
func (p *shotPlanner) settings(out rig.Output, described output) error {
	start := func(lightNS float64) int { return p.LeadNS + cycleNS*int(math.Floor((lightNS-p.outNS)/cycleNS)) }
	if p.Schedule == nil {
		p.Events = append(p.Events, event{AtNS: start(p.bench.ArrivalNS[out.Device]), LengthNS: p.lengthNS, Element: out.Name, Operation: "unit", Key: out.Key()})
		return nil
	}
	idle, err := out.Command(0)
	if err != nil || math.Abs(idle.Drive/out.Gain) > p.top() {
		return fmt.Errorf("%s cannot rest at a setting of 0", out.Key())
	}
	p.operation(out.Name, "idle", idle.Drive/out.Gain)
	first, ticks := start(p.Schedule.LagNS(out.Device)), make([]event, p.Schedule.Ticks)
	for tick := range ticks {
		ticks[tick] = event{AtNS: first + tick*p.lengthNS, LengthNS: p.lengthNS, Element: out.Name, Operation: "idle"}
	}
	for _, e := range p.Schedule.Entries {
		if e.Device != out.Device || e.Parameter != out.Quantity {
			continue
		}
		ticks[e.Tick].Operation, ticks[e.Tick].Key = "unit", e.Key
		if e.Key == "" {
			ticks[e.Tick].Operation = *described.Ticks[e.Tick%p.Schedule.PeriodTicks]
		}
	}
	p.Events = append(p.Events, ticks...)
	return nil
}

// readingNS ends a reading with its pulse, since the result comes no sooner. A wait too short to make is filled instead.
func (p *shotPlanner) readingNS() int {
	ns := max(shortestNS, cycleNS*int(math.Ceil(p.bench.Netlist.Latency.Window/cycleNS)))
	if p.Schedule != nil && p.lengthNS-ns < shortestNS {
		return p.lengthNS
	}
	return ns
}

// modeWeights gives each detector the operation "read_pulse", with the pulse's mode function as its weights "mode".
func (p *shotPlanner) modeWeights(windowNS float64) {
	var cosine [][]any
	for at := 0; at < p.readingNS(); at += cycleNS {
		cosine = append(cosine, []any{weightFor(windowNS) * pulse.Mode(float64(at)+cycleNS/2, windowNS), cycleNS})
	}
	child(p.root, "integration_weights")["mode"] = object{"cosine": cosine, "sine": [][]any{{0.0, p.readingNS()}}}
	for _, line := range p.On(result.ADC) {
		reading := p.operation(line.Name, "read_pulse", 0)
		reading["operation"], reading["length"], reading["integration_weights"] = "measurement", p.readingNS(), object{"mode": "mode"}
	}
}
