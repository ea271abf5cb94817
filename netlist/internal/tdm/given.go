package tdm

import (
	"math"
	"slices"

	"benchgen/components"
	"benchgen/internal/diag"
	"benchgen/internal/hardware/parts"
	"benchgen/internal/limits"
	"benchgen/internal/result"
	"benchgen/netlist"
	"benchgen/netlist/internal/timing"
)

// mostLateTicks is how long light may stay in a given machine after its last pulse has set out.
const mostLateTicks = 4000

// Setter gives one use of a device its settings. earlier is the id of a device's use some bins before it, or "" if it had no light then.
type Setter func(use *netlist.Component, earlier func(device string, bins int) string)

// Unroll follows a train of pulses from every source through devices that the user has wired. These are in the light's order,
// but for what follows a delay. A displacement of vacuum is a source. Inputs and outputs are numbered by tick, and within
// it by the devices' modes. On failure it names a device.
func Unroll(physical *netlist.Netlist, pulses int, set Setter) (unrolled *netlist.Netlist, stuck string, err error) {
	var list []netlist.Component
	lit, used, fired := map[string]bool{}, map[string]bool{}, firedIn(physical)
	for tick, last := 0, pulses-1; tick <= last; tick++ {
		earlier := func(device string, bins int) string {
			if id := stamp(device, tick-bins); used[id] {
				return id
			}
			return ""
		}
		for i := range physical.Components {
			d := &physical.Components[i]
			c := useOf(d, tick)
			set(&c, earlier)
			light := []bool{tick < pulses && fired[d.ID]}
			if len(c.In) > 0 && !fired[d.ID] {
				light = lightLeaving(&c, lit)
			}
			if !slices.Contains(light, true) {
				continue
			}
			for port, net := range c.Out {
				lit[net] = light[port]
			}
			used[c.ID], used[d.ID] = true, true
			last, list = max(last, tick+d.Bins), append(list, c)
			if last > pulses+mostLateTicks || len(list) > limits.Components {
				return nil, d.ID, diag.New("light never leaves the loop through %s, so shots would run into each other", d.ID).
					Fix(`give the loop's splitter a list of angles that starts and ends with "90 deg", which switches the pulse in and out`)
			}
		}
	}
	for i := range physical.Components {
		if d := &physical.Components[i]; !used[d.ID] && !isOpenPort(d) {
			return nil, d.ID, diag.New("no pulse ever reaches %s", d.ID).Fix("take it out, or check the angles of the splitters before it")
		}
	}
	unrolled = &netlist.Netlist{XGain: 1, Components: closePorts(list)}
	unrolled.Modes = max(1, numberInTime(unrolled, components.Admits), numberInTime(unrolled, components.Delivers))
	return unrolled, "", nil
}

// firedIn marks the devices that start a pulse in each bin.
func firedIn(physical *netlist.Netlist) map[string]bool {
	dark, fired := map[string]bool{}, map[string]bool{}
	for i := range physical.Components {
		d := &physical.Components[i]
		if d.Kind.Is(components.EmitsVacuum) {
			dark[d.Out[0]] = true
		}
		fired[d.ID] = d.Kind.Is(components.Fired) || d.Kind.Is(components.Displaces) && dark[d.In[0]]
	}
	return fired
}

// Settle sets each device from its uses in the netlist of Unroll.
func Settle(physical, unrolled *netlist.Netlist) {
	summaries := summariesOf(unrolled)
	physical.Modes = unrolled.Modes
	for i := range physical.Components {
		d := &physical.Components[i]
		s := summaries[d.ID]
		s.apply(d)
		d.Mode = 0
	}
}

func useOf(d *netlist.Component, tick int) netlist.Component {
	c := *d
	c.ID, c.Device, c.Ticks, c.In, c.Out = stamp(d.ID, tick), d.ID, []int{tick}, nil, nil
	for _, net := range d.In {
		c.In = append(c.In, stamp(net, tick))
	}
	for _, net := range d.Out {
		c.Out = append(c.Out, stamp(net, tick+d.Bins))
	}
	return c
}

