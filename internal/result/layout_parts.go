package result

import (
	"strconv"
	"strings"

	"gonum.org/v1/gonum/spatial/r2"

	"benchgen/components"
)

// PartKind is what stands on the table: a kind of component, or one of those below.
type PartKind string

// The parts that the layout adds to the netlist's components.
const (
	PartMirror       PartKind = "mirror"      // turns a signal beam
	PartFold         PartKind = "fold"        // two facing mirrors, one on a slide: a trim or a multipass delay
	PartCoupler      PartKind = "coupler"     // takes a signal beam into or out of a fibre
	PartSpool        PartKind = "spool"       // holds a fibre's length
	PartLaser        PartKind = "laser"       // with its doubler
	PartFeedMirror   PartKind = "feed-mirror" // turns an LO or pump beam
	PartFeedTap      PartKind = "feed-tap"    // branches an LO or pump beam
	PartLens         PartKind = "lens"
	PartAttenuator   PartKind = "attenuator" // sets the power and polarisation of one part's LO or pump
	PartModulator    PartKind = "modulator"  // a fibre modulator for one part's LO, with an attenuator
	PartCheck        PartKind = "check"      // a homodyne for checking one output
	PartAmplifier    PartKind = "amplifier"
	PartDoubler      PartKind = "doubler"    // beyond the laser's own
	PartProbeBank    PartKind = "probe-bank" // shifts, switches and shares out the probes
	PartLockDetector PartKind = "lock-detector"
	PartPickOff      PartKind = "pick-off" // a window in a signal beam
)

var partNames = map[PartKind]string{
	PartMirror: "mirror", PartFold: "folded path", PartCoupler: "fibre coupler", PartSpool: "fibre spool",
	PartLaser: "laser and doubler", PartFeedMirror: "feed mirror", PartFeedTap: "feed tap",
	PartLens: "lens", PartAttenuator: "attenuator", PartModulator: "LO modulator", PartAmplifier: "laser amplifier", PartDoubler: "doubler",
	PartCheck: "output check", PartProbeBank: "probe shifters", PartLockDetector: "lock detector", PartPickOff: "lock pick-off",
}

// Name is the kind for people.
func (k PartKind) Name() string {
	if name, added := partNames[k]; added {
		return name
	}
	return components.Kind(k).Info().Name
}

var labelPrefixes = map[PartKind]string{
	PartMirror: "M", PartFold: "FP", PartCoupler: "FC", PartSpool: "SP",
	PartLaser: "LASER", PartFeedMirror: "FM", PartFeedTap: "T",
	PartLens: "L", PartAttenuator: "AT", PartModulator: "EOM", PartAmplifier: "AMP", PartDoubler: "SHG",
	PartCheck: "CHK", PartProbeBank: "PRB", PartLockDetector: "PD", PartPickOff: "PO",
}

// Prefix starts the labels of a kind that the layout adds. It is empty for a component.
func (k PartKind) Prefix() string { return labelPrefixes[k] }

// KindOfLabel is the kind, of those that the layout adds, whose labels start as this one. It is empty if there is none.
func KindOfLabel(label string) PartKind {
	prefix := label[:max(0, strings.IndexAny(label, "0123456789"))]
	for kind, own := range labelPrefixes {
		if own == prefix {
			return kind
		}
	}
	return ""
}

// Placement is one part on a table.
type Placement struct {
	Label     string   `stored:"Label"`     // unique
	Component string   `stored:"Component"` // the netlist's component that it is, or is a piece of; empty for feed parts
	Source    string   `stored:"Source"`    // the heralded source that it is a component of
	Kind      PartKind `stored:"Kind"`
	Table     int      `stored:"Table"`     // from 1
	Footprint r2.Box   `stored:"Footprint"` // upright
	// AngleDeg runs anticlockwise from x: to a mirror's or tap's normal, or else to the beam at the first port.
	AngleDeg float64 `stored:"AngleDeg"`
	Ports    []Port  `stored:"Ports"`
	// ArrivalNS is when a pulse enters a component, or first leaves a source.
	// On a loop bench it is the lag behind the pulse's tick, which the device's drive must share.
	ArrivalNS float64 `stored:"ArrivalNS"`

	FocalMM float64 `json:",omitzero" stored:"FocalMM"` // of a lens
	// A tap reflects, and an attenuator passes, the share Ratio of its light when its half-wave plate's axis is PlateDeg from the horizontal.
	Ratio    float64 `json:",omitzero" stored:"Ratio"`
	PlateDeg float64 `json:",omitzero" stored:"PlateDeg"`
	// Contents are what to buy for a part that the layout adds. A component also holds what its kind does.
	Contents []Item  `json:",omitempty" stored:"Contents"`
	Inside   *Inside `json:",omitempty" stored:"Inside"` // if it is drawn
	Sees     *Sight  `json:",omitempty" stored:"Sees"`   // of a lock's detector
}

// Item is a number of one role's part, in one rating.
type Item struct {
	Role   string `stored:"Role"`
	Rating string `json:",omitempty" stored:"Rating"`
	Count  int    `stored:"Count"`
}

func (it Item) String() string {
	if it.Rating == "" {
		return strconv.Itoa(it.Count) + " " + it.Role
	}
	return strconv.Itoa(it.Count) + " " + it.Role + " (" + it.Rating + ")"
}

// Port is where a beam crosses the edge of a part.
type Port struct {
	Name    string `stored:"Name"` // in1, in2, out1, ..., lo or pump
	At      r2.Vec `stored:"At"`
	Heading r2.Vec `stored:"Heading"` // of the light; a unit vector
}

// Sight is the light that reaches a lock's detector: straight from a mirror or a pick-off to the detector's centre.
type Sight struct {
	Label string `stored:"Label"`                // of the mirror, pick-off or variable splitter
	Arm   int    `json:",omitzero" stored:"Arm"` // of a variable splitter, from 1
	From  r2.Vec `stored:"From"`
}
