package result

import (
	"fmt"
	"math"
	"strings"

	"benchgen/components"
)

// Budget says where light is lost. Splitting is not loss. docs/noise.md defines every figure.
type Budget struct {
	// Shots is the size of the sample behind the typical values; 0 where no splitter is driven.
	Shots int `stored:"Shots"`
	// Interference is false where the bench is so large that typical values add the powers of routes, not their amplitudes.
	Interference bool `stored:"Interference"`

	// Worst is the loss of the lossiest route of all, and Typical that of all sources' light together.
	Typical Loss `stored:"Typical"`
	Worst   Loss `stored:"Worst"`

	Paths      []Path          `stored:"Paths"`      // the lossiest first
	Components []ComponentLoss `stored:"Components"` // devices that light passes, the largest contributor first
	Kinds      []KindLoss      `stored:"Kinds"`      // likewise
	SourceArms []SourceArm     `stored:"SourceArms"`
}

// Loss is a loss of power in dB.
type Loss float64

// DB is the loss as a plain number.
func (l Loss) DB() float64 { return float64(l) }

// Efficiency is the share of the power that remains.
func (l Loss) Efficiency() float64 { return math.Pow(10, -l.DB()/10) }

// Percent is the share of the power that is lost.
func (l Loss) Percent() float64 { return -100 * math.Expm1(-l.DB()/10*math.Ln10) }

func (l Loss) String() string {
	const mostShown = 99.9 // more would round to a loss of all light
	if l.Percent() > mostShown {
		return fmt.Sprintf("%.1f dB", l.DB())
	}
	return fmt.Sprintf("%.2f dB (%.1f %%)", l.DB(), l.Percent())
}

// Path is all the routes from one port of a source to the outputs, or to the detectors.
type Path struct {
	Source string          `stored:"Source"` // the id in the bench's Flow
	Device string          `stored:"Device"` // the physical device
	Port   int             `stored:"Port"`   // of an ancilla, from 1; else 0
	From   components.Kind `stored:"From"`
	To     components.Kind `stored:"To"`  // output or homodyne
	End    string          `stored:"End"` // the device at which the worst route ends

	Best      Loss       `stored:"Best"`
	Typical   Loss       `stored:"Typical"`
	Worst     Loss       `stored:"Worst"`
	Squeezing *Squeezing `stored:"Squeezing"` // nil unless the source is a squeezer

	// Route is the worst route. The lossiest path of each From and To has it, and others while there is room.
	Route []RouteStep `stored:"Route"`
}

// Name names the path by the ends of its worst route.
func (p *Path) Name() string {
	if p.Port > 0 {
		return fmt.Sprintf("%s port %d to %s", p.Source, p.Port, p.End)
	}
	return p.Source + " to " + p.End
}

// Squeezing is what loss alone leaves of the squeezers' squeezing, in dB below the vacuum's noise.
type Squeezing struct {
	TypicalDB float64 `stored:"TypicalDB"`
	WorstDB   float64 `stored:"WorstDB"`
}

// RouteStep is one pass through a device.
type RouteStep struct {
	Device      string          `stored:"Device"`
	Kind        components.Kind `stored:"Kind"`
	Loss        Loss            `stored:"Loss"`
	SoFar       Loss            `stored:"SoFar"`
	SqueezingDB float64         `stored:"SqueezingDB"` // left after it, on a path from a squeezer
}

// ComponentLoss is one physical device.
type ComponentLoss struct {
	ID     string          `stored:"ID"`
	Kind   components.Kind `stored:"Kind"`
	Passes int             `stored:"Passes"` // the times in a shot that light passes it
	Loss   Loss            `stored:"Loss"`   // of one pass

	// SharePercent is its part of the dB lost on the bench, each pass weighted by the light in it.
	SharePercent float64 `stored:"SharePercent"`

	// From the sources up to and including this device.
	Typical   Loss       `stored:"Typical"`
	Worst     Loss       `stored:"Worst"`
	Squeezing *Squeezing `stored:"Squeezing"` // nil where no squeezer's light comes
}

// KindLoss sums the devices of one kind.
type KindLoss struct {
	Kind         components.Kind `stored:"Kind"`
	Devices      int             `stored:"Devices"`
	SharePercent float64         `stored:"SharePercent"`
}

// Lossiest is the lossiest path from one kind of source to one kind of end, or nil if there is none.
func (b *Budget) Lossiest(from, to components.Trait) *Path {
	for i := range b.Paths {
		if p := &b.Paths[i]; p.From.Is(from) && p.To.Is(to) {
			return p
		}
	}
	return nil
}

// TypicallyLossiest is the path with the largest typical loss, or nil if there is none.
// The bench's own typical loss hides it where many other pulses pass quickly.
func (b *Budget) TypicallyLossiest() *Path {
	var found *Path
	for i := range b.Paths {
		if p := &b.Paths[i]; found == nil || p.Typical > found.Typical+1e-9 {
			found = p
		}
	}
	return found
}

// Mean is the largest typical loss from one kind of source to one kind of end, if any light goes that way.
func (b *Budget) Mean(from, to components.Trait) (loss Loss, found bool) {
	for i := range b.Paths {
		if p := &b.Paths[i]; p.From.Is(from) && p.To.Is(to) {
			loss, found = max(loss, p.Typical), true
		}
	}
	return loss, found
}

// Signal is what the lossiest input loses on its way to the outputs, or without those to the detectors.
func (b *Budget) Signal() Loss {
	loss, found := b.Mean(components.Admits, components.Delivers)
	if !found {
		loss, _ = b.Mean(components.Admits, components.ReadsQuadrature)
	}
	return loss
}

// Facts are the budget's headline figures.
func (b *Budget) Facts() []Fact {
	if len(b.Paths) == 0 {
		return []Fact{{Name: "Loss", Value: "not listed, as no source's light reaches an output or a homodyne"}}
	}
	if b.Worst == 0 {
		return []Fact{{Name: "Loss", Value: "none"}}
	}
	var ways []string
	if loss, found := b.Mean(components.Admits, components.Delivers); found {
		ways = append(ways, fmt.Sprintf("%v from input to output", loss))
	}
	if loss, found := b.Mean(components.Admits, components.ReadsQuadrature); found {
		ways = append(ways, fmt.Sprintf("%v from input to detector", loss))
	}
	// Other beams are named where they fare much worse than the signal does.
	const muchDB = 1
	read, _ := b.Mean(components.Admits, components.ReadsQuadrature)
	if path := b.TypicallyLossiest(); path.Typical > max(read, b.Signal())+muchDB {
		ways = append(ways, fmt.Sprintf("%v from %s", path.Typical, path.Name()))
	}
	ways = append(ways, fmt.Sprintf("at most %v on the worst route, %s", b.Worst, b.Paths[0].Name()))
	facts := []Fact{{Name: "Loss", Value: strings.Join(ways, "; ")}}
	least := math.Inf(1)
	for i := range b.Paths {
		if p := &b.Paths[i]; p.Squeezing != nil && p.To.Is(components.Delivers) {
			least = min(least, p.Squeezing.WorstDB)
		}
	}
	if !math.IsInf(least, 0) {
		facts = append(facts, Fact{Name: "Squeezing left", Value: fmt.Sprintf("%.1f dB below shot noise, after the worst loss from a squeezer to an output", least)})
	}
	return facts
}
