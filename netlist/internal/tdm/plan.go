package tdm

import (
	"benchgen/netlist"
)

// place is where a device stands in the machine. A place at which nothing acts gets no device.
type place uint8

// The places of the modes' train, then those of the processor.
const (
	atInput place = iota
	atRingSwitch
	atEarlyPhase
	atMixer
	atPhase
	atShift
	atSqueezer
	atTap
	atCorrection
	atLatePhase
	atLateShift
	atOutput

	atSource
	atSourceTree
	atSourceSwitch
	atLoopSwitch
	atLoop
	atDetector
)

// station is one of the devices at a place.
type station struct {
	place place
	index int
}

// act is something that a device does at one tick, other than letting light through.
type act struct {
	station
	tick int
	// c is the spatial component that it stands for; nil where light is only routed.
	c *netlist.Component
	// angle is the fixed setting; a driven one is sign times the spatial component's.
	angle, sign float64
	exchange    bool   // the pulses leave on each other's ports
	makes       string // names the pulse that starts here, on the last port
	port        int    // of an ancilla
	restage     int    // added to the spatial component's stages
}

func (a *act) driven() bool { return a.c != nil && len(a.c.Driven) > 0 }

// plan is every act of one shot, and the lengths of the delays that they rely on.
type plan struct {
	acts []act

	nested   bool
	latency  int // ticks from an outcome to a setting
	loopBins int // of each loop of the chain, or of the storage loop
	keptBins int // of the delay after the tap; 0 for none
	states   []*netlist.Component
	stages   int // so far
}

func (p *plan) swap(at station, tick int, angle float64) {
	p.acts = append(p.acts, act{station: at, tick: tick, angle: angle, exchange: true})
}
