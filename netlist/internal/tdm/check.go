package tdm

import (
	"cmp"
	"math"
	"reflect"
	"slices"
	"strings"

	"benchgen/components"
	"benchgen/internal/diag"
	"benchgen/internal/result"
	"benchgen/netlist"
	"benchgen/netlist/internal/timing"
)

// Check reports the first way in which a loop bench's three descriptions disagree. If they agree, then
// running the schedule on the physical netlist does what the unrolled netlist does.
func Check(physical, unrolled *netlist.Netlist, s *result.Schedule) error {
	for _, n := range []*netlist.Netlist{physical, unrolled} {
		if err := n.Check(); err != nil {
			return err
		}
	}
	for _, check := range []func(physical, unrolled *netlist.Netlist) error{checkHeaders, checkUses, checkDevices, checkSlots} {
		if err := check(physical, unrolled); err != nil {
			return err
		}
	}
	if err := timing.Check(unrolled); err != nil {
		return err
	}
	lit, err := findLight(unrolled)
	if err != nil {
		return err
	}
	return checkSchedule(s, describe(physical, unrolled, lit), unrolled.LatencyNS)
}

func mismatch(format string, args ...any) error {
	return diag.New(format, args...).Fix("undo the edit, or build the bench again")
}

func checkHeaders(physical, unrolled *netlist.Netlist) error {
	a, b := *physical, *unrolled
	a.Components, b.Components = nil, nil
	if !reflect.DeepEqual(a, b) {
		first, second := reflect.ValueOf(a), reflect.ValueOf(b)
		for i := range first.NumField() {
			if !reflect.DeepEqual(first.Field(i).Interface(), second.Field(i).Interface()) {
				key, _, _ := strings.Cut(first.Type().Field(i).Tag.Get("toml"), ",")
				return mismatch("the physical and the unrolled netlist differ in %s", key)
			}
		}
	}
	if !(a.TickNS > 0) {
		return mismatch("a loop bench needs tick_ns")
	}
	return nil
}

// checkUses compares each unrolled component with its device.
func checkUses(physical, unrolled *netlist.Netlist) error {
	devices := byID(physical)
	for i := range unrolled.Components {
		c := &unrolled.Components[i]
		if isOpenPort(c) && c.Device == "" {
			continue
		}
		d, ticks := devices[c.Device], 1
		if c.Kind.Is(components.EmitsState) {
			ticks = len(c.Out)
		}
		switch {
		case d == nil || d.Kind != c.Kind || c.Kind.Is(components.EmitsState) && len(d.Out) != 1:
			return mismatch("%s is a use of %q, which is no %s of the physical netlist", c.ID, c.Device, c.Kind.Info().Name)
		case len(c.Ticks) != ticks || slices.Min(c.Ticks) < 0:
			return mismatch("%s needs %d tick(s), from 0 on", c.ID, ticks)
		case c.Bins != d.Bins:
			return mismatch("%s is %d bins long, but %d in its use %s", d.ID, d.Bins, c.Bins, c.ID)
		case c.DelayNS != d.DelayNS:
			return mismatch("%s has delay_ns = %g, but %g in its use %s", d.ID, d.DelayNS, c.DelayNS, c.ID)
		case c.Efficiency != d.Efficiency:
			return mismatch("%s has efficiency %g, but %g in its use %s", d.ID, d.Efficiency, c.Efficiency, c.ID)
		case c.SqueezingDB != d.SqueezingDB || c.AntisqueezingDB != d.AntisqueezingDB || c.XVariance != d.XVariance ||
			c.NullifierVariance != d.NullifierVariance || len(c.Terms)+len(d.Terms) > 0 && stateKey(c) != stateKey(d):
			return mismatch("%s emits another state than its use %s", d.ID, c.ID)
		}
	}
	return nil
}

