package verilog

import (
	"cmp"
	"math"
	"slices"

	"benchgen/components"
	"benchgen/exporters/internal/rig"
	"benchgen/internal/controller/gateware"
	"benchgen/internal/controller/program"
	"benchgen/internal/diag"
	"benchgen/internal/result"
	"benchgen/netlist"
)

const (
	// leadCycles pass from the trigger to the first event, for an integrator to fetch its first weight.
	leadCycles = 4
	// The longest window and shot, and the most heralds: one register holds their mask.
	mostSamples, mostCycles, mostHeralds = 1024, 1 << 14, 32
	// slackNS keeps rounding from moving a time that lies on a clock edge. Pulses coincide no better.
	slackNS = 0.01
)

// plan says in which cycle after its trigger each event of a shot happens.
type plan struct {
	Timing
	clock   gateware.Clock
	TickNS  float64
	ClockNS float64
	Lanes   int // samples in a cycle
	// Spacing is the fewest cycles from one shot to the next.
	Spacing int

	ADCs    []*rig.Line
	Windows []window // as the program's outcomes
	DACs    []channel
	Gates   []channel // of a loop bench's sources
	Sources []source  // of ancillas
	Heralds []herald
	Levels  []level
}

// window is where a reading is integrated.
type window struct {
	ID         string
	ADC, First int
	Mode       []float64 // at each sample from cycle First on, with a mean square of 1
	// EdgeNS is when the pulse's leading edge must be in the samples, from the first sample of cycle 0.
	EdgeNS float64
	Last   int
}

// channel is one output.
type channel struct {
	Name string
	Line *rig.Line
	Idle int // its level for a setting of 0
	Uses []use
	// Rests are the cycles from which it is idle again, unless another shot uses it then.
	Rests []int
	// CutNS is how long before the end of the pulse before it a change comes, on a clock edge too early for its bin.
	CutNS float64
}

// use changes an output from Cycle on: to a Setting of the program, or where that is program.Fixed, to a Level.
type use struct{ Cycle, Setting, Level int }

// level is a fixed setting of a line.
type level struct {
	Line    *rig.Line
	Setting float64
}

type source struct {
	Name     string
	Heralded bool
}

// herald must come from a Source in one of the cycles from First to Last.
type herald struct{ Source, First, Last int }

// planner lays events on one time axis: that of the light at the devices. An output changes at the time of its pulse,
// and samples are later than theirs by all the lag outside the logic, which comes to the same.
type planner struct {
	plan
	bench    *result.Bench
	byID     map[string]*netlist.Component
	originNS float64 // of cycle 0
}

func newPlan(bench *result.Bench, r *rig.Rig, t Timing, clock gateware.Clock) (*plan, error) {
	flow := bench.Flow()
	p := &planner{bench: bench, byID: map[string]*netlist.Component{},
		plan: plan{Timing: t, clock: clock, TickNS: flow.TickNS, ClockNS: clock.PeriodNS(flow.TickNS), Lanes: clock.Lanes, ADCs: r.On(result.ADC)}}
	first, last := math.Inf(1), math.Inf(-1)
	for i := range flow.Components {
		c := &flow.Components[i]
		if at, lit := t.LightNS[c.ID]; lit {
			first, last = min(first, at), max(last, at)
		}
		p.byID[c.ID] = c
	}
	p.originNS = first - leadCycles*p.ClockNS
	if r.Schedule == nil { // nothing is switched before the first samples
		p.originNS += t.LagNS
	}
	if cycles := (last - first + t.LagNS + t.WindowNS) / p.ClockNS; !(cycles <= mostCycles) {
		return nil, diag.New("a shot lasts %.0f clock cycles, and the gateware follows at most %d", cycles, mostCycles).Fix("shorten the latency or the time bin")
	}
	if err := p.windows(); err != nil {
		return nil, err
	}
	if err := p.heralds(); err != nil {
		return nil, err
	}
	if r.Schedule != nil {
		return &p.plan, p.loop(r)
	}
	p.spatial(r)
	return &p.plan, nil
}

