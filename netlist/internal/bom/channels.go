package bom

import (
	"cmp"
	"math"
	"slices"

	"benchgen/internal/hardware/drive"
	"benchgen/internal/hardware/parts"
	"benchgen/internal/result"
	"benchgen/netlist"
)

var channelKinds = []result.ChannelKind{result.ADC, result.DAC, result.BiasChannel, result.LockChannel, result.HeraldChannel, result.RecordChannel}

// ports is the number of channels of a kind that one instrument has.
func (t *tally) ports(kind result.ChannelKind) int {
	if kind.Input() {
		return int(t.figure(kind.Instrument(), parts.Inputs))
	}
	return int(t.figure(kind.Instrument(), parts.Outputs))
}

// addChannel gives a channel the next number of its kind, unless it has one.
func (t *tally) addChannel(c result.Channel) {
	before, ports := c.Index-1, t.ports(c.Kind)
	if c.Index == 0 {
		before = t.channelCounts[c.Kind]
	}
	c.Index, c.Unit, c.Port = before+1, before/ports+1, before%ports+1
	t.channelCounts[c.Kind]++
	t.channels = append(t.channels, c)

	runs := 1.0
	if c.Kind == result.LockChannel {
		runs = 2 // error signal in, correction out
	}
	metres := t.bench.Netlist.Electronics.DriveCableM
	if c.Kind == result.ADC || c.Kind == result.RecordChannel {
		metres = t.bench.Netlist.Electronics.DetectorCableM
	}
	t.add(c.Component, runs*max(metres, t.figure(parts.Cable, parts.Length)/1000), parts.Cable)
}

// addSetting gives a parameter a DAC if it changes within a shot, and else a bias.
func (t *tally) addSetting(c *netlist.Component, parameter string) {
	device, kind := t.bench.Hardware.Devices[c.Kind], result.BiasChannel
	if slices.Contains(c.Driven, parameter) {
		kind = result.DAC
	}
	t.addChannel(result.Channel{Kind: kind, Component: c.ID, Signal: parameter, MinV: device.MinV, MaxV: device.MaxV})
}

// addNullBias holds the modulator of one quadrature dark. Its bias port needs no driver.
func (t *tally) addNullBias(c *netlist.Component, axis string) {
	halfWave := t.bench.Hardware.Devices[c.Kind].HalfWaveV
	t.addChannel(result.Channel{Kind: result.BiasChannel, Component: c.ID, Signal: axis + drive.BiasSuffix, MinV: -halfWave, MaxV: halfWave})
}

// addInstruments counts enough of each instrument for its channels.
func (t *tally) addInstruments() {
	counts := map[parts.Role]float64{}
	for _, c := range t.channels {
		counts[c.Kind.Instrument()] = math.Max(counts[c.Kind.Instrument()], float64(c.Unit))
	}
	for role, count := range counts {
		t.add("", count, role)
	}
	if boards := counts[parts.Lock]; boards > 0 {
		t.add("", boards, parts.LockGate)
	}
}

func (t *tally) channelMap() []result.Channel {
	slices.SortStableFunc(t.channels, func(a, b result.Channel) int {
		return cmp.Compare(slices.Index(channelKinds, a.Kind), slices.Index(channelKinds, b.Kind))
	})
	return t.channels
}