// checkDevices compares each device with what all its uses need.
func checkDevices(physical, unrolled *netlist.Netlist) error {
	summaries := summariesOf(unrolled)
	for _, d := range physical.Components {
		s, needed := summaries[d.ID], d
		s.apply(&needed)
		switch {
		case !s.begun && !isOpenPort(&d):
			return mismatch("the unrolled netlist never uses %s", d.ID)
		case (d.Bins > 0) != (d.Kind == components.Delay) || math.Abs(d.DelayNS-float64(d.Bins)*physical.TickNS) > timing.CoincidenceNS:
			return mismatch("%s delays by %g ns, which is not its %d bins of %g ns", d.ID, d.DelayNS, d.Bins, physical.TickNS)
		case !slices.Equal(d.Driven, needed.Driven) || d.AfterStage != needed.AfterStage ||
			d.Theta != needed.Theta || d.Phi != needed.Phi || d.Dx != needed.Dx || d.Dp != needed.Dp:
			return mismatch("%s is not set as its uses in the unrolled netlist are", d.ID)
		}
	}
	return nil
}

// checkSlots holds each unrolled net to one physical net at one tick, and each device to one use at a tick.
func checkSlots(physical, unrolled *netlist.Netlist) error {
	type slot struct {
		name string
		tick int
	}
	devices := byID(physical)
	slotOf, netAt, busy := map[string]slot{}, map[slot]string{}, map[slot]bool{}
	for i := range unrolled.Components {
		c := &unrolled.Components[i]
		if c.Device == "" {
			continue
		}
		for _, tick := range c.Ticks {
			if busy[slot{c.Device, tick}] {
				return mismatch("%s is used twice at tick %d", c.Device, tick)
			}
			busy[slot{c.Device, tick}] = true
		}
		d := devices[c.Device]
		var slots []slot
		for _, net := range d.In {
			slots = append(slots, slot{net, c.Ticks[0]})
		}
		for _, tick := range c.Ticks {
			for _, net := range d.Out {
				slots = append(slots, slot{net, tick + d.Bins})
			}
		}
		for port, net := range slices.Concat(c.In, c.Out) {
			at := slots[port]
			if known, ok := slotOf[net]; ok && known != at {
				return mismatch("the unrolled net %s joins %s at tick %d to %s at tick %d, at %s", net, known.name, known.tick, at.name, at.tick, c.ID)
			}
			if other := cmp.Or(netAt[at], net); other != net {
				return mismatch("the unrolled nets %s and %s are both %s at tick %d", other, net, at.name, at.tick)
			}
			slotOf[net], netAt[at] = at, net
		}
	}
	return nil
}

// findLight marks the ports of each component that carry light. None of it may end in a dump
// that stands for no device: that light would go on through the real bench.
func findLight(unrolled *netlist.Netlist) (map[string][]string, error) {
	const light = result.UnnamedPulse
	order, err := unrolled.Order()
	if err != nil {
		return nil, err
	}
	on, pulses := map[string]string{}, map[string][]string{}
	for _, i := range order {
		c := &unrolled.Components[i]
		var in []string
		for _, net := range c.In {
			in = append(in, on[net])
		}
		out := slices.Repeat([]string{cmp.Or(in...)}, len(c.Out))
		switch {
		case c.Kind.Is(components.Absorbs) && in[0] != "" && c.Device == "":
			return nil, mismatch("%s drops light that would go on through the bench", c.ID)
		case len(in) == 0 && !c.Kind.Is(components.EmitsVacuum):
			in = slices.Repeat([]string{light}, len(c.Out))
			out = in
		case c.Kind.Is(components.Displaces):
			in, out = []string{light}, []string{light}
		case len(in) == 2 && len(c.Driven) == 0 && c.Theta == 0:
			out = in
		case len(in) == 2 && len(c.Driven) == 0 && math.Abs(c.Theta) == swapAngle:
			out = []string{in[1], in[0]}
		}
		for port, net := range c.Out {
			on[net] = out[port]
		}
		pulses[c.ID] = in
	}
	return pulses, nil
}
