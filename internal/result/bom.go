package result

import (
	"benchgen/internal/hardware/parts"
	"benchgen/internal/input/units"
)

// BOM is what to order and make, and how to wire it.
type BOM struct {
	Lines []BOMLine // by vendor, then by role
	// Totals has one entry for each currency. Only the user's Rates add them up.
	Totals []Total
	Rates  parts.Rates
	// Unpriced counts the lines that have something to order and no price.
	Unpriced int
	// Spares is the share added to each line that wears or breaks.
	Spares float64

	Channels []Channel
	Locks    int
	Power    PowerBudget
	// Figures are the catalogue's figures that this bench rests on.
	Figures []PartFigure
}

// SparesPercent is Spares in per cent.
func (b *BOM) SparesPercent() float64 { return units.Round(100 * b.Spares) }

// BOMLine is one thing to order. Quantities count Unit.
type BOMLine struct {
	Roles                []string
	Name, Vendor, Number string
	// Rating parts lines that are otherwise alike: a splitter's ratio, or a custom source's specification.
	Rating string
	// Specification is the rest of what a vendor needs to quote, and Kind the trade to ask.
	Specification, Kind string
	// Tolerance is what the assembled components bear. It is no part of the Code, as it moves with every change of the design.
	Tolerance string
	// Code names the line in requests and offers.
	Code string
	// NumberSource is where the number can be looked up; empty where no page is known.
	NumberSource string
	// MadeToOrder is set for what is not on a shelf, and Slow for what is expected to take months.
	MadeToOrder, Slow bool
	LeadWeeks         *float64 // nil until someone has said

	Custom bool   // no vendor makes it
	Free   bool   // a path or an open port: there is nothing to order
	Unit   string // "each" or "m"

	// TakesSpares is false for what is too dear to keep in a drawer.
	TakesSpares bool

	Qty, Spares, Stock, Pack float64
	// Packs is Qty plus Spares less Stock, rounded up to whole packs.
	Packs float64
	// Of Qty, FirstQty serves the first phase of the purchase, and SourceQty only the last.
	FirstQty, SourceQty float64

	Priced      bool
	Price       float64 // of one pack
	Currency    string
	PriceSource string
	PriceYear   int // of a published price; 0 for the lab's own

	// Designators are the ids of the components that use it; none for what the whole bench shares.
	Designators []string
}

// Cost is the price of what must be ordered, and 0 for a line without a price.
func (l *BOMLine) Cost() float64 { return units.Round(l.Packs * l.Price) }

// Supplier is the vendor, or "custom" for what must be made.
func (l *BOMLine) Supplier() string {
	if l.Custom && l.Vendor == "" {
		return "custom"
	}
	return l.Vendor
}

// Total is the cost of the lines that are priced in one currency.
type Total struct {
	Currency string
	Amount   float64
}

// Channel is one electrical connection between a physical device and an instrument.
type Channel struct {
	Kind ChannelKind
	// Index counts the channels of this kind, Unit the instruments, and Port the connectors of this kind on one. All count from 1.
	Index, Unit, Port int
	Component         string
	// Signal is the parameter that a DAC or bias channel sets, "outcome" for an ADC, and what a lock holds.
	Signal string
	// MinV and MaxV are the range at the device; zero for ADCs and locks.
	MinV, MaxV float64
}

// ChannelKind says which instrument a channel belongs to.
type ChannelKind string

// ADC and DAC channels are on the feedforward controller.
const (
	ADC           ChannelKind = "adc"
	DAC           ChannelKind = "dac"  // a setting that changes within a shot
	BiasChannel   ChannelKind = "bias" // a setting that is tuned once
	LockChannel   ChannelKind = "lock"
	HeraldChannel ChannelKind = "herald" // a counter's fibre into its cryostat
)

// Instrument is the role of the part that has the channel.
func (k ChannelKind) Instrument() parts.Role {
	switch k {
	case BiasChannel:
		return parts.BiasSource
	case LockChannel:
		return parts.Lock
	case HeraldChannel:
		return parts.Cryostat
	}
	return parts.Controller
}

// PowerBudget is the classical light that a bench needs, in mW.
type PowerBudget struct {
	// These three are at the devices.
	LocalOscillatorMW, DisplacementMW, PumpMW float64
	// ProbeMW is that of the locks' probes, as they leave their sources.
	ProbeMW float64 `json:",omitzero"`
	// NeededMW is at the laser's wavelength, before modulators, doublers and distribution.
	NeededMW float64
	// AvailableMW comes from the laser, or from the amplifiers if there are some.
	AvailableMW          float64
	Amplifiers, Doublers int
}

// PartFigure is one figure of the catalogue, with where it comes from.
type PartFigure = parts.Citation