// cycle is the last one that begins by a time.
func (p *planner) cycle(ns float64) int {
	return int(math.Floor((ns - p.originNS + slackNS) / p.ClockNS))
}

func deviceOf(c *netlist.Component) string { return cmp.Or(c.Device, c.ID) }

// window samples the mode function for a pulse that enters a component.
func (p *planner) window(id string) (window, error) {
	w, step := window{ID: id, EdgeNS: p.LightNS[id] + p.LagNS - p.originNS}, p.ClockNS/float64(p.Lanes)
	from, to := int(math.Ceil((w.EdgeNS-slackNS)/step)), int(math.Ceil((w.EdgeNS+p.WindowNS-slackNS)/step))
	if to-from > mostSamples {
		return w, diag.New("a window has %d samples, and the gateware takes at most %d", to-from, mostSamples).Fix("shorten the pulse, or take fewer samples in a cycle")
	}
	w.First, w.Last = from/p.Lanes, (to-1)/p.Lanes
	w.Mode = make([]float64, (w.Last-w.First+1)*p.Lanes)
	squares := 0.0
	for n := from; n < to; n++ {
		f := p.Mode(max(0, float64(n)*step-w.EdgeNS))
		w.Mode[n-w.First*p.Lanes], squares = f, squares+f*f
	}
	if squares == 0 {
		return w, diag.New("no sample falls within a pulse of %.4g ns, at one sample in %.4g ns", p.WindowNS, step).Fix("lengthen the pulse, or raise --samples-per-clock")
	}
	for n := range w.Mode {
		w.Mode[n] *= math.Sqrt(float64(to-from) / squares)
	}
	return w, nil
}

func (p *planner) windows() error {
	for _, outcome := range p.bench.Program.Outcomes {
		w, err := p.window(outcome.ID)
		if err != nil {
			return err
		}
		w.ADC = slices.IndexFunc(p.ADCs, func(l *rig.Line) bool { return l.Device == deviceOf(p.byID[outcome.ID]) })
		if w.ADC < 0 {
			return unwired(outcome.ID)
		}
		p.Windows, p.Spacing = append(p.Windows, w), max(p.Spacing, w.Last-w.First+1)
	}
	return nil
}

func unwired(key string) error {
	return diag.New("the channel map has no channel for %.60q", key).Fix("run benchgen calib update on the folder")
}

// heralds expects each ancilla's herald HeraldLagNS after its pulse would be in the samples of a detector at the source.
func (p *planner) heralds() error {
	for _, c := range p.bench.Flow().Components {
		if !c.Kind.Is(components.EmitsState) {
			continue
		}
		s := source{deviceOf(&c), c.Source != ""}
		if !slices.Contains(p.Sources, s) {
			p.Sources = append(p.Sources, s)
		}
		w, err := p.window(c.ID)
		if err != nil {
			return err
		}
		if s.Heralded {
			lag := int(math.Ceil(p.HeraldLagNS / p.ClockNS))
			w.First, w.Last = w.First+lag, w.Last+lag
		}
		p.Heralds, p.Spacing = append(p.Heralds, herald{slices.Index(p.Sources, s), w.First, w.Last}), max(p.Spacing, w.Last-w.First+1)
	}
	if len(p.Sources) > mostHeralds {
		return diag.New("the bench has %d ancilla sources, and the gateware takes the heralds of %d", len(p.Sources), mostHeralds).Fix("build a loop bench (for a gate, --arch loop), which uses sources again")
	}
	return nil
}

func (p *planner) level(line *rig.Line, setting float64) int {
	l := level{line, setting}
	if !slices.Contains(p.Levels, l) {
		p.Levels = append(p.Levels, l)
	}
	return slices.Index(p.Levels, l)
}

func (p *planner) setting(key string) int {
	return slices.IndexFunc(p.bench.Program.Settings, func(s program.Setting) bool { return s.Key() == key })
}