// lightLeaving says which ports of a use carry light on, as findLight does. A use without outputs has that of its input.
func lightLeaving(c *netlist.Component, lit map[string]bool) []bool {
	first, second := lit[c.In[0]], lit[c.In[len(c.In)-1]]
	switch {
	case len(c.Driven) > 0:
	case len(c.In) == 2 && c.Theta == 0:
		return []bool{first, second}
	case len(c.In) == 2 && math.Abs(c.Theta) == swapAngle:
		return []bool{second, first}
	}
	return []bool{first || second, first || second}
}

func numberInTime(unrolled *netlist.Netlist, effect components.Effect) int {
	var terminals []*netlist.Component
	for i := range unrolled.Components {
		if c := &unrolled.Components[i]; c.Kind.Is(effect) {
			terminals = append(terminals, c)
		}
	}
	slices.SortFunc(terminals, func(a, b *netlist.Component) int {
		return slices.Compare([]int{a.Ticks[0], a.Mode}, []int{b.Ticks[0], b.Mode})
	})
	for k, c := range terminals {
		c.Mode = k + 1
	}
	return len(terminals)
}

// tightestWait finds the use that has the fewest bins between its last reading and its light. It is nil where none waits.
func tightestWait(uses *netlist.Netlist) (tightest *netlist.Component, bins int) {
	var readings timing.Readings // in ticks
	for i := range uses.Components {
		c := &uses.Components[i]
		if c.Waits() {
			if wait := c.Ticks[0] - int(readings.LastNS(c.AfterStage)); tightest == nil || wait < bins {
				tightest, bins = c, wait
			}
		}
		if timing.Reads(c) {
			readings.Add(c.Stage, float64(c.Ticks[0]))
		}
	}
	return tightest, bins
}

// awaitSettings lengthens a chosen bin until every setting is in time.
func (o Options) awaitSettings(uses *netlist.Netlist, h *parts.Hardware, tickNS float64) (float64, error) {
	c, bins := tightestWait(uses)
	for c != nil && ticksFor(o.latency(h, tickNS).Total(), tickNS) > bins {
		if latencyNS := o.latency(h, tickNS).Total(); o.BinNS != 0 || tickNS >= limits.BinNS {
			return 0, diag.New("%s has its light %g ns after its reading, and the feedforward takes %.4g ns", c.Device, float64(bins)*tickNS, latencyNS).
				Fix("hold that light back for %d bins, or leave the bin out for the shortest that serves", ticksFor(latencyNS, tickNS))
		}
		tickNS += binStep(o.CycleNS)
	}
	return tickNS, nil
}

// Given is Build for the netlists of Unroll. It takes the fastest clock at which the settings are in time.
func Given(devices, uses *netlist.Netlist, h *parts.Hardware, o Options) (*Loop, error) {
	var m machine
	for i := range devices.Components {
		d := devices.Components[i]
		if d.Bins > 0 {
			d.Role = result.RoleLoop
		}
		m.devices = append(m.devices, &d)
	}
	fastest := m.fastestClock(h)
	if o.BinNS == 0 {
		fastest.tickNS = max(fastest.tickNS, min(h.Pulse.WindowNS+h.GapNS(), limits.BinNS))
	}
	ticks, err := candidateTicks(fastest, func(float64) float64 { return 0 }, o.BinNS, binStep(o.CycleNS))
	if err != nil {
		return nil, err
	}
	tickNS, err := o.awaitSettings(uses, h, ticks[0])
	if err != nil {
		return nil, err
	}
	physical := m.netlist(devices, h, tickNS)
	physical.SetLatency(o.latency(h, tickNS))
	unrolled, byDevice := *physical, byID(physical)
	unrolled.Components = uses.Clone().Components
	for i := range unrolled.Components {
		if c := &unrolled.Components[i]; c.Device != "" {
			c.Role, c.PumpMW = byDevice[c.Device].Role, byDevice[c.Device].PumpMW
			copyParts(c, byDevice[c.Device])
		}
	}
	pulses, err := findLight(&unrolled)
	if err != nil {
		return nil, err
	}
	schedule := describe(physical, &unrolled, pulses)
	setClock(schedule, physical, h)
	schedule.Architecture, schedule.LatencyTicks = "loop", ticksFor(physical.LatencyNS, physical.TickNS)
	return &Loop{Physical: physical, Unrolled: &unrolled, Schedule: schedule}, nil
}
